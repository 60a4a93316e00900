"""The app as a viewer's browser meets it: `python -m benchmarks.browser [redraw] [player]`."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.measuring import run, show
from benchmarks.serving import STREAMLIT, chromium, serving, settle

ROUNDS = 8
PAGES = {"γ table": "", "Factors": "factors", "Residual": "residual"}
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
    script = Path(__file__).with_name("bare_page.py")
    # The app turns off Streamlit's collection after each run; the first peer keeps that default.
    default, tuned = ((*STREAMLIT, script, f"--runner.postScriptGC={on}") for on in (True, False))

    def rows() -> Iterator[list[str]]:
        for title, path in PAGES.items():
            page = opened(browser, app.url + path)
            figures = page.get_by_test_id("stPlotlyChart").count()
            peers = [opened(browser, f"{server.url}?figures={figures}") for server in (one, other)]
            theirs, ours = [list[float]() for _ in peers], {name: list[float]() for name in CHANGES}
            for _ in range(ROUNDS):
                for peer, times in zip(peers, theirs, strict=True):
                    times += [redraw_time(peer, "n", value) for value in CHANGES["N"][1:]]
                for name, (key, *values) in CHANGES.items():
                    ours[name] += [redraw_time(page, key, value) for value in values]
                page.get_by_role("combobox", name="Starting data").click()
                page.get_by_role("option", name="Example’s").click()
                settle(page)
            medians, floors = np.median([*ours.values()], axis=1), np.median(theirs, axis=1)
            against = [f"{ms:.0f} ({medians.max() / ms:.2f})" for ms in floors]
            yield [title, str(figures), *(f"{ms:.0f}" for ms in medians), *against]
            for each in (page, *peers):
                each.close()

    with serving() as app, serving(default) as one, serving(tuned) as other, chromium() as browser:
        header = ["Page", "Plotly figures", *CHANGES, "Bare page", "Bare page, the app’s settings"]
        show("Milliseconds to redraw, and the slowest change against each peer", header, rows())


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
