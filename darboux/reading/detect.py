"""Recognise a file's format by its content, and call that format's reader."""

import re
from functools import partial

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading import unpack
from darboux.reading.choose import Candidate, choose
from darboux.reading.formats import numpy_files, xls
from darboux.reading.formats.harwell_boeing import is_harwell_boeing, read_harwell_boeing
from darboux.reading.formats.matlab import is_matlab, matlab_candidates
from darboux.reading.formats.matrix_market import is_matrix_market, read_matrix_market
from darboux.reading.formats.octave import is_octave, octave_candidates
from darboux.reading.formats.ods import ods_sheets
from darboux.reading.formats.workbook import read_sheets
from darboux.reading.formats.xlsx import xlsx_sheets
from darboux.reading.model import Entries, ReadContext
from darboux.reading.source import decode
from darboux.reading.text.code import code_candidates, is_code
from darboux.reading.text.delimited import read_delimited
from darboux.reading.text.equations import is_equations, read_equations
from darboux.reading.text.latex import is_latex, latex_candidates

_UNSUPPORTED = {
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


def read_entries(data: bytes | str, ctx: ReadContext, n: int | None, depth: int = 0) -> Entries:
    """Read the matrix or, given n, a right-hand side of n rows."""
    if isinstance(data, str):
        return _read_text(decode(data, ctx), ctx, n)
    if depth > limits.PACKING_LAYERS:
        raise InputError(
            f"The archives are nested past the limit of {limits.PACKING_LAYERS} layers. "
            "Unpack the file first."
        )
    if name := unpack.compression(data):
        ctx.note(f"The file was unpacked from {name}.")
        return read_entries(unpack.decompress(data, ctx), ctx, n, depth + 1)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_zip(unpack.zip_members(data, ctx), ctx, n, depth)
    if data[257:263] in (b"ustar\0", b"ustar "):
        return _read_members(unpack.tar_members(data, ctx), ctx, n, depth)
    if data.startswith(numpy_files.MAGIC):
        return numpy_files.read_npy(data)
    if data.startswith(xls.MAGIC):
        return read_sheets(xls.xls_sheets(data), "Excel .xls workbook", ctx, n)
    if is_matlab(data):
        return choose(matlab_candidates(data, ctx), ctx, n)
    for magic, what in _UNSUPPORTED.items():
        if re.match(magic, data):
            raise _unsupported(what)
    return _read_text(decode(data, ctx), ctx, n)


def _read_text(text: str, ctx: ReadContext, n: int | None) -> Entries:
    if not text or text.isspace():
        raise InputError("The file is empty. Give the matrix as rows of numbers.")
    if is_matrix_market(text):
        return read_matrix_market(text, ctx)
    if is_harwell_boeing(text):
        return read_harwell_boeing(text, ctx)
    if is_octave(text):
        return choose(octave_candidates(text, ctx), ctx, n)
    if n is None and is_equations(text):
        return read_equations(text, ctx)
    if is_latex(text):
        return choose(latex_candidates(text, ctx), ctx, n)
    if is_code(text):
        return choose(code_candidates(text, ctx), ctx, n)
    return read_delimited(text, ctx, n)


def _read_zip(members: unpack.Members, ctx: ReadContext, n: int | None, depth: int) -> Entries:
    if "xl/workbook.xml" in members:
        return read_sheets(xlsx_sheets(members), "Excel workbook", ctx, n)
    if "content.xml" in members:
        return read_sheets(ods_sheets(members), "OpenDocument spreadsheet", ctx, n)
    if "[Content_Types].xml" in members or "Index/Document.iwa" in members:
        raise _unsupported("an .xlsb or Numbers workbook, or another kind of document")
    if members and all(name.endswith(".npy") and "/" not in name for name in members):
        return numpy_files.read_npz(members, ctx, n)
    return _read_members(members, ctx, n, depth)


def _read_members(members: unpack.Members, ctx: ReadContext, n: int | None, depth: int) -> Entries:
    def load(path: str, rows: int | None) -> Entries:
        return read_entries(members[path](), ctx, rows, depth + 1)

    candidates = [
        Candidate(name, f"the file {quote(path, 60)}", partial(load, path))
        for path, name in unpack.member_names(members).items()
    ]
    if len(candidates) == 1:
        ctx.note(f"The archive holds {candidates[0].label}.")
    return choose(candidates, ctx, n)


def _unsupported(what: str) -> InputError:
    return InputError(
        f"The file is {what}, and is not read here. Save the matrix as CSV, Matrix Market, "
        ".xlsx, .npz or a version 7 .mat file."
    )
