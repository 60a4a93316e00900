import pytest
from playwright.sync_api import expect

from benchmarks.serving import serving, settle

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def url():
    with serving() as server:
        yield server.url


@pytest.fixture(scope="session")
def shared_context(browser):
    """Its cache saves loading Streamlit's scripts for each test. Each page is a new visitor."""
    with browser.new_context() as context:
        yield context


@pytest.fixture
def visit(browser, shared_context, url):
    """Open a page. A script error, a traceback or an outside request fails the test."""
    pages, faults = [], []

    def local(address):
        return address.startswith((url, "ws" + url[4:], "data:", "blob:", "file:"))

    def open_page(path="", width=1366, height=768, **options):
        pages.append(page := browser.new_page(**options) if options else shared_context.new_page())
        page.set_viewport_size({"width": width, "height": height})
        page.on("pageerror", faults.append)
        page.on("request", lambda request: local(request.url) or faults.append(request.url))
        page.goto(path if local(path) else url + path)
        if not path.startswith("file:"):
            settle(page)
        return page

    yield open_page
    for page in pages:
        faults += page.get_by_test_id("stException").all_inner_texts()
        page.close()
    assert not faults
