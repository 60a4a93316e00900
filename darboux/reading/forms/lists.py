"""Propose a list of entries: a row, a column and a value on each line."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.reading.names import list_order
from darboux.reading.proposals import LIST_ROLES, Proposal
from darboux.reading.tables import Table

_IMAGINARY = re.compile(r"imag|(?<![a-z])im(?![a-z])", re.IGNORECASE)
_VALUE_FIRST = (
    "The list has each value before its row and column, and no header “value, row, column”."
)


def lists(table: Table, is_asked: bool) -> Iterator[Proposal]:
    """If the user or a header says that it is a list, its indices need not look like one's."""
    if table.counts[0] not in (3, 4) or not table.is_full or not table.is_aligned:
        return
    headings = list(table.names(table.columns))
    headed = list_order(headings)
    if headed or is_asked:
        yield from _proposal(table, headed or list(range(len(headings))), is_sure=True)
    elif len(table.rows) > 1:
        yield from _proposal(table, list(range(len(headings))), is_sure=False)
        for found in _proposal(table, [1, 2, 0], is_sure=False) if len(headings) == 3 else ():
            name = "A list of entries, each value first"
            yield replace(found, name=name, is_stated=False).doubting(_VALUE_FIRST)


def _proposal(table: Table, order: list[int], is_sure: bool) -> Iterator[Proposal]:
    columns, grid = [table.columns[k] for k in order], table.outline.grid
    starts = grid.starts[table.rows.start : table.rows.stop] + table.has_counter
    if not is_sure and not all(_are_indices(grid.values[starts[:9] + k]) for k in order[:2]):
        return
    i, j = (approximate(grid.values[starts + k]).real for k in order[:2])
    base = 1 if i.all() and j.all() else 0
    m, n = (int(min(x.max(), 1e18)) + 1 - base for x in (i, j))
    roles = (*LIST_ROLES, "imaginary")
    parts = {role: table.place(c) for role, c in zip(roles, columns, strict=False)}
    found = Proposal(f"A list of entries, counted from {base}", max(m, n, 1), parts)
    if n == m + 1 and np.count_nonzero(j == j.max()) > max(m // 2, 1):  # The last column is b.
        found = replace(found, n=m, way="rows of [A | b]", has_b=True, is_stated=is_sure)
        found = found.noting(f"The list fills {m:,}×{n:,}, so it was read as [A | b].")
    if len(columns) == 4 and not _IMAGINARY.search(parts["imaginary"].label):
        found = replace(found, is_stated=is_sure)
        found = found.doubting("Nothing says that the list's fourth column holds imaginary parts.")
    if i[0] == j[0] == i.max() and grid.values[starts[0] + order[2]] == len(starts) - 1:
        found = replace(found, is_stated=False)  # The first line counts the others, as a size does.
    if is_sure:
        yield found
    elif _are_indices(i) and _are_indices(j) and found.n <= 2 * len(i):
        yield from _if_it_fills_a_matrix(
            found, i.astype(np.int64) - base, j.astype(np.int64) - base
        )


def _are_indices(values: Array) -> bool:
    values = approximate(values)
    return bool(((values == np.floor(values.real)) & (values.real >= 0)).all())


def _if_it_fills_a_matrix(found: Proposal, i: Array, j: Array) -> Iterator[Proposal]:
    """Any table of small whole numbers is a list. A real one names each place once."""
    n = found.n
    keys = np.sort(i * (n + 1) + j)
    repeats = int(np.count_nonzero(keys[1:] == keys[:-1]))
    has_diagonal = np.count_nonzero(np.bincount(i[i == j], minlength=1)) == n
    if has_diagonal and not repeats:
        yield found
        return
    found = replace(found, is_stated=False)
    filled = min(np.count_nonzero(np.bincount(k)[:n]) for k in (i, j))
    # A matrix that is assembled from elements repeats places, and has a symmetric pattern.
    is_assembled = has_diagonal and 0 < repeats <= 0.75 * len(i)
    is_assembled = is_assembled and np.isin(j * (n + 1) + i, keys).all()
    if filled == n and (is_assembled or not repeats):
        yield found
    elif filled == n:
        yield found.doubting("The list names some places more than once.", repeats)
    elif filled >= 0.75 * n and len(i) > n:
        yield found.doubting("The list leaves a row or a column of A empty.", 1 + repeats)
