import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.navigation import open_link

STATES = [
    "?step=9",
    "?tour=3",
    "?predict=1&q=2",
    "?matrix=constant&n=6&diagonals=2,3,1&start=7/3&step=4",
]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious_in_the_player(visit, scheme):
    page = visit(color_scheme=scheme, reduced_motion="reduce")
    shown = page.evaluate("getComputedStyle(document.querySelector('.stApp')).colorScheme")
    assert shown == scheme
    for state in STATES:
        open_link(page, state)
        found = Axe().run(page, context=".st-key-player").response
        assert "color-contrast" in [rule["id"] for rule in found["passes"]]
        serious = [v for v in found["violations"] if v["impact"] in ("serious", "critical")]
        assert not [
            (v["id"], [node["failureSummary"] + node["html"] for node in v["nodes"]])
            for v in serious
        ]


def test_the_keyboard_reaches_every_cell_and_a_screen_reader_hears_it(visit):
    page = visit(reduced_motion="reduce")
    voice = page.locator('.player [aria-live="polite"]')
    page.get_by_role("button", name="Play", exact=True).focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(voice).to_contain_text("Step 2 of 18. gamma 7, row 2 of L⁽²⁾")
    page.keyboard.press("Shift+ArrowUp")
    expect(voice).to_contain_text("gamma 3, row 1 of L⁽²⁾, is a starting value")


def test_no_page_scrolls_sideways_on_a_phone(visit):
    page = visit(width=390, height=844)
    page.get_by_role("button", name="Next", exact=True).tap()
    expect(page.locator('[data-gamma="7"]')).to_have_attribute("data-state", "current")
    for path in (
        "",
        "factors",
        "residual",
        "stability",
        "eigenvalues",
        "solve",
        "lessons?guess=0",
        "worksheet",
        "method",
    ):
        open_link(page, path)
        assert page.get_by_test_id("stMain").evaluate("node => node.scrollWidth") <= 390, path
    # The method page's figure is the network, but not the γ table of the problem.
    page.locator('[data-example="14"]').tap()
    expect(page.locator("[data-example-path]")).to_have_attribute("data-example-path", "14 11 8")
    expect(page.locator("[data-gamma]")).to_have_count(0)
