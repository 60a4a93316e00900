"""Comparing starts by their columns, row by row."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from darboux.base import Array, approximate, column_name, gamma_name, short
from darboux.factor import Factors, gamma_index
from darboux.stability import SIDES, settles
from pages.figures import trajectories
from pages.figures.palette import column_colours
from pages.lab.problem import LabProblem
from pages.lab.view import View, change_view
from pages.model.parsers import one_of
from pages.model.subject import describe
from pages.model.trials import Trial
from pages.state.state import link_to
from pages.widgets import controls, session
from pages.widgets.chart import chart
from pages.widgets.fields import Binding

_PANELS, _HEIGHT = 3, 330
_DISTANCE = (
    "The distance is the largest difference, in each row, between a trial’s γ’s and "
    "this start’s. Where it falls, the start is forgotten."
)


def chosen_group(lab: LabProblem, view: View) -> tuple[str, str, range]:
    """Return the key, side and columns to draw. At first they are those that a drag moves."""
    groups, blamed = _groups(lab, view.x.side), lab.culprit
    column = blamed.column - 1 if blamed and blamed.side == view.x.side else 0
    first = next(key for key, (_, columns) in groups.items() if column in columns)
    key = session.option("view", one_of(groups), first)
    return key, *groups[key]


def show_trajectories(lab: LabProblem, view: View, trials: Sequence[Trial]) -> None:
    groups, blamed = _groups(lab, view.x.side), lab.culprit
    key, side, columns = chosen_group(lab, view)
    cell = (blamed.row, blamed.column) if blamed and blamed.side == side else None

    g = lab.columns(side)
    others = {t.number: lab.columns(side, t) for t in trials if t.values != lab.values}
    actual = _actual_columns(lab, side, cell[0] if cell else 0, g)
    width, limits = lab.width(side), lab.roots[side]
    colours = column_colours(side, width)[1:]
    shown = [(s, column_name(side, width, s + 1), colours[s]) for s in columns]
    mark = (*cell, gamma_name(gamma_index(width, *cell), side)) if cell else None

    whose = "Each factor’s γ" if side == "lower" else "The upper side’s γ′"
    is_cut = len(actual) + 1 < lab.built.A.n
    st.markdown(
        f"**{whose}, {f'in the first {len(actual) + 1:,} rows' if is_cut else 'row by row'}**"
    )
    chart(
        trajectories.columns(actual, others, shown, limits, _HEIGHT, mark),
        "trajectories",
        f"{whose} against the row",
        f"{describe(lab.built, lab.arithmetic)} {_DISTANCE if others else ''}",
        fitted=True,
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="comparing"):
        if len(groups) > 1:
            titles = {name: _title(lab, *group) for name, group in groups.items()}
            binding = Binding("view", key, lambda state, new: change_view(state, view, view=new))
            controls.select("Columns", binding, titles, width=150, label_visibility="collapsed")
        if others:
            st.caption(_DISTANCE)


def _groups(lab: LabProblem, first_side: str) -> dict[str, tuple[str, range]]:
    """Split the columns into panels. Links name the first column, with "o" for the other side."""
    groups = {}
    for side in sorted(SIDES, key=lambda side: side != first_side):
        width = lab.width(side)
        size = width if width == _PANELS + 1 else _PANELS
        for s in range(0, width if width > 1 else 0, size):
            key = str(s + 1) if side == first_side else f"o{s + 1}"
            groups[key] = side, range(s, min(s + size, width))
    return groups


def _title(lab: LabProblem, side: str, columns: range) -> str:
    ends = dict.fromkeys([columns[0], columns[-1]])
    return "…".join(column_name(side, lab.width(side), s + 1) for s in ends)


def _actual_columns(lab: LabProblem, side: str, row: int, otherwise: Array) -> Array:
    """Take the γ's from the factorization itself, far enough down to show the given row."""
    f = lab.built.outcome
    if isinstance(f, Factors):
        table = f.table if side == "lower" else f.upper_table
        assert table
        return approximate(table.values[: min(max(lab.A.n, round(1.2 * row)), f.n) - 1, 1:])
    return otherwise


def fate(lab: LabProblem, side: str) -> str:
    """Say how to read the columns, and where they tend."""
    reading = "A spike in a column is a near breakdown."
    limits = lab.roots[side]
    if limits is None:
        return reading
    roots = ", ".join(short(np.real_if_close(r, 1e6)[()], 3) for r in limits)
    factor = "1 + rz" if side == "lower" else "1 + r/z"
    settling = (
        "Each column tends to its own."
        if settles(limits).all()
        else "Columns whose r’s have the same size never settle on them, or only slowly."
    )
    return (
        f"{reading} The constant diagonals are the coefficients of a polynomial, whose factors "
        f"{factor} on this side have r = {roots}. {settling}"
    )


def lesson_link(lab: LabProblem, side: str) -> None:
    """Lead to the case of the lesson that explains a side of two constant diagonals."""
    limits = lab.roots[side]
    if limits is None or len(limits) != 2:
        return
    case = "forgetting" if settles(limits).all() else "wandering" if lab.is_real else "complex"
    st.page_link(
        "lessons.py",
        label="Why? The hidden sequence",
        icon=":material/school:",
        query_params=link_to(session.state(), lesson="9", setting=case, guess="0"),
    )
