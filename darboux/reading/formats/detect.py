"""Recognise a file's format by its content, and have that format make its sheets."""

import re
from dataclasses import replace
from functools import partial

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.entries import Entries
from darboux.reading.formats import archives, harwell_boeing, matrix_market, numpy_files
from darboux.reading.formats.code import read_code
from darboux.reading.formats.delimited import block_sheet, column_sheets, text_sheet
from darboux.reading.formats.displays import Line, has_display, read_displays
from darboux.reading.formats.equations import equation_sheets, is_equations
from darboux.reading.formats.excel import XLS_MAGIC, read_xls, read_xlsx
from darboux.reading.formats.latex import is_latex, latex_sheets
from darboux.reading.formats.matlab import is_matlab, matlab_sheets
from darboux.reading.formats.octave import is_octave, octave_sheets
from darboux.reading.formats.ods import read_ods
from darboux.reading.formats.statements import is_code
from darboux.reading.formats.workbook import workbook_sheets
from darboux.reading.sheets import Sheet, raising
from darboux.reading.source import Context, Source, check_text, contents, decode, tidy

_ROWS_IN_A_LINE = re.compile(r"\d[ ,]+[-+\d.].*;.*\d")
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


def open_sheets(source: Source | Entries, ctx: Context) -> list[Sheet]:
    if isinstance(source, Entries):
        return [Sheet("matrix", "the matrix", "numbers", lambda: source, title="array")]
    data = contents(source)
    sheets = _text(tidy(data), ctx) if isinstance(data, str) else _open(data, ctx, depth=0)
    if not 0 < len(sheets) <= limits.CANDIDATES:
        raise InputError(
            f"The file has {len(sheets):,} parts, past the limit of {limits.CANDIDATES:,}. "
            "Save A and b alone."
            if sheets
            else "The file holds no matrix of numbers. Save A in it, and b if there is one."
        )
    return sheets


def _open(data: bytes, ctx: Context, depth: int) -> list[Sheet]:
    if depth > limits.PACKING_LAYERS:
        raise InputError(
            f"The archives are nested past the limit of {limits.PACKING_LAYERS} layers. "
            "Unpack the file first."
        )
    if name := archives.compression(data):
        sheets = _open(archives.decompress(data, ctx.allowance), ctx, depth + 1)
        return _noting(sheets, f"The file was unpacked from {name}.")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip(data, ctx, depth)
    if data[257:263] in (b"ustar\0", b"ustar "):
        return _archive(archives.tar_members(data), ctx, depth)
    if data.startswith(numpy_files.MAGIC):
        load = partial(numpy_files.read_npy, data)
        return [Sheet("matrix", "the array", "NumPy .npy", load, title="array", is_default=True)]
    if data.startswith(XLS_MAGIC):
        return workbook_sheets(read_xls(data), "Excel .xls workbook", ctx.exact)
    if is_matlab(data):
        return matlab_sheets(data, ctx.allowance)
    for magic, what in _UNSUPPORTED.items():
        if re.match(magic, data):
            raise _unsupported(what)
    text, notes = decode(data)
    return _noting(_text(tidy(text), ctx), *notes)


def _zip(data: bytes, ctx: Context, depth: int) -> list[Sheet]:
    members = archives.zip_members(data, ctx.allowance)
    if "xl/workbook.xml" in members:
        return workbook_sheets(read_xlsx(data, members), "Excel workbook", ctx.exact)
    if "content.xml" in members:
        sheets = read_ods(members["content.xml"]())
        return workbook_sheets(sheets, "OpenDocument spreadsheet", ctx.exact)
    if "[Content_Types].xml" in members or "Index/Document.iwa" in members:
        raise _unsupported("an .xlsb or Numbers workbook, or another kind of document")
    if members and all(name.endswith(".npy") and "/" not in name for name in members):
        return numpy_files.npz_sheets(data, members)
    return _archive(members, ctx, depth)


