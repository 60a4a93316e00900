"""Read a list of “row, column, value” lines, and tell one from a narrow table of other numbers."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.layouts.matrix import shape_fault
from darboux.reading.model import Clues, Entries, ReadContext, Reading, check_shape
from darboux.reading.ranking import Distance, Rarity
from darboux.reading.sparse import as_complex, from_coordinates, indices
from darboux.reading.tables.labels import list_order
from darboux.reading.tables.table import Table

FORMAT = "list of entries"
_LONG_LIST = 12  # A table with this many rows is no mistyped dense matrix.
_MOST_REPEATS = 4  # A matrix that is assembled from elements lists a place about this often.
_IMAGINARY = re.compile(r"imag|(?<![a-z])im(?![a-z])", re.IGNORECASE)
_VALUE_FIRST = (
    "The table looks like a list of entries with each value before its row and column. "
    "Put the header “value, row, column” above it."
)


class _Places:
    """These are the rows and columns that a list names."""

    def __init__(self, table: Table, order: list[int] | None = None) -> None:
        width = table.shape[1]
        self.order = order or list_order(table.header[:width]) or list(range(width))
        pairs = approximate(table.values[:, self.order[:2]])
        real = pairs.real
        self.are_whole = (pairs == np.floor(real)) & (real >= 0) & (real < 2**53)
        self.i, self.j = np.where(self.are_whole, real, 1).astype(np.int64).T
        self.base = int(min(self.i.min(), self.j.min(), 1))
        self.extent = int(max(self.i.max(), self.j.max())) + 1 - self.base

    @cached_property
    def coverage(self) -> float:
        """This is the share of rows and columns that have an entry."""
        if self.extent > 2 * len(self.i):
            return 0.0
        return min(np.count_nonzero(np.bincount(k)) for k in (self.i, self.j)) / self.extent

    @cached_property
    def repeats(self) -> int:
        keys = np.sort(self.i * float(self.extent + 1) + self.j)
        return int(np.count_nonzero(keys[1:] == keys[:-1]))

    @property
    def has_diagonal(self) -> bool:
        return len(np.unique(self.i[self.i == self.j])) == self.extent

    @property
    def is_sorted(self) -> bool:
        return bool((np.diff(self.i) >= 0).all() or (np.diff(self.j) >= 0).all())

    @property
    def are_unmistakable(self) -> bool:
        """Tell whether the places are sorted, include the diagonal, and leave none to chance."""
        is_long = len(self.i) > self.extent > 2 and self.are_whole.all()
        return bool(is_long and self.is_sorted and self.has_diagonal and not self.repeats)


def as_entries(table: Table, clues: Clues) -> Iterator[Reading]:
    """Yield the list's readings. Its size line may be N, N N, the number of lines, or all three."""
    (m, width), size = table.shape, list(clues.size)
    is_named = list_order(table.header[: table.shape[1]]) is not None
    is_asked = is_named or clues.options.layout == "entries"
    miss = Reading(
        "A list of entries", ("entries",), is_labelled=is_named, distance=Distance.NOT_A_MATRIX
    )
    if width not in (3, 4) or (table.bar and not is_asked):
        yield replace(
            miss,
            miss=f"The table has {count(width, 'column')}, so it is no list of entries. "
            "Give a row, a column and a value on each line.",
        )
        return
    if len(size) > 3:
        return
    places = _Places(table)
    objection = "" if is_asked else _objection(table, places, size)
    if fault := shape_fault(table):
        # The numbers of the short line may have moved to the left.
        is_listed = not objection or (m > 4 and _is_sorted(table.values[table.lengths == width]))
        is_near = is_listed and np.count_nonzero(~table.is_number) == 1
        yield replace(miss, miss=fault, is_near_miss=is_near)
        return
    may_be_turned = width == 3 and not is_asked and not places.are_unmistakable
    if may_be_turned and _Places(table, [1, 2, 0]).are_unmistakable:
        yield replace(miss, is_labelled=True, miss=_VALUE_FIRST)
    if objection and m > width:
        advice = " If the last row is b, leave an empty line above it." if m == width + 1 else ""
        yield replace(
            miss,
            distance=Distance.NEARLY_A_LIST,
            miss=f"The table has {m:,} rows and {width} columns, so it is not square. Nor is it a "
            f"list of row, column and value: {objection}. Give N rows of N numbers, or put the "
            f"header “row, column, value” above a list.{advice}",
        )
    if objection and not places.are_whole.all():
        return
    for base in range(places.base, -1, -1):
        extent = places.extent + places.base - base
        n = _declared_size(size, m, extent)
        reading = Reading(
            f"A list of entries, counted from {base}",
            ("entries",),
            n,
            partial(_build, table, places.order, (n, n), base),
            is_labelled=is_named and base == places.base,
            is_evident=not objection and base == places.base,
            rarity=Rarity.SHORT_LIST if m <= width else 0,
            doubt=_doubt(table, places.order),
        )
        if size:
            has_last = ((places.i == places.j) & (places.i == n - 1 + base)).any()
            reading = replace(reading, size="certain" if has_last else "possible")
        if reading.is_evident:
            yield _checked(reading, table, places, size)
        elif n >= extent and not size[2:] and places.are_whole.all():
            yield reading


