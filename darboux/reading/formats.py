"""Recognise a file by its content and hand it to its reader."""

import re
from collections.abc import Callable
from functools import partial

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading import archives, arrays, xls
from darboux.reading.boeing import is_boeing, read_boeing
from darboux.reading.choosing import choose
from darboux.reading.delimited import table_items
from darboux.reading.latex import is_latex, latex_items
from darboux.reading.literals import is_literal, literal_items
from darboux.reading.market import is_market, read_market
from darboux.reading.matlab import is_matlab, matlab_items
from darboux.reading.model import Block, Item, Job
from darboux.reading.octave import is_octave, octave_items
from darboux.reading.ods import ods_sheets
from darboux.reading.sheets import read_sheets
from darboux.reading.sources import decode
from darboux.reading.xlsx import xlsx_sheets

_DEEPEST = 4  # layers of packing; .tar.gz is two
_FOREIGN = {
    rb"\x89HDF": "an HDF5 file",
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run code",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "a 7z, RAR or Zstandard archive",
    rb"Octave-1-[LB]": "in Octave's own binary format",
    rb"PAR1\x15": "a Parquet file",
    rb"\{\\rtf": "rich text",
    rb"(?i)\s{0,99}<(?:!doctype|html|\?xml|table)": "a web page or XML",
}


def read_block(data: bytes | str, job: Job, n: int | None, depth: int = 0) -> Block:
    """Read the matrix or, given n, a right-hand side of n rows."""
    if isinstance(data, str):
        return _read_text(decode(data, job), job, n)
    if depth > _DEEPEST:
        raise InputError(
            f"The archives are nested past the limit of {_DEEPEST} layers. Unpack the file first."
        )
    if name := archives.compression(data):
        job.note(f"The file was unpacked from {name}.")
        return read_block(archives.decompress(data, job), job, n, depth + 1)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_zip(archives.zip_members(data, job), job, n, depth)
    if data[257:263] in (b"ustar\0", b"ustar "):
        return _read_members(archives.tar_members(data, job), job, n, depth)
    if data.startswith(arrays.MAGIC):
        return arrays.read_npy(data)
    if data.startswith(xls.MAGIC):
        return read_sheets(xls.xls_sheets(data), "Excel .xls workbook", job, n)
    if is_matlab(data):
        return choose(matlab_items(data, job), job, n)
    for magic, what in _FOREIGN.items():
        if re.match(magic, data):
            raise _foreign(what)
    return _read_text(decode(data, job), job, n)


def _read_text(text: str, job: Job, n: int | None) -> Block:
    if not text or text.isspace():
        raise InputError("The file is empty. Give the matrix as rows of numbers.")
    if is_market(text):
        return read_market(text, job)
    if is_boeing(text):
        return read_boeing(text, job)
    if is_octave(text):
        return choose(octave_items(text, job), job, n)
    if is_latex(text):
        return choose(latex_items(text, job), job, n)
    if is_literal(text):
        return choose(literal_items(text, job, n), job, n)
    return choose(table_items(text, job, n), job, n)


def _read_zip(members: archives.Members, job: Job, n: int | None, depth: int) -> Block:
    if "xl/workbook.xml" in members:
        return read_sheets(xlsx_sheets(members), "Excel workbook", job, n)
    if "content.xml" in members:
        return read_sheets(ods_sheets(members), "OpenDocument spreadsheet", job, n)
    if "[Content_Types].xml" in members or "Index/Document.iwa" in members:
        raise _foreign("an .xlsb or Numbers workbook, or another kind of document")
    if members and all(name.endswith(".npy") and "/" not in name for name in members):
        return arrays.read_npz(members, job, n)
    return _read_members(members, job, n, depth)


def _read_members(members: archives.Members, job: Job, n: int | None, depth: int) -> Block:
    items = [
        Item(name, f"the file {quote(path, 60)}", partial(_load, members[path], job, depth + 1))
        for path, name in archives.roles(members).items()
    ]
    if len(items) == 1:
        job.note(f"The archive holds {items[0].label}.")
    return choose(items, job, n)


def _load(read: Callable[[], bytes], job: Job, depth: int, n: int | None) -> Block:
    return read_block(read(), job, n, depth)


def _foreign(what: str) -> InputError:
    return InputError(
        f"The file is {what}, and is not read here. Save the matrix as CSV, Matrix Market, "
        ".xlsx, .npz or a version 7 .mat file."
    )
