"""The whole class with one clicker, and the link for the students."""

import re
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.serving import settle
from pages.course.plan import CLASS
from tests.browser.navigation import teach, type_entry

# List the visible texts that are too small or off the screen, in the players too.
UNREADABLE = """(least) => {
  const inside = (root) =>
    [...(root?.querySelectorAll("*") ?? [])].flatMap((node) => [node, ...inside(node.shadowRoot)]);
  return inside(document).filter((node) => {
    const hasText = [...node.childNodes].some((child) => child.nodeType === 3 && child.data.trim());
    if (!hasText || node.closest(".spoken, #js-plotly-tester, option")) return false;
    if (!node.checkVisibility({ visibilityProperty: true, opacityProperty: true })) return false;
    const box = node.getBoundingClientRect();
    const isSmall = parseFloat(getComputedStyle(node).fontSize) < least;
    return box.width > 1 && (isSmall || box.bottom > innerHeight || box.right > innerWidth);
  }).map((node) => node.textContent);
}"""

# List the parts of a slide that end below the screen. A player's table follows its own step.
OFF_THE_SCREEN = """() => [...document.querySelectorAll(".st-key-slide .stElementContainer")]
  .filter((node) => node.checkVisibility() && node.getBoundingClientRect().bottom > innerHeight)
  .map((node) => node.className)"""

# Put the clock forward, and let the page's timers that are due run first.
A_MINUTE_PASSES = """() => {
  const now = Date.now;
  Date.now = () => now() + 60_000;
  return new Promise((resolve) => setTimeout(resolve, 100));
}"""


def presses(slide):
    return max(len(slide.stops), len(slide.steps), 1)


def click_on(page, times, key="PageDown"):
    for _ in range(times):
        page.keyboard.press(key)


def test_one_clicker_gives_the_class_and_each_slide_ends_readable(visit):
    page = visit()
    teach(page, "Give the class")
    expect(page.get_by_role("group", name="Tour")).to_be_visible()
    expect(page.get_by_role("button", name=re.compile("Leave"))).to_have_count(1)
    expect(page.get_by_role("button", name=re.compile("^Next"))).to_have_count(1)
    for slide in CLASS:
        expect(page.get_by_role("heading", level=1)).to_have_text(slide.caption)
        # Presses that come before the page has caught up must neither be lost nor skip anything.
        click_on(page, presses(slide) - 1)
        if slide.steps:
            last = slide.steps[-1].rpartition("&")[2].replace(",", "%2C")
            expect(page).to_have_url(re.compile(re.escape(last) + "(&|$)"))
        settle(page)
        expect(page.get_by_role("heading", level=1)).to_have_text(slide.caption)
        assert urlsplit(page.url).path == f"/{slide.page}"
        assert page.evaluate(UNREADABLE, 18) == [], slide.caption
        click_on(page, 1, "ArrowRight")
    assert page.evaluate("Boolean(document.fullscreenElement)")
    page.keyboard.press("Escape")
    expect(page).not_to_have_url(re.compile("slide|present"))


def test_a_slide_can_be_changed_is_reset_on_return_and_is_left_as_it_stands(visit):
    page = visit("?slide=2", 1920, 1080, new=True)
    value = page.locator('[data-gamma="2"] .value')

    def type_start():
        value.click()
        page.keyboard.type("7")
        page.keyboard.press("Enter")
        expect(page).to_have_url(re.compile("start=7"))
        settle(page)

    assert page.evaluate(UNREADABLE, 25) == []
    type_start()
    click_on(page, 1, "ArrowLeft")
    expect(page.locator(".progress .counter")).to_have_text("9 / 12")
    page.get_by_label("Slide", exact=True).select_option("3")
    expect(page.get_by_role("heading", level=1)).to_have_text(CLASS[2].caption)
    page.get_by_role("button", name="Previous step").click()
    expect(value).to_have_text("1")
    expect(page.locator(".progress .counter")).to_have_text("12 / 12")
    type_start()
    page.keyboard.press("Escape")
    expect(page.get_by_label("γ₂", exact=True)).to_have_value("7")
    expect(page.get_by_label("γ₂", exact=True)).to_be_visible()


@pytest.mark.parametrize("reloads", [False, True])
def test_leaving_the_class_brings_back_the_typed_matrix_and_its_step(visit, reloads):
    page = visit("?matrix=typed&entries=4,1,;2,5,1;1,2,6&step=2", new=reloads)
    type_entry(page, "9")
    page.get_by_role("slider", name="Step").fill("2")
    expect(page).to_have_url(re.compile("entries=9.*step=2"))
    before = page.url
    teach(page, "Give the class")
    page.get_by_label("Slide", exact=True).select_option("8")
    expect(page).to_have_url(re.compile("stability.*slide=8"))
    if reloads:
        page.reload()
    settle(page)
    page.keyboard.press("Escape")
    expect(page).to_have_url(before)
    expect(page.locator('[data-gamma="1"] .value')).to_have_text("9")
    expect(page.locator(".progress .counter")).to_have_text("2 / 3")


