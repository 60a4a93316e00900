"""Find the cells that a place such as B2:E5, Loads!C:C or a name stands for, and write one down."""

import re
from collections.abc import Iterator, Sequence

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.sheets import ALL, Place, Sheet, column_letters, listed

_CORNER = r"\$?([A-Za-z]{0,4})\$?([1-9][0-9]{0,8})?"
_RANGE = re.compile(rf"(?:(.+)!)? *{_CORNER} *: *{_CORNER}", re.DOTALL)


def find_place(text: str, sheets: Sequence[Sheet]) -> Place:
    return _find(text.strip(), sheets)._replace(is_pointed=True)


def place_text(place: Place, sheets: Sequence[Sheet]) -> str:
    """Write the place so that `find_place` finds it again."""
    if place.is_whole and place.sheet.name:
        return place.sheet.name
    top, bottom = place.lines.start, "" if place.lines.stop >= ALL else place.lines.stop - 1
    left = right = ""
    if place.columns != range(ALL) or not bottom:
        left, right = column_letters(place.columns.start), column_letters(place.columns[:ALL][-1])
    return f"{prefix(place.sheet, sheets)}{left}{top}:{right}{bottom}"


def prefix(sheet: Sheet, sheets: Sequence[Sheet]) -> str:
    """Return what stands in front of a range on this sheet. A lone sheet needs nothing."""
    is_alone = [x for x in sheets if x.is_default] == [sheet]
    return "" if is_alone or not sheet.name else f"{sheet.name}!"


def _find(text: str, sheets: Sequence[Sheet]) -> Place:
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
    lines = sorted([int(top or 1), int(bottom or ALL - 1)])
    columns = sorted([_column_number(left or "A"), _column_number(right) if right else ALL - 1])
    return Place(sheet, range(lines[0], lines[1] + 1), range(columns[0], columns[1] + 1))


def _column_number(letters: str) -> int:
    column = -1
    for letter in letters.upper():
        column = 26 * (column + 1) + ord(letter) - ord("A")
    return column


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
        both = " and ".join(x.spot(x.lines.start, x.columns.start).words for x in found[:2])
        raise InputError(f"{quote(name)} stands in {both}. Give the range of the column instead.")
    grid, top = found[0].sheet.grid, found[0].lines.start
    below = grid.lines[grid.lines > top][:1].tolist()
    # R and pandas print no heading above the row labels, so all headings stand one too far left.
    if below and grid.separator and len(grid.cells(below[0])) > len(grid.cells(top)):
        raise InputError(
            f"Line {top} has fewer headings than there are columns below it, so it is not clear "
            f"which one {quote(name)} names. Give the range of the column instead."
        )
    return found[0]


def _headed(name: str, sheet: Sheet) -> Iterator[Place]:
    for line, words in () if sheet.array else sheet.grid.words.items():
        for c in (c for c, word in words.items() if word == name):
            yield Place(sheet, range(line, ALL), range(c, c + 1), is_pointed=True)


def _unknown(text: str, sheets: Sequence[Sheet]) -> InputError:
    names = f" The file has {_listed(sheets)}." if any(sheet.name for sheet in sheets) else ""
    return InputError(
        f"{quote(text)} is neither a range nor a name in the file. "
        f"A range has a colon, as in B2:E5, C:C or 2:5.{names}"
    )


def _listed(sheets: Sequence[Sheet]) -> str:
    return listed([sheet.label for sheet in sheets], most=8)
