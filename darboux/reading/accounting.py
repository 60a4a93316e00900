"""Account for the numbers that a proposal leaves out: each is explained, or it is left over."""

from collections.abc import Callable

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.names import COUNTER_HEADING, Meaning, meaning, names_size, names_vector
from darboux.reading.numbers import is_date
from darboux.reading.outline import Outline
from darboux.reading.proposals import Proposal
from darboux.reading.sheets import listed
from darboux.reading.tables import is_consecutive

_MOST_LINES = 40  # More lines than these are not looked at one by one.
_MOST_PARAMETERS = 3  # as in N p q
_TOLERANCE = 0.01  # A lone positive number up to this is a tolerance.


def accounted(found: Proposal, outline: Outline, figures: Callable[[], set[int]]) -> Proposal:
    """`figures` gives the numbers that a size line may hold besides N. It builds the system."""
    grid = outline.grid
    is_used = np.zeros(outline.height, bool)
    for place in (*found.parts.values(), *found.covers):
        if place.sheet is outline.sheet:
            rows = grid.rows_in(place.lines)
            is_used[rows.start : rows.stop] = True
    if is_used.all():
        return found
    top, is_spare = int(is_used.argmax()), ~is_used
    named = {
        outline.meaning(r)
        for r in [*outline.titled, *list(outline.labels)[:_MOST_LINES]]
        if is_used[r]
    }
    for r in outline.titled:
        rows = outline.block(r)
        if not is_used[r : rows.stop].any() and _is_other_thing(outline, rows, found.n, named):
            is_spare[r : rows.stop] = False
            found = found.noting(f"Not used: the numbers under {quote(outline.title(r))}.")
    spare = np.flatnonzero(is_spare)
    if len(spare) > _MOST_LINES:
        return _left_over(found, outline, spare)
    titles = [r for r in spare.tolist() if _is_aside(outline, r, found.n, is_used, named)]
    rest = [r for r in spare.tolist() if r not in titles]
    parameters = _parameters(outline, rest, top, found.n, figures)
    for what, rows_ in (
        ("a title, a total or a solution", titles),
        ("the size or other parameters", parameters),
    ):
        if rows_:
            quoted = [grid.quoted(outline.line(r)) for r in rows_]
            found = found.noting(f"Skipped as {what}: {listed(quoted)}.")
    rest = [r for r in rest if r not in parameters]
    # A short line with N in it may well be the size, so it does not take the proposal out of play.
    if len(rest) == 1 and rest[0] < top and _may_be_size(outline, rest[0], top, found.n):
        line = outline.line(rest[0])
        doubt = InputError(f"Line {line}, {grid.quoted(line)}, holds more than this system's size.")
        return found.doubting(doubt.at(outline.sheet.spot(line)))
    return _left_over(found, outline, np.array(rest, int))


def _is_other_thing(outline: Outline, rows: range, n: int, named: set[Meaning]) -> bool:
    """Where A has its name, what has another name is no rival, unless it could be a missing b."""
    own = outline.meaning(rows.start)
    if own or "A" not in named:
        return own == "solution"
    return "b" in named or outline.numbers(rows) not in (n - 1, n, n + 1)


def _is_aside(outline: Outline, r: int, n: int, is_used: Array, named: set[Meaning]) -> bool:
    label, count = outline.labels.get(r, ""), outline.counts[r]
    if outline.is_total(r):
        return True
    is_above = not is_used[:r].any() and (label or outline.first[r] > 0)
    if is_above and COUNTER_HEADING.fullmatch(label) and count == n:
        return is_consecutive(outline.grid.numbers(r))
    if meaning(label) or names_vector(label):
        return meaning(label) == "solution" and not _is_among_labelled_rows(outline, r, is_used)
    if label and {"A", "b"} <= named:
        return not _is_among_labelled_rows(outline, r, is_used)
    cells = outline.grid.cells(outline.line(r))
    if all(is_date(cell) for cell in cells[outline.first[r] : outline.last[r] + 1]):
        return bool(count < n)
    if names_size(label) and r not in outline.sentences:
        return False  # It has to agree.
    is_short = count < n or r in outline.sentences
    may_be_row = not outline.grid.is_spaced and _is_among_labelled_rows(outline, r, is_used)
    return outline.is_title(r) and is_short and not may_be_row


