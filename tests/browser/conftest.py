import pytest
from playwright.sync_api import expect

from benchmarks.serving import serving, settle
from tests.browser.navigation import open_link

expect.set_options(timeout=30_000)

# These tabs stand for different visitors, so each keeps its lasting work to itself.
_OWN_WORK = "Object.defineProperty(window, 'localStorage', {get: () => sessionStorage})"


@pytest.fixture(scope="session")
def url():
    with serving() as server:
        yield server.url


@pytest.fixture(scope="session")
def contexts(browser):
    """A context's cache saves fetching Streamlit's scripts for each tab. One has a touch screen."""
    clipboard = ["clipboard-read", "clipboard-write"]
    with (
        browser.new_context(permissions=clipboard) as plain,
        browser.new_context(has_touch=True) as touch,
    ):
        for context in (plain, touch):
            context.add_init_script(_OWN_WORK)
        yield {False: plain, True: touch}


@pytest.fixture(scope="session")
def tabs():
    """These tabs have the app loaded, and wait for the next test of their kind."""
    return {}


@pytest.fixture
def visit(browser, contexts, tabs, url, request):
    """Open a page. A script error, a traceback or an outside request fails the test.

    A tab serves one test after another, unless a test asks to be a `new` visitor.
    """
    used, faults, failures = [], [], request.session.testsfailed

    def on_request(sent):
        if not sent.url.startswith((url, "ws" + url[4:], "data:", "blob:", "file:")):
            faults.append(sent.url)

    def on_error(error):
        faults.append(error)

    def open_page(path="", width=1366, height=768, new=False, has_touch=False, **media):
        is_file, is_phone = path.startswith("file:"), width < 768
        # An upload stays in its session, so such tests have a tab of their own.
        kind = None if new or is_file or has_touch else (is_phone, path.startswith("solve"))
        if is_file:
            page = browser.new_page(offline=True)
        else:
            page = tabs.pop(kind, None) or contexts[has_touch or is_phone].new_page()
        used.append((kind, page))
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(**{"color_scheme": "light", "reduced_motion": "null", **media})
        page.on("pageerror", on_error)
        page.on("request", on_request)
        if is_file:
            page.goto(path)
        elif page.url == "about:blank":
            page.goto(url + path)
            settle(page)
        else:
            open_link(page, path)
        return page

    yield open_page
    for kind, page in used:
        faults += page.get_by_test_id("stException").all_inner_texts()
        if kind is None or kind in tabs or faults or request.session.testsfailed > failures:
            page.close()
            continue
        page.remove_listener("pageerror", on_error)
        page.remove_listener("request", on_request)
        page.mouse.up()
        page.mouse.move(0, 0)
        page.evaluate("document.fullscreenElement && document.exitFullscreen()")
        tabs[kind] = page
    assert not faults
