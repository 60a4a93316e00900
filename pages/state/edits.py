"""The event of the edits that the browser's scripts make, and send until they are adopted."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NotRequired, TypedDict
from urllib.parse import parse_qsl

from darboux.base import InputError, gamma_name
from darboux.factor import start_cells, start_indices
from pages.model import parsers
from pages.model.built import bands
from pages.model.options import OPTIONS, PAGES
from pages.state import events, trials
from pages.state.my_slides import edit_slides
from pages.state.state import Refusal, State

_STARTS = {"lower": "start", "upper": "upper_start"}


class PlayerEdit(TypedDict):
    """The `kind` says what the `place` and the `text` are.

    entry: an entry of A, as in "2,1", and its value
    start: a starting cell, as in "lower-2", and its value
    dismiss: an entry whose refused text is given up
    preset: a side, and its new start
    frames: a starting cell that is about to be dragged
    view: no place, and options of the view as a query
    note: a trial's number, and its note
    page: the path of a page to go to
    slide-…: the key of one of my slides, and what `deck/types.js` says
    """

    serial: int
    kind: str
    place: str
    text: str
    isRepeated: NotRequired[bool]  # It was first sent to a session that is gone.


def take_edits(state: State, edits: Iterable[PlayerEdit]) -> State:
    for edit in edits:
        if edit["serial"] <= state.adopted:
            continue
        state = replace(state, adopted=edit["serial"])
        if edit.get("isRepeated") and state.complaints:  # Its upload did not outlive the session.
            continue
        refused = state.refused
        if edit["kind"] in ("entry", "start", "dismiss"):
            refused = tuple(each for each in refused if each.place != edit["place"])
        try:
            state = _apply(state, edit["kind"], edit["place"], edit["text"])
        except InputError as error:
            message = f"{_name(edit['place'])}: {error} Its last value is still in use."
            refused += (Refusal(edit["serial"], edit["place"], edit["text"], message),)
        state = replace(state, refused=refused, framed=state.problem)
    return state


def _apply(state: State, kind: str, place: str, text: str) -> State:
    if kind == "entry":
        i, j = map(int, place.split(","))
        return events.set_entries(state, [(i, j, parsers.number(text))])
    if kind == "start":
        side, k = place.split("-")
        width = bands(state.problem)[side == "upper"]
        cell = dict(zip(start_indices(width), start_cells(width), strict=True)).get(int(k))
        # The sidebar may have changed the band in the meantime.
        return events.set_start(state, parsers.number(text), _STARTS[side], cell) if cell else state
    if kind == "preset":
        start = OPTIONS[_STARTS[place]].parser_for(state.problem)(text)
        return events.edit(state, **{_STARTS[place]: start})
    if kind.startswith("slide-"):
        return edit_slides(state, kind.removeprefix("slide-"), place, text)
    if kind == "view":
        return events.set_view(state, **dict(parse_qsl(text)))
    if kind == "note":
        return trials.set_note(state, int(place), text)
    if kind == "frames":
        return replace(state, dragged=place)
    return events.switch_page(state, place) if kind == "page" and place in PAGES else state


def _name(place: str) -> str:
    if "," in place:
        return "Row {}, column {} of A".format(*place.split(","))
    side, _, k = place.partition("-")
    return gamma_name(int(k), side) if k else "The start"
