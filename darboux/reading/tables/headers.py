"""Decide which parts of a table are not data: headers, size lines and counters.

Counters are a row or column 0, 1, 2, … or 1, 2, 3, … that only numbers the others. `find_heading`
judges the cells as text, and the `drop_…` functions judge what is left once it is numbers.
"""

import re
from typing import Literal, NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.model import ReadContext, counts
from darboux.reading.tables.cells import Kind, kind
from darboux.reading.tables.table import Row, Table, note_size, trimmed
from darboux.reading.tables.triplets import has_indices, is_complete, named_order

_COLUMN_NAME = re.compile(r"\w|[\w. ]*\d|rhs", re.IGNORECASE)
_NUMBERED_NAME = re.compile(r"[a-z]_?\d+", re.IGNORECASE)
_FORMATTED = re.compile(r"[0-9]{1,15}(?:[.,][0-9]{1,20})?(?:[eE][+-]?[0-9]{1,2})?")
RHS_NAME = re.compile(r"(?:b|rhs|right[- _]hand[- _]sides?)[ _]?\d*", re.IGNORECASE)
_COUNTER_NAME = re.compile(
    r"|#|i|n[or]?\.?|id|idx|index|row|node|eq\.?|equation|unnamed: 0|\.\.\.1|.*[\\/].*", re.I
)
_NAME = re.compile(r"(?:(?:the )?(?:matrix|vector) )?([^\W\d][\w.]*)(?: (?:matrix|vector))?", re.I)
_RHS_TITLE = re.compile(
    r"(?:the )?(?:(?:right[- ]hand[- ]side|rhs|load|constant|column)s? )?(?:(?:vector|vektor) )?"
    r"\(?(?:b|rhs|right[- ]hand[- ]side|(?<=side )vector|(?<=rhs )vector)\)?(?: vector)?(?: is)?",
    re.IGNORECASE,
)
_UNIT = re.compile(r"[-—]|[(\[]?1/[^\W\d].*|[(\[][-1][)\]]")
_HEADER_NOTE = "The first row numbers the columns, so it was read as a header."


class Heading(NamedTuple):
    """What the top of a table says about the rest of it."""

    names: list[str]
    size: list[int]
    first_row: Literal["data", "column numbers", "size", "length of b"]


def find_heading(above: list[Row], rows: list[Row], height: int, n: int | None) -> Heading:
    """Decide what the first row is. It has `height` rows below it, or 0 if that is unknown."""
    names = above[-1].cells if above else []
    upper = above[-2].cells if len(above) > 1 else []
    if len(upper) == len(names) > 1 and all(upper[1:]):
        is_header = [names_columns(x) or any(map(RHS_NAME.fullmatch, x)) for x in (upper, names)]
        names = upper if is_header == [True, False] else names  # The lower row holds units.
    if len(rows) > 1 and _is_numbered_header(rows):
        return Heading(rows[0].cells, [], "column numbers")
    if len(rows) > 1 and n is None and (size := _size_line(rows[0], rows[1:4], height)):
        return Heading(names, size, "size")
    return Heading(names, [], "length of b" if n is not None and _is_length(rows, n) else "data")


def title_name(title: str) -> str:
    """Return the name in a title such as “A =”, “Vector b” or “Right-hand side:”."""
    text = title.strip("=: ")
    if RHS_NAME.fullmatch(text) or _RHS_TITLE.fullmatch(text):
        return "b"
    match = _NAME.fullmatch(text)
    return match[1] if match and (len(match[1]) == 1 or "=" in title.split()) else ""


def is_units(row: Row) -> bool:
    """Tell whether a row holds only units, such as m, 1/s or a dash for none."""
    cells = [cell for cell in row.cells[:100] if cell]
    return len(cells) > 1 and all(kind(c) is Kind.WORD or _UNIT.fullmatch(c) for c in cells)


