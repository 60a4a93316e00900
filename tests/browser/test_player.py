import re

import pytest
from playwright.sync_api import expect

import darboux
from benchmarks.serving import settle
from darboux import gallery
from darboux.base.notation import short
from tests.browser.navigation import count_messages, follow, open_link, teach

EXAMPLE = gallery.whole_numbers(8, 3, 1, 1, True)
F = darboux.factorize(EXAMPLE.matrix, EXAMPLE.start)
STEPS = F.steps()
ENDS = ("from", "to")
POLE = "?matrix=constant&n=6&diagonals=2,3,1&start=7/3"


def cell(page, k):
    return page.locator(f'[data-gamma="{k}"]')


def cells(page, selector):
    found = page.locator(f"[data-gamma]{selector}")
    return found.evaluate_all("cells => cells.map(cell => Number(cell.dataset.gamma))")


def current(page):
    (k,) = cells(page, '[data-state="current"]')
    return k


def paths(page):
    found = page.locator("[data-path]").evaluate_all("all => all.map(path => path.dataset.path)")
    return [tuple(map(int, path.split())) for path in found]


def lit_wires(page):
    return [int(page.locator(f"[data-wire].{end}").get_attribute("data-wire")) for end in ENDS]


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_the_table_fills_with_the_solvers_steps_in_both_orders(visit):
    page = visit()
    assert cells(page, "") == list(range(1, 30))
    assert cells(page, '[data-state="start"]') == [2, 3, 6]
    for order in ("row", "diagonal"):
        page.get_by_label("Order", exact=True).select_option(order)
        press(page, "First")
        assert len(cells(page, '[data-state="pending"]')) == 18
        for step in F.steps(order):
            page.keyboard.press("ArrowRight")
            assert current(page) == step.k
            assert cell(page, step.k).locator(".value").inner_text() == short(step.value)
            assert cells(page, ".read") == list(step.reads)
            assert paths(page) == [*step.terms, (step.k, *step.divisor)]
            assert lit_wires(page) == list(step.entry)


def test_buttons_keys_and_scrubber_cost_the_server_nothing(visit):
    page = visit()
    sent = count_messages(page)
    for action, step in [
        ("Next", 2),
        ("Last", 18),
        ("Back", 17),
        ("PageUp", 16),
        ("PageDown", 17),
        ("ArrowLeft", 16),
    ]:
        press(page, action) if action in ("Next", "Last", "Back") else page.keyboard.press(action)
        assert current(page) == STEPS[step - 1].k
    page.get_by_role("slider", name="Step").fill("5")
    assert current(page) == STEPS[4].k
    page.keyboard.press("Space")
    press(page, "Pause")
    page.get_by_label("Speed").select_option("50")
    press(page, "Play")
    expect(page).to_have_url(re.compile("step=18"))
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    assert not sent()
    page.get_by_role("link", name="Factors").click()
    expect(page.get_by_text("Pick a factor")).to_be_visible()
    assert sent()


def test_pointing_shows_the_paths_and_the_formula_and_lights_a_path(visit):
    page, step = visit("?step=18"), next(step for step in STEPS if step.k == 11)
    cell(page, 11).hover()
    assert cells(page, ".read") == list(step.reads)
    cell(page, 11).click()
    forward, symbols, numbers = (
        "".join(line.split()) for line in page.locator(".formula .line").all_inner_texts()
    )
    assert "l3,1=γ10γ7+γ10γ8+γ11γ8" in forward
    assert paths(page) == [(10, 7), (10, 8), (11, 8)]
    assert "γ11=l3,1−γ10γ7−γ10γ8" in symbols
    assert short(step.l) in numbers
    assert numbers.endswith("=" + short(step.value))
    expect(page.locator(".picture .lit")).to_have_text(short(step.l))
    page.locator(".formula .term").nth(1).hover()
    assert cells(page, ".on-path") == sorted(step.terms[1])
    page.mouse.move(0, 0)  # At its next layout, the browser may report a resting mouse again.
    page.locator(".formula .own-path").focus()
    assert cells(page, ".on-path") == [8, 11]
    page.locator(".picture .band").get_by_text("12", exact=True).hover()
    assert (paths(page), lit_wires(page)) == ([(14, 11, 8)], [4, 1])
    place = page.locator(".picture .numbers-of").bounding_box()
    for entry in page.locator(".picture .linked").all()[:9]:
        entry.hover()
        assert page.locator(".picture .numbers-of").bounding_box()["y"] == place["y"]


