from fractions import Fraction

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.base import to_float
from darboux.factor import cascade_rows
from darboux.factor.cost import lu_operations, printed_operations, table_operations
from darboux.factor.products import difference, partial_product
from darboux.factor.sides import partial_tables

A = gallery.diagonally_dominant(12, 3, 2, 4, False).matrix
B = np.linspace(1, 2, 12)


def test_each_stage_of_the_cascade_solves_with_its_factor():
    f = darboux.factorize(A, "ones")
    stages = cascade_rows(f, B, 12)
    for factor, before, after in zip(f.lower + f.upper, stages[:-1], stages[1:], strict=True):
        np.testing.assert_allclose(factor.toarray() @ after, before, rtol=1e-10)


@pytest.mark.parametrize(("p", "q"), [(0, 0), (2, 0), (0, 2), (3, 1), (2, 3)])
def test_partial_products_equal_dense_ones(p, q):
    exact = gallery.diagonally_dominant(7, p, q, 1, True).matrix
    f = darboux.factorize(exact, "ones")
    dense = np.eye(7, dtype=int)
    for taken, factor in enumerate(f.lower + f.upper, start=1):
        dense = dense @ factor.toarray()
        assert (partial_product(f, taken, 5).toarray() == dense[:5, :5]).all()
    assert difference(exact, f)[1] == 0


def test_the_difference_of_rounded_factors_equals_the_dense_one():
    f = darboux.factorize(A, "ones", arithmetic="float32")
    product = np.linalg.multi_dot([x.toarray().astype(float) for x in f.lower + f.upper])
    E, size = difference(A, f)
    assert size > 0
    np.testing.assert_allclose(E.toarray(), A.toarray() - product, atol=1e-3 * size)


def test_fractions_can_be_compared_with_complex_factors():
    exact = gallery.whittaker(6, True).matrix
    assert difference(exact, darboux.factorize(exact, "golden", arithmetic="float64"))[1] < 1e-14


def test_tables_are_kept_down_to_a_zero_pivot_and_up_to_a_breakdown():
    singular = darboux.BandedMatrix(1, 1, np.array([[0.0, 1, 1, 1], [1, 2, 1, 1], [1, 1, 1, 0]]))
    cut = partial_tables(singular, [], [], "float64")
    assert (cut.n, cut.cut.row, cut.U[-1, 0]) == (3, 2, 0)
    pole = gallery.constant_diagonals(6, 2, [2, 3, 1], True).matrix
    broken = partial_tables(pole, [Fraction(7, 3)], [], "exact")
    assert (broken.tables[0].broken, broken.tables[0].gamma(5)) == (8, 3)


def test_operation_counts_agree_with_counts_by_hand():
    # The tridiagonal algorithm: one division, product and difference in each row but the first.
    assert lu_operations(10, 1, 1) == 27
    # For p = 2, peeling divides twice and updates once (two operations). Row 1 saves a division.
    assert table_operations("peel", 10, 2) == 9 * 4 - 1
    assert table_operations("paper", 10, 2) == 9 * 3 - 1
    assert printed_operations(10, 3) == 41


@pytest.mark.parametrize("scale", [1, Fraction(10**500), Fraction(1, 10**500)])
@pytest.mark.parametrize("start", [Fraction(7, 3), Fraction(10**40), Fraction(1, 10**400)])
def test_the_growth_in_fractions_is_the_exact_one_rounded(scale, start):
    dense = gallery.diagonally_dominant(7, 2, 2, 4, True).matrix.toarray() * scale
    f = darboux.factorize(dense, [start], upper_start=[Fraction(1, 3)])
    sums = np.ones(7, int)
    for factor in reversed(f.lower + f.upper):
        sums = abs(factor.toarray()) @ sums
    assert f.growth == to_float(sums.max() / abs(dense).sum(axis=1).max())
