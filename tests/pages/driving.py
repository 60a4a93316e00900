"""Opening the app without a browser, and reading what it shows."""

import json
import re
from functools import cache
from html import unescape
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.runtime.scriptrunner.script_cache import ScriptCache
from streamlit.testing.v1 import AppTest, app_test, local_script_runner

from pages.model.link import to_address, to_link
from pages.state.state import page_options

# Each AppTest would read every installed package's metadata, in search of components that the app
# does not use. That took more than half of these tests' time.
BidiComponentManager.discover_and_register_components = lambda self, **options: None
# Each run would also compile the pages again, which a server does once.
app_test.ScriptCache = local_script_runner.ScriptCache = cache(ScriptCache)

ROOT = Path(__file__).parents[2]
PAGES = (
    "gamma_table",
    "factors",
    "residual",
    "stability",
    "eigenvalues",
    "solve",
    "lessons",
    "method",
    "worksheet",
)


def visit(page="gamma_table", query=""):
    at = AppTest.from_file(str(ROOT / "pages" / "_shell.py"), default_timeout=120)
    at.query_params.update(parse_qsl(query, keep_blank_values=True))
    return run(at.switch_page(f"{page}.py") if page != "gamma_table" else at)


def run(at):
    """Rerun. `at` may also be a widget that was just set."""
    at = at.run()
    assert not at.exception, [(error.message, error.stack_trace) for error in at.exception]
    return at


def go(at, page):
    return run(at.switch_page(f"{page}.py"))


def click(at, label):
    return run(next(button for button in at.button if button.label == label).click())


def key_of(at, name):
    """An uploader gets a new key whenever the server empties it."""
    return at.session_state.viewer.fields.get(name).key


def widget(at, name):
    for more in at.sidebar.toggle:
        if name in ("seed", "arithmetic", "ordering", "padding") and not more.value:
            run(more.set_value(True))
    key = key_of(at, name)
    return next(node for node in at._tree if getattr(node, "key", None) == key)


def enter(at, name, value):
    return run(widget(at, name).set_value(value))


def upload(at, name, data, key="matrix-file"):
    return run(
        at.file_uploader(key=key_of(at, key)).set_value((name, data, "application/octet-stream"))
    )


def downloaded(at, label):
    """Press a download's button, and return the hidden ones that hold a file."""
    return click(at, label).get("download_button")


def said(at, *kinds):
    """The text on the page, without Markdown's escapes."""
    opening = (
        [] if kinds else [x.proto.body for x in at.get("html") if '"introduction"' in x.proto.body]
    )
    kinds = kinds or ("markdown", "caption", "error", "warning", "info", "success")
    text = " ".join([*opening, *(element.value for kind in kinds for element in getattr(at, kind))])
    return text.replace("\\", "").replace("\u2060", "")


def state(at):
    return at.session_state.viewer.state


def problem(at):
    return state(at).problem


def built(at):
    return at.session_state.viewer.cache["built_problem"][1]


def query(at):
    return {name: v[-1] if isinstance(v, list) else v for name, v in at.query_params.items()}


def address(state):
    """This is the query that the address bar has in a state."""
    return to_address(state.problem) | page_options(state)


def heading(at):
    captions = [x.proto.body for x in at.get("html") if x.proto.body.startswith("<h1")]
    return unescape(re.sub("<.*?>", "", captions[0])) if captions else at.title[0].value


def shared(at):
    """This is the query that Copy link gives."""
    return urlencode(to_link(problem(at))[0])


def steer(at, name, value):
    """The page Solve your matrix has no sidebar, so this takes a detour."""
    return go(enter(go(at, "factors"), name, value), "solve")


def charts(at):
    return [json.loads(chart.proto.spec) for chart in at.get("plotly_chart")]
