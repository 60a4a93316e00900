"""No number is cut: each is whole or marked as rounded, and lies inside its cell."""

import re
from fractions import Fraction

import numpy as np
import pytest
from playwright.sync_api import expect

import darboux
from darboux.base import parse_number
from tests.browser.navigation import come_to_rest, open_link
from tests.shown import read_shown

# List each number that can be seen, and whether its own cell or a scrolling pane cuts it sideways.
NUMBERS = """(root) => [...root.querySelectorAll(".value, .numbers-of span")].flatMap((node) => {
  if (!node.textContent || !node.checkVisibility({ opacityProperty: true })) return [];
  const range = new Range();
  range.selectNodeContents(node);
  const text = range.getBoundingClientRect();
  const cell = node.closest(".cell, .given") ?? node;
  const [own, pane] = [cell, node.closest(".scroller, .numbers-of")].map((each) =>
    each.getBoundingClientRect());
  if (text.right <= pane.left || text.left >= pane.right) return [];
  const isInside = (box) => box.left - 0.5 <= text.left && text.right <= box.right + 0.5;
  const whole = root.getBoundingClientRect();
  return {
    text: node.textContent,
    full: cell.title || node.textContent,
    isCut: ![own, pane, whole].every(isInside),
    size: parseFloat(getComputedStyle(node).fontSize),
    gamma: cell.dataset.gamma,
  };
})"""
KINDS = {
    "fractions": lambda rng: f"{rng.integers(-40, 40) or 1}/{rng.integers(1, 30)}",
    "decimals": lambda rng: f"{rng.normal() * 10.0 ** rng.integers(-3, 3):.5g}",
    "complex": lambda rng: f"{rng.normal():.3f}{rng.normal():+.2f}i",
}


def generated(kind, n, p, q):
    rng = np.random.default_rng([n, p, q])
    return [[KINDS[kind](rng) if -p <= j - i <= q else "0" for j in range(n)] for i in range(n)]


@pytest.mark.parametrize(
    ("width", "height", "view", "least"),
    [(1366, 768, "", 11.9), (1366, 768, "&present=1", 18), (390, 720, "", 11.9)],
)
def test_no_number_is_cut(visit, width, height, view, least):
    page = visit(width=width, height=height)
    for kind in KINDS:
        for n, p, q, way in ((4, 3, 1, "l"), (6, 2, 2, "a"), (8, 3, 3, "l"), (8, 2, 1, "a")):
            rows = generated(kind, n, p, q)
            arithmetic = "exact" if kind == "fractions" else "float64"
            entries = ";".join(map(",".join, rows)).replace("+", "%2B")
            problem = f"?matrix=typed&entries={entries}&start=ones&arithmetic={arithmetic}"
            open_link(page, f"{problem}&from={way}{view}")
            page.keyboard.press("End")
            come_to_rest(page)
            f = darboux.factorize(
                [list(map(parse_number, row)) for row in rows], "ones", None, arithmetic
            )
            numbers = page.locator(".player").evaluate(NUMBERS)
            assert len(numbers) > 3 * n
            for each in numbers:
                assert (each["isCut"], each["size"] >= least) == (False, True), (problem, each)
                text, full = read_shown(each["text"]), read_shown(each["full"])
                assert each["text"].startswith("≈") or text == full, each
                assert abs(text - full) <= 0.06 * abs(full), each
                assert not each["gamma"] or full == complex(f.gamma(int(each["gamma"]))), each
            for figure in page.locator(".matrices figure:visible").all():
                is_whole = figure.locator(".across b").count() == n
                assert is_whole != ("Only" in figure.inner_text())


@pytest.mark.parametrize("view", ["", "&present=1"])
def test_an_entry_of_l_that_is_rounded_has_its_full_value(visit, view):
    entries = "5,2,,,,;3,7,1,,,;2,4,9,3,,;1,2,3,8,2,;,3,1,4,9,1;,,2,1,3,7"
    lit = visit(f"?matrix=typed&entries={entries}&start=1&step=9{view}").locator(".picture .lit")
    expect(lit).to_have_text(re.compile(r"^(938/1723|≈0\.54\d*)$"))
    assert Fraction(lit.get_attribute("title") or lit.inner_text()) == Fraction(938, 1723)


def test_the_window_of_a_follows_the_step_and_says_what_it_shows(visit):
    page = visit("?matrix=dominant&n=20&p=2&q=2&start=ones&from=a")
    page.keyboard.press("End")
    expect(page.locator('[data-entry="19,19"]')).to_be_in_viewport(ratio=0.98)
    expect(page.locator(".matrix-a")).to_contain_text(
        re.compile(r"Only rows 12–19, columns \d+–19")
    )
