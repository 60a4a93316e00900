"""What a rectangle of numbers means: A, [A | b], triplets or b, with or without counters."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.model import Block, CellPlace, Job, from_dense
from darboux.reading.triplets import has_indices, is_complete, named_order, read_triplets

RHS_NAME = re.compile(r"(?:b|rhs|right[- _]hand[- _]sides?)[ _]?\d*", re.IGNORECASE)
_UNKNOWN = re.compile(r"(?![bB][ _]?\d|rhs)([A-Za-z]+[ _]?)([0-9]{1,9})")
_DIAGONAL = re.compile(r"(?i)(?:sub|super|lower|upper|main)(?:[-_ ]?diag\w*)?|diag(?:onal)?")
_COUNTER_NAME = re.compile(
    r"|#|i|n[or]?\.?|id|idx|index|row|node|eq\.?|equation|unnamed: 0|\.\.\.1|.*[\\/].*", re.I
)


@dataclass
class Table:
    """Numbers, and the clues that stood around them."""

    values: Array
    place: CellPlace
    format: str
    header: list[str] = field(default_factory=list)  # a name for each column, or nothing
    size: list[int] = field(default_factory=list)  # a size line
    bar: int | None = None  # the number of columns left of a dividing line
    labelled: bool = False  # a column of row labels is gone already
    rows_as_columns: bool = False  # those labels are the headings of the columns
    # The first row or column is written as integers, and the others as 4.0.
    bare_row: bool = False
    bare_column: bool = False


def counts(values: Sequence[object] | Array) -> bool:
    """Whether the values are 0, 1, 2, … or 1, 2, 3, …"""
    if not len(values) or values[0] not in (0, 1):
        return False
    return bool((np.asarray(values) == np.arange(len(values)) + (values[0] == 1)).all())


def interpret(table: Table, job: Job, n: int | None) -> Block:
    """Read the table as the matrix, or as a right-hand side of n rows."""
    if n is None and job.band is not None:
        _drop_counters(table, job, only_if_named=True)
        return from_dense(table.values, table.format)
    if named_order(table.header[1:]) and _COUNTER_NAME.fullmatch(table.header[0]):
        _drop_column(table, job)
    if order := named_order(table.header):
        block = read_triplets(
            table.values[:, order], table.size, lambda r, c: table.place(r, order[c]), job, True
        )
        return block if n is None or block.j.any() else block.columns(0, 1)
    if n is not None:
        return _as_rhs(table, job, n)
    _refuse_diagonals(table.header)
    if table.bar == 1 < len(table.values) and counts(table.values[:, 0]):
        _drop_column(table, job)
    _drop_counters(table, job)
    m, width = table.values.shape
    dense_size = table.size in ([m], [m, m], [m, width]) or _gives_bands(table)
    dense_size &= width in (m, m + 1)
    if width in (3, 4) and table.bar is None and (m > width or (table.size and not dense_size)):
        spare_rows = table.size in ([width], [width, width]) and m < 2 * width
        wrong_size = len(table.size) < 3 and m <= width and not has_indices(table.values)
        if wrong_size or (spare_rows and not is_complete(table.values)):
            _check_size(table)
        return read_triplets(table.values, table.size, table.place, job, False)
    _check_size(table)
    if width == 3 and m > 1 and not table.size and is_complete(table.values):
        job.note(
            "The three columns were read as a dense table. If they are a row, a column and a "
            "value, put the header “row, column, value” above them."
        )
    return split(table, job)


def _refuse_diagonals(header: list[str]) -> None:
    """A few rows of sub, diag, super would pass for a dense matrix."""
    names = [name for name in header if _DIAGONAL.fullmatch(name)]
    if len(set(names)) > 1:
        raise InputError(
            f"The headings {quote(names[0])} and {quote(names[1])} name diagonals, not columns of "
            "A. Give each diagonal as a row, the top one first, say that it is band storage and "
            "give p."
        )


def _as_rhs(table: Table, job: Job, n: int) -> Block:
    m, width = table.values.shape
    if m == n + 1 and width == 1 and table.values[0, 0] == n > 1:
        job.note(f"The first number of the right-hand side, {n}, was read as its length.")
        table.values = table.values[1:]
    elif counts(table.values[0]) and not table.header:
        in_a_row = m == 2 != n and width == n
        if in_a_row or (m == n + 1 and (width > 1 or table.values[0, 0] == 0)):
            _drop_row(table, job)
    m, width = table.values.shape
    if width > 1 and not table.labelled and counts(table.values[:, 0]):
        named = table.header and _COUNTER_NAME.fullmatch(table.header[0])
        if named or (m == n > 2 and width == 2 and not table.header):
            _drop_column(table, job)
    return from_dense(table.values, table.format)


def _drop_counters(table: Table, job: Job, only_if_named: bool = False) -> None:
    """Drop a first row or column that numbers the others, where the shape or a name says so."""
    m, width = table.values.shape
    if not (table.header or table.size or only_if_named) and m > 1 and counts(table.values[0]):
        listed = width in (3, 4) and table.values[0, 0] == 1 and is_complete(table.values)
        marked = m == width > 2 and (
            table.bare_row
            or _is_foreign(table.values[0], table.values[1:, :-1])
            or _counts_alone(table.values)
        )
        if (m == width + 1 and width > 1 and not listed) or marked:
            _drop_row(table, job)
            return
        if m == width > 2:
            job.note(
                "The first row counts up like a header, but it was read as numbers of A. "
                "If it is a header, delete it."
            )
    if table.labelled or width < 2:
        return
    column = table.values[:, 0]
    if table.header and table.header[0] == "" and all(table.header[1:]):
        if counts(column) or (width > m and len(set(column.tolist())) == m):
            _drop_column(table, job)
            while table.header[:1] == ["Unnamed: 0"] and len(table.header) > 1:
                _drop_column(table, job)  # pandas saved it, read it and saved it again
    elif counts(column) and m > 1 and not named_order(table.header):
        named = table.header and _COUNTER_NAME.fullmatch(table.header[0])
        spare = width == m + 2 or (width == m + 1 and table.bare_column)
        if width == m + 1 and not table.header and not table.size:
            spare = (
                spare or _is_foreign(column, table.values[:, 1:]) or _counts_alone(table.values.T)
            )
        if (named and width > m) or (not only_if_named and table.bar in (None, m + 1) and spare):
            if named or not RHS_NAME.fullmatch("".join(table.header[m : m + 1])):
                _drop_column(table, job)
        elif width == m + 1 > (3 if column[0] else 2) and table.bar is None and not table.header:
            job.note(
                "The first column counts up like row numbers, but it was read as numbers of A. "
                "If it only numbers the rows, delete it."
            )


def _is_foreign(counters: Array, A: Array) -> bool:
    """Whether 0, 1, 2, … is out of place beside A, though the shape would allow it as numbers.

    A full row does not belong to a band, nor whole numbers among fractions.
    """
    A, from_zero = approximate(A), counters[0] == 0
    if len(A) < (3 if from_zero else 4):
        return False
    banded = A[0, -1] == 0 == A[-1, 0] and A.diagonal().all()
    fractional = 2 * np.count_nonzero(A.real % 1) > np.count_nonzero(A)
    return bool(banded or (from_zero and fractional))


def _counts_alone(values: Array) -> bool:
    """Whether a first row 0, 1, 2, 3, 4, … is no pattern that the next row goes on with."""
    if values[0, 0] != 0 or values.shape[1] < 5:
        return False
    return bool(np.count_nonzero(np.diff(approximate(values[1])) != 1) > 1)


def _drop_row(table: Table, job: Job) -> None:
    job.note("The first row numbers the columns, so it was read as a header.")
    place = table.place
    table.values, table.place = table.values[1:], lambda r, c: place(r + 1, c)


def _drop_column(table: Table, job: Job) -> None:
    job.note("The first column numbers the rows, so it was read as labels.")
    place = table.place
    table.values, table.place = table.values[:, 1:], lambda r, c: place(r, c + 1)
    table.header, table.labelled = table.header[1:], True
    table.bar = table.bar - 1 or None if table.bar else None


def _gives_bands(table: Table) -> bool:
    """Whether the size line is N p q."""
    m = len(table.values)
    return len(table.size) == 3 and table.size[0] == m > max(table.size[1:])


def _check_size(table: Table) -> None:
    if not table.size:
        return
    m, width = table.values.shape
    if table.size[:2] not in ([m], [m, m], [m, width], [m, width - m]) and not _gives_bands(table):
        raise InputError(
            f"The first line, {' '.join(map(str, table.size))}, is not the size of the "
            f"{m:,}×{width:,} table below it, and as row 1 it has "
            f"{count(len(table.size), 'entry', 'entries')} and the others {width:,}. "
            "Correct the size, or complete the table."
        )


def _sort_unknowns(table: Table, job: Job) -> None:
    """Put columns headed x3, x1, x2 in order, so that the answer's x₁ is the file's."""
    names = {k: match for k, name in enumerate(table.header) if (match := _UNKNOWN.fullmatch(name))}
    order = sorted(names, key=lambda k: int(names[k][2]))
    if (
        len(order) != len(table.values)
        or order == list(names)
        or len({match[1] for match in names.values()}) > 1
        or not counts([int(names[k][2]) for k in order])
    ):
        return
    first = quote(table.header[min(names)])
    if table.rows_as_columns:
        job.note(f"The rows and columns keep the file's order, which starts with {first}.")
        return
    job.note("The columns were put in the order of the numbers in their headings.")
    columns = np.arange(len(table.header))
    columns[list(names)] = order
    table.values = table.values[:, columns]


def split(table: Table, job: Job) -> Block:
    """Take off the columns that a bar or a header marks as b."""
    _sort_unknowns(table, job)
    (m, width), values = table.values.shape, table.values
    if table.size:
        job.note(f"The first line, {' '.join(map(str, table.size))}, was read as the size.")
    named = [k for k, name in enumerate(table.header) if RHS_NAME.fullmatch(name)]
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
        job.note(f"The right-hand side is under the heading {names}.")
        rhs = from_dense(values[:, named], table.format)
        return replace(from_dense(np.delete(values, named, axis=1), table.format), rhs=rhs)
    if named == [width - 1] and width > 2 and width == m:
        raise InputError(
            f"The last column is headed {quote(table.header[-1])}, which leaves A with {m:,} rows "
            f"and {width - 1:,} columns. A must be square: check for a missing column."
        )
    if table.bar == 1 and width == m + 1 > 2:
        job.note("The one column left of the bar is b.")
        rhs = from_dense(values[:, 0], table.format)
        return replace(from_dense(values[:, 1:], table.format), rhs=rhs)
    block = from_dense(values, table.format)
    if table.bar == m and width > m + 1:
        job.note(f"The {width - m} columns right of the bar are right-hand sides.")
        return block.augmented()
    return block
