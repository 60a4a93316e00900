"""The events of the user's own slides. They have an Undo of their own, apart from the problem's."""

from collections.abc import Mapping
from dataclasses import replace
from urllib.parse import parse_qsl

from darboux.base import InputError
from pages.model.deck import PARTS, PLAYER_OPTIONS, Slide, showing, with_clicks
from pages.model.limits import LONGEST_CAPTION, MOST_CLICKS, MOST_SLIDES
from pages.model.options import VIEW_OPTIONS
from pages.model.parsers import one_of, whole
from pages.model.problem import Problem
from pages.state.slides import chosen_deck
from pages.state.state import MOST_UNDONE, State

_CLICKS = 5  # A new slide's player takes so many.
_ROWS_SIDE_BY_SIDE = 8  # A factor and the product of so many rows share a screen.


def edit_slides(state: State, action: str, key: str, text: str) -> State:
    """Apply an edit of the slide that has this key. `deck/types.js` lists the actions."""
    state = replace(state, slides_refusal="")
    if action == "undo":
        *earlier, slides = state.earlier_slides or [state.slides]
        return replace(state, slides=slides, earlier_slides=tuple(earlier))
    try:
        slides = _edited(state, action, key, text)
    except InputError as error:
        return replace(state, slides_refusal=str(error))
    if list(slides.items()) == list(state.slides.items()):
        return state
    earlier = [*state.earlier_slides, state.slides][-MOST_UNDONE:]
    return replace(state, slides=slides, earlier_slides=tuple(earlier))


def _edited(state: State, action: str, key: str, text: str) -> Mapping[str, Slide]:
    slides = dict(state.slides)
    if action == "add":
        return _extended(slides, {key: _present_view(state, text)})
    if action == "copy":
        deck = chosen_deck(state, text) or ()
        return _extended(slides, {f"{key}-{k}": slide for k, slide in enumerate(deck)})
    if not (slide := slides.get(key)):  # Another tab has removed it.
        return slides
    match action:
        case "caption":
            slides[key] = slide._replace(caption=text[:LONGEST_CAPTION])
        case "clicks":
            slides[key] = with_clicks(slide, whole(0, MOST_CLICKS)(text))
        case "part":
            part = one_of(PARTS.get(slide.page, ()))(text)
            slides[key] = with_clicks(slide._replace(part=part), _CLICKS)
        case "replace":
            slides[key] = _present_view(state, text)._replace(caption=slide.caption)
        case "remove":
            del slides[key]
        case "move":
            keys = [other for other in slides if other != key]
            keys.insert(max(list(slides).index(key) + int(text), 0), key)
            return {other: slides[other] for other in keys}
    return slides


def _extended(slides: dict[str, Slide], new: dict[str, Slide]) -> dict[str, Slide]:
    if len(slides | new) > MOST_SLIDES:
        raise InputError(f"A deck holds at most {MOST_SLIDES} slides. Remove some to add more.")
    return slides | new


def _present_view(state: State, address: str) -> Slide:
    """Only the browser knows where a player stands, and it gives that in the `address`."""
    view, in_address = {}, dict(parse_qsl(address))
    for name, option in VIEW_OPTIONS.items():
        source = in_address if option.writer == "player" else state.view
        if option.page == state.page and name in source:
            view[name] = source[name]
    slide = showing(Slide("", state.page, "", _part(state, view)), state.problem, view)
    if state.page == "lessons" and "guess" not in view:  # A click then shows the answer.
        return slide._replace(steps=("guess=", "guess=0"))
    return with_clicks(slide, _CLICKS)


def _part(state: State, view: Mapping[str, str]) -> str:
    """Choose the part of a long page that the viewer has used, or else the one that it opens on."""
    if PLAYER_OPTIONS.get(state.page) in view:
        return "player"
    if state.page == "eigenvalues" and state.problem.matrix == Problem.matrix:
        return "example"
    if state.page == "factors" and state.problem.n > _ROWS_SIDE_BY_SIDE:
        return "product" if "multiplied" in view else "factor"
    return next(iter(PARTS.get(state.page, ())), "")
