"""A lecturer builds slides on an upload, gives them, sends them, and prints the worksheet."""

import re
from fractions import Fraction

import numpy as np
from playwright.sync_api import expect

import darboux
from benchmarks.serving import settle
from pages.model.limits import LONGEST_CAPTION
from tests.browser.navigation import follow, give_file, teach
from tests.browser.test_class import OFF_THE_SCREEN, click_on

FILE = "7,2,1,0,0,1\n3,8,-1,2,0,2\n2,4,9,3,1,3\n0,2,-3,11,2,4\n0,0,1,4,9,5\n"
MARKUP = "<b>*A*</b> :smile: $x$"
LONGEST = ("A caption may be a whole sentence, or two. " * 9)[:LONGEST_CAPTION].strip()


def press(page, name):
    page.get_by_role("dialog").get_by_role("button", name=name, exact=True).click()


def add(page, number, caption):
    teach(page, "Add to my slides")
    expect(page.get_by_label(f"Caption of slide {number}")).to_be_focused()
    page.keyboard.type(caption[:3])
    page.keyboard.insert_text(caption[3:])


def has_captions(page, *captions):
    fields = page.get_by_placeholder("Type its caption")
    expect(fields).to_have_count(len(captions))
    for field, caption in zip(fields.all(), captions, strict=True):
        expect(field).to_have_value(caption)


def is_on(page, caption):
    expect(page.get_by_role("heading", level=1)).to_have_text(caption)
    settle(page)


def test_slides_are_built_given_with_a_clicker_and_sent_as_one_link(visit):
    page = visit("solve", new=True)
    give_file(page, "mine.csv", FILE)
    follow(page, "Factors")
    settle(page)
    add(page, 1, MARKUP)
    follow(page, "γ table")  # The click leaves the caption's field, and the page.
    page.get_by_role("slider", name="Step").fill("3")
    add(page, 2, LONGEST)
    press(page, "Move slide 2 up")
    has_captions(page, LONGEST, MARKUP)
    press(page, "Remove slide 1")
    has_captions(page, MARKUP)
    press(page, "Undo")
    has_captions(page, LONGEST, MARKUP)
    page.get_by_label("Clicks").first.fill("2")
    press(page, "Copy link to my slides")  # The click also commits the field.
    expect(page.get_by_text("It plays 2 slides")).to_be_visible()
    settle(page)
    link = page.evaluate("navigator.clipboard.readText()")

    page.locator('[data-gamma="2"] .value').click()  # The player's edits still count after these.
    page.keyboard.type("7\n")
    expect(page).to_have_url(re.compile("start=7"))
    teach(page, "Play my slides")
    is_on(page, LONGEST)
    counter = page.locator(".progress .counter")
    expect(counter).to_have_text("3 / 14")
    caption = page.get_by_role("heading", level=1).bounding_box()
    assert 0 <= caption["y"] < caption["y"] + caption["height"] < counter.bounding_box()["y"]
    assert caption["x"] + caption["width"] <= page.get_by_label("Previous step").bounding_box()["x"]
    click_on(page, 1, "ArrowDown")
    is_on(page, MARKUP)
    assert page.evaluate(OFF_THE_SCREEN) == []
    assert not re.search("entries|mine|deck=1", page.url)
    page.reload()
    is_on(page, MARKUP)
    click_on(page, 1, "PageUp")
    expect(counter).to_have_text("14 / 14")
    page.keyboard.press("Escape")
    expect(page.get_by_label("γ₂", exact=True)).to_have_value("7")
    teach(page, "Edit my slides")
    has_captions(page, LONGEST, MARKUP)

    student = visit(link.split("/", 3)[3], new=True)
    is_on(student, LONGEST)
    expect(student.locator('[data-entry="3,3"]')).to_have_text("11")
    for step in (4, 14):
        click_on(student, 1)
        expect(student.locator(".progress .counter")).to_have_text(f"{step} / 14")
    click_on(student, 1)
    is_on(student, MARKUP)


def test_the_worksheet_and_its_key_print_on_two_pages_of_a4(visit):
    page = visit("solve", color_scheme="dark")
    give_file(page, "<i>mine.csv", FILE)
    teach(page, "Print a worksheet")
    sheet, key = page.locator("article").first, page.locator("article").last
    expect(sheet).to_contain_text("<i>mine.csv; N = 5, p = 2, q = 2")
    rows = np.loadtxt(FILE.splitlines(), int, delimiter=",")
    f = darboux.factorize(rows[:, :-1], "zeros", arithmetic="exact")

    def numbers(nodes):
        return [Fraction(text.replace("−", "-")) for text in nodes.all_inner_texts()]

    assert numbers(key.locator(".vectors span"))[-5:] == list(f.solve(rows[:, -1]))
    assert numbers(key.locator('[data-upper-gamma="12"] .value')) == [f.upper_table.values[3, 2]]
    expect(sheet.locator('[data-upper-gamma="12"] .value')).to_be_empty()
    page.emulate_media(media="print")
    expect(page.get_by_role("button")).to_have_count(0)
    expect(sheet).to_have_css("background-color", "rgb(255, 255, 255)")
    pdf = page.pdf(prefer_css_page_size=True)
    page.emulate_media(media="null")
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", pdf)
    assert sizes == [(b"594", b"841")] * 2
