"""A player as a Streamlit component."""

from typing import Any

import streamlit as st

from pages.model.options import OPTIONS
from pages.model.parsers import step
from pages.player.assets import component_script
from pages.widgets import session, slides


def show_player(name: str, data: dict[str, Any], css: str | None = None, **settings: Any) -> None:
    """Draw `data`, which `modules/mount.js` describes."""
    data = {"opened": session.state().links_opened, "page": session.state().page, **data}
    component = st.components.v2.component(name, js=component_script(name), css=css)
    component(key=name, data=data, **settings)


def linked_player(name: str, content: Any, option: str, last: int) -> None:
    """Play `content` from the step that the link's `option` names. Such a link opens on it."""
    data = {"content": content, "place": {"step": session.option(option, step(last))}}
    data["isWanted"] = option in session.state().view and not slides.current()
    show_player(name, data | in_link({"step": option}))


def in_link(options: dict[str, str]) -> dict[str, Any]:
    """Tell a player which option of the link holds each field of its place, and its default."""
    defaults = {
        field: OPTIONS[name].default_for(session.problem()) for field, name in options.items()
    }
    return {"options": options, "defaults": defaults}
