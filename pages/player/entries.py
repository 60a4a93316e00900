"""The entries of A on the stage, and the edits that come back from there."""

from typing import Any

import streamlit as st

from darboux.base import InputError, short
from pages.model import parsers
from pages.model.built import BuiltProblem
from pages.model.limits import TYPED_N
from pages.model.own_matrix import Edit, typed_rows
from pages.state import events
from pages.widgets import session


def entries_data(built: BuiltProblem) -> dict[str, Any] | None:
    """A is given whole, also where its table ends early, so that the cause can be mended."""
    A = built.matrix.A
    if A.n > TYPED_N:
        return None
    return {
        "texts": [list(map(short, row)) for row in A.toarray().tolist()],
        "typed": typed_rows(session.problem(), built),
        "p": A.p,
        "q": A.q,
    }


def replies() -> dict[str, Any]:
    """Tell the browser which of its edits have arrived, and what was wrong with one."""
    return {
        "adopted": st.session_state.get("adopted", 0),
        "mistake": st.session_state.pop("mistake", ""),
    }


def adopt_entries() -> None:
    """The browser repeats each edit until it is adopted, since a quick one may replace another."""
    adopted, edits = st.session_state.get("adopted", 0), list[Edit]()
    for edit in st.session_state.player.get("entries") or []:
        if edit["serial"] <= adopted:
            continue
        st.session_state.adopted, i, j = edit["serial"], edit["i"], edit["j"]
        try:
            edits.append((i, j, parsers.number(edit["text"].strip() or "0")))
        except InputError as error:
            st.session_state.mistake = (
                f"Row {i}, column {j} of A: {error} Its last value is still in use."
            )
    st.session_state.wants_frames = True
    session.dispatch(events.set_entries, edits)
