from fractions import Fraction

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.base import short
from darboux.base.banded import leading
from darboux.factor import factor_band
from darboux.solving import refinement_history
from darboux.stability import best_start, breakdown_values, diagnose, predicted_limits, sweep
from darboux.stability.accuracy import known_solution
from darboux.stability.sampling import scattered_starts, typical_range
from darboux.stability.theory import settles
from darboux.stability.trajectories import distance, trajectory

U = 2.0**-53


def constant(n, p, *values, exact=False):
    return gallery.constant_diagonals(n, p, values, exact).matrix


def dominant(n, p, q, seed=0, exact=False):
    return gallery.diagonally_dominant(n, p, q, seed, exact).matrix


def random_starts(A, size, rng):
    return [list(rng.normal(size=(w * (w - 1) // 2, size))) for w in (A.p, A.q)]


def unrefined(A, f):
    return refinement_history(A, f, A @ known_solution(A.n))[0]


BANDS = [(2, 0), (2, 1), (3, 1), (0, 3), (1, 2), (4, 3)]


@pytest.mark.parametrize(("p", "q"), BANDS)
@pytest.mark.parametrize("arithmetic", ["float64", "float32", "float16"])
def test_a_sweep_equals_single_factorizations(p, q, arithmetic):
    A = dominant(9, p, q)
    starts = random_starts(A, 2500, np.random.default_rng(p))  # more than one batch
    swept = {
        measure: sweep(A, *starts, measure=measure, arithmetic=arithmetic).values
        for measure in ("growth", "backward", "forward")
    }
    for i in range(0, 2500, 227):
        try:
            f = factor_band(A, *([v[i] for v in side] for side in starts), arithmetic)
            answer = unrefined(A, f)
        except np.linalg.LinAlgError:
            assert swept["backward"][i] == np.inf
            continue
        assert swept["growth"][i] == pytest.approx(f.growth, rel=1e-13)
        assert swept["backward"][i] == pytest.approx(answer.backward_error, rel=1e-13, abs=0)
        error = abs(answer.x.astype(float) - known_solution(9)).max() / 5.1
        assert swept["forward"][i] == pytest.approx(error, rel=1e-13, abs=0)


def test_maps_broadcast_over_two_values_and_over_a_complex_one():
    A, x, y = constant(14, 3, 1, 1, 1, 5, 1), np.linspace(-1.3, 1, 7), np.linspace(0.1, 2, 5)
    pair = sweep(A, [x, 0.5, y[:, None]]).values
    plane = sweep(A, [x + 1j * y[:, None], 0.5, 1]).values
    for i, j in np.ndindex(5, 7):
        assert pair[i, j] == pytest.approx(darboux.factorize(A, [x[j], 0.5, y[i]]).growth)
        assert plane[i, j] == pytest.approx(darboux.factorize(A, [x[j] + 1j * y[i], 0.5, 1]).growth)


def test_a_sweep_takes_zero_over_zero_as_zero_and_a_breakdown_as_infinite():
    free = darboux.BandedMatrix(2, 0, np.array([[1.0, 1, 1], [3, 3, 0], [0, 0, 0]]))
    assert sweep(free, [3]).values == darboux.factorize(free, [3]).growth == 1
    for measure in ("growth", "backward", "forward"):
        assert sweep(constant(5, 2, 2, 3, 1), [3], measure=measure).values == np.inf


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"start": [1, 2]}, "takes 3 starting values"),
        ({"start": [[1, 2], [1, 2, 3], 1]}, "do not broadcast"),
        ({"start": [1, np.nan, 1]}, "finite"),
        ({"start": "ones", "measure": "size"}, "no measure"),
        ({"start": "ones", "arithmetic": "exact"}, "floating point"),
    ],
)
def test_a_sweep_refuses_bad_input(arguments, words):
    with pytest.raises(darboux.InputError, match=words):
        sweep(dominant(6, 3, 1), **arguments)


@pytest.mark.parametrize(("p", "q"), BANDS)
def test_growth_equals_its_dense_definition(p, q):
    A = dominant(11, p, q)
    f = darboux.factorize(A, "golden")
    product = np.linalg.multi_dot([np.eye(11), *(abs(x.toarray()) for x in f.lower + f.upper)])
    dense = np.linalg.norm(product, np.inf) / np.linalg.norm(A.toarray(), np.inf)
    assert f.growth == pytest.approx(dense, rel=1e-13)


