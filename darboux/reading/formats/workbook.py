"""Offer the sheets of a workbook, whatever its format, as candidates for A and b."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

import numpy as np

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.choose import Candidate, choose
from darboux.reading.model import Entries, ReadContext, check_count
from darboux.reading.sheets import Cells, Sheet
from darboux.reading.source import plain
from darboux.reading.tables.cells import UNCACHED, Kind, TypedText, kind
from darboux.reading.tables.rows import Row, TableStyle, name_cell
from darboux.reading.tabular import read_rows

_FORMULA = re.compile(r"=[-+(]*(?:\$?[A-Z]{1,3}\$?\d|[A-Z.]+\()")
_MANY_NUMBERS = 300  # Shorter rows do not repay the import of PyArrow.


@dataclass
class Worksheet:
    """The cells that are not empty, by row from 1 and column from 0."""

    name: str
    hidden: bool = False
    rows: dict[int, dict[int, str]] = field(default_factory=dict)
    # The writer may not have computed the formulas in these cells, and saved 0 or a blank instead.
    doubtful: list[tuple[int, int]] = field(default_factory=list)

    def put(self, row: int, column: int, cell: str | float) -> None:
        if row < 1 or column < 0:
            raise ValueError("not a cell")
        if not isinstance(cell, str):
            self.rows.setdefault(row, {})[column] = _shortest(cell)
        elif text := TypedText(plain(cell).strip()):
            # pandas saves a formula in .ods as its text.
            self.rows.setdefault(row, {})[column] = UNCACHED if _FORMULA.match(text) else text

    def put_numbers(self, row: int, columns: Iterable[int], numbers: list[str]) -> None:
        if row < 1:
            raise ValueError("not a row")
        if numbers:
            self.rows.setdefault(row, {}).update(zip(columns, _all_shortest(numbers), strict=True))

    @property
    def label(self) -> str:
        return f"the sheet {quote(self.name)}"

    @cached_property
    def numbers(self) -> int:
        cells = (cell for row in self.rows.values() for cell in row.values())
        return sum(type(cell) is not TypedText or kind(cell) is not Kind.WORD for cell in cells)

    @cached_property
    def width(self) -> int:
        return max(max(row) for row in self.rows.values()) + 1

    def style(self, format: str) -> TableStyle:
        return TableStyle(format, sheet=self.name or "?")

    def row(self, line: int) -> list[str]:
        cells = [""] * self.width
        for c, cell in self.rows[line].items():
            cells[c] = cell
        return cells

    def mark_uncomputed(self) -> None:
        """Mark the doubtful formulas as having no value, unless one of them shows a result."""
        if all(self.rows.get(row, {}).get(c, "0") in ("0", UNCACHED) for row, c in self.doubtful):
            for row, column in self.doubtful:
                self.put(row, column, UNCACHED)


def _shortest(value: str | float) -> str:
    """Write a cell's number as its shortest decimal: 0.1 is often saved as 0.10000000000000001."""
    number = float(value)
    return str(int(number) if number.is_integer() and abs(number) < 1e16 else number)


def _all_shortest(values: list[str]) -> list[str]:
    """Write each number as `_shortest` does. PyArrow is several times as fast at that."""
    if len(values) - values.count("0") >= _MANY_NUMBERS:
        import pyarrow as pa  # type: ignore[import-untyped, unused-ignore]

        # pa.array would do the same, but it imports pandas.
        ends = pa.py_buffer(np.cumsum([0, *map(len, values)], dtype=np.int32))
        saved = pa.StringArray.from_buffers(
            len(values), ends, pa.py_buffer("".join(values).encode())
        )
        with suppress(pa.ArrowInvalid):
            numbers = saved.cast(pa.float64())
            texts: list[str] = numbers.cast(pa.string()).to_pylist()
            sizes = np.abs(np.from_dlpack(numbers))
            # Outside this range the two differ in how they write an exponent.
            for k in np.flatnonzero((sizes < 1e-4) | (sizes >= 1e9)).tolist():
                texts[k] = "0" if values[k] == "0" else _shortest(values[k])
            return texts
    return [value if value == "0" else _shortest(value) for value in values]


def read_worksheets(
    sheets: list[Worksheet], format: str, ctx: ReadContext, n: int | None
) -> Entries:
    candidates = []
    for sheet in sheets:
        if sheet.numbers and sheet.hidden:
            ctx.note(f"The hidden sheet {quote(sheet.name)} was skipped.")
        elif sheet.numbers:
            load = partial(_load, sheet, format, ctx)
            candidates.append(Candidate(sheet.name, sheet.label, load, sheet.numbers))
    return choose(candidates, ctx, n, in_order=True)


def visible_sheets(sheets: list[Worksheet], format: str) -> list[Sheet]:
    def cells(sheet: Worksheet) -> Cells:
        return Cells(sorted(sheet.rows), sheet.row, sheet.style(format))

    shown = (sheet for sheet in sheets if sheet.numbers and not sheet.hidden)
    return [Sheet(x.name, x.label, partial(cells, x), is_default=True) for x in shown]


def elements(data: bytes, *names: str) -> Iterator[tuple[str, Element]]:
    """Yield each XML element with one of these names when it ends, without its namespace."""
    # A DTD could define entities that expand without bound.
    if b"<!DOCTYPE" in data or b"\0" in data[:4]:
        raise InputError("The workbook holds unusual XML. Open it and save it again as .xlsx.")
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    depth = 0
    try:
        for start in range(0, len(data), 2**16):
            parser.feed(data[start : start + 2**16])
            for event, element in parser.read_events():  # type: ignore[misc]
                assert isinstance(element, Element)
                depth += 1 if event == "start" else -1
                if depth > limits.XML_DEPTH:
                    raise ValueError("nested too deep")
                if event == "end":
                    element.tag = element.tag.rpartition("}")[2]
                    if element.tag in names:
                        yield element.tag, element
                        element.clear()
        parser.close()
    except ParseError as error:
        raise ValueError("not XML") from error


def attributes(element: Element) -> dict[str, str]:
    # Reversed, so that the first of two that share a local name wins.
    return {key.rpartition("}")[2]: value for key, value in reversed(element.attrib.items())}


def _load(sheet: Worksheet, format: str, ctx: ReadContext, n: int | None) -> Entries:
    style = sheet.style(format)
    check_count(len(sheet.rows) * sheet.width, "cells")
    for line, c in sheet.doubtful:
        if sheet.rows.get(line, {}).get(c) == "0":
            ctx.note(
                f"The formula in {name_cell(0, c, line, style)} was saved as 0, perhaps without "
                "being computed. If that is wrong, recalculate the workbook and save it."
            )
            break
    rows: list[Row] = []
    for line in sorted(sheet.rows):
        if rows:
            rows += [Row(k, []) for k in range(rows[-1].line + 1, line)[:3]]
        rows.append(Row(line, sheet.row(line)))
    return read_rows(rows, style, ctx, n)
