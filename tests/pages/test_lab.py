import base64
import json
import re
from fractions import Fraction

import numpy as np
import pytest

import darboux
from darboux.base import gamma_name, leading, short
from darboux.stability import best_start, safe_intervals
from pages.lab.pointer import clicked_start
from pages.lab.problem import LabProblem
from pages.lab.view import View
from pages.model.glossary import BACKWARD_ERROR, GOLDEN_START, GROWTH
from tests.pages.driving import (
    built,
    charts,
    click,
    enter,
    go,
    query,
    run,
    said,
    upload,
    visit,
    widget,
)
from tests.pages.test_residual_and_factors import values

CURVE = "matrix=constant&n=30&p=2&diagonals=2,1,4,1&arithmetic=float64&start=1"
MAP = "matrix=constant&n=14&p=3&diagonals=1,1,1,5,1&arithmetic=float64&start=0.5,0.25,2"


def open_example(at, title):
    return run(next(button for button in at.button if button.label.endswith(title)).click())


def heat_of(at):
    return next(trace for trace in charts(at)[0]["data"] if trace["type"] == "heatmap")


def stops_of(at):
    return at.session_state.viewer.cache["stops"][1]


def test_the_map_on_screen_equals_single_factorizations():
    at = visit("stability", f"{MAP}&axes=6,2")
    heat = heat_of(at)
    x, y, shown = values(heat["x"]), values(heat["y"]), values(heat["customdata"]).reshape(201, 201)
    for i, j in np.random.default_rng(0).integers(201, size=(12, 2)):
        f = darboux.factorize(built(at).A, [y[i], 0.25, x[j]])
        assert shown[i, j] == pytest.approx(f.growth, rel=1e-6)
    star = charts(at)[0]["data"][-1]
    assert (star["name"], star["x"], star["y"]) == ("This start", [2], [0.5])


def test_the_curve_marks_the_exact_breakdown_values():
    traces = charts(visit("stability", "matrix=constant&n=9&diagonals=2,3,1"))[0]["data"]
    marks = next(trace for trace in traces if trace.get("name") == "Breakdown")
    assert marks["text"][:2] == ["3", "7/3"]
    assert marks["customdata"][:2] == [[5, 2, 0, "γ₅"], [8, 3, 0, "γ₈"]]


def answer(at):
    return said(at, "success", "info", "warning").replace("*", "")


def trace(chart, name, yaxis=None):
    return next(
        t for t in chart["data"] if t.get("name") == name and yaxis in (None, t.get("yaxis"))
    )


def test_the_lab_opens_with_its_verdict_and_the_curve_has_the_safe_range():
    at = visit("stability", "matrix=constant&n=30&diagonals=2,3,1&start=2.5")
    assert answer(at).split("  \n") == [
        "This start is safe: its growth of 1.67 costs less than one digit.",
        "The nearest breakdown is at γ₂ = 7/3, 0.17 away, in row 3.",
    ]
    (band,) = charts(at)[0]["layout"]["shapes"]
    curve, safe = trace(charts(at)[0], "Along γ₂"), safe_intervals(built(at).A)
    is_safe = [any(low <= x <= high for low, high in safe) for x in curve["x"]]
    assert [y < band["y1"] for y in curve["y"]] == is_safe
    assert 7 / 3 in curve["x"]  # No grid point is so near, and yet the curve must leave the band.
    stops = stops_of(at)
    assert [reading[3] == "Safe" for reading in stops["readings"]] == [
        is_safe[curve["x"].index(x)] for x in stops["xs"]
    ]


@pytest.mark.parametrize(
    "link",
    [
        "",
        "start=golden&arithmetic=float32",
        "matrix=dominant&n=9&q=3&axes=u3&arithmetic=float16",
        "matrix=whittaker&n=500&start=-2.895&upper_start=-0.4",
    ],
)
def test_each_stop_of_a_drag_shows_the_factorization_of_all_rows(link):
    at = visit("stability", link)
    stops, lab = stops_of(at), LabProblem(built(at))
    view = at.session_state.viewer.cache["curve"][0][1]
    gammas = np.frombuffer(base64.b64decode(stops["gammas"]), "<f4")
    gammas = gammas.reshape(len(stops["xs"]), len(stops["lines"]), len(stops["rows"]))
    for i in range(3, len(stops["xs"]), 37):
        starts = lab.sides(clicked_start(lab, view, stops["xs"][i], None, None))
        f = darboux.factorize(lab.whole, *starts, lab.arithmetic)
        _, growth, digits, verdict = stops["readings"][i]
        assert growth == short(f.growth, 3)
        assert digits in ("all", f"{np.log10(f.growth):.1f}")
        assert (verdict == "Safe") == (f.growth < lab.limit)
        column = (f.table if view.x.side == "lower" else f.upper_table).values[:-1, 1].real
        assert abs(gammas[i, 0]).max() == pytest.approx(abs(column).max(), rel=1e-6)


