from fractions import Fraction

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.base.arithmetic import UNIT_ROUNDOFF
from darboux.factor.cost import lu_operations, printed_operations, table_operations
from darboux.factor.partial import partial_tables
from darboux.factor.products import difference, partial_product
from darboux.stability.accuracy import (
    ROUNDING_LEVEL,
    cascade_rows,
    checked,
    known_solution,
    lapack_answer,
    refinements,
)

A = gallery.diagonally_dominant(12, 3, 2, 4, False).matrix
B = np.linspace(1, 2, 12)


def test_each_stage_of_the_cascade_solves_with_its_factor():
    f = darboux.factorize(A, "ones")
    stages = cascade_rows(f, B, 12)
    for factor, before, after in zip(f.lower + f.upper, stages[:-1], stages[1:], strict=True):
        np.testing.assert_allclose(factor.toarray() @ after, before, rtol=1e-10)


def test_the_backward_error_is_its_dense_definition():
    x = np.cos(np.arange(12))
    residual = abs(B - A.toarray() @ x)
    answer = checked(A, x, B)
    np.testing.assert_allclose(answer.residual, residual)
    size = np.linalg.norm(A.toarray(), np.inf) * abs(x).max() + 2
    assert answer.backward_error == pytest.approx(residual.max() / size)


@pytest.mark.parametrize(
    ("arithmetic", "offset"), [("float64", 1e-8), ("float32", 1e-4), ("float16", 3e-3)]
)
def test_refinement_repairs_a_start_near_a_pole(arithmetic, offset):
    near = gallery.constant_diagonals(6, 2, [2, 3, 4], False).matrix  # its first pole is 3/4
    f = darboux.factorize(near, 0.75 + offset, arithmetic=arithmetic)
    answers = refinements(near, f, near @ known_solution(6))
    level = ROUNDING_LEVEL * UNIT_ROUNDOFF[arithmetic]
    assert answers[0].backward_error > level >= answers[-1].backward_error
    assert answers[-1].x.dtype == arithmetic


def test_an_exact_solve_has_nothing_to_refine_and_lapack_declines_a_singular_matrix():
    exact = gallery.hilbert(6, True).matrix
    (answer,) = refinements(exact, darboux.factorize(exact), np.full(6, Fraction(1)))
    assert answer.backward_error == 0
    assert answer.x[0] == -6
    singular = darboux.BandedMatrix(1, 1, np.ones((3, 2)))
    assert lapack_answer(singular, np.ones(2), "float64") is None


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
    assert (cut.tables[0].n, cut.cut.row) == (2, 2)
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
