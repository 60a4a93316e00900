"""Two trials of one matrix as γ tables, with the cells that differ marked."""

from dataclasses import replace

import streamlit as st

from darboux.base import InputError, count
from darboux.factor import GammaTable
from pages.figures.tables import differing_cells, gamma_table
from pages.model.built import build_problem
from pages.model.limits import PLAYER_P, TYPED_N
from pages.model.trials import Trial
from pages.state.trials import trial_problem
from pages.widgets import messages, session


def show_comparison() -> None:
    state = session.state()
    pair = tuple(trial for trial in state.trials if trial.number in state.compared)
    if len(pair) == 1:
        st.caption("Choose a second trial of the same matrix to compare their γ tables.")
    if len(pair) != 2:
        return
    st.header(f"Trials {pair[0].number} and {pair[1].number} as γ tables", anchor=False)
    try:
        first, second = session.cached("comparison", pair, lambda: list(map(_tables, pair)))
    except InputError as error:
        return messages.warning(error)
    for tables in zip(first, second, strict=False):
        _show_side(pair, tables)


def _tables(trial: Trial) -> list[GammaTable]:
    if max(trial.p, trial.q) > PLAYER_P:
        raise InputError(f"Tables are compared up to p, q = {PLAYER_P}.")
    built = build_problem(trial_problem(session.state(), trial))
    tables = built.leading_tables.tables
    return [replace(table, L=table.L[:TYPED_N], values=table.values[:TYPED_N]) for table in tables]


def _show_side(pair: tuple[Trial, ...], tables: tuple[GammaTable, GammaTable]) -> None:
    differing, rows = differing_cells(*tables), min(table.n for table in tables)
    side = "On the upper side, " if tables[0].side == "upper" else ""
    where = f" in the first {rows} rows" if rows < pair[0].n else ""
    verb = "differs" if len(differing) == 1 else "differ"
    sentence = f"{side}{count(len(differing), 'cell')} {verb}{where}, in the digits shown."
    last = max((tables[0].position(k)[0] for k in differing), default=rows)
    if last < rows - 1 and not any(table.broken for table in tables):
        sentence += f" From row {last + 1} on they agree: the start is forgotten."
    st.write(sentence)
    with st.container(horizontal=True, key=f"comparison-{tables[0].side}"):
        for trial, table, other in zip(pair, tables, reversed(tables), strict=True):
            with st.container(width="content", gap="xxsmall"):
                messages.caption(f"Trial {trial.number}: {trial.start_name}")
                st.html(gamma_table(table, other), width="content")
