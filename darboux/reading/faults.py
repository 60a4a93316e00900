"""Find the cell that one of the reader's messages is about, so that a page can mark it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.sheets import Sheet
from darboux.reading.tables.cells import Kind, kind
from darboux.reading.tables.rows import Row, column_number

# These follow `name_cell`, `describe_uneven` and `Place.cell_name`.
_ROW = re.compile(r"\b[Rr]ow (\d+)(?:, column (\d+))?(?: \(line (\d+)\))?")
_CELL = re.compile(r"\bcell ([A-Z]+)(\d+)")
_LINE = re.compile(r"\b[Ll]ine (\d+)")
_CULPRIT = re.compile(r": (“[^”]*”) (?:is|may|stands)")
_SEARCHED_LINES = 1000


class Fault(NamedTuple):
    sheet: Sheet
    line: int
    column: int | None = None  # Without it, the whole line is at fault.


def find_fault(message: str, sheets: Sequence[Sheet]) -> Fault | None:
    """A row of a table need not be that line of the file, so the quoted text has to agree."""
    if message.endswith("the file for b.)"):
        return None
    named = [
        x for x in sheets if x.name and (x.label in message or f"of {quote(x.name)}" in message)
    ]
    for sheet in [*named[:1], *[x for x in sheets if x.is_default][:1]]:
        with suppress(InputError):
            if fault := _on_sheet(message, sheet):
                return fault
    return None


def _on_sheet(message: str, sheet: Sheet) -> Fault | None:
    cells, row, cell = sheet.cells, _ROW.search(message), _CELL.search(message)
    if cells.array and not cell:
        return None
    if cell and int(cell[2]) in cells.lines:
        return Fault(sheet, int(cell[2]), column_number(cell[1]))
    line = _LINE.search(message)
    named = [int(line[1])] if line else [int(row[1])] if row else []
    named = [k for k in named if k in cells.lines]
    if culprit := _CULPRIT.search(message):
        for k in chain(named, cells.lines[:_SEARCHED_LINES]):
            for c, text in enumerate(cells.row(k)):
                if quote(text) == culprit[1] and (k in named or kind(text) is not Kind.NUMBER):
                    return Fault(sheet, k, c)
    for k in named:
        texts = cells.row(k)
        if row and row[2] and not any(texts[int(row[2]) - 1 : int(row[2])]):
            return Fault(sheet, k, int(row[2]) - 1)
        if line or Row(k, texts).quoted in message:
            return Fault(sheet, k)
    return None
