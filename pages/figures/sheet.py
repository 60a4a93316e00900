"""A sheet of a file as an HTML table, with its parts tinted and a faulty cell marked."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from html import escape
from itertools import pairwise

from darboux.reading import Fault, Place, Sheet, column_letters
from pages.figures.palette import DARBOUX, lower_colour

# Up to the first number, all are shown. Past it, so many from the start and from the end.
_LINES, _COLUMNS = (60, 30, 15), (30, 16, 6)
_LONGEST = 24  # A longer text is cut in its cell.
_TINTS = {"b": 2, "lower": 3, "upper": 4, "row": 3, "column": 4}


def sheet_table(sheet: Sheet, parts: Mapping[str, Place], fault: Fault | None) -> str:
    cells = sheet.cells
    is_here = fault is not None and fault.sheet is sheet
    fault = fault if is_here else None
    lines = _ends(cells.lines, *_LINES, fault.line if fault else None)
    rows = {line: cells.row(line) for line in lines}
    width = max((len(row) for row in rows.values()), default=0)
    columns = _ends(range(width), *_COLUMNS, fault.column if fault else None)
    places = {role: place for role, place in parts.items() if place.sheet is sheet}

    def cell(line: int, c: int) -> str:
        text = "".join(rows[line][c : c + 1])
        marks = f'data-line="{line}" data-column="{c}"'
        for role, place in places.items():
            if line in place.lines and c in place.columns:
                marks += f' data-part="{escape(role)}" style="--tint: {tint(role)}"'
                break
        if fault and fault.line == line and (fault.column == c or (fault.column is None and text)):
            marks += ' aria-invalid="true"'
        shown = text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"
        return f"<td {marks}>{escape(shown)}</td>"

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
            hides = bisect_left(cells.lines, line) - bisect_left(cells.lines, above) > 1
            body.append(f'<tr class="gap"><th scope="row">{"⋮" * hides}</th></tr>')
        number = f'<th scope="row" data-line="{line}">{line}</th>'
        body.append(across(number, [cell(line, c) for c in columns]))
    return (
        f'<table aria-label="The cells of {escape(sheet.label)}">'
        f"<thead>{across('<td></td>', list(letters))}</thead><tbody>{''.join(body)}</tbody></table>"
    )


def tint(role: str) -> str:
    kind = role.rstrip("0123456789")
    return lower_colour(_TINTS[kind]) if kind in _TINTS else DARBOUX


def _ends(items: Sequence[int], most: int, first: int, last: int, marked: int | None) -> list[int]:
    if len(items) <= most:
        return list(items)
    around = [] if marked is None else [k for k in range(marked - 1, marked + 2) if k in items]
    return sorted({*items[:first], *around, *items[-last:]})
