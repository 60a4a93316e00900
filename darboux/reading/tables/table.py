"""A table as rows of text and as a rectangle of numbers, and how messages name its cells."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.model import CellPlace, ReadContext


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class TableStyle:
    """How the rows were written."""

    format: str
    spaces: bool = False  # separated by white space, so that no cell is blank
    semicolons: bool = False
    sheet: str = ""
    bar: int | None = None
    entries_only: bool = False  # There is no header, labels or size line


def name_cell(r: int, c: int, line: int, style: TableStyle) -> str:
    if style.sheet:
        letters, k = "", c + 1
        while k:
            k, letter = divmod(k - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"row {line}, column {c + 1} (cell {letters}{line} of {quote(style.sheet)})"
    return f"row {r + 1}, column {c + 1}" + (f" (line {line})" if line not in (0, r + 1) else "")


def refuse_uneven(rows: list[Row], strict: bool = False) -> None:
    lengths = [len(row.cells) for row in rows]
    if len(set(lengths)) == 1:
        return
    used = [len(trimmed(row.cells)) for row in rows]
    if len(set(used)) == 1:
        return
    if not strict and len(rows) > 2 and lengths == list(range(1, len(rows) + 1)):
        return  # It is a lower triangle.
    usual = Counter(lengths[::-1] if len(rows) > 2 else lengths).most_common(1)[0][0]
    # Where zeros are left blank, the blanks that end a row often go missing.
    leaves_blanks = any("" in row.cells[:length] for row, length in zip(rows, used, strict=True))
    if leaves_blanks and max(used) <= len(rows) + 1 and not any("0" in row.cells for row in rows):
        return
    shortest = min(usual, max(used))
    for r, row in enumerate(rows):
        if lengths[r] < shortest or used[r] > usual:
            line = f" (line {row.line})" if row.line not in (0, r + 1) else ""
            remedy = "Give every row the same length, with its zeros written out."
            raise InputError(
                f"The table is uneven: row {r + 1}{line} has "
                f"{count(lengths[r], 'entry', 'entries')} and the others {usual:,}: "
                f"{quote('  '.join(row.cells))}. {remedy}"
            )


def trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


@dataclass
class Table:
    """A rectangle of numbers, with what the text around it said about it."""

    values: Array
    place: CellPlace
    format: str
    header: list[str] = field(default_factory=list)  # a name for each column, or nothing
    size: list[int] = field(default_factory=list)  # the numbers of the size line
    bar: int | None = None  # the number of columns left of a dividing line
    labelled: bool = False  # A column of row labels has been removed.
    labels_match_header: bool = False
    # The first row or column is written as integers, and the other numbers as 4.0.
    integer_row: bool = False
    integer_column: bool = False

    def drop_first_row(self) -> None:
        place = self.place
        self.values, self.place = self.values[1:], lambda r, c: place(r + 1, c)


def note_size(size: list[int] | list[str], ctx: ReadContext) -> None:
    ctx.note(f"The first line, {' '.join(map(str, size))}, was read as the size.")
