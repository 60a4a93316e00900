"""What a visitor does, each time waiting for the state that it leads to."""

import re
from contextlib import suppress

import numpy as np
from playwright.sync_api import expect

from benchmarks.serving import settle

# Streamlit reads the address again after the Back button, which this imitates.
_GO = """(path) => {
  History.prototype.pushState.call(history, null, "", `/${path}`);
  dispatchEvent(new PopStateEvent("popstate"));
}"""


def open_link(page, path):
    """Open a link in a loaded tab, which is six times as fast as loading it.

    The way leads through a bare page, which drops players and widgets.
    """
    detour, heading = (
        ("solve", "Solve your matrix") if "lessons" in path else ("lessons", "Lessons")
    )
    page.evaluate(_GO, f"{detour}?n=1")
    page.wait_for_selector(f"[data-test-script-state=notRunning] h1:has-text('{heading}')")
    page.evaluate(
        _GO, path if "?" in path else f"{path}?seed=1"
    )  # No options would change nothing.
    page.wait_for_selector(f"h1:has-text('{heading}')", state="detached")
    settle(page)


def follow_link(page, url):
    """Go straight to a link, as Back does."""
    page.evaluate(_GO, url.split("/", 3)[3])


def count_messages(page):
    """Return a function that tells how many messages the page has sent to the server since now."""
    page.evaluate("""() => {
      const send = (window.plainSend ??= WebSocket.prototype.send);
      window.messages = 0;
      WebSocket.prototype.send = function (data) {
        window.messages += 1;
        send.call(this, data);
      };
    }""")
    return lambda: page.evaluate("window.messages")


def type_in_grid(page, text):
    """Type into the first cell of the sidebar's grid, which takes the focus after some frames."""
    grid = page.get_by_test_id("stSidebar").get_by_test_id("data-grid-canvas")
    cell = grid.get_by_test_id("glide-cell-0-0")
    expect(cell).to_be_attached()
    # Streamlit lets the selection move only once it has seen the pointer over the grid.
    grid.hover(position={"x": 20, "y": 49}, force=True)
    grid.focus()
    for _ in range(100):
        page.keyboard.press("Control+Home")
        with suppress(AssertionError):
            expect(cell).to_have_attribute("aria-selected", "true", timeout=300)
            break
    expect(cell).to_have_attribute("aria-selected", "true")
    page.keyboard.press("Enter")
    editor = page.locator(".gdg-input")
    expect(editor).to_be_focused()
    editor.fill(text)
    editor.press("Enter")
    expect(cell).to_have_text(text)
    settle(page)


def give_file(page, name, text, uploader="matrix"):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    with page.expect_response(re.compile("upload_file/.*")):
        page.locator(f"[class*=st-key-{uploader}-file] input").set_input_files(file)
    expect(page.get_by_test_id("stMain")).to_contain_text(f"“{name}”")
    settle(page)


def downloaded_x(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="x as CSV").click()
    return np.loadtxt(download.value.path(), delimiter=",", skiprows=1)
