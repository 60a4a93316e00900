"""The remedies, their order, and the truth of `method` and `attempts`."""

import sys
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import darboux
from darboux import BreakdownError, InputError, gallery
from darboux.base import Orderings, as_banded, limits
from darboux.solving import Attempt, padded, run_attempts
from darboux.solving.attempts import AttemptPlan
from tests.solving.oracle import U, exact_condition, exact_solution, lapack_ratio, random_band

# γ₂ = 3, 7/3, 15/7, … are the poles of this matrix.
POLES = np.eye(8) + 3 * np.eye(8, k=-1) + 2 * np.eye(8, k=-2)
# Gaps in the outermost diagonals defeat every start, in both orderings.
GAPS = np.array(
    [[9, 0, 1, 0, 0], [0, 9, 0, 0, 1], [1, 0, 9, 1, 1], [0, 0, 1, 9, 0], [0, 1, 1, 0, 9]]
)
EXCHANGE = [[0, 1, 0], [2, 0, 1], [0, 3, 1]]


def poisson(width):
    return gallery.poisson(width**2, width, False).matrix.toarray()


def story(attempts):
    return [(a.method, a.ordering, a.start, a.padding, a.solved) for a in attempts]


def test_an_easy_system_takes_one_attempt_and_no_lapack(monkeypatch):
    monkeypatch.delattr("scipy.linalg.get_lapack_funcs")
    s = darboux.solve(POLES, POLES @ np.arange(8))
    assert s.method == "darboux"
    assert story(s.attempts) == [("darboux", "stored", "zeros", 0, True)]
    assert s.attempts[0].backward_error == s.backward_error < 4 * U


def test_a_reported_breakdown_can_be_reproduced():
    A = poisson(4)
    s = darboux.solve(A, np.ones(16))
    first, *_, last = s.attempts
    assert (s.method, last.method, last.solved, first.solved) == ("darboux", "darboux", True, False)
    assert str(first) == "Zeros broke down at γ₁₇."
    with pytest.raises(BreakdownError, match="γ₁₇"):
        darboux.factorize(A, first.start, first.upper_start)


def test_the_padded_golden_start_solves_what_defeats_the_other_starts():
    s = darboux.solve(GAPS, np.ones(5))
    *failed, last = s.attempts
    assert (s.method, last.start, last.padding) == ("darboux", "golden", 1e-8)
    assert [attempt.failure[:10] for attempt in failed] == ["broke down"] * 6
    assert last.refinements >= 1
    assert s.x.dtype == float
    assert lapack_ratio(GAPS, np.ones(5), s.x) < 30


def test_lapack_comes_last_and_only_after_every_remedy(monkeypatch):
    monkeypatch.setattr(
        sys.modules["darboux.solving.trials"],
        "darboux_inverse",
        lambda *_: lambda v, transposed=False: v,
    )
    A, heard = GAPS, []
    s = run_attempts(A, np.ones(5), progress=heard.append)
    starts = [("zeros", 0), ("golden", 0), ("ones", 0), ("golden", 1e-8), ("golden", 1e-4)]
    tried = [("darboux", order, *start, False) for start in starts for order in ("stored", "rcm")]
    assert story(s.attempts) == [*tried, ("lapack", "rcm", (), 0, True)]  # the narrower band
    assert s.method == "lapack"
    assert all("left a backward error" in str(attempt) for attempt in s.attempts[:-1])
    assert lapack_ratio(A, np.ones(5), s.x) < 30
    assert (heard[0], len(heard)) == ("Attempt 1: Zeros.", 11)


def test_the_effort_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "ATTEMPTS_WORK", 0)
    s = darboux.solve(poisson(4), np.ones(16))
    assert [attempt.method for attempt in s.attempts] == ["darboux", "lapack"]


def test_no_other_start_is_tried_after_a_zero_pivot():
    s = darboux.solve(EXCHANGE, [1, 3, 4])
    assert s.method == "lapack"
    assert list(map(str, s.attempts)) == [
        "The Darboux factors met the zero pivot U[0, 0], which no start can avoid.",
        "LAPACK's band LU with row exchanges worked without refinement.",
    ]


def test_refinement_repairs_a_start_near_a_pole():
    b, start = np.cos(np.arange(8)), 3 + 1e-9
    assert lapack_ratio(POLES, b, darboux.factorize(POLES, start).solve(b, refine=False)) > 1000
    s = darboux.solve(POLES, b, start)
    assert story(s.attempts) == [("darboux", "stored", (start,), 0, True)]
    assert s.attempts[0].refinements >= 1
    assert lapack_ratio(POLES, b, s.x) < 30


@pytest.mark.parametrize(
    ("A", "given", "side", "k"),
    [
        (POLES, {"start": 3}, "lower", 5),
        (POLES, {"start": [Fraction(7, 3)], "arithmetic": "exact"}, "lower", 8),
        (POLES.T, {"upper_start": 3}, "upper", 5),
    ],
)
def test_a_given_start_reports_its_breakdown(A, given, side, k):
    with pytest.raises(BreakdownError) as caught:
        darboux.solve(A, np.ones(8), **given)
    assert (caught.value.side, caught.value.gamma_index) == (side, k)
    assert len(caught.value.attempts) == 1