def _archive(members: archives.Members, ctx: Context, depth: int) -> list[Sheet]:
    """A file's first sheet has the file's name. If it is the only file, its own names hold too."""
    titles = archives.member_names(members)
    if len(titles) == 1:
        (path,) = titles
        inner = _open(members[path](), ctx, depth + 1)
        alias = [replace(x, name=path, is_default=False, is_source=True) for x in inner[:1]]
        return _noting([*inner, *alias], f"The archive holds the file {quote(path, 60)}.")
    sheets = []
    for path, title in sorted(titles.items())[: limits.CANDIDATES + 1]:
        label = f"the file {quote(path, 60)}"
        try:
            inner = _open(members[path](), replace(ctx, may_be_column=title == "b"), depth + 1)
        except InputError as error:
            inner = [Sheet("", "", "", raising(error))]
        inner = [x for x in inner if not x.is_source]
        for k, sheet in enumerate(inner):
            is_whole = len(inner) == 1 or title == "b"
            own = replace(
                sheet,
                name=f"{path}/{sheet.name}" if k else path,
                label=f"{sheet.label} in {label}" if inner[1:] else label,
                title=title if is_whole else sheet.title or sheet.name,
                is_default=False,
            )
            sheets.append(own)
    return sheets


def _text(text: str, ctx: Context) -> list[Sheet]:
    """Return the text as a sheet, after any sheets that are made from it and read in its place."""
    if not text or text.isspace():
        raise InputError("The file is empty. Give the matrix as rows of numbers.")
    if is_octave(text):
        check_text(text)
        return octave_sheets(text, ctx.exact)
    try:
        made = _made_from(text, ctx)
    except InputError as error:
        made = [Sheet("", "the text", "", raising(error))]
    if not made:
        return column_sheets(text, ctx) if ctx.may_be_column else [text_sheet(text, ctx)]
    return [*made, replace(text_sheet(text, ctx, is_code=_has_brackets(text)), is_source=True)]


def _made_from(text: str, ctx: Context) -> list[Sheet]:
    if matrix_market.is_matrix_market(text):
        saved = matrix_market.saved_problem(text)
        load = partial(matrix_market.read_matrix_market, text, ctx.exact, saved)
        return [
            Sheet("matrix", "the matrix", matrix_market.FORMAT, load, title="array", saved=saved)
        ]
    if harwell_boeing.is_harwell_boeing(text):
        load = partial(harwell_boeing.read_harwell_boeing, text, ctx.exact)
        return [Sheet("matrix", "the matrix", harwell_boeing.FORMAT, load, title="array")]
    is_written = not ctx.may_be_column and is_equations(text)
    if is_written or _has_brackets(text) or has_display(text):
        check_text(text)
        return equation_sheets(text, ctx.exact) if is_written else _pasted(text, ctx)
    line = text.strip() if len(text) < 10**6 else ""
    # In a file for b, “1,5;2,5” is a row with decimal commas.
    is_spaced = not ctx.may_be_column or re.search(r"\d,? +[-+\d.]", line)
    if "\n" not in line and _ROWS_IN_A_LINE.search(line[:1000]) and is_spaced:
        rows = list(enumerate(filter(str.strip, line.split(";")), 1))
        note = "The semicolons in the one line were read as the ends of rows."
        return _noting([block_sheet("rows", "the rows", rows, ctx)], note)
    return []


def _has_brackets(text: str) -> bool:
    return is_latex(text) or is_code(text)


def _pasted(text: str, ctx: Context) -> list[Sheet]:
    if is_latex(text):
        return latex_sheets(text, ctx.exact)
    if not is_code(text):
        lines = list(enumerate(text.split("\n"), 1))
        is_plain = read_displays(lines).rows == [(k, x if x.strip() else "") for k, x in lines]
        return [] if is_plain else _displayed("", lines, ctx)
    sheets, blocks = read_code(text, ctx.exact)
    for title, lines in blocks:
        sheets += _displayed(title, lines, ctx)
    return sheets


def _displayed(title: str, lines: list[Line], ctx: Context) -> list[Sheet]:
    """Make a sheet of the printed rows, and one of each matrix that is printed entry by entry."""
    found = read_displays(lines)
    name, label = f"lines from {lines[0][0]}", f"the numbers from line {lines[0][0]}"
    sheets = [replace(block_sheet(name, label, found.rows, ctx), title=title or "numbers")]
    for display in found.sparse:
        line, load = display.entries[0][0], partial(display.read, ctx.exact)
        name, label = f"entries from {line}", f"the entries from line {line}"
        sheets.append(Sheet(name, label, "list of entries", load, title=display.title or title))
    return _noting(sheets, *found.notes)


def _noting(sheets: list[Sheet], *notes: str) -> list[Sheet]:
    return [replace(sheet, notes=(*notes, *sheet.notes)) for sheet in sheets] if notes else sheets


def _unsupported(what: str) -> InputError:
    return InputError(
        f"The file is {what}, and is not read here. Save the matrix as CSV, Matrix Market, "
        ".xlsx, .npz or a version 7 .mat file."
    )
