"""Every route to an x checks it. The thresholds are written here, and not taken from the code."""

import pickle
import warnings
from contextlib import suppress
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
from scipy.linalg import LinAlgWarning

import darboux
from darboux import gallery
from darboux.base import as_banded
from darboux.solving import run_attempts
from tests.solving.oracle import U, forward_error, fractions, random_band
from tests.solving.test_accuracy import with_condition


def by_solve_banded(A, b):
    band = as_banded(A)
    return darboux.solve_banded((band.p, band.q), band.ab, b)


QUICK = {
    "solve_banded": by_solve_banded,
    "factorized": lambda A, b: darboux.factorized(A)(b),
    "f.solve": lambda A, b: darboux.factorize(A, "zeros").solve(b),
    "f.solve from a complex start": lambda A, b: darboux.factorize(A, "golden").solve(b),
}
ROUTES = QUICK | {"solve": lambda A, b: darboux.solve(A, b).x}
every_route = pytest.mark.parametrize("route", ROUTES.values(), ids=ROUTES)
quick_routes = pytest.mark.parametrize("route", QUICK.values(), ids=QUICK)


def componentwise_error(A, x, b):
    """This is computed in fractions, so it has no rounding of its own."""
    A, x, b = map(fractions, (A, x, b))
    return float((abs(b - A @ x) / (abs(A) @ abs(x) + abs(b))).max())


@every_route
def test_no_x_from_poor_factors_misses_the_check(route):
    """These matrices are harmless, but refinement stalls at all sorts of errors from their γ's."""
    rng = np.random.default_rng(0)
    for _ in range(200):
        A, b = (
            random_band(rng, 10, 3, 3) * 10.0 ** rng.integers(-30, 1, (10, 10)),
            rng.normal(size=10),
        )
        np.fill_diagonal(A, 7)
        with suppress(darboux.BreakdownError):  # A given start may have no factors to solve with.
            assert componentwise_error(A, route(A, b), b) < 9 * U


def test_lapacks_x_is_checked_too():
    A = np.array([[0, -6e15, 4e-8], [1e-6, 3, 7e5], [-5e-13, -9e-15, 0]])
    b = np.array([0.8, 1e9, 2e-17])
    for route in (by_solve_banded, QUICK["factorized"]):
        assert componentwise_error(A, route(A, b), b) < 9 * U


ONE_SCALING_WORKS = {
    "equilibrated": (
        [
            [0, -6e10, 0, -2e-13],
            [-3e8, 3e17, 4e-6, -7e-4],
            [-600, -8e-12, -8e-13, 0],
            [6e3, -0.04, -7e8, 9e17],
        ],
        [8e17, 0.9, 7e-6, 1],
    ),
    "Skeel's": (
        [[0, 0, 6e-20, -9e-9], [9e-5, 0, -1e-16, 6e-5], [0, -400, 0, 0], [0, 6e4, -2e-11, 3]],
        [5e-6, 7e-12, 3e-11, 2e-4],
    ),
    "none": (
        [[0, 0, -4e9, 0], [0, 0, 0, 5e5], [0.007, -3e16, 0, -5e8], [7e-12, -3e7, 0, -0.7]],
        [1e-8, 2e4, 6e-11, 8e-4],
    ),
}


@pytest.mark.parametrize(("A", "b"), ONE_SCALING_WORKS.values(), ids=ONE_SCALING_WORKS)
def test_the_last_resort_finds_the_scaling_of_the_rows_that_works(A, b):
    s = run_attempts(np.array(A, float), b, start="zeros")
    assert s.method == "lapack"
    assert componentwise_error(A, s.x, b) < 9 * U


def test_bad_factors_give_a_good_x_at_every_call_and_a_bad_one_on_request():
    A = gallery.poisson(400, 20, False).matrix
    f = darboux.factorize(A, "ones")
    for b in np.random.default_rng(0).normal(size=(3, 400)):
        true = np.linalg.solve(A.toarray(), b)
        assert abs(f.solve(b) - true).max() < 1e-13 * abs(true).max()
        assert abs(f.solve(b, refine=False) - true).max() > 1e-8 * abs(true).max()


