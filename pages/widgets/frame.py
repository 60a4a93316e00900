"""What surrounds every page: the style sheet, the title, Undo, Teach and Copy link."""

from collections.abc import Callable
from html import escape

import streamlit as st

from pages.model import deck, link
from pages.model.deck import Deck
from pages.model.options import PAGES
from pages.state import events, slides
from pages.widgets import session
from pages.widgets.assets import asset
from pages.widgets.sharing import Shared, share

_COPY = '<div class="toolbar"><button>Copy link</button></div>'
_SHORT_CAPTION = 70  # A longer one gets smaller type, on two lines.


def frame(title: str, has_sidebar: bool, presenter: Callable[[], None]) -> None:
    state = session.state()
    sheets = {
        "style.css": True,
        "presenting.css": session.is_presenting(),
        "slides.css": slides.slide_number(state),
        "no_sidebar.css": not has_sidebar,
    }
    st.html(f"<style>{''.join(asset(name) for name, is_used in sheets.items() if is_used)}</style>")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="heading"):
        if (slide := slides.current_slide(state)) and slide.caption.strip():
            size = "long" if len(slide.caption) > _SHORT_CAPTION else "short"
            st.html(f'<h1 class="caption {size}">{escape(slide.caption)}</h1>')
        else:
            st.title(title, anchor=False)
        st.button(
            "Undo", key="undo", icon=":material/undo:", disabled=not state.earlier, on_click=_undo
        )
        presenter()
        shared, decks = _copy_link()
    if shared:
        share(shared, decks.get(shared["deck"]))


def _copy_link() -> tuple[Shared | None, dict[str, Deck]]:
    """Draw the button. Return what a click has copied, and the decks that it can copy."""
    state, viewer = session.state(), session.viewer()
    problem, decks = state.problem, {"mine": tuple(state.slides.values())}
    if "deck" in state.view:
        decks["playing"] = slides.playing_deck(state)
    is_sharing, viewer.is_sharing = viewer.is_sharing, False
    numbers, is_whole = session.cached("link", problem, lambda: link.to_link(problem))
    links = session.cached(
        "deck links",
        tuple(decks.items()),
        lambda: {name: deck.to_link(decks[name]) for name in decks},
    )
    data = {
        "pages": list(PAGES),
        "linkIsWhole": is_whole,
        "numbers": numbers if problem.secret else None,
        "decks": links,
        "isSharing": is_sharing,
    }
    toolbar = st.components.v2.component(
        "toolbar", html=_COPY, css=asset("toolbar.css"), js=asset("frame.js")
    )
    clicked = toolbar(
        key="toolbar",
        data=data,
        on_shared_change=lambda: setattr(viewer, "is_sharing", True),
        width="content",
    )
    return clicked.shared, decks


def _undo() -> None:
    session.dispatch(events.undo)
    session.viewer().fields.forget_mistakes()
