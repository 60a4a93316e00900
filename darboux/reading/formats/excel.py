"""Read Excel's workbooks: .xlsx with openpyxl, and the old .xls with xlrd."""

import io
import json
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.kernels.notices import announce
from darboux.reading.entries import check_count
from darboux.reading.formats.archives import Members
from darboux.reading.formats.child import run_child
from darboux.reading.formats.workbook import Worksheet, check_xml
from darboux.reading.numbers import UNCACHED
from darboux.reading.source import reporting_damage

XLS_MAGIC = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_MOST_ROWS = 2**20  # No sheet of Excel's has more.
_PROGRESS_CELLS = 100_000
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
# XlsxWriter leaves the formulas to Excel, and saves 0 for each.
_RECALCULATES = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)|calcOnSave=["'](?:0|false)""")
# A spreadsheet program begins this record with the length of its user's name, and xlwt does not.
_WRITER_RECORD = re.compile(rb"\x5c\x00\x70\x00.\x00[\x00\x01]", re.DOTALL)
_XLS = """
import json, xlrd
book = xlrd.open_workbook(file_contents=data, logfile=sys.stderr, ragged_rows=True)
def shown(cell):
    if cell.ctype == xlrd.XL_CELL_DATE:
        return str(xlrd.xldate_as_datetime(min(max(cell.value, 0), 2_900_000), book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    return ("FALSE", "TRUE")[cell.value] if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
def cells(sheet):
    rows = enumerate(sheet.get_rows(), 1)
    return [(r, c, shown(x)) for r, row in rows for c, x in enumerate(row) if x.ctype]
output.write(json.dumps([(x.name, bool(x.visibility), cells(x)) for x in book.sheets()]).encode())
"""


def read_xlsx(data: bytes, members: Members) -> list[Worksheet]:
    """openpyxl gives a formula or its saved value, so a workbook with formulas is read twice."""
    parts = {name: read() for name, read in members.items() if name.endswith((".xml", ".rels"))}
    for part in parts.values():
        check_xml(part)
    has_formulas = any(_FORMULA.search(x) for name, x in parts.items() if "worksheets/" in name)
    is_stale = _RECALCULATES.search(parts["xl/workbook.xml"])
    sheets: dict[str, Worksheet] = {}
    computed_blanks = set()
    with reporting_damage("workbook"):
        for page, line, c, cell in _cells(data, formulas=False):
            if page.title not in sheets:
                sheets[page.title] = Worksheet(page.title, page.sheet_state != "visible")
            if cell.value is not None:
                sheets[page.title].put(line, c, _value(cell.value))
            elif cell.data_type == "str":
                computed_blanks.add((page.title, line, c))
        for page, line, c, cell in _cells(data, formulas=True) if has_formulas else ():
            sheet = sheets[page.title]
            if cell.data_type == "f" and (page.title, line, c) not in computed_blanks:
                if c not in sheet.rows.get(line, ()):
                    sheet.put(line, c, UNCACHED)
                elif is_stale:
                    sheet.doubtful.append((line, c))
    return list(sheets.values())


def read_xls(data: bytes) -> list[Worksheet]:
    if (output := run_child(_XLS, data)) is None:
        raise InputError(
            "The file is not a readable .xls workbook: it is damaged, has a password or is "
            "another kind of Office file. Save the sheet as .xlsx or CSV."
        )
    # xlwt computes no formula, and saves an empty text for each. A spreadsheet program means it.
    blank = "" if _WRITER_RECORD.search(data) else UNCACHED
    sheets = []
    for name, is_hidden, cells in json.loads(output):
        sheets.append(sheet := Worksheet(name, is_hidden))
        for line, c, value in cells:
            sheet.put(line, c, blank if value == "" else _value(value))
    return sheets


def _cells(data: bytes, formulas: bool) -> Iterator[tuple[Any, int, int, Any]]:
    """Yield each cell that the file holds, with its sheet, its row and its column."""
    import openpyxl  # The import is slow, and only workbooks need it.
    from openpyxl.cell.read_only import EMPTY_CELL

    total = 0
    with (
        warnings.catch_warnings(action="ignore"),  # They are about features that it leaves out.
        closing(openpyxl.load_workbook(io.BytesIO(data), True, data_only=not formulas)) as book,
    ):
        for page in book.worksheets:
            page.reset_dimensions()  # Some writers state too few rows, and others far too many.
            for line, row in enumerate(page.iter_rows(), 1):
                if line > _MOST_ROWS:
                    raise ValueError("too many rows")
                check_count(total := total + len(row), "cells")
                if total % _PROGRESS_CELLS < len(row):
                    what = "Checking the formulas in" if formulas else "Reading"
                    announce(f"{what} row {line:,} of the sheet {quote(page.title)}.")
                yield from ((page, line, c, x) for c, x in enumerate(row) if x is not EMPTY_CELL)


def _value(value: object) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    return float(value) if isinstance(value, int | float) else str(value)
