"""A on the stage: editing it, the table from it, and Predict's explanations."""

import re
from fractions import Fraction

from playwright.sync_api import expect

import darboux
from benchmarks.serving import settle
from darboux.base import short
from pages.course.plan import CLASS
from pages.model.options import PAGES
from tests.browser.navigation import open_link, teach, type_entry
from tests.browser.test_player import EXAMPLE, POLE, STEPS, F, cell, cells, current, paths, press

PIVOTS = list(range(1, 30, 4))
# Write the last line of the working as an expression.
WORKING = """(formula) => {
  const quotient = [...formula.querySelectorAll(".line .right")].at(-1).firstElementChild;
  const parts = quotient.matches(".fraction") ? [...quotient.children] : [quotient];
  return parts.filter((part) => !part.matches(".spoken"))
    .map((part) => `(${part.textContent})`).join("/");
}"""


def worked_out(page):
    if page.locator(".formula .total").count():
        page.locator(".formula .total").click()
    text = page.locator(".formula").evaluate(WORKING).replace("−", "-").replace("·", "*")
    text = text.replace("\u200b", "")
    assert re.fullmatch(r"[-+*/() \d]+", text), text
    return eval(re.sub(r"\d+", r"Fraction(\g<0>)", text), {"Fraction": Fraction})


def test_from_a_the_cells_fill_by_rising_k_and_each_shown_formula_holds(visit):
    page = visit()
    page.get_by_label("Order", exact=True).select_option(label="From A")
    press(page, "First")
    for k in sorted([*PIVOTS, *(step.k for step in STEPS)]):
        page.keyboard.press("ArrowRight")
        assert current(page) == k
        assert worked_out(page) == F.gamma(k)
        assert k in paths(page)[-1]
    expect(page).to_have_url(re.compile("from=a"))


def test_for_any_q_a_pivot_shows_its_elimination(visit):
    page = visit("?n=5&p=2&q=2")
    example = darboux.gallery.whole_numbers(5, 2, 2, 1, True)
    f = darboux.factorize(example.matrix, example.start, example.upper_start)
    for k in range(1, 14, 3):
        cell(page, k).hover()
        expect(page.locator(".formula")).to_contain_text("By elimination")
        assert worked_out(page) == f.gamma(k)


def test_an_edit_marks_what_it_changed_and_says_what_stayed(visit):
    page = visit("?step=18&present=1")
    type_entry(page, "7/3", "5,4")
    A = EXAMPLE.matrix.toarray()
    A[5, 4] = Fraction(7, 3)
    f = darboux.factorize(A, EXAMPLE.start, arithmetic="exact")
    changed = [k for k in range(1, 30) if f.gamma(k) != F.gamma(k)]
    expect(page).to_have_url(re.compile("matrix=typed.*7%2F3"))
    expect(page.locator("[data-gamma] .value")).to_have_text(
        [short(f.gamma(k)) for k in range(1, 30)]
    )
    assert cells(page, "[data-changed]") == changed
    expect(page.locator(".matrix-a .changed")).to_have_attribute("data-entry", "5,4")
    expect(page.locator(".player")).to_contain_text(f"All before γ{changed[0]} stayed the same")
    cell(page, changed[0]).hover()
    expect(page.locator(".formula")).to_contain_text(f"was {short(F.gamma(changed[0]))}")
    type_entry(page, "1,5")
    expect(page.locator(".player")).to_contain_text("Row 0, column 0 of A: “1,5” is not a number")


def test_a_matrix_is_typed_without_waiting_and_a_zero_pivot_can_be_mended(visit):
    page = visit("?matrix=typed&entries=1,,;,1,;,,1")
    page.locator('[data-entry="0,0"]').click()
    page.keyboard.type("0\n1\n0\n2\n5\n1\n1\n1\n6\n")
    expect(page).to_have_url(re.compile("entries=%2C1%2C%3B2%2C5%2C1%3B1%2C1%2C6"))
    settle(page)
    expect(page.get_by_test_id("stAlert")).to_contain_text("the pivot γ₁ = U[0, 0] is zero")
    expect(page.locator('[data-entry="0,0"]')).to_be_focused()
    expect(cell(page, 1)).to_have_attribute("data-state", "breakdown")
    page.keyboard.type("4\n")
    expect(cell(page, 1).locator(".value")).to_have_text("4")
    page = visit("?matrix=typed&entries=,1;2,5", new=True)
    type_entry(page, "3")
    expect(cell(page, 1).locator(".value")).to_have_text("3")


def test_typing_outlives_the_cleanup_of_a_drawing_that_newer_data_overtook(visit):
    page = visit("method", new=True)
    # Streamlit runs that cleanup only in a race, so the test keeps it, to run it itself.
    wrapped = (
        "import { draw as plain } from './player.js?plain';"
        "export const draw = (context) => (window.cleanUp = plain(context));"
    )
    page.route(
        "**/player.js", lambda route: route.fulfill(body=wrapped, content_type="text/javascript")
    )
    open_link(page, "?matrix=typed&entries=1,;,1")
    type_entry(page, "2")
    page.wait_for_function("'cleanUp' in window")
    page.locator('[data-entry="1,1"]').click()
    page.keyboard.type("3")
    page.evaluate("cleanUp()")
    page.keyboard.type("4\n")
    expect(page).to_have_url(re.compile("entries=2%2C%3B%2C34"))
    expect(page.locator('[data-entry="0,0"]')).to_be_focused()


