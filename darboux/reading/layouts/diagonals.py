"""Read rows, columns or blocks of numbers as diagonals, by their order, lengths and corners."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from darboux.reading.layouts.alignment import (
    ALIGNMENTS,
    Alignment,
    Band,
    Vector,
    align,
    band_readings,
    block_vector,
    table_vectors,
    vectors_of,
)
from darboux.reading.model import Clues, Reading, ReadOptions, is_consecutive
from darboux.reading.ranking import Distance, Rarity
from darboux.reading.tables.grid import BLANK, PLACEHOLDER
from darboux.reading.tables.labels import (
    ADVICE,
    RHS_NAME,
    SOLUTION_HEADING,
    SOLUTION_NOTE,
    names_unknowns,
    read_labels,
)
from darboux.reading.tables.table import Table

_FAR_FROM_SQUARE = 3  # With N this far above the number of vectors, it is no damaged matrix.
_FEW = 5  # People seldom write out more diagonals than this.
_MOST_UNEQUAL = 9  # Among more diagonals than this, only p = q is tried.
_MANY = 200  # So many vectors of about that length are a matrix, and slow to try as diagonals.


class _Order(NamedTuple):
    name: str
    offsets: list[int]
    rarity: int
    mirror: bool = False

    @property
    def is_one_sided(self) -> bool:
        return 0 in self.outermost

    @property
    def is_main_first(self) -> bool:
        return self.offsets[0] == 0

    @property
    def outermost(self) -> tuple[int, int]:
        return min(self.offsets), max(self.offsets)

    @property
    def textbook(self) -> Alignment:
        """This alignment puts the padding of the first diagonal in front."""
        return "column" if self.name == "highest first" else "row"

    @property
    def is_balanced(self) -> bool:
        return min(self.offsets) == -max(self.offsets)


def as_diagonals(table: Table, clues: Clues) -> Iterator[Reading]:
    options = clues.options
    labels = read_labels(table.header) or read_labels(table.labels)
    # Names such as x1, x2, x3 speak for a matrix, and a, b, c for an order of their own.
    is_named = bool(labels and labels.kind != "numbers") or names_unknowns(table.header)
    may_guess = not (is_named or (table.labels and table.shape[1] > 3))
    may_guess &= not table.grid.style.entries_only
    for orientation, vectors in _orientations(table, clues):
        for rest, rhs in ((vectors, []), (vectors[:-1], vectors[-1:])):
            for order, band in _bands(rest, clues):
                is_standard = order.name == "lowest first" and not order.is_one_sided
                is_asked = options.layout == "diagonals" and (
                    is_standard or options.band is not None
                )
                is_asked &= not band.corners or band.n >= len(vectors)
                is_shown = may_guess and _is_shown(band, order, orientation, vectors, table, clues)
                rarity = Rarity.DIAGONALS + order.rarity
                if len(order.offsets) > _FEW and not band.padding:
                    rarity += Rarity.MANY_DIAGONALS
                if band.corners and not order.is_balanced:
                    rarity += Rarity.UNEQUAL_CORNERS
                reading = Reading(
                    _name(order, orientation, bool(rhs)),
                    ("diagonals",),
                    is_evident=is_asked or is_shown,
                    has_empty_diagonal=not is_asked and any(map(band.is_empty, order.outermost)),
                    rarity=rarity,
                )
                note = _note(order, orientation, bool(rhs))
                if orientation == "columns" and _ends_in_solution(table):
                    note += f" {SOLUTION_NOTE}"
                yield from band_readings(band, rhs, table.format, reading, note, order.mirror)
    yield Reading(
        "Diagonals",
        ("diagonals",),
        distance=Distance.NOT_A_MATRIX,
        miss="The numbers do not fit as diagonals, the lowest first and then b. Give the main "
        f"diagonal N entries and those beside it N − 1 or N, or {ADVICE}.",
    )


def as_band_storage(table: Table, clues: Clues) -> Iterator[Reading]:
    """Read SciPy's band storage, which is aligned by column unless its corners show otherwise."""
    p = clues.options.band
    if clues.options.layout != "band storage" or p is None:
        return
    rows, n = table.shape
    q = rows - p - 1
    reading = Reading("SciPy’s band storage", ("band storage",))
    if q < 0 or rows > 2 * n + 1:
        yield replace(
            reading,
            miss=f"Band storage with p = {p:,} needs at least {p + 1:,} rows, and at most 2N − 1. "
            f"The table has {rows:,} rows of {n:,}. Give p + q + 1 rows of N numbers, or {ADVICE}.",
        )
        return
    vectors = vectors_of(table.values, table.kinds, table.is_number | (table.kinds == BLANK))
    note = f"The table was read as band storage with p = {p} and q = {q}, top diagonal first."
    bands = list(
        align({q - r: vector for r, vector in enumerate(vectors)}, ("column", "row"), ["column"])
    )
    for band in sorted(bands, key=lambda band: band.corners > 0):
        if band.n == n:
            first = next(band_readings(band, [], table.format, reading, note))
            yield replace(first, name=reading.name, doubt="", corners=0)
            return
    is_inside = np.abs(np.arange(rows)[:, None] + np.arange(n) - q - (n - 1) / 2) < n / 2
    fault = table.first_fault((table.kinds == PLACEHOLDER) & is_inside)
    yield replace(reading, miss=fault or table.uneven() or "The band storage has gaps. Check p.")