def test_nothing_is_called_safe_in_a_picture_of_the_leading_rows():
    at = visit("stability", "matrix=whittaker&n=5000&start=-2.895&upper_start=-0.4")
    assert "Safe" not in json.dumps([charts(at)[0], stops_of(at)])
    assert "safe range" not in answer(at)
    assert "has only 200 rows, so it cannot tell what is safe" in said(at)


@pytest.mark.parametrize(("start", "said_of_it"), [("-28.001", "at"), ("-27.999", "just under")])
def test_a_growth_is_never_over_or_under_the_same_number(start, said_of_it):
    at = visit("stability", f"matrix=constant&n=3&diagonals=2,3,1&start={start}")
    assert f"its growth is {said_of_it} the limit of 10," in answer(at)


@pytest.mark.parametrize(
    ("link", "remedy"),
    [
        ("matrix=constant&n=14&p=3&diagonals=1,1,1,5,1&start=0.5,0.5,300", "Another γ would help"),
        ("matrix=constant&n=9&diagonals=2,3,40,9,2&upper_start=1e4&axes=2", "The upper side would"),
        ("matrix=constant&n=200&diagonals=2,1,4,1&start=1", "A complex start would help"),
        ("matrix=whittaker&n=200&start=ones", "The golden start"),
        ("matrix=poisson&n=36", "Refining the solution"),
    ],
)
def test_where_no_value_is_safe_the_lab_says_what_would_help(link, remedy):
    text = answer(visit("stability", f"{link}&arithmetic=float64"))
    assert "Along γ₂ there is no safe range" in text
    assert remedy in text


@pytest.mark.parametrize("axes", ["2,3", "2,6", "6,3", "2,u2"])
def test_a_click_on_a_curve_adopts_a_start_that_breaks_down_at_its_cell(axes):
    at = visit("stability", f"matrix=dominant&n=7&q=2&start=ones&axes={axes}&window=-2,2,-2,2")
    curves, lab = trace(charts(at)[0], "Breakdown", "y2"), LabProblem(built(at))
    view = View("growth", "pair", *lab.parse_axes(axes), (-2, 2, -2, 2))
    points = list(zip(values(curves["x"]), values(curves["y"]), curves["customdata"], strict=True))
    clicked = [point for point in points[7::53] if not np.isnan(point[0])]
    assert len(clicked) > 5
    for x, y, cell in clicked:
        with pytest.raises(darboux.BreakdownError) as caught:
            darboux.factorize(built(at).A, *lab.sides(clicked_start(lab, view, x, y, cell)))
        assert gamma_name(caught.value.gamma_index, caught.value.side) == cell[3]


@pytest.mark.parametrize("link", ["", MAP, "matrix=poisson&n=100&p=10&arithmetic=float64"])
def test_the_page_shows_through_just_where_a_start_is_safe_and_the_scale_fits(link):
    at = visit("stability", link)
    heat, limit = heat_of(at), LabProblem(built(at)).limit
    shares = (values(heat["z"]) - heat["zmin"]) / (heat["zmax"] - heat["zmin"])
    clear = max(
        [share for share, colour in heat["colorscale"] if colour.endswith(",0)")], default=0
    )
    assert ((shares < clear) == (values(heat["customdata"]) < limit)).all()
    assert shares.min() < 0.5 < shares.max()
    assert np.mean(shares == 1) <= 0.03