def names_columns(cells: list[str]) -> bool:
    """Tell whether a row has the usual names of columns: x1, x2, … or row, column, value."""
    numbered = len(list(filter(_NUMBERED_NAME.fullmatch, cells[:9]))) > 1
    return numbered or bool(named_order(cells))


def note_heading(heading: Heading, first: Row, ctx: ReadContext) -> None:
    if heading.first_row == "column numbers":
        ctx.note(_HEADER_NOTE)
    elif heading.first_row == "length of b":
        note_size(first.cells, ctx)


def note_text(rows: list[Row], ctx: ReadContext) -> None:
    shown = [quote(" ".join(filter(None, row.cells))) for row in rows[:3]]
    if shown:
        more = f" and {count(len(rows) - 3, 'more line')}" if len(rows) > 3 else ""
        ctx.note(f"Skipped as titles or headers: {', '.join(shown)}{more}.")


def _is_numbered_header(rows: list[Row]) -> bool:
    """Tell whether the first row numbers the columns, by its corner, labels or length."""
    cells = trimmed(rows[0].cells)
    start = next(c for c, cell in enumerate(cells) if cell)
    corner = kind(cells[start]) is Kind.WORD
    start += corner
    names = [cell for cell in cells[start:] if kind(cell) is Kind.WORD]
    numbers = _numbers(cells[start : len(cells) - len(names)])
    if names:
        under = {kind(cell) for row in rows[1:] for cell in row.cells[len(cells) - 1 :][:1]}
        named = all(re.fullmatch(r"(?i)b\d*|rhs|y|f", name) for name in names)
        return named and len(numbers) > 1 and counts(numbers) and Kind.NUMBER in under
    short = start == 0 and all(len(row.cells) == len(rows[0].cells) + 1 for row in rows[1:])
    if not numbers or not (start or short):
        return False
    labels = [row.cells[max(start - 1, 0)] if len(row.cells) >= start else "" for row in rows[1:]]
    if all(kind(label) is Kind.WORD for label in labels):
        square = len(rows) - 1 == len(numbers)
        if corner:
            return counts(numbers) and square and len(numbers) > 2
        return counts(numbers) or square
    if short:
        counted = counts(_numbers(labels)) and len(labels) > 1
        return counts(numbers) and counted and (numbers[0] == 0 or len(numbers) > 2)
    same = numbers == _numbers(labels) == sorted(set(numbers)) and len(numbers) > 2
    full = all(all(row.cells[start : len(cells)]) for row in rows[1:])
    one = len(numbers) == 1 and numbers != [0]
    return (same and full) or (counts(numbers) and counts(_numbers(labels)) and not one)


def _size_line(first: Row, below: list[Row], height: int) -> list[int]:
    """Return the size that the first row gives. A row as long as the others gives none."""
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


def _is_length(rows: list[Row], n: int) -> bool:
    """Tell whether the first row is “n” or “n 1”, above a vector of n numbers."""
    size = _integers(trimmed(rows[0].cells))
    return size in ([n], [n, 1]) and sum(len(trimmed(row.cells)) for row in rows[1:]) == n > 2


def lacks_corner(header: list[str], rows: list[list[str]]) -> bool:
    """Tell whether the header names every column but that of the labels, as R writes it."""
    if header[:1] == [""] or not any(row[-1] for row in rows):
        return False
    labels = [row[0] for row in rows]
    if all(kind(label) is Kind.WORD for label in labels):
        return True
    # A title such as “A =” or “Exercise 3” may happen to have as many words.
    names = all(_COLUMN_NAME.fullmatch(name) for name in header)
    prose = not all(kind(name) is Kind.WORD and name[-1].isalnum() for name in header)
    return counts(_integers(labels)) and (names or (len(header) > 2 and not prose))


def mark_integer_counters(table: Table, cells: list[list[str]], sample: slice) -> None:
    """Record whether the first row and column are written as 4, and the sample rows as 4.0."""
    below, beside = cells[1 : sample.stop], [row[1:] for row in cells[sample]]
    table.integer_row = _integers_among_floats(cells[0], below)
    table.integer_column = _integers_among_floats([row[0] for row in cells], beside)


