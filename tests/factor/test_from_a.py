"""Each formula that explains a cell by A, or by elimination, is evaluated in fractions."""

from fractions import Fraction
from itertools import product
from math import prod

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.base import as_banded
from darboux.factor import elimination_terms, partial_tables, steps_from_a, trimmed_product


@pytest.mark.parametrize(("p", "q"), list(product(range(6), (0, 1))))
def test_each_cell_follows_from_one_entry_of_a_and_earlier_cells(p, q):
    A = gallery.diagonally_dominant(p + 4, p, q, 1, True).matrix
    start = [Fraction(k + 2, 3) for k in range(p * (p - 1) // 2)]
    f, dense = darboux.factorize(A, start, arithmetic="exact"), A.toarray()
    steps = list(steps_from_a(A, f.table, f.steps()))

    def total(paths):
        return sum(prod(map(f.gamma, path)) for path in paths)

    for step in steps:
        i, j = step.entry
        read = [k for path in (*step.terms, *step.descents, step.divisor) for k in path]
        assert all(k < step.k for k in read)
        numerator = dense[i, j] - total(step.terms) - dense[j - 1, j] * total(step.descents)
        assert (step.a, step.numerator) == (dense[i, j], numerator)
        assert step.denominator == total([step.divisor])
        assert numerator / step.denominator == step.value == f.gamma(step.k)
    assert [step.k for step in steps] == sorted(step.k for step in steps)
    band = [(i, j) for i in range(A.n) for j in range(max(i - p, 0), i + 1)]
    assert sorted(step.entry for step in steps) == band


def test_the_steps_from_a_end_at_a_breakdown():
    A = gallery.constant_diagonals(6, 2, [2, 3, 1], True).matrix
    (table,) = partial_tables(A, [Fraction(7, 3)], [], "exact", 100).tables
    *_, last = steps_from_a(as_banded(A), table, table.steps())
    assert (last.k, last.denominator, last.value) == (8, 0, None)


@pytest.mark.parametrize(("p", "q"), list(product((0, 1, 3), (0, 1, 2, 4))))
def test_the_terms_of_elimination_give_l_and_the_pivots(p, q):
    A = gallery.diagonally_dominant(7, p, q, 1, True).matrix
    f = darboux.factorize(A, "ones", arithmetic="exact")
    L = trimmed_product(f, p, 7).toarray() if p else np.eye(7, dtype=int)
    U = trimmed_product(f, p + max(q, 1), 7, skip=p).toarray()
    for i, j in product(range(7), repeat=2):
        if 0 <= i - j <= p:
            terms = [L[i, j - e] * U[j - e, j] for e in elimination_terms(p, q, i - j) if e <= j]
            assert A.toarray()[i, j] - sum(terms) == L[i, j] * U[j, j]
