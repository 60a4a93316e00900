"""The Numba kernels against exact results, and when they are loaded.

Each signature takes seconds to compile, so the tests keep to the unrolled (2, 2) and to the
general loops, which serve all wide bands.
"""

import os
import pickle
import shutil
import subprocess
import sys
import threading
from fractions import Fraction
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numba
import numpy as np
import pytest
from scipy.linalg import LinAlgWarning

import darboux
from darboux import BandedMatrix, BreakdownError, SingularMatrixError, ZeroPivotError
from darboux.base.banded import as_banded
from darboux.base.errors import RangeError
from darboux.factor import one_pass
from darboux.factor.starts import as_start
from darboux.kernels import dispatch, loading, payoff
from darboux.kernels.notices import COMPILING, LOADING, announce, reporting
from darboux.solving import run_attempts
from tests.solving.oracle import band_storage, exact_solution, forward_error, random_band

LONG = 10**9  # A task of this many operations is always compiled.
N = 40_000  # large, for five diagonals


def large_system():
    rng = np.random.default_rng(0)
    ab = rng.integers(1, 10, (5, N)) * rng.choice([-1.0, 1.0], (5, N))
    ab[2] += np.copysign(40, ab[2])
    x = rng.integers(1, 10, N).astype(float)
    return BandedMatrix(2, 2, ab), x


def from_factors(n, p, q, pivots=2):
    """A product of bidiagonals with small whole entries, whose LU is computed without rounding."""
    rng, A = np.random.default_rng(0), np.eye(n)
    for _ in range(p):
        A = A @ (np.eye(n) + np.diag(rng.choice([-2, -1, 1, 2], n - 1), -1))
    A = A * pivots
    for _ in range(q):
        A = A @ (np.eye(n) + np.diag(rng.choice([-2, -1, 1, 2], n - 1), 1))
    return A


def factors(A, p, q, start="zeros", upper_start="zeros"):
    starts = as_start(start, p), as_start(upper_start, q, "upper")
    dtype = np.result_type(float, *starts)
    packed = one_pass.factor_packed(BandedMatrix(p, q, band_storage(A, p, q)), *starts, dtype)
    G, D, H = packed
    return SimpleNamespace(G=G, D=D, H=H, solve=partial(one_pass.solve_packed, packed))


def python(script, **environment):
    env = os.environ | environment
    command = [sys.executable, "-P", "-W", "error", "-c", script]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture
def all_is_large(monkeypatch):
    monkeypatch.setattr(payoff, "LARGE", 0)


@pytest.fixture
def general_loops(monkeypatch):
    monkeypatch.setattr(dispatch, "UNROLLED", -1)


def test_a_first_large_solve_says_that_it_compiles_and_the_next_process_need_not(
    monkeypatch, tmp_path
):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    A, x = large_system()
    for notices in (1, 0):
        loading._kernels.clear()  # as in a new process
        heard = []
        s = run_attempts(A, A @ x, progress=heard.append)
        assert heard.count(COMPILING) == notices
        assert (s.method, s.warning) == ("darboux", None)
        assert abs(s.x - x).max() / 9 <= s.error_bound < 1e-14


def test_a_small_problem_never_imports_numba():
    script = """
import sys, numpy as np, darboux, darboux.cli
ab = np.ones((5, 1000)); ab[2] = 9
darboux.solve_banded((2, 2), ab, ab[0])
darboux.factorize(darboux.BandedMatrix(2, 2, ab)).solve(ab[0])
darboux.solve([[0, 1], [1, 0]], [1, 2])
try:
    darboux.solve([[1, 1], [1, 1]], [1, 2])
except darboux.SingularMatrixError:
    print("numba" in sys.modules)
"""
    assert python(script) == "False\n"


def test_a_read_only_install_compiles_without_a_cache(tmp_path):
    package = tmp_path / "darboux"
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(darboux.__file__).parent, package, ignore=ignored)
    # Files stand where the cache folders would go, since permissions do not stop root.
    blocked = package / "kernels" / "__pycache__"
    blocked.touch()
    script = """
import numpy as np
from darboux.kernels import dispatch, notices
x = np.full(3, 2.0)
with notices.reporting(print):
    x = dispatch.substitute(np.full(3, 2.0), np.ones(2), x, work=10**9)
print(x.tolist(), dispatch.__file__)
"""
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    assert python(script, PYTHONPATH=str(tmp_path), **homes).splitlines() == [
        LOADING,
        COMPILING,
        f"[1.0, 0.5, 0.75] {package / 'kernels' / 'dispatch.py'}",
    ]
    assert not list(tmp_path.rglob("*.nbi"))


def test_a_notice_goes_once_to_its_own_thread_only():
    heard = []
    with reporting(heard.append):
        other = threading.Thread(target=announce, args=["another viewer's"])
        other.start()
        other.join()
        with reporting(None):
            announce("mine")
        announce("mine")
    announce("too late")
    assert heard == ["mine"]