@pytest.mark.parametrize(
    ("A", "side"),
    [
        (constant(30, 2, 2, 1, 4, 1, exact=True), "lower"),
        (dominant(12, 2, 2, exact=True), "lower"),
        (dominant(12, 1, 2), "upper"),
        (constant(12, 2, 1, 1, 1, exact=True), "lower"),  # its poles repeat with period 3
    ],
)
def test_each_listed_value_breaks_down_at_its_cell(A, side):
    values = breakdown_values(A, side)
    assert len(values) == (2 if A.q == 0 else A.n - 2)
    for k, value in values.items():
        start = {"start" if side == "lower" else "upper_start": [value]}
        with pytest.raises(darboux.BreakdownError) as caught:
            darboux.factorize(A, arithmetic="exact", **start)
        assert (caught.value.gamma_index, caught.value.side) == (k, side)


def test_the_list_ends_at_a_zero_of_the_outermost_diagonal():
    A = constant(9, 2, 2, 3, 1, exact=True)
    A.diagonal(-2)[2] = Fraction(0)
    assert list(breakdown_values(A).values()) == [3, Fraction(7, 3)]
    with pytest.raises(darboux.InputError, match="two diagonals"):
        breakdown_values(dominant(5, 1, 3))


def test_poles_of_two_three_one():
    A = constant(30, 2, 2, 3, 1)
    assert list(map(str, breakdown_values(A).values()))[:4] == ["3", "7/3", "15/7", "31/15"]
    assert darboux.factorize(A, [3 + 1e-6]).growth * 1e-6 == pytest.approx(0.67, abs=0.005)
    top = leading(A, 10)
    answer = refinement_history(top, factor_band(top, [7 / 3], None, None), np.ones(10))[0]
    assert answer.backward_error == pytest.approx(3e-4, abs=1e-4)


def test_forgetting_halves_the_distance_each_row():
    A = constant(30, 2, 2, 3, 1)
    g, other = (trajectory(A, [start], [], "lower") for start in (0, 5))
    apart = distance(g, other)
    assert apart[20:] / apart[19:-1] == pytest.approx(0.5, rel=1e-4)
    assert g[-1] == pytest.approx([1, 2])
    assert np.isnan(trajectory(A, [3], [], "lower")[1:]).all()


@pytest.mark.parametrize(
    ("A", "side", "limits"),
    [
        (constant(90, 3, 6, 11, 6, 1), "lower", [1, 2, 3]),
        # (1 + z/2)(1 − z/4) times (1 + 1/(3z))(1 + 1/(5z)), multiplied out
        (
            constant(90, 2, *np.convolve([-1 / 8, 1 / 4, 1], [1, 8 / 15, 1 / 15])),
            "lower",
            [-1 / 4, 1 / 2],
        ),
        (
            constant(90, 2, *np.convolve([-1 / 8, 1 / 4, 1], [1, 8 / 15, 1 / 15])),
            "upper",
            [1 / 5, 1 / 3],
        ),
    ],
)
def test_columns_tend_to_the_predicted_roots(A, side, limits):
    assert predicted_limits(A, side) == pytest.approx(limits)
    assert settles(predicted_limits(A, side)).all()
    assert trajectory(A, "zeros", "zeros", side)[-1] == pytest.approx(limits)


def test_no_limits_are_predicted_without_reason():
    assert predicted_limits(dominant(9, 2, 1)) is None
    assert predicted_limits(constant(9, 2, 1, -4, 6, -4, 1)) is None
    assert not settles(predicted_limits(gallery.whittaker(9, False).matrix)).any()


def test_growth_on_the_whittaker_smoother():
    A = gallery.whittaker(10**4, False).matrix
    growths = [darboux.factorize(A, start).growth for start in ("zeros", "ones", "golden")]
    assert [f"{rho:.0e}" for rho in growths] == ["7e+07", "1e+06", "1e+01"]


def test_the_backward_error_stays_near_u_times_growth():
    for p, q in np.ndindex(5, 5):
        A = dominant(40, p + 2, q + 2, seed=p)
        starts = scattered_starts(A, 160)
        ratio = sweep(A, *starts, measure="backward").values / sweep(A, *starts).values
        assert ratio.max() <= 1.4 * U


SMALL = [
    constant(30, 2, 2, 1, 4, 1),
    constant(30, 3, 1, 1, 1, 5, 1),
    gallery.whittaker(30, False).matrix,
    gallery.whole_numbers(30, 4, 2, 5, False).matrix,
    *(dominant(30, p, q, seed=p + q) for p, q in [(2, 2), (3, 1), (4, 1), (1, 4), (4, 4)]),
]


