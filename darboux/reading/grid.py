"""Rows of cells, from text or a sheet: which are titles, and where each table starts and ends."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.cells import Kind, is_date, kind
from darboux.reading.model import Item, Job
from darboux.reading.rows import Row, Style
from darboux.reading.section import Section, read_section
from darboux.reading.table import RHS_NAME

_LONG_WORD = re.compile(r"[^\W\d_]{3}|=|:$")
_NAME = re.compile(r"(?:(?:the )?(?:matrix|vector) )?([^\W\d][\w.]*)(?: (?:matrix|vector))?", re.I)


class _Census(NamedTuple):
    """What a row of numbers looks like in this file."""

    rows: int
    cells: int
    filled: int
    labelled: bool


@dataclass
class _Run:
    """Rows of numbers with nothing between them."""

    above: list[Row]  # the text since the last numbers
    gap: list[Row]  # the empty rows since then
    rows: list[Row] = field(default_factory=list)


def grid_items(rows: list[Row], style: Style, job: Job) -> list[Item]:
    """Each table among the rows."""
    runs, below = _runs(rows, style)
    sections = _sections(runs)
    if not sections:
        found = next((" ".join(row.cells) for row in rows if any(row.cells)), "")
        raise InputError(
            f"There is no table of numbers: it starts with {quote(found)}. "
            "Give the matrix as rows of numbers."
            if found
            else "There are no numbers in it. Give the matrix as rows of numbers."
        )
    sections[-1].below = below
    return [
        Item(
            _name(section),
            f"the numbers from {'row' if style.sheet else 'line'} {section.rows[0].line}",
            partial(read_section, section, style, job),
            sum(len(row.cells) - row.cells.count("") for row in section.rows),
        )
        for section in sections
    ]


def _runs(rows: list[Row], style: Style) -> tuple[list[_Run], list[Row]]:
    census = _census(rows)
    runs = [_Run([], [])]
    for row in rows:
        last = runs[-1]
        filled = [cell for cell in row.cells if cell]
        named = (
            len(filled) > 2 and not census.labelled and RHS_NAME.fullmatch(filled[0].strip("=: "))
        )
        if named and kind(filled[-1]) is Kind.NUMBER:
            numbers = [cell for cell in filled[1:] if cell != "="]
            runs += [_Run([Row(row.line, filled[:1])], [], [Row(row.line, numbers)]), _Run([], [])]
            continue
        # Words in the last row of a table are a fault in it, not a footnote.
        continues = last.rows and len(filled) == census.filled > 1 and not style.spaces
        if filled and (continues or not _is_text(row, filled, census)):
            last.rows.append(row)
            continue
        if last.rows:
            runs.append(last := _Run([], []))
        (last.above if filled else last.gap).append(row)
    return [run for run in runs if run.rows], [] if runs[-1].rows else runs[-1].above


def _census(rows: list[Row]) -> _Census:
    shapes = []
    for row in rows[:300]:
        filled = [cell for cell in row.cells if cell]
        kinds = [kind(cell) for cell in filled[:20]]
        if Kind.NUMBER in kinds and kinds.count(Kind.WORD) <= (kinds[0] is Kind.WORD):
            shapes.append((len(row.cells), len(filled), kinds[0] is Kind.WORD))
    if not shapes:
        return _Census(0, 0, 0, False)
    cells, filled_cells = (Counter(s[k] for s in shapes[::-1]).most_common(1)[0][0] for k in (0, 1))
    labelled = sum(shape[2] for shape in shapes)
    return _Census(len(shapes) - labelled, cells, filled_cells, 2 * labelled > len(shapes))


def _is_text(row: Row, filled: list[str], census: _Census) -> bool:
    """Tell a title or header from a row with a typing error, which must never be skipped."""
    if kind(filled[0]) is kind(filled[-1]) is Kind.NUMBER:
        return False
    kinds = Counter(map(kind, filled))
    numbers, words = kinds[Kind.NUMBER] + kinds[Kind.MISSING], kinds[Kind.WORD]
    if not numbers:
        title = is_date(filled[0]) or _LONG_WORD.search(filled[0])
        return bool(words or (len(filled) == 1 < census.filled and title))
    if census.labelled and len(row.cells) == census.cells and words < 2:
        return False
    if not any(kind(cell) is Kind.WORD and _LONG_WORD.search(cell) for cell in filled):
        return words > numbers + 1 or (filled[0] in ("n", "N") and len(filled) == 2 < census.filled)
    if words > numbers:
        return True
    if kind(filled[0]) is not Kind.WORD and words < numbers:
        return False
    if len(filled) == census.filled:
        return words == numbers and census.rows >= census.filled
    return words == numbers or (len(filled) < census.filled and numbers <= 3)


def _sections(runs: list[_Run]) -> list[Section]:
    sections: list[Section] = []
    width = 0
    spaced = all(len(run.rows) == 1 for run in runs)
    for run in runs:
        own = _width(run.rows)
        if sections and run.above:
            before = sections[-1].rows
            unfinished = width > len(before) and (own == width or _completes(before, run))
            unfinished &= not _title(run.above[-1])
            in_a_column = own == width == 1 and not run.gap and "=" not in run.above[-1].cells
            if unfinished or in_a_column:
                raise InputError(
                    f"Row {run.above[0].line}, {quote(' '.join(run.above[0].cells))}, interrupts "
                    "the table. Delete it, or make it a comment with #."
                )
        elif sections:
            height = len(sections[-1].rows)
            ended = own != width and height >= max(width - 1, 2) and own in (1, height)
            ended |= own != width and height >= width > 1 and not spaced
            b_in_a_row = height == width and run is runs[-1] and len(run.rows) == 1 and not spaced
            if not (ended or b_in_a_row or (height == width == own == len(run.rows) > 3)):
                sections[-1].gaps += [(height, row) for row in run.gap]
                sections[-1].rows += run.rows
                width = max(width, own)
                continue
        sections.append(Section(list(run.rows), run.above))
        width = own
    return sections


def _completes(before: list[Row], run: _Run) -> bool:
    """Whether two runs make one square table, though blank zeros give them different widths."""
    rows = before + run.rows
    is_size = before[0].cells[0] == str(len(run.rows))
    has_header = sum(map(bool, run.above[-1].cells)) >= len(run.rows) > 1
    even = len({len(row.cells) for row in rows}) == 1
    return even and not is_size and not has_header and _width(rows) - len(rows) in (0, 1)


def _width(rows: list[Row]) -> int:
    """The number of columns that hold numbers."""
    used: set[int] = set()
    for row in rows if len(rows) * len(rows[-1].cells) < 10**5 else rows[-3:]:
        used.update(c for c, cell in enumerate(row.cells) if kind(cell) is Kind.NUMBER)
    return len(used)


def _name(section: Section) -> str:
    return next(filter(None, map(_title, section.above[:-3:-1])), "")


def _title(row: Row) -> str:
    """The name in a line such as “A =”, “Vector b” or “Right-hand side:”."""
    text = " ".join(filter(None, row.cells)).strip("=: ")
    if RHS_NAME.fullmatch(text):
        return "b"
    match = _NAME.fullmatch(text)
    return match[1] if match and (len(match[1]) == 1 or "=" in row.cells) else ""
