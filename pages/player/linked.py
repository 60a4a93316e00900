"""A small player as a Streamlit component, which keeps its step in the link."""

from typing import Any

import streamlit as st

from pages.model import link
from pages.player.assets import joined
from pages.widgets import session

_SCRIPTS = ("dom.js", "controls.js", "stepper.js", "formula.js", "equation.js")


def linked_player(name: str, content: Any, option: str, first: int, last: int) -> None:
    """Play `content` with the files of this name, from the link's step or else `first`."""
    step = session.option(option, first, link.whole(0, last))
    component = st.components.v2.component(
        name,
        css=joined("player.css", f"{name}.css"),
        js=joined(*_SCRIPTS, f"{name}.js", "linked.js"),
    )
    place = {
        "option": option,
        "first": first,
        "step": step,
        "opened": session.viewer().links_opened,
    }
    component(key=name, data={"content": content, **place})
