"""Find the cells that a place such as B2:E5, Loads!C:C or a name stands for."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.model import check_count
from darboux.reading.sheets import Sheet
from darboux.reading.tables.cells import Kind, kind
from darboux.reading.tables.rows import Row, column_letters, column_number

_CORNER = r"\$?([A-Za-z]{0,4})\$?([1-9][0-9]{0,8})?"
_RANGE = re.compile(rf"(?:(.+)!)? *{_CORNER} *: *{_CORNER}", re.DOTALL)
_ALL = 10**10  # An open range ends here.
_HEADER_LINES = 1000  # The name of a column is sought in so many lines.


class Place(NamedTuple):
    """Lines count from 1 and columns from 0."""

    sheet: Sheet
    lines: range = range(1, _ALL)
    columns: range = range(_ALL)

    @property
    def is_whole(self) -> bool:
        return self == Place(self.sheet)

    def rows(self) -> list[Row]:
        """Cut out the cells. Lines that are empty from end to end are left out."""
        cells = self.sheet.cells
        start, stop = (bisect_left(cells.lines, k) for k in (self.lines.start, self.lines.stop))
        if cells.array:
            check_count((stop - start) * cells.array.shape[1], "cells")
        found = ((line, cells.row(line)) for line in cells.lines[start:stop])
        columns = slice(self.columns.start, self.columns.stop)
        return [Row(line, row[columns]) for line, row in found if any(row)]

    def cell_name(self, line: int, c: int) -> str:
        """Name the cell in column c of a row that was cut out."""
        sheet = f" of {quote(self.sheet.name)}" if self.sheet.name else ""
        return f"cell {column_letters(self.columns.start + c)}{line}{sheet}"


def find_place(text: str, sheets: Sequence[Sheet]) -> Place:
    if not sheets:
        raise InputError("The file holds no numbers. Save A in it, and b if there is one.")
    text = text.strip()
    if text and any(x.name == text or _is_in_folder(x, text) for x in sheets):
        return Place(_named(text, sheets))
    found = _RANGE.fullmatch(text)
    if not found:
        return _column(text, sheets)
    name, left, top, right, bottom = found.groups()
    if not (left or top) or not (right or bottom):
        raise _unknown(text, sheets)
    defaults = [sheet for sheet in sheets if sheet.is_default]
    if not name and not defaults:
        example = quote(f"{sheets[0].name}!{text}", 80)
        raise InputError(f"Put a name in front, as in {example}. The file has {_listed(sheets)}.")
    unquoted = re.sub(r"^'(.*)'$", lambda m: m[1].replace("''", "'"), name or "")
    sheet = _named(unquoted, sheets) if name else defaults[0]
    lines = sorted([int(top or 1), int(bottom or _ALL)])
    columns = sorted([column_number(left or "A"), column_number(right) if right else _ALL])
    return Place(sheet, range(lines[0], lines[1] + 1), range(columns[0], columns[1] + 1))


def _named(name: str, sheets: Sequence[Sheet]) -> Sheet:
    # A file in an archive may be named without its folder.
    found = [x for x in sheets if x.name == name] or [x for x in sheets if _is_in_folder(x, name)]
    if len(found) != 1:
        many = "More than one thing" if found else "Nothing"
        raise InputError(f"{many} is named {quote(name)}. The file has {_listed(sheets)}.")
    return found[0]


def _is_in_folder(sheet: Sheet, name: str) -> bool:
    return sheet.name.endswith(f"/{name}")


def _column(name: str, sheets: Sequence[Sheet]) -> Place:
    """A column's name stands for its heading and all that is below it."""
    found = [place for sheet in sheets if sheet.is_default for place in _headed(name, sheet)]
    if not found:
        raise _unknown(name, sheets)
    if len(found) > 1:
        both = " and ".join(place.cell_name(place.lines.start, 0) for place in found[:2])
        raise InputError(f"{quote(name)} stands in {both}. Give the range of the column instead.")
    place = found[0]
    cells, top = place.sheet.cells, place.lines.start
    below = (cells.row(line) for line in cells.lines[:_HEADER_LINES] if line > top)
    # R and pandas print no heading above the row labels, so all headings stand one too far left.
    if len(next(filter(any, below), [])) > len(cells.row(top)):
        raise InputError(
            f"Line {top} has fewer headings than there are columns below it, so it is not clear "
            f"which one {quote(name)} names. Give the range of the column instead."
        )
    return place


def _headed(name: str, sheet: Sheet) -> Iterator[Place]:
    if kind(name) is Kind.WORD and not sheet.cells.array:
        for line in sheet.cells.lines[:_HEADER_LINES]:
            columns = (c for c, cell in enumerate(sheet.cells.row(line)) if cell == name)
            yield from (Place(sheet, range(line, _ALL), range(c, c + 1)) for c in columns)


def _unknown(text: str, sheets: Sequence[Sheet]) -> InputError:
    names = f" The file has {_listed(sheets)}." if any(sheet.name for sheet in sheets) else ""
    return InputError(
        f"{quote(text)} is neither a range nor a name in the file. "
        f"A range has a colon, as in B2:E5, C:C or 2:5.{names}"
    )


def _listed(sheets: Sequence[Sheet]) -> str:
    more = f" and {len(sheets) - 8:,} more" if len(sheets) > 8 else ""
    return ", ".join(sheet.label for sheet in sheets[:8]) + more
