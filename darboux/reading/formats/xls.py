"""Read Excel's old .xls with Calamine, in a child process since a damaged file can abort it."""

import json
import re
import struct
import subprocess
import sys
from itertools import pairwise

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.reading.formats.workbook import Worksheet
from darboux.reading.tables.cells import UNCACHED

MAGIC = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_CHILD = """
import io, json, sys
sys.path[:] = json.loads(sys.argv[1])
from python_calamine import CalamineWorkbook, SheetVisibleEnum
try:
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[2]),) * 2)
except (ImportError, ValueError, OSError):
    pass
book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
json.dump([
    (about.name, about.visible != SheetVisibleEnum.Visible,
     book.get_sheet_by_name(about.name).to_python(skip_empty_area=False))
    for about in book.sheets_metadata
], sys.stdout, default=str)
"""
# A BOOLERR or FORMULA record that holds an error value, with its row and column.
_ERROR_RECORD = re.compile(
    rb"\x05\x02\x08\x00(...\x00)..[\x00\x07\x0f\x17\x1d\x24\x2a]\x01"
    rb"|\x06\x00..(...\x00)..\x02.[\x00\x07\x0f\x17\x1d\x24\x2a]...\xff\xff",
    re.DOTALL,
)
# A FORMULA record: its length, its row and column, its result, and the length of its tokens.
_FORMULA_RECORD = re.compile(rb"\x06\x00(?=(..)(...\x00)..(.{8}).{6}(..))", re.DOTALL)
_BEGIN = b"\x09\x08\x10\x00\x00\x06"  # A BOF record begins the workbook, and each sheet.
# A BOUNDSHEET record, with the distance from the workbook's BOF to the sheet's.
_SHEET_RECORD = re.compile(rb"\x85\x00(?=.\x00(....)[\x00-\x02])", re.DOTALL)
# A WRITEACCESS record that gives the length of the user's name, which xlwt leaves out.
_WRITER_RECORD = re.compile(rb"\x5c\x00\x70\x00.\x00[\x00\x01]", re.DOTALL)
_BLANK_RESULT = b"\x03\0\0\0\0\0\xff\xff"


def xls_sheets(data: bytes) -> list[Worksheet]:
    memory = str(2 * limits.UNPACKED_BYTES)
    paths = json.dumps([path for path in sys.path if isinstance(path, str) and path])
    try:
        child = subprocess.run(
            [sys.executable, "-I", "-c", _CHILD, paths, memory],
            input=data,
            capture_output=True,
            timeout=limits.XLS_SECONDS,
            check=True,
        )
        book = json.loads(child.stdout)
    except (subprocess.SubprocessError, OSError, ValueError):
        raise InputError(
            "The file is not a readable .xls workbook: it is damaged, has a password or is "
            "another kind of Office file. Save the sheet as .xlsx or CSV."
        ) from None
    sheets = []
    # xlwt computes no formula, and saves a blank for each. A spreadsheet program may mean it.
    is_computed = _WRITER_RECORD.search(data) or any(x[3] != _BLANK_RESULT for x in _formulas(data))
    for (name, hidden, rows), records in zip(book, _records(data, len(book)), strict=True):
        sheets.append(sheet := Worksheet(name, hidden))
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.put(r + 1, c, value if type(value) in (int, float) else str(value))
        # Calamine shows these as empty cells, which would be read as zeros.
        marks = [(match[1] or match[2], "#ERROR!") for match in _ERROR_RECORD.finditer(records)]
        marks += [] if is_computed else [(match[2], UNCACHED) for match in _formulas(records)]
        for place, mark in marks if sheet.rows else []:
            r, c = struct.unpack("<HH", place)
            if c not in sheet.rows.get(r + 1, ()):
                sheet.put(r + 1, c, mark)
    return sheets


def _records(data: bytes, sheets: int) -> list[bytes]:
    """Return each sheet's records. If they do not lie in one piece, any may be the sheet's."""
    first = data.find(_BEGIN)
    offsets = (int.from_bytes(match[1], "little") for match in _SHEET_RECORD.finditer(data))
    starts = [first + x for x in offsets if x and data.startswith(_BEGIN, first + x)]
    if len(starts) != sheets:
        return [data] * sheets
    stops = dict(pairwise([*sorted(starts), len(data)]))
    return [data[start : stops[start]] for start in starts]


def _formulas(data: bytes) -> list[re.Match[bytes]]:
    return [
        match
        for match in _FORMULA_RECORD.finditer(data)
        if int.from_bytes(match[1], "little") == 22 + int.from_bytes(match[4], "little")
    ]
