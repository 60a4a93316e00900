import pytest
from playwright.sync_api import expect

from benchmarks.serving import serving, settle

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def url():
    with serving() as server:
        yield server.url


@pytest.fixture
def visit(browser, url):
    """Open a page. A script error, a traceback or an outside request fails the test."""
    pages, faults = [], []

    def local(address):
        return address.startswith((url, "ws" + url[4:], "data:", "blob:", "file:"))

    def open_page(path="", width=1366, height=768, **options):
        context = browser.new_context(viewport={"width": width, "height": height}, **options)
        pages.append(page := context.new_page())
        page.on("pageerror", faults.append)
        page.on("request", lambda request: local(request.url) or faults.append(request.url))
        page.goto(path if local(path) else url + path)
        if not path.startswith("file:"):
            settle(page)
        return page

    yield open_page
    for page in pages:
        faults += page.get_by_test_id("stException").all_inner_texts()
        page.context.close()
    assert not faults
