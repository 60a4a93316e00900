"""Read a block of numbers as b: a row, a column or several columns, perhaps with counters."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.reading.model import Entries, ReadContext, from_dense, is_consecutive
from darboux.reading.tables.grid import BAD, DIVIDER, PLACEHOLDER, Grid
from darboux.reading.tables.labels import COUNTER_NAME
from darboux.reading.tables.table import Table, table_of

_HEADER_NOTE = "The first row of b numbers its columns, so it was read as a header."
_LABELS_NOTE = "The first column of b numbers its rows, so it was read as labels."


def read_vector(grid: Grid, lines: range, n: int, ctx: ReadContext) -> Entries:
    """Return the first form that has n rows, or else the block as it stands."""
    table = table_of(grid, lines, lines.start)
    if fault := table.first_fault(np.isin(table.kinds, (BAD, PLACEHOLDER, DIVIDER))):
        raise InputError(fault)
    for values, notes in _forms(table, n):
        if len(values) == n or values.shape == (1, n):
            if values.size > np.count_nonzero(table.is_number):
                table.note_blanks(~table.is_number, ctx)
            ctx.notes += notes
            if len(values) != n:
                return from_dense(values.T, table.format)
            # Any column that was dropped stood on the left.
            names = table.names(range(table.shape[1]))[-values.shape[1] :]
            return from_dense(values, table.format, names)
    if fault := table.uneven():
        raise InputError(fault)
    is_numbered = table.shape[1] == 2 and table.header[:1] == [""]
    return from_dense(table.values[:, 1:] if is_numbered else table.values, table.format)


def wrong_length(shape: tuple[int, int], n: int) -> str:
    rows, columns = shape
    found = count(rows * columns, "entry", "entries")
    found = found if min(rows, columns) <= 1 else f"{rows:,} rows and {columns:,} columns"
    return (
        f"The right-hand side has {found}, but A has {count(n, 'row')}. "
        "Give b one entry for each row of A."
    )


def _forms(table: Table, n: int) -> Iterator[tuple[Array, list[str]]]:
    """Yield the block's numbers in each way that they may be b, the likeliest first."""
    notes: list[str] = []
    (m, width), values = table.shape, table.values
    top = values[0, table.is_number[0]].tolist()
    rest = values[1:][table.is_number[1:]]
    if top in ([n], [n, 1]) and len(rest) == n > 1 and (len(top) == 1 or n > 2):
        yield rest[:, None], [f"The first line of the right-hand side was read as its length, {n}."]
    if m == 1 and table.empty_columns:
        yield np.insert(values, list(table.empty_columns), 0, axis=1), notes
    is_wrapped = table.grid.style.spaces or table.is_number[:-1].all()
    if (
        is_wrapped
        and table.lengths[0] > 1
        and not table.is_full
        and np.count_nonzero(table.is_number) == n > m > 1
    ):
        yield values[table.is_number][:, None], notes  # A long vector is printed over lines.
    has_corner = m > 1 and width > 1 and table.lengths[0] == width - 1
    if m > 1 and is_consecutive(top) and not table.header:
        is_above_row = m == 2 != n and width == n
        is_above_column = m == n + 1 and (width > 1 or top == [0])
        if is_above_row or is_above_column or (has_corner and top[0] == 0 == values[1, 0]):
            table, notes = table.without_first_row(), [_HEADER_NOTE]
            table = replace(table, header=[""] * width) if has_corner else table
    (m, width), header = table.shape, table.header
    if width > 1 and not table.labels and is_consecutive(table.values[:, 0]):
        is_named = header and (COUNTER_NAME.fullmatch(header[0]) or not header[-1])
        if is_named or (m == n > 2 and width == 2 and not header):
            yield table.values[:, 1:], [*notes, _LABELS_NOTE]
    if not table.grid.style.spaces or table.is_full:
        yield table.values, notes
