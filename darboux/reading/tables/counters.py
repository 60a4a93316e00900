"""A first row or column of 0, 1, 2, … or 1, 2, 3, … may only number the others."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.reading.model import is_consecutive
from darboux.reading.ranking import Rarity
from darboux.reading.tables.grid import BLANK, UNWRITTEN
from darboux.reading.tables.labels import COUNTER_NAME, RHS_NAME, list_order
from darboux.reading.tables.table import Table

_ROW_NOTE = "The first row numbers the columns, so it was read as a header."
_COLUMN_NOTE = "The first column numbers the rows, so it was read as labels."


class Odds(IntEnum):
    """This says how sure it is that a row or column only numbers the others."""

    NONE = 0
    SLIGHT = 1  # Such numbers turn up in matrices by chance.
    FAIR = 2
    GOOD = 3
    CLEAR = 4  # They are written unlike the other numbers.
    MARKED = 5  # The header's corner is empty.


@dataclass(frozen=True)
class Variant:
    """A table with its counters kept or dropped, and what speaks against that choice."""

    table: Table
    name: str = ""
    notes: tuple[str, ...] = ()
    is_numbered: bool = False
    set_aside: int = 0
    rarity: int = 0
    keeps_counters: bool = False


def variants(table: Table, marked_only: bool = False) -> Iterator[Variant]:
    """Yield the table with and without its counters. Band storage goes by marks alone."""
    if table.grid.style.entries_only:
        yield Variant(table)
        return
    whole = Variant(table)
    corner = _corner_odds(table)
    if corner >= (Odds.CLEAR if marked_only else Odds.FAIR):
        inner = table.without_first_row().without_first_column()
        name = ", with numbered rows and columns"
        yield Variant(inner, name, (_ROW_NOTE, _COLUMN_NOTE), is_numbered=True)
        whole = _kept(whole, corner)
    row = _row_odds(table)
    row = Odds.NONE if marked_only and row < Odds.MARKED else row
    tables = [] if row is Odds.MARKED else [_kept(whole, row)]
    if row:
        below = Variant(table.without_first_row(), ", under column numbers", (_ROW_NOTE,))
        tables.append(_dropped(below, row, table.shape[1]))
    for variant in tables:
        column = _column_odds(variant.table, marked_only)
        if column is not Odds.MARKED:
            yield _kept(variant, column)
        if column:
            yield _dropped(_without_column(variant), column, table.shape[0])


def _kept(variant: Variant, odds: Odds) -> Variant:
    if odds >= Odds.CLEAR:
        return replace(variant, keeps_counters=True)
    if odds is Odds.GOOD:
        return replace(variant, rarity=variant.rarity + Rarity.COUNTERS_AS_ENTRIES)
    return variant


def _dropped(variant: Variant, odds: Odds, length: int) -> Variant:
    return (
        replace(variant, set_aside=variant.set_aside + length) if odds is Odds.SLIGHT else variant
    )


def _without_column(variant: Variant) -> Variant:
    table = variant.table
    header = table.header
    if header and not header[-1] and header[0]:
        table = replace(table, header=["", *header[:-1]])  # R's header has no corner.
    table = table.without_first_column()
    while table.header[:1] == ["Unnamed: 0"] and table.shape[1] > 1:
        table = table.without_first_column()  # pandas adds one each time it reads and saves.
    name, notes = f"{variant.name}, beside row numbers", (*variant.notes, _COLUMN_NOTE)
    return replace(variant, table=table, name=name, notes=notes, is_numbered=True)


def _corner_odds(table: Table) -> Odds:
    """Judge a first row that has no number above a first column of counters."""
    (m, width), values = table.shape, table.values
    if (
        min(m, width) < 2
        or table.header
        or table.lengths[0] != width - 1
        or not table.is_number[1:, 0].all()
    ):
        return Odds.NONE
    is_blank = table.kinds[0, 0] == BLANK or table.top in table.grid.labels
    across, down = values[0, table.is_number[0]], values[1:, 0]
    if is_consecutive(across) and is_consecutive(down):
        if len(across) > 2 or across[0] == 0:
            return Odds.CLEAR
        return Odds.GOOD if is_blank and len(across) > 1 else Odds.NONE
    # Grid points label the rows and the columns alike.
    is_same = len(across) > 2 and np.array_equal(across, down) and table.is_number[1:].all()
    is_rising = is_same and (np.diff(approximate(across).real) > 0).all()
    return Odds.CLEAR if is_blank and is_rising else Odds.NONE


def _row_odds(table: Table) -> Odds:
    (m, width), values, labels = table.shape, table.values, table.grid.labels
    if m < 2 or not table.is_number[0].all():
        return Odds.NONE
    if table.without_first_row().labels:
        has_corner, is_square = table.top in labels, m - 1 == width
        if not has_corner and (is_square or is_consecutive(values[0])):
            return Odds.MARKED
    if table.header or not is_consecutive(values[0]):
        return Odds.NONE
    texts = [table.grid.line(k).numbers for k in range(table.top, table.bottom)[:4]]
    if _are_integers_among_floats(texts[0], texts[1:]):
        return Odds.CLEAR
    return _odds_by_values(values, values[1:, : m - 1] if m == width else None)


def _column_odds(table: Table, marked_only: bool) -> Odds:
    (m, width), values, header = table.shape, table.values, table.header
    if width < 2 or not table.is_number[:, 0].all() or table.labels:
        return Odds.NONE
    counts = is_consecutive(values[:, 0])
    if header[:1] == [""] and all(header[1:]):
        is_index = counts or (width > m and len(set(values[:, 0].tolist())) == m)
        return Odds.MARKED if is_index else Odds.NONE
    lacks_corner = header[-1:] == [""] and _are_names(header[:-1])
    if not counts or list_order(header) or (m == 1 and not (lacks_corner and values[0, 0] == 0)):
        return Odds.NONE
    if table.bar == 1 or lacks_corner or (header and COUNTER_NAME.fullmatch(header[0])):
        return Odds.CLEAR
    if marked_only or table.bar == m or RHS_NAME.fullmatch("".join(header[m : m + 1])):
        return Odds.NONE
    texts = [table.grid.line(k).numbers for k in range(table.top, table.bottom)[:4]]
    if _are_integers_among_floats([x for row in texts for x in row[:1]], [x[1:] for x in texts]):
        return Odds.CLEAR
    if header and width == m + 1:
        return Odds.SLIGHT
    if m > 3 and (width - m not in (0, 1) or (table.kinds == UNWRITTEN).any()):
        return Odds.GOOD
    return _odds_by_values(values.T, values[:, 1:] if width == m + 1 else None)


def _are_names(words: list[str]) -> bool:
    """Tell the names of columns from a title, such as “Exercise 3”, that has as many words."""
    is_list = len(words) > 2 and all(word[:1].isalpha() and word[-1].isalnum() for word in words)
    return is_list or all(re.fullmatch(r"\w|[\w. ]*\d|(?i:rhs)", word) for word in words)


def _odds_by_values(vectors: Array, square: Array | None) -> Odds:
    """Judge the first vector. `square` is the matrix that would be left, if there is one."""
    length, from_zero = vectors.shape[1], vectors[0, 0] == 0
    if square is not None and len(square) >= 3:
        A = approximate(square)
        is_banded = A[0, -1] == 0 == A[-1, 0] and A.diagonal().all()
        has_fractions = 2 * np.count_nonzero(A.real % 1) > np.count_nonzero(A)
        if is_banded or (from_zero and has_fractions):
            return Odds.CLEAR if from_zero or len(A) > 3 else Odds.FAIR
    next_counts_too = np.count_nonzero(np.diff(approximate(vectors[1])) != 1) <= (length > 3)
    if length < (3 if from_zero else 4) or (next_counts_too and square is not None):
        return Odds.SLIGHT
    return Odds.GOOD if from_zero and length > 4 else Odds.FAIR


def _are_integers_among_floats(counters: list[str], rows: list[list[str]]) -> bool:
    """Tell whether the counters are written as 4, and the other numbers as 4.0."""
    others = [cell for row in rows for cell in row]
    are_floats = all(re.search("[.,e]", cell) for cell in others)
    are_computed = counters[:1] == ["0"] and any(len(cell) > 6 for cell in others)
    are_marked = are_computed or any(cell.endswith((".0", ",0")) for cell in others)
    return are_floats and are_marked and all(map(str.isdigit, counters))
