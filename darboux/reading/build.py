"""The one builder: it makes A and b from the parts of a proposal, and looks at nothing else."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import cast

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError, Misfit
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.cutting import Cut, Vector, is_triangle, not_a_number
from darboux.reading.entries import Entries, as_complex, from_dense, from_diagonals, from_list
from darboux.reading.names import EQUATION_NUMBER, RHS
from darboux.reading.proposals import (
    LIST_ROLES,
    Alignment,
    Proposal,
    diagonal_role,
    diagonals_in,
    padding_before,
)
from darboux.reading.sheets import ALL, Place

_SQUARE = "Give N rows of N or N + 1 numbers, or N² numbers in all."


def build(proposal: Proposal) -> tuple[Entries, Entries | None]:
    """Return A, and b if there is one."""
    if proposal.fault:
        raise proposal.fault
    parts = proposal.parts
    if "A" in parts:
        with blaming("A", parts["A"]):
            table = _table(proposal)
    else:
        table = _diagonals(proposal) if "diag" in parts else _list(proposal)
    n = table.shape[0]
    A, b = table.within(range(n), range(n)), None
    if "b" in parts:
        with blaming("b", parts["b"]):
            b = _rhs(parts["b"], n)
    elif table.shape[1] > n:
        b = table.within(range(n), range(n, ALL))
    A = replace(A, names=proposal.names.get("A", A.names))
    labels = () if any(A.names) else proposal.row_labels()
    if len(labels) == n and not any(map(EQUATION_NUMBER.fullmatch, labels)):
        A = replace(A, names=labels)  # Without a header, the rows' labels name the unknowns.
    if proposal.order:
        names = tuple(A.names[j] for j in proposal.order)
        A = replace(A, j=np.argsort(proposal.order)[A.j], names=names)
    return A, b and replace(b, names=proposal.names.get("b", b.names))


@contextmanager
def blaming(role: str, place: Place) -> Iterator[None]:
    """Say which part an error is about. A cell that the reader came upon speaks for itself."""
    try:
        yield
    except InputError as error:
        if place.is_pointed:
            message = f"The part {role} = {quote(place.label, 60)} does not fit. {error}"
        elif isinstance(error, Misfit):
            message = f"{_subject(role, place)} {error.args[0]}"
        else:
            raise
        raise InputError(message).at(error.spot) from None


def _subject(role: str, place: Place) -> str:
    if place.is_whole and place.sheet.name:
        return place.sheet.label[0].upper() + place.sheet.label[1:]
    return quote(place.label) if place.label else role


def _table(proposal: Proposal) -> Entries:
    """Return A or [A | b]."""
    place = proposal.parts["A"]
    if proposal.way == "row" and (block := place.block()):
        m, width = block.shape
        if m and (width - m in (0, 1) or block.bar == m):
            return block
        if not m * width or not _is_square(m * width):
            raise Misfit(f"has {m:,} rows and {width:,} columns. {_SQUARE}")
        n = math.isqrt(m * width)
        i, j = np.divmod(block.i.astype(np.int64) * width + block.j, n)
        return Entries((n, n), i, j, block.values).noting(_row_by_row(n))
    cut = Cut(place, proposal.left_out)
    cut.check()
    if proposal.way == "band rows":
        return _band_rows(cut, proposal)
    if proposal.way != "row":
        return _after_size(cut.values[1:], proposal)
    for table in () if place.is_pointed and _is_wrapped(cut) else cut.rectangles():
        m, width = table.shape
        if width - m in (0, 1):
            cut.check_words()
            return _with_blanks(table, m * width - len(cut))
    if not _is_square(len(cut)):
        rows = count(len(cut.counts), "row")
        raise Misfit(f"has {count(len(cut), 'number')} in {rows}{cut.span}. {_SQUARE}")
    n = math.isqrt(len(cut))
    return from_dense(cut.values.reshape(n, n)).noting(_row_by_row(n))


def _is_square(number: int) -> bool:
    return math.isqrt(number) ** 2 == number


def _row_by_row(n: int) -> str:
    return f"The {n * n:,} numbers of A were taken row by row, {n:,} at a time."


def _is_wrapped(cut: Cut) -> bool:
    """Tell N² numbers in uneven lines from a matrix, which has blanks before some numbers."""
    lengths = cut.counts
    is_packed = (cut.c[np.cumsum(lengths) - 1] - cut.c.min() + 1 == lengths).all()
    is_uneven = np.ptp(lengths) and not is_triangle(lengths) and cut.indents is None
    return bool(_is_square(len(cut)) and is_packed and is_uneven)


def _with_blanks(entries: Entries, blanks: int) -> Entries:
    return entries.noting(f"Read as 0: {count(blanks, 'blank cell')}.") if blanks else entries


def _band_rows(cut: Cut, proposal: Proposal) -> Entries:
    """Each row holds the entries that it has of these diagonals, and perhaps of b."""
    cut.check_words()
    n, rows = proposal.n, np.arange(proposal.n)
    columns = [np.full(n, n) if k == RHS else rows + int(k) for k in proposal.offsets]
    j = np.column_stack(columns)
    is_inside = ((j >= 0) & (j < n)) | [k == RHS for k in proposal.offsets]
    return Entries(
        (n, n + (RHS in proposal.offsets)), is_inside.nonzero()[0], j[is_inside], cut.values
    )


def _after_size(values: Array, proposal: Proposal) -> Entries:
    n = proposal.n
    if proposal.way == "rows of [A | b]":
        return from_dense(values.reshape(n, n + 1))
    A, b = values[: n * n].reshape(n, n), values[n * n :].reshape(n, -1)
    return from_dense(np.hstack([A, b]))


def _diagonals(proposal: Proposal) -> Entries:
    places = diagonals_in(proposal.parts)
    with blaming("diag", places[0]):
        main = Cut(places[0])
        main.check()
        _refuse_inner_word(main)
        vector = main.vector()
    n, diagonals = len(vector.values), {0: vector.values}
    for k in places.keys() - {0}:
        with blaming(diagonal_role(k), places[k]):
            cut = Cut(places[k])
            cut.check(allows_marks=True)
            diagonals[k] = _diagonal(cut, cut.vector(beside=main), k, n, proposal)
    return from_diagonals(n, diagonals)


def _diagonal(cut: Cut, vector: Vector, k: int, n: int, proposal: Proposal) -> Array:
    """A diagonal has its own entries, or N numbers of which those at one end lie outside A."""
    values, size = vector.values, max(n - abs(k), 0)
    if len(values) < n:
        _refuse_inner_word(cut)
    if len(values) not in (size, n):
        raise Misfit(
            f"has {count(len(values), 'entry', 'entries')}{cut.span}, but a main diagonal "
            f"of {n:,} calls for {size:,}, or for {n:,} with the padding."
        ).at(cut.spot(-1))
    alignment = "row" if proposal.way == "periodic" else cast(Alignment, proposal.way)
    front = padding_before(k, alignment) if len(values) == n else 0
    for position, error in vector.marks.items():
        if front <= position < front + size:
            raise error
    return np.roll(values, -front) if proposal.way == "periodic" else values[front : front + size]


def _refuse_inner_word(cut: Cut) -> None:
    """A mistyped number between the others would shorten the vector, and shift it."""
    first, last = ((int(cut.grid.lines[cut.r[k]]), int(cut.c[k])) for k in (0, -1))
    for line, c, word in cut.words:
        is_in_line = line == first[0] == last[0] or c == first[1] == last[1]
        if is_in_line and first < (line, c) < last:
            raise not_a_number(cut.place.spot(line, c), word)


def _list(proposal: Proposal) -> Entries:
    cuts = {}
    for role in proposal.parts.keys() - {"b"}:
        with blaming(role, proposal.parts[role]):
            cuts[role] = Cut(proposal.parts[role])
            cuts[role].check()
    rows, columns, values = (cuts[role] for role in LIST_ROLES)
    if not len(rows) == len(columns) == len(values):
        raise InputError(
            f"The parts row, column and value have {len(rows):,}, {len(columns):,} and "
            f"{len(values):,} numbers. Give each of them one for every entry."
        )
    for cut in (rows, columns, values):
        _refuse_gap(cut, (rows, columns, values))
    numbers = values.values
    if "imaginary" in cuts:
        numbers = as_complex(numbers, cuts["imaginary"].values)
    entries = from_list(rows.values, columns.values, numbers, (rows.spot, columns.spot))
    m, width = entries.shape
    n = max(m, width)
    return entries if proposal.way == "rows of [A | b]" else replace(entries, shape=(n, n))


def _refuse_gap(cut: Cut, together: tuple[Cut, ...]) -> None:
    """In columns side by side, a missing cell would pair the numbers of different lines."""
    for other in together:
        is_beside = other.place.sheet is cut.place.sheet and other.r[0] <= cut.r[-1]
        if is_beside and cut.r[0] <= other.r[-1] and not np.ptp(cut.c) and not np.ptp(other.c):
            for k in np.flatnonzero(other.r < cut.r)[:1].tolist():
                spot = cut.place.spot(int(cut.grid.lines[other.r[k]]), int(cut.c[0]))
                raise spot.error("the list has no number. Fill it in, or delete that line.")


def _rhs(place: Place, n: int) -> Entries:
    """b has N numbers, or N rows with a column for each right-hand side, or those as rows."""
    if block := place.block():
        rows, columns = block.shape
        if rows == n or block.shape == (1, n):
            return block if rows == n else block.transposed()
        size = f"{rows:,}×{columns:,} entries" if min(rows, columns) > 1 else rows * columns
        raise wrong_length(size, n)
    cut = Cut(place)
    cut.check()
    for table in list(cut.rectangles())[-1:]:
        if place.is_pointed and table.shape[1] == n != table.shape[0]:
            table = replace(table.transposed(), names=place.row_labels())
        if table.shape[0] == n and table.shape[1] > 1:
            cut.check_words()
            return _with_blanks(table, n * table.shape[1] - len(cut))
    vector = cut.vector()
    if len(vector.values) != n:
        _refuse_inner_word(cut)
        whole = cut.vector(with_ends=True)
        if len(whole.values) != n:
            raise wrong_length(len(vector.values), n, cut.span).at(cut.spot(-1))
        vector = whole
    names = () if np.ptp(cut.c) else (cut.headings.get(int(cut.c[0]), ""),)
    return _with_blanks(replace(from_dense(vector.values), names=names), vector.blanks)


def wrong_length(size: int | str, n: int, span: str = "") -> InputError:
    size = size if isinstance(size, str) else count(size, "entry", "entries")
    return Misfit(
        f"has {size}{span}, but A has {count(n, 'row')}. Give b one entry for each row of A."
    )
