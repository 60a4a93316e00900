"""Find the tables among the rows of a text or a sheet, and the titles that belong to them."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.choose import Candidate
from darboux.reading.model import ReadContext
from darboux.reading.tables.cells import Kind, is_date, kind
from darboux.reading.tables.diagonals import read_diagonals
from darboux.reading.tables.headers import is_units, title_name
from darboux.reading.tables.parameters import without_parameters
from darboux.reading.tables.rectangle import Section, read_section
from darboux.reading.tables.table import Row, TableStyle

_LONG_WORD = re.compile(r"[^\W\d_]{3}|=|:$")


class _TypicalRow(NamedTuple):
    """The usual shape of a row of numbers in this file, and the number of unlabelled rows."""

    rows: int
    cells: int
    filled: int
    labelled: bool


@dataclass
class _RowGroup:
    """Consecutive rows of numbers, with the text and the empty rows above them."""

    above: list[Row]  # the text since the last numbers
    gap: list[Row]  # the empty rows since then
    rows: list[Row] = field(default_factory=list)


def find_tables(
    rows: list[Row], style: TableStyle, ctx: ReadContext, n: int | None
) -> list[Candidate]:
    """Return a candidate for each table among the rows, or one for all if they are diagonals."""
    ctx.has_table = True
    if n is None:
        if entries := read_diagonals(rows, style, ctx):
            numbers = len(entries.values)
            return [Candidate("A", "the diagonals", lambda _: entries, numbers)]
        rows = without_parameters(rows, ctx)
    groups, below = _row_groups(rows, style)
    sections = _sections(groups)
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
        Candidate(
            _name(section),
            f"the numbers from {'row' if style.sheet else 'line'} {section.rows[0].line}",
            partial(read_section, section, style, ctx),
            sum(len(row.cells) - row.cells.count("") for row in section.rows),
        )
        for section in sections
    ]


def _row_groups(rows: list[Row], style: TableStyle) -> tuple[list[_RowGroup], list[Row]]:
    typical = _typical_row(rows)
    groups = [_RowGroup([], [])]
    for row in rows:
        last = groups[-1]
        filled = list(filter(None, row.cells))
        words = next((c for c, cell in enumerate(filled) if kind(cell) is Kind.NUMBER), 0)
        title = Row(row.line, filled[:words])
        named = words and len(filled) > words + 1 and not typical.labelled and _title(title) == "b"
        if named and kind(filled[-1]) is Kind.NUMBER:
            titled = _RowGroup([title], [], [Row(row.line, filled[words:])])
            groups += [titled, _RowGroup([], [])]
            continue
        # Words in the last row of a table are a fault in it, not a footnote.
        continues = last.rows and len(filled) == typical.filled > 1 and not style.spaces
        units = last.above and not last.rows and len(last.above[-1].cells) > 1 and is_units(row)
        if filled and not units and (continues or not _is_text(row, filled, typical)):
            last.rows.append(row)
            continue
        if last.rows:
            groups.append(last := _RowGroup([], []))
        (last.above if filled else last.gap).append(row)
    return [group for group in groups if group.rows], [] if groups[-1].rows else groups[-1].above


def _typical_row(rows: list[Row]) -> _TypicalRow:
    shapes = []
    for row in rows[:300]:
        filled = list(filter(None, row.cells))
        kinds = [kind(cell) for cell in filled[:20]]
        if Kind.NUMBER in kinds and kinds.count(Kind.WORD) <= (kinds[0] is Kind.WORD):
            shapes.append((len(row.cells), len(filled), kinds[0] is Kind.WORD))
    if not shapes:
        return _TypicalRow(0, 0, 0, False)
    cells, filled_cells = (Counter(s[k] for s in shapes[::-1]).most_common(1)[0][0] for k in (0, 1))
    labelled = sum(shape[2] for shape in shapes)
    return _TypicalRow(len(shapes) - labelled, cells, filled_cells, 2 * labelled > len(shapes))


def _is_text(row: Row, filled: list[str], typical: _TypicalRow) -> bool:
    """Tell a title or header from a row with a typing error, which must never be skipped."""
    if kind(filled[0]) is kind(filled[-1]) is Kind.NUMBER:
        return False
    kinds = Counter(map(kind, filled))
    numbers, words = kinds[Kind.NUMBER] + kinds[Kind.MISSING], kinds[Kind.WORD]
    if not numbers:
        title = is_date(filled[0]) or _LONG_WORD.search(filled[0])
        return bool(words or (len(filled) == 1 < typical.filled and title))
    if typical.labelled and len(row.cells) == typical.cells and words < 2:
        return False
    if not any(kind(cell) is Kind.WORD and _LONG_WORD.search(cell) for cell in filled):
        gives_n = filled[0] in ("n", "N") and len(filled) == 2 < typical.filled
        return words > numbers + 1 or gives_n
    if words > numbers:
        return True
    if kind(filled[0]) is not Kind.WORD and words < numbers:
        return False
    if len(filled) == typical.filled:
        return words == numbers and typical.rows >= typical.filled
    return words == numbers or (len(filled) < typical.filled and numbers <= 3)


def _sections(groups: list[_RowGroup]) -> list[Section]:
    sections: list[Section] = []
    width = 0
    spaced = all(len(group.rows) == 1 for group in groups)
    for group in groups:
        own = _width(group.rows)
        if sections and group.above:
            before = sections[-1].rows
            unfinished = width > len(before) and (own == width or _completes(before, group))
            unfinished &= not _title(group.above[-1])
            in_a_column = own == width == 1 and not group.gap and "=" not in group.above[-1].cells
            if unfinished or in_a_column:
                raise InputError(
                    f"Row {group.above[0].line}, {quote(' '.join(group.above[0].cells))}, "
                    "interrupts the table. Delete it, or make it a comment with #."
                )
        elif sections:
            height = len(sections[-1].rows)
            ended = own != width and height >= max(width - 1, 2) and own in (1, height)
            ended |= own != width and height >= width > 1 and not spaced
            last_row = group is groups[-1] and len(group.rows) == 1
            b_in_a_row = height == width and last_row and not spaced
            if not (ended or b_in_a_row or (height == width == own == len(group.rows) > 3)):
                sections[-1].gaps += [(height, row) for row in group.gap]
                sections[-1].rows += group.rows
                width = max(width, own)
                continue
        sections.append(Section(list(group.rows), group.above))
        width = own
    return sections


def _completes(before: list[Row], group: _RowGroup) -> bool:
    """Tell whether two groups form one square table, though blank zeros vary their widths."""
    rows = before + group.rows
    is_size = before[0].cells[0] == str(len(group.rows))
    has_header = sum(map(bool, group.above[-1].cells)) >= len(group.rows) > 1
    even = len({len(row.cells) for row in rows}) == 1
    return even and not is_size and not has_header and _width(rows) - len(rows) in (0, 1)


def _width(rows: list[Row]) -> int:
    """Count the columns that hold numbers."""
    used: set[int] = set()
    for row in rows if len(rows) * len(rows[-1].cells) < 10**5 else rows[-3:]:
        used.update(c for c, cell in enumerate(row.cells) if kind(cell) is Kind.NUMBER)
    return len(used)


def _name(section: Section) -> str:
    return next(filter(None, map(_title, section.above[:-3:-1])), "")


def _title(row: Row) -> str:
    return title_name(" ".join(filter(None, row.cells)))