def test_a_path_is_drawn_through_its_cells_and_a_boxed_cells_line_leaves_the_top(visit):
    page = visit("?step=8")
    passes_through = """(path, cell) => {
      const { x, y, width, height } = cell.getBoundingClientRect();
      const centre = new DOMPoint(x + width / 2, y + height / 2);
      const length = path.getTotalLength();
      return Array.from({ length: 601 }, (_, k) => path.getPointAtLength((k * length) / 600))
        .map((point) => point.matrixTransform(path.getScreenCTM()))
        .some((point) => Math.hypot(point.x - centre.x, point.y - centre.y) < 2);
    }"""
    handles = {k: cell(page, k).element_handle() for k in (2, 3, 6, 11, 12, 14, 15, 16)}

    def cells_on(path):
        return [k for k, handle in handles.items() if path.evaluate(passes_through, handle)]

    assert cells_on(page.locator('[data-path="14 12"]')) == [12, 14]
    assert cells_on(page.locator(".paths .own")) == [12, 15]
    cell(page, 6).hover()
    assert cells_on(page.locator(".paths .free").first) == [3, 6]
    wire = page.locator('[data-wire="0"]').bounding_box()
    assert page.locator(".leaving").bounding_box()["y"] < wire["y"] + wire["height"] / 2 - 10


def test_a_breakdown_stops_the_player_and_marks_the_zero(visit):
    page = visit(POLE)
    press(page, "Last")
    assert cells(page, '[data-state="breakdown"]') == [8]
    assert cells(page, ".zero") == [6]
    expect(page.locator(".formula")).to_contain_text("γ8 would be divided by γ6 = 0")


def test_the_upper_side_long_sums_and_long_fractions(visit):
    page = visit("?matrix=dominant&n=20&p=12&q=3&start=ones&step=120")
    shown = page.locator(".formula .term").count()
    assert 0 < shown < 10
    page.locator(".fold").first.click()
    assert page.locator(".formula .term").count() > shown
    page.get_by_text("Full value").click()
    f = darboux.factorize(gallery.diagonally_dominant(20, 12, 3, 1, True).matrix, "ones")
    expect(page.locator(".formula code")).to_have_text(str(f.gamma(current(page))))
    press(page, "Last")
    expect(page.locator('[data-upper-gamma="8"] .value')).to_have_text(
        short(f.upper_table.gamma(8))
    )


def test_predict_mode_hides_the_answer_gives_hints_and_keeps_a_tally(visit):
    page = visit(POLE + "&predict=1&step=0", new=True)
    answer, main = page.get_by_label(re.compile("What is")), page.get_by_test_id("stMain")

    def guess(text, feedback):
        answer.fill(text)
        answer.press("Enter")
        expect(page.locator(".predict")).to_contain_text(feedback)

    assert not cells(page, ".read")
    expect(page.locator(".formula")).to_contain_text("from wire 1 to wire 0 add up to l1,0 = 3")
    for lines in (0, 2, 3):
        page.get_by_role("button", name="Hint").click()
        assert cells(page, ".read") == [2]
        assert page.locator(".formula .line").count() == lines
    cell(page, 5).hover()
    assert "2/3" not in page.locator(".player").inner_html()
    expect(main.get_by_text("breaks down")).to_be_hidden()
    guess("1/3", "Not 1/3")
    guess("0.7", "one more digit")
    guess("0.667", "Right")
    guess("6/2", "Right")
    press(page, "Show me")
    guess("none", "3 right · 1 wrong · 1 shown")
    page.keyboard.press("PageUp")
    answer.press("ArrowRight")
    follow(page, "The method")
    settle(page)
    page.get_by_role("link", name="γ table").click()
    expect(page.locator(".predict")).to_contain_text("3 right · 1 wrong · 2 shown")


