"""Find diagonals among the rows of a text or a sheet, and turn their cells into vectors."""

import re
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.diagonals.alignment import spread_equations
from darboux.reading.diagonals.labels import (
    IGNORED,
    RHS,
    UNKNOWN,
    Labels,
    named_diagonal,
    read_labels,
)
from darboux.reading.diagonals.vectors import from_labelled, from_unlabelled
from darboux.reading.model import Entries, ReadContext, check_count, counts
from darboux.reading.tables.cells import PLACEHOLDERS, Kind, fix_decimals, kind, read_cells
from darboux.reading.tables.headers import is_units, names_columns, note_text, title_name
from darboux.reading.tables.table import Row, TableStyle, name_cell, trimmed

_ORDINAL = re.compile(r"(?:1st|2nd|3rd)\b.*")
_NAME_GOES_ON = re.compile(r"(?i)diagonal|hand|side|\(\w\)")
_NAME_BEGINS = re.compile(r"(?i)first|second|third|1st|2nd|3rd")


class _Line(NamedTuple):
    """A row is split into the words that begin it and the cells from its first number on."""

    row: Row
    label: str
    start: int

    @property
    def numbers(self) -> list[str]:
        return list(filter(None, self.row.cells[self.start :]))


def read_diagonals(rows: list[Row], style: TableStyle, ctx: ReadContext) -> Entries | None:
    """Read the rows as diagonals if their labels or the user say so, or else return None."""
    is_asked = ctx.reading.layout == "diagonals"
    if ctx.reading.layout and not is_asked:
        return None
    lines = [_split_label(row) for row in rows]
    for k, line in enumerate(lines):
        if line.label and not line.numbers and named_diagonal(line.label) is None:
            labels = read_labels(_header_names(line.row, style))
            if labels and (labels.certain or is_asked):
                return _by_header(labels, lines[:k], lines[k:], style, ctx)
    blocks = _labelled_blocks(lines)
    labels = read_labels([block[0].label for block in blocks])
    if labels and (labels.certain or is_asked):
        return _by_row_labels(labels, blocks, lines, style, ctx)
    return _unlabelled(lines, style, ctx) if is_asked else None


def _split_label(row: Row) -> _Line:
    start = 0
    if kind(next(filter(None, row.cells), "")) is Kind.NUMBER:
        return _Line(row, "", 0)
    for c, cell in enumerate(row.cells):
        is_word = kind(cell) is Kind.WORD and (
            cell not in PLACEHOLDERS or not any(row.cells[c + 1 :])
        )
        if (
            is_word
            or _ORDINAL.fullmatch(cell)
            or (cell in ("#", "x") and c == 0 and not _is_data(row))
        ):
            start = c + 1
        elif cell:
            break
    return _Line(row, " ".join(filter(None, row.cells[:start])), start)


def _is_data(row: Row) -> bool:
    return any(kind(cell) is Kind.NUMBER for cell in row.cells[:3])


def _header_names(row: Row, style: TableStyle) -> list[str]:
    """Return a name for each column. Between spaces, “main diagonal” is still one name."""
    names: list[str] = []
    for cell in trimmed(row.cells)[:100]:
        goes_on = _NAME_GOES_ON.fullmatch(cell) and row.cells.count(cell) > (
            cell.lower() == "diagonal"
        )
        if style.spaces and names and (goes_on or _NAME_BEGINS.fullmatch(names[-1])):
            names[-1] += f" {cell}"
        else:
            names.append(cell)
    return names