def _integers_among_floats(counters: list[str], rows: list[list[str]]) -> bool:
    others = [cell for row in rows for cell in row]
    floats = all("." in cell or "e" in cell for cell in others)
    computed = counters[:1] == ["0"] and any(len(cell) > 6 for cell in others)
    marked = computed or any(cell.endswith(".0") for cell in others)
    return floats and marked and bool(_integers(counters))


def drop_list_counters(table: Table, ctx: ReadContext) -> None:
    """Drop a column that numbers the lines of a list headed “row, column, value”."""
    if named_order(table.header[1:]) and _COUNTER_NAME.fullmatch(table.header[0]):
        _drop_column(table, ctx)


def drop_rhs_counters(table: Table, ctx: ReadContext, n: int) -> None:
    """Drop the length and the counters from a right-hand side of n rows."""
    m, width = table.values.shape
    if m == n + 1 and width == 1 and table.values[0, 0] == n > 1:
        ctx.note(f"The first number of the right-hand side, {n}, was read as its length.")
        table.values = table.values[1:]
    elif counts(table.values[0]) and not table.header:
        in_a_row = m == 2 != n and width == n
        if in_a_row or (m == n + 1 and (width > 1 or table.values[0, 0] == 0)):
            ctx.note(_HEADER_NOTE)
            table.drop_first_row()
    m, width = table.values.shape
    if width > 1 and not table.labelled and counts(table.values[:, 0]):
        named = table.header and _COUNTER_NAME.fullmatch(table.header[0])
        if named or (m == n > 2 and width == 2 and not table.header):
            _drop_column(table, ctx)


def drop_matrix_counters(table: Table, ctx: ReadContext) -> None:
    """Drop a first row or column of counters. In band storage only a header can identify one."""
    if choice := ctx.reading.counters:
        if choice == "row" and len(table.values) > 1 and counts(table.values[0]):
            ctx.note(_HEADER_NOTE)
            table.drop_first_row()
        elif choice == "column" and table.values.shape[1] > 1 and counts(table.values[:, 0]):
            _drop_column(table, ctx)
        return
    if ctx.band is None and table.bar == 1 < len(table.values) and counts(table.values[:, 0]):
        _drop_column(table, ctx)
    if ctx.band is None and _has_counter_row(table, ctx):
        ctx.note(_HEADER_NOTE)
        table.drop_first_row()
    elif _has_counter_column(table, ctx):
        unnamed = table.header[:1] == [""] and all(table.header[1:])
        _drop_column(table, ctx)
        while unnamed and table.header[:1] == ["Unnamed: 0"] and len(table.header) > 1:
            _drop_column(table, ctx)  # pandas adds one each time it reads and saves the file.


def _has_counter_row(table: Table, ctx: ReadContext) -> bool:
    """Tell whether the first row numbers the columns. A doubtful one is data, with a note."""
    values, (m, width) = table.values, table.values.shape
    if table.header or table.size or m < 2 or not counts(values[0]):
        return False
    if not m == width > 2:
        listed = width in (3, 4) and values[0, 0] == 1 and is_complete(values)
        return m == width + 1 and width > 1 and not listed
    if table.integer_row or _differs_from(values[0], values[1:, :-1]) or _counts_alone(values):
        return True
    ctx.note(
        "The first row counts up like a header, but it was read as numbers of A. "
        "If it is a header, delete it."
    )
    return False


