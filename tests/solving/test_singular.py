"""Singular, ill-conditioned and merely badly scaled are three different answers."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.linalg import LinAlgError
from scipy.linalg import LinAlgWarning, hilbert

import darboux
from darboux import SingularMatrixError
from darboux.base.banded import as_banded
from darboux.solving import has_solutions
from darboux.solving.singularity import is_singular
from tests.solving.oracle import exact_solution, forward_error, random_band

NEUMANN = np.diag([1.0, *[2] * 18, 1]) - np.eye(20, k=1) - np.eye(20, k=-1)
SINGULAR = {
    "zero": np.zeros((1, 1)),
    "repeated row": np.array([[1.0, 2], [1, 2]]),
    "no pivot is exactly zero": np.array([[3.0, 7, 11], [13, 2, 5], [29, 11, 21]]),
    "skew": np.array([[0, 0.1, 0.7], [-0.1, 0, 0.3], [-0.7, -0.3, 0]]),
    "neumann": 0.1 * NEUMANN,
    "fourth difference": NEUMANN @ NEUMANN,
    "gaps that padding would fill": np.kron(NEUMANN[:2, :2] - np.diag([0, 1]), np.eye(3) + 1),
    "tiny": 2.0**-1000 * NEUMANN,
    "complex": np.array([[3, 1j], [3 + 6j, -2 + 1j]]),
}


@pytest.mark.parametrize("name", SINGULAR)
@pytest.mark.parametrize("rhs", ["consistent", "inconsistent", "zero"])
def test_singular_is_an_error_whatever_b_is(name, rhs):
    A = SINGULAR[name]
    ramp = np.arange(1.0, len(A) + 1)
    b = {"consistent": A @ ramp, "inconsistent": ramp, "zero": 0 * ramp}[rhs]
    with pytest.raises(SingularMatrixError, match="A is singular") as caught:
        darboux.solve(A, b)
    assert not any(attempt.solved for attempt in caught.value.attempts)


@pytest.mark.parametrize("arithmetic", ["exact", "float32", "float16"])
def test_singular_in_every_arithmetic(arithmetic):
    with pytest.raises(SingularMatrixError, match="combination of the others"):
        darboux.solve(SINGULAR["no pivot is exactly zero"], [1, 1, 3], arithmetic=arithmetic)


@pytest.mark.parametrize(("n", "p", "q"), [(2, 1, 1), (9, 0, 2), (9, 8, 8), (50, 3, 1)])
def test_a_zero_column_or_row_is_named(n, p, q):
    for k in (0, n // 2, n - 1):
        A = random_band(np.random.default_rng(0), n, p, q, dominant=True)
        A[:, k] = 0
        with pytest.raises(SingularMatrixError, match=rf"A\[(:, {k}|{k}, :)\] is all zeros"):
            darboux.solve(A, np.ones(n))
        with pytest.raises(
            SingularMatrixError, match=rf"its {k + 1}\w\w row A\[{k}, :\] is all zeros"
        ):
            darboux.solve(A.T, np.ones(n))


def test_the_modular_test_agrees_with_exact_elimination():
    rng, verdicts = np.random.default_rng(0), set()
    for n in [2, 3, 5, 7] * 25:
        A = np.round(1.4 * random_band(rng, n, *rng.integers(0, n, 2))) / 3
        truth = exact_solution(A, np.ones(n)) is None
        assert is_singular(as_banded(A)) == truth
        verdicts.add(truth)
    assert verdicts == {True, False}


def test_ill_conditioned_is_an_answer_with_a_warning_and_its_digits():
    A, b = hilbert(9), np.ones(9)
    with pytest.warns(LinAlgWarning, match=r"ill-conditioned.*only \d digits") as caught:
        s = darboux.solve(A, b)
    assert (str(caught[0].message), caught[0].filename) == (s.warning, __file__)
    assert f"only {s.digits} digits" in s.warning
    assert forward_error(A, b, s.x) < 10.0**-s.digits


@pytest.mark.parametrize("A", [hilbert(14), [[1, 1], [1, 1 + 2.0**-52]]])
def test_nearly_singular_is_not_called_singular(A):
    with pytest.warns(LinAlgWarning, match="no digit"):
        assert darboux.solve(A, np.arange(len(A))).digits == 0


def test_a_pivot_lost_to_rounding_is_told_from_a_singular_matrix():
    A = [[3, 1], [1, 1 / 3]]
    with pytest.raises(SingularMatrixError, match="singular to float64 precision"):
        darboux.solve(A, [1, 1])
    assert (darboux.solve(A, [1, 1], arithmetic="exact").x == exact_solution(A, [1, 1])).all()


def test_a_tiny_determinant_is_harmless():
    s = darboux.solve(0.01 * np.eye(200), np.ones(200))
    assert (s.method, s.warning) == ("darboux", None)
    assert s.condition == pytest.approx(1)
    np.testing.assert_allclose(s.x, 100, rtol=1e-15)


@pytest.mark.parametrize(
    ("A", "method"),
    [([[2, 1, 0], [1, 0, 1], [0, 1, 2]], "darboux"), ([[0, 1, 0], [1, 0, 1], [0, 1, 2]], "lapack")],
)
def test_a_zero_on_the_diagonal_is_harmless(A, method):
    s = darboux.solve(A, np.dot(A, [1, 2, 3]))
    assert (s.method, s.warning) == (method, None)
    np.testing.assert_allclose(s.x, [1, 2, 3], rtol=1e-15)


@pytest.mark.parametrize("decades", [10, 140])
@pytest.mark.parametrize(("rows", "columns"), [(1, 0), (0, 1), (1, 1)])
def test_bad_scaling_is_harmless(rows, columns, decades):
    rng = np.random.default_rng(0)
    R, C = (10.0 ** (on * rng.integers(-decades, decades, 12)) for on in (rows, columns))
    A, x = random_band(rng, 12, 2, 3, dominant=True), rng.uniform(1, 2, 12)
    s = darboux.solve(R[:, None] * A * C, R * (A @ x))
    assert s.digits >= 13
    np.testing.assert_allclose(s.x * C, x, rtol=1e-13)


def test_an_x_out_of_range_is_never_silent():
    with pytest.raises(LinAlgError, match="x overflows float64"):
        darboux.solve([[1e-200]], [1e200])
    with pytest.warns(LinAlgWarning, match="x underflows float64, so no digit"):
        darboux.solve([[1e200]], [1e-200])
    with pytest.raises(darboux.InputError, match="too small for float64"):
        darboux.solve([[Fraction(1, 10**400)]], [1], arithmetic="float64")


def test_a_singular_system_has_solutions_if_b_does_not_raise_the_rank():
    random, seen = np.random.RandomState(0), set()
    for _ in range(200):
        n = random.randint(2, 6)
        A = random.randint(-1, 2, (n, n - 1)) @ random.randint(-1, 2, (n - 1, n))
        B = np.column_stack([A @ random.randint(-2, 3, n), random.randint(-1, 2, n)])
        ranks = [np.linalg.matrix_rank(np.column_stack([A, b])) for b in B.T]
        found = has_solutions(as_banded(A * Fraction(1, 3)), B * Fraction(1, 7))
        assert found == [rank == np.linalg.matrix_rank(A) for rank in ranks]
        seen.update(found)
    assert seen == {True, False}
