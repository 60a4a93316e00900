import re
from fractions import Fraction
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.serving import settle
from tests.browser.navigation import come_to_rest, follow, teach

MAP = (
    "stability?matrix=constant&n=14&p=3&diagonals=1,1,1,5,1"
    "&arithmetic=float64&start=0.5&window=-2,2,-1,3"
)


def plot_area(page):
    """This is the map, or the curve if it stands alone."""
    area = page.locator(".st-key-map .nsewdrag").last
    expect(area).to_be_visible()
    box = area.bounding_box()
    return lambda across, up: (
        box["x"] + across * box["width"],
        box["y"] + (1 - up) * box["height"],
    )


def click(page, point):
    """Plotly throttles hovering and clicks the last point hovered, so the mouse moves just once."""
    page.mouse.move(0, 0)
    expect(page.locator(".st-key-map .hovertext")).to_have_count(0)
    page.mouse.move(*point)
    expect(page.locator(".st-key-map .hovertext").first).to_be_visible()
    page.mouse.click(*point)


def option(page, name):
    return [
        float(Fraction(text)) for text in parse_qs(urlsplit(page.url).query)[name][0].split(",")
    ]


@pytest.mark.parametrize("present", [0, 1])
def test_a_click_on_the_map_becomes_the_start_of_the_table(visit, present):
    page = visit(f"{MAP}&present={present}")
    for across, up in [(0.25, 0.25), (0.8, 0.6)]:
        before = page.url
        click(page, plot_area(page)(across, up))
        expect(page).not_to_have_url(before)
        settle(page)
        start = option(page, "start")
        assert start == pytest.approx([4 * across - 2, 4 * up - 1, 0.5], abs=0.021)
    page.get_by_role("link", name="γ table").click()
    for k, value in zip((2, 3, 6), start, strict=True):
        expect(page.locator(f'[data-gamma="{k}"] .value')).to_have_text(f"{value:g}")


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080)])
@pytest.mark.parametrize(
    ("path", "figure"),
    [
        (MAP, ".st-key-map .main-svg"),
        ("lessons?lesson=4&guess=0", ".st-key-scene .main-svg"),
        ("factors?multiplied=0", ".st-key-below-equation"),
    ],
)
def test_the_main_figure_fits_a_projector(visit, size, path, figure):
    box = visit(f"{path}&present=1", *size).locator(figure).first.bounding_box()
    assert 0.35 * size[1] < box["height"] <= size[1] - box["y"]


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080)])
def test_a_factor_and_the_product_fit_below_the_equation(visit, size):
    for table in visit("factors?present=1", *size).locator("table.matrix").all():
        expect(table).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080)])
def test_the_lab_and_its_controls_fit_a_projector(visit, size):
    page = visit(f"{MAP}&present=1", *size)
    for name in ("Find the best start", "Record"):
        expect(page.get_by_role("button", name=name).first).to_be_in_viewport(ratio=1)
    legend, plot = (page.locator(f".st-key-map .{name}").first for name in ("legend", "nsewdrag"))
    assert legend.bounding_box()["y"] + legend.bounding_box()["height"] <= plot.bounding_box()["y"]


def test_an_example_of_the_lab_opens_at_its_picture(visit):
    page = visit("stability")
    page.get_by_role("button", name="Never settling").click()
    expect(page).to_have_url(re.compile("whittaker"))
    expect(page.locator(".st-key-chart-map")).to_be_in_viewport(ratio=1)


def test_back_takes_one_press_and_finds_the_pasted_text(visit):
    page = visit("solve", new=True)
    page.get_by_role("tab", name="Paste").click()
    page.locator("textarea").first.fill("4 1 0 6\n2 5 1 15\n1 1 6 21")
    page.get_by_role("button", name="Solve", exact=True).click()
    expect(page.get_by_text("Solved from the Darboux factors")).to_be_in_viewport(ratio=1)
    # A doubt about the reading would stand under this line, so no motion may hide it.
    come_to_rest(page)
    expect(page.get_by_text("Read as:")).to_be_in_viewport(ratio=1)
    # The table adds an option of its own, which leaving it drops again.
    for name in ("Factors", "γ table", "Lessons", "The method"):
        follow(page, name)
        expect(page).to_have_title(f"{name} · Darboux")
        expect(page).to_have_url(re.compile("matrix="))
        if name == "γ table":
            page.get_by_role("button", name="Next", exact=True).click()
            expect(page).to_have_url(re.compile("step=2"))
        settle(page)
    for name in ("Lessons", "γ table", "Factors", "Solve your matrix"):
        page.go_back()
        expect(page).to_have_title(f"{name} · Darboux")
        settle(page)
    expect(page.locator("textarea").first).to_have_value(re.compile("^4 1 0 6"))


def test_dragging_recomputes_a_smaller_range(visit):
    page = visit(MAP)
    at = plot_area(page)
    page.mouse.move(*at(0.51, 0.74))
    page.mouse.down()
    page.mouse.move(*at(0.74, 0.51), steps=5)
    page.mouse.up()
    page.get_by_text("Other pictures").click()
    expect(page.get_by_label("Range of γ₂")).to_have_value("0 to 1")
    settle(page)
    assert option(page, "window") == [0, 1, 1, 2]
    assert option(page, "start") == [0.5]


