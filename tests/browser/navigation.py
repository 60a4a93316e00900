"""What a visitor does, each time waiting for the state that it leads to."""

import csv
import re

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


def type_entry(page, text, entry="0,0"):
    """Type over an entry of A on the page γ table."""
    page.locator(f'[data-entry="{entry}"]').click()
    page.keyboard.type(text)
    page.keyboard.press("Enter")
    page.keyboard.press("Escape")
    settle(page)


def follow(page, name):
    """Click a page in the navigation, where some are inside the menu Learn."""
    if name in ("Lessons", "The method", "Eigenvalues"):
        page.get_by_role("button", name="Learn").click()
        page.get_by_role("menuitem", name=name).click()
    else:
        page.get_by_test_id("stHeader").get_by_role("link", name=name, exact=True).click()


def teach(page, item):
    page.get_by_role("button", name="Teach").click()
    page.get_by_role("button", name=item, exact=True).click()


def come_to_rest(page):
    """Wait until nothing slides or fades any more."""
    settle(page)
    # A transition that ends inside a closed expander stays in the list.
    page.wait_for_function("document.getAnimations().every((one) => one.playState !== 'running')")


def unfold(page):
    """Open the part of the sidebar that is folded away, if it is closed."""
    sidebar = page.get_by_test_id("stSidebar")
    if not sidebar.get_by_label("More:").is_checked():
        sidebar.get_by_text("More:").click()
    expect(sidebar.get_by_role("combobox", name="Arithmetic")).to_be_visible()
    come_to_rest(page)


def open_menu(menu):
    """A menu closes when the page scrolls, so the scrolling must be over before the click."""
    menu.scroll_into_view_if_needed()
    come_to_rest(menu.page)
    menu.click()


def choose(page, label, option):
    """Choose from one of the sidebar's menus."""
    open_menu(page.get_by_test_id("stSidebar").get_by_role("combobox", name=label))
    page.get_by_role("option", name=option, exact=True).click()


def give_file(page, name, text, uploader="matrix"):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    with page.expect_response(re.compile("upload_file/.*")):
        page.locator(f"[class*=st-key-{uploader}-file] input").set_input_files(file)
    expect(page.get_by_test_id("stMain")).to_contain_text(f"“{name}”")
    settle(page)


def downloaded_x(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="x as CSV").click()
    header, *rows = csv.reader(download.value.path().read_text("utf-8-sig").splitlines())
    return np.array([row[header[0] == "Unknown" :] for row in rows], float).squeeze()
