"""Read a band as books print it: each row holds only its own entries, and perhaps b."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from darboux.base.arithmetic import Array
from darboux.reading.model import Clues, Entries, ReadContext, Reading, from_dense
from darboux.reading.ranking import Rarity
from darboux.reading.tables.grid import DIVIDER
from darboux.reading.tables.labels import read_labels
from darboux.reading.tables.table import Table

_PADDED = "The first number is 0, so the rows may be padded ones that have lost a number."


def as_band_rows(table: Table, clues: Clues) -> Iterator[Reading]:
    n, lengths = len(table.values), np.count_nonzero(table.is_number, axis=1)
    last = table.kinds[np.arange(n), np.minimum(lengths, table.shape[1] - 1)]
    has_bar = table.bar is not None or (table.grid.style.spaces and (last > DIVIDER).all())
    is_packed = table.is_number | (table.kinds == DIVIDER)
    if n < 3 or (table.lengths != lengths).any() or (is_packed[:, 1:] > is_packed[:, :-1]).any():
        return
    rows = np.arange(n)
    for has_b in (True,) if has_bar else (True, False):
        # The first row ends on the highest diagonal, and the last begins on the lowest.
        p, q = int(lengths[-1]) - has_b - 1, int(lengths[0]) - has_b - 1
        is_band = 0 <= p < n and 0 <= q < n and min(p, q) < n - 1
        if not is_band or clues.options.band not in (None, p):
            continue
        starts = np.maximum(rows - p, 0)
        if (np.minimum(rows + q, n - 1) - starts + 1 + has_b != lengths).any():
            continue
        name = f"Rows of a band with p = {p}, q = {q}" + (" and b" if has_b else "")
        is_asked = clues.options.band is not None
        rarity = _rarity(n, p, q, has_b, is_asked)
        yield Reading(
            name,
            ("matrix", "diagonals"),
            n,
            partial(_build, table, starts, lengths, has_b),
            has_b=has_b,
            is_evident=_is_evident(table, lengths, p, q, has_b) or is_asked,
            is_regular=False,
            has_empty_diagonal=bool(rarity)
            and not is_asked
            and _has_empty_side(table, p, q, has_b),
            doubt=_PADDED if table.values[0, 0] == 0 else "",
            rarity=rarity,
        )


def _rarity(n: int, p: int, q: int, has_b: bool, is_asked: bool) -> int:
    if (p, q, has_b) == (n - 1, 0, False):
        return 0  # A lower triangle is a plain matrix.
    if is_asked or (p == q and has_b):
        return Rarity.ROWS_OF_A_BAND
    return Rarity.ROWS_OF_A_BAND + (Rarity.BAND_WITHOUT_B if p == q else Rarity.UNEQUAL_BAND)


def _has_empty_side(table: Table, p: int, q: int, has_b: bool) -> bool:
    """Tell whether the lowest or the highest diagonal holds only zeros."""
    n, numbers = len(table.values), table.values[table.is_number]
    ends = np.cumsum(table.lengths)
    lowest, highest = numbers[(ends - table.lengths)[p:]], numbers[ends[: n - q] - 1 - has_b]
    return bool((p and not lowest.any()) or (q and not highest.any()))


def _is_evident(table: Table, lengths: Array, p: int, q: int, has_b: bool) -> bool:
    """A matrix that lost one number has a short row too, but it writes the zeros in its corners."""
    n = len(lengths)
    if p + q == 0 or read_labels(table.header) or read_labels(table.labels):
        return False
    if p + q < 2 * n - 3:
        return True
    corner = table.values[-1, 0] if p > q else table.values[0, table.is_number[0]][n - 1]
    return bool(corner != 0)


def _build(table: Table, starts: Array, lengths: Array, has_b: bool, ctx: ReadContext) -> Entries:
    n, numbers = len(lengths), table.values[table.is_number]
    i = np.repeat(np.arange(n), lengths)
    place = np.arange(len(numbers)) - (np.cumsum(lengths) - lengths)[i]
    is_b = (place == lengths[i] - 1) & has_b
    ctx.note(
        "Each row was read as the entries of the band in that row of A"
        + (", and then b." if has_b else ".")
    )
    entries = Entries((n, n), i, starts[i] + place, numbers, table.format).select(~is_b)
    return replace(entries, rhs=from_dense(numbers[is_b], table.format) if has_b else None)
