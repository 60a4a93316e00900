"""Propose a band as books print it: each row holds only its own entries, and perhaps b."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from darboux.base.arithmetic import Array
from darboux.reading.cutting import is_triangle
from darboux.reading.names import RHS, Role, read_labels
from darboux.reading.proposals import Proposal
from darboux.reading.tables import Table


def band_rows(table: Table, given_p: int | None) -> Iterator[Proposal]:
    n, counts = len(table.rows), table.counts
    if n < 3 or not table.is_evenly_labelled or table.is_full or is_triangle(counts):
        return
    for roles in _roles(table):
        offsets = np.sort([k for k in roles if k != RHS])
        p, q = -int(offsets[0]), int(offsets[-1])
        if given_p in (None, p) and _fit(counts - (RHS in roles), offsets) and _is_packed(table):
            yield _proposal(table, roles, p, q)


def _roles(table: Table) -> Iterator[tuple[Role, ...]]:
    """Yield what the numbers of a full row may be, by the header or by the end rows' lengths."""
    labels = read_labels([x for c, x in table.headings.items() if c >= table.columns[0]])
    if labels and labels.kind != "numbers":
        if all(isinstance(k, int) or k == RHS for k in labels.roles) and 0 in labels.roles:
            yield tuple(labels.roles)
        return
    for has_b in (True,) if table.bars else (True, False):
        # The first row ends on the highest diagonal, and the last begins on the lowest.
        p, q = (int(table.counts[r]) - has_b - 1 for r in (-1, 0))
        if 0 <= min(p, q) < len(table.rows) - 1 and 0 < max(p, q) < len(table.rows):
            yield (*range(-p, q + 1), RHS) if has_b else tuple(range(-p, q + 1))


def _fit(lengths: Array, offsets: Array) -> bool:
    """Tell whether each row has one number for each of the diagonals that cross it."""
    n = len(lengths)
    for rows in (np.array([n // 2]), np.arange(n)):  # One row rules out most long tables.
        crossing = np.searchsorted(offsets, n - rows) - np.searchsorted(offsets, -rows)
        if (lengths[rows] != crossing).any():
            return False
    return True


def _is_packed(table: Table) -> bool:
    """Where blanks or indents put the numbers in columns, the rows are those of a matrix."""
    if table.outline.grid.is_spaced:
        return table.is_flush_left or table.indents is None
    spans = table.last - table.first + 1 - len(table.bars) - table.has_counter
    return table.is_flush_left and bool((spans == table.counts).all())


def _proposal(table: Table, roles: tuple[Role, ...], p: int, q: int) -> Proposal:
    outline, rows, has_b = table.outline, table.rows, RHS in roles
    name = f"Rows of a band with p = {p}, q = {q}" + (" and b" if has_b else "")
    found = Proposal(name, len(rows), {"A": table.place()}, "band rows", roles, has_b=has_b)
    found = found.noting(
        "Each row was read as the entries of the band in that row of A"
        + (", and then b." if has_b else ".")
    )
    if read_labels(list(table.headings.values())):
        found = found.noting("The labels of the columns give their order.")
    if p + q == 2 * len(rows) - 3:  # With one more number, it would be a full table.
        doubt = outline.about(rows[int(table.counts.argmin())], "may have lost a number")
        return replace(found, is_stated=False).doubting(doubt)
    first = outline.grid.numbers(rows.start)
    found = replace(found, may_begin_with_size=len(first) <= 3 and len(rows) - 1 in first)
    if len(first) == 1 and len(rows) - first[0] in (1, 2):  # The last row may be b.
        found = found.doubting(outline.about(rows.start, "may be the size"))
    # Many a table has one short row at an end, or one that an empty line sets apart.
    return replace(found, is_stated=p + q > 1 and {rows[1], rows[-1]}.isdisjoint(outline.breaks))
