"""A planted system, written in each layout, is read back or offered in a question."""

import numpy as np
import pytest

from tests.reading.planted import as_lists, check, reaches, readings, workbook
from tests.reading.writing import LAYOUTS, written

SEEDS = range(60)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_planted_system_is_the_reading_or_an_alternative(layout):
    for seed in SEEDS:
        planted, text = written(layout, seed)
        assert (planted.A, planted.b) in map(as_lists, readings(text)), text


@pytest.mark.parametrize("layout", ["matrix", "blank_zeros", "equations"])
def test_a_clean_file_is_not_questioned(layout):
    for seed in SEEDS:
        planted, text = written(layout, seed)
        check(text, planted.A, planted.b)


@pytest.mark.parametrize(("p", "q"), [(0, 1), (1, 0), (1, 1), (2, 0), (2, 1), (1, 3)])
def test_blank_cells_of_a_workbook_are_zeros(p, q):
    for n in range(4, 9):
        A = np.triu(np.tril(np.random.default_rng(n).integers(1, 6, (n, n)), q), -p).tolist()
        rows = [[x or None for x in row] for row in A]
        reaches(workbook(Data=rows), A)  # A first row such as 4 5 may be a size.
        check(workbook(Data=[[*row, 1] for row in rows]), A, [1] * n)


@pytest.mark.parametrize(
    ("text", "A", "b"),
    [
        ("1,1\n,5", [[1, 1], [0, 5]], None),
        ("2 2 1\n2 2 3", [[2, 2], [2, 2]], [1, 3]),
        ("4 8\n5 1\n\n2\n7\n1e-05", [[4, 8], [5, 1]], [2, 7]),
        ("3 9\n8 2 3\n2 1 1\n1 9", [[3, 9, 0, 0], [8, 2, 3, 0], [0, 2, 1, 1], [0, 0, 1, 9]], None),
        ("3\n1 1\n2 4\n7 8 9\n1 3\n5 5 6", [[7, 1, 0], [2, 8, 3], [0, 4, 9]], [5, 5, 6]),
    ],
)
def test_small_numbers_that_look_like_sizes(text, A, b):
    reaches(text, A, b)


def test_an_empty_row_under_a_header_is_no_row_of_zeros():
    rows = [["x1", "x2", "x3", "b"], [4, 1, None, 7], [], [2, 5, 1, 8], [None, 3, 6, 9]]
    check(workbook(Data=rows), [[4, 1, 0], [2, 5, 1], [0, 3, 6]], [7, 8, 9])


def test_an_offset_may_follow_a_no_break_space():
    check("diagonal\xa00,4,5,6\ndiagonal\xa0-2,1", [[4, 0, 0], [0, 5, 0], [1, 0, 6]])


def test_a_first_row_of_ones_is_not_the_size_of_a_list():
    check("1,1,1\n1,1,3\n", [[1, 1], [1, 1]], [1, 3])