def _by_header(
    labels: Labels, above: list[_Line], lines: list[_Line], style: TableStyle, ctx: ReadContext
) -> Entries:
    body = [line for line in lines[1:] if any(line.row.cells)]
    others = [line for line in above if any(line.row.cells)]
    while body and (is_units(body[0].row) or _is_parameters(body[0], 1)):
        others.append(body.pop(0))
    while body and _is_parameters(body[-1], 1) and (body[-1].label or len(labels.names) > 3):
        others.append(body.pop())
    below = next((k for k, x in enumerate(body) if k and title_name(x.label) == "b"), len(body))
    body, rhs = body[:below], [line for line in body[below:] if line.numbers]
    if not body:
        raise InputError("There are no numbers below the names of the diagonals. Add them.")
    rows = [line.row for line in body]
    width = max(len(trimmed(row.cells)) for row in rows)
    if width == len(labels.names) + 1 and counts([_whole(row.cells[0]) for row in rows]):
        labels = Labels(["", *labels.names], [IGNORED, *labels.roles], labels.certain)
    if width > len(labels.names):
        raise InputError(
            f"The table has {width} columns but {len(labels.names)} names. Name every diagonal."
        )
    for c, role in enumerate(labels.roles):  # Columns of labels and remarks may hold words.
        cells = (cell for row in rows for cell in row.cells[c : c + 1])
        if role == IGNORED or (role == UNKNOWN and Kind.NUMBER not in map(kind, cells)):
            labels.roles[c] = IGNORED
            rows = [Row(line, [*x[:c], *["0"] * (c < len(x)), *x[c + 1 :]]) for line, x in rows]
    table = _numbers(rows, [0] * len(rows), style, ctx, axes=(0,), width=len(labels.names))
    offsets = [role if isinstance(role, int) else None for role in labels.roles]
    table = spread_equations(table, offsets, "row", *["start"] * labels.certain)
    vectors = list(table.T)
    if rhs:
        labels = Labels([*labels.names, "b"], [*labels.roles, RHS], labels.certain)
        b = _numbers([line.row for line in rhs], [line.start for line in rhs], style, ctx, (1,))
        vectors.append(b[b == b])
    entries = from_labelled(labels, vectors, style.format, ctx)
    _skip_others(others, entries, ctx)
    return entries


def _labelled_blocks(lines: list[_Line]) -> list[list[_Line]]:
    """Group each label with the numbers beside and below it. Titles and parameters are left out."""
    blocks: list[list[_Line]] = []
    last = next((line for line in reversed(lines) if line.numbers), None)
    for line in lines:
        if line.label:
            blocks.append([line])
        elif blocks and line.numbers:
            # A lone number below a whole vector is a parameter, such as a tolerance.
            is_lone = line is last and len(line.numbers) == 1 and len(blocks[-1]) < 3
            if not (is_lone and len(blocks[-1][-1].numbers) > 2):
                blocks[-1].append(line)

    def is_vector(block: list[_Line]) -> bool:
        size = sum(len(line.numbers) for line in block[:3])
        is_prose = any(kind(cell) is Kind.WORD and len(cell) > 1 for cell in block[0].numbers[:9])
        is_named = named_diagonal(block[0].label) is not None
        return size > 0 if is_named else size > 1 and not is_prose

    return list(filter(is_vector, blocks))


def _by_row_labels(
    labels: Labels,
    blocks: list[list[_Line]],
    lines: list[_Line],
    style: TableStyle,
    ctx: ReadContext,
) -> Entries:
    used = [line for block in blocks for line in block if line.numbers]
    table = _numbers(
        [line.row for line in used], [line.start for line in used], style, ctx, axes=(1,)
    )
    vectors, top = [], 0
    for block in blocks:
        part = table[top : (top := top + sum(bool(line.numbers) for line in block))]
        vectors.append(part[0] if len(part) == 1 else part[part == part])
    entries = from_labelled(labels, vectors, style.format, ctx)
    taken = {id(line) for block in blocks for line in block}
    _skip_others([x for x in lines if id(x) not in taken and any(x.row.cells)], entries, ctx)
    return entries


