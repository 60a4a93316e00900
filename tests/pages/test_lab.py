import re

import numpy as np
import pytest

import darboux
from darboux.stability import Sweep, sweep
from pages.figures.maps import breakdown_lines
from pages.model.glossary import BACKWARD_ERROR, GOLDEN_START, GROWTH
from tests.pages.driving import built, charts, click, go, query, run, said, upload, visit
from tests.pages.test_residual_and_factors import values

CURVE = "matrix=constant&n=30&p=2&diagonals=2,1,4,1&arithmetic=float64&start=1"
MAP = "matrix=constant&n=14&p=3&diagonals=1,1,1,5,1&arithmetic=float64&start=0.5,0.25,2"


def open_example(at, title):
    return run(next(button for button in at.button if button.label.endswith(title)).click())


def test_the_map_on_screen_equals_single_factorizations():
    at = visit("stability", f"{MAP}&axes=6,2")
    heat = charts(at)[0]["data"][0]
    x, y, shown = values(heat["x"]), values(heat["y"]), values(heat["customdata"]).reshape(201, 201)
    for i, j in np.random.default_rng(0).integers(201, size=(12, 2)):
        f = darboux.factorize(built(at).A, [y[i], 0.25, x[j]])
        assert shown[i, j] == pytest.approx(f.growth, rel=1e-6)
    star = charts(at)[0]["data"][-1]
    assert (star["name"], star["x"], star["y"]) == ("The present start", [2], [0.5])


def test_the_curve_marks_the_exact_breakdown_values():
    traces = charts(visit("stability", "matrix=constant&n=9&diagonals=2,3,1"))[0]["data"]
    marks = next(trace for trace in traces if trace.get("name") == "Breakdown")
    assert marks["text"][:2] == ["γ₂ = 3 breaks down at γ₅", "γ₂ = 7/3 breaks down at γ₈"]


def test_breakdown_lines_lie_where_the_table_breaks_down():
    A = [[1, 0, 0, 0], [1, 1, 0, 0], [1, 1, 1, 0], [1, 1, 1, 1]]
    x = np.linspace(-3.005, 3, 101)
    mask, last = breakdown_lines(sweep(A, [x, x[:, None], 0.3]))
    assert last is None
    rows, columns = np.nonzero(mask)
    fine = np.linspace(x[0], x[-1], 201)
    gamma_4, gamma_4_gamma_7 = 1 - fine[columns] - fine[rows], 1 - 0.3 * (1 - fine[columns])
    misses = abs(np.array([gamma_4, gamma_4_gamma_7, 0.7 * gamma_4 - gamma_4_gamma_7])).min(axis=0)
    assert len(rows) > 300
    assert misses.max() < 2 * (x[1] - x[0])


def test_the_range_can_be_typed_and_a_bad_one_is_named():
    at = run(visit("stability", CURVE).text_input(key="range-0").set_value("0.25 to 0.75"))
    assert values(charts(at)[0]["data"][0]["x"])[[0, -1]].tolist() == [0.25, 0.75]
    run(at.text_input(key="range-0").set_value("3 to 1"))
    assert "must run upwards" in said(at, "error")
    assert query(at)["window"].startswith("0.25,0.75")


def test_pins_are_compared_and_kept_in_the_link():
    at = click(visit("stability", CURVE), "Pin this start")
    click(run(at.text_input(key="start-2").set_value("7/3")), "Pin this start")
    assert query(at)["pins"] == "1|7/3"
    assert {"Pin 1", "Pin 2"} <= {trace["name"] for trace in charts(at)[1]["data"]}
    assert query(click(at, "Pin 1: 1"))["pins"] == "7/3"


def test_the_best_start_is_adopted_and_can_be_undone():
    at = visit("stability", CURVE)
    before = built(at).outcome.growth
    real = built(click(at, "Find the best start")).outcome.growth
    assert real < before / 5
    shown = re.search(r"before: \*\*([\d.]+).*?found: \*\*([\d.]+)", said(at)).groups()
    assert [float(x) for x in shown] == pytest.approx([before, real], rel=5e-3)
    assert built(click(at, "Undo")).start == [1]
    at.toggle(key="allow-complex").set_value(True)
    assert built(click(at, "Find the best start")).outcome.growth < real / 5


def test_a_shortened_fraction_takes_the_place_of_the_equals_sign():
    at = visit("stability", "matrix=constant&n=30&p=2&diagonals=2,1,4,1&start=1")
    assert "γ₈₇ ≈ 62.23" in said(at, "info")


def test_nothing_to_choose_offers_an_example():
    at = visit("stability", "matrix=spline")
    assert "nothing to choose" in said(at, "info")
    assert charts(open_example(at, "A map, p = 3"))[0]["data"][0]["type"] == "heatmap"


@pytest.mark.parametrize("entries", ["1,2,0;2,4,1;1,3,5", "0,1,0;1,0,1;0,1,1"])
def test_a_zero_pivot_is_explained(entries):
    at = visit("stability", f"matrix=typed&entries={entries}")
    assert "row exchange, whatever the starting data" in said(at, "warning")
    assert charts(open_example(at, "A curve, p = 2"))


def test_a_start_that_breaks_down_still_gets_its_map():
    at = visit("stability", "matrix=constant&diagonals=2,3,1&start=3")
    assert "This start breaks down" in said(at, "warning")
    assert len(charts(at)) == 4


def test_a_large_upload_is_mapped_by_its_leading_rows():
    n = 1500
    entries = [
        f"{i} {j} {9 if i == j else 1 + (i * j) % 3}"
        for i in range(1, n + 1)
        for j in range(max(i - 3, 1), i + 1)
    ]
    at = go(upload(visit("solve"), "large.txt", "\n".join(entries).encode()), "stability")
    assert "The lab uses the first 200 of 1,500 rows" in said(at)
    assert charts(at)[0]["data"][0]["type"] == "heatmap"


def test_a_condition_number_past_the_arithmetic_is_not_stated_and_a_tame_example_is_offered():
    at = visit("stability", "n=100&arithmetic=float64")
    assert at.metric[1].value == "more than 9·10¹⁵"
    assert "ill-conditioned" in said(at, "markdown")
    click(at, "Use a well-conditioned one")
    assert built(at).A.n == 100
    assert np.linalg.cond(built(at).A.toarray(), np.inf) < 10
    assert at.metric[1].value.startswith("about")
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


@pytest.mark.parametrize("value", [1.0, np.inf])
def test_breakdowns_that_would_cover_the_map_are_left_out(value):
    class Dense(Sweep):
        def crossings(self, axis):
            return np.full((21 - (axis == 0), 21 - (axis == 1)), 5 * (value == 1))

    mask, last = breakdown_lines(Dense(np.full((21, 21), value), np.zeros(0)))
    assert (mask.any(), last) == (False, 0)


def test_a_search_that_leaves_no_digit_says_so():
    at = visit(
        "stability", "matrix=poisson&n=64&p=8&start=ones&upper_start=ones&arithmetic=float16"
    )
    assert "No preset is sure" in said(at, "warning")
    assert "No start found is sure" in said(click(at, "Find the best start"))


def test_breakdown_values_with_endless_fractions_are_left_to_the_sweep():
    at = visit("stability", "matrix=constant&n=200&diagonals=2,1,4,1e-300&arithmetic=float64")
    (marks,) = (trace for trace in charts(at)[0]["data"] if trace.get("name") == "Breakdown")
    assert marks["text"]
    assert all("near" in text for text in marks["text"])