def test_a_click_on_a_breakdown_mark_adopts_the_exact_value(visit):
    page = visit("stability?matrix=constant&n=6&diagonals=2,3,1&window=2,4,0,1")
    box = (
        page.locator(".st-key-map .scatterlayer .trace")
        .nth(1)
        .locator(".point")
        .nth(1)
        .bounding_box()
    )
    click(page, (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2))
    expect(page.get_by_label("γ₂", exact=True)).to_have_value("7/3")
    expect(page.get_by_text("This start breaks down")).to_contain_text("γ₈")
    page.get_by_role("link", name="Table at γ₈").click()
    expect(page.locator('[data-gamma="8"]')).to_have_attribute("data-state", "breakdown")
    expect(page).to_have_url(re.compile("step=4"))


def test_a_click_above_the_curve_adopts_its_x_and_not_the_nearest_spike(visit):
    page = visit("stability?matrix=constant&n=30&diagonals=2,3,1&window=0,4,0,1")
    page.mouse.click(*plot_area(page)(0.4, 0.6))
    expect(page).to_have_url(re.compile(r"start=1\.(59|6)"))


def test_a_breakdown_curve_names_its_cell_and_a_click_adopts_it(visit):
    page = visit("stability?window=-1,3,3,5")
    click(page, plot_area(page)(0.75, 0.5))
    expect(page.locator(".hovertext")).to_contain_text("breaks down at γ")
    expect(page.get_by_label("γ₂", exact=True)).to_have_value("2")
    expect(page.get_by_text("This start breaks down")).to_be_visible()


def test_on_a_phone_the_map_is_in_view_a_swipe_scrolls_and_a_tap_adopts(visit):
    page = visit(MAP, 390, 844)
    expect(page.locator(".st-key-map .nsewdrag").last).to_be_in_viewport(ratio=1)
    page.touchscreen.tap(*plot_area(page)(0.95, 0.9))
    expect(page).to_have_url(re.compile(r"start=1\.[78]"))
    settle(page)
    before, (x, y) = page.url, plot_area(page)(0.5, 0.3)
    touch = page.context.new_cdp_session(page)
    for kind, up in [("touchStart", 0), *(("touchMove", up) for up in range(20, 201, 20))]:
        touch.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y - up}]}
        )
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 100")
    assert page.url == before


def test_an_example_leads_to_the_sequence_whose_zero_breaks_the_table(visit):
    page = visit("stability?matrix=constant&n=30&p=2&diagonals=2,3,1&start=2.4")
    page.get_by_role("link", name="The hidden sequence").click()
    slider = page.locator(".sequence").get_by_role("slider", name="γ₂")
    slider.fill("2.34")
    expect(page.locator(".sequence output")).to_have_text("γ₂ = 7/3")
    expect(page.locator(".fate")).to_have_text("Term 2 is zero, so the table breaks down at γ₈.")
    slider.press("ArrowRight")
    expect(page.locator(".fate")).to_contain_text("No term is zero")


def test_an_upload_is_solved_downloaded_and_shared_as_a_problem_file(visit, tmp_path):
    n = 40
    A = 7 * np.eye(n) + sum(np.eye(n, k=k) / (3 + k) for k in (-2, -1, 1))
    x = np.sqrt(np.arange(1, n + 1))
    name = "<img src=x onerror=alert(1)> **a** $b$ :red[c] www.d.org.csv"
    np.savetxt(tmp_path / name, np.column_stack([A, A @ x]), delimiter=",")
    page = visit("solve")
    page.locator("input[type=file]").first.set_input_files(tmp_path / name)
    expect(page.get_by_text("Solved from the Darboux factors")).to_be_visible()
    read = page.locator("p", has_text="N = 40, p = 2, q = 1")
    assert name in read.inner_text().replace("\u2060", "")
    assert read.locator("*").count() == 1  # the bold size, and no markup from the name
    with page.expect_download() as download:
        page.get_by_role("button", name="x as CSV").click()
    np.testing.assert_allclose(np.loadtxt(download.value.path(), skiprows=1), x, rtol=1e-15)

    page.get_by_role("button", name="Open in the γ table").click()
    expect(page.locator("[data-gamma]")).to_have_count(3 * n - 2)
    page.get_by_label("γ₂", exact=True).fill("0.125")
    page.keyboard.press("Enter")
    expect(page.locator('[data-gamma="2"]')).to_contain_text("0.125")
    page.get_by_role("button", name="Copy link").click()
    with page.expect_download() as download:
        page.get_by_role("dialog").get_by_role("button", name="Problem file").click()
    other = visit("solve", new=True)
    other.locator("input[type=file]").first.set_input_files(download.value.path())
    other.get_by_role("button", name="Open in the γ table").click()
    expect(other.get_by_label("γ₂", exact=True)).to_have_value("0.125")


def test_the_back_button_returns_to_the_earlier_problem(visit):
    page = visit("?n=5")
    page.get_by_label("N, the number of rows").fill("6")
    page.keyboard.press("Enter")
    expect(page.locator("[data-gamma]")).to_have_count(21)
    settle(page)
    page.go_back()
    expect(page.locator("[data-gamma]")).to_have_count(17)


def test_the_handouts_of_a_matrix_without_a_table_stay_off_the_projector(visit):
    page = visit("?matrix=typed&entries=1,2;2,4", new=True)
    handouts = page.get_by_text("Handouts: offline player")
    expect(handouts).to_be_visible()
    teach(page, "Present")
    expect(handouts).to_be_hidden()
