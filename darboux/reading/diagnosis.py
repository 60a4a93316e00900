"""Say what is wrong with a sheet in which no system was found, and where."""

import re
from collections import Counter

import numpy as np

from darboux.base.errors import InputError, LayoutError
from darboux.base.notation import count
from darboux.reading.cutting import not_a_number
from darboux.reading.names import names_vector
from darboux.reading.outline import DIVIDERS, Outline
from darboux.reading.proposals import ReadOptions
from darboux.reading.sheets import ALL, Sheet

_MISTYPED = re.compile(r"(?![:(#%!]|<-|--).{1,12}")


def main_rows(outline: Outline) -> range:
    """Return the largest block, without the titles and the size at its ends."""
    rows = max(map(outline.block, outline.breaks), key=outline.numbers)
    usual = _usual(outline, rows)
    for _ in range(4):
        is_short = outline.counts[rows[0]] <= min(usual - 2, 3)
        if len(rows) > 2 and (is_short or outline.is_title(rows[0])):
            rows = rows[1:]
        if len(rows) > 2 and outline.is_title(rows[-1]):
            rows = rows[:-1]
    return rows


def bad_cell(outline: Outline) -> InputError | None:
    """Find a cell of the table that should be a number, and is none."""
    grid, sheet, rows = outline.grid, outline.sheet, main_rows(outline)
    for k, fault in grid.faults.items():
        r = int(np.searchsorted(grid.starts, k, "right")) - 1
        is_at_end = k in (grid.starts[r], grid.starts[r + 1] - 1)
        is_corner = fault.is_mark and is_at_end and r in (rows[0], rows[-1])
        if r in rows and not (is_corner and len(grid.faults) > 1):
            return sheet.spot(outline.line(r), int(grid.columns[k])).error(fault.message)
    usual, cells = _usual(outline, rows), slice(grid.starts[rows.start], grid.starts[rows.stop])
    worded = [
        r for r in sorted({*outline.labels, *outline.remarks, *outline.sentences}) if r in rows
    ]
    filled = set(np.unique(grid.columns[cells]).tolist()) if worded else set()
    for r in worded:
        for c, word in grid.words[outline.line(r)].items():
            is_label = word in DIVIDERS or word == "b" or (names_vector(word) and len(word) > 1)
            has_room = c in filled and (outline.counts[r] == usual - 1 or not grid.is_spaced)
            if has_room and _MISTYPED.fullmatch(word) and not is_label:
                return not_a_number(sheet.spot(outline.line(r), c), word)
    return None


def uneven_row(outline: Outline, most: int = ALL) -> InputError | None:
    """Find a row that is up to `most` numbers longer or shorter than the usual one."""
    grid, rows = outline.grid, main_rows(outline)
    usual = _usual(outline, rows)
    for r in np.flatnonzero(outline.counts[rows.start : rows.stop] != usual)[:50] + rows.start:
        line, length = outline.line(r), int(outline.counts[r])
        has_blanks = not grid.is_spaced and length < usual <= len(grid.cells(line))
        if not has_blanks and abs(length - usual) <= most:
            row = r - rows.start + 1
            return LayoutError(
                f"The table is uneven: row {row}{'' if row == line else f' (line {line})'} has "
                f"{count(length, 'entry', 'entries')} and the others {usual:,}: "
                f"{grid.quoted(line)}. "
                "Give every row the same length, with its zeros written out."
            ).at(outline.sheet.spot(line))
    return None


def refusal(sheet: Sheet, options: ReadOptions) -> InputError:
    if sheet.error:
        return sheet.error
    if sheet.array:
        error = _wrong_shape(*sheet.array.shape, options)
    elif not sheet.size or (sheet.size <= 2 and sheet.grid.words):
        start = [
            f": it starts with {sheet.grid.quoted(line)}" for line in list(sheet.grid.words)[:1]
        ]
        error = InputError(
            f"There is no table of numbers{''.join(start)}. Give the matrix as rows of numbers."
        )
    else:
        outline = Outline(sheet)
        rows = main_rows(outline)
        shape = len(rows), int(outline.counts[rows.start : rows.stop].max())
        error = bad_cell(outline) or uneven_row(outline) or _wrong_shape(*shape, options)
    is_named = sheet.name and sheet.title != "array" and not error.spot
    return type(error)(f"{error} (This is in {sheet.label}.)") if is_named else error


def _wrong_shape(m: int, n: int, options: ReadOptions) -> InputError:
    if not m * n:
        return InputError("The matrix is empty. Give at least one row and one column.")
    shape = f"The table has {count(m, 'row')} and {count(n, 'column')}"
    if options.layout is None and options.band is not None and options.band >= m:
        rows = options.band + 1
        return InputError(f"{shape}, but with that band it has at least {rows:,} rows. Lower p.")
    if options.asks_for_layout:
        return InputError(f"{shape}, which does not fit the layout or band given. Leave that out.")
    return LayoutError(
        f"{shape}, but A must be square. Give N rows of N numbers, or of N + 1 with b. "
        "If these are diagonals, label them."
    )


def _usual(outline: Outline, rows: range) -> int:
    counts = outline.counts[rows.start : rows.stop][:1000].tolist()
    return int(Counter(counts[::-1] if len(counts) > 2 else counts).most_common(1)[0][0])
