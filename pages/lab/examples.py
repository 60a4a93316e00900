"""The lab's examples."""

import streamlit as st

from pages.model import link
from pages.state import events
from pages.widgets import session
from pages.widgets.scrolling import ask_to_scroll

EXAMPLES = {
    "A curve, p = 2": "matrix=constant&n=30&p=2&diagonals=2,1,4,1&start=1",
    "A map, p = 3": "matrix=constant&n=14&p=3&diagonals=1,1,1,5,1&start=0.5",
    "Poles and forgetting": "matrix=constant&n=30&p=2&diagonals=2,3,1&start=2.4",
    "Never settling": "matrix=whittaker&n=200&start=ones",
}


def show_examples() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Examples to try:", width="content")
        for title, query in EXAMPLES.items():
            st.button(title, on_click=_open, args=(query,))


def _open(query: str) -> None:
    ask_to_scroll()
    session.dispatch(events.open_example, link.problem_at(f"{query}&arithmetic=float64"))
    session.set_view(measure=None, law=None)
