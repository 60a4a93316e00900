import base64

import numpy as np
import pytest

from pages.figures.charts import MOST_POINTS, thinned
from tests.pages.driving import built, charts, enter, run, said, visit


def values(array):
    if isinstance(array, list):
        return np.array(array, float)
    return np.frombuffer(base64.b64decode(array["bdata"]), array["dtype"])


def html(at):
    return "".join(element.proto.body for element in at.get("html"))


def solve_shown(at):
    return at.session_state.viewer.cache["cascade"][1]


def test_fractions_are_played_and_float64_is_plotted():
    exact, rounded = visit("residual"), visit("residual", "arithmetic=float64")
    assert solve_shown(exact)["largest"] == "0" != solve_shown(rounded)["largest"]
    assert charts(exact) == charts(rounded)
    assert "The plots are in float64" in said(exact, "success")
    assert "float64" in charts(exact)[0]["layout"]["yaxis"]["title"]["text"]


@pytest.mark.parametrize(
    "query", ["", "arithmetic=float32&matrix=dominant", "matrix=whittaker&n=5000", "p=1&q=2&n=5"]
)
def test_the_plot_answers_to_a_start_near_a_breakdown(query):
    at = visit("residual", f"{query}&start=golden" if "whittaker" in query else query)
    (button,) = [button for button in at.button if button.label.endswith("near a breakdown")]
    before = values(charts(at)[0]["data"][-1]["y"]).max()
    run(button.click())
    assert values(charts(at)[0]["data"][-1]["y"]).max() > before + 1
    assert "With growth" in said(at)


def test_typed_shows_no_error_while_nothing_is_typed():
    at = visit("residual")
    known = charts(at)
    for name, value in (("rhs", "typed"), ("b", "1"), ("b", " ")):
        enter(at, name, value)
        assert not said(at, "error", "warning")
        assert (charts(at) == known) == ("Until you type b" in said(at)) == (value != "1")


def test_the_error_by_row_is_drawn_when_its_folder_is_open():
    at = visit("residual", "matrix=poisson&n=36&p=6&arithmetic=float32")
    _, refinement = charts(at)
    at.session_state["by_row"] = True
    ours = next(trace for trace in charts(run(at))[2]["data"] if trace["name"] == "Darboux")
    # The axes are logarithmic, and the refinement chart divides by the largest entry of x.
    relative = values(ours["y"]).max() - np.log10(5.1)
    assert relative == pytest.approx(values(refinement["data"][1]["y"])[0], abs=1e-3)


def test_a_start_that_fails_only_in_float64_keeps_its_exact_plots():
    at = visit("residual", "matrix=constant&n=4&diagonals=2,3,1&start=3.00000000000000000001")
    assert "in float64 this solve fails" in said(at, "info")
    assert "exactly zero" in said(at, "success")
    assert "fractions" in charts(at)[0]["layout"]["yaxis"]["title"]["text"]


def test_the_verdict_reports_the_digits_that_refinement_gains():
    assert "ill-conditioned" in said(visit("residual", "arithmetic=float32"), "warning")
    at = visit("residual", "arithmetic=float32&refined=1")
    before, after = values(charts(at)[1]["data"][1]["y"])
    assert after < before - 1
    assert "In 1 step the error of x goes" in said(at, "success")


@pytest.mark.parametrize(
    ("query", "steps"),
    [("n=1", 1), ("p=0&q=0", 8), ("p=2&q=0", 24), ("p=0&q=3&arithmetic=float16", 24), ("n=50", 40)],
)
def test_every_shape_of_band_is_played(query, steps):
    assert len(solve_shown(visit("residual", query))["steps"]) == steps


def test_exact_zeros_have_a_lane_on_the_log_plot():
    at = visit("residual", "matrix=typed&entries=2,0;1,4&rhs=ones")
    figure = charts(at)[0]
    ours = next(trace for trace in figure["data"] if trace["name"] == "Darboux")
    axis = figure["layout"]["yaxis"]
    assert axis["ticktext"][0] == "exactly 0"
    assert values(ours["y"]).tolist() == [axis["tickvals"][0]] * 2
    assert axis["range"][0] < axis["tickvals"][0] < axis["tickvals"][1]
    assert "exactly zero" in said(at, "success")


def test_refinement_is_shown_step_by_step():
    at = visit(
        "residual", "matrix=constant&n=9&diagonals=2,3,1&start=3.00000001&arithmetic=float64"
    )
    assert "1 step of refinement brings it to the rounding level" in said(at, "info")
    before = values(charts(at)[0]["data"][-1]["y"]).max()
    enter(at, "refined", 1)
    assert values(charts(at)[0]["data"][-1]["y"]).max() < before - 5


def test_a_bad_answer_gets_a_warning():
    at = visit("residual", "matrix=poisson&n=81&p=9&start=ones&arithmetic=float16")
    assert "refinement gets no lower" in said(at, "warning")
    assert not at.success


@pytest.mark.parametrize("rhs", ["known", "ones"])
def test_a_small_residual_is_not_passed_off_as_a_good_x(rhs):
    at = visit("residual", f"matrix=hilbert&n=13&arithmetic=float64&rhs={rhs}")
    assert "ill-conditioned" in said(at, "warning")


def test_a_typed_b_is_solved_for_and_its_mistakes_are_named():
    at = visit("residual", "matrix=typed&entries=2,0;1,4&rhs=typed&b=1,1")
    assert solve_shown(at)["steps"][-2]["text"] == "1/8"
    enter(at, "b", "1, 2, 3")
    assert "b has 3 values and A has 2 rows" in said(at, "error")


def test_factors_carry_their_names_and_multiply_back():
    at = visit("factors", "matrix=dominant&n=5&p=2&q=2&start=5&upper_start=7&factor=4&multiplied=4")
    assert "<small>γ′₂</small>7<" in html(at)
    assert "L⁽¹⁾L⁽²⁾U⁽¹⁾U⁽²⁾ = A" in said(at)
    enter(at, "factor", 2)
    assert f"<small>γ₃</small>{built(at).outcome.gamma(3)}<".replace("-", "−") in html(at)
    assert "exactly 0" in said(at)


def test_a_large_factor_is_drawn():
    at = visit("factors", "matrix=dominant&n=90&arithmetic=float64")
    assert [chart["data"][0]["type"] for chart in charts(at)] == [
        "heatmap",
        "scatter",
        "heatmap",
        "heatmap",
    ]


def test_thinning_keeps_every_lone_peak():
    y = np.random.default_rng(0).random(10**6 + 3)
    peaks = [0, 4321, 500_000, 10**6 + 1]
    y[peaks] = [7, -9, 8, 5]
    kept = thinned(y)
    assert len(kept) <= MOST_POINTS
    assert set(peaks) <= set(kept)
