"""Propose a matrix that is written row by row: whole, as the rows of a band, or unbroken."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.cutting import Cut, is_triangle, ranks
from darboux.reading.names import (
    NUMBERED_NAME,
    RHS,
    RHS_HEADING,
    Role,
    is_result,
    read_labels,
)
from darboux.reading.outline import Outline
from darboux.reading.proposals import Proposal, Way
from darboux.reading.sheets import Place, Sheet, column_letters
from darboux.reading.tables import Table

_MOST_SPARE = 4  # A table with more unexplained columns beside a square is no matrix.


def whole_array(sheet: Sheet) -> Iterator[Proposal]:
    assert sheet.array
    m, n = sheet.array.shape
    if m and m == n:
        yield Proposal("A matrix", m, {"A": Place(sheet)})
    elif m and (n == m + 1 or sheet.array.bar == m):
        found = Proposal("[A | b]", m, {"A": Place(sheet)}, has_b=True)
        yield found if sheet.array.bar == m else found.noting(_last_is_b(m))


def matrices(table: Table) -> Iterator[Proposal]:
    n, outline = len(table.rows), table.outline
    is_spaced = outline.grid.is_spaced
    if (is_spaced and not table.is_evenly_labelled) or _is_title(table):
        return
    if table.is_aligned:
        yield from _by_columns(table) if n <= outline.width else ()
        return
    if table.is_full or is_triangle(table.counts):
        width = len(table.columns)
    else:
        width = 0 if table.indents is None else int(table.indents.max()) + 1
    names = tuple(table.headings.get(c, "") for c in table.columns)
    is_last_b = not any(map(RHS_HEADING.fullmatch, names[:n])) and not is_result(names[-1])
    if width == n or (width == n + 1 and is_last_b):
        found = Proposal("A matrix", n, {"A": table.place()}, names={"A": names, "b": names[n:]})
        if table.indents is not None:
            rows = np.repeat(np.arange(n), table.counts)
            found = replace(found, is_stated=_fills_a_band(n, rows, table.indents))
        yield (
            found
            if width == n
            else replace(found, name="[A | b]", has_b=True, notes=(_last_is_b(n),))
        )


def _is_title(table: Table) -> bool:
    """A lone number with words, as in “Exercise 3”, is no matrix."""
    outline, top = table.outline, table.rows.start
    return len(table.rows) == 1 and (outline.is_labelled[top] or top in outline.remarks)


def _last_is_b(n: int) -> str:
    return f"The table is {n:,}×{n + 1:,}, so it was read as [A | b]: its last column is b."


def _by_columns(table: Table) -> Iterator[Proposal]:
    """Find the N columns of A. Headings and dividers tell which of the others are b."""
    n, headings, columns = len(table.rows), table.headings, _columns(table)
    is_lettered = {"a", "c"} <= {name.lower() for name in headings.values()}
    headed = [] if is_lettered else [c for c, x in headings.items() if RHS_HEADING.fullmatch(x)]
    if len(set(columns) - set(headed)) < n:
        headed = []
    rest = [c for c in columns if c not in headed]
    if not n <= len(rest) or (not table.is_full and not _may_have_blanks(table)):
        return
    groups = [[c for _, c in run] for _, run in groupby(enumerate(columns), lambda x: x[1] - x[0])]
    squares = [group for group in groups if len(group) == n and set(group) <= set(rest)]
    if squares[1:] and _bar_between(table, *squares[:2]):
        squares = squares[:1]
    for own in [*(squares or [rest[:n]]), *_named_alike(rest, headings, n)]:
        spare = [c for c in rest if c not in own and not is_result(headings.get(c, ""))]
        is_set_off = squares or all(c in headings for c in spare)
        if (
            len(spare) <= 1
            or (is_set_off and len(spare) <= _MOST_SPARE)
            or _bar_between(table, own, spare)
        ):
            yield from _with_b(table, own, headed, spare)


def _columns(table: Table) -> list[int]:
    """An empty column is one of zeros if the table is square with it. Otherwise it is a margin."""
    columns, outline = table.columns, table.outline
    spanned = list(range(columns[0], columns[-1] + 1)) if columns else []
    words = outline.grid.words.get(outline.line(table.rows.start), {})
    is_square = len(spanned) - len(table.rows) in (0, 1) and not words.keys() & spanned
    return spanned if is_square else columns


def _named_alike(columns: list[int], headings: dict[int, str], n: int) -> list[list[int]]:
    """Return the N columns that are headed like u1, u2, …, if another stands among the first N."""
    alike = [c for c in columns if NUMBERED_NAME.fullmatch(headings.get(c, ""))]
    return [alike] if len(alike) == n == len(columns) - 1 and alike != columns[:n] else []


def _bar_between(table: Table, own: list[int], others: list[int]) -> bool:
    words = table.outline.grid.words.get(table.outline.line(table.rows.start), {})
    between = range(own[-1], others[0]) if others[0] > own[0] else range(others[-1], own[0])
    return any(words.get(c) == "|" for c in between)


def _with_b(
    table: Table, own: list[int], headed: list[int], spare: list[int]
) -> Iterator[Proposal]:
    if headed or len(spare) < 2 or _bar_between(table, own, spare):
        choices = [headed or spare]
    else:
        choices = [spare, *([c] for c in spare)]
    for b in choices:
        inside = [c for c in table.columns if own[0] < c < own[-1] and c not in own]
        if (inside and inside != b) or any(
            b[0] < c < b[-1] and c not in b for c in table.columns if b
        ):
            continue  # No ranges could name these columns.
        found = _proposal(table, own, b)
        if inside:
            found = replace(found, left_out=range(b[0], b[-1] + 1))
        for c in (c for c in spare if c not in b):
            found = found.doubting(_column_doubt(table, c, "is left out"), len(own))
        if b and not headed and not _bar_between(table, own, b) and (b[0] < own[-1] or b[1:]):
            found = found.doubting(_column_doubt(table, b[0], "may not be b"))
        yield found


def _column_doubt(table: Table, c: int, says: str) -> InputError:
    name = quote(table.headings[c]) if c in table.headings else column_letters(c)
    spot = table.outline.sheet.spot(table.outline.line(table.rows.start), c)
    return InputError(f"The column {name} {says}.").at(spot)


def _proposal(table: Table, own: list[int], b: list[int]) -> Proposal:
    n, headings = len(own), table.headings
    names = {role: tuple(headings.get(c, "") for c in x) for role, x in (("A", own), ("b", b))}
    parts = {"A": table.place(own[0], own[-1])._replace(label="")}
    parts |= {"b": table.place(b[0], b[-1])} if b else {}
    name = "[A | b]" if b else "A matrix"
    found = Proposal(name, n, parts, has_b=bool(b), names=names if b else {"A": names["A"]})
    found = replace(found, is_stated=table.is_evenly_labelled)
    if b and set(b).isdisjoint(table.columns):
        empty = f"The column {quote(headings[b[0]])} has no numbers. Fill it in, or delete it."
        return replace(found, fault=InputError(empty))
    if not table.is_full:
        found = _with_blanks(found, table, own, b)
    if (
        b
        and [*own, *b] == table.columns
        and len(b) == 1
        and not RHS_HEADING.fullmatch(names["b"][0])
    ):
        found = found.noting(_last_is_b(n))
    elif b:
        letters = " to ".join(dict.fromkeys(map(column_letters, (b[0], b[-1]))))
        found = found.noting(f"b was taken from the {'columns' if b[1:] else 'column'} {letters}.")
    for c in table.columns:
        if c not in own and c not in b and is_result(headings.get(c, "")):
            found = found.noting(table.unused_note(c))
    return _in_order(found, table)


def _in_order(found: Proposal, table: Table) -> Proposal:
    """Put columns that are headed x2, x1, … in the order of their numbers."""
    names = found.names["A"]
    numbered = [match for name in names if (match := NUMBERED_NAME.fullmatch(name))]
    if len(numbered) < len(names) or len({match[1] for match in numbered}) > 1:
        return found
    order = sorted(range(len(names)), key=lambda j: int(numbered[j][2]))
    if order == sorted(order):
        return found
    if names == tuple(table.outline.labels.get(r) for r in table.rows):
        return found.noting("Rows and columns have the same labels, so they keep the file's order.")
    return replace(found, order=tuple(order)).noting(
        "The columns were put in the order of their names."
    )


def _may_have_blanks(table: Table) -> bool:
    """A short row has lost a number, unless the table leaves all of its zeros blank."""
    last = table.columns[-1]
    if is_triangle(table.counts) or not table.has_short_row:
        return True
    cut = Cut(table.place(table.columns[0], last))
    has_blank = (cut.c - table.columns[0] != ranks(cut.counts)).any()
    return bool(has_blank and cut.values[cut.c < last].all())


def _fills_a_band(n: int, i: Array, j: Array) -> bool:
    """Tell whether these are all the places of a band, and all those of any column past it."""
    offsets = (j - i)[j < n]
    if not len(offsets) or np.count_nonzero(j >= n) % n:
        return False
    p, q = -int(offsets.min()), int(offsets.max())
    return min(p, q) >= 0 and len(offsets) == sum(n - abs(k) for k in range(-p, q + 1))


def _with_blanks(found: Proposal, table: Table, own: list[int], b: list[int]) -> Proposal:
    """A blank is 0. Where zeros are written out, one inside the band may be a lost number."""
    cut, n = Cut(table.place()), len(own)
    places = np.full(max([*table.columns, *b]) + 1, -1)
    places[own], places[b] = np.arange(n), n
    is_own = places[cut.c] >= 0
    i, j, values = (cut.r - cut.r[0])[is_own], places[cut.c][is_own], cut.values[is_own]
    offsets = (j - i)[(j < n) & (values != 0)]
    in_band = (offsets.min(initial=0) <= j - i) & (j - i <= offsets.max(initial=0)) | (j == n)
    is_whole = _fills_a_band(n, i[in_band], j[in_band]) and (not b or n in j)
    if not is_whole and not values[j < n].all():
        found = found.doubting(
            "A cell is blank where other zeros are written out. It was read as 0."
        )
    return replace(found, is_stated=found.is_stated and _fills_a_band(n, i, j))


def band_rows(table: Table, given_p: int | None) -> Iterator[Proposal]:
    """Each row holds only its own entries of the band, and perhaps b, as books print it."""
    n, counts, outline = len(table.rows), table.counts, table.outline
    if n < 3 or not table.is_evenly_labelled or table.is_full or is_triangle(counts):
        return
    for offsets in _offsets(table):
        ks = np.array([k for k in offsets if k != RHS])
        rows = np.unique(np.r_[: min(n, 2 * len(offsets)), max(n - 2 * len(offsets), 0) : n])
        if not _fit(counts[rows], rows, ks, n, RHS in offsets):
            continue
        if not _fit(counts, np.arange(n), ks, n, RHS in offsets) or not _is_packed(table):
            continue
        p, q, has_b = -int(ks.min()), int(ks.max()), RHS in offsets
        if given_p not in (None, p):
            continue
        name = f"Rows of a band with p = {p}, q = {q}" + (" and b" if has_b else "")
        note = "Each row was read as the entries of the band in that row of A"
        note += ", and then b." if has_b else "."
        if table.headings and read_labels(list(table.headings.values())):
            note += " The labels of the columns give their order."
        found = Proposal(
            name, n, {"A": table.place()}, "band rows", offsets, has_b=has_b, notes=(note,)
        )
        # Many a table has one short row at an end, or one that an empty line sets apart.
        is_stated = p + q > 1 and {table.rows[1], table.rows[-1]}.isdisjoint(outline.breaks)
        found = replace(found, is_stated=is_stated, may_begin_with_size=_counts_rows(table))
        if p + q == 2 * n - 3:
            r = table.rows.start + int(counts.argmin())
            found = replace(found, is_stated=False).doubting(
                _short_row(outline, r, "have lost a number")
            )
        elif counts[0] == 1 and found.may_begin_with_size:
            found = found.doubting(_short_row(outline, table.rows.start, "be the size"))
        yield found


def _counts_rows(table: Table) -> bool:
    """Tell whether the first row is short, and holds the number of the rows below it."""
    first = table.outline.grid.numbers(table.rows.start)
    return len(first) <= 3 and len(table.rows) - 1 in first


def _offsets(table: Table) -> Iterator[tuple[Role, ...]]:
    labels = read_labels([x for c, x in table.headings.items() if c >= table.columns[0]])
    if labels and labels.kind != "numbers":
        if all(isinstance(k, int) or k == RHS for k in labels.roles) and 0 in labels.roles:
            yield tuple(labels.roles)
        return
    words = table.outline.grid.words.get(table.outline.line(table.rows.start), {})
    for has_b in (True,) if "|" in words.values() else (True, False):
        # The first row ends on the highest diagonal, and the last begins on the lowest.
        p, q = (int(table.counts[r]) - has_b - 1 for r in (-1, 0))
        if 0 <= min(p, q) < len(table.rows) - 1 and 0 < max(p, q) < len(table.rows):
            yield (*range(-p, q + 1), RHS) if has_b else tuple(range(-p, q + 1))


def _fit(counts: Array, rows: Array, offsets: Array, n: int, has_b: bool) -> bool:
    offsets = np.sort(offsets)
    inside = np.searchsorted(offsets, n - rows) - np.searchsorted(offsets, -rows)
    return bool((counts == inside + has_b).all())


def _is_packed(table: Table) -> bool:
    """Where blanks or indents put the numbers in columns, the rows are those of a matrix."""
    outline, rows = table.outline, slice(table.rows.start, table.rows.stop)
    words = outline.grid.words.get(outline.line(rows.start), {})
    spans = outline.last[rows] - outline.first[rows] + 1 - ("|" in words.values())
    if outline.grid.is_spaced:
        return table.indents is None
    return table.is_flush_left and bool((spans == outline.counts[rows]).all())


def _short_row(outline: Outline, r: int, may: str) -> InputError:
    line = outline.line(r)
    doubt = InputError(f"Line {line}, {outline.grid.quoted(line)}, may {may}.")
    return doubt.at(outline.sheet.spot(line))


def number_after_number(outline: Outline) -> Iterator[Proposal]:
    """After the size N come N² numbers and perhaps b, however the lines break."""
    top = next((r for r in range(min(outline.height, 9)) if not outline.is_title(r)), 0)
    for rows in (range(r, outline.height) for r in {top, max(top - 1, 0)}):
        size, total = outline.grid.numbers(rows.start)[0], outline.numbers(rows) - 1
        n = math.isqrt(total)
        lengths = set(outline.counts[rows.start + 1 :][:n].tolist())
        if size != n or n < 2 or total - n * n not in (0, n) or lengths in ({n}, {n + 1}):
            continue
        ways: list[Way] = ["A, then b", "rows of [A | b]"] if total > n * n else ["A, then b"]
        for way in ways:
            name = "Number after number" + (f": {way}" if total > n * n else "")
            found = Proposal(
                name, n, {"A": outline.place(rows)}, way, is_stated=False, has_b=total > n * n
            )
            yield found.doubting(
                f"The lines are not the rows of a matrix, and the {count(total, 'number')} after "
                f"the size {n:,} were taken row by row."
            )
