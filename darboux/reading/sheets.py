"""The sheets of a workbook, whatever its format, as candidates for A and b."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.cells import Kind, Stored, kind
from darboux.reading.choosing import choose
from darboux.reading.grid import grid_items
from darboux.reading.model import Block, Item, Job, check_count
from darboux.reading.rows import Row, Style
from darboux.reading.sources import plain

_DEEPEST = 100


@dataclass
class Sheet:
    """The cells that are not empty, by row from 1 and column from 0."""

    name: str
    hidden: bool = False
    rows: dict[int, dict[int, str]] = field(default_factory=dict)

    def put(self, row: int, column: int, cell: str) -> None:
        if row < 1 or column < 0:
            raise ValueError("not a cell")
        if cell := cell if type(cell) is Stored else plain(cell).strip():
            self.rows.setdefault(row, {})[column] = cell


def stored(value: str | float) -> Stored:
    """The shortest decimal for a cell's number: 0.1 is often saved as 0.10000000000000001."""
    number = float(value)
    return Stored(int(number) if number.is_integer() and abs(number) < 1e16 else repr(number))


def read_sheets(sheets: list[Sheet], format: str, job: Job, n: int | None) -> Block:
    items = []
    for sheet in sheets:
        cells = (cell for row in sheet.rows.values() for cell in row.values())
        numbers = sum(kind(cell) not in (Kind.WORD, Kind.BLANK) for cell in cells)
        if numbers and sheet.hidden:
            job.note(f"The hidden sheet {quote(sheet.name)} was skipped.")
        elif numbers:
            load = partial(_load, sheet, format, job)
            items.append(Item(sheet.name, f"the sheet {quote(sheet.name)}", load, numbers))
    return choose(items, job, n, in_order=True)


def elements(data: bytes, *names: str) -> Iterator[tuple[str, Element]]:
    """The XML elements with these names as each ends, stripped of their namespaces."""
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
                if depth > _DEEPEST:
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


def _load(sheet: Sheet, format: str, job: Job, n: int | None) -> Block:
    width = max(max(row) for row in sheet.rows.values()) + 1
    check_count(len(sheet.rows) * width, "cells")
    rows: list[Row] = []
    for line, cells in sorted(sheet.rows.items()):
        if rows:
            rows += [Row(k, []) for k in range(rows[-1].line + 1, line)[:3]]
        rows.append(Row(line, [cells.get(c, "") for c in range(width)]))
    return choose(grid_items(rows, Style(format, sheet=sheet.name or "?"), job), job, n)
