"""A sheet of a file as an HTML table, with its parts tinted and a faulty cell marked."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from html import escape
from itertools import pairwise
from typing import NamedTuple

from darboux.base import Spot, short
from darboux.reading import Place, Sheet, column_letters
from pages.figures.palette import DARBOUX, lower_colour

_TINTS = {"b": 2, "lower": 3, "upper": 4, "row": 3, "column": 4}


class Excerpt(NamedTuple):
    """Up to `most` lines or columns are all shown. Of more, so many at the start and the end."""

    most: int
    first: int
    last: int

    def of(self, items: Sequence[int], marked: Sequence[int]) -> list[int]:
        if len(items) <= self.most:
            return list(items)
        around = [k + step for k in marked[:4] for step in (-1, 0, 1) if k + step in items]
        return sorted({*items[: self.first], *around, *items[-self.last :]})


class Size(NamedTuple):
    lines: Excerpt
    columns: Excerpt
    longest: int  # A longer text is shortened in its cell.


LARGE = Size(Excerpt(60, 30, 15), Excerpt(30, 16, 6), 24)
SMALL = Size(Excerpt(16, 5, 3), Excerpt(8, 4, 2), 10)


def sheet_table(
    sheet: Sheet,
    parts: Mapping[str, Place],
    fault: Spot | None = None,
    size: Size = LARGE,
) -> str:
    fault = fault if fault and fault.sheet == sheet.name else None
    places = {role: place for role, place in reversed([*parts.items()]) if place.sheet is sheet}
    tops = [fault.line] if fault else sorted({place.lines.start for place in places.values()})
    lines = size.lines.of(sheet.lines, tops)
    width = max((len(sheet.cells(line)) for line in lines), default=0)
    columns = size.columns.of(range(width), [fault.column or 0] if fault else [])

    def row(line: int) -> list[str]:
        cells = sheet.cells(line)
        return [cell(line, c, "".join(cells[c : c + 1])) for c in columns]

    def cell(line: int, c: int, text: str) -> str:
        marks = f'data-line="{line}" data-column="{c}"'
        for role, place in places.items():
            if line in place.lines and c in place.columns:
                marks += f' data-part="{escape(role)}" style="--tint: {tint(role)}"'
                break
        if fault and fault.line == line and (fault.column == c or (fault.column is None and text)):
            marks += ' aria-invalid="true"'
        return f"<td {marks}>{escape(_shortened(text, size.longest))}</td>"

    def across(first: str, texts: Sequence[str]) -> str:
        gaps = [""] + ['<td class="gap">⋯</td>' * (b - a > 1) for a, b in pairwise(columns)]
        return f"<tr>{first}{''.join(map(str.__add__, gaps, texts))}</tr>"

    letters = (
        f'<th scope="col" data-column="{c}" data-letters="{x}">{x}</th>'
        for c, x in zip(columns, map(column_letters, columns), strict=True)
    )
    body = []
    for above, line in pairwise([*lines[:1], *lines]):
        if line - above > 1:
            # A workbook does not store its empty rows, so a gap need not hide anything.
            hides = bisect_left(sheet.lines, line) - bisect_left(sheet.lines, above) > 1
            body.append(f'<tr class="gap"><th scope="row">{"⋮" * hides}</th></tr>')
        number = f'<th scope="row" data-line="{line}">{line}</th>'
        body.append(across(number, row(line)))
    return (
        f'<table aria-label="The cells of {escape(sheet.label)}">'
        f"<thead>{across('<td></td>', list(letters))}</thead><tbody>{''.join(body)}</tbody></table>"
    )


def tint(role: str) -> str:
    kind = role.rstrip("0123456789")
    return lower_colour(_TINTS[kind]) if kind in _TINTS else DARBOUX


def _shortened(text: str, longest: int) -> str:
    """A number is rounded, since cutting it would lose its exponent."""
    if len(text) <= longest:
        return text
    try:
        return short(float(text), longest // 2 - 1)
    except ValueError:
        return f"{text[: longest - 1]}…"
