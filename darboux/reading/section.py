"""One table of cells: its header, labels, size line and blanks, down to a rectangle of numbers."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from darboux.arithmetic import Array
from darboux.errors import InputError
from darboux.notation import count
from darboux.parsing import quote
from darboux.reading.cells import ELLIPSES, Kind, kind, problem, read_cells
from darboux.reading.decimals import with_points
from darboux.reading.model import Block, Job, check_count, from_dense
from darboux.reading.table import Table, counts, interpret, split

_UNUSED_CORNER = frozenset(("*", "x", "-", "nan", "NaN", "NA"))
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sums?|summe|all|σ):?", re.IGNORECASE)
_COLUMN_NAME = re.compile(r"\w|[\w. ]*\d|rhs", re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Style:
    """How the rows were written."""

    format: str
    spaces: bool = False  # separated by white space, so that no cell is blank
    semicolons: bool = False
    sheet: str = ""
    bar: int | None = None
    bare: bool = False  # nothing but entries: no header, labels or size line


@dataclass
class Section:
    rows: list[Row]
    above: list[Row] = field(default_factory=list)
    below: list[Row] = field(default_factory=list)
    gaps: list[tuple[int, Row]] = field(default_factory=list)  # empty rows, by their position


def read_section(section: Section, style: Style, job: Job, n: int | None) -> Block:
    rows = list(section.rows)
    _refuse_ellipses(rows, style)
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
    elif n is not None and _gives_length(rows, n):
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


def note_text(rows: list[Row], job: Job) -> None:
    shown = [quote(" ".join(filter(None, row.cells))) for row in rows[:3]]
    if shown:
        more = f" and {count(len(rows) - 3, 'more line')}" if len(rows) > 3 else ""
        job.note(f"Skipped as titles or headers: {', '.join(shown)}{more}.")


def numbers_columns(rows: list[Row]) -> bool:
    """Whether the first row counts the columns and has a mark that a row of numbers lacks."""
    cells = _trimmed(rows[0].cells)
    start = next(c for c, cell in enumerate(cells) if cell)
    corner = kind(cells[start]) is Kind.WORD
    start += corner
    names = [cell for cell in cells[start:] if kind(cell) is Kind.WORD]
    numbers = _integers(cells[start : len(cells) - len(names)])
    if names:
        under = {kind(cell) for row in rows[1:] for cell in row.cells[len(cells) - 1 :][:1]}
        named = all(re.fullmatch(r"(?i)b\d*|rhs|y|f", name) for name in names)
        return named and len(numbers) > 1 and counts(numbers) and Kind.NUMBER in under
    short = start == 0 and all(len(row.cells) == len(rows[0].cells) + 1 for row in rows[1:])
    if not numbers or not (start or short):
        return False
    labels = [row.cells[max(start - 1, 0)] if len(row.cells) >= start else "" for row in rows[1:]]
    if all(kind(label) is Kind.WORD for label in labels):
        return counts(numbers) and (not corner or len(rows) - 1 == len(numbers) > 2)
    if short:
        counted = counts(_integers(labels)) and len(labels) > 1
        return counts(numbers) and counted and (numbers[0] == 0 or len(numbers) > 2)
    same = numbers == _integers(labels) == sorted(set(numbers)) and len(numbers) > 2
    full = all(all(row.cells[start : len(cells)]) for row in rows[1:])
    one = len(numbers) == 1 and numbers != [0]
    return (same and full) or (counts(numbers) and counts(_integers(labels)) and not one)


def size_line(first: Row, below: list[Row], height: int) -> list[int]:
    """The numbers of a first row that gives the size. One as long as its table is left in."""
    filled = [cell for cell in first.cells if cell]
    size = _integers(filled)
    if not 0 < len(size) <= 3 or 0 in size:
        return []
    width = len(below[0].cells) - below[0].cells.count("")
    if size == [2, 2] and height == width == 2:
        return size
    if len(size) >= width:
        return []
    if len(first.cells) == len(filled):
        steps = [len(row.cells) for row in below] == list(range(2, 2 + len(below))) and height > 1
        return [] if steps and len(size) == 1 else size
    # Padded with blanks, it may as well be a first row whose zeros are left out.
    no_blanks = all(all(row.cells[:width]) and not any(row.cells[width:]) for row in below)
    return size if no_blanks and size[0] == height and first.cells[0] else []


def _gives_length(rows: list[Row], n: int) -> bool:
    """Whether a vector of n numbers stands below a line “n” or “n 1”."""
    size = _integers(_trimmed(rows[0].cells))
    return size in ([n], [n, 1]) and sum(len(_trimmed(row.cells)) for row in rows[1:]) == n > 2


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
    if len(_trimmed(header)) == width - 1 and _lacks_corner(_trimmed(header), padded):
        header = ["", *header]
    if _TOTAL.fullmatch(padded[-1][0]) and _TOTAL.fullmatch("".join(_trimmed(header)[-1:])):
        raise InputError(
            f"Row {rows[-1].line} and the last column are headed {quote(padded[-1][0])}. "
            "Delete the totals, or rename them if they belong to the system."
        )
    keep, bar, labelled = _columns(padded, style, job, is_band)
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
    table = Table(values.reshape(len(padded), -1), place, style.format, header)
    table.bar, table.labelled = style.bar or bar, labelled
    table.bare_row = stands_out(padded[0], list(chain.from_iterable(padded[1:4])))
    table.bare_column = stands_out(
        [row[0] for row in padded], [cell for row in padded[:4] for cell in row[1:]]
    )
    return table


def stands_out(counters: list[str], others: list[str]) -> bool:
    """Whether `counters` are written as 4 by a program that wrote its numbers as 4.0."""
    floats = all("." in cell or "e" in cell for cell in others)
    return floats and any(cell.endswith(".0") for cell in others) and bool(_integers(counters))


def name_cell(r: int, c: int, line: int, style: Style) -> str:
    if style.sheet:
        letters, k = "", c + 1
        while k:
            k, letter = divmod(k - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"row {line}, column {c + 1} (cell {letters}{line} of {quote(style.sheet)})"
    return f"row {r + 1}, column {c + 1}" + (f" (line {line})" if line not in (0, r + 1) else "")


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


def refuse_ragged(rows: list[Row], strict: bool = False) -> None:
    lengths = [len(row.cells) for row in rows]
    used = [len(_trimmed(row.cells)) for row in rows]
    if len(set(lengths)) == 1 or len(set(used)) == 1:
        return
    if not strict and len(rows) > 2 and lengths == list(range(1, len(rows) + 1)):
        return  # a lower triangle
    usual = Counter(lengths[::-1] if len(rows) > 2 else lengths).most_common(1)[0][0]
    # Where zeros are left blank, the blanks that end a row often go missing.
    leaves_blanks = any("" in row.cells[:length] for row, length in zip(rows, used, strict=True))
    if leaves_blanks and max(used) <= len(rows) + 1 and not any("0" in row.cells for row in rows):
        return
    for r, row in enumerate(rows):
        if lengths[r] < min(usual, max(used)) or used[r] > usual:
            line = f" (line {row.line})" if row.line not in (0, r + 1) else ""
            remedy = "Give every row the same length, with its zeros written out."
            raise InputError(
                f"The table is uneven: row {r + 1}{line} has "
                f"{count(lengths[r], 'entry', 'entries')} and the others {usual:,}: "
                f"{quote('  '.join(row.cells))}. {remedy}"
            )


def _refuse_ellipses(rows: list[Row], style: Style) -> None:
    for r, row in enumerate(rows):
        if not ELLIPSES.isdisjoint(row.cells):
            c = next(c for c, cell in enumerate(row.cells) if cell in ELLIPSES)
            raise InputError(f"In {name_cell(r, c, row.line, style)}: {problem(row.cells[c])}")


def _lacks_corner(header: list[str], rows: list[list[str]]) -> bool:
    """Whether the header names every column but that of the labels, as R writes it."""
    if header[:1] == [""] or not any(row[-1] for row in rows):
        return False
    labels = [row[0] for row in rows]
    if all(kind(label) is Kind.WORD for label in labels):
        return True
    # A title such as “A =” or “Exercise 3” may happen to have as many words.
    names = all(_COLUMN_NAME.fullmatch(name) for name in header)
    prose = not all(kind(name) is Kind.WORD and name[-1].isalnum() for name in header)
    return counts(_integers(labels)) and (names or (len(header) > 2 and not prose))


def _integers(cells: list[str]) -> list[int]:
    whole = all(cell.isascii() and cell.isdigit() and len(cell) < 19 for cell in cells)
    return [int(cell) for cell in cells] if whole else []


def _trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]