def read_list(table: Table, ctx: ReadContext) -> Entries:
    """Read a table that is known to be a list."""
    places = _Places(table)
    return _build(table, places.order, (places.extent, places.extent), places.base, ctx)


def _doubt(table: Table, order: list[int]) -> str:
    """A fourth column is the imaginary part, which its heading has to bear out."""
    heading = table.header[order[3]] if 4 == len(order) <= len(table.header) else ""
    if heading and not _IMAGINARY.search(heading):
        return (
            f"The column headed {quote(heading)} was read as the imaginary part of each entry. "
            "If it is something else, point at the rows, columns and values."
        )
    return "" if table.is_full else table.blank_doubt()


def _objection(table: Table, places: _Places, size: list[int]) -> str:
    """Say why the table looks unlike a list, if it does."""
    m, width = table.shape
    if not places.are_whole.all():
        # In a long list, the index at fault is named later.
        is_long = m >= _LONG_LIST and places.are_whole[:3].all() and places.are_whole.mean() > 0.9
        return "" if is_long else "its first two columns are not indices"
    is_complete = places.coverage == 1 and not places.repeats
    # A size vouches for a list if it counts the lines, or if it bounds indices that never repeat.
    bounds = size and size[0] != m and size[0] >= places.extent and width == 3
    bounds = bounds and table.is_full and m >= min(size[0], 4)
    if size[2:] == [m]:
        return "" if m > 1 else "it is too short"  # Two lines of three are [A | b].
    if bounds and not places.repeats:
        return ""
    if m <= width:
        is_plain = is_complete and places.is_sorted and places.has_diagonal
        return "" if is_plain and width == 3 and table.values[:, 2].all() else "it is too short"
    is_long = m > width + 1 and places.coverage >= (1 if m < _LONG_LIST else 0.8)
    is_long = is_long and (size != [m] or places.has_diagonal)
    if is_complete or is_long:
        return ""
    return (
        "it would repeat a place" if places.coverage == 1 else "some rows or columns would be empty"
    )


def _is_sorted(lines: Array) -> bool:
    """Tell whether the lines begin with whole numbers that rise one by one, as a list's rows do."""
    steps = np.diff(approximate(lines[:, :2]), axis=0)
    return any(np.isin(column, (0, 1)).all() and column.any() for column in steps.T)


def _declared_size(size: list[int], lines: int, extent: int) -> int:
    return extent if not size or (size == [lines] and lines > extent) else size[0]


def _checked(reading: Reading, table: Table, places: _Places, size: list[int]) -> Reading:
    """Hold the list against its size line, and doubt repeats that no assembly would make."""
    m, n = len(table.values), reading.n
    if len(size) > 1 and size[1] not in (n, m):
        if places.are_unmistakable and n == places.extent:
            doubt = f"The {size[1]:,} in the size line was not used, since the list is {n:,}×{n:,}."
            return replace(reading, is_labelled=True, doubt=doubt)
        return replace(
            reading,
            miss=f"The size line gives {n:,} rows and {size[1]:,} columns, but A must be square. "
            f"Above this list of entries, write {n} {n} or leave the line out.",
        )
    if size[2:] and size[2:] != [m]:
        # A list that is otherwise in order would not start with its last entry.
        is_size = size[2] >= n >= places.extent and places.is_sorted and m > 3
        return replace(
            reading,
            is_labelled=is_size,
            miss=f"The first line reads as a size line with {count(size[2], 'entry', 'entries')} "
            f"declared, but {m:,} found. Correct it, or copy the file again.",
        )
    if not places.are_whole.all() or places.extent > n:
        try:
            _build(table, places.order, (n, n), places.base, ReadContext())
        except InputError as error:
            return replace(reading, miss=str(error), distance=Distance.NEARLY_A_LIST)
    if places.repeats and not reading.is_labelled and not size[2:]:
        is_assembled = places.has_diagonal and m <= _MOST_REPEATS * (m - places.repeats)
        if not is_assembled:
            doubt = "The lines repeat many places, so they may not be a list of entries."
            return replace(reading, repeats=places.repeats, doubt=doubt)
    return reading


def _build(
    table: Table, order: list[int], shape: tuple[int, int], base: int, ctx: ReadContext
) -> Entries:
    check_shape(shape)
    columns: list[Array] = [table.values[:, c] for c in order]
    i = indices(columns[0], shape[0], base, lambda r: table.place(r, order[0]))
    j = indices(columns[1], shape[1], base, lambda r: table.place(r, order[1]))
    parts = "value" if len(order) == 3 else "real and imaginary part"
    table.note_blanks(~table.is_number, ctx)
    as_headed = "" if order == sorted(order) else ", in the header’s order"
    ctx.note(
        f"Each line was read as a row, a column and a {parts}, counted from {base}{as_headed}."
    )
    values = columns[2] if len(order) == 3 else as_complex(columns[2], columns[3])
    return from_coordinates(shape, i, j, values, FORMAT, ctx)
