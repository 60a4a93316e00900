"""LAPACK's ratio test, and the estimates against exact values."""

import numpy as np
import pytest
from scipy.linalg import svdvals

import darboux
from darboux.solving import run_attempts
from tests.solving.oracle import (
    U,
    exact_condition,
    forward_error,
    fractions,
    lapack_ratio,
    random_band,
)


def with_condition(rng, n, p, q, condition):
    """Shift a band towards an eigenvalue, which leaves its rows and columns well scaled."""
    A = random_band(rng, n, p, q, dominant=True)
    shifted = A - rng.choice(np.linalg.eigvals(A)) * np.eye(n)
    shifted = shifted if shifted.imag.any() else shifted.real
    return shifted + np.eye(n) * svdvals(shifted)[0] / condition


def bands(n):
    widths = sorted({0, min(1, n - 1), n // 4, (3 * n - 1) // 4, n - 1})
    return [(p, q) for p in widths for q in widths]


def check_ratio(A, rng):
    b = A @ rng.uniform(-1, 1, len(A))
    s = run_attempts(A, b)
    assert lapack_ratio(A, b, s.x) < 30
    return s


@pytest.mark.parametrize("dominant", [True, False])
@pytest.mark.parametrize("n", [1, 2, 3, 5, 10])
def test_ratio_over_the_bands(n, dominant):
    rng = np.random.default_rng(n)
    for p, q in bands(n):
        s = check_ratio(random_band(rng, n, p, q, dominant), rng)
        if dominant:
            assert (s.method, s.warning) == ("darboux", None)


@pytest.mark.parametrize("dominant", [True, False])
def test_ratio_at_every_size(dominant):
    rng = np.random.default_rng(0)
    for n in range(1, 51):
        check_ratio(random_band(rng, n, *rng.integers(0, n, 2), dominant), rng)
    for p, q in ((0, 0), (0, 49), (49, 0), (49, 49)):
        check_ratio(random_band(rng, 50, p, q, dominant), rng)


@pytest.mark.parametrize("condition", [1e4, 1e8, 1e13])
@pytest.mark.parametrize(("n", "p", "q"), [(2, 1, 1), (10, 3, 2), (10, 9, 9), (50, 2, 4)])
def test_ratio_when_ill_conditioned(n, p, q, condition):
    rng = np.random.default_rng(n + p)
    A = with_condition(rng, n, p, q, condition)
    s = check_ratio(A, rng)
    assert 0.1 < s.condition / abs(np.linalg.cond(A, np.inf)) < 2
    assert s.condition > condition / 100


@pytest.mark.parametrize("dominant", [True, False])
@pytest.mark.parametrize("scale", [2.0**-1020, 1e-292, 1e292, 2.0**1016])
def test_ratio_near_underflow_and_overflow(scale, dominant):
    rng = np.random.default_rng(0)
    for n, p, q in ((1, 0, 0), (3, 2, 2), (10, 0, 3), (10, 9, 9), (50, 3, 2)):
        assert check_ratio(scale * random_band(rng, n, p, q, dominant), rng).warning is None


def test_ratio_for_complex_systems():
    rng = np.random.default_rng(0)
    for p, q in bands(6):
        check_ratio(random_band(rng, 6, p, q) + 1j * random_band(rng, 6, p, q), rng)


def awkward(kind, rng, n):
    p, q = rng.integers(1, n, 2)
    A = random_band(rng, n, p, q)
    if kind == "tiny pivots":
        A[np.diag_indices(n)] *= 10.0 ** -rng.integers(0, 17, n)
    elif kind == "nearly singular":
        A = with_condition(rng, n, p, q, 10.0 ** rng.integers(4, 14))
    elif kind == "graded":
        A *= 10.0 ** rng.integers(-8, 8, (n, n))
    elif kind == "scaled":
        A *= np.outer(*10.0 ** rng.integers(-60, 60, (2, n)))
    return A


@pytest.mark.parametrize("kind", ["plain", "tiny pivots", "nearly singular", "graded", "scaled"])
def test_error_bound_covers_the_true_error(kind):
    rng = np.random.default_rng(0)
    for n in [2, 3, 4, 5, 6] * 4:
        A = awkward(kind, rng, n)
        b = A @ np.ones(n) if n % 2 else rng.standard_normal(n)
        s = run_attempts(A, b)
        error = forward_error(A, b, s.x)
        assert error <= s.error_bound
        assert error <= 10.0**-s.digits or (s.digits == 0 and s.warning)


@pytest.mark.parametrize(("arithmetic", "loosest"), [("float64", 1e-13), ("float32", 1e-5)])
def test_error_bound_is_tight_for_an_easy_system(arithmetic, loosest):
    rng = np.random.default_rng(0)
    A, b = random_band(rng, 8, 3, 2, dominant=True), rng.standard_normal((8, 2))
    s = darboux.solve(A, b, arithmetic=arithmetic)
    assert s.x.dtype == arithmetic
    for k in range(2):
        assert forward_error(A, b[:, k], s.x[:, k]) <= s.error_bound < loosest


def test_half_precision_is_judged_against_the_unrounded_system():
    A, b = [[4.1, 1, 0], [2, 5.1, 1], [1, 1, 6.1]], [1, 2, 3]
    s = darboux.solve(A, b, arithmetic="float16")
    assert s.x.dtype == np.float16
    assert forward_error(A, b, s.x) <= s.error_bound < 0.01


def test_backward_error_is_that_of_the_returned_x():
    rng = np.random.default_rng(0)
    A, b = random_band(rng, 7, 2, 2), rng.standard_normal(7)
    s = darboux.solve(A, b, arithmetic="float32")
    A, b, x = map(fractions, (A, b, s.x))
    size = abs(A).sum(axis=1).max() * abs(x).max() + abs(b).max()
    assert s.backward_error == pytest.approx(float(abs(b - A @ x).max() / size), rel=1e-6, abs=0)


def test_condition_is_not_read_from_unstable_factors():
    """Refinement can succeed with factors whose single solves are far off."""
    A = np.array(
        [
            [-1.53e-20, -0.393, -0.0471, 0],
            [0.487, -7.52e-19, 0.778, -0.9],
            [0, -0.564, -7.18e-15, 0.62],
            [0, 0, 0.99, 0.000151],
        ]
    )
    s = darboux.solve(A, A @ np.ones(4))
    assert s.method == "darboux"
    assert s.condition == pytest.approx(float(exact_condition(A)))


def test_condition_is_close_to_the_exact_one():
    rng = np.random.default_rng(0)
    for n in [3, 4, 5] * 15:
        A = awkward("tiny pivots", rng, n)
        exact = exact_condition(A)
        if exact * U < 1e-3:
            assert exact / 10 < run_attempts(A, A @ np.ones(n)).condition < 1.01 * exact
