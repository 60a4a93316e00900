"""Giving the class: the present slide, and moving through the plan."""

from urllib.parse import parse_qsl

import streamlit as st

from pages.course.plan import SLIDES, Slide
from pages.model import link
from pages.widgets import session
from pages.widgets.assets import asset


def number() -> int:
    """Return the slide's number from 1, or 0 outside the class."""
    return session.option("slide", 0, link.whole(1, len(SLIDES)))


def current() -> Slide | None:
    """Return the slide, unless a link on it has led to another page."""
    slide = SLIDES[number() - 1] if number() else None
    return slide if slide and slide.page == session.viewer().page else None


def shows(part: str) -> bool:
    """Tell whether to draw this part of a page, of which a slide may want only one."""
    slide = current()
    return not slide or slide.part in ("", part)


def follow() -> None:
    """Open the slide that a link names, unless it gives a problem too, and go to its page."""
    state = session.viewer()
    if state.link_is_new and number():
        session.set_view(present="1")
        if not set(st.query_params) - {"slide", "present"}:
            _open(number())
    page, state.next_page = state.next_page, None
    # A switch empties the URL, which must not be taken for a new link.
    state.edited = page is not None and page != state.page
    if state.edited:
        st.switch_page(f"{page or 'gamma_table'}.py")


def deck() -> None:
    """Draw the button that starts the class, or else the controls of its slides."""
    state, slide = session.viewer(), current()
    data = {
        "slide": number(),
        "isAway": bool(number()) and not slide,
        "step": state.slide_steps.get(number(), 0),
        "steps": len(slide.steps) if slide else 0,
        "stops": slide.stops if slide else (),
        "names": [each.name for each in SLIDES],
        "opened": state.links_opened,
    }
    component = st.components.v2.component("deck", css=asset("toolbar.css"), js=asset("deck.js"))
    component(key="deck", data=data, on_go_change=_go, width="content")


def _go() -> None:
    event = st.session_state.deck.get("go") or {}
    slide, step = event.get("slide", -1), event.get("step", -1)
    if slide == 0:
        session.set_view(slide=None, present=None)
    elif step < 0 and slide in range(1, len(SLIDES) + 1):
        _open(slide)
    elif (shown := current()) and step in range(len(shown.steps)):
        _take_step(shown, step)
    elif number():  # A link has led away from the slide, which is now taken up as it was left.
        state = session.viewer()
        state.edited, state.next_page = True, SLIDES[number() - 1].page


def _open(index: int) -> None:
    state, slide = session.viewer(), SLIDES[index - 1]
    options = dict(parse_qsl("&".join([slide.query, *slide.steps[:1]])))
    session.open_link(options | {"slide": str(index), "present": "1"})
    state.edited, state.slide_steps[index], state.next_page = True, 0, slide.page


def _take_step(slide: Slide, step: int) -> None:
    """Set only the step's own options, so that whatever else was changed stays."""
    state = session.viewer()
    options = dict(parse_qsl(slide.steps[step], keep_blank_values=True))
    if changes := {name: text for name, text in options.items() if name in link.OPTIONS}:
        problem, _ = link.from_options(link.to_options(state.problem) | changes, state.problem)
        session.adopt(problem)
    session.set_view(
        **{name: text or None for name, text in options.items() if name not in changes}
    )
    state.slide_steps[number()] = step
