"""What surrounds every page: the style sheet, the title, Present and Copy link."""

from functools import cache
from pathlib import Path

import streamlit as st

from pages.model.problem_file import problem_file
from pages.widgets import controls, session

_TOOLBAR = """
<div class="toolbar">
  <span role="status"></span>
  <input hidden readonly aria-label="The link, selected for copying">
  <button id="copy" title="The link restores this problem, page and step">Copy link</button>
  <button id="present" role="switch" title="Large type, no sidebar, full screen">Present</button>
</div>
"""


@cache
def _asset(name: str) -> str:
    return (Path(__file__).parent / name).read_text("utf-8")


def frame(title: str) -> None:
    presenting = session.is_presenting()
    st.html(f"<style>{_asset('style.css')}{_asset('presenting.css') * presenting}</style>")
    toolbar = st.components.v2.component(
        "toolbar", html=_TOOLBAR, css=_asset("toolbar.css"), js=_asset("toolbar.js")
    )
    with st.container(horizontal=True, vertical_alignment="center", key="heading"):
        st.title(title, anchor=False)
        clicked = toolbar(
            key="toolbar",
            data={"presenting": presenting, "linkIsWhole": session.viewer().link_is_complete},
            on_present_change=_switch_presenting,
            on_too_large_change=lambda: None,
            width="content",
        )
    if clicked.too_large:
        _too_large()


def problem_file_button() -> None:
    problem = session.problem()
    about = "The matrix, b and the starting data. The page Solve your matrix opens it again."
    controls.download("Problem file", lambda: problem_file(problem), "darboux-problem.mtx", about)


def _switch_presenting() -> None:
    session.set_view(present="1" if st.session_state.toolbar["present"] == "1" else None)


@st.dialog("This matrix is too large for a link")
def _too_large() -> None:
    st.write(
        "Share its problem file instead. Opened on the page **Solve your matrix**, it restores "
        "the matrix, b and the starting data."
    )
    problem_file_button()
