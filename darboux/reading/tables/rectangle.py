"""Turn one table's rows of cells into a rectangle of numbers, without labels or blanks."""

import re
from dataclasses import dataclass, field, replace
from itertools import chain, compress

import numpy as np

from darboux.base.arithmetic import Array, approximate, zeros
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.model import CellPlace, Entries, ReadContext, check_count, from_dense
from darboux.reading.tables import headers
from darboux.reading.tables.cells import (
    ELLIPSES,
    PLACEHOLDERS,
    Kind,
    cell_error,
    fix_decimals,
    kind,
    read_cells,
)
from darboux.reading.tables.meaning import interpret, split_rhs
from darboux.reading.tables.table import Row, Table, TableStyle, name_cell, refuse_uneven, trimmed

Gaps = list[tuple[int, Row]]  # empty rows, each with its position in the table

_ROW_NAME = re.compile(r"[Ab]\W*|.*\d\W*|\W+|[^\W\dnN]")
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sums?|summe|all|σ):?", re.IGNORECASE)


@dataclass
class Section:
    rows: list[Row]
    above: list[Row] = field(default_factory=list)
    below: list[Row] = field(default_factory=list)
    gaps: Gaps = field(default_factory=list)


def read_section(section: Section, style: TableStyle, ctx: ReadContext, n: int | None) -> Entries:
    rows, is_band = list(section.rows), n is None and ctx.band is not None
    _refuse_ellipses(rows, style)
    if style.entries_only:
        table = _table(rows, [], [], style, ctx, is_band)
        if n or ctx.band is not None:
            return from_dense(table.values, style.format)
        return split_rhs(table, ctx)
    heading = headers.find_heading(section.above, rows, len(rows) - 1, n)
    header, size = heading.names, heading.size
    if heading.first_row != "data":
        headers.note_heading(heading, rows.pop(0), ctx)
    headers.note_text([*section.above, *section.below], ctx)

    if len(rows) == 1 and n is None:
        _refuse_title(rows[0])
    tail: list[Row] = []
    if len(size) in (1, 2) and len(rows) > size[0] == len(rows[0].cells) == size[-1]:
        rest = [cell for row in rows[size[0] :] for cell in row.cells if cell]
        if len(rest) == size[0]:
            rows, tail = rows[: size[0]], rows[size[0] :]
    if n is not None and len({len(row.cells) for row in rows}) > 1:
        # A long vector is printed over several lines.
        cells = [Row(row.line, [cell]) for row in rows for cell in row.cells]
        rows = cells if len(cells) == n and style.spaces else rows
    gaps = [(k - len(section.rows) + len(rows), row) for k, row in section.gaps if not tail]
    table = _table(rows, header, gaps, style, ctx, is_band)
    table.size = size
    entries = interpret(table, ctx, n)
    if tail:
        ctx.note(f"The numbers from line {tail[0].line} on, below A, are b.")
        b = _table(tail, [], [], style, ctx, is_band=False).values.ravel()
        return replace(entries, rhs=from_dense(b, style.format))
    return entries


def _table(
    rows: list[Row],
    header: list[str],
    gaps: Gaps,
    style: TableStyle,
    ctx: ReadContext,
    is_band: bool,
) -> Table:
    width = max(len(row.cells) for row in rows)
    check_count(len(rows) * width, "cells")
    refuse_uneven(rows)
    padded = [x if len(x) == width else x + [""] * (width - len(x)) for _, x in rows]
    if len(trimmed(header)) == width - 1 and headers.lacks_corner(trimmed(header), padded):
        header = ["", *header]
    if _TOTAL.fullmatch(padded[-1][0]) and _TOTAL.fullmatch("".join(trimmed(header)[-1:])):
        raise InputError(
            f"Row {rows[-1].line} and the last column are headed {quote(padded[-1][0])}. "
            "Delete the totals, or rename them if they belong to the system."
        )
    keep, bar, labelled = _columns(padded, style, ctx, is_band)
    labels = [next(filter(None, row), "") for row in padded] if labelled else []
    if len(keep) < width:
        padded = [[row[c] for c in keep] for row in padded]
    header = [header[c] if c < len(header) else "" for c in keep]
    header = header if len(header) - header.count("") >= max(len(keep) - 1, 1) else []
    lines = [row.line for row in rows]
    empty = [(k, row) for k, row in gaps if len(row.cells) > 1 or style.sheet]
    if empty and len(rows) + len(empty) == len(keep) and any("" in row for row in padded):
        for k, row in reversed(empty):
            padded.insert(k, [""] * len(keep))
            lines.insert(k, row.line)
    elif empty:
        ctx.note(f"Empty rows inside the table were skipped, first row {empty[0][1].line}.")

    def place(r: int, c: int) -> str:
        return name_cell(r, keep[c], lines[r], style)

    values = _values(padded, place, style, ctx, is_band)
    if labels and _TOTAL.fullmatch(labels[-1]) and _ends_in_sums(values):
        ctx.note(f"The last row, {quote(labels[-1])}, adds up the others, so it was skipped.")
        values = values[:-1]
    table = Table(values, place, style.format, header)
    table.labels_match_header = labelled and set(labels) <= set(header)
    table.bar, table.labelled = style.bar or bar, labelled
    headers.mark_integer_counters(table, padded, slice(0, 4))
    return table


