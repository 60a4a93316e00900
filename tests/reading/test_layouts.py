"""A planted system, written in each layout, is read back or offered with a warning."""

import numpy as np
import pytest

from tests.reading.planted import as_lists, check, read, workbook
from tests.reading.writing import LAYOUTS, written

SEEDS = range(60)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_planted_system_is_the_reading_or_an_alternative(layout):
    for seed in SEEDS:
        planted, text = written(layout, seed)
        system = read(text)
        assert (planted.A, planted.b) in map(as_lists, [system, *system.alternatives]), text


@pytest.mark.parametrize("layout", ["matrix", "blank_zeros", "equations"])
def test_a_clean_file_gets_no_warning(layout):
    for seed in SEEDS:
        planted, text = written(layout, seed)
        check(text, planted.A, planted.b)


@pytest.mark.parametrize(("p", "q"), [(0, 1), (1, 0), (1, 1), (2, 0), (2, 1), (1, 3)])
def test_blank_cells_of_a_workbook_are_zeros(p, q):
    for n in range(4, 9):
        A = np.triu(np.tril(np.random.default_rng(n).integers(1, 6, (n, n)), q), -p).tolist()
        rows = [[x or None for x in row] for row in A]
        check(workbook(Data=rows), A, warns=None)  # A first row such as 4 5 may be a size.
        check(workbook(Data=[[*row, 1] for row in rows]), A, [1] * n)