@pytest.mark.parametrize("A", SMALL)
def test_the_best_start_beats_presets_and_random_starts(A):
    f = darboux.factorize(A, "best")
    assert f.table.values.dtype == np.float64
    assert f.growth <= min(sweep(A, name, name).values for name in ("zeros", "ones")) * (1 + 1e-12)
    assert (
        f.growth <= 1.05 * sweep(A, *random_starts(A, 300, np.random.default_rng(0))).values.min()
    )
    anywhere = best_start(A, allow_complex=True)
    assert anywhere.growth <= min(f.growth, darboux.factorize(A, "golden").growth)
    assert darboux.factorize(A, anywhere.start, anywhere.upper_start).growth == anywhere.growth


def test_the_search_is_seeded_and_keeps_a_given_side_and_the_arithmetic():
    A = dominant(12, 3, 3, exact=True)
    assert best_start(A) == best_start(A)
    f = darboux.factorize(A, "best", upper_start=[1, 2, 3])
    assert (f.arithmetic, f.upper_start) == ("exact", (1, 2, 3))
    assert darboux.factorize(A, "ones", "best").start == (1, 1, 1)
    assert darboux.factorize([[2, 1], [1, 3]], "best").arithmetic == "float64"
    assert darboux.factorize([[1, 0, 0], [3, 1, 0], [2, 3, 1]], "best").arithmetic == "float64"


def test_the_search_reports_a_matrix_that_no_start_can_factor():
    with pytest.raises(darboux.ZeroPivotError):
        darboux.factorize(np.ones((4, 4)), "best")
    A = constant(7, 2, 2, 3, 1)
    A.diagonal(-2)[1] = A.diagonal(-1)[2] = 0
    with pytest.raises(darboux.BreakdownError):
        darboux.factorize(A, "best")


@pytest.mark.parametrize(
    ("A", "start", "words"),
    [
        (constant(9, 2, 2, 3, 1), 1, ["less than one digit"]),
        (
            constant(9, 2, 2, 3, 1),
            3.000001,
            ["γ₆ = 2·10⁶, in row 2", "about 6 of", "lowers it to 1."],
        ),
        (constant(9, 2, 2, 3, 1), 1e5, ["γ₂ = 100000, a starting value"]),
        (gallery.whittaker(2000, False).matrix, "zeros", ["The golden start"]),
        ([[1e-8, 1, 0], [1, 1, 1], [1, 2, 4]], "zeros", ["small pivot γ₁ = 10⁻⁸", "exchange rows"]),
    ],
)
def test_the_diagnosis_names_cause_cost_and_remedy(A, start, words):
    sentence = diagnose(A, darboux.factorize(A, start))
    assert all(word in sentence for word in words), sentence


def test_a_wide_band_is_not_blamed_on_one_modest_entry():
    A = gallery.poisson(100, 10, False).matrix
    f = darboux.factorize(A, "ones", upper_start="ones")
    assert abs(f.table.values[:-1, 1:]).max() < 1e3 < 1e7 < f.growth
    assert "builds up over the 20 factors" in diagnose(A, f)


def test_tiny_outer_entries_are_named_and_a_useless_remedy_is_not_offered():
    A = gallery.diagonally_dominant(40, 8, 8, 1, False).matrix
    A.diagonal(-8)[::4] = A.diagonal(8)[::4] = 1e-8
    f = darboux.factorize(A, "golden", upper_start="golden", arithmetic="float32")
    sentence = diagnose(A, f)
    assert f.growth * 2.0**-24 > 1
    assert "16 tiny entries" in sentence
    assert "lowers" not in sentence


def test_the_diagnosis_finds_trouble_on_the_upper_side():
    A = constant(9, 0, 1, 3, 2)
    assert "γ′₆ = 2·10⁶" in diagnose(A, darboux.factorize(A, upper_start=3.000001))


def test_the_typical_range_holds_the_first_poles():
    for A in (constant(30, 2, 2, 1, 4, 1), constant(30, 2, 2, 3, 1), constant(30, 2, 2e6, 3e3, 1)):
        low, high = typical_range(A, "lower")
        assert sum(low < x < high for x in breakdown_values(A).values()) >= 14


def test_on_a_long_matrix_the_remedy_says_which_rows_it_tried(monkeypatch):
    monkeypatch.setattr("darboux.stability.diagnosis._TRIED_ENTRIES", 500)
    A = gallery.whittaker(400, False).matrix
    top = darboux.factorize(leading(A, 100), "ones")
    sentence = diagnose(A, darboux.factorize(A, "ones"))
    assert f"In the first 100 rows the growth is {short(top.growth, 3)}." in sentence
    assert short(darboux.factorize(leading(A, 100), "golden").growth, 3) in sentence
