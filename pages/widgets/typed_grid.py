"""The grid in which a matrix is typed."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import streamlit as st

from darboux.base import InputError
from pages.model import parsers
from pages.model.catalogue import sized_entries
from pages.model.problem import Problem
from pages.state import events
from pages.state.state import State
from pages.widgets import controls, messages
from pages.widgets.fields import Binding


def typed_grid(problem: Problem) -> None:
    entries = sized_entries(problem.entries, problem.n)

    def with_edits(grid: dict[str, Any]) -> str:
        rows = _rows(entries)
        for i, j, typed in _edits(grid):
            if isinstance(typed, str):
                rows[i][j] = typed
        return _joined(rows)

    shown = controls.draw_anew(Binding("grid", entries, _set_corner, with_edits))
    names = [str(j) for j in range(problem.n)]
    # The grid keeps its own edits, so it is drawn from the entries that it first showed.
    st.data_editor(
        pd.DataFrame(_rows(shown.first), columns=names),
        key=shown.key,
        column_config={name: st.column_config.TextColumn(width=44) for name in names},
        hide_index=True,
        row_height=28,
        placeholder="",
        alt="The entries of A",
    )
    for i, j, typed in _edits(st.session_state[shown.key]):
        if isinstance(typed, InputError):
            messages.error(
                f"Row {i}, column {j} (counted from 0): {typed} Its last value is still in use."
            )


def _edits(grid: dict[str, Any]) -> Iterator[tuple[int, int, str | InputError]]:
    for i, row in grid["edited_rows"].items():
        for j, text in row.items():
            try:
                yield int(i), int(j), parsers.number(text) if text and text.strip() else ""
            except InputError as error:
                yield int(i), int(j), error


def _set_corner(state: State, corner: str) -> State:
    """A smaller N hides the outer entries, and they stay for a larger one."""
    entries, top = state.problem.entries, _rows(corner)
    rows = _rows(sized_entries(entries, max(len(top), entries.count(";") + 1)))
    for i, row in enumerate(top):
        rows[i][: len(row)] = row
    return events.edit(state, entries=_joined(rows))


def _rows(entries: str) -> list[list[str]]:
    return [row.split(",") for row in entries.split(";")]


def _joined(rows: list[list[str]]) -> str:
    return ";".join(map(",".join, rows))