def check_against_exact(n, p, q):
    rng = np.random.default_rng(0)
    A, b = random_band(rng, n, p, q, dominant=True), rng.standard_normal(n)
    f, exact = factors(A, p, q, 0.5, -0.25), darboux.factorize(A, 0.5, -0.25, "exact")
    plain = darboux.factorize(A, 0.5, -0.25)
    for values, name in ((f.G, "table"), (f.H, "upper_table")):
        if table := getattr(exact, name):
            np.testing.assert_allclose(values[1:], table.values[:-1, 1:].astype(float), rtol=1e-9)
            assert (values[1:] == getattr(plain, name).values[:-1, 1:]).all()
    np.testing.assert_allclose(f.D, exact.table.values[:, 0].astype(float), rtol=1e-14)
    assert forward_error(A, b, f.solve(b.copy())) < 1e-10
    assert forward_error(A.T, b, f.solve(b.copy(), transposed=True)) < 1e-10


def test_the_unrolled_pass_gives_the_exact_table():
    check_against_exact(10, 2, 2)


@pytest.mark.parametrize(("p", "q"), [(0, 0), (1, 1), (0, 3), (3, 0), (4, 2), (2, 5)])
def test_the_general_pass_gives_the_exact_table(general_loops, p, q):
    check_against_exact(8, p, q)


def test_a_complex_start_gives_the_plain_loops_table(general_loops):
    A = random_band(np.random.default_rng(0), 8, 3, 2, dominant=True)
    f, plain = factors(A, 3, 2, "golden", "golden"), darboux.factorize(A, "golden")
    np.testing.assert_allclose(f.G[1:], plain.table.values[:-1, 1:], rtol=1e-11)
    assert forward_error(A, np.ones(8), f.solve(np.ones(8, complex))) < 1e-12


def outcome(call, *arguments):
    try:
        call(*arguments)
    except BreakdownError as error:
        return error.side, error.gamma_index
    except ZeroPivotError as error:
        return "pivot", error.row
    return "done", 0


