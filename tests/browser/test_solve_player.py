import re

from playwright.sync_api import expect

import darboux
from benchmarks.serving import settle
from darboux import gallery
from darboux.base import short
from darboux.factor import cascade_rows
from darboux.stability import known_solution

EXAMPLE = gallery.whole_numbers(8, 3, 1, 1, True)
F = darboux.factorize(EXAMPLE.matrix, EXAMPLE.start)
B = EXAMPLE.matrix @ known_solution(8, True).astype(object)
STAGES = cascade_rows(F, B, 8)


def entries(page, selector):
    found = page.locator(f"[data-entry]{selector}")
    return dict(found.evaluate_all("all => all.map(td => [td.dataset.entry, td.textContent])"))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_the_solve_steps_through_the_solvers_values(visit):
    page = visit("residual")
    formula = page.get_by_role("group", name="The formula")
    press(page, "First")
    assert len(entries(page, ".pending")) == 40
    for column, factor in enumerate(F.lower + F.upper, start=1):
        last = []
        for row in range(8)[factor.direction]:
            page.keyboard.press("PageDown" if row % 2 else "ArrowRight")
            value = short(STAGES[column][row])
            assert entries(page, ".current") == {f"{column},{row}": value}
            assert list(entries(page, ".read")) in (
                [*last, f"{column - 1},{row}"],
                [f"{column - 1},{row}", *last],
            )
            assert formula.locator(".result").inner_text() == value
            last = [f"{column},{row}"]
    box = formula.bounding_box()
    assert box["y"] + box["height"] < 768
    press(page, "Next")
    assert list(entries(page, ".current").values()) == [short(value) for value in B]
    assert formula.locator(".result").inner_text() == "0"
    page.locator('[data-entry="2,4"]').hover()
    assert formula.locator(".coefficient").all_inner_texts() == ["γ15", "γ15", short(F.gamma(15))]
    assert not page.locator("[data-gamma], .player [data-state]").count()


def test_the_step_travels_in_the_link_and_survives_a_redraw(visit):
    page = visit("residual?solved=12&present=1")
    assert list(entries(page, ".current")) == ["2,3"]
    page.keyboard.press("PageDown")
    expect(page).to_have_url(re.compile("solved=13"))
    page.get_by_text("Ones", exact=True).last.click()
    expect(page.locator('[data-entry="0,4"]')).to_have_text("1")
    expect(page).to_have_url(re.compile("(?=.*rhs=ones).*solved=13"))
    page.reload()
    settle(page)
    assert list(entries(page, ".current")) == ["2,4"]
    page.get_by_label("Speed").select_option("50")
    press(page, "Play")
    expect(page).to_have_url(re.compile("solved=33"))
