"""Read a list of “row, column, value” lines, and tell one from a narrow dense table."""

import re
from dataclasses import replace

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.reading.diagonals.labels import read_labels
from darboux.reading.diagonals.vectors import suggests_diagonals
from darboux.reading.model import Entries, ReadContext, check_shape
from darboux.reading.sparse import as_complex, from_coordinates, indices
from darboux.reading.tables.table import Table, note_size

FORMAT = "list of entries"
_ROW = re.compile(r"i|r|ii|rows?|row[ _.]?(?:id|ind|idx|index|number)", re.IGNORECASE)
_COLUMN = re.compile(r"j|c|jj|col(?:umn)?s?|col(?:umn)?[ _.]?(?:id|ind|idx|index|number)", re.I)
_LONG_LIST = 12  # A table with this many rows is no mistyped dense matrix.


def named_order(header: list[str]) -> list[int] | None:
    """Return the positions of the row, column and value, if the header names the first two."""
    rows = [k for k, name in enumerate(header) if _ROW.fullmatch(name)]
    columns = [k for k, name in enumerate(header) if _COLUMN.fullmatch(name)]
    if len(header) not in (3, 4) or len(rows) != 1 or len(columns) != 1:
        return None
    rest = [k for k in range(len(header)) if k not in rows + columns]
    # i, j, k and row, a, b, c are the headers of dense tables.
    if {header[k].lower() for k in rest} & {"k", "b"}:
        return None
    return rows + columns + rest


def has_indices(table: Array) -> bool:
    pairs = approximate(table[:, :2])
    return bool(((pairs == np.floor(pairs.real)) & (pairs.real >= 0) & (pairs.real < 2**53)).all())


def is_complete(table: Array) -> bool:
    """Tell whether the table, as a list, fills every row and column and repeats no place."""
    if not has_indices(table):
        return False
    return _coverage(approximate(table[:, :2]).real) == 1 and not _repeats(table)


def _repeats(table: Array) -> bool:
    pairs = approximate(table[:, :2]).real
    return len(np.unique(pairs[:, 0] + 1j * pairs[:, 1])) < len(pairs)


def read_triplets(listed: Table, ctx: ReadContext, certain: bool) -> Entries:
    """Read a list of entries. Unless that is `certain`, refuse a table that looks unlike one."""
    table, size, place = listed.values, listed.size, listed.place
    if table.shape[1] not in (3, 4):
        raise InputError(
            f"The table has {count(table.shape[1], 'column')}, so it is no list of entries. "
            "Give a row, a column and a value on each line."
        )
    if not certain:
        _require_likely(listed)
    pairs = np.nan_to_num(approximate(table[:, :2]).real)
    base = int(pairs.min(initial=1) != 0) if ctx.reading.base is None else ctx.reading.base
    extent = int(pairs.max(initial=0)) + 1 - base
    shape = _declared_shape(size, len(table), extent) if size else (extent, extent)
    check_shape(shape)
    i = indices(table[:, 0], shape[0], base, lambda k: place(k, 0))
    j = indices(table[:, 1], shape[1], base, lambda k: place(k, 1))
    parts = "value" if table.shape[1] == 3 else "real and imaginary part"
    ctx.note(f"Each line was read as a row, a column and a {parts}, counted from {base}.")
    if size:
        note_size(size, ctx)
    values = table[:, 2] if table.shape[1] == 3 else as_complex(table[:, 2], table[:, 3])
    return replace(from_coordinates(shape, i, j, values, FORMAT, ctx), layout="entries")


def _declared_shape(size: list[int], found: int, extent: int) -> tuple[int, int]:
    if size == [found] and found > extent:
        return extent, extent
    if len(size) == 2 and size[0] != size[1] == found:
        return size[0], size[0]
    if len(size) == 3 and size[2] != found:
        raise InputError(
            f"The first line reads as a size line with {count(size[2], 'entry', 'entries')} "
            f"declared, but {found:,} found. Correct it, or copy the file again."
        )
    return size[0], size[:2][-1]


def _require_likely(listed: Table) -> None:
    table, size, (m, width) = listed.values, listed.size, listed.values.shape
    # A size vouches for a list if it counts the lines, or if it bounds indices that never repeat.
    if size[2:] == [m] or (size and size[0] != m and width == 3 and not _repeats(table)):
        return
    if is_complete(table):
        return
    if has_indices(table) and (read_labels(listed.header) or suggests_diagonals(table)):
        why = "it looks more like diagonals"
    elif has_indices(table):
        coverage = _coverage(approximate(table[:, :2]).real)
        if m > width + 1 and size != [m] and coverage >= (1 if m < _LONG_LIST else 0.8):
            return
        why = "some rows or columns would be empty" if coverage < 1 else "it would repeat a place"
    elif m >= _LONG_LIST and has_indices(table[:3]):
        return  # The index at fault is named later.
    else:
        why = "its first two columns are not indices"
    raise InputError(
        f"The table has {m:,} rows and {width} columns, so it is not square. Nor is it a list of "
        f"row, column and value: {why}. Give N rows of N numbers, or put the header "
        "“row, column, value” above a list."
        + " If the last row is b, leave an empty line above it."
        * (m == width + 1)
    )


def _coverage(pairs: Array) -> float:
    """Return the share of rows and columns that have an entry."""
    extent = pairs.max() + 1 - min(pairs.min(), 1)
    if extent > 2 * len(pairs):
        return 0.0
    used = min(np.count_nonzero(np.bincount(column.astype(np.intp))) for column in pairs.T)
    return float(used / extent)