@pytest.mark.parametrize(("p", "q"), [(2, 2), (3, 2)])
def test_the_pass_stops_where_exact_arithmetic_does(monkeypatch, p, q):
    monkeypatch.setattr(dispatch, "UNROLLED", 2)
    L, U = from_factors(8, p, 0, 1), from_factors(8, 0, q)
    cases = [(from_factors(8, p, q, np.arange(8) != row), 0, 0) for row in (0, 1)]
    # A start that equals L[1, 0] or V[0, 1] leaves a zero for a later row to divide by.
    cases += [(L @ U, [L[1, 0], 0, 0][: p * (p - 1) // 2], 0.5), (L @ U, 0.5, U[0, 1] / 2)]
    seen = set()
    for A, *start in cases:
        expected = outcome(darboux.factorize, A, *start, "exact")
        assert outcome(factors, A, p, q, *start) == expected
        seen.add(expected[0])
    assert seen == {"pivot", "lower", "upper"}


def test_the_pass_reports_overflow():
    with pytest.raises(RangeError, match="2nd row"):
        factors(np.array([[1e-200, 1e200, 1], [1e200, 1, 1], [1, 1, 1]]), 2, 2)


def test_factorize_gives_the_exact_table_when_compiled(all_is_large, general_loops):
    rng = np.random.default_rng(0)
    A, b = random_band(rng, 9, 3, 2, dominant=True), rng.standard_normal(9)
    f, exact = darboux.factorize(A, 0.5, 0.5), darboux.factorize(A, 0.5, 0.5, "exact")
    for ours, theirs in zip(f.lower + f.upper, exact.lower + exact.upper, strict=True):
        np.testing.assert_allclose(ours.toarray(), theirs.toarray().astype(float), rtol=1e-9)
    assert forward_error(A, b, f.solve(b)) < 1e-10


@pytest.mark.parametrize(("p", "q"), [(0, 0), (0, 2), (1, 1), (2, 0), (3, 2), (2, 4)])
@pytest.mark.parametrize("start", [None, "ones", Fraction(1, 3)])
def test_a_compiled_factorization_is_the_plain_one(monkeypatch, general_loops, p, q, start):
    rng = np.random.default_rng(0)
    A, B = random_band(rng, 9, p, q, dominant=True), rng.integers(1, 9, (9, 2))
    plain = darboux.factorize(A, start, arithmetic="float64")
    monkeypatch.setattr(payoff, "LARGE", 0)
    f = darboux.factorize(A, start, arithmetic="float64")
    for b in (B, B[:, 0] / 3, B[:, :0]):
        np.testing.assert_allclose(f.solve(b), np.linalg.solve(A, b), rtol=1e-9, strict=True)
    assert (f.start, f.upper_start, f.growth) == (plain.start, plain.upper_start, plain.growth)
    assert (repr(f), f.steps()) == (repr(plain), plain.steps())
    assert (pickle.loads(pickle.dumps(f)).solve(B) == f.solve(B)).all()


@pytest.mark.parametrize("large", [0, payoff.LARGE])
def test_a_factorization_outlives_changes_to_its_matrix(monkeypatch, large):
    monkeypatch.setattr(payoff, "LARGE", large)
    dense = random_band(np.random.default_rng(0), 9, 2, 2, dominant=True)
    A = BandedMatrix(2, 2, as_banded(dense).ab)
    f, same = darboux.factorize(A), darboux.factorize(dense)
    A.ab[2] *= 5
    assert (f.gamma(1), f.growth) == (dense[0, 0], same.growth)


def test_a_large_factorize_retries_and_explains(all_is_large):
    A = np.array([[1.0, 0, 1], [0, 1, 1], [1, 1, 5]])
    assert darboux.factorize(A).start == (1,)
    with pytest.raises(BreakdownError, match=r"γ₅.*γ₃ = 0"):
        darboux.factorize(A, "zeros")
    f = darboux.factorize(A / 1e10, 1, 1)
    np.testing.assert_allclose(f.solve(A @ [1j, 2, 3] / 1e10), [1j, 2, 3])
    with pytest.raises(RangeError, match="Solving with U"):
        f.solve([1e305, 0, 0], refine=False)


def test_a_given_start_breaks_down_with_its_table_when_compiled(all_is_large):
    A = from_factors(8, 2, 2)
    with pytest.raises(BreakdownError) as caught:
        darboux.solve(A, np.ones(8), start=A[1, 0] / A[0, 0])
    assert caught.value.gamma_index == 5
    assert caught.value.table.gamma(3) == 0


@pytest.mark.parametrize("n", [1, 2, 3, 9])
@pytest.mark.parametrize(("p", "q"), [(2, 2), (0, 3), (4, 1)])
def test_the_residual_is_exact_and_skips_the_corners(monkeypatch, n, p, q):
    monkeypatch.setattr(dispatch, "UNROLLED", 2)
    rng = np.random.default_rng(0)
    A = BandedMatrix(p, q, rng.integers(1, 9, (p + q + 1, n)).astype(float))
    x, b, r = rng.integers(-9, 9, (3, n)).astype(float)
    error, weight = dispatch._run("residual", A.ab, *dispatch._fixed(p, q), x, b, r)
    A = A.toarray()
    assert (r == b - A @ x).all()
    assert error == (abs(r) / (abs(A) @ abs(x) + abs(b))).max()
    assert weight == pytest.approx((A.sum(axis=1) / A.diagonal()).max() - 1)


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e308])
def test_no_residual_passes_with_an_x_out_of_range(bad):
    x = np.ones(9)
    x[4] = bad
    for work in (0, LONG):
        residual = dispatch.residual_of(BandedMatrix(2, 2, np.full((5, 9), 2.0)), work)
        with np.errstate(all="ignore"):
            assert residual(x, x, x.copy()) == np.inf


def test_a_large_solve_banded_is_refined_on_the_fast_path(monkeypatch):
    monkeypatch.delattr(sys.modules["darboux.solving.solve_banded"], "QuickSolver")
    A, x = large_system()
    ab, X = A.ab.copy(), np.column_stack([x, x[::-1]])
    b = A @ X
    np.testing.assert_allclose(darboux.solve_banded((2, 2), ab, b), X, rtol=1e-14)
    np.testing.assert_allclose(darboux.solve_banded((2, 2), ab, b[:, 0]), x, rtol=1e-14)
    assert (ab == A.ab).all()
    assert (b == A @ X).all()


def test_the_fast_path_hands_on_whatever_is_in_doubt(all_is_large):
    def solve(A, b):
        return darboux.solve_banded((2, 2), band_storage(A, 2, 2), b)

    A, b = random_band(np.random.default_rng(0), 6, 2, 2, dominant=True), np.arange(1.0, 7)
    for scale in (1e-300, 1e300):
        assert forward_error(scale * A, b, solve(scale * A, b)) < 1e-14
    with pytest.raises(ValueError, match=r"b\[2\] is nan"):
        solve(A, np.where(b == 3, np.nan, b))
    with pytest.raises(ValueError, match=r"A\[3, 3\] is inf"):
        solve(A + np.diag([0, 0, 0, np.inf, 0, 0]), b)

    by_columns = A.T * [1, 1, 1e-19, 1, 1, 1]
    with pytest.warns(LinAlgWarning, match="no digit"):
        solve(by_columns, by_columns @ b)

    A[0, 0] = 0
    assert forward_error(A, b, solve(A, b)) < 1e-14


def test_a_large_singular_matrix_is_found_without_a_zero_pivot(all_is_large):
    A = np.array([[3.0, 7, 11], [13, 2, 5], [29, 11, 21]])
    assert exact_solution(A, np.ones(3)) is None
    with pytest.raises(SingularMatrixError, match="combination"):
        darboux.solve_banded((2, 2), band_storage(A, 2, 2), A @ np.ones(3))


def test_a_large_factorization_outlives_changes_to_its_start(all_is_large):
    A = random_band(np.random.default_rng(0), 9, 2, 2, dominant=True)
    start, upper_start = np.array([0.5]), np.array([0.25])
    f, same = darboux.factorize(A, start, upper_start), darboux.factorize(A, 0.5, 0.25)
    start[0] = upper_start[0] = 1e6
    assert (f.gamma(2), f.growth) == (0.5, same.growth)
