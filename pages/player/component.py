"""A player as two Streamlit components: one brings its code, and the other its numbers.

Streamlit sends a component whole whenever its data change. Apart, the code is sent only once.
"""

from functools import cache
from typing import Any

import streamlit as st

from pages.model.options import OPTIONS
from pages.model.parsers import whole
from pages.player.assets import bundle, text
from pages.widgets import session


def show_player(name: str, data: dict[str, Any], **callbacks: Any) -> Any:
    """Draw `data`, which `modules/mount.js` describes, and return the component's result."""
    code, numbers = _scripts(name)
    data = {"opened": session.state().links_opened, "page": session.state().page, **data}
    st.components.v2.component(f"{name}-code", js=code)(key=f"code-of-{name}")
    return st.components.v2.component(name, js=numbers)(key=name, data=data, **callbacks)


def linked_player(name: str, content: Any, option: str, last: int) -> None:
    """Play `content` from the step that the link's `option` names."""
    place = {"step": session.option(option, whole(0, last))}
    show_player(name, {"content": content, "place": place, **in_link({"step": option})})


def in_link(options: dict[str, str]) -> dict[str, Any]:
    """Tell a player which option of the link holds each field of its place, and its default."""
    defaults = {
        field: OPTIONS[name].default_for(session.problem()) for field, name in options.items()
    }
    return {"options": options, "defaults": defaults}


@cache
def _scripts(name: str) -> tuple[str, str]:
    loader = text("modules/loader.js")
    return (
        f'{loader}\noffer("{name}", {bundle(name)});\nexport default () => {{}};',
        f'{loader}\nexport default (context) => drawWhenOffered("{name}", context);',
    )
