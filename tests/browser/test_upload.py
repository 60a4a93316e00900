import json
import re
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

from benchmarks.serving import settle
from tests.browser.navigation import downloaded_x, give_file

READINGS = Path(__file__).parents[1] / "data" / "readings"


def press(page, name):
    page.get_by_role("button", name=name).click()
    settle(page)


def test_a_second_upload_opens_in_the_table(visit):
    page = visit("solve")
    give_file(page, "first.csv", "2,1\n1,3\n")
    give_file(page, "second.csv", "4,1,0\n2,5,1\n1,2,6\n")
    press(page, "Open in the γ table")
    expect(page.locator("[data-gamma]").first).to_be_visible()
    expect(page.get_by_label("N, the number of rows")).to_have_value("3")


def test_a_reading_is_switched_and_survives_back_and_reload(visit):
    page = visit("solve", new=True)
    below = page.get_by_role("group", name="A as read").locator("tr").nth(1).locator("td").first
    press(page, "Diagonals as rows")
    expect(page.get_by_role("group", name="b as read")).to_contain_text("48")
    give_file(page, "bare.csv", "3,3,3,3\n4,5,6,7,8\n1,1,1,1\n")
    press(page, "Use reading 1")
    expect(below).to_have_text("3")
    expect(page.get_by_text("Solved from the Darboux factors")).to_be_in_viewport()
    press(page, "Choose another reading")
    press(page, "Use reading 2")
    expect(below).to_have_text("1")
    press(page, "Open in the γ table")
    expect(page.locator("[data-gamma]").first).to_be_visible()
    page.go_back()
    expect(page).to_have_url(re.compile("/solve|private="))
    page.get_by_role("link", name="Solve your matrix").click()
    expect(below).to_have_text("1")
    settle(page)
    page.reload()
    expect(below).to_have_text("1")


def test_a_question_comes_into_view_with_its_readings_side_by_side(visit):
    page = visit("solve")
    press(page, "A shuffled grid")
    expect(page.get_by_text("Read as: A matrix")).to_be_visible()
    give_file(page, "corners.csv", "2,1,7,6\n" * 7)
    expect(page.get_by_text("can be read in 2 ways")).to_be_in_viewport(ratio=1)
    cards = page.locator(".marked")
    for k in (0, 1):
        expect(cards.nth(k)).to_be_in_viewport()
    assert cards.first.bounding_box()["x"] < cards.last.bounding_box()["x"]
    expect(page.get_by_role("button", name="x as CSV")).to_have_count(0)
    press(page, "Use reading 1")
    expect(page.get_by_text("N = 7,")).to_be_visible()


def test_an_alternative_is_one_click_away_and_its_x_is_downloaded(visit):
    page = visit("solve")
    expected = json.loads((READINGS / "expected.json").read_text())
    name = next(name for name in expected if expected[name].get("ambiguous"))
    give_file(page, name, (READINGS / name).read_text(encoding="utf-8"))
    press(page, "Use reading 1")
    first = downloaded_x(page)
    press(page, "Choose another reading")
    press(page, "Use reading 2")
    assert downloaded_x(page).tolist() != first.tolist()


def paste(page, text, rhs=None):
    page.get_by_role("tab", name="Paste").click()
    page.locator("textarea").first.fill(text)
    if rhs is not None:
        page.get_by_label("b, if it is not the last").fill(rhs)
    page.get_by_role("button", name="Solve", exact=True).click()
    settle(page)


def test_the_form_shows_the_system_that_is_solved(visit):
    page = visit("solve")
    files = page.get_by_test_id("stFileChipName")
    give_file(page, "a.csv", "2,1\n1,3\n")
    give_file(page, "b.csv", "4\n7\n", "rhs")
    expect(files).to_have_text(["a.csv", "b.csv"])
    np.testing.assert_allclose(downloaded_x(page), [1, 2])
    give_file(page, "own.csv", "4,1,0,6\n2,5,1,15\n1,1,6,21\n")
    expect(files).to_have_text(["own.csv"])
    np.testing.assert_allclose(downloaded_x(page), [1, 2, 3])

    paste(page, "5 1; 1 5", "6, 6")
    paste(page, "[5 1 11; 1 5 7]")
    expect(page.get_by_label("b, if it is not the last")).to_have_value("")
    np.testing.assert_allclose(downloaded_x(page), [2, 1])
    page.get_by_role("tab", name="Upload").click()
    expect(files).to_have_count(0)
    expect(page.get_by_text("The b that you typed or pasted is set aside")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_label("b, if it is not the last")).to_have_value("6, 6")
    np.testing.assert_allclose(downloaded_x(page), [1, 1])


def test_a_file_for_b_outlives_a_visit_to_another_page(visit):
    page = visit("solve")
    give_file(page, "a.csv", "2,1\n1,3\n")
    give_file(page, "b.csv", "4\n7\n", "rhs")
    for name in ("Factors", "Solve your matrix"):
        page.get_by_role("link", name=name, exact=True).first.click()
        expect(page.get_by_role("heading", name=name, level=1)).to_be_visible()
        settle(page)
    expect(page.get_by_test_id("stMain")).to_contain_text("b is from “b.csv”")
    np.testing.assert_allclose(downloaded_x(page), [1, 2])


def cell(page, line, column):
    return page.locator(f'.pointing td[data-line="{line}"][data-column="{column}"]')


def role(page, name):
    return page.locator(".pointing").get_by_role("button", name=name, exact=True)


def test_a_refused_file_is_pointed_at_by_mouse_and_by_keyboard(visit):
    page = visit("solve", new=True)
    give_file(page, "my rod.csv", "7,<img src=x>,9,9,9\n9,4,1,9,6\n9,2,5,9,12\n")
    expect(page.locator(".pointing [aria-invalid]")).to_have_text("<img src=x>")
    cell(page, 2, 1).hover()
    page.mouse.down()
    cell(page, 3, 2).hover()
    page.mouse.up()
    field = page.get_by_role("textbox", name="Range")
    expect(field).to_have_value("B2:C3")
    role(page, "A").click()
    expect(cell(page, 3, 1)).to_have_attribute("data-part", "A")
    settle(page)
    expect(field).to_be_focused()
    page.keyboard.type("e2:e3")
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    command = "darboux solve 'my rod.csv' --part A=B2:C3 --part b=e2:e3"
    expect(page.get_by_test_id("stCode")).to_contain_text(command)
    expect(page.get_by_role("group", name="x as read")).to_be_in_viewport()
    settle(page)
    np.testing.assert_allclose(downloaded_x(page), [1, 2])
    press(page, "Open in the γ table")
    page.get_by_role("link", name="Solve your matrix").click()
    expect(page.get_by_test_id("stCode")).to_contain_text(command)
