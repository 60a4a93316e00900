"""Rows of cells as a text or a sheet has them, and how messages name their cells."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from darboux.base.notation import count
from darboux.base.parsing import quote


class Row(NamedTuple):
    line: int
    cells: list[str]
    text: str = ""  # Between spaces, only the text shows in which column a cell stands.

    @property
    def quoted(self) -> str:
        return quote(" ".join(filter(None, self.cells)))


@dataclass(frozen=True)
class TableStyle:
    """How the rows were written."""

    format: str
    spaces: bool = False  # separated by white space, so that no cell is blank
    semicolons: bool = False
    sheet: str = ""
    entries_only: bool = False  # It is an array or a literal, without header, labels or size line.


def column_letters(c: int) -> str:
    """Name column c, counted from 0, as a spreadsheet does."""
    letters, k = "", c + 1
    while k:
        k, letter = divmod(k - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


@lru_cache(maxsize=20_000)
def column_number(letters: str) -> int:
    column = -1
    for letter in letters.upper():
        column = 26 * (column + 1) + ord(letter) - ord("A")
    return column


def name_cell(r: int, c: int, line: int, style: TableStyle) -> str:
    if style.sheet:
        cell = f"{column_letters(c)}{line}"
        return f"row {line}, column {c + 1} (cell {cell} of {quote(style.sheet)})"
    return f"row {r + 1}, column {c + 1}" + _in_line(r, line)


def describe_uneven(lengths: Sequence[int], row_at: Callable[[int], Row]) -> str:
    """Name the first row whose length is not the usual one."""
    usual = Counter(lengths[::-1] if len(lengths) > 2 else lengths).most_common(1)[0][0]
    r = next(r for r, length in enumerate(lengths) if length != usual)
    row = row_at(r)
    return (
        f"The table is uneven: row {r + 1}{_in_line(r, row.line)} has "
        f"{count(lengths[r], 'entry', 'entries')} and the others {usual:,}: {row.quoted}. "
        "Give every row the same length, with its zeros written out."
    )


def trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def _in_line(r: int, line: int) -> str:
    return "" if line in (0, r + 1) else f" (line {line})"