def _orientations(table: Table, clues: Clues) -> Iterator[tuple[str, list[Vector]]]:
    m, width = table.shape
    if min(m, width) > _MANY and abs(m - width) < _FAR_FROM_SQUARE and not clues.options.layout:
        return
    if width <= 2 * m + 1:
        yield "columns", table_vectors(table, "columns")[: width - _ends_in_solution(table)]
    # If a column is headed b, the rows are equations and no diagonals.
    has_b_column = "A" in table.header and any(map(RHS_NAME.fullmatch, table.header))
    if m <= 2 * width + 1 and not clues.has_row_below and not has_b_column:
        yield "rows", table_vectors(table, "rows")
    edges = [table.top, *(k for k in table.grid.breaks if table.top < k < table.bottom)]
    if 2 < len(edges) < min(m, 2 * _MOST_UNEQUAL):
        blocks = pairwise([*edges, table.bottom])
        yield "blocks", [block_vector(table.grid, top, bottom) for top, bottom in blocks]


def _ends_in_solution(table: Table) -> bool:
    return bool(table.header and SOLUTION_HEADING.fullmatch(table.header[table.shape[1] - 1]))


def _orders(total: int, options: ReadOptions) -> Iterator[_Order]:
    """Yield the offsets that so many diagonals may have, in each order that people use."""
    if options.band is not None:
        if options.band < total:
            yield _Order("lowest first", list(range(-options.band, total - options.band)), 0)
        return
    if total < 2:
        return
    half = total // 2
    for p in range(1, total - 1) if total <= _MOST_UNEQUAL else [half] if total % 2 else []:
        offsets = list(range(-p, total - p))
        rarity = 0 if 2 * p + 1 == total else Rarity.UNEQUAL_SIDES
        yield _Order("lowest first", offsets, rarity)
        if options.layout is None:
            yield _Order("highest first", [-k for k in offsets], rarity + Rarity.HIGHEST_FIRST)
    if total > _MOST_UNEQUAL:
        return
    if total % 2:
        above = list(range(1, half + 1))
        outwards = [k * sign for k in above for sign in (-1, 1)]
        for rest in dict.fromkeys(map(tuple, [outwards, [-k for k in above] + above])):
            yield _Order("main first, then lower", [0, *rest], Rarity.MAIN_FIRST)
            yield _Order("main first, then upper", [0, *(-k for k in rest)], Rarity.MAIN_FIRST)
    shape = "bidiagonal" if total == 2 else "triangular"
    for offsets in (list(range(total)), list(range(total))[::-1]):
        lower = [-k for k in offsets]
        yield _Order(
            "symmetric", offsets if offsets[0] == 0 else lower, Rarity.SYMMETRIC_HALF, True
        )
        yield _Order(f"upper {shape}", offsets, Rarity.TRIANGULAR)
        yield _Order(f"lower {shape}", lower, Rarity.TRIANGULAR)