@pytest.mark.parametrize("start", ["ones", "golden", Fraction(1, 3)])
def test_good_factors_solve_without_lapack(monkeypatch, start):
    monkeypatch.delattr("scipy.linalg.get_lapack_funcs")
    rng = np.random.default_rng(0)
    A, B = random_band(rng, 9, 3, 2, dominant=True), rng.normal(size=(9, 2))
    f = darboux.factorize(A, start)
    for g in (f, f, pickle.loads(pickle.dumps(f))):
        assert componentwise_error(A, g.solve(B), B) < 9 * U
    assert pickle.loads(pickle.dumps(f)).solve(B).tobytes() == f.solve(B).tobytes()


@pytest.mark.parametrize(("arithmetic", "u"), [("float32", 2.0**-24), ("float16", 2.0**-11)])
def test_a_narrow_arithmetic_is_checked_against_the_unrounded_system(arithmetic, u):
    A, b = [[4.1, 1, 0], [2, 5.1, 1], [1, 1, 6.1]], [1.1, 2, 3]
    x = darboux.factorize(A, arithmetic=arithmetic).solve(b)
    assert x.dtype == arithmetic
    assert componentwise_error(A, x, b) < 7 * u


def test_factors_of_a_singular_matrix_do_not_solve():
    A = np.array([[3.0, 7, 11], [13, 2, 5], [29, 11, 21]])
    with pytest.raises(darboux.SingularMatrixError):
        darboux.factorize(A).solve(A @ np.ones(3))


@every_route
@pytest.mark.parametrize("of_b", ["float32", "float64", "int64", "complex64", "complex128"])
def test_single_precision_is_widened_as_in_scipy(route, of_b):
    A, b = np.array([[4, 1], [1, 6]], "f"), np.array([5, 7], of_b)
    x = route(A, b)
    assert x.dtype == scipy.linalg.solve_banded((1, 1), as_banded(A).ab, b).dtype
    assert abs(x - 1).max() < 4 * np.finfo(x.dtype).eps


@every_route
def test_a_b_below_the_range_of_float32_is_not_lost(route):
    x = route(np.array([[4, 1], [1, 6]], "f"), np.array([5e-50, 7e-50]))
    np.testing.assert_allclose(x, 1e-50, rtol=1e-15)


def test_only_a_given_arithmetic_keeps_the_solve_in_single_precision():
    A, b = np.array([[4, 1], [1, 6]], "f"), np.array([5e-50, 7e-50])
    np.testing.assert_allclose(darboux.factorize(A).solve(b, refine=False), 1e-50, rtol=1e-6)
    f = darboux.factorize(A, arithmetic="float32")
    for solve in (f.solve, lambda b: darboux.solve(A, b, arithmetic="float32").x):
        with pytest.warns(LinAlgWarning, match="x underflows float32"):
            assert solve(b).dtype == np.float32


@quick_routes
@pytest.mark.parametrize(
    ("A", "dtype"),
    [
        (gallery.beam(10_000, False).matrix, float),
        (gallery.beam(5000, False).matrix, float),
        (gallery.constant_diagonals(60, 1, [-2, 1], False).matrix, float),
        (gallery.constant_diagonals(2000, 1, [-1, 2, -1], False).matrix, np.float32),
    ],
    ids=["the beam", "a shorter beam", "doubling", "float32"],
)
def test_it_warns_where_solve_trusts_no_digit(route, A, dtype):
    A = darboux.BandedMatrix(A.p, A.q, A.ab.astype(dtype))
    b = A @ np.ones(A.n, dtype)
    assert run_attempts(A, b).digits == 0
    with pytest.warns(LinAlgWarning, match="no digit"):
        route(A, b)


@pytest.mark.parametrize("has_exchanges", [False, True])
def test_the_warning_agrees_with_solve_around_the_last_digit(has_exchanges):
    rng, seen = np.random.default_rng(0), set()
    for _ in range(150):
        n, p, q = rng.integers(6, 30), *rng.integers(1, 4, 2)
        A = with_condition(rng, n, p, q, 10 ** rng.uniform(11, 16))
        if has_exchanges:
            A = scipy.linalg.block_diag([[0, 1], [1, 0]], A)
        b = A @ rng.normal(size=len(A))
        has_no_digit = run_attempts(A, b).digits == 0
        with warnings.catch_warnings(record=True, action="always") as caught:
            x = by_solve_banded(A, b)
        assert bool(caught) == has_no_digit
        assert has_no_digit or n > 12 or forward_error(A, b, x) < 0.1
        seen.add(has_no_digit)
    assert seen == {False, True}
