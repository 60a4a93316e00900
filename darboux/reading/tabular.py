"""Read the rows of a text or a sheet as the system, or as its right-hand side alone."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from darboux.base.errors import InputError
from darboux.reading.choose import Candidate, choose
from darboux.reading.layouts.entries import read_list
from darboux.reading.layouts.matrix import as_matrix, shape_fault
from darboux.reading.model import Clues, Entries, ReadContext, from_dense
from darboux.reading.tables.grid import BAD, Grid, from_rows
from darboux.reading.tables.labels import list_order
from darboux.reading.tables.rows import Row, TableStyle
from darboux.reading.tables.table import table_of
from darboux.reading.tables.vector import read_vector
from darboux.reading.weighing import choose_reading, read_grid


def read_rows(rows: list[Row], style: TableStyle, ctx: ReadContext, n: int | None) -> Entries:
    """Read the matrix or, given n, a right-hand side of n rows."""
    return read_table(from_rows(rows, style, ctx), ctx, n)


def read_table(grid: Grid, ctx: ReadContext, n: int | None) -> Entries:
    if not len(grid) or (len(grid) == 1 and grid.remarks and grid.counts[0] == 1):
        rows = [*grid.text.get(0, []), *(line.row for line in grid.lines)]
        raise InputError(
            f"There is no table of numbers: it starts with {rows[0].quoted}. "
            "Give the matrix as rows of numbers."
            if rows
            else "There are no numbers in it. Give the matrix as rows of numbers."
        )
    if n is None:
        return read_grid(grid, ctx)
    try:
        whole = _read_block(grid, range(len(grid)), ctx, n)
        is_b = n < 0 or not grid.breaks or whole.shape[0] == n
        if is_b and not any(k in grid.titles for k in grid.breaks):
            return whole
    except InputError:
        if not grid.breaks:
            raise
    blocks = [range(*edges) for edges in pairwise([0, *grid.breaks, len(grid)])]
    candidates = [
        Candidate(
            grid.titles.get(block.start, ""),
            grid.describe(block),
            partial(_read_block, grid, block, ctx),
            grid.count(block),
        )
        for block in blocks
    ]
    return choose(candidates, ctx, n)


def read_rectangle(
    rows: list[Row], format: str, bar: int | None, ctx: ReadContext, n: int | None
) -> Entries:
    """Read rows that hold nothing but a matrix's entries, whatever its shape."""
    grid = from_rows(rows, TableStyle(format, entries_only=True), ctx)
    table = table_of(grid, range(len(grid)), 0)
    table = replace(table, bar=bar or table.bar)
    if n is None and ctx.options.band is not None:
        return read_grid(grid, ctx)
    is_triangle = table.lengths.tolist() == list(range(1, max(len(rows), 3) + 1))
    fault = table.first_fault(table.kinds == BAD) or ("" if is_triangle else shape_fault(table))
    if fault:
        raise InputError(fault)
    if n is None and table.bar:
        return choose_reading(as_matrix(table, Clues(ctx.options)), ctx)
    table.note_blanks(~table.is_number, ctx)
    return from_dense(np.insert(table.values, list(table.empty_columns), 0, axis=1), format)


def _read_block(grid: Grid, lines: range, ctx: ReadContext, n: int | None) -> Entries:
    assert n is not None
    table = table_of(grid, lines, lines.start)
    if list_order(table.header[1:]):
        table = table.without_first_column()  # It numbers the lines.
    if not list_order(table.header):
        return read_vector(grid, lines, n, ctx)
    rows = 0
    if table.lengths[0] == 2:  # A display of a sparse vector begins with its size.
        rows = int(table.values[0, 0].real)
        table = replace(table.without_first_row(), header=table.header)
    if fault := table.first_fault(table.kinds == BAD) or shape_fault(table):
        raise InputError(fault)
    entries = read_list(table, ctx)
    entries = entries if entries.j.any() else entries.columns(0, 1)
    return replace(entries, shape=(max(rows, entries.shape[0]), entries.shape[1]))
