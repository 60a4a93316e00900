"""Recognise a file's format by its content, and call that format's reader."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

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
from darboux.reading.formats.workbook import Worksheet, read_worksheets, visible_sheets
from darboux.reading.formats.xlsx import xlsx_sheets
from darboux.reading.model import Entries, ReadContext
from darboux.reading.parts import read_parts
from darboux.reading.sheets import Cells, Sheet, array_sheet, variable_sheets
from darboux.reading.source import decode
from darboux.reading.text.code import code_candidates, is_code
from darboux.reading.text.delimited import read_delimited, text_cells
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


class Contents(NamedTuple):
    """A file can be read by its format's own rules, or laid out for the user to point at."""

    read: Callable[[int | None], Entries]  # This gives the matrix or, given n, b with n rows.
    sheets: Callable[[], list[Sheet]]


def read_entries(data: bytes | str, ctx: ReadContext, n: int | None) -> Entries:
    """Read the matrix or, given n, a right-hand side of n rows."""
    contents = open_contents(data, ctx)
    return read_parts(contents.sheets(), ctx) if ctx.options.parts else contents.read(n)


def open_contents(data: bytes | str, ctx: ReadContext, depth: int = 0) -> Contents:
    if isinstance(data, str):
        return _text(decode(data, ctx), ctx)
    if depth > limits.PACKING_LAYERS:
        raise InputError(
            f"The archives are nested past the limit of {limits.PACKING_LAYERS} layers. "
            "Unpack the file first."
        )
    if name := unpack.compression(data):
        ctx.note(f"The file was unpacked from {name}.")
        return open_contents(unpack.decompress(data, ctx), ctx, depth + 1)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip(unpack.zip_members(data, ctx), ctx, depth)
    if data[257:263] in (b"ustar\0", b"ustar "):
        return _archive(unpack.tar_members(data, ctx), ctx, depth)
    if data.startswith(numpy_files.MAGIC):
        return _array(partial(numpy_files.read_npy, data), ctx)
    if data.startswith(xls.MAGIC):
        return _workbook(xls.xls_sheets(data), "Excel .xls workbook", ctx)
    if is_matlab(data):
        return _variables(matlab_candidates(data, ctx), ctx)
    for magic, what in _UNSUPPORTED.items():
        if re.match(magic, data):
            raise _unsupported(what)
    return _text(decode(data, ctx), ctx)


def _text(text: str, ctx: ReadContext) -> Contents:
    if not text or text.isspace():
        raise InputError("The file is empty. Give the matrix as rows of numbers.")
    if is_matrix_market(text):
        return _array(partial(read_matrix_market, text, ctx), ctx, text)
    if is_harwell_boeing(text):
        return _array(partial(read_harwell_boeing, text, ctx), ctx, text)
    if is_octave(text):
        return _variables(octave_candidates(text, ctx), ctx)

    def read(n: int | None) -> Entries:
        if n is None and is_equations(text):
            return read_equations(text, ctx)
        if is_latex(text):
            return choose(latex_candidates(text, ctx), ctx, n)
        if is_code(text):
            return choose(code_candidates(text, ctx), ctx, n)
        return read_delimited(text, ctx, n)

    def sheets() -> list[Sheet]:
        variables = []
        with suppress(InputError):  # The text itself can still be pointed at.
            if is_latex(text):
                variables = latex_candidates(text, ctx)
            elif is_code(text):
                variables = code_candidates(text, ctx, follow_calls=False)
        whole = _text_sheet(text, is_latex(text) or is_code(text))
        return [*variable_sheets(variables, ctx.exact), whole]

    return Contents(read, sheets)


def _text_sheet(text: str, is_code: bool = False) -> Sheet:
    return Sheet("", "the text", partial(text_cells, text, is_code), is_default=True)


def _array(load: Callable[[], Entries], ctx: ReadContext, text: str = "") -> Contents:
    """The file holds one array. If it is a text, a range without a name means its lines."""
    sheet = array_sheet("matrix", "the array “matrix”", load, ctx.exact)
    return Contents(
        lambda n: load(),
        lambda: [sheet, _text_sheet(text)] if text else [replace(sheet, is_default=True)],
    )


def _variables(candidates: list[Candidate], ctx: ReadContext) -> Contents:
    return Contents(
        partial(choose, candidates, ctx), lambda: list(variable_sheets(candidates, ctx.exact))
    )


def _workbook(sheets: list[Worksheet], format: str, ctx: ReadContext) -> Contents:
    for sheet in sheets:
        sheet.mark_uncomputed()
    return Contents(
        partial(read_worksheets, sheets, format, ctx), partial(visible_sheets, sheets, format)
    )


def _zip(members: unpack.Members, ctx: ReadContext, depth: int) -> Contents:
    if "xl/workbook.xml" in members:
        return _workbook(xlsx_sheets(members), "Excel workbook", ctx)
    if "content.xml" in members:
        return _workbook(ods_sheets(members), "OpenDocument spreadsheet", ctx)
    if "[Content_Types].xml" in members or "Index/Document.iwa" in members:
        raise _unsupported("an .xlsb or Numbers workbook, or another kind of document")
    if members and all(name.endswith(".npy") and "/" not in name for name in members):
        return _variables(numpy_files.npz_candidates(members, ctx), ctx)
    return _archive(members, ctx, depth)


def _archive(members: unpack.Members, ctx: ReadContext, depth: int) -> Contents:
    names = unpack.member_names(members)
    labels = {path: f"the file {quote(path, 60)}" for path in names}

    def opened(path: str) -> Contents:
        return open_contents(members[path](), ctx, depth + 1)

    def load(path: str, n: int | None) -> Entries:
        return opened(path).read(n)

    def read(n: int | None) -> Entries:
        candidates = [Candidate(names[x], labels[x], partial(load, x)) for x in names]
        if len(candidates) == 1:
            ctx.note(f"The archive holds {candidates[0].label}.")
        return choose(candidates, ctx, n)

    def first_cells(path: str) -> Cells:
        if not (inner := opened(path).sheets()):
            raise InputError("There are no numbers in it. Choose another file.")
        return inner[0].cells

    def sheets() -> list[Sheet]:
        """Each file shows its first sheet. If it is the only file, its other sheets show too."""
        files = [Sheet(x, labels[x], partial(first_cells, x)) for x in sorted(names)]
        return [*opened(files[0].name).sheets(), *files] if len(files) == 1 else files

    return Contents(read, sheets)


def _unsupported(what: str) -> InputError:
    return InputError(
        f"The file is {what}, and is not read here. Save the matrix as CSV, Matrix Market, "
        ".xlsx, .npz or a version 7 .mat file."
    )
