"""The app as a viewer's browser meets it: `python -m benchmarks.browser [redraw] [player]`."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.measuring import run, show
from benchmarks.serving import STREAMLIT, chromium, serving, settle

ROUNDS = 8
PAGES = {"γ table": "", "Factors": "factors", "Solve and residual": "residual"}
PAGES |= {"Solve your matrix": "solve"}
# The key of each control, and two values. Any start that is typed must not break down.
CHANGES = {"N": ("n", "9", "8"), "p": ("p", "2", "3"), "γ₂": ("start-2", "5", "1")}

# From the key press to the frame after the last message and the last change to the page.
_LISTENER = """
window.WebSocket = class extends WebSocket {
  constructor(...args) {
    super(...args);
    this.addEventListener('message', () => window.onReply?.());
  }
};"""
_STOPWATCH = """() => {
  window.redrawn = new Promise((resolve) => {
    let begun, last, hasReply = false;
    const mark = () => requestAnimationFrame(() => { last = performance.now(); });
    const observer = new MutationObserver(mark);
    const shadows = [...document.querySelectorAll('*')].flatMap((node) => node.shadowRoot ?? []);
    const changes = {subtree: true, childList: true, characterData: true, attributeFilter: ['d']};
    addEventListener('keydown', () => {
      begun = last = performance.now();
      window.onReply = () => { hasReply = true; mark(); };
      for (const root of [document.body, ...shadows]) observer.observe(root, changes);
    }, {capture: true, once: true});
    const watch = setInterval(() => {
      if (!hasReply || performance.now() - last < 400) return;
      clearInterval(watch);
      observer.disconnect();
      resolve(last - begun);
    }, 50);
  });
}"""

# The script's time for a key press, with the style and layout that it causes.
_STEPS = """async (steps) => {
  const times = [];
  for (let i = 0; i < steps; i++) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const begun = performance.now();
    document.body.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight', bubbles: true}));
    document.body.getBoundingClientRect();
    times.push(performance.now() - begun);
  }
  return times;
}"""


def opened(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(_LISTENER)
    page.goto(url)
    settle(page)
    return page


def redraw_time(page: Page, key: str, value: str) -> float:
    field = page.locator(f".st-key-{key} input")
    field.fill(value)
    page.evaluate(_STOPWATCH)
    field.press("Enter")
    return float(page.wait_for_function("window.redrawn", timeout=30_000).json_value())


def redraw() -> None:
    bare_page = (*STREAMLIT, Path(__file__).with_name("bare_page.py"))

    def rows() -> Iterator[list[str]]:
        for title, path in PAGES.items():
            page = opened(browser, app.url + path)
            figures = page.get_by_test_id("stPlotlyChart").count()
            peer = opened(browser, f"{bare.url}?figures={figures}")
            theirs, ours = [], {name: list[float]() for name in CHANGES}
            for _ in range(ROUNDS):
                theirs += [redraw_time(peer, "n", value) for value in CHANGES["N"][1:]]
                for name, (key, *values) in CHANGES.items():
                    ours[name] += [redraw_time(page, key, value) for value in values]
                page.get_by_text("Example’s").click()
                settle(page)
            floor, medians = np.median(theirs), [np.median(times) for times in ours.values()]
            cells = [f"{ms:.0f} ({ms / floor:.2f})" for ms in medians]
            yield [title, str(figures), f"{floor:.0f}", *cells]
            page.close()
            peer.close()

    with serving() as app, serving(bare_page) as bare, chromium() as browser:
        header = ["Page", "Plotly figures", "Bare page, ms", *(f"{n}, ms (ratio)" for n in CHANGES)]
        show("Redrawing after a change", header, rows())


def player() -> None:
    steps, first, frames = 300, 1000, list[object]()
    with serving() as app, chromium() as browser:
        page = opened(browser, app.url)
        page.on("websocket", lambda socket: socket.on("framesent", frames.append))
        page.goto(f"{app.url}?matrix=dominant&n=200&p=12&arithmetic=float64&step={first}")
        settle(page)
        frames.clear()
        times = page.evaluate(_STEPS, steps)
        assert page.get_by_label("Step", exact=True).input_value() == str(first + steps)
    figures = [f"{ms:.1f}" for ms in np.percentile(times, (50, 95, 100))]
    show(
        f"{steps} steps of the player, N = 200, p = 12",
        ["Median, ms", "95th percentile, ms", "Longest, ms", "Messages to the server"],
        [[*figures, str(len(frames))]],
    )


if __name__ == "__main__":
    run(redraw, player)
