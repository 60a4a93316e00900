"""The γ table, filled cell by cell."""

import streamlit as st

from darboux.base import InputError, ZeroPivotError, count
from darboux.factor import PartialTables
from pages.figures.tables import table_frame
from pages.model.limits import PLAYER_N, PLAYER_P
from pages.player.data import has_network
from pages.player.handouts import handouts
from pages.player.widget import player
from pages.widgets import messages, session
from pages.widgets.failure import failure
from pages.widgets.notices import arrangement_notices, matrix_notices, singularity_notice


def show() -> None:
    built = session.built_problem()
    try:
        top = built.leading_tables
    except InputError as error:
        matrix_notices()
        return failure(error)
    # The player tells of a zero pivot itself. A warning above it would move A while it is typed.
    is_told = has_network(built) and isinstance(top.cut, ZeroPivotError)
    # The container keeps the player in its place when a notice comes or goes.
    with st.container():
        arrangement_notices()
        if not is_told:
            _show_faults(top)
    messages.introduction(
        "The γ’s below split a <b>banded matrix A</b> into <b>bidiagonal factors</b>, which solve "
        "Ax = b in short sweeps and can give accurate eigenvalues."
    )
    player(built)
    if top.tables and not has_network(built):
        what = "the table as far as it exists" if top.breakdowns else "the finished table"
        st.info(f"The player ends at p, q = {PLAYER_P}. Here is {what}.")
        for table in top.tables:
            st.dataframe(table_frame(table), alt=f"The table of the {table.side} side")
    if is_told or top.breakdowns:
        with st.container(key="spoilers"):
            for breakdown in top.breakdowns:
                messages.warning(f"The table breaks down. {breakdown}")
            if is_told:
                _show_faults(top)
    if 0 < top.n < built.A.n:
        why = "" if top.cut else f" The player ends at {PLAYER_N} rows."
        st.caption(
            f"This shows the first {count(top.n, 'row')} of {built.A.n:,}, "
            f"with the same numbers as in the whole table.{why}"
        )
    handouts(built)


def _show_faults(top: PartialTables) -> None:
    singularity_notice()
    if top.cut:
        failure(top.cut)


show()
