import pytest
from playwright.sync_api import expect

from benchmarks.serving import serving, settle
from tests.browser.navigation import open_link

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def url():
    with serving() as server:
        yield server.url


@pytest.fixture(scope="session")
def shared_context(browser):
    """Its cache saves fetching Streamlit's scripts for each tab."""
    with browser.new_context() as context:
        yield context


@pytest.fixture(scope="session")
def tabs():
    """These tabs have the app loaded and wait for the next test, by their kind of screen."""
    return {}


@pytest.fixture
def visit(browser, shared_context, tabs, url, request):
    """Open a page. A script error, a traceback or an outside request fails the test.

    A tab serves one test after another, unless a test asks to be a `new` visitor or uploads.
    """
    used, faults, failures = [], [], request.session.testsfailed

    def on_request(sent):
        if not sent.url.startswith((url, "ws" + url[4:], "data:", "blob:", "file:")):
            faults.append(sent.url)

    def on_error(error):
        faults.append(error)

    def open_page(path="", width=1366, height=768, new=False, **options):
        is_own = new or path.startswith(("solve", "file:", url))
        kind = None if is_own else (width < 768, str(options))
        page = tabs.pop(kind, None) or (
            browser.new_page(**options) if options else shared_context.new_page()
        )
        used.append((kind, page))
        page.set_viewport_size({"width": width, "height": height})
        page.on("pageerror", on_error)
        page.on("request", on_request)
        if page.url != "about:blank":
            open_link(page, path)
        else:
            page.goto(path if path.startswith(("file:", url)) else url + path)
            if not path.startswith("file:"):
                settle(page)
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