def test_the_pictures_show_the_side_and_the_row_that_are_blamed():
    at = visit("stability", "matrix=constant&n=9&diagonals=2,3,40,9,2&upper_start=1e4")
    assert "The trouble is γ′" in answer(at)
    assert charts(at)[0]["layout"]["xaxis"]["title"]["text"] == "γ′₂"
    assert charts(at)[1]["layout"]["yaxis"]["title"]["text"] == "U⁽²⁾"

    at = visit("stability", "matrix=whittaker&n=3000&arithmetic=float64&start=zeros")
    name, value, row = re.search(r"trouble is (\S+) = (\S+), in row (\d+)", answer(at)).groups()
    ring = trace(charts(at)[1], name)
    assert int(row) > 200
    assert (ring["x"], short(ring["y"][0])) == ([int(row)], value)
    star = 10 ** values(trace(charts(at)[0], "This start")["y"])[0]
    assert charts(at)[0]["layout"]["yaxis"]["title"]["text"] == "Growth, first 200 rows"
    whole = short(built(at).outcome.growth, 3)
    assert f"its growth of {whole} is over" in answer(at)
    assert star == pytest.approx(darboux.factorize(leading(built(at).A, 200), 0, 0).growth)


@pytest.mark.parametrize("link", ["matrix=pascal&n=6", "matrix=hilbert&n=13", "start=7/3,-1/3,1"])
def test_the_search_keeps_a_start_that_it_cannot_clearly_beat(link):
    at = click(visit("stability", link), "Find the best start")
    kept = built(at).start
    assert kept == [0] * len(kept) or link.startswith("start")
    click(at, "Find the best start")
    assert built(at).start == kept
    assert "this start stays" in said(at)


def test_no_search_is_advised_after_a_search():
    at = visit("stability", "matrix=poisson&n=64&p=8&arithmetic=float64")
    assert "search" not in answer(click(at, "Find the best start"))


def test_the_range_can_be_typed_and_a_bad_one_is_named():
    at = enter(visit("stability", f"{CURVE}&pictures=1"), "range-0", "0.25 to 0.75")
    assert values(trace(charts(at)[0], "Along γ₂")["x"])[[0, -1]].tolist() == [0.25, 0.75]
    enter(at, "range-0", "3 to 1")
    assert "must run upwards" in said(at, "error")
    assert query(at)["window"].startswith("0.25,0.75")


def test_a_growth_that_most_starts_share_is_not_left_to_the_search():
    at = visit("stability", "matrix=dominant&n=200&p=2&arithmetic=float64")
    assert "Most starts in the picture have this same growth" in answer(at)
    assert "search" not in answer(at)
    assert "From N = 100 on, most random starts share one growth" in said(enter(at, "law", "n"))


def test_an_unsafe_start_is_told_its_cost_and_the_nearest_safe_stretch():
    text = answer(visit("stability", "matrix=constant&n=30&diagonals=2,3,1&start=2.9999"))
    assert "would cost about 4 of float64’s 16 digits" in text
    assert text.endswith("The nearest safe range of γ₂ is 2.35 to 2.93.")


@pytest.mark.parametrize("link", ["matrix=dominant&n=40&p=3", "start=10/7,2,1", "start=2,2,1"])
def test_the_search_beats_all_that_the_page_shows_with_short_numbers_or_names_the_trade(link):
    at = visit("stability", link)
    heat, scatter = heat_of(at), trace(charts(at)[2], "A seeded start")
    shown = min(values(heat["customdata"]).min(), 10 ** values(scatter["x"]).min())
    least = min(shown, best_start(built(at).A, "float64").growth)
    growth = built(click(at, "Find the best start")).outcome.growth
    assert growth <= 1.02 * least
    assert short(growth, 3) == short(least, 3) or growth < least or "with more digits" in said(at)
    assert len(query(at)["start"]) <= 20


def test_the_best_start_is_adopted_and_can_be_undone():
    at = visit("stability", CURVE)
    before = built(at).outcome.growth
    real = built(click(at, "Find the best start")).outcome.growth
    assert real < before / 5
    shown = re.search(r"before: \*\*([\d.]+).*?found: \*\*([\d.]+)", said(at)).groups()
    assert [float(x) for x in shown] == pytest.approx([before, real], rel=5e-3)
    assert built(click(at, "Undo")).start == [1]
    widget(at, "complex").set_value(True)
    assert built(click(at, "Find the best start")).outcome.growth < real / 5


def test_a_shortened_fraction_takes_the_place_of_the_equals_sign():
    at = visit("stability", "matrix=constant&n=30&p=2&diagonals=2,1,4,1&start=1")
    assert "breakdown is at γ₂ ≈ " in answer(at)


