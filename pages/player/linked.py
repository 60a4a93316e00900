"""A small player as a Streamlit component, which keeps its step in the link."""

from typing import Any

from pages.model import link
from pages.player.assets import joined
from pages.player.component import show_player
from pages.widgets import session

_SCRIPTS = ("dom.js", "controls.js", "stepper.js", "formula.js", "equation.js")


def linked_player(name: str, content: Any, option: str, first: int, last: int) -> None:
    """Play `content` with the files of this name, from the link's step or else `first`."""
    step = session.option(option, first, link.whole(0, last))
    js, css = joined(*_SCRIPTS, f"{name}.js", "linked.js"), joined("player.css", f"{name}.css")
    place = {
        "option": option,
        "first": first,
        "step": step,
        "opened": session.viewer().links_opened,
    }
    show_player(name, js, css, {"content": content, **place})
