"""The pictures of A and its factors, the tour, and dragging a starting value."""

import re
from fractions import Fraction

import pytest
from playwright.sync_api import expect

import darboux
from benchmarks.serving import settle
from darboux import gallery
from darboux.base import forms, marked, short
from tests.browser.navigation import count_messages, teach
from tests.browser.test_player import EXAMPLE, STEPS, F, cell, cells, press


def values(page):
    return page.locator("[data-gamma] .value").all_inner_texts()


def expected(start, arithmetic, A=EXAMPLE.matrix):
    f = darboux.factorize(A, start, arithmetic=arithmetic)
    return [marked(f.gamma(k)) for k in range(1, f.table.size + 1)]


def grab(page, k):
    """Press the mouse on a boxed cell, and return a function that moves it sideways."""
    box = cell(page, k).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    expect(page.locator(".track")).to_be_visible()
    page.mouse.down()
    return lambda pixels: page.mouse.move(x + pixels, y, steps=3)


def dragged(page, k):
    return Fraction(cell(page, k).locator(".value").inner_text().replace("−", "-"))


def test_the_pictures_and_the_table_light_each_other_and_end_in_the_product(visit):
    page = visit("?step=5")
    pictures = page.locator(".thumbnail")
    assert pictures.all_inner_texts() == ["A", "L⁽¹⁾", "L⁽²⁾", "L⁽³⁾", "U"]
    assert page.locator(".thumbnail .pending").count() == len(STEPS) - 5
    entries = [short(x) for row in EXAMPLE.matrix.toarray() for x in row]
    in_band = [x for k, x in enumerate(entries) if -3 <= k % 8 - k // 8 <= 1]
    pictures.first.hover()
    assert page.locator(".picture .band").all_inner_texts() == in_band
    cell(page, 7).hover()
    square = pictures.nth(2).locator(".lit").bounding_box()
    page.mouse.move(square["x"] + square["width"] / 2, square["y"] + square["height"] / 2)
    assert cells(page, ".inspected") == [7]
    expect(page.locator(".picture .lit")).to_have_text(short(F.gamma(7)))
    press(page, "Last")
    expect(page.locator(".closing")).to_contain_text("the factors give exactly A")
    page.get_by_role("button", name="See the factors").click()
    expect(page).to_have_url(re.compile("/factors"))


def example_cell(page, k):
    return page.locator(f'[data-example="{k}"]')


def test_the_learner_traces_paths_computes_a_cell_and_starts_the_table(visit):
    page = visit()
    tour = page.get_by_role("group", name="Tour")
    expect(tour).to_be_hidden()
    page.get_by_role("button", name="Take the tour").click()
    page.keyboard.press("PageDown")
    example_cell(page, 18).hover()
    expect(tour).to_contain_text("from wire 5 up to wire 4 is worth γ18 = −1")
    page.keyboard.press("PageDown")
    expect(page).to_have_url(re.compile("tour=3"))
    for k, answer in [
        (20, "Not that one"),
        (18, "You are on wire 4"),
        (15, "found already"),
        (18, "You are on wire 4"),
        (16, "γ18γ16 = (−1)·3 = −3"),
        (19, "You are on wire 4"),
        (16, "They add up to l5,3 = 4"),
    ]:
        example_cell(page, k).click()
        expect(tour).to_contain_text(answer)
    page.keyboard.press("PageDown")
    expect(example_cell(page, 4)).to_contain_text("?")
    for typed, answer in (("2", "Not 2"), (str(F.gamma(4)), "Right")):
        tour.get_by_label("What is").fill(typed)
        page.keyboard.press("Enter")
        expect(tour).to_contain_text(answer)
    page.keyboard.press("PageDown")
    tour.get_by_role("button", name="4", exact=True).click()
    expect(example_cell(page, 14)).to_contain_text(expected([4, 2, 1], "exact")[13])
    assert cells(page, "") == list(range(1, 30))
    page.keyboard.press("PageDown")
    press(page, "Fill the table")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(cell(page, STEPS[1].k)).not_to_have_attribute("data-state", "pending")
    expect(page).not_to_have_url(re.compile("tour"))


def test_every_step_of_the_tour_fits_a_projector(visit):
    page = visit("?tour=1&present=1&p=1")
    for step in range(1, 7):
        expect(page.locator(".tour .counter")).to_have_text(f"{step} / 6")
        expect(page.locator(".tour")).to_be_in_viewport(ratio=1)
        page.keyboard.press("ArrowRight")


@pytest.mark.parametrize("path", ["", "?present=1"])
def test_a_drag_shows_the_solvers_table_without_the_server_and_is_adopted(visit, path):
    page = visit(path)
    move, sent = grab(page, 2), count_messages(page)
    for pixels in (-90, 150, 35):
        move(pixels)
        start = [dragged(page, 2), *EXAMPLE.start[1:]]
        assert values(page) == expected(start, "float64")
        growth = darboux.factorize(EXAMPLE.matrix, start, arithmetic="float64").growth
        expect(page.locator(".figures strong").nth(1)).to_have_text(short(growth, 3))
    assert not sent()
    assert start[0].denominator in (2, 5, 10)
    page.mouse.up()
    expect(page.locator("[data-gamma] .value")).to_have_text(expected(start, "exact"))
    expect(page).to_have_url(re.compile(f"start={float(start[0])}"))


def test_a_large_table_fetches_its_frames_before_the_drag(visit):
    page = visit("?matrix=dominant&n=100&p=4&start=ones&arithmetic=float64")
    grab(page, 3)(-70)
    start = [1, dragged(page, 3), 1, 1, 1, 1]
    assert start[1] < 1
    A = gallery.diagonally_dominant(100, 4, 1, 1, False).matrix
    assert values(page) == expected(start, "float64", A)


def test_the_keyboard_and_touch_change_a_value_and_a_mistake_is_named(visit):
    page = visit(has_touch=True)
    page.get_by_role("slider", name="Starting value γ3").focus()
    page.keyboard.press("ArrowLeft")
    expect(page).to_have_url(re.compile("start=1%2C1.9%2C1"))
    cell(page, 2).tap()
    page.keyboard.type("x/3")
    page.keyboard.press("Enter")
    expect(page.locator(".mistakes")).to_contain_text("“x/3” is not a number")
    page.keyboard.type("-7/3")
    page.keyboard.press("Enter")
    start = [Fraction(-7, 3), Fraction(19, 10), 1]
    expect(cell(page, 4).locator(".value")).to_have_text(expected(start, "exact")[3])
    f = darboux.factorize(EXAMPLE.matrix, start)
    assert all(text in forms(f.gamma(k)) for k, text in enumerate(values(page), start=1))
    settle(page)
    touch, box = page.context.new_cdp_session(page), cell(page, 6).bounding_box()
    for kind, pixels in (("touchStart", 20), ("touchMove", 50), ("touchMove", 80), ("touchEnd", 0)):
        points = [{"x": box["x"] + pixels, "y": box["y"] + 20}] * bool(pixels)
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(page).to_have_url(re.compile(r"start=-7%2F3%2C1.9%2C2\.\d"))


def test_a_drag_leads_out_of_a_breakdown_and_the_track_marks_it(visit):
    page = visit("?matrix=constant&n=6&diagonals=2,3,1&start=3&step=2")
    assert cells(page, '[data-state="breakdown"]') == [5]
    move = grab(page, 2)
    marker = page.locator(".track .marker").get_attribute("d")
    assert marker in page.locator(".track .breakdowns").get_attribute("d")
    move(60)
    A = gallery.constant_diagonals(6, 2, [2, 3, 1], True).matrix
    assert values(page) == expected([dragged(page, 2)], "float64", A)


def test_the_handout_drags_one_value_at_a_time(visit, tmp_path):
    page = visit()
    page.get_by_text("Handouts:").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Player as HTML").click()
    download.value.save_as(tmp_path / "table.html")
    page = visit((tmp_path / "table.html").as_uri())
    for position, k in ((0, 2), (2, 6)):
        grab(page, k)(-55)
        page.mouse.up()
        start = list(EXAMPLE.start)
        start[position] = dragged(page, k)
        assert start != EXAMPLE.start
        assert values(page) == expected(start, "float64")
    press(page, "Back")
    expect(page.locator(".formula .result")).to_have_text(
        expected(start, "float64")[STEPS[-2].k - 1].lstrip("≈")
    )
    too_wide = """values => values.filter((value) => {
      const range = new Range();
      range.selectNodeContents(value);
      return range.getBoundingClientRect().width > value.parentNode.offsetWidth;
    }).map((value) => value.textContent)"""
    assert page.locator("[data-gamma] .value").evaluate_all(too_wide) == []


def test_a_drag_right_after_a_change_in_the_sidebar_is_not_lost(visit):
    page = visit()
    page.get_by_label("N, the number of rows").fill("9")
    page.keyboard.press("Enter")
    expect(page.locator("[data-gamma]")).to_have_count(33)
    box = cell(page, 2).bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 10)
    page.mouse.down()
    page.mouse.move(box["x"] - 80, box["y"] + 10)
    page.mouse.up()
    expect(page).to_have_url(re.compile("start=-"))


