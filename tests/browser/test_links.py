"""The address holds what is on the screen, and no edit is lost on its way to the server."""

import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.serving import STREAMLIT, serving, settle
from tests.browser.navigation import choose, follow


def copied_link(page):
    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_test_id("stToast").last).to_contain_text("The link is copied")
    settle(page)
    expect(page.get_by_role("dialog")).to_have_count(0)
    return page.evaluate("navigator.clipboard.readText()")


def test_an_edit_before_the_number_fields_have_loaded_changes_nothing_else(browser, url):
    with browser.new_context() as context:
        page, held = context.new_page(), []
        page.route(re.compile("NumberInput"), lambda route: held.append(route))
        page.goto(url + "?n=10")
        start = page.get_by_label("γ₂", exact=True)
        start.fill("5")
        start.press("Enter")
        expect(page).to_have_url(re.compile("start=5"))
        expect(page.locator('[data-gamma="2"] .value')).to_have_text("5")
        assert held
        for route in held:
            route.continue_()
        expect(page.get_by_label("N, the number of rows")).to_have_value("10")
        start.fill("6")
        start.press("Enter")
        expect(page).to_have_url(re.compile("n=10&p=3&q=1.*start=6"))


def test_the_first_edit_after_a_restart_is_kept_and_so_is_the_players_step(browser):
    with browser.new_context() as context:
        page = context.new_page()
        size = page.get_by_label("N, the number of rows")
        with serving() as first:
            page.goto(first.url + "?start=5,6,7")
            settle(page)
            choose(page, "Starting data", "Ones")
            expect(page).to_have_url(re.compile("start=ones"))
            page.get_by_role("slider", name="Step").fill("2")
        expect(size).to_be_disabled()
        with serving(port=urlsplit(first.url).port):
            size.fill("9", timeout=90_000)
            size.press("Enter")
            expect(page.locator("[data-gamma]")).to_have_count(33)
            expect(page).to_have_url(re.compile("n=9.*start=ones.*step=2"))


def test_a_click_takes_the_field_that_it_leaves_into_the_file_and_the_link(visit):
    page = visit("?handouts=1")
    for seed, button in (("41", "Worksheet"), ("42", "Answer key"), ("43", "Worksheet")):
        page.get_by_label("First seed").fill(seed)
        with page.expect_download() as download:
            page.get_by_role("button", name=re.compile(f"{button}$")).click()
        assert f"seed{seed}" in download.value.suggested_filename
        assert re.search(rf"[Ss]eed\W+{seed}\b", download.value.path().read_text("utf-8"))
    page.get_by_label("γ₂", exact=True).fill("8")
    assert "start=8" in copied_link(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Problem file").click()
    assert "start=8" in download.value.path().read_text("utf-8")


@pytest.mark.parametrize("way", ["link", "button"])
def test_the_dragged_start_of_a_lesson_travels(visit, url, way):
    page = visit("lessons?lesson=9&guess=0")
    page.get_by_role("slider", name="γ₂").fill("2.34")
    if way == "link":
        other = visit(copied_link(page).removeprefix(url), new=True)
        expect(other.locator(".sequence output")).to_have_text("γ₂ = 7/3")
    else:
        page.get_by_role("button", name="Open in the full pages").click()
        expect(page.get_by_role("textbox", name="γ₂", exact=True)).to_have_value("7/3")


def test_the_labs_link_holds_its_switch_and_its_open_folder(visit):
    page = visit("stability")
    page.get_by_text("Complex too").click()
    page.get_by_text("Other pictures").click()
    expect(page).to_have_url(re.compile("complex=1&pictures=1"))
    page.reload()
    expect(page.get_by_label("Complex too")).to_be_checked()
    expect(page.get_by_label("Range of γ₂")).to_be_visible()
    expect(visit("stability?effect=1").locator(".st-key-chart-scatter")).to_be_in_viewport(ratio=1)


def test_a_page_that_frames_the_app_learns_the_players_step(visit, url):
    page = visit("method", new=True)
    page.set_content(f'<iframe src="{url}?step=3" width="1300" height="700"></iframe>')
    page.evaluate("""addEventListener("message", ({data}) => {
      if (data.type === "SET_QUERY_PARAM") window.hostQuery = data.queryParams;
    })""")
    app = page.frame_locator("iframe")
    app.get_by_role("button", name="Next", exact=True).click()
    page.wait_for_function("/n=8.*step=4/.test(window.hostQuery)")
    app.get_by_label("N, the number of rows").fill("9")
    page.keyboard.press("Enter")
    expect(app.locator("[data-gamma]")).to_have_count(33)
    page.wait_for_function("/n=9.*step=4/.test(window.hostQuery)")


def test_back_finds_the_step_on_a_slow_processor(visit):
    page = visit("?step=9&from=a", new=True)
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": 6})
    entries = page.evaluate("history.length")
    for step in (10, 11, 12):
        page.get_by_role("button", name="Next", exact=True).click()
        follow(page, "Factors")
        expect(page.get_by_text("Pick a factor")).to_be_visible()
        assert page.evaluate("history.length") == entries + 1
        page.go_back()
        expect(page.get_by_role("slider", name="Step")).to_have_value(str(step))
        expect(page).to_have_url(re.compile(rf"/\?matrix.*step={step}&from=a"))


def test_the_player_and_the_address_work_below_a_base_path(browser):
    command = (*STREAMLIT, "app.py", "--server.baseUrlPath=maths/darboux")
    with serving(command, base="maths/darboux/") as server, browser.new_context() as context:
        page = context.new_page()
        page.goto(server.url + "?step=3")
        page.get_by_role("button", name="Next", exact=True).click()
        expect(page).to_have_url(re.compile(r"/maths/darboux/\?.*step=4"))
        follow(page, "Residual")
        expect(page.get_by_role("group", name="The formula")).to_be_visible()
        expect(page).to_have_url(re.compile(r"/maths/darboux/residual\?"))