def test_the_clicker_goes_on_from_the_step_on_the_screen(visit):
    page = visit("?slide=8", new=True)

    def arrives(pattern):
        expect(page).to_have_url(re.compile(pattern))
        settle(page)

    click_on(page, 2)
    arrives(r"start=2\.999")
    page.go_back()
    arrives(r"start=2\.34")
    click_on(page, 1)
    arrives(r"start=2\.999")
    page.reload()
    settle(page)
    click_on(page, 1)
    arrives(r"start=1\.5")
    click_on(page, 4, "PageUp")
    arrives("slide=7.*setting=exact")
    click_on(page, 6, "PageUp")
    expect(page.get_by_text("Choose an answer")).to_be_visible()
    arrives("slide=6&lesson=9&setting=forgetting$")
    page.get_by_text("When a term of y is zero").click()
    arrives("guess=2")
    click_on(page, 1)
    arrives("setting=wandering&guess=2")


def test_a_slow_server_loses_no_press(visit, url):
    page = visit("lessons", new=True)
    held, is_slow = [], False

    def relay(socket):
        def on_message(message):
            if is_slow and (held or ForwardMsg.FromString(message).HasField("delta")):
                held.append((socket, message))
            else:
                socket.send(message)

        socket.connect_to_server().on_message(on_message)

    @contextmanager
    def slow_server():
        nonlocal is_slow
        is_slow = True
        yield
        page.wait_for_selector("[data-test-script-state=running]")
        page.evaluate(A_MINUTE_PASSES)
        while held:
            socket, message = held[0]
            socket.send(message)
            del held[0]
        is_slow = False

    page.route_web_socket(re.compile("stream"), relay)
    page.goto(f"{url}?slide=8")
    settle(page)
    with slow_server():
        click_on(page, 3)
    expect(page).to_have_url(re.compile(r"start=1\.5"))
    settle(page)
    with slow_server():  # The press comes before the step to which Back has led.
        page.go_back()
        expect(page).to_have_url(re.compile(r"start=2\.999"))
        click_on(page, 1, "PageUp")
    expect(page).to_have_url(re.compile(r"start=2\.34"))


def test_a_link_on_a_slide_stays_in_the_class_and_the_clicker_leads_back(visit):
    page = visit("?slide=8")
    click_on(page, 1)
    page.get_by_text("0.0067 away").wait_for()
    page.get_by_role("link", name="Table at row 3").click()
    expect(page.locator('[data-gamma="8"]')).to_have_attribute("data-state", "current")
    settle(page)
    click_on(page, 2)
    expect(page).to_have_url(re.compile(r"stability.*start=2\.999.*slide=8"))


def test_without_a_clipboard_the_link_is_shown_and_a_clicker_closes_it(visit):
    page = visit("?slide=2", new=True)
    page.evaluate("() => { navigator.clipboard.writeText = () => Promise.reject(new Error()); }")
    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_role("dialog")).to_contain_text("slide=2")
    expect(page.locator(".qr-code")).to_have_count(0)  # No phone reaches a loopback address.
    page.keyboard.press("PageDown")
    expect(page.get_by_role("dialog")).to_be_hidden()
    assert "slide=2" in page.url


@pytest.mark.parametrize("query", ["matrix=dominant", "matrix=poisson&n=9&p=3", "n=30&p=12&q=12"])
def test_each_slide_on_the_lecturers_matrix_fits_at_its_last_step(visit, query):
    page = visit(f"?{query}")
    teach(page, "Give it with this matrix")
    page.get_by_label("Slide", exact=True).select_option("6")
    for number in (5, 4, 3, 2):
        settle(page)
        click_on(page, 1, "PageUp")
        expect(page).to_have_url(re.compile(f"slide={number}"))
        settle(page)
        assert page.evaluate(OFF_THE_SCREEN) == [], number
        if number == 5:
            expect(page.locator('[data-gamma="2"]')).to_be_in_viewport(ratio=1)
        else:
            expect(page.locator(".progress .counter")).to_have_text(re.compile(r"^(\d+) / \1$"))
        page.get_by_label("Slide", exact=True).select_option(str(number))
    page.get_by_label("Slide", exact=True).select_option("9")
    expect(page).to_have_url(re.compile("slide=9"))
    settle(page)
    assert page.evaluate(OFF_THE_SCREEN) == []
    page.keyboard.press("Escape")
    expect(page).not_to_have_url(re.compile("slide"))


def test_a_phone_has_its_menu_in_present_and_the_vote_fits(visit):
    page = visit("lessons?lesson=3&present=1", 390, 844)
    expect(page.get_by_test_id("stExpandSidebarButton")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Just show me")).to_be_in_viewport(ratio=1)
