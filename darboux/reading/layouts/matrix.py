"""Read a table as A, or as A beside b. A blank cell is 0."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.model import (
    Clues,
    Entries,
    ReadContext,
    Reading,
    from_dense,
    is_consecutive,
)
from darboux.reading.ranking import Rarity
from darboux.reading.tables.grid import BLANK, UNWRITTEN
from darboux.reading.tables.labels import RHS_NAME, SOLUTION_HEADING, SOLUTION_NOTE
from darboux.reading.tables.table import Table

NOT_SQUARE = "but it must be square"
_UNKNOWN = re.compile(r"(?![bB][ _]?\d|rhs)([A-Za-z]+[ _]?)([0-9]{1,9})")


def as_matrix(table: Table, clues: Clues) -> Iterator[Reading]:
    yield _reading(table)
    # A message must not be made from these copies, whose cells are not where the file has them.
    if (aligned := table.aligned()) and not aligned.is_word.any():
        reading = _reading(aligned)
        if not reading.miss:
            # Diagonals are often indented too, which leaves gaps where a matrix has its diagonal.
            rarity = 0 if aligned.is_number.diagonal().all() else Rarity.INDENTED_WITHOUT_DIAGONAL
            if reading.has_blank_b:
                rarity += Rarity.INDENTED_WITH_BLANK_B
            yield replace(reading, rarity=rarity)
    if not table.is_word.any() and (restored := _with_empty_lines(table)):
        has_more_rows = len(restored.values) > len(table.values)
        yield replace(_reading(restored), rarity=Rarity.EMPTY_ROW_IS_ZEROS if has_more_rows else 0)


def shape_fault(table: Table) -> str:
    """Name a word among the numbers, or a row that is too short."""
    if fault := table.first_fault(table.is_word):
        return fault
    if not (table.kinds == UNWRITTEN).any():
        return ""
    # Where zeros are left blank, the blanks that end a row often go missing.
    is_inner_blank = (table.kinds[:, :-1] == BLANK) & table.is_number[:, 1:]
    if is_inner_blank[-1].any() if table.writes_zeros else is_inner_blank.any():
        return ""
    return table.uneven()


def not_square(m: int, width: int) -> str:
    advice = "Check for a missing or a spare row."
    if min(m, width) == 1:
        advice = "If this is b, give it as the right-hand side."
    elif m == width + 1:
        advice += " If the last row is b, leave an empty line above it."
    elif width > m:
        advice = "Put a bar | before several right-hand sides."
    return f"The matrix has {count(m, 'row')} and {count(width, 'column')}, {NOT_SQUARE}. {advice}"


def _reading(table: Table) -> Reading:
    if solutions := _solution_columns(table):
        table = table.without_columns(solutions)
    m, width = table.shape
    miss = Reading("A matrix", ("matrix",), m)
    if fault := shape_fault(table):
        lacks_one = width - m in (0, 1) and np.count_nonzero(~table.is_number) == 1
        has_one_spare = width - m in (1, 2) and np.count_nonzero(table.is_number[:, -1]) == 1
        has_one_spare = has_one_spare and table.looks_banded and bool(table.is_number[:, :-1].all())
        return replace(miss, miss=fault, is_near_miss=lacks_one or has_one_spare)
    try:
        rhs, why = _rhs_columns(table)
    except _NoSystem as error:
        return replace(miss, miss=str(error))
    columns = [c for c in range(width) if c not in rhs]
    # In a table that mostly writes its zeros, a blank cell may be a lost number.
    blanks = np.count_nonzero(~table.is_number)
    zeros = np.count_nonzero((table.is_number & (table.values == 0))[:, columns]) if blanks else 0
    is_regular = table.is_full or _is_regular(table, columns, rhs)
    may_lack_one = not is_regular and zeros >= blanks
    return Reading(
        "[A | b]" if rhs else "A matrix",
        ("matrix",),
        m,
        partial(_build, table, columns, rhs, [why, SOLUTION_NOTE * bool(solutions)]),
        has_b=bool(rhs),
        is_regular=is_regular,
        doubt=table.blank_doubt() if may_lack_one else _heading_doubt(table, rhs),
        has_blank_b=bool(rhs) and table.is_number[:, rhs].mean() <= 0.5,
    )


def _heading_doubt(table: Table, rhs: list[int]) -> str:
    """Headings such as F, u1, u2, u3 name N unknowns, so they speak against a b at the end."""
    m = len(table.values)
    if rhs != [m] or len(table.header) <= m or m < 2:
        return ""
    names = [_UNKNOWN.fullmatch(heading) for heading in table.header[: m + 1]]
    last = names[m]
    numbers = [int(name[2]) for name in names if name and last and name[1] == last[1]]
    if len(numbers) != m or not is_consecutive(numbers):
        return ""
    return (
        f"The last column was read as b, but its heading {quote(table.header[m])} is like those "
        "of the unknowns. If b is another column, point at A and b."
    )


def _solution_columns(table: Table) -> list[int]:
    """Find the columns headed x beside A. Among A's own columns, x names an unknown."""
    m, width = table.shape
    header = table.header[:width]
    found = [c for c, name in enumerate(header) if SOLUTION_HEADING.fullmatch(name)]
    found = [c for c in found if c >= m or "A" in header]
    return found if width - len(found) >= m else []


