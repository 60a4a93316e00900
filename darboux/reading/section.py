"""One table of cells: its header, labels, size line and blanks, down to a rectangle of numbers."""

import re
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.cells import Kind, kind, read_cells
from darboux.reading.decimals import with_points
from darboux.reading.headers import (
    gives_length,
    lacks_corner,
    note_text,
    numbers_columns,
    size_line,
    stands_out,
)
from darboux.reading.model import Block, Job, check_count, from_dense
from darboux.reading.rows import Row, Style, name_cell, refuse_ellipses, refuse_ragged, trimmed
from darboux.reading.table import Table, interpret, split

_UNUSED_CORNER = frozenset(("*", "x", "-", "nan", "NaN", "NA"))
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sums?|summe|all|σ):?", re.IGNORECASE)


@dataclass
class Section:
    rows: list[Row]
    above: list[Row] = field(default_factory=list)
    below: list[Row] = field(default_factory=list)
    gaps: list[tuple[int, Row]] = field(default_factory=list)  # empty rows, by their position


def read_section(section: Section, style: Style, job: Job, n: int | None) -> Block:
    rows = list(section.rows)
    refuse_ellipses(rows, style)
    if style.bare:
        table = _table(rows, [], [], style, job, is_band=n is None and job.band is not None)
        return (
            from_dense(table.values, style.format)
            if n or job.band is not None
            else split(table, job)
        )
    header = section.above[-1].cells if section.above else []
    size: list[int] = []
    if len(rows) > 1 and numbers_columns(rows):
        job.note("The first row numbers the columns, so it was read as a header.")
        header = rows.pop(0).cells
    elif len(rows) > 1 and n is None and (size := size_line(rows[0], rows[1:4], len(rows) - 1)):
        rows.pop(0)
    elif n is not None and gives_length(rows, n):
        job.note(f"The first line, {' '.join(rows.pop(0).cells)}, was read as the size.")
    note_text([*section.above, *section.below], job)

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
    table = _table(rows, header, gaps, style, job, is_band=n is None and job.band is not None)
    table.size = size
    block = interpret(table, job, n)
    if tail:
        job.note(f"The numbers from line {tail[0].line} on, below A, are b.")
        b = _table(tail, [], [], style, job, is_band=False).values.ravel()
        return replace(block, rhs=from_dense(b, style.format))
    return block


def _table(
    rows: list[Row],
    header: list[str],
    gaps: list[tuple[int, Row]],
    style: Style,
    job: Job,
    is_band: bool,
) -> Table:
    width = max(len(row.cells) for row in rows)
    check_count(len(rows) * width, "cells")
    refuse_ragged(rows)
    padded = [row.cells + [""] * (width - len(row.cells)) for row in rows]
    if len(trimmed(header)) == width - 1 and lacks_corner(trimmed(header), padded):
        header = ["", *header]
    if _TOTAL.fullmatch(padded[-1][0]) and _TOTAL.fullmatch("".join(trimmed(header)[-1:])):
        raise InputError(
            f"Row {rows[-1].line} and the last column are headed {quote(padded[-1][0])}. "
            "Delete the totals, or rename them if they belong to the system."
        )
    keep, bar, labelled = _columns(padded, style, job, is_band)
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
        job.note(f"Empty rows inside the table were skipped, first row {empty[0][1].line}.")

    def place(r: int, c: int) -> str:
        return name_cell(r, keep[c], lines[r], style)

    def flat_place(k: int) -> str:
        return place(*divmod(k, len(keep)))

    cells = list(chain.from_iterable(padded))
    if blanks := cells.count(""):
        job.note(
            f"{count(blanks, 'blank cell')}, first in {flat_place(cells.index(''))}, read as 0."
        )
        cells = [cell or "0" for cell in cells]
    unused = [k for k, cell in enumerate(cells) if cell in _UNUSED_CORNER] if is_band else []
    for k in unused:
        cells[k] = "0"
    values: Array = read_cells(
        with_points(cells, job, flat_place, style.semicolons), job, flat_place
    )
    values[unused] = np.nan  # refused later, unless it lies in a corner
    values = values.reshape(len(padded), -1)
    if labels and _TOTAL.fullmatch(labels[-1]) and _ends_in_sums(values):
        job.note(f"The last row, {quote(labels[-1])}, adds up the others, so it was skipped.")
        values = values[:-1]
    table = Table(values, place, style.format, header)
    table.rows_as_columns = labelled and set(labels) <= set(header)
    table.bar, table.labelled = style.bar or bar, labelled
    table.bare_row = stands_out(padded[0], list(chain.from_iterable(padded[1:4])))
    table.bare_column = stands_out(
        [row[0] for row in padded], [cell for row in padded[:4] for cell in row[1:]]
    )
    return table


def _ends_in_sums(values: Array) -> bool:
    rounded = approximate(values)
    return len(values) > 2 and np.allclose(rounded[:-1].sum(axis=0), rounded[-1], 1e-9, 0)


def _columns(
    rows: list[list[str]], style: Style, job: Job, is_band: bool
) -> tuple[list[int], int | None, bool]:
    """The columns that hold numbers, where a bar divides them, and whether labels were dropped."""
    texts: dict[int, set[str]] = {}
    for c in range(len(rows[0])):
        if all(kind(row[c]) in (Kind.BLANK, Kind.WORD) for row in rows):
            texts[c] = {row[c] for row in rows}
    numeric = [c for c in range(len(rows[0])) if c not in texts]
    if not numeric:
        return list(range(len(rows[0]))), None, False
    first, last = numeric[0], numeric[-1]
    blank_zeros = any(not row[c] for row in rows for c in numeric)
    keep, bars, dropped = [], [], []
    for c in range(len(rows[0])):
        if c not in texts:
            keep.append(c)
            continue
        words = texts[c] - {""}
        wordy = all(re.search(r"[^\W\d_]{3}|[=:]|^A$", word) for word in words)
        if not words and first < c < last and blank_zeros and last - first + 1 == len(rows):
            keep.append(c)  # a column of zeros
        elif words <= {"|", "="} or (c > first and "=" in texts.get(c + 1, ())):
            bars += [len(keep)] if first < c < last else []
        elif style.bare:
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
        job.note(f"Skipped as labels: the text in column {numbers}.")
    bar = bars[0] if len(set(bars)) == 1 else None
    if bar is not None and bar != len(rows) and not any("|" in text for text in texts.values()):
        job.note("An empty column inside the table was skipped.")
        bar = None
    return keep, bar, bool(dropped) and dropped[0] < first