def test_the_class_keeps_the_lecturers_matrix_over_a_reload_on_an_example(visit):
    page = visit("?matrix=typed&entries=2,1,;4,5,1;2,7,4&start=1", new=True)
    teach(page, "Give it with this matrix")
    expect(page.locator('[data-entry="2,1"]')).to_have_text("7")
    page.get_by_label("Slide", exact=True).select_option("12")
    expect(page).to_have_url(re.compile("matrix=laguerre.*slide=12"))
    page.reload()
    settle(page)
    page.get_by_label("Slide", exact=True).select_option("2")
    expect(page.locator('[data-entry="2,1"]')).to_have_text("7")


def test_a_correction_outlives_the_class_and_back_leads_through_its_slides(visit):
    page = visit("?matrix=typed&entries=2,1,;4,5,1;2,7,4&start=1", new=True)

    def arrives(number):
        expect(page.get_by_role("heading", level=1)).to_contain_text(CLASS[number - 1].caption)
        settle(page)

    def open_slide(number):
        page.get_by_label("Slide", exact=True).select_option(str(number))
        arrives(number)

    teach(page, "Give it with this matrix")
    open_slide(2)
    page.locator('[data-entry="2,2"]').click()
    page.keyboard.type("9\n")
    expect(page).to_have_url(re.compile("7%2C9"))
    open_slide(12)
    open_slide(13)
    press(page, "Leave")
    expect(page.locator('[data-entry="2,2"]')).to_have_text("9")
    settle(page)
    for number in (13, 12):
        page.go_back()
        arrives(number)
    open_slide(3)
    expect(page.locator('[data-entry="2,2"]')).to_have_text("9")


def test_the_dark_theme_survives_a_deep_link(visit, url):
    page = visit("factors", new=True)
    page.get_by_role("button", name="Main menu").click()
    page.get_by_role("menuitemradio", name="Dark").click()
    app = page.get_by_test_id("stApp")
    expect(app).to_have_css("color-scheme", "dark")
    try:
        page.goto(f"{url}method")
        settle(page)
        expect(app).to_have_css("color-scheme", "dark")
    finally:
        page.evaluate("localStorage.clear()")  # The other tabs share this storage.


def test_a_longer_matrix_only_adds_rows(visit):
    page = visit("?n=5")
    page.get_by_label("N, the number of rows").fill("6")
    page.keyboard.press("Enter")
    expect(page.locator(".player")).to_contain_text("a longer matrix only adds rows")
    assert not cells(page, "[data-changed]")


def test_predict_explains_the_usual_slips(visit):
    step = STEPS[7]
    page = visit("?predict=1&step=7&start=1,2,3")
    f = darboux.factorize(EXAMPLE.matrix, [1, 2, 3])
    (step,) = (other for other in f.steps() if other.k == step.k)
    ((a, b),) = step.terms[:1]
    for value, words in (
        ((step.numerator + f.gamma(a) * f.gamma(b)) / step.denominator, f"the path γ{a}γ{b}"),
        (step.numerator, "not yet divided"),
        (-step.value, "its sign is wrong"),
    ):
        page.get_by_label(re.compile("What is")).fill(str(value))
        page.keyboard.press("Enter")
        expect(page.locator(".predict")).to_contain_text(words)
    page.get_by_role("button", name="Hint").click()
    expect(page.locator(".apart figure")).to_have_count(len(step.terms) + 1)


def test_on_a_phone_a_breakdown_has_its_reason_and_a_way_out_in_view(visit):
    page = visit(POLE + "&step=4", 390, 720)
    notice = page.locator(".player .notice")
    expect(notice).to_contain_text("γ8 would be divided by γ6 = 0")
    expect(notice).to_be_in_viewport(ratio=1)
    notice.get_by_role("button").tap()
    expect(page.locator('[data-state="breakdown"]')).to_have_count(0)


# Count the buttons, links and fields that can be seen, in the players too. Cells do not count.
CONTROLS = """() => {
  const inside = (root) =>
    [...(root?.querySelectorAll("*") ?? [])].flatMap((node) => [node, ...inside(node.shadowRoot)]);
  return inside(document).filter((node) => {
    if (!node.matches("button, a[href], input, select, textarea, summary")) return false;
    if (node.closest(".st-key-undo")) return false; // A first visit has nothing to undo.
    const { top, left, width } = node.getBoundingClientRect();
    const isShown = node.checkVisibility({ visibilityProperty: true });
    return isShown && width > 0 && top >= 0 && top < innerHeight && left >= 0 && left < innerWidth;
  }).length;
}"""


def test_no_first_screen_has_more_than_40_controls(visit):
    page, counts = visit(new=True), {}
    for path in PAGES:
        open_link(page, path)
        counts[path] = page.evaluate(CONTROLS)
    assert 10 < min(counts.values()) <= max(counts.values()) <= 40, counts
