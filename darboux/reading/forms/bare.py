"""Propose diagonals that have no labels. Only their lengths and their padding tell of them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from darboux.reading.cutting import Cut, Vector
from darboux.reading.forms.padding import Band, aligned, vector_of, with_corners
from darboux.reading.names import is_result
from darboux.reading.proposals import Proposal, ReadOptions, diagonal_role, diagonals_in
from darboux.reading.sheets import Place
from darboux.reading.tables import Table

_MOST_VECTORS = 41  # More than these are diagonals only if the user says so.
_LOWEST_FIRST = "lowest first"


def bare_diagonals(table: Table, options: ReadOptions) -> Iterator[Proposal]:
    is_asked = options.layout == "diagonals"
    for what, places in _vectors(table, range(1, 10**4) if is_asked else range(3, _MOST_VECTORS)):
        vectors = [vector_of(Cut(place)) for place in places]
        if what == "columns" and any(x.blanks for x in vectors) and table.has_short_row:
            continue  # The row has lost a number.
        found = list(_in_any_order(what, places, vectors, options, least=1))
        if is_asked and not found:  # The matrix may be triangular.
            found = list(_in_any_order(what, places, vectors, options, least=0))
        # Rows of uneven lengths that start together are no matrix with blanks for its zeros.
        is_plain = is_asked or what == "blocks" or (what == "rows" and table.is_flush_left)
        notes = list(map(table.unused_note, _results(table))) if what == "columns" else []
        for own in sorted(found, key=_imbalance):
            yield replace(own, is_stated=own.is_stated and is_plain).noting(*notes)


def _results(table: Table) -> list[int]:
    return [c for c in table.columns[3:] if is_result(table.headings.get(c, ""))]


def _imbalance(found: Proposal) -> int:
    offsets = diagonals_in(found.parts)
    return abs(min(offsets) + max(offsets))


def _vectors(table: Table, number: range) -> Iterator[tuple[str, list[Place]]]:
    """Yield the table's columns, its rows and its blocks, where they are so many."""
    outline, rows = table.outline, table.rows
    if table.is_aligned and len(table.columns) in number:
        results = _results(table)
        yield "columns", [table.place(c) for c in table.columns if c not in results]
    if table.has_counter or not table.is_evenly_labelled:
        return
    is_solution = outline.meaning(rows[-1]) == "solution" or outline.is_total(rows[-1])
    if len(rows) in number and len(rows) <= 2 * outline.width and not is_solution:
        yield "rows", [outline.place(range(r, r + 1)) for r in rows]
    tops = [r for r in outline.breaks if rows.start < r < rows.stop]
    blocks = [range(*ends) for ends in pairwise([rows.start, *tops, rows.stop])]
    if tops and len(blocks) in number and len(blocks) < len(rows):
        lengths = (outline.counts[block.start : block.stop] for block in blocks)
        if all(own[0] == own.max() for own in lengths):  # A vector fills each line but its last.
            yield "blocks", [outline.place(block) for block in blocks]


def _in_any_order(
    what: str, places: list[Place], vectors: list[Vector], options: ReadOptions, least: int
) -> Iterator[Proposal]:
    """Each side of the band has at least `least` diagonals."""
    is_asked = options.layout == "diagonals"
    for has_b in (True, False):
        for order, offsets in _orders(len(places) - has_b, options, least):
            band = Band(dict(zip(offsets, vectors, strict=False)))
            is_b = len(vectors[-1].values) == band.n and not vectors[-1].marks
            if not band.fits or (has_b and not is_b):
                continue
            if not is_asked and not _is_plausible(band, what, order):
                continue
            found = _proposal(what, order, band, places)
            if what == "columns" and has_b and order == _LOWEST_FIRST and "row" in band.clean:
                # Each line is an equation, as textbooks write it, so no other order is offered.
                yield from aligned(replace(found, is_stated=is_asked), band, ["row"])
                break
            may_wrap = is_asked or (order == _LOWEST_FIRST and _may_be_periodic(band, has_b))
            if band.clean:
                yield from aligned(
                    replace(found, is_stated=is_asked or not band.padded), band, band.clean
                )
            elif may_wrap and min(offsets) == -max(offsets):
                yield from with_corners(found, band)


