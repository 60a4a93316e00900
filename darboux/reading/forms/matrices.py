"""Propose a matrix that is written row by row: as a table, as an array, or number after number."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.cutting import Cut, is_triangle, ranks
from darboux.reading.names import (
    LOAD_HEADING,
    NUMBERED_NAME,
    RHS_HEADING,
    SOLUTION_HEADING,
    is_result,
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
    outline, top = table.outline, table.rows.start
    is_title = len(table.rows) == 1 and (outline.is_labelled[top] or top in outline.remarks)
    if is_title or (outline.grid.is_spaced and not table.is_evenly_labelled):
        return
    if not table.is_aligned:
        yield from _by_lines(table)
    elif len(table.rows) <= outline.width and (table.is_full or _may_have_blanks(table)):
        yield from _by_columns(table)


def _by_lines(table: Table) -> Iterator[Proposal]:
    """Between spaces, no range names a column if labels or indents shift the cells."""
    n, names = len(table.rows), table.names(table.columns)
    found = Proposal("A matrix", n, {"A": table.place()}, names={"A": names, "b": names[n:]})
    width = len(table.columns) if table.is_full or is_triangle(table.counts) else 0
    if not width and table.indents is not None:
        width, rows = int(table.indents.max()) + 1, np.repeat(np.arange(n), table.counts)
        found = replace(found, is_stated=_fills_a_band(n, rows, table.indents))
    is_last_b = not any(map(RHS_HEADING.fullmatch, names[:n])) and not is_result(names[-1])
    if width == n:
        yield found
    elif width == n + 1 and is_last_b:
        yield replace(found, name="[A | b]", has_b=True).noting(_last_is_b(n))


def _last_is_b(n: int) -> str:
    return f"The table is {n:,}×{n + 1:,}, so it was read as [A | b]: its last column is b."


def _by_columns(table: Table) -> Iterator[Proposal]:
    """Find the N columns of A. Headings and dividers tell which of the others are b."""
    n, headings, columns = len(table.rows), table.headings, _columns(table)
    is_lettered = {"a", "c"} <= {name.lower() for name in headings.values()}
    headed = [] if is_lettered else [c for c, x in headings.items() if RHS_HEADING.fullmatch(x)]
    if len(_without(columns, headed)) < n:
        headed = []
    rest = _without(columns, headed)
    if len(rest) < n:
        return
    groups = [[c for _, c in run] for _, run in groupby(enumerate(columns), lambda x: x[1] - x[0])]
    squares = [x[:n] for x in groups if len(x) - n in (0, 1) and set(x[:n]) <= set(rest)]
    squares = squares if groups[1:] else []
    if squares[1:] and _bar_between(table, *squares[:2]):
        squares = squares[:1]
    for own in [*(squares or [rest[:n]]), *_named_alike(rest, headings, n)]:
        extra = _without(rest, own)
        spare = [c for c in extra if not is_result(headings.get(c, ""))]
        has_solution = any(SOLUTION_HEADING.fullmatch(headings.get(c, "")) for c in extra)
        if not (spare or headed or has_solution):
            spare = extra  # With nothing else for b, a column of totals is b.
        is_set_off = squares or all(c in headings for c in spare)
        has_bar = bool(spare) and _bar_between(table, own, spare)
        if len(spare) > (_MOST_SPARE if is_set_off else 1) and not has_bar:
            continue
        if headed or not spare or has_bar:
            choices = [headed or spare]
        else:
            choices = [*([c] for c in spare), *([spare] if spare[1:] else []), []]
        for b in choices:
            yield from _with_b(table, own, b, spare)


def _without(columns: list[int], others: list[int]) -> list[int]:
    return sorted(set(columns) - set(others))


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
    return any(own[-1] < c < others[0] or others[-1] < c < own[0] for c in table.bars)


def _with_b(table: Table, own: list[int], b: list[int], spare: list[int]) -> Iterator[Proposal]:
    """A range has to name the columns, so only b may stand among those of A."""
    among_a = [c for c in _without(table.columns, own) if own[0] < c < own[-1]]
    among_b = [c for c in _without(table.columns, b) if b and b[0] < c < b[-1]]
    if among_b or among_a not in ([], b):
        return
    found = _proposal(table, own, b)
    if among_a:
        found = replace(found, left_out=range(b[0], b[-1] + 1))
    for c in _without(spare, b):
        found = found.doubting(_column_doubt(table, c, "is left out"), len(own))
    if b and b[0] in spare and LOAD_HEADING.fullmatch(table.headings.get(own[0], "")):
        found = found.doubting(_column_doubt(table, own[0], "may be b, and no part of A"))
    if b and b[0] in spare and not _stands_as_b(table, own, b):
        found = found.doubting(_column_doubt(table, b[0], "may not be b"))
    yield found


def _stands_as_b(table: Table, own: list[int], b: list[int]) -> bool:
    """One column to the right of A is b, unless it has labels of its own, as a side table has."""
    words = table.outline.grid.words.get(table.outline.line(table.rows.start), {})
    between = [word for c, word in words.items() if own[-1] < c < b[0]]
    is_plain = len(b) == 1 and b[0] > own[-1] and (not between or "=" in between)
    is_answer = table.headings.get(b[0], "").lower().startswith("answer")
    return _bar_between(table, own, b) or (is_plain and not is_answer)


def _column_doubt(table: Table, c: int, says: str) -> InputError:
    name = quote(table.headings[c]) if c in table.headings else column_letters(c)
    spot = table.outline.sheet.spot(table.outline.line(table.rows.start), c)
    return InputError(f"The column {name} {says}.").at(spot)


def _proposal(table: Table, own: list[int], b: list[int]) -> Proposal:
    n, headings = len(own), table.headings
    parts, names = {"A": table.place(own[0], own[-1])}, {"A": table.names(own)}
    found = Proposal("A matrix", n, parts, is_stated=table.is_evenly_labelled, names=names)
    if b:
        parts, names = parts | {"b": table.place(b[0], b[-1])}, names | {"b": table.names(b)}
        found = replace(found, name="[A | b]", parts=parts, names=names, has_b=True)
        if set(b).isdisjoint(table.columns):
            empty = f"The column {quote(headings[b[0]])} has no numbers. Fill it in, or delete it."
            return replace(found, fault=InputError(empty))
        letters = " to ".join(dict.fromkeys(map(column_letters, (b[0], b[-1]))))
        taken = f"b was taken from the {'columns' if b[1:] else 'column'} {letters}."
        is_last = table.columns[n:] == b[:1] == b
        found = found.noting(_last_is_b(n)) if is_last else replace(found, b_notes=(taken,))
    results = [c for c in _without(table.columns, own + b) if is_result(headings.get(c, ""))]
    found = _in_order(found.noting(*map(table.unused_note, results)), table)
    return found if table.is_full else _with_blanks(found, table, own, b)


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
    found = found.noting("The columns were put in the order of their names.")
    return replace(found, order=tuple(order))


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
        found = found.doubting("A cell is blank although zeros are written out. It was read as 0.")
    return replace(found, is_stated=found.is_stated and _fills_a_band(n, i, j))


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
        doubt = f"The lines are not the rows of a matrix, so the numbers after the size {n:,}"
        for way in ways:
            name = f"Number after number: {way}" if ways[1:] else "Number after number"
            found = Proposal(name, n, {"A": outline.place(rows)}, way, is_stated=False)
            yield replace(found, has_b=len(ways) > 1).doubting(f"{doubt} were taken row by row.")
