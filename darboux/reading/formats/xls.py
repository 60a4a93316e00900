"""Read Excel's old .xls with Calamine, in a child process since a damaged file can abort it."""

import json
import re
import struct
import subprocess
import sys

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.reading.formats.workbook import Sheet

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
_BLANK_RESULT = b"\x03\0\0\0\0\0\xff\xff"


def xls_sheets(data: bytes) -> list[Sheet]:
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
    # Calamine shows these as empty cells, which would be read as zeros.
    errors = {struct.unpack("<HH", m[1] or m[2]) for m in _ERROR_RECORD.finditer(data)}
    uncomputed = _uncomputed(data)
    sheets = []
    for name, hidden, rows in book:
        sheets.append(sheet := Sheet(name, hidden))
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                cell = value if type(value) in (int, float) else str(value)
                sheet.put(r + 1, c, "#ERROR!" if cell == "" and (r, c) in errors else cell)
        if sheet.rows:  # The records do not tell which sheet they are on.
            sheet.doubtful = [
                (r + 1, c) for r, c in uncomputed if c not in sheet.rows.get(r + 1, ())
            ]
    return sheets


def _uncomputed(data: bytes) -> list[tuple[int, int]]:
    """Find the formulas if every one of them has a blank result, which is how xlwt saves them."""
    records = [
        match
        for match in _FORMULA_RECORD.finditer(data)
        if int.from_bytes(match[1], "little") == 22 + int.from_bytes(match[4], "little")
    ]
    if any(match[3] != _BLANK_RESULT for match in records):
        return []
    return [struct.unpack("<HH", match[2]) for match in records]