def test_on_a_phone_a_drag_reaches_both_ends_of_its_track(visit):
    page = visit(width=390, height=844)
    x = cell(page, 2).bounding_box()["x"] + cell(page, 2).bounding_box()["width"] / 2
    move, ends = grab(page, 2), page.locator(".scale span").all_inner_texts()[::2]
    for edge, end in zip((10, 380), ends, strict=True):
        move(edge - x)
        expect(cell(page, 2).locator(".value")).to_have_text(end)
        expect(page.locator(".figures")).to_be_in_viewport(ratio=1)
    page.mouse.up()
    expect(page).to_have_url(re.compile("start="))
    settle(page)
    expect(cell(page, 2)).to_be_in_viewport(ratio=1)


def test_residual_opens_on_its_plot_and_a_link_to_a_step_on_the_player(visit):
    page = visit("residual")
    expect(page.locator(".st-key-chart-residual")).to_be_in_viewport(ratio=1)
    for path in ("residual?solved=5", "eigenvalues?frame=1"):
        expect(visit(path).locator(".player")).to_be_in_viewport(ratio=0.95)


def test_a_phone_has_the_menu_teach(visit):
    page = visit(width=390, height=844)
    teach(page, "Give the class")
    expect(page).to_have_url(re.compile("slide=1"))
