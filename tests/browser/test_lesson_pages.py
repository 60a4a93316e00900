"""The lessons on a projector, where they lead, and the way to them on a phone."""

import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize(
    ("lesson", "setting"),
    [("1", "4"), ("2", "-1"), ("3", "float64"), ("6", "5"), ("7", "wide")],
)
def test_the_fullest_settings_fit_the_projector(visit, lesson, setting):
    page = visit(f"lessons?lesson={lesson}&setting={setting}&guess=1&present=1")
    expect(page.locator(".st-key-lesson-figure")).to_be_in_viewport(ratio=1)
    for button in page.get_by_test_id("stColumn").last.get_by_role("button").all():
        expect(button).to_be_in_viewport(ratio=1)
    for frame in page.locator(".matrix-frame, .strip").all():
        assert frame.evaluate("frame => frame.scrollWidth <= frame.clientWidth")


def test_a_phone_has_a_labelled_menu_that_leads_to_the_lessons(visit):
    page = visit("method", width=390, height=800, new=True)
    menu = page.get_by_test_id("stExpandSidebarButton")
    assert menu.evaluate("menu => getComputedStyle(menu, '::after').content") == '"Menu"'
    assert menu.evaluate("menu => menu.scrollWidth <= menu.clientWidth")
    menu.click()
    page.get_by_role("link", name="Lessons").click()
    expect(page.get_by_role("button", name="Just show me")).to_be_visible()
    expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")


def test_the_zero_pivot_leads_to_its_solution(visit):
    page = visit("lessons?lesson=7&setting=pivot&guess=0&present=1", new=True)
    page.get_by_role("button", name="Open in the full pages").click()
    expect(page.get_by_text("digits of x can be trusted")).to_be_in_viewport()