def _values(
    rows: list[list[str]], place: CellPlace, style: TableStyle, ctx: ReadContext, is_band: bool
) -> Array:
    """Convert the filled cells, which in a banded matrix may be few. The blank ones are 0."""
    columns = list(range(len(rows[0])))
    filled = [list(compress(columns, row)) for row in rows]
    cells = [row[c] for row, used in zip(rows, filled, strict=True) for c in used]
    i = np.repeat(np.arange(len(rows)), list(map(len, filled)))
    j = np.fromiter(chain.from_iterable(filled), np.intp, len(cells))

    def cell_place(k: int) -> str:
        return place(int(i[k]), int(j[k]))

    if blanks := len(rows) * len(columns) - len(cells):
        first = next(place(r, row.index("")) for r, row in enumerate(rows) if "" in row)
        ctx.note(f"{count(blanks, 'blank cell')}, first in {first}, read as 0.")
    unused = [k for k, cell in enumerate(cells) if cell in PLACEHOLDERS] if is_band else []
    for k in unused:
        cells[k] = "0"
    numbers = read_cells(fix_decimals(cells, ctx, cell_place, style), ctx, cell_place)
    numbers[unused] = np.nan  # It is refused later, unless it lies in a corner.
    values = zeros((len(rows), len(columns)), numbers.dtype)
    values[i, j] = numbers
    return values


def _ends_in_sums(values: Array) -> bool:
    rounded = approximate(values)
    return len(values) > 2 and np.allclose(rounded[:-1].sum(axis=0), rounded[-1], 1e-9, 0)


def _columns(
    rows: list[list[str]], style: TableStyle, ctx: ReadContext, is_band: bool
) -> tuple[list[int], int | None, bool]:
    """Return the columns to keep, the position of a bar, and whether row labels were dropped."""
    texts: dict[int, set[str]] = {}
    for c in range(len(rows[0])):
        # The diagonal comes first, since a banded matrix may have many blanks above it.
        if all(kind(row[c]) in (Kind.BLANK, Kind.WORD) for row in chain(rows[c : c + 1], rows)):
            texts[c] = {row[c] for row in rows}
    numeric = [c for c in range(len(rows[0])) if c not in texts]
    if not numeric:
        return list(range(len(rows[0]))), None, False
    first, last = numeric[0], numeric[-1]
    blank_zeros = bool(texts) and any(not row[c] for row in rows for c in numeric)
    keep, bars, dropped = [], [], []
    for c in range(len(rows[0])):
        if c not in texts:
            keep.append(c)
            continue
        words = texts[c] - {""}
        wordy = all(re.search(r"[^\W\d_]{3}|[=:]|^A$", word) for word in words)
        if not words and first < c < last and blank_zeros and last - first + 1 == len(rows):
            keep.append(c)  # It is a column of zeros.
        elif words <= {"|", "="} or (c > first and "=" in texts.get(c + 1, ())):
            bars += [len(keep)] if first < c < last else []
        elif style.entries_only:
            keep.append(c)
        elif (c < first and (wordy or ("" not in texts[c] and words - {"i", "j"}))) or (
            c > last and wordy and not is_band and (len(rows) > 1 or c - 1 in texts)
        ):
            dropped.append(c)
        elif first < c < last and all(re.fullmatch(r"b\s*[=:]", word) for word in words):
            bars.append(len(keep))
        else:
            keep.append(c)
    if dropped:
        numbers = ", ".join(str(c + 1) for c in dropped[:5])
        ctx.note(f"Skipped as labels: the text in column {numbers}.")
    bar = bars[0] if len(set(bars)) == 1 else None
    if bar is not None and bar != len(rows) and not any("|" in text for text in texts.values()):
        ctx.note("An empty column inside the table was skipped.")
        bar = None
    return keep, bar, bool(dropped) and dropped[0] < first


def _refuse_title(row: Row) -> None:
    """A lone line such as “Exercise 3” is a title, and not the labelled matrix [3]."""
    words = [cell for cell in row.cells if kind(cell) is Kind.WORD]
    if len(row.cells) < 50 and any(
        len(w) > 1 or w in "nN" for w in words if not _ROW_NAME.fullmatch(w)
    ):
        raise InputError(
            f"Line {row.line}, {quote(' '.join(row.cells))}, is a title, and no matrix follows it. "
            "Add the rows of numbers."
        )


def _refuse_ellipses(rows: list[Row], style: TableStyle) -> None:
    for r, row in enumerate(rows):
        if not ELLIPSES.isdisjoint(filter(None, row.cells)):
            c = next(c for c, cell in enumerate(row.cells) if cell in ELLIPSES)
            raise InputError(f"In {name_cell(r, c, row.line, style)}: {cell_error(row.cells[c])}")
