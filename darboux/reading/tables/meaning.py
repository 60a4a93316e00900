"""Decide what a rectangle of numbers means: A, [A | b], a list of entries, diagonals, or b."""

import re
from dataclasses import replace

import numpy as np

from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.diagonals.labels import read_labels
from darboux.reading.diagonals.vectors import from_labelled, from_unlabelled
from darboux.reading.model import Entries, ReadContext, counts, from_dense
from darboux.reading.tables import headers
from darboux.reading.tables.table import Table, note_size
from darboux.reading.tables.triplets import has_indices, is_complete, named_order, read_triplets

_UNKNOWN = re.compile(r"(?![bB][ _]?\d|rhs)([A-Za-z]+[ _]?)([0-9]{1,9})")


def interpret(table: Table, ctx: ReadContext, n: int | None) -> Entries:
    """Read the table as the matrix, or as a right-hand side of n rows."""
    layout = ctx.reading.layout
    if n is None and layout in (None, "diagonals"):
        labels = read_labels(table.header)
        if labels and (labels.certain or layout):
            return from_labelled(labels, list(table.values.T), table.format, ctx)
        if layout:
            return from_unlabelled(table.values, table.format, ctx, table.size)
    if n is None and ctx.band is not None:
        headers.drop_matrix_counters(table, ctx)
        return from_dense(table.values, table.format)
    headers.drop_list_counters(table, ctx)
    if layout != "matrix" and (order := named_order(table.header)):
        place = table.place
        table = replace(table, values=table.values[:, order], place=lambda r, c: place(r, order[c]))
        headers.take_list_size(table)
        entries = read_triplets(table, ctx, certain=True)
        return entries if n is None or entries.j.any() else entries.columns(0, 1)
    if n is not None:
        headers.drop_rhs_counters(table, ctx, n)
        return from_dense(table.values, table.format)
    if layout == "entries":
        headers.take_list_size(table)
        return read_triplets(table, ctx, certain=True)
    headers.drop_matrix_counters(table, ctx)
    m, width = table.values.shape
    dense_size = table.size in ([m], [m, m], [m, width]) or headers.size_gives_bands(table)
    dense_size &= width in (m, m + 1)
    may_be_list = width in (3, 4) and table.bar is None and not layout
    if may_be_list and (m > width or (table.size and not dense_size)):
        spare_rows = table.size in ([width], [width, width]) and m < 2 * width
        wrong_size = len(table.size) < 3 and m <= width and not has_indices(table.values)
        if wrong_size or (spare_rows and not is_complete(table.values)):
            headers.check_size_line(table)
        headers.take_list_size(table)
        return read_triplets(table, ctx, certain=False)
    headers.check_size_line(table)
    if may_be_list and width == 3 and m > 1 and not table.size and is_complete(table.values):
        ctx.note(
            "The three columns were read as a dense table. If they are a row, a column and a "
            "value, put the header “row, column, value” above them."
        )
    return split_rhs(table, ctx)


def _sort_unknowns(table: Table, ctx: ReadContext) -> None:
    """Put columns headed x3, x1, x2 in order, so that the answer's x₁ is the file's."""
    names = {k: match for k, name in enumerate(table.header) if (match := _UNKNOWN.fullmatch(name))}
    order = sorted(names, key=lambda k: int(names[k][2]))
    one_prefix = len({match[1] for match in names.values()}) == 1
    numbered = one_prefix and counts([int(names[k][2]) for k in order])
    if not numbered or len(order) != len(table.values) or order == list(names):
        return
    first = quote(table.header[min(names)])
    if table.labels_match_header:
        ctx.note(f"The rows and columns keep the file's order, which starts with {first}.")
        return
    ctx.note("The columns were put in the order of the numbers in their headings.")
    columns = np.arange(len(table.header))
    columns[list(names)] = order
    table.values = table.values[:, columns]


def split_rhs(table: Table, ctx: ReadContext) -> Entries:
    """Take off the columns that a bar or a header marks as b."""
    _sort_unknowns(table, ctx)
    (m, width), values = table.values.shape, table.values
    if table.size:
        note_size(table.size, ctx)
    named = [k for k, name in enumerate(table.header) if headers.RHS_NAME.fullmatch(name)]
    if any(re.fullmatch(r"[ac]\d*", name.lower()) for name in table.header[:3:2]):
        # In a, b, c the b is one more letter, unless it stands where b belongs.
        named = named if named == list(range(m, width)) else []
    if table.bar is not None and table.bar != m and width != m and width > table.bar > 1:
        raise InputError(
            f"The table has {count(m, 'row')} but {count(table.bar, 'column')} left of the bar. "
            "A must be square: check for a missing row."
        )
    if named and width - len(named) == m:
        names = ", ".join(quote(table.header[k]) for k in named[:3])
        ctx.note(f"The right-hand side is under the heading {names}.")
        rhs = from_dense(values[:, named], table.format)
        return replace(from_dense(np.delete(values, named, axis=1), table.format), rhs=rhs)
    if named == [width - 1] and width > 2 and width == m:
        raise InputError(
            f"The last column is headed {quote(table.header[-1])}, which leaves A with {m:,} rows "
            f"and {width - 1:,} columns. A must be square: check for a missing column."
        )
    if table.bar == 1 and width == m + 1 > 2:
        ctx.note("The one column left of the bar is b.")
        rhs = from_dense(values[:, 0], table.format)
        return replace(from_dense(values[:, 1:], table.format), rhs=rhs)
    entries = from_dense(values, table.format)
    if table.bar == m and width > m + 1:
        ctx.note(f"The {width - m} columns right of the bar are right-hand sides.")
        return entries.augmented()
    return entries
