"""The player as a Streamlit component."""

from typing import Any

import streamlit as st

from darboux.base import InputError, gamma_name
from darboux.factor import start_indices
from pages.model import link
from pages.model.built import BuiltProblem
from pages.player.component import show_player
from pages.player.data import player_data
from pages.player.frames import drag_frames
from pages.player.tour import STEPS
from pages.widgets import session
from pages.widgets.start_editor import set_start

_LINKED_PAGES = ("factors", "residual", "eigenvalues")
_DEFAULTS = {"order": "row", "side": "lower", "predict": 0, "tour": 0}


def player(built: BuiltProblem) -> None:
    """Show the current problem's tables, from the place that the link names."""
    content = session.cached("player", built, lambda: player_data(built))
    tables = {table.side: table for table in built.leading_tables.tables}
    side = session.option("side", "lower", link.one_of(tables))
    order = session.option("order", "row", link.one_of(("row", "diagonal")))
    steps = content["tables"][side == "upper"]["orders"][order]
    place = {
        "side": side,
        "order": order,
        "step": session.option("step", 1, link.whole(0, len(steps))),
        "predict": int(session.option("predict", "0", link.one_of(("0", "1")))),
        "tour": session.option("tour", 0, link.whole(1, STEPS)),
    }
    data = {
        "content": content,
        "frames": _frames(built),
        "mistake": st.session_state.pop("mistake", ""),
        "place": place,
        "options": {field: field for field in place},
        "defaults": _DEFAULTS,
    }
    result = show_player(
        "player",
        data,
        on_start_change=_adopt_start,
        on_frames_change=_ask_for_frames,
        on_page_change=lambda: None,
    )
    if result.page in _LINKED_PAGES:
        st.switch_page(f"{result.page}.py")


def _frames(built: BuiltProblem) -> dict[str, Any]:
    """A change in the sidebar redraws without frames. The player asks for them in time."""
    state = st.session_state
    if state.pop("wants_frames", False) or session.viewer().link_is_new:
        state.has_frames = built
    if state.get("has_frames") is not built:
        return {}
    wanted = state.get("dragged", "")
    return session.cached("frames", (built, wanted), lambda: drag_frames(built, wanted))


def _adopt_start() -> None:
    st.session_state.wants_frames = True
    event, A = st.session_state.player.get("start"), session.built_problem().A
    if not event:
        return
    name, p = ("start", A.p) if event["side"] == "lower" else ("upper_start", A.q)
    if event["k"] in start_indices(p):  # The sidebar may have changed p in the meantime.
        try:
            set_start(name, start_indices(p).index(event["k"]), str(event["text"]))
        except InputError as error:
            label = gamma_name(event["k"], event["side"])
            st.session_state.mistake = f"{label}: {error} Its last value is still in use."


def _ask_for_frames() -> None:
    st.session_state.wants_frames = True
    st.session_state.dragged = str(st.session_state.player.get("frames"))
