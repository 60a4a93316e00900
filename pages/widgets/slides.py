"""Giving the class: what the present slide shows, and its controls."""

from urllib.parse import parse_qsl

import streamlit as st

from pages.course.own_slides import can_teach
from pages.course.plan import SLIDES, Slide
from pages.model import link
from pages.model.limits import TYPED_N
from pages.model.options import PAGES
from pages.model.problem import Problem
from pages.state import slides
from pages.state.links import open_link
from pages.widgets import session
from pages.widgets.assets import asset


def number() -> int:
    return slides.slide_number(session.state())


def current() -> Slide | None:
    return slides.current_slide(session.state())


def deck() -> None:
    """Draw the menu Teach, or else the controls of the slides."""
    state, slide = session.state(), current()
    data = {
        "slide": number(),
        "page": state.page,
        "isPresenting": session.is_presenting(),
        "isAway": bool(number()) and not slide,
        "step": slides.slide_step(state),
        "steps": len(slide.steps) if slide else 0,
        "stops": slide.stops if slide else (),
        "names": [each.name for each in SLIDES],
        "opened": state.links_opened,
        "offersOwn": not number() and _may_teach(),
        "usesExample": slides.uses_example(state),
    }
    component = st.components.v2.component("deck", css=asset("toolbar.css"), js=asset("deck.js"))
    component(key="deck", data=data, on_go_change=_go, on_present_change=_present, width="content")


def _present() -> None:
    session.set_view(present="1" if st.session_state.deck["present"] == "on" else None)


def _may_teach() -> bool:
    """The first example is the class's own, so there is nothing to choose."""
    problem = session.problem()
    return problem != Problem() and problem.n <= TYPED_N and can_teach(session.built_problem())


def _teach_with(problem: Problem | None) -> None:
    session.dispatch(slides.teach_with, problem)
    if taught := session.state().taught:
        own = [str(number) for number, slide in enumerate(taught.slides, start=1) if slide]
        st.toast(f"Slides {', '.join(own[:-1])} and {own[-1]} use your matrix.")


def _go() -> None:
    """Follow a `Target` of deck.js."""
    target = st.session_state.deck.get("go") or {}
    before = target.get("before") or {}
    if target.get("begins"):
        _teach_with(session.problem() if before.get("isOwn") else None)
    elif before.get("isOwn") and not session.state().taught:  # The page was reloaded.
        problem, _ = link.from_options(
            dict(parse_qsl(before["query"])), session.state().known_problems
        )
        session.dispatch(slides.teach_with, problem)
    if target.get("slide") == 0:
        session.dispatch(slides.leave_class)
        # The browser also knows the player's step, and still knows the way back after a reload.
        if before.get("page") in PAGES:
            session.dispatch(open_link, before["page"], parse_qsl(before["query"]))
            if before.get("isOwn"):
                session.dispatch(slides.adopt_corrections)
    elif "step" not in target and target.get("slide") in range(1, len(SLIDES) + 1):
        session.dispatch(slides.open_slide, target["slide"], bool(target.get("atEnd")))
    elif current():
        session.dispatch(slides.take_step, target.get("step", -1))
    else:
        session.dispatch(slides.return_to_slide)