def _is_regular(table: Table, columns: list[int], rhs: list[int]) -> bool:
    """Tell whether the blank cells are just those outside a band."""
    i, j = np.nonzero(table.is_number[:, columns])
    offsets = np.arange((j - i).min(initial=0), (j - i).max(initial=0) + 1)
    return len(i) == np.sum(len(columns) - abs(offsets)) and bool(table.is_number[:, rhs].all())


class _NoSystem(Exception):
    pass


def _rhs_columns(table: Table) -> tuple[list[int], str]:
    """Find the columns of b, by the header, a bar or the shape, and say which it was."""
    m, width = table.shape
    header = table.header[:width]
    bar = table.bar or (m if m in table.empty_columns else None)
    beyond = list(range(m, width))
    named = [c for c, name in enumerate(header) if RHS_NAME.fullmatch(name)]
    if named != beyond and any(re.fullmatch(r"[ac]\d*", name.lower()) for name in header[:3:2]):
        named = []  # In a, b, c the b is one more letter.
    if bar and bar not in (1, m) and width != m:
        raise _NoSystem(
            f"The table has {count(m, 'row')} but {count(bar, 'column')} left of the bar. "
            "A must be square: check for a missing row."
        )
    if named and width - len(named) == m:
        names = ", ".join(quote(header[c]) for c in named[:3])
        return named, f"The right-hand side is under the heading {names}."
    if named == [width - 1] and width == m > 2:
        raise _NoSystem(
            f"The last column is headed {quote(header[-1])}, which leaves A with {m:,} rows "
            f"and {width - 1:,} columns. A must be square: check for a missing column."
        )
    if bar == 1 and width == m + 1 > 2:
        return [0], "The one column left of the bar is b."
    if width == m + 1:
        why = f"The table is {m:,}×{width:,}, so it was read as [A | b]: its last column is b."
        return [m], why
    if bar == m < width:
        return beyond, f"The {width - m} columns right of the bar are right-hand sides."
    if width != m:
        raise _NoSystem(not_square(m, width))
    return [], ""


def _build(
    table: Table, columns: list[int], rhs: list[int], notes: list[str], ctx: ReadContext
) -> Entries:
    table.note_blanks(~table.is_number, ctx)
    if table.empty_columns:
        ctx.note("An empty column inside the table was skipped.")
    columns = _sorted_unknowns(table, columns, ctx)
    is_in_place = columns == list(range(len(columns)))
    A = table.values[:, : len(columns)] if is_in_place else table.values[:, columns]
    entries = from_dense(A, table.format, table.names(columns))
    ctx.notes += filter(None, notes)
    if not rhs:
        return entries
    return replace(entries, rhs=from_dense(table.values[:, rhs], table.format, table.names(rhs)))


def _sorted_unknowns(table: Table, columns: list[int], ctx: ReadContext) -> list[int]:
    """Put columns headed x3, x1, x2 in order, so that the answer's x₁ is the file's."""
    names = {
        c: name for c in columns if table.header and (name := _UNKNOWN.fullmatch(table.header[c]))
    }
    order = sorted(names, key=lambda c: int(names[c][2]))
    has_one_prefix = len({name[1] for name in names.values()}) == 1
    is_numbered = has_one_prefix and is_consecutive([int(names[c][2]) for c in order])
    if not is_numbered or len(order) != len(columns) or order == columns:
        return columns
    if table.labels and set(table.labels) <= set(table.header):
        first = quote(table.header[columns[0]])
        ctx.note(f"The rows and columns keep the file's order, which starts with {first}.")
        return columns
    ctx.note("The columns were put in the order of the numbers in their headings.")
    return order


def _with_empty_lines(table: Table) -> Table | None:
    """Put back the empty rows and columns, which in a table with blanks may be zeros."""
    if table.is_full or table.grid.style.spaces:
        return None
    gaps = {k: rows for k, rows in table.grid.gaps.items() if table.top < k < table.bottom}
    is_sheet = bool(table.grid.style.sheet)
    rows = [k - table.top for k in gaps for row in gaps[k] if len(row.cells) > 1 or is_sheet]
    columns = list(table.empty_columns)
    m, width = table.shape
    if not (rows or columns) or width + len(columns) - m - len(rows) not in (0, 1):
        return None
    values, kinds = (
        np.insert(np.insert(cells, rows, empty, axis=0), columns, empty, axis=1)
        for cells, empty in ((table.values, 0), (table.kinds, BLANK))
    )
    positions = np.arange(kinds.shape[1]) + table.columns[0]
    return Table(table.grid, table.top, values, kinds, positions, [] if columns else table.header)
