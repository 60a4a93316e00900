"""`factorized` gives the answers, errors and warnings of `solve_banded`, from kept factors."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from importlib import import_module

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
from scipy.linalg import LinAlgWarning

import darboux
from darboux import BandedMatrix, gallery
from darboux.base import as_banded
from darboux.kernels import payoff
from darboux.solving import Attempt, quick
from darboux.solving.system import ScaledMatrix, ScaledSystem
from darboux.solving.trials import FloatTrial, Way

U = 2.0**-53


def band(n, p, q, diagonal, dtype=float):
    ab = np.random.default_rng(0).uniform(-1, 1, (p + q + 1, n))
    ab[q] = diagonal
    return as_banded(
        BandedMatrix(p, q, (ab * (1 + 2j if np.dtype(dtype).kind == "c" else 1)).astype(dtype))
    )


def rhs(*shape):
    return np.random.default_rng(1).normal(size=shape)


def componentwise_error(A, x, b):
    return (abs(b - A @ x) / (abs(A) @ abs(x) + abs(b))).max()


def outcome(call, *arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            x = call(*arguments)
        except (np.linalg.LinAlgError, ValueError) as error:
            return type(error)
    return x, [w.category for w in caught]


@pytest.fixture
def factorings(monkeypatch):
    """Count every factorization that a fast path or an attempt makes."""
    made = []
    for module, name in (
        ("quick", "kept_kernel"),
        ("quick", "lapack_inverse"),
        ("trials", "darboux_inverse"),
        ("trials", "lapack_inverse"),
    ):
        module = import_module(f"darboux.solving.{module}")

        def counted(*arguments, name=name, function=getattr(module, name)):  # noqa: B008
            made.append(name)
            return function(*arguments)

        monkeypatch.setattr(module, name, counted)
    return made


SYSTEMS = {
    "dominant": band(40, 2, 2, 5),
    "zero diagonal": band(40, 2, 2, 0),
    "wide": band(300, 12, 9, 30),
    "wide, with exchanges": band(300, 11, 11, 0.1),
    "Poisson": gallery.poisson(900, 30, False).matrix,
    "tiny": BandedMatrix(2, 2, band(40, 2, 2, 5).ab * 1e-250),
    "ill-conditioned": as_banded(scipy.linalg.hilbert(10)),
    "one row": as_banded([[3.0]]),
}


@pytest.mark.parametrize("A", SYSTEMS.values(), ids=SYSTEMS)
def test_every_x_passes_the_check_and_a_loop_factors_nothing(A, factorings):
    solve, limit = darboux.factorized(A), (6 + (len(A.ab) + 1) ** 0.5) * U
    solve(rhs(A.n))
    factorings.clear()
    for b in rhs(4, A.n):
        assert componentwise_error(A, solve(b), b) <= limit
    assert not factorings
    B = rhs(A.n, 3)
    assert solve(B).shape == B.shape
    assert componentwise_error(A, solve(B), B) <= limit
    assert solve(B[:, :0]).shape == (A.n, 0)


@pytest.mark.parametrize("name", ["dominant", "zero diagonal", "wide", "wide, with exchanges"])
def test_the_fast_paths_give_the_bits_of_solve_banded(name, monkeypatch):
    monkeypatch.delattr(quick, "Solver")
    A = SYSTEMS[name]
    solve, B = darboux.factorized(A), rhs(8, A.n)
    with ThreadPoolExecutor(4) as pool:
        for b, x in zip(B, pool.map(solve, B), strict=True):
            assert x.tobytes() == darboux.solve_banded((A.p, A.q), A.ab, b).tobytes()


@pytest.mark.parametrize("of_a", ["int64", "float32", "float64", "complex64", "complex128"])
@pytest.mark.parametrize("of_b", ["int32", "float32", "float64", "complex64"])
@pytest.mark.parametrize("name", ["dominant", "zero diagonal"])
def test_the_types_are_scipys(of_a, of_b, name):
    ab = (9 * SYSTEMS[name].ab).astype(of_a)
    b = (9 * rhs(40) * (1j if of_b == "complex64" else 1)).astype(of_b)
    x, theirs = (
        darboux.factorized(BandedMatrix(2, 2, ab))(b),
        scipy.linalg.solve_banded((2, 2), ab, b),
    )
    assert x.dtype == theirs.dtype
    wide = BandedMatrix(2, 2, ab.astype(complex))
    assert componentwise_error(wide, x, b) <= 5 * np.finfo(x.dtype).eps


def test_it_raises_and_warns_as_solve_banded_does_on_drawn_systems():
    rng, seen = np.random.default_rng(0), set()
    for _ in range(300):
        n, p, q = rng.integers(4, 12), *rng.integers(0, 4, 2)
        ab = rng.integers(-2, 3, (p + q + 1, n)) * 10.0 ** rng.choice([0, 0, 0, 0, -200, 200])
        ab[:, 1] *= rng.choice([1, 1, 1e-25])
        A = as_banded(BandedMatrix(p, q, ab))
        made = outcome(darboux.factorized, A)
        for b in (A @ rng.normal(size=n), rng.normal(size=n) * 1e150, np.full(n, np.nan)):
            theirs = outcome(darboux.solve_banded, (p, q), A.ab, b)
            if made is darboux.SingularMatrixError:
                assert theirs is (darboux.InputError if np.isnan(b[0]) else made)
                seen.add(made)
                continue
            ours = outcome(made[0], b)
            if isinstance(theirs, type):
                assert ours is theirs
                seen.add(ours)
            else:
                assert ours[1] == theirs[1]
                assert ours[1] or abs(ours[0] - theirs[0]).max() <= 1e-6 * abs(theirs[0]).max()
                seen.update(ours[1])
    assert len(seen) == 4  # These are the singular A, the NaN, the overflow and the warning.


def test_a_b_that_fails_the_check_moves_on_and_the_next_is_quick_again(factorings):
    A = SYSTEMS["dominant"]
    solve, b = darboux.factorized(A), rhs(A.n)
    x = solve(b)
    assert factorings == ["kept_kernel"]
    np.testing.assert_allclose(solve(b * 1e-200), x * 1e-200, rtol=1e-12)
    assert factorings[1:] == ["lapack_inverse"]
    assert solve(b).tobytes() == x.tobytes()


def test_kept_factors_that_fail_give_way_to_later_attempts():
    A = BandedMatrix(2, 2, band(40, 2, 2, 1e-30).ab * 1e-250)  # The kernel refuses this scale.
    assert componentwise_error(A, darboux.factorized(A)(rhs(40)), rhs(40)) < 8 * U


def test_the_warning_points_at_the_caller():
    solve = darboux.factorized(scipy.linalg.hilbert(14))
    with pytest.warns(LinAlgWarning, match="no digit") as caught:
        solve(np.ones(14))
    assert caught[0].filename == __file__


def test_a_sparse_matrix_is_reordered_and_later_changes_to_it_have_no_effect():
    order = np.random.default_rng(0).permutation(200)
    dense, b = band(200, 1, 2, 5).toarray()[np.ix_(order, order)], rhs(200, 2)
    sparse, banded, given = scipy.sparse.csr_array(dense), as_banded(dense), dense.copy()
    solves = [darboux.factorized(A) for A in (sparse, banded, given)]
    sparse.data[:] = banded.ab[:] = given[:] = 1
    for solve in solves:
        for scale in (1, 1e-200):
            assert componentwise_error(dense, solve(b * scale), b * scale) < 12 * U


def test_bad_input_is_named():
    with pytest.raises(darboux.InputError, match=r"For fractions use darboux\.solve"):
        darboux.factorized([[Fraction(1, 3)]])
    with pytest.raises(darboux.SingularMatrixError, match="2nd row"):
        darboux.factorized([[1, 1], [0, 0]])
    solve = darboux.factorized(np.eye(2))
    with pytest.raises(darboux.InputError, match=r"shape \(3,\)"):
        solve([1, 2, 3])
    with pytest.raises(darboux.InputError, match=r"b\[1\] is nan"):
        solve([1, np.nan])


@pytest.mark.parametrize("diagonal", [0, 5])
def test_the_kernel_solves_with_lapacks_factors(monkeypatch, diagonal):
    monkeypatch.setattr(payoff, "LARGE", 0)
    monkeypatch.setattr(quick, "kept_kernel", lambda *_: None)
    monkeypatch.delattr(quick, "Solver")
    A, b = band(40, 2, 2, diagonal), rhs(40, 2)
    assert componentwise_error(A, darboux.factorized(A)(b), b) < 8 * U


@pytest.mark.parametrize("width", [2, 10])
def test_lapacks_path_refuses_a_singular_matrix_that_has_no_zero_pivot(width):
    A = band(200, width, width, 0)
    A.ab[:] = (A.ab * 64).round()
    A.ab[width] = -A.ab.sum(axis=0)  # Each column now adds up to zero.
    b = A @ np.ones(A.n)
    assert np.isfinite(scipy.linalg.solve_banded((width, width), A.ab, b)).all()
    with pytest.raises(darboux.SingularMatrixError):
        darboux.solve_banded((width, width), A.ab, b)


def test_the_check_passes_an_error_of_a_few_roundoffs_and_no_more():
    def passes(roundoffs):
        """These factors are off by so much at first, and their corrections are all zero."""
        answers = iter([np.full(3, 1 + 2 * roundoffs * U)])
        matrix = ScaledMatrix(as_banded(np.eye(3)), "float64", np.dtype(float), columns=1)
        way = Way(Attempt("darboux"), matrix, lambda v: next(answers, 0 * v))
        return FloatTrial(way, ScaledSystem(matrix, np.ones((1, 3)))).passed

    assert passes(5)
    assert not passes(6)
