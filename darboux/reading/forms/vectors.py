"""Propose a right-hand side that stands apart from A: below it, or on a sheet of its own."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from darboux.reading.names import RHS_HEADING, SOLUTION_HEADING, list_order
from darboux.reading.outline import Outline
from darboux.reading.proposals import Proposal
from darboux.reading.sheets import Place, Sheet, column_letters
from darboux.reading.tables import Table

_MOST_ROWS = 20  # So many rows of N numbers are each offered.


def array_vector(sheet: Sheet, n: int, is_named: bool) -> Iterator[Proposal]:
    """An array that is not named b is one only if it has one row or column."""
    assert sheet.array
    rows, columns = sheet.array.shape
    if sorted(sheet.array.shape) == [1, n] or (is_named and rows == n and columns):
        yield Proposal("", n, {"b": Place(sheet)})


def vectors(outline: Outline, n: int, is_named: bool = False) -> Iterator[Proposal]:
    """With `is_named`, the sheet as a whole is known to hold b."""
    is_row = outline.counts == n
    if outline.height == 1:  # A lone row may leave its zeros blank.
        is_row |= outline.last - outline.first + 1 == n
    for r in np.flatnonzero(is_row)[-_MOST_ROWS:].tolist():
        if r not in outline.sentences:
            yield Proposal("", n, {"b": outline.place(range(r, r + 1))})
    tops, bottoms = outline.edges
    for top in tops:
        if n > 1 and top + n in bottoms and top + n <= outline.height:
            *others, last = Table(outline, range(top, top + n)).variants()
            for table in [*(x for x in others if x.is_evident), last]:
                yield from _from_columns(table, is_named or outline.meaning(top) == "b")
    for top in outline.breaks:  # A long vector may be wrapped over several lines.
        rows = outline.block(top)
        is_wrapped = 1 < len(rows) < n == outline.numbers(rows)
        is_ragged = outline.counts[rows.stop - 1] < outline.counts[top]
        has_labels = outline.is_labelled[top + 1 : rows.stop].any() or outline.is_title(top)
        has_labels |= any(r in rows for r in outline.sentences)
        if is_wrapped and not has_labels and (is_named or is_ragged or outline.meaning(top) == "b"):
            yield Proposal("", n, {"b": outline.place(rows)})


def _from_columns(table: Table, is_named: bool) -> Iterator[Proposal]:
    n, outline, columns = len(table.rows), table.outline, table.columns
    if not table.is_evenly_labelled or (outline.grid.is_spaced and not table.is_full):
        return
    headings = {c: table.headings.get(c, "") for c in columns}
    headed = [c for c in columns if RHS_HEADING.fullmatch(headings[c])]
    if list_order(list(headings.values())) or (columns[1:] and not (is_named or headed)):
        return
    if headed and all(c in headed for c in columns if headed[0] < c < headed[-1]):
        columns = headed
    if columns != table.columns and (not table.is_aligned or len(table.columns) > n):
        return  # Beside so many other columns, it is the b of another matrix.
    place = table.place(columns[0], columns[-1]) if table.is_aligned else table.place()
    found = Proposal("", n, {"b": place}, names={"b": table.names(columns)})
    found = table.judged(found)
    for c in table.columns:
        if c not in columns and not SOLUTION_HEADING.fullmatch(headings[c]):
            found = found.doubting(f"The column {column_letters(c)} beside b is left out.", n)
    labels = {re.sub(r"\d", "", outline.labels.get(r, "")) for r in table.rows[:9]}
    if len(labels) > 1 and not (is_named or headed):
        found = found.doubting("The numbers that were taken for b have labels of their own.")
    yield replace(found, is_named=bool(headed))
