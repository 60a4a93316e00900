"""The player as a Streamlit component."""

from typing import Any

import streamlit as st

from darboux.base import InputError, gamma_name
from darboux.factor import start_cells, start_indices
from pages.model import parsers
from pages.model.built import BuiltProblem
from pages.model.limits import PLAYER_P, TYPED_N
from pages.model.options import OPTIONS, PAGES
from pages.player.component import in_link, show_player
from pages.player.data import REMEDIES, player_data
from pages.player.entries import adopt_entries, entries_data, replies
from pages.player.frames import drag_frames
from pages.player.tour import STEPS
from pages.state import events
from pages.widgets import session

_PLACE = [name for name, row in OPTIONS.items() if (row.page, row.writer) == ("", "player")]


def has_rows(built: BuiltProblem) -> bool:
    """A table that is cut after its first row has nothing to fill, and gives way to a small A."""
    top = built.leading_tables
    return bool(top.tables) and not (built.A.n <= TYPED_N and top.cut and top.tables[0].n == 1)


def player(built: BuiltProblem) -> None:
    """Show the problem's tables and A. If there is no table to play, A stands alone.

    Both are one component, since typing a matrix may pass through a zero pivot on its way.
    """
    has_table = has_rows(built) and max(built.A.p, built.A.q) <= PLAYER_P
    if not has_table and built.A.n > TYPED_N:
        return
    show_player(
        "player",
        (_tables(built) if has_table else {"content": {"entries": entries_data(built)}})
        | replies()
        | in_link({name: name for name in _PLACE}),
        on_start_change=_adopt_start,
        on_entries_change=adopt_entries,
        on_preset_change=_adopt_preset,
        on_frames_change=_ask_for_frames,
        on_page_change=_switch_page,
    )


def _tables(built: BuiltProblem) -> dict[str, Any]:
    """Return the tables, their frames, and the place in them that the link names."""
    content: dict[str, Any] = session.cached(
        "player", built, lambda: player_data(built) | {"entries": entries_data(built)}
    )
    side = session.option("side", parsers.one_of([t.side for t in built.leading_tables.tables]))
    steps = content["tables"][side == "upper"]["orders"][session.option("order")]
    # The way from A ends at q = 1, and has the pivots for steps too.
    source = session.option("from", None if built.A.q <= 1 else _only_from_l)
    total = len(steps) + built.leading_tables.tables[0].n * (source == "a")
    limits = {"step": parsers.whole(0, total), "tour": parsers.whole(1, STEPS)}
    return {
        "content": content,
        "frames": _frames(built),
        "place": {name: session.option(name, limits.get(name)) for name in _PLACE},
    }


def _only_from_l(text: str) -> str:
    if text != "l":
        raise InputError("The table fills from A only if q ≤ 1.")
    return text


def _frames(built: BuiltProblem) -> dict[str, Any]:
    """A change in the sidebar redraws without frames. The player asks for them in time."""
    if st.session_state.pop("wants_frames", False):
        st.session_state.has_frames = built
    # The first problem of each link gets them unasked.
    linked = session.cached("linked_problem", session.state().links_opened, session.problem)
    if st.session_state.get("has_frames") is not built and linked is not session.problem():
        return {}
    wanted = st.session_state.get("dragged_cell", "")
    return session.cached("frames", (built, wanted), lambda: drag_frames(built, wanted))


def _switch_page() -> None:
    if (page := st.session_state.player.get("page")) in PAGES:
        session.dispatch(events.switch_page, page)


def _adopt_start() -> None:
    st.session_state.wants_frames = True
    event, A = st.session_state.player.get("start"), session.built_problem().A
    if not event:
        return
    name, p = ("start", A.p) if event["side"] == "lower" else ("upper_start", A.q)
    cells = dict(zip(start_indices(p), start_cells(p), strict=True))
    if event["k"] not in cells:  # The sidebar has changed p in the meantime.
        return
    try:
        text = parsers.number(str(event["text"]))
    except InputError as error:
        label = gamma_name(event["k"], event["side"])
        st.session_state.mistake = f"{label}: {error} Its last value is still in use."
    else:
        session.dispatch(events.set_start, text, name, cells[event["k"]])


def _adopt_preset() -> None:
    st.session_state.wants_frames = True
    if (event := st.session_state.player.get("preset")) and event["preset"] in REMEDIES:
        session.edit(**{"start" if event["side"] == "lower" else "upper_start": event["preset"]})


def _ask_for_frames() -> None:
    st.session_state.wants_frames = True
    st.session_state.dragged_cell = str(st.session_state.player.get("frames"))