def _unlabelled(lines: list[_Line], style: TableStyle, ctx: ReadContext) -> Entries:
    rows: list[Row] = []
    breaks, titles = set(), []
    for line in lines:
        if line.numbers and not (_is_parameters(line, 0) or is_units(line.row)):
            rows.append(Row(line.row.line, [""] * line.start + line.row.cells[line.start :]))
        else:
            breaks.add(len(rows))
            titles += [line.row] * any(line.row.cells)
    # Labels that name no diagonal, such as x1, x2, x3, speak for a dense table.
    dense = ((x.label and len(x.numbers) > 3) or names_columns(x.row.cells) for x in lines)
    if not rows or (ctx.guessing and any(dense)):
        raise InputError("There are no rows of plain numbers. Give each diagonal as one.")
    margin = min(next(c for c, cell in enumerate(row.cells) if cell) for row in rows)
    table = _numbers(rows, [margin] * len(rows), style, ctx)
    note_text(titles, ctx)
    return from_unlabelled(table, style.format, ctx, (), sorted(breaks - {0, len(rows)}))


def _is_parameters(line: _Line, most: int) -> bool:
    """Tell a line such as “N = 5” or “Exercise 3”, or one that begins with `most` bare numbers."""
    if not line.label:
        return len(trimmed(line.row.cells)) <= most
    numbers = sum(kind(cell) is Kind.NUMBER for cell in line.numbers[:20])
    return numbers <= 1 or len(line.numbers) > 2 * numbers - 2


def _skip_others(lines: list[_Line], entries: Entries, ctx: ReadContext) -> None:
    """Skip titles, parameters and counters, but refuse a stray vector or a wrong size."""
    n = entries.shape[0]
    for line in lines:
        wholes = [_whole(cell) for cell in line.numbers]
        is_long = len(wholes) > 3 and not (line.label or counts(wholes) or is_units(line.row))
        is_size = line.label.strip("=: ").lower() in ("n", "size") or (
            line is lines[0] and not line.label
        )
        if is_long or (is_size and len(wholes) == 1 and wholes[0] not in (-1, n)):
            raise InputError(
                f"Line {line.row.line}, {quote(' '.join(line.row.cells))}, has no label, "
                f"and is not the main diagonal's size, {n:,}. Label it, correct it or delete it."
            )
    note_text([line.row for line in lines], ctx)


def _whole(cell: str) -> int:
    return int(cell) if re.fullmatch("[0-9]{1,9}", cell) else -1


def _numbers(
    rows: list[Row],
    starts: list[int],
    style: TableStyle,
    ctx: ReadContext,
    axes: tuple[int, ...] = (0, 1),
    width: int = 0,
) -> Array:
    """Convert the cells from `starts` on. Vectors run along `axes`, and blank ends are NaN."""
    cut = [trimmed(row.cells[start:]) for row, start in zip(rows, starts, strict=True)]
    width = width or max(map(len, cut))
    check_count(len(rows) * width, "cells")
    cells = [cell for row in cut for cell in row + [""] * (width - len(row))]
    absent = np.array([not cell or cell in PLACEHOLDERS for cell in cells]).reshape(-1, width)

    def place(k: int) -> str:
        r, c = divmod(k, width)
        return name_cell(r, c + starts[r], rows[r].line, style)

    def between_numbers(axis: int) -> Array:
        before, after = (np.cumsum(~x, axis) > 0 for x in (absent, np.flip(absent, axis)))
        return np.asarray(absent & before & np.flip(after, axis))

    # A blank between numbers is a zero, as in any table, and a placeholder there is an error.
    written = np.arange(width) < np.array([len(row.cells) for row in rows])[:, None]
    inner = written & np.all([between_numbers(axis) for axis in axes], axis=0)
    if blanks := [k for k in np.flatnonzero(inner).tolist() if not cells[k]]:
        ctx.note(f"{count(len(blanks), 'blank cell')}, first in {place(blanks[0])}, read as 0.")
    ends = (absent & ~inner).ravel()
    cells = ["0" if is_end else cell or "0" for cell, is_end in zip(cells, ends, strict=True)]
    values = read_cells(fix_decimals(cells, ctx, place, style), ctx, place)
    values[ends] = np.nan
    return values.reshape(-1, width)
