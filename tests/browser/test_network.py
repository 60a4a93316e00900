"""The whole network for q > 1: its steps, old links, Predict, the drag and a zero pivot."""

import re
from fractions import Fraction
from math import prod

import pytest
from playwright.sync_api import expect

import darboux
from darboux import gallery
from darboux.base import marked
from tests.browser.navigation import count_messages, open_link, type_entry
from tests.browser.test_own_matrix import worked_out
from tests.browser.test_player import CUT_OFF, press

LINK = "?n=6&p=2&q=3"
EXAMPLE = gallery.whole_numbers(6, 2, 3, 1, True)
F = darboux.factorize(EXAMPLE.matrix, EXAMPLE.start, EXAMPLE.upper_start)
LOWER = [str(step.k) for step in F.steps()]
UPPER = [f"u{step.k}" for step in F.upper_table.steps()]
_NAME = "cell => cell.dataset.gamma ?? `u${cell.dataset.upperGamma}`"


def current(page):
    return page.locator('[data-state="current"]').evaluate(_NAME)


def upper(page, k):
    return page.locator(f'[data-upper-gamma="{k}"]')


def gamma(name):
    return F.upper_table.gamma(int(name[1:])) if name[0] == "u" else F.gamma(int(name))


def test_from_a_each_entry_is_the_sum_over_its_drawn_paths_and_each_formula_holds(visit):
    page, A, met = visit(LINK + "&from=a&step=0"), EXAMPLE.matrix.toarray(), []
    assert not re.search("M⁽|Vᵀ|Upper side", page.locator(".player").inner_text())
    for _ in range(len(LOWER) + len(UPPER) + 6):
        page.keyboard.press("ArrowRight")
        met.append(current(page))
        assert worked_out(page) == gamma(met[-1])
        i, j = map(int, page.locator("[data-entry].lit").get_attribute("data-entry").split(","))
        paths = page.locator("[data-path]").evaluate_all("all => all.map(p => p.dataset.path)")
        assert sum(prod(map(gamma, path.split())) for path in paths) == A[i, j]
    assert met[:6] == ["1", "3", "u4", "4", "5", "6"]
    assert len(set(met)) == len(met)
    expect(page.locator(".closing")).to_contain_text("exactly A")


def test_from_l_one_side_fills_and_then_the_other(visit):
    page = visit(LINK + "&step=0")
    for name in LOWER + UPPER:
        page.keyboard.press("ArrowRight")
        assert current(page) == name
        assert worked_out(page) == gamma(name)
    heads = page.get_by_role("columnheader").all_inner_texts()
    assert heads[1:] == ["L⁽¹⁾", "L⁽²⁾", "pivots", "U⁽¹⁾", "U⁽²⁾", "U⁽³⁾"]
    lefts = [upper(page, k).bounding_box()["x"] for k in (4, 3, 2)]
    assert lefts == sorted(lefts)


def test_a_link_to_the_upper_side_opens_at_the_same_cell(visit):
    page = visit(LINK + "&side=upper&step=4&order=diagonal")
    assert current(page) == f"u{F.upper_table.steps('diagonal')[3].k}"
    expect(page).to_have_url(re.compile(rf"step={len(LOWER) + 4}&order=diagonal$"))
    # Here the lower side breaks down at its fourth step, and the upper side is complete.
    broken = "?matrix=constant&n=6&p=2&diagonals=2,3,1,0,0&start=7/3&upper_start=1"
    open_link(page, broken + "&side=upper&step=2")
    assert current(page) == "u5"
    press(page, "First")
    press(page, "Last")
    expect(page.get_by_role("slider", name="Step")).to_have_value("4")


def test_predict_the_drag_and_the_marks_work_on_the_upper_side(visit):
    page = visit(LINK + f"&predict=1&step={len(LOWER) + 2}")
    answer, value = page.get_by_label(re.compile("What is")), gamma(UPPER[2])
    for text, reply in ((value + 1000, "Not"), (value, "Right")):
        answer.fill(str(text))
        answer.press("Enter")
        expect(page.locator(".predict")).to_contain_text(reply)
    page.get_by_role("switch", name="Predict").click()
    box = upper(page, 2).bounding_box()
    page.mouse.move(box["x"] + 30, box["y"] + 10)
    expect(page.locator(".track")).to_be_visible()
    sent = count_messages(page)
    page.mouse.down()
    page.mouse.move(box["x"] - 15, box["y"] + 10, steps=3)
    start = [Fraction(upper(page, 2).locator(".value").inner_text().replace("−", "-"))]
    start += EXAMPLE.upper_start[1:]
    f = darboux.factorize(EXAMPLE.matrix, EXAMPLE.start, start, "float64")
    assert upper(page, 4).locator(".value").inner_text() == marked(f.upper_table.gamma(4))
    assert not sent()
    page.mouse.up()
    expect(upper(page, 4)).to_have_attribute("data-changed", "")
    expect(page.locator("[data-gamma][data-changed]")).to_have_count(0)


def test_the_handout_plays_the_whole_network_from_a(visit, tmp_path):
    page = visit(LINK + "&handouts=1")
    with page.expect_download() as download:
        page.get_by_role("button", name="Player as HTML").click()
    download.value.save_as(tmp_path / "table.html")
    page = visit((tmp_path / "table.html").as_uri())
    page.get_by_label("Order", exact=True).select_option("a")
    for _ in range(2):
        press(page, "Next")
    assert (current(page), worked_out(page)) == ("u4", gamma("u4"))


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (390, 844)])
def test_a_wide_network_scrolls_to_follow_the_step(visit, width, height):
    page = visit("?matrix=dominant&n=30&p=12&q=12&start=golden&from=a&step=400", width, height)
    assert page.locator(".player").evaluate(CUT_OFF, [25, ['[data-state="current"]']]) == []


@pytest.mark.parametrize("way", ["l", "a"])
def test_a_zero_pivot_shows_its_working(visit, way):
    page = visit(f"?matrix=typed&entries=1,2,3,;2,5,7,1;3,7,10,2;,1,1,4&from={way}")
    expect(page.locator(".notice")).to_contain_text("The pivot γ7 is zero")
    press(page, "Show why")
    expect(page.locator('[data-gamma="7"]')).to_have_attribute("data-state", "breakdown")
    assert worked_out(page) == 0
    expect(page.locator(".formula .line").last).to_contain_text("10 − ")
    type_entry(page, "11", "2,2")
    expect(page.locator(".notice")).to_be_hidden()


@pytest.mark.parametrize("way", ["l", "a"])
def test_every_step_of_a_pentadiagonal_matrix_fits_a_projector(visit, way):
    entries = (
        "7/3,-1.25,2/7,,,;0.6,11/2,-3/4,1.1,,;-5/9,2,6.75,13/11,-0.3,;"
        ",1/3,-2.2,8,5/6,0.125;,,17/13,-1,9.5,-4/7;,,,0.45,3/8,22/7"
    )
    page = visit(f"?matrix=typed&entries={entries}&start=1&from={way}&present=1")
    parts = [".sheet", ".matrices", ".formula"]
    assert page.locator(".player").evaluate(CUT_OFF, [24, parts]) == []
    page.get_by_role("switch", name="Predict").click()
    for _ in range(18):
        page.get_by_role("button", name="Hint").evaluate("b => [1, 2, 3].forEach(() => b.click())")
        assert page.locator(".player").evaluate(CUT_OFF, [1, parts]) == []
