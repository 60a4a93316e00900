"""A player as two Streamlit components: one brings its code, and the other its numbers.

Streamlit sends a component whole whenever its data change. Apart, the code is sent only once.
"""

from functools import cache
from typing import Any

import streamlit as st

from pages.model import link
from pages.player.assets import bundle, text
from pages.widgets import session


def show_player(name: str, data: dict[str, Any], **callbacks: Any) -> Any:
    """Draw `data`, which `modules/mount.js` describes, and return the component's result."""
    code, numbers = _scripts(name)
    data = {"opened": session.viewer().links_opened, **data}
    st.components.v2.component(f"{name}-code", js=code)(key=f"code-of-{name}")
    return st.components.v2.component(name, js=numbers)(key=name, data=data, **callbacks)


def linked_player(name: str, content: Any, option: str, first: int, last: int) -> None:
    """Play `content` from the step that the link's `option` names, or else from `first`."""
    place = {"step": session.option(option, first, link.whole(0, last))}
    in_link = {"options": {"step": option}, "defaults": {"step": first}}
    show_player(name, {"content": content, "place": place, **in_link})


@cache
def _scripts(name: str) -> tuple[str, str]:
    loader = text("modules/loader.js")
    return (
        f'{loader}\noffer("{name}", {bundle(name)});\nexport default () => {{}};',
        f'{loader}\nexport default (context) => drawWhenOffered("{name}", context);',
    )
