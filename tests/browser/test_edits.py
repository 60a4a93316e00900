"""What was typed into the player is what is shown, whatever happens next."""

import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.serving import serving, settle
from tests.browser.navigation import type_entry


def entry(page, place):
    return page.locator(f'[data-entry="{place}"]')


@pytest.mark.parametrize("how", ["tap", "click"])
@pytest.mark.parametrize("target", ['[data-entry="1,1"]', '[data-gamma="2"]'])
def test_an_open_field_is_adopted_before_a_link_or_undo(visit, how, target):
    page = visit(has_touch=True)

    def press(locator):
        getattr(locator, how)()

    type_entry(page, "5")
    before = page.locator(target).inner_text()
    press(page.locator(target))
    page.keyboard.type("66")
    press(page.get_by_role("button", name="Undo"))
    settle(page)
    assert (page.locator(target).inner_text(), entry(page, "0,0").inner_text()) == (before, "5")
    press(page.locator(target))
    page.keyboard.type("77")
    press(page.get_by_test_id("stHeader").get_by_role("link", name="Factors"))
    expect(page).to_have_url(re.compile(r"/factors\?.*77"))
    settle(page)
    expect(page.get_by_text("Pick a factor")).to_be_visible()
    page.go_back()
    expect(page.locator(target)).to_contain_text("77")


def test_an_edit_while_the_server_is_down_is_marked_and_sent_again(browser):
    with browser.new_context() as context:
        page = context.new_page()
        with serving() as first:
            page.goto(first.url + "?step=18")
            settle(page)
            type_entry(page, "99", "7,7")  # The new server must not take this one again.
            page.get_by_role("button", name="Undo").click()
            expect(entry(page, "7,7")).to_have_text("−22")
            settle(page)
        expect(page.get_by_label("N, the number of rows")).to_be_disabled()
        if (close := page.get_by_role("dialog").get_by_label("Close")).is_visible():
            close.click()
        entry(page, "0,0").click()
        page.keyboard.type("5\n")
        expect(entry(page, "0,0")).to_have_class(re.compile("unconfirmed"))
        expect(page.get_by_text("has not confirmed your edit")).to_be_visible()
        expect(page.get_by_text("exactly A")).to_have_count(0)
        with serving(port=urlsplit(first.url).port):
            expect(page.locator('[data-gamma="1"] .value')).to_have_text("5", timeout=90_000)
            expect(page.locator(".unconfirmed")).to_have_count(0)
            expect(entry(page, "7,7")).to_have_text("−22")


def test_a_refused_entry_stays_marked_until_it_is_mended(visit):
    page = visit()
    entry(page, "0,0").click()
    page.keyboard.type("1,5\n4\n")
    expect(page).to_have_url(re.compile("entries=-1%2C4"))
    expect(page.locator(".refused")).to_have_text("1,5")
    expect(page.locator(".mistakes")).to_contain_text("Row 0, column 0 of A: “1,5” is not a number")
    expect(page.locator(".mistakes")).to_be_in_viewport(ratio=1)
    type_entry(page, "1.5")
    expect(page.locator(".refused, .mistakes p")).to_have_count(0)
    expect(entry(page, "0,0")).to_have_text("1.5")
    type_entry(page, "x")
    entry(page, "0,0").press("Escape")
    expect(entry(page, "0,0")).to_have_text("1.5")


def test_pointing_at_an_entry_to_type_it_does_not_tell_its_cell(visit):
    page = visit("?from=a")
    entry(page, "4,2").hover()
    expect(page.locator(".formula")).to_contain_text("from wire 4 to wire 2")
    expect(page.locator(".formula .result")).to_have_count(0)


def test_tab_and_enter_each_pass_an_unchanged_entry_in_one_press(visit):
    page = visit("?n=3&p=1")
    entry(page, "0,0").click()
    for key, place in (("Tab", "0,1"), ("Tab", "0,2"), ("Enter", "1,0"), ("Shift+Tab", "0,2")):
        page.keyboard.press(key)
        expect(entry(page, place)).to_be_focused()
    entry(page, "2,2").click()
    page.keyboard.press("Tab")
    expect(page.locator("[data-entry]:focus-within")).to_have_count(0)
    expect(page).to_have_url(re.compile("matrix=whole"))


@pytest.mark.parametrize(
    ("width", "height", "view"), [(1366, 768, ""), (1366, 768, "&present=1"), (390, 720, "")]
)
def test_an_edit_moves_nothing_and_gives_no_answer_away(visit, width, height, view):
    page = visit("?n=6&p=2&step=3" + view, width, height)
    target = entry(page, "2,2")
    target.scroll_into_view_if_needed()
    place = target.bounding_box()
    # These make long fractions, a wider band, a zero pivot and a mistake.
    for text, at in (("7/3", "2,2"), ("1", "0,2"), ("0", "0,0"), ("1,5", "1,1"), ("3", "0,0")):
        type_entry(page, text, at)
        assert target.bounding_box() == pytest.approx(place, abs=1), text
    expect(page.get_by_role("slider", name="Step")).to_have_value("3")


def test_a_breakdown_that_is_typed_in_the_sidebar_is_told_on_the_first_screen(visit):
    page = visit()
    page.get_by_label("γ₂", exact=True).fill("2")
    page.keyboard.press("Enter")
    expect(page.locator(".notice")).to_contain_text("would be divided by γ7 = 0")
    expect(page.locator(".notice")).to_be_in_viewport(ratio=1)