def _is_among_labelled_rows(outline: Outline, r: int, is_used: Array) -> bool:
    block = outline.block(r)
    beside = [k for k in (r - 1, r + 1) if k in block and is_used[k] and outline.is_labelled[k]]
    return any(
        not names_vector(outline.labels[k]) and not meaning(outline.labels[k]) for k in beside
    )


def _parameters(
    outline: Outline, rows: list[int], top: int, n: int, figures: Callable[[], set[int]]
) -> list[int]:
    """Return the rows that hold a size that agrees, and a tolerance above or below the table."""
    grid = outline.grid
    rows = [
        r for r in rows if outline.counts[r] <= _MOST_PARAMETERS + 1 and not _has_fault(outline, r)
    ]
    rows = [r for r in rows if _has_no_blank(outline, r) and names_size(outline.labels.get(r, "n"))]
    numbers = {r: approximate(grid.numbers(r)).tolist() for r in rows}
    small = [(r < top, x) for r, own in numbers.items() for x in own if _is_tolerance(x)]
    tolerance = {x for _, x in small} if len(dict(small)) == len(small) else set()
    first = next((r for r, own in numbers.items() if not set(own) <= tolerance), top)
    is_sized = first < top and n in numbers[first]
    if is_sized and outline.counts[first] == outline.counts[top]:  # It is as long as a row.
        is_sized = numbers[first] == [n, n] or (numbers[first][0] == n and len(numbers[first]) != 2)
    allowed = tolerance | ({n} if is_sized else set())
    explained, room = [], _MOST_PARAMETERS
    for r, own in numbers.items():
        room -= len([x for x in own if x not in tolerance])
        is_short = room >= 0 and (len(own) == 1 or (r < top and n > 1))
        if is_short and (set(own) <= allowed or (is_sized and set(own) <= allowed | figures())):
            explained.append(r)
    return explained


def _is_tolerance(number: complex) -> bool:
    return number.imag == 0 and 0 < number.real <= _TOLERANCE


def _may_be_size(outline: Outline, r: int, top: int, n: int) -> bool:
    numbers = approximate(outline.grid.numbers(r))
    is_short = len(numbers) <= _MOST_PARAMETERS and len(numbers) != outline.counts[top]
    return bool(is_short and numbers[0] == n > 2 and (numbers.real > 0).all()) and _has_no_blank(
        outline, r
    )


def _has_no_blank(outline: Outline, r: int) -> bool:
    return r in outline.sentences or outline.last[r] - outline.first[r] < outline.counts[r]


def _has_fault(outline: Outline, r: int) -> bool:
    grid = outline.grid
    return any(k in grid.faults for k in range(grid.starts[r], grid.starts[r + 1]))


def _left_over(found: Proposal, outline: Outline, rows: Array) -> Proposal:
    if not len(rows):
        return found
    line, sheet = outline.line(rows[0]), outline.sheet
    where = f" of {sheet.label}" if sheet.name and sheet.title != "numbers" else ""
    doubt = f"Line {line}{where}, {outline.grid.quoted(line)}, is left out"
    if len(rows) > 1:
        doubt += (
            f", and so {'is 1 more' if len(rows) == 2 else f'are {len(rows) - 1:,} more lines'}"
        )
    elif rows[0] == 0 and outline.counts[0] <= _MOST_PARAMETERS:
        doubt += ": it is not the size of this system"
    error = InputError(f"{doubt}.").at(sheet.spot(line))
    return found.doubting(error, int(outline.counts[rows].sum()))
