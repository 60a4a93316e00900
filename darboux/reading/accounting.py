"""Account for the numbers that a proposal leaves out: each is explained, or it is left over."""

from collections.abc import Callable

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.notation import count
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
    worded = [*outline.titled, *list(outline.labels)[:_MOST_LINES]]
    named = {outline.meaning(r) for r in worded if is_used[r]}
    for r in outline.titled:
        rows = outline.block(r)
        if not is_used[r : rows.stop].any() and _is_other_thing(outline, rows, found.n, named):
            is_spare[r : rows.stop] = False
            found = found.noting(f"Not used: the numbers under {quote(outline.title(r))}.")
    spare = np.flatnonzero(is_spare)
    if len(spare) > _MOST_LINES:
        return _left_over(found, outline, spare)
    titles = [r for r in spare.tolist() if _is_aside(outline, r, found, is_used, named)]
    rest = [r for r in spare.tolist() if r not in titles]
    parameters = _parameters(outline, rest, top, found.n, figures)
    found = _skipping(found, outline, titles, "a title, a total or a solution")
    found = _skipping(found, outline, parameters, "the size or other parameters")
    rest = [r for r in rest if r not in parameters]
    # A short line with N in it may well be the size, so it does not take the proposal out of play.
    if len(rest) == 1 and rest[0] < top and _may_be_size(outline, rest[0], top, found.n):
        return found.doubting(outline.about(rest[0], "holds more than this system's size"))
    return _left_over(found, outline, np.array(rest, int))


def _skipping(found: Proposal, outline: Outline, rows: list[int], what: str) -> Proposal:
    quoted = [outline.grid.quoted(outline.line(r)) for r in rows]
    return found.noting(f"Skipped as {what}: {listed(quoted)}.") if rows else found


def _is_other_thing(outline: Outline, rows: range, n: int, named: set[Meaning]) -> bool:
    """Where A has its name, what has another name is no rival, unless it could be a missing b."""
    own = outline.meaning(rows.start)
    if own or "A" not in named:
        return own == "solution"
    return "b" in named or outline.numbers(rows) not in (n - 1, n, n + 1)


def _is_aside(
    outline: Outline, r: int, found: Proposal, is_used: Array, named: set[Meaning]
) -> bool:
    label, length, n = outline.labels.get(r, ""), outline.counts[r], found.n
    if outline.is_total(r):
        return True
    is_above = not is_used[:r].any() and (label or outline.first[r] > 0)
    if is_above and COUNTER_HEADING.fullmatch(label) and length == n:
        return is_consecutive(outline.grid.numbers(r))
    beside = [k for k in (r - 1, r + 1) if k in outline.block(r) and is_used[k]]
    labels = [outline.labels[k] for k in beside if outline.is_labelled[k]]
    names_diagonals = "diag" in found.parts and (found.is_stated or found.is_named)
    is_among_labelled = not names_diagonals and not all(map(meaning, labels))
    if meaning(label) or names_vector(label):
        return meaning(label) == "solution" and not is_among_labelled
    if label and {"A", "b"} <= named:
        return not is_among_labelled
    cells = outline.grid.cells(outline.line(r))
    if all(is_date(cell) for cell in cells[outline.first[r] : outline.last[r] + 1]):
        return bool(length < n)
    if names_size(label) and r not in outline.sentences:
        return False  # It has to agree.
    # A row with a mistyped number has a word in it too.
    if outline.grid.is_spaced:
        may_be_row = is_among_labelled and length >= n
    else:
        may_be_row = is_among_labelled or (bool(beside) and not labels and label[-1:].isalpha())
    return outline.is_title(r) and (length < n or r in outline.sentences) and not may_be_row


def _parameters(
    outline: Outline, rows: list[int], top: int, n: int, figures: Callable[[], set[int]]
) -> list[int]:
    """Return the rows that hold a size that agrees, and a tolerance above or below the table."""
    grid = outline.grid
    numbers = {r: approximate(grid.numbers(r)).tolist() for r in rows if _is_short_line(outline, r)}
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


def _is_short_line(outline: Outline, r: int) -> bool:
    """Tell whether the row holds a few sound numbers, with no blank and no label but a size's."""
    grid, length = outline.grid, outline.counts[r]
    has_blank = r not in outline.sentences and outline.last[r] - outline.first[r] >= length
    if length > _MOST_PARAMETERS + 1 or has_blank or not names_size(outline.labels.get(r, "n")):
        return False
    return not any(k in grid.faults for k in range(grid.starts[r], grid.starts[r + 1]))


def _may_be_size(outline: Outline, r: int, top: int, n: int) -> bool:
    if not _is_short_line(outline, r) or outline.counts[r] in (outline.counts[top], 4):
        return False
    numbers = approximate(outline.grid.numbers(r))
    return bool(numbers[0] == n > 2 and (numbers.real > 0).all())


def _left_over(found: Proposal, outline: Outline, rows: Array) -> Proposal:
    if not len(rows):
        return found
    says = "is left out"
    if len(rows) > 1:
        says += f", with {count(len(rows) - 1, 'more line')}"
    elif rows[0] == 0 and outline.counts[0] <= _MOST_PARAMETERS:
        says += ": it is not the size of this system"
    return found.doubting(outline.about(rows[0], says), int(outline.counts[rows].sum()))