def _bands(vectors: list[Vector], clues: Clues) -> Iterator[tuple[_Order, Band]]:
    for order in _orders(len(vectors), clues.options):
        placed = dict(zip(order.offsets, vectors, strict=True))
        if max(map(abs, placed)) >= max(len(placed[0].values), 2):
            continue
        # Numbers in the corners hide the order, so only the most usual ones are tried with them.
        is_listed = clues.is_numbered and order.mirror and order.offsets == [0, 1]
        is_usual = order.is_balanced and not order.is_main_first
        may_fill = clues.options.band is not None or is_listed or is_usual
        alignments = sorted(ALIGNMENTS, key=lambda way: way != order.textbook)
        for band in align(placed, alignments, [order.textbook] if may_fill else []):
            yield order, band


def _is_shown(
    band: Band, order: _Order, orientation: str, vectors: list[Vector], table: Table, clues: Clues
) -> bool:
    """Tell whether the table itself shows this reading, so that nobody need ask for it."""
    if band.n < 3 or not band.is_uniform or (band.padding and 3 * band.zeros >= band.n):
        return False
    if orientation == "columns" and _is_odd_as_columns(band, order):
        return False
    spare, is_sized = band.n - len(vectors), band.n in clues.size
    if orientation == "blocks" and order.is_main_first and len(clues.size) == 1:
        return False  # The lone number may belong to the column, which shows too little then.
    if order.is_one_sided:
        is_numbered = clues.is_numbered and orientation == "columns"
        return _shows_one_side(band, orientation, spare, is_sized, is_numbered)
    if band.corners:
        is_full = band.corners == band.padding and not is_consecutive(vectors[0].values)
        is_long = spare >= _FAR_FROM_SQUARE or (is_sized and spare > 0)
        return is_long and is_full and band.is_dominant
    return spare >= _FAR_FROM_SQUARE or _shows_in_square(band, order, orientation, table, is_sized)


def _is_odd_as_columns(band: Band, order: _Order) -> bool:
    # Each line would be an equation written backwards, unless it has LAPACK's room for fill-in.
    is_backwards = order.name == "highest first" and band.alignment == "column"
    is_backwards = is_backwards and not band.is_empty(order.offsets[0])
    # A size line above three columns gives these lengths.
    is_like_size = order.is_main_first and not (band.padding or order.is_one_sided)
    return is_backwards or is_like_size


def _shows_one_side(
    band: Band, orientation: str, spare: int, is_sized: bool, is_numbered: bool
) -> bool:
    """Judge diagonals on one side of the main one. N exceeds their number by `spare`."""
    is_long = spare >= _FAR_FROM_SQUARE
    if is_numbered:
        return (is_long and is_sized) if band.corners else spare >= 1
    if band.padding:
        # A list of entries has such zeros too, but no dominant column.
        return is_long and not band.corners and (is_sized or (not band.zeros and band.is_dominant))
    return orientation != "columns" and spare >= 2  # A triangle's rows have these lengths too.


def _shows_in_square(
    band: Band, order: _Order, orientation: str, table: Table, is_sized: bool
) -> bool:
    """Judge diagonals that form a nearly square table, which may as well be a damaged matrix."""
    # A matrix seldom begins with a zero, and only diagonals have the lengths of unpadded ones.
    begins_with_zero = band.alignment == order.textbook and not order.is_main_first
    has_their_lengths = not band.padding and (
        (band.alignment == "start" and orientation != "columns")
        or (not band.zeros and order.name == "lowest first" and order.is_balanced)
    )
    if begins_with_zero or has_their_lengths:
        return True
    if table.looks_banded:
        return band.n > 3 and not band.zeros and band.is_dominant
    is_full = all(values.all() for values in band.diagonals.values())
    return (band.n > 3 or not order.is_main_first) and (is_sized or band.is_dominant or is_full)


def _name(order: _Order, orientation: str, has_b: bool) -> str:
    name = f"Diagonals as {orientation}, {order.name}"
    if not order.is_balanced and not order.is_one_sided:
        name += f", p = {-min(order.offsets)}"
    return name + (", then b" if has_b else "")


def _note(order: _Order, orientation: str, has_b: bool) -> str:
    p, q = -min(order.offsets), max(order.offsets)
    if order.mirror:
        p = q = max(p, q)
    return (
        f"The {orientation} were read as diagonals with p = {p} and q = {q}: {order.name}"
        f"{', and then b' if has_b else ''}. Labels such as lower, diag and upper would settle it."
    )
