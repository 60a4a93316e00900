"""Rows of cells: how they were written, how a cell is named, and whether they are even."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.cells import ELLIPSES, problem


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Style:
    """How the rows were written."""

    format: str
    spaces: bool = False  # separated by white space, so that no cell is blank
    semicolons: bool = False
    sheet: str = ""
    bar: int | None = None
    bare: bool = False  # nothing but entries: no header, labels or size line


def name_cell(r: int, c: int, line: int, style: Style) -> str:
    if style.sheet:
        letters, k = "", c + 1
        while k:
            k, letter = divmod(k - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"row {line}, column {c + 1} (cell {letters}{line} of {quote(style.sheet)})"
    return f"row {r + 1}, column {c + 1}" + (f" (line {line})" if line not in (0, r + 1) else "")


def refuse_ragged(rows: list[Row], strict: bool = False) -> None:
    lengths = [len(row.cells) for row in rows]
    used = [len(trimmed(row.cells)) for row in rows]
    if len(set(lengths)) == 1 or len(set(used)) == 1:
        return
    if not strict and len(rows) > 2 and lengths == list(range(1, len(rows) + 1)):
        return  # a lower triangle
    usual = Counter(lengths[::-1] if len(rows) > 2 else lengths).most_common(1)[0][0]
    # Where zeros are left blank, the blanks that end a row often go missing.
    leaves_blanks = any("" in row.cells[:length] for row, length in zip(rows, used, strict=True))
    if leaves_blanks and max(used) <= len(rows) + 1 and not any("0" in row.cells for row in rows):
        return
    for r, row in enumerate(rows):
        if lengths[r] < min(usual, max(used)) or used[r] > usual:
            line = f" (line {row.line})" if row.line not in (0, r + 1) else ""
            remedy = "Give every row the same length, with its zeros written out."
            raise InputError(
                f"The table is uneven: row {r + 1}{line} has "
                f"{count(lengths[r], 'entry', 'entries')} and the others {usual:,}: "
                f"{quote('  '.join(row.cells))}. {remedy}"
            )


def refuse_ellipses(rows: list[Row], style: Style) -> None:
    for r, row in enumerate(rows):
        if not ELLIPSES.isdisjoint(row.cells):
            c = next(c for c, cell in enumerate(row.cells) if cell in ELLIPSES)
            raise InputError(f"In {name_cell(r, c, row.line, style)}: {problem(row.cells[c])}")


def trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]