def test_the_step_survives_a_change_a_page_switch_and_the_copied_link(visit, url):
    page = visit()
    page.get_by_role("slider", name="Step").fill("7")
    page.get_by_label("γ₂", exact=True).fill("7/3")
    page.keyboard.press("Enter")
    expect(cell(page, 2)).to_contain_text("7/3")
    page.get_by_role("link", name="Factors").click()
    expect(page.locator("table.matrix").first).to_contain_text("7/3")
    page.get_by_role("link", name="γ table").click()
    expect(cell(page, STEPS[6].k)).to_have_attribute("data-state", "current")
    settle(page)
    press(page, "Copy link")
    other = visit(page.evaluate("navigator.clipboard.readText()").removeprefix(url), new=True)
    expect(cell(other, 2)).to_contain_text("7/3")
    assert current(other) == STEPS[6].k


def test_presenting_enlarges_hides_the_sidebar_and_follows_a_clicker(visit):
    page = visit(width=1920, height=1080)
    small = cell(page, 2).bounding_box()["height"]
    teach(page, "Present")
    expect(page).to_have_url(re.compile("present=1"))
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    assert page.evaluate("Boolean(document.fullscreenElement)")
    assert cell(page, 2).bounding_box()["height"] > 1.4 * small
    page.keyboard.press("PageDown")
    assert current(page) == STEPS[1].k


@pytest.mark.parametrize(
    ("scheme", "path"), [("light", ""), ("dark", "?step=18"), ("light", "?present=1")]
)
def test_everything_shows_on_a_laptop_without_scrolling(visit, scheme, path):
    page = visit(path, color_scheme=scheme)
    for part in (
        cell(page, 29),
        *map(page.locator, (".product", ".controls", ".formula", ".picture")),
    ):
        expect(part).to_be_in_viewport(ratio=1)
    assert page.locator(".scroller").evaluate("node => node.scrollHeight <= node.clientHeight")


# Step through two rows, and list the steps at which one of these parts is cut off.
CUT_OFF = """async (player, [steps, selectors]) => {
  const faults = [];
  for (let step = 0; step < steps; step++) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    for (const selector of selectors) {
      const share = await new Promise((resolve) => {
        const observer = new IntersectionObserver(([entry]) => {
          observer.disconnect();
          resolve(entry.intersectionRatio);
        });
        observer.observe(player.querySelector(selector));
      });
      if (share < 0.99) faults.push([step, selector]);
    }
    player.querySelector("[aria-label=Next]").click();
  }
  return faults;
}"""


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (390, 844)])
def test_the_cell_its_result_and_the_buttons_share_one_screen(visit, width, height):
    page = visit(width=width, height=height)
    wide = "?matrix=dominant&n=30&start=golden&arithmetic=float64&step=100&p="
    long_fractions = "?matrix=dominant&n=20&start=ones&step=30&p=4"
    for query, steps, part in [
        ("", 18, ".result"),
        ("?predict=1&step=0", 17, ".predict input"),
        (long_fractions, 4, ".result"),
        (wide + "7", 7, ".result"),
        (wide + "12", 12, ".result"),
    ]:
        open_link(page, query)
        parts = ['[data-state="current"]', part, ".transport"]
        assert page.locator(".player").evaluate(CUT_OFF, [steps, parts]) == [], query


def test_the_handout_plays_offline(visit, tmp_path):
    page = visit()
    page.get_by_text("Handouts:").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Player as HTML").click()
    download.value.save_as(tmp_path / "table.html")
    handout = visit((tmp_path / "table.html").as_uri())
    press(handout, "Last")
    expect(cell(handout, 28).locator(".value")).to_have_text(short(F.gamma(28)))


def test_predict_takes_the_answer_or_what_the_rounded_numbers_give_and_nothing_else(visit):
    # Here γ₃ = 0.00041, but the screen has 1.235 for both l and γ₂, and these give 0.
    for text, verdict in (("0.000414", "Not"), ("4.10e-4", "Right"), ("0", "Right")):
        query = "?matrix=constant&p=2&diagonals=2,1.23501,1&start=1.2346&arithmetic=float64"
        page = visit(query + "&predict=1&step=0")
        page.get_by_label(re.compile("What is")).fill(text)
        page.keyboard.press("Enter")
        expect(page.locator(".predict")).to_contain_text(verdict)
