"""What surrounds every page: the style sheet, the title, the class, Present and Copy link."""

import streamlit as st

from pages.model.problem_file import problem_file
from pages.widgets import controls, session, slides
from pages.widgets.assets import asset
from pages.widgets.sharing import share

_TOOLBAR = """
<div class="toolbar">
  <button id="copy" title="The link restores this problem, page and step">Copy link</button>
  <button id="present" role="switch" title="Large type, no sidebar, full screen">Present</button>
</div>
"""


def frame(title: str) -> None:
    presenting, slide = session.is_presenting(), slides.current()
    sheets = {"style.css": True, "presenting.css": presenting, "slides.css": slides.number()}
    st.html(f"<style>{''.join(asset(name) for name, is_used in sheets.items() if is_used)}</style>")
    toolbar = st.components.v2.component(
        "toolbar", html=_TOOLBAR, css=asset("toolbar.css"), js=asset("toolbar.js")
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="heading"):
        st.title(slide.line if slide else title, anchor=False)
        if slides.number() or not presenting:  # The navigation needs the room.
            slides.deck()
        clicked = toolbar(
            key="toolbar",
            data={
                "presenting": presenting,
                "inClass": slides.number() > 0,
                "linkIsWhole": session.viewer().link_is_complete,
            },
            on_present_change=_switch_presenting,
            on_too_large_change=lambda: None,
            on_shared_change=lambda: None,
            width="content",
        )
    if clicked.too_large:
        _too_large()
    elif clicked.shared:
        share(clicked.shared["address"], clicked.shared["isCopied"])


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
