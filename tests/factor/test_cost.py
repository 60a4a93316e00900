"""The formulas for the cost, against the recurrences run on a number that counts."""

import numpy as np
import pytest

from darboux.factor import lu_operations, solve_operations, start_cells, table_operations
from darboux.kernels.recurrence import ALGORITHMS, eliminate


class Counter:
    operations = 0

    def operate(self, other):
        self.operations += 1
        return self

    __add__ = __sub__ = __mul__ = __truediv__ = operate


@pytest.mark.parametrize("n", [1, 2, 5, 11])
@pytest.mark.parametrize("p", [0, 1, 2, 3, 6])
def test_the_formulas_count_what_the_recurrences_do(n, p):
    for q in (0, 1, 3):
        x = Counter()
        list(eliminate([[x] * (p + q + 1)] * n, p, q))
        assert lu_operations(n, p, q) == x.operations
    for name, algorithm in ALGORITHMS.items():
        x = Counter()
        start = dict.fromkeys(start_cells(p), x)
        list(algorithm([[x] * (p + 1)] * n, p, start, lambda m, s, a, b: a / b))
        assert table_operations(name, n, p) == x.operations


def test_a_solve_takes_two_operations_for_an_entry_and_one_for_a_pivot():
    band = np.triu(np.tril(np.ones((9, 9)), 2), -3)
    assert solve_operations(9, 3, 2) == (2 * (band.sum() - 9) + 9, 2 * 5 * 8 + 9)
