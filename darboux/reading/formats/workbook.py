"""The sheets of a workbook, whatever its format."""

import re
from dataclasses import dataclass, field, replace
from functools import partial

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.entries import check_count
from darboux.reading.formats.cells import Cell, grid_of
from darboux.reading.numbers import UNCACHED
from darboux.reading.sheets import Grid, Sheet, cell_text, column_letters
from darboux.reading.source import plain

_FORMULA = re.compile(r"=[-+(]*(?:\$?[A-Z]{1,3}\$?\d|[A-Z.]+\()")


@dataclass
class Worksheet:
    """These are the cells that are not empty, by row from 1 and column from 0."""

    name: str
    hidden: bool = False
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    # The writer may not have computed the formulas in these cells, and saved 0 or a blank instead.
    doubtful: list[tuple[int, int]] = field(default_factory=list)

    def put(self, line: int, column: int, cell: Cell) -> None:
        if isinstance(cell, str):
            # pandas saves a formula in .ods as its text.
            cell = UNCACHED if _FORMULA.match(cell) else plain(cell).strip()
        if cell != "":
            self.rows.setdefault(line, {})[column] = cell

    def row(self, line: int, width: int) -> list[Cell]:
        cells: list[Cell] = [""] * width
        for c, cell in self.rows.get(line, {}).items():
            cells[c] = cell
        return cells


def workbook_sheets(worksheets: list[Worksheet], format: str, exact: bool) -> list[Sheet]:
    hidden = [x.name for x in worksheets if x.hidden and x.rows]
    notes = tuple(f"The hidden sheet {quote(name)} was skipped." for name in hidden[:6])
    shown = [x for x in worksheets if not x.hidden and (x.rows or x.doubtful)]
    return [
        Sheet(
            x.name,
            f"the sheet {quote(x.name)}",
            format,
            partial(_grid, x, exact),
            is_default=True,
            notes=notes,
        )
        for x in shown
    ]


def check_xml(data: bytes) -> None:
    # A DTD could define entities that expand without bound.
    if b"<!DOCTYPE" in data or b"\0" in data[:4]:
        raise InputError("The workbook holds unusual XML. Open it and save it again as .xlsx.")


def _grid(sheet: Worksheet, exact: bool) -> Grid:
    notes = _judge_formulas(sheet)
    lines, width = sorted(sheet.rows), max(max(row) for row in sheet.rows.values()) + 1
    check_count(len(lines) * width, "cells")
    grid = grid_of(((k, sheet.row(k, max(sheet.rows[k]) + 1)) for k in lines), exact)
    return replace(
        grid,
        cells=lambda line: list(map(cell_text, sheet.row(line, width))),
        shown=lines,
        notes=(*grid.notes, *notes),
    )


def _judge_formulas(sheet: Worksheet) -> list[str]:
    """The doubtful formulas have no value, unless one of them shows a result."""
    results = {(line, c): sheet.rows.get(line, {}).get(c, 0) for line, c in sheet.doubtful}
    if all(result in (0, UNCACHED) for result in results.values()):
        for line, c in results:
            sheet.put(line, c, UNCACHED)
        return []
    return [
        f"The formula in cell {column_letters(c)}{line} was saved as 0, perhaps without being "
        "computed. If that is wrong, recalculate the workbook and save it."
        for line, c in [place for place, result in results.items() if result == 0][:1]
    ]
