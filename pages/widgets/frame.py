"""What surrounds every page: the style sheet, the title, Undo, Teach and Copy link."""

import streamlit as st

from pages.model import link
from pages.model.options import PAGES
from pages.state import events
from pages.widgets import session, slides
from pages.widgets.assets import asset
from pages.widgets.sharing import share, share_as_file

_COPY = '<div class="toolbar"><button>Copy link</button></div>'


def frame(title: str, has_sidebar: bool) -> None:
    presenting, slide = session.is_presenting(), slides.current()
    sheets = {"style.css": True, "presenting.css": presenting, "slides.css": slides.number()}
    sheets["no_sidebar.css"] = not has_sidebar
    st.html(f"<style>{''.join(asset(name) for name, is_used in sheets.items() if is_used)}</style>")
    toolbar = st.components.v2.component(
        "toolbar", html=_COPY, css=asset("toolbar.css"), js=asset("frame.js")
    )
    problem, viewer = session.problem(), session.viewer()
    is_sharing, viewer.is_sharing = viewer.is_sharing, False
    shared, is_whole = session.cached("link", problem, lambda: link.to_link(problem))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="heading"):
        st.title(slide.line if slide else title, anchor=False)
        st.button(
            "Undo",
            key="undo",
            icon=":material/undo:",
            disabled=not session.state().earlier,
            on_click=_undo,
        )
        slides.deck()
        clicked = toolbar(
            key="toolbar",
            data={
                "pages": PAGES,
                "linkIsWhole": is_whole,
                "numbers": shared if problem.secret else None,
                "isSharing": is_sharing,
            },
            on_too_large_change=lambda: None,
            on_shared_change=lambda: setattr(viewer, "is_sharing", True),
            width="content",
        )
    if clicked.too_large or (clicked.shared and not is_whole):
        share_as_file()
    elif clicked.shared:
        share(clicked.shared["address"], clicked.shared["isCopied"])


def _undo() -> None:
    session.dispatch(events.undo)
    session.viewer().fields.forget_mistakes()
