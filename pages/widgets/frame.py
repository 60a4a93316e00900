"""What surrounds every page: the style sheet, the title, Undo, the class, Present and Copy link."""

import streamlit as st

from pages.model.limits import UPLOAD_BYTES
from pages.model.problem_file import saved_problem
from pages.state import events
from pages.widgets import address, downloads, messages, session, slides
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
        st.button(
            "Undo",
            key="undo",
            icon=":material/undo:",
            disabled=not session.state().earlier,
            on_click=_undo,
        )
        if slides.number() or not presenting:  # The navigation needs the room.
            slides.deck()
        clicked = toolbar(
            key="toolbar",
            data={
                "presenting": presenting,
                "inClass": slides.number() > 0,
                "linkIsWhole": address.is_complete(),
                "isSharing": st.session_state.pop("is_sharing", False),
            },
            on_present_change=_switch_presenting,
            on_too_large_change=lambda: None,
            on_shared_change=lambda: st.session_state.update(is_sharing=True),
            width="content",
        )
    if clicked.too_large or (clicked.shared and not address.is_complete()):
        _too_large()
    elif clicked.shared:
        share(clicked.shared["address"], clicked.shared["isCopied"])


def problem_file_button(key: str) -> None:
    about = "The matrix, b and the starting data. The page Solve your matrix opens it again."
    if not downloads.button("Problem file", key, about):
        return
    with st.spinner("Making the file"):
        name, data = saved_problem(session.problem())
    downloads.send(name, data)
    if len(data) > UPLOAD_BYTES:
        messages.warning(
            f"Even compressed, this file has {len(data) / 10**6:.0f} MB, and uploads end at "
            f"{UPLOAD_BYTES // 10**6} MB. The command line reads it, but the app will not. "
            "To open this problem here again, keep its link or the file that it came from."
        )


def _undo() -> None:
    session.dispatch(events.undo)
    session.viewer().fields.forget_mistakes()


def _switch_presenting() -> None:
    session.set_view(present="1" if st.session_state.toolbar["present"] == "1" else None)


@st.dialog("This matrix is too large for a link")
def _too_large() -> None:
    st.write(
        "Share its problem file instead. Opened on the page **Solve your matrix**, it restores "
        "the matrix, b and the starting data."
    )
    problem_file_button("shared-problem")
