"""The menu Teach, the editor of my slides, and the controls of a deck, as one component."""

from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from pages.course.own_class import can_teach
from pages.model import deck as decks
from pages.model.catalogue import CATALOGUE
from pages.model.deck import PARTS, Slide
from pages.model.limits import LONGEST_CAPTION, LONGEST_LINK, MOST_CLICKS, MOST_SLIDES, TYPED_N
from pages.model.options import PAGES
from pages.model.problem import Problem
from pages.player.component import show_player
from pages.state import links, slides
from pages.state.state import State
from pages.widgets import session
from pages.widgets.assets import asset


def presenter() -> None:
    """Send what `deck/types.js` describes."""
    state = session.state()
    number, slide = slides.slide_number(state), slides.current_slide(state)
    deck = slides.playing_deck(state) if number else ()
    data = {
        "slide": number,
        "captions": [each.caption or PAGES[each.page] for each in deck],
        "isAway": bool(number) and not slide,
        "step": slides.slide_step(state),
        "steps": len(slide.steps) if slide else 0,
        "stops": slide.stops if slide else (),
        "playerOption": slide.player_option if slide else "",
        "isPresenting": session.is_presenting(),
        "offered": [] if number else _offered(state),
        "mine": session.cached("my slides", tuple(state.slides.items()), lambda: _mine(state)),
        "canUndo": bool(state.earlier_slides),
        "refusal": state.slides_refusal,
        "adopted": state.adopted,
    }
    show_player("deck", data, asset("toolbar.css"), on_go_change=_go, width="content")


def _offered(state: State) -> list[str]:
    """The first example is the class's own, so there is nothing to choose."""
    problem, names = state.problem, ["class"]
    is_small = problem != Problem() and problem.n <= TYPED_N
    if is_small and session.cached(
        "can teach", problem, lambda: can_teach(problem, session.built_problem())
    ):
        names.append("own")
    if slides.chosen_deck(state, "last") not in (None, slides.chosen_deck(state, "mine")):
        names.append("last")
    return names


def _mine(state: State) -> dict[str, Any]:
    deck = tuple(state.slides.values())
    text = decks.packed(deck)
    note = (
        f"This browser keeps your slides. They are {len(deck)} of at most {MOST_SLIDES}, "
        f"and their link has {len(text):,} of at most {LONGEST_LINK:,} characters."
    )
    if any(slide.stops for slide in deck):
        note = f"Clicks step a slide’s player, the last one to its end; 0 keeps it still. {note}"
    if decks.is_private(deck):
        note += " Both hold the numbers of your uploaded A and b."
    return {
        "slides": [_row(slide) | {"key": key} for key, slide in state.slides.items()],
        "note": decks.past_limits(text, len(deck)) or note,
        "longestCaption": LONGEST_CAPTION,
        "mostClicks": MOST_CLICKS,
    }


def _row(slide: Slide) -> dict[str, Any]:
    options, about = slide.options, [PAGES[slide.page]]
    if slide.page not in ("lessons", "method"):
        titles = {name: entry.title for name, entry in CATALOGUE.items()} | {"typed": "Typed in"}
        about.append(titles.get(options.get("matrix", Problem.matrix), options.get("file", "")))
    for name in ("lesson", "start", slide.player_option):
        if options.get(name, "own") != "own" and (name, options[name]) != ("tour", "0"):
            about.append(f"{name} {options[name]}")
    has_clicks = slide.player_option and not slide.steps  # Its steps take the clicks instead.
    return {
        "caption": slide.caption,
        "about": " · ".join(about),
        "part": slide.part,
        "parts": PARTS.get(slide.page, {}),
        "clicks": max(len(slide.stops) - 1, 0) if has_clicks else None,
    }


def _go() -> None:
    """Follow a `Target` of `deck/types.js`."""
    target = st.session_state.deck.get("go") or {}
    if "present" in target:
        session.set_view(present=target["present"] or None)
    elif "deck" in target:
        session.dispatch(_play, target["deck"], target["slide"])
    elif "step" in target:
        session.dispatch(_take_step, target["step"])
    elif target.get("slide"):
        session.dispatch(slides.go_to_slide, target["slide"], bool(target.get("atEnd")))
    elif (origin := target.get("origin")) and origin["page"] in PAGES:
        query, is_own = parse_qsl(origin["query"]), origin["deck"] == "own"
        session.dispatch(links.return_from_deck, origin["page"], query, is_own)
    else:
        session.dispatch(slides.leave_deck)


def _play(state: State, name: str, number: int) -> State:
    deck = slides.chosen_deck(state, name)
    return slides.open_slide(state, deck, min(number, len(deck))) if deck else state


def _take_step(state: State, step: int) -> State:
    is_away = not slides.current_slide(state)
    return slides.return_to_slide(state) if is_away else slides.take_step(state, step)