def _has_counter_column(table: Table, ctx: ReadContext) -> bool:
    """Tell whether the first column numbers the rows. A doubtful one is data, with a note."""
    values, header, (m, width) = table.values, table.header, table.values.shape
    if table.labelled or width < 2:
        return False
    column = values[:, 0]
    if header[:1] == [""] and all(header[1:]):
        return counts(column) or (width > m and len(set(column.tolist())) == m)
    if not counts(column) or m < 2 or named_order(header):
        return False
    named = bool(header and _COUNTER_NAME.fullmatch(header[0]))
    spare = width == m + 2 or (width == m + 1 and table.integer_column)
    if width == m + 1 and not header and not table.size:
        spare = spare or _differs_from(column, values[:, 1:]) or _counts_alone(values.T)
    if (named and width > m) or (ctx.band is None and table.bar in (None, m + 1) and spare):
        return named or not RHS_NAME.fullmatch("".join(header[m : m + 1]))
    if width == m + 1 > (3 if column[0] else 2) and table.bar is None and not header:
        ctx.note(
            "The first column counts up like row numbers, but it was read as numbers of A. "
            "If it only numbers the rows, delete it."
        )
    return False


def _differs_from(counters: Array, A: Array) -> bool:
    """Tell whether the counters are a full row beside a band, or integers beside fractions."""
    A, from_zero = approximate(A), counters[0] == 0
    if len(A) < (3 if from_zero else 4):
        return False
    banded = A[0, -1] == 0 == A[-1, 0] and A.diagonal().all()
    fractional = 2 * np.count_nonzero(A.real % 1) > np.count_nonzero(A)
    return bool(banded or (from_zero and fractional))


def _counts_alone(values: Array) -> bool:
    """Tell whether the first row is 0, 1, 2, 3, 4, … and the second does not count up too."""
    if values[0, 0] != 0 or values.shape[1] < 5:
        return False
    return bool(np.count_nonzero(np.diff(approximate(values[1])) != 1) > 1)


def _drop_column(table: Table, ctx: ReadContext) -> None:
    ctx.note("The first column numbers the rows, so it was read as labels.")
    place = table.place
    table.values, table.place = table.values[:, 1:], lambda r, c: place(r, c + 1)
    table.header, table.labelled = table.header[1:], True
    table.bar = table.bar - 1 or None if table.bar else None


def take_list_size(table: Table) -> None:
    """Move the first line of a list of entries to `table.size`, if it is “n n nnz”."""
    if not table.size and table.values.shape[1] == 3 and _starts_with_size(table.values):
        table.size = [int(x.real) for x in table.values[0]]
        table.drop_first_row()


def _starts_with_size(table: Array) -> bool:
    """Tell the size line n n nnz from an entry in the last row and column."""
    if len(table) < 2 or not has_indices(table) or not has_indices(table[:1, 1:]):
        return False
    m, n, entries = approximate(table[0]).real
    rest = approximate(table[1:, :2]).real
    if m < rest[:, 0].max() or n < rest[:, 1].max():
        return False
    if entries == len(rest):
        return True
    # A list that is otherwise in order would not start with its last entry.
    in_order = (np.diff(rest, axis=0) >= 0).all(axis=0).any()
    return bool(m == n and entries >= n > 1 and in_order and len(rest) > 3)


def size_gives_bands(table: Table) -> bool:
    """Tell whether the size line is “N p q”."""
    m = len(table.values)
    return len(table.size) == 3 and table.size[0] == m > max(table.size[1:])


def check_size_line(table: Table) -> None:
    m, width = table.values.shape
    fits = table.size[:2] in ([m], [m, m], [m, width], [m, width - m])
    if table.size and not fits and not size_gives_bands(table):
        raise InputError(
            f"The first line, {' '.join(map(str, table.size))}, is not the size of the "
            f"{m:,}×{width:,} table below it, and as row 1 it has "
            f"{count(len(table.size), 'entry', 'entries')} and the others {width:,}. "
            "Correct the size, or complete the table."
        )


def _integers(cells: list[str]) -> list[int]:
    whole = all(cell.isascii() and cell.isdigit() and len(cell) < 19 for cell in cells)
    return [int(cell) for cell in cells] if whole else []


def _numbers(cells: list[str]) -> list[float]:
    """Return the values of labels, which a cell's format may have made 1.00 or 1E+00."""
    plain = all(_FORMATTED.fullmatch(cell) for cell in cells)
    return [float(cell.replace(",", ".")) for cell in cells] if plain else []
