"""A player as two Streamlit components: one brings its code, and the other its numbers.

Streamlit sends a component whole whenever its data change. Apart, the code is sent only once.
"""

import json
from functools import cache
from typing import Any

import streamlit as st

from pages.player.assets import joined


def show_player(name: str, js: str, css: str, data: dict[str, Any], **callbacks: Any) -> Any:
    """Draw `data` with the function `draw` of the script, and return the component's result."""
    code, numbers = _scripts(name, js, css)
    st.components.v2.component(f"{name}-code", js=code)(key=f"code-of-{name}")
    return st.components.v2.component(name, js=numbers)(key=name, data=data, **callbacks)


@cache
def _scripts(name: str, js: str, css: str) -> tuple[str, str]:
    shared, name = joined("component.js"), json.dumps(name)
    offer = f"export default () => playerCode({name}).resolve({{ draw, css: {json.dumps(css)} }});"
    use = f"export default (context) => drawWhenLoaded({name}, context);"
    return f"{shared}\n{js}\n{offer}", f"{shared}\n{use}"
