"""Opening a link in a tab that has the app loaded, which is six times as fast as loading it."""

from benchmarks.serving import settle

# Streamlit reads the address again after the Back button, which this imitates.
_GO = """(path) => {
  History.prototype.pushState.call(history, null, "", `/${path}`);
  dispatchEvent(new PopStateEvent("popstate"));
}"""


def open_link(page, path):
    """Open a link as new. The way leads through a bare page, which drops players and widgets."""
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