def test_a_near_breakdown_has_the_digits_that_tell_it_from_the_start():
    at = visit("stability", "n=500&start=1.00016,2,1")
    value, away = re.search(r"γ₂ ≈ ([\d.]+), (\d)·10⁻⁵ away", answer(at)).groups()
    assert abs(float(value) - 1.00016) == pytest.approx(int(away) * 1e-5, rel=0.1)


def test_nothing_to_choose_offers_an_example():
    at = visit("stability", "matrix=spline")
    assert "nothing to choose" in said(at, "info")
    assert heat_of(open_example(at, "A map, p = 3"))


@pytest.mark.parametrize("entries", ["1,2,0;2,4,1;1,3,5", "0,1,0;1,0,1;0,1,1"])
def test_a_zero_pivot_is_explained(entries):
    at = visit("stability", f"matrix=typed&entries={entries}")
    assert "row exchange, whatever the starting data" in said(at, "warning")
    assert charts(open_example(at, "A curve, p = 2"))


def test_a_start_that_breaks_down_still_gets_its_map():
    at = visit("stability", "matrix=constant&diagonals=2,3,1&start=3&precision=float32")
    assert "This start breaks down" in said(at, "warning")
    assert len(charts(at)) == 3


def test_a_large_upload_is_mapped_by_its_leading_rows():
    n = 2500
    entries = [
        f"{i} {j} {9 if i == j else 1 + (i * j) % 3}"
        for i in range(1, n + 1)
        for j in range(max(i - 3, 1), i + 1)
    ]
    at = go(upload(visit("solve"), "large.txt", "\n".join(entries).encode()), "stability")
    assert "The picture has only 200 rows" in said(at)
    assert heat_of(at)


def test_a_condition_number_past_the_arithmetic_is_not_stated_and_a_tame_example_is_offered():
    at = visit("stability", "n=100&arithmetic=float64")
    assert "**κ is more than 9·10¹⁵**" in said(at)
    assert "ill-conditioned" in said(at, "markdown")
    click(at, "Use a well-conditioned one")
    assert built(at).A.n == 100
    assert np.linalg.cond(built(at).A.toarray(), np.inf) < 10
    assert "**κ is about" in said(at)
    assert "ill-conditioned" not in said(at)


@pytest.mark.parametrize(
    ("link", "is_said"),
    [
        ("n=30", False),
        ("arithmetic=float32", False),
        ("matrix=beam&n=100&arithmetic=float64", False),
        ("matrix=beam&n=100&arithmetic=float32", True),
        ("matrix=beam&n=2000", True),
    ],
)
def test_an_example_is_called_ill_conditioned_only_where_its_size_spoils_x(link, is_said):
    assert ("ill-conditioned" in said(visit("factors", link))) == is_said


def test_terms_are_defined_where_they_appear():
    assert GROWTH in said(visit("stability", CURVE))
    text = said(
        visit("stability", "matrix=whittaker&start=golden&arithmetic=float32&measure=backward")
    )
    assert all(words in text for words in (BACKWARD_ERROR, GOLDEN_START, "in float32", "speckle"))


def test_breakdowns_that_would_cover_the_map_are_left_out():
    at = visit("stability", MAP.replace("n=14", "n=100"))
    rows = [cell[1] for cell in trace(charts(at)[0], "Breakdown", "y2")["customdata"]]
    assert f"Breakdowns from row {max(rows) + 1} on are not drawn" in said(at)


def test_a_search_that_leaves_no_digit_says_so():
    at = visit(
        "stability", "matrix=poisson&n=64&p=8&start=ones&upper_start=ones&arithmetic=float16"
    )
    assert "Solve your matrix tries other ways" in said(at, "warning")
    assert "No start found is sure" in said(click(at, "Find the best start"))


def test_breakdown_values_with_endless_fractions_are_found_in_floats():
    at = visit("stability", "matrix=constant&n=200&diagonals=2,1,4,1e-300&arithmetic=float64")
    marks = trace(charts(at)[0], "Breakdown")
    assert (marks["x"][0], marks["customdata"][0][0]) == (Fraction(1, 4), 5)
    assert len(marks["x"]) > 100


def test_a_drag_moves_no_column_while_the_other_side_is_drawn():
    at = visit("stability", "q=2&view=o1")
    assert charts(at)[1]["layout"]["yaxis"]["title"]["text"] == "U⁽²⁾"
    assert (stops_of(at)["lines"], stops_of(at)["gammas"]) == ([], "")