def _proposal(what: str, order: str, band: Band, places: list[Place]) -> Proposal:
    """A place past the diagonals is b."""
    roles = [*map(diagonal_role, band.vectors), "b"]
    parts, p, q = dict(zip(roles, places, strict=False)), -min(band.vectors), max(band.vectors)
    how = f"as {what}, {order}"
    if "b" in parts:
        how += ", then b"
    elif how == "as rows, highest first" and band.padded and "column" in band.clean:
        how += ", as in SciPy’s band storage"
    name = f"Diagonals {how}" if p == q else f"Diagonals {how}, p = {p}, q = {q}"
    note = f"The numbers were read as diagonals {how}."
    return Proposal(name, band.n, parts, has_b="b" in parts, notes=(note,))


def _orders(count: int, options: ReadOptions, least: int) -> Iterator[tuple[str, Sequence[int]]]:
    """Yield the offsets that so many diagonals may have."""
    widths = [p for p in range(least, count - least) if options.band in (None, p)]
    yield from ((_LOWEST_FIRST, range(-p, count - p)) for p in widths)
    if options.layout is None:
        yield from (("highest first", range(count - 1 - p, -p - 1, -1)) for p in widths)
        for p in widths:
            lower, upper = range(-1, -p - 1, -1), range(1, count - p)
            yield "main diagonal first, then lower", [0, *lower, *upper]
            yield "main diagonal first, then upper", [0, *upper, *lower]


def _is_plausible(band: Band, what: str, order: str) -> bool:
    """The zeros in a matrix's corners pass for padding, but its middle column is mostly zeros."""
    if order.startswith("main") and band.padded and band.n <= len(band.vectors) + 2:
        return False  # This is any triangle of zeros in a small matrix.
    if order.startswith("main") and what == "columns" and not band.padded:
        return False  # Any table under its size has a first column that is one longer.
    main = band.vectors[0]
    is_filled = 3 * np.count_nonzero(main.values) > 2 * band.n and not main.marks
    is_uniform = len(band.padded) in (0, len(band.vectors) - 1)
    return bool(is_filled) and is_uniform and band.n > max(2, *map(abs, band.vectors))


def _may_be_periodic(band: Band, has_b: bool) -> bool:
    if band.n <= len(band.vectors) + has_b + 1 or any(x.blanks for x in band.vectors.values()):
        return False
    return all(band.vectors[k].values[band.outside(k, "row")].all() for k in band.padded)


def band_storage(table: Table, p: int) -> Iterator[Proposal]:
    """SciPy's rows are the diagonals, the highest first and aligned by column."""
    outline, rows = table.outline, table.rows
    if table.has_counter or not table.is_evenly_labelled or not p < len(rows) <= 10**4:
        return
    q = len(rows) - 1 - p
    places = {q - k: outline.place(range(r, r + 1)) for k, r in enumerate(rows)}
    band = Band({k: vector_of(Cut(place)) for k, place in places.items()})
    parts = {diagonal_role(k): place for k, place in places.items()}
    note = f"The rows were read as SciPy’s band storage, with p = {p:,} and q = {q:,}."
    found = Proposal("SciPy’s band storage", band.n, parts, "column", notes=(note,))
    if not band.fits or band.is_clean("column"):
        yield found
        return
    # SciPy ignores the corners, but zeros in the other ones suggest another alignment.
    yield found.noting("The unused corners of the diagonals hold numbers, which were ignored.")
    yield from aligned(replace(found, name="Diagonals as rows, highest first"), band, band.clean)