def test_a_given_start_that_fails_the_check_yields_to_lapack_only():
    A = random_band(np.random.default_rng(0), 8, 4, 1)
    s = darboux.solve(A, np.ones(8), start=1e100)
    assert story(s.attempts) == [
        ("darboux", "stored", (1e100,) * 6, 0, False),
        ("lapack", "stored", (), 0, True),
    ]


def test_only_the_free_side_changes_its_start():
    s = darboux.solve(poisson(3), np.ones(9), start=0.7)
    assert [a.upper_start for a in s.attempts] == ["zeros", "golden"]
    assert {(a.start, a.ordering, a.padding) for a in s.attempts} == {((0.7,) * 3, "stored", 0)}


def test_the_best_start_is_reported_by_its_values():
    (attempt,) = darboux.solve(POLES, np.ones(8), start="best").attempts
    assert attempt.start == tuple(darboux.factorize(POLES, "best").start)


@pytest.mark.parametrize(
    ("A", "method"), [(EXCHANGE, "lapack"), (POLES, "darboux"), (poisson(3), "darboux")]
)
def test_exact_arithmetic(A, method):
    b = np.arange(2 * len(A)).reshape(-1, 2)
    s = darboux.solve(A, b, arithmetic="exact")
    assert all(type(value) is Fraction for value in s.x.flat)
    assert (s.x == exact_solution(A, b)).all()
    assert (s.method, s.backward_error, s.error_bound, s.digits) == (method, 0, 0, np.inf)
    assert exact_condition(A) / 3 <= s.condition <= float(exact_condition(A))


def test_fractions_stay_exact_and_tell_of_their_row_exchanges():
    s = darboux.solve([[0, Fraction(1, 3)], [Fraction(1, 7), 1]], [1, 1])
    assert s.x.tolist() == [-14, 3]
    assert str(s.attempts[-1]) == "Exact elimination with row exchanges worked."


@pytest.mark.parametrize("form", [np.array, sparse.coo_array, sparse.csc_matrix])
def test_a_shuffled_band_is_reordered_and_x_put_back(form):
    rng = np.random.default_rng(0)
    order, x = rng.permutation(40), rng.standard_normal((40, 2))
    A = random_band(rng, 40, 1, 1, dominant=True)[order][:, order]
    s = darboux.solve(form(A), A @ x)
    assert story(s.attempts) == [("darboux", "rcm", (), 0, True)]
    np.testing.assert_allclose(s.x, x, atol=1e-13, rtol=0)
    orderings = Orderings(form(A))
    band, permutation = orderings.band("rcm"), orderings.permutation("rcm")
    assert (band.toarray() == A[permutation][:, permutation]).all()


def test_padding_fills_only_the_gaps_in_the_outermost_diagonals():
    A = 4 * np.eye(6) + np.diag([1, 0, 0, 1], -2) + np.diag([0, 1, 0], 3)
    E = padded(as_banded(A), 1e-4).toarray() - A
    assert np.argwhere(E).tolist() == [[0, 3], [2, 5], [3, 1], [4, 2]]
    assert 2e-4 <= E[E != 0].min() <= E.max() <= 4e-4


def test_a_band_past_the_limits_is_refused_unless_reordering_helps():
    n = 10**4
    A = sparse.eye_array(n) + sparse.coo_array(([0.5], ([n - 1], [0])), shape=(n, n))
    assert darboux.solve(A, A @ np.ones(n)).x.tolist() == [1] * n
    with pytest.raises(InputError, match=r"past the limit.*Give no starting data"):
        darboux.solve(A, np.ones(n), upper_start="zeros")


def test_an_attempt_tells_its_story():
    attempt = Attempt("darboux", "rcm", "golden", "golden", 1e-8, refinements=2, solved=True)
    assert str(attempt).startswith("The golden start on the reordered and padded matrix (δ = ")
    assert str(attempt).endswith("worked after two refinements.")


@pytest.mark.parametrize(
    ("A", "b", "options", "message"),
    [
        ([[1, 2, 3], [4, 5, 6]], [1, 2], {}, "square"),
        ([[1, 0], [np.nan, 1]], [1, 2], {}, r"A\[1, 0\] is nan"),
        (sparse.csr_array([[1, 0], [np.inf, 1]]), [1, 2], {}, r"A\[1, 0\] is inf"),
        (np.eye(2), [1, np.inf], {}, r"b\[1\] is inf"),
        (np.eye(2), [1, 2, 3], {}, "A has 2 rows"),
        (np.eye(2), [1, 2j], {"arithmetic": "exact"}, "Complex"),
        (POLES, np.ones(8), {"start": [1, 2]}, "takes 1 starting value"),
    ],
)
def test_bad_input_is_named(A, b, options, message):
    with pytest.raises(InputError, match=message):
        darboux.solve(A, b, **options)


def test_a_costly_wide_band_gets_one_attempt_and_a_cheap_one_gets_all():
    def attempts(width):
        A = gallery.poisson(width**2, width, False).matrix
        return [a.method for a in AttemptPlan(Orderings(A), "float64")]

    assert attempts(60) == ["darboux", "lapack"]
    assert attempts(30).count("darboux") > 4
