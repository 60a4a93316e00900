"""Breakdown values, their curves and the safe intervals, against brute force."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.factor import start_indices
from darboux.stability import (
    best_start,
    breakdown_curves,
    breakdown_values,
    diagnose,
    predicted_limits,
    quick_breakdowns,
    safe_intervals,
    safe_limit,
    side_rows,
    sweep,
)
from tests.stability.test_stability import constant, dominant

SMALL_FRACTIONS = sorted({Fraction(a, b) for a in range(-6, 7) for b in (1, 2, 3)})


def first_breakdown(A, start, side="lower"):
    try:
        darboux.factorize(A, arithmetic="exact", **{"upper_" * (side == "upper") + "start": start})
    except darboux.BreakdownError as error:
        return error.gamma_index
    return None


def replaced(start, position, value):
    return [*start[:position], value, *start[position + 1 :]]


def small_problem(rng, zeros):
    """Small whole numbers make the coincidences that the general rule has to survive."""
    p = int(rng.integers(2, 6))
    draw = lambda size: rng.choice([1, 2, -1, 3], size) * (rng.random(size) >= zeros)  # noqa: E731
    ab = draw((p + 1, p + 4))
    ab[0] = 1
    start = draw(p * (p - 1) // 2).tolist()
    return darboux.BandedMatrix(p, 0, ab), start, int(rng.integers(len(start)))


def check_against_filling(A, start, position):
    values = breakdown_values(A, start=start, vary=start_indices(A.p)[position])
    for k, t in values.items():
        assert first_breakdown(A, replaced(start, position, t)) == k
    always = first_breakdown(A, replaced(start, position, Fraction(1234, 4567))) or np.inf
    for t in SMALL_FRACTIONS:
        k = first_breakdown(A, replaced(start, position, t))
        assert k is None or k >= always or values.get(k) == t
    return values


@pytest.mark.parametrize("zeros", [0, 0.15, 0.4, 0.7])
def test_the_values_are_those_that_filling_the_table_finds(zeros):
    rng = np.random.default_rng(0)
    assert sum(len(check_against_filling(*small_problem(rng, zeros))) for _ in range(40)) > 5


def test_a_column_that_starts_afresh_from_zero_over_zero_is_not_affine():
    ab = [[1] * 8, [3, 3, 0, 2, 0, 1, 2, 1], [3, 0, 3, 1, 2, 3, 2, 2], [0, -1, 0, -1, 3, 2, 3, 0]]
    A = darboux.BandedMatrix(4, 0, np.array([*ab, [2, 0, 0, 3, 0, 1, 0, 2]]))
    values = check_against_filling(A, [1, 1, 0, -1, 3, 3], 4)
    assert values == {13: 5, 18: 0, 24: Fraction(13, 9), 34: Fraction(13, 12)}


@pytest.mark.parametrize("side", ["lower", "upper"])
def test_every_starting_value_of_either_side_has_its_values(side):
    A, start = dominant(9, 4, 4, exact=True), [1, -2, 3, Fraction(1, 2), 2, -1]
    for position, vary in enumerate(start_indices(4)):
        values = breakdown_values(A, side, start=start, vary=vary)
        assert len(values) >= 5
        for k, t in values.items():
            with pytest.raises(darboux.BreakdownError) as caught:
                darboux.factorize(
                    A, **{"upper_" * (side == "upper") + "start": replaced(start, position, t)}
                )
            assert (caught.value.gamma_index, caught.value.side) == (k, side)


def test_floats_continue_the_fractions_down_a_long_table():
    A, start = gallery.whittaker(60, False).matrix, [0]
    exact, quick = breakdown_values(A), quick_breakdowns(A, "lower", start, 0)
    floats = quick_breakdowns(A, "lower", start, 0, exact=False)
    assert [found.k for found in quick] == [found.k for found in floats] == list(exact)
    for found in quick + floats:
        assert float(found.value) == pytest.approx(float(exact[found.k]), rel=1e-10)


def test_a_complex_start_has_complex_values():
    A, start = dominant(8, 3, 1), [1, 1j, 2]
    for t in breakdown_values(A, start=start, vary=6).values():
        assert sweep(A, [1, 1j, t]).values > 1e8


@pytest.mark.parametrize(("across", "up"), [(0, 1), (0, 2), (2, 1), (1, None)])
def test_each_point_of_a_curve_is_a_breakdown_value_and_none_is_missed(across, up):
    A, start = constant(9, 3, 1, 1, 1, 5, 1), [0.5, 0.25, 2]
    curves, rows = breakdown_curves(side_rows(A, "lower"), start, across, up, (-2, 2, -1, 3), 99)
    assert rows == 9
    for y in (-1, 1, 3):
        held = start if up is None else replaced(start, up, y)
        values = breakdown_values(A, start=held, vary=start_indices(3)[across])
        drawn = {c.k: x for c in curves for x in c.x[np.isclose(c.y, y)]}
        assert drawn == pytest.approx({k: float(t) for k, t in values.items() if abs(t) <= 2})
    assert len(curves) > 3


def check_intervals(A, starts, side, position, limit=None):
    which, width = (0, A.p) if side == "lower" else (1, A.q)
    vary = start_indices(width)[position]
    intervals = safe_intervals(
        A, start=starts[0], upper_start=starts[1], side=side, vary=vary, limit=limit
    )
    if limit is None:
        L, U = np.eye(A.n, dtype=complex), A.toarray().astype(complex)
        for i in range(A.n - 1):
            L[i + 1 :, i] = U[i + 1 :, i] / U[i, i]
            U[i + 1 :] -= np.outer(L[i + 1 :, i], U[i])
        limit = 10 * (abs(L) @ abs(U)).sum(axis=1).max() / abs(A.toarray()).sum(axis=1).max()

    def growth(t):
        return sweep(A, *replaced(starts, which, replaced(starts[which], position, t))).values

    poles = breakdown_values(A, side, start=starts[which], vary=vary).values()
    for low, high in intervals:
        assert growth(np.linspace(low, high, 2001)).max() < limit
        assert not [t for t in poles if not t.imag and low <= t.real <= high]
    t = np.sinh(np.linspace(-6, 6, 4001))
    missed = growth(t) < limit * (1 - 1e-4)
    for low, high in intervals:
        missed &= (t < low - 1e-7) | (t > high + 1e-7)
    assert missed.sum() <= 2  # A safe point can stand alone, where a 0/0 is taken as 0.
    return intervals


@pytest.mark.parametrize(("p", "q", "side"), [(2, 1, "lower"), (3, 2, "lower"), (2, 4, "upper")])
def test_the_intervals_hold_every_safe_value_and_no_other(p, q, side):
    rng, found = np.random.default_rng(1), 0
    for seed, limit in product(range(5), (None, 300)):
        starts = [list(rng.normal(size=w * (w - 1) // 2)) for w in (p, q)]
        position = int(rng.integers(len(starts[side == "upper"])))
        found += len(check_intervals(dominant(14, p, q, seed), starts, side, position, limit))
    assert found > 20


def test_the_intervals_with_zeros_on_the_edge_and_with_complex_numbers():
    rng = np.random.default_rng(2)
    problems = [small_problem(rng, 0.25) for _ in range(30)]
    assert sum(len(check_intervals(A, [s, []], "lower", i)) for A, s, i in problems) > 10
    assert check_intervals(constant(30, 3, 1, 1, 1, 5, 1), [[0, 0.5 + 1e-3j, 0.5], []], "lower", 0)
    turned = darboux.BandedMatrix(2, 1, constant(30, 2, 2, 1, 4, 1).ab + 1e-4j)
    assert check_intervals(turned, [[0], []], "lower", 0, 100)


def test_a_spike_too_thin_for_any_grid_still_cuts():
    A = constant(6, 2, 1e-14, 3, 1)
    (_, below), (above, _) = safe_intervals(A)
    assert 3 - 1e-6 < below < 3 < above < 3 + 1e-6


def test_nothing_is_safe_where_rounding_decides_whether_the_table_breaks_down():
    ab = [[1] * 7, [0, 0, 1, -1, 0, 0, 2], [-1, 1, 2, 2, 0, -1, -1], [1, 3, 2, 0, 2, 3, -1]]
    A = darboux.BandedMatrix(3, 0, np.array(ab))
    assert 0.05 < np.isinf(sweep(A, [-1, 0, np.linspace(-7, 7, 999)]).values).mean() < 0.95
    for low, high in safe_intervals(A, start=[-1, 0, -1], vary=6):
        assert np.isfinite(sweep(A, [-1, 0, np.linspace(low, high, 999)]).values).all()


def test_a_limit_just_under_a_smooth_peak_cuts_there():
    A = darboux.BandedMatrix(2, 1, constant(12, 2, 2, 1, 4, 1).ab + 0.3j)
    t = np.linspace(-2, 2, 200_001)
    growth = sweep(A, [t]).values
    peaks = np.flatnonzero((growth[1:-1] > growth[:-2]) & (growth[1:-1] > growth[2:])) + 1
    assert len(peaks) > 2
    for peak in peaks:
        intervals = safe_intervals(A, limit=growth[peak] * (1 - 1e-7))
        assert not [(low, high) for low, high in intervals if low <= t[peak] <= high]


def test_the_first_example_and_a_long_table():
    low, high = safe_intervals(constant(30, 2, 2, 3, 1))[0]
    assert (low, high) == pytest.approx((-28, 2), abs=1e-5)
    assert safe_intervals(gallery.whittaker(2000, False).matrix) == []


@pytest.mark.parametrize("function", [breakdown_values, safe_intervals, predicted_limits])
def test_a_misspelt_side_is_an_error(function):
    with pytest.raises(darboux.InputError, match="no side 'Lower'"):
        function(constant(9, 2, 2, 3, 9, 3, 1), side="Lower")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"vary": 4}, "Choose one of 2, 3, 6"),
        ({"vary": 2.0}, "Choose one of 2, 3, 6"),
        ({"side": "upper"}, "no starting value"),
        ({"start": [1, 2]}, "takes 3 starting values"),
        ({"limit": float("nan")}, "positive, finite"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(darboux.InputError, match=words):
        safe_intervals(dominant(6, 3, 1), **arguments)


@pytest.mark.parametrize("example", [gallery.pascal, gallery.hilbert])
def test_the_search_keeps_perfect_zeros(example):
    best = best_start(example(6, True).matrix, "float64")
    assert set(best.start + best.upper_start) == {0}


def test_the_search_prefers_a_short_number_well_inside_a_safe_stretch():
    A = constant(30, 2, 200, 30, 1)
    A.diagonal(-1)[0] = 25
    A.diagonal(-2)[:3] = -100, 900, 50
    (t,) = best_start(A).start
    assert t == round(t, 1)
    assert any(low + 0.01 < t < high - 0.01 for low, high in safe_intervals(A))


def test_an_ordinary_value_is_not_blamed():
    A = gallery.poisson(36, 3, False).matrix
    assert "No single γ is to blame" in diagnose(A, darboux.factorize(A, "ones", "ones"))


def test_the_spike_of_a_complex_breakdown_value_is_not_called_safe():
    pole = 1.2345 + 1e-7j
    A = [[1, 0, 0], [pole, 1, 0], [1e-4, 1, 1]]
    assert darboux.factorize(A, pole.real).growth > 100
    (_, below), (above, _) = safe_intervals(A)
    assert pole.real - 1e-4 < below < pole.real < above < pole.real + 1e-4


def test_no_sliver_is_reported_and_the_narrowest_stretches_are_safe():
    example = gallery.multiple_laguerre(150, 5, False)
    A, held = example.matrix, example.start[1:]
    intervals = sorted(safe_intervals(A, start=example.start), key=lambda ends: ends[1] - ends[0])
    assert intervals[0][1] - intervals[0][0] > 1e-7
    inside = np.concatenate([np.linspace(*ends, 50) for ends in intervals[:20]])
    assert sweep(A, [inside, *held]).values.max() < safe_limit(A)


def test_exact_values_that_would_take_long_are_refused_unless_digits_are_given(monkeypatch):
    A = gallery.diagonally_dominant(1000, 2, 2, 1, False).matrix
    with pytest.raises(darboux.InputError, match=r"1,000 rows.*max_digits"):
        breakdown_values(A)
    assert len(breakdown_values(gallery.beam(3000, False).matrix)) == 2998
    monkeypatch.setattr("darboux.stability.breakdowns.BREAKDOWN_WORK", 0)
    assert len(breakdown_values(gallery.beam(9, False).matrix, max_digits=100)) == 7
