"""The γ table, filled cell by cell."""

import streamlit as st

from darboux.base import InputError, count
from darboux.factor import PartialTables
from pages.figures.tables import table_frame
from pages.model.built import BuiltProblem
from pages.model.limits import PLAYER_N, PLAYER_P
from pages.player.handouts import handouts
from pages.player.widget import has_rows, player
from pages.widgets import messages, session
from pages.widgets.failure import failure
from pages.widgets.notices import matrix_notices


def show() -> None:
    with st.container():
        matrix_notices()
    built = session.built_problem()
    A = built.A
    st.container(key="introduction").write(
        "Darboux writes a **banded matrix A** as a product of **bidiagonal factors**. "
        "Their entries are the γ’s below, a column for each factor."
    )
    try:
        top = built.leading_tables
    except InputError as error:
        return failure(error)
    # The container keeps the player in its place when a failure comes or goes.
    with st.container():
        if top.cut:
            failure(top.cut)
    player(built)
    if not has_rows(built):
        with st.container(key="below-player"), st.container(key="extras"):
            return handouts(built)
    if max(A.p, A.q) > PLAYER_P:
        what = "the table as far as it exists" if top.breakdowns else "the finished table"
        st.info(f"The player ends at p, q = {PLAYER_P}. Here is {what}.")
        for table in top.tables:
            st.dataframe(table_frame(table), alt=f"The table of the {table.side} side")
    with st.container(key="below-player"):
        _show_notes(built, top)


def _show_notes(built: BuiltProblem, top: PartialTables) -> None:
    A, rows = built.A, top.tables[0].n
    if rows < A.n:
        why = "" if top.cut else f" The player ends at {PLAYER_N} rows."
        st.caption(
            f"This shows the first {count(rows, 'row')} of {A.n:,}, "
            f"with the same numbers as in the whole table.{why}"
        )
    if top.breakdowns:
        with st.container(key="spoilers"):
            for breakdown in top.breakdowns:
                messages.warning(f"The table breaks down. {breakdown}")
    with st.container(key="extras"):
        st.caption(
            "Point at a cell or a picture to see its numbers, and click to hold it. "
            "Keys: ← → step, space plays, Shift + arrows inspect cells."
        )
        handouts(built)


show()
