"""A server on loopback and a browser, for the browser tests and the app's benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
STREAMLIT = (sys.executable, "-m", "streamlit", "run")
# The headless shell loads a page in two thirds of the time.
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]

# The socket is watched from the first call on. In Streamlit's messages, field 11 of a request asks
# for a run, and field 6 of a reply ends one, with the value 2 if another run follows.
_SETTLED = """async () => {
  if (!window.watchedSockets) {
    window.watchedSockets = new WeakSet();
    const send = WebSocket.prototype.send;
    const onReply = ({data}) => {
      const [field, status] = data.byteLength < 200 ? new Uint8Array(data).slice(-2) : [];
      if (field === 6 << 3 && status < 4 && status !== 2) window.isAwaiting = false;
    };
    WebSocket.prototype.send = function (data) {
      if (!window.watchedSockets.has(this)) this.addEventListener('message', onReply);
      window.watchedSockets.add(this);
      window.isAwaiting ||= data[0] === (11 << 3 | 2);
      send.call(this, data);
    };
  }
  const isIdle = () => {
    const drawn = [...document.querySelectorAll('[data-testid^=stBidiComponent]')]
      .filter((host) => host.shadowRoot?.querySelector('.player, .deck'));
    const awaited = 'player figure sequence cascade transformation deck worksheet'.split(' ')
      .filter((key) => document.querySelector(`.st-key-${key}`));
    return !window.isAwaiting
      && document.querySelector('[data-test-script-state=notRunning] h1')
      && !document.querySelector('[data-testid=stSkeleton]')
      && drawn.length >= awaited.length;
  };
  // A background task runs only when the page has no other work, such as a reply still to draw.
  // Five in a row also outlast the short timers of Streamlit and the player.
  for (let inARow = 0; inARow < 5; ) {
    const wasIdle = await scheduler.postTask(isIdle, {priority: 'background', delay: 50});
    inARow = wasIdle ? inARow + 1 : 0;
  }
  return true;
}"""


class Server(NamedTuple):
    url: str
    pid: int


@contextmanager
def serving(
    command: Sequence[str | Path] = (*STREAMLIT, "app.py"),
    cwd: Path = ROOT,
    environment: Mapping[str, str] | None = None,
    port: int = 0,
    base: str = "",
) -> Iterator[Server]:
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    flags = [
        "--server.address=127.0.0.1",
        f"--server.port={port}",
        "--server.headless=true",
        "--browser.gatherUsageStats=false",
    ]
    url, direct = (
        f"http://127.0.0.1:{port}/{base}",
        urllib.request.build_opener(urllib.request.ProxyHandler({})),
    )
    with subprocess.Popen(
        [*command, *flags], cwd=cwd, env=environment or os.environ, stdout=subprocess.DEVNULL
    ) as process:
        try:
            for _ in range(600):
                with suppress(OSError), direct.open(url + "_stcore/health", timeout=5):
                    break
                if process.poll() is not None:
                    raise RuntimeError(f"The server ended with status {process.returncode}.")
                time.sleep(0.1)
            yield Server(url, process.pid)
        finally:
            process.terminate()


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    """The Chromium on PATH, or else Playwright's own. Without either this fails; it never skips."""
    found = next(filter(None, map(shutil.which, _BROWSERS)), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=[*_QUIET, *flags])


def settle(page: Page) -> None:
    """Wait until the server has answered every request, and everything is drawn and stays so."""
    page.wait_for_function(_SETTLED, timeout=90_000)
