"""Read one matrix that is written out in brackets, such as [4 1; 1 4] or np.array([[4, 1]])."""

import re

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.choose import ANY_LENGTH, AS_WRITTEN
from darboux.reading.layouts.entries import read_list
from darboux.reading.model import Entries, LayoutError, ReadContext, from_dense
from darboux.reading.tables.cells import Kind, kind, read_cells, words
from darboux.reading.tables.grid import from_array
from darboux.reading.tables.rows import Row, TableStyle, describe_uneven, name_cell
from darboux.reading.tables.table import table_of
from darboux.reading.weighing import read_array

FORMAT = "matrix in brackets"
_WRAPPER = re.compile(
    r"(?:\w+\.)*(?:(?:as)?array|(?:as)?matrix|mat|tensor|sparse|full|double|sym|N|MatrixForm|"
    r"SparseArray|(?:Immutable|Mutable)?(?:Dense|Sparse)?Matrix|c[so][rco]_(?:array|matrix))"
    r"\s*[(\[](.*)[)\]]",
    re.DOTALL | re.IGNORECASE,
)
_OPTION = re.compile(r",\s*(?:(?:dtype\s*=\s*)?[a-z'\"][\w.'\"]*|shape=\([\d, ]*\))\s*$")
_TRANSPOSE = re.compile(r"(?:\.T|\.?'|\.transpose\(\))$")
_ROWS = re.compile(r"\[[^\[\];]*+\](?:\s*+,\s*+\[[^\[\];]*+\])++")
_R_MATRIX = re.compile(r"matrix\(\s*c\(([^()]*)\)((?:\s*,[^,()]*)*)\)")


def read_literal(line: int, value: str, ctx: ReadContext, n: int | None) -> Entries:
    """Read the value that starts in this line as the matrix or, given n, as a vector."""
    body, transposed, conjugated, listed = value, False, False, False
    for _ in range(limits.BRACKET_DEPTH):
        if r_matrix := _R_MATRIX.fullmatch(body):
            return _from_r(r_matrix, line, ctx)
        if suffix := _TRANSPOSE.search(body[-20:]):
            body, transposed = body[: -len(suffix[0])], not transposed
            conjugated ^= suffix[0] == "'"
        elif body.startswith("spconvert(") and body.endswith(")") and not transposed:
            body, listed = body.removeprefix("spconvert(")[:-1].strip(), True
        elif wrapper := _WRAPPER.fullmatch(body):
            body = wrapper[1].strip()
            for _ in range(2):
                body = body[:-80] + _OPTION.sub("", body[-80:])
            if re.fullmatch(r"""(['"])[^\[\]'"]*\1""", body):  # np.matrix("1 2; 3 4")
                body = f"[{body[1:-1]}]"
            elif _ROWS.fullmatch(body) and not wrapper[0].startswith("matrix"):
                raise _not_plain(line, value)  # It may be sparse([i], [j], [v]).
        else:
            break
    transposed ^= body.startswith("cbind")
    if _ROWS.fullmatch(body):
        body = f"[{body}]"  # rows without their outer brackets
    body = re.sub(r"^(?:Float|Int|Complex|Rational)[\w{}]*(?=\[)|^[rc]bind|\bc(?=\()", "", body)
    rows = _rows(body) if kind(body[:2200]) is not Kind.NUMBER else [[body]]
    if not rows:
        raise _not_plain(line, value)
    m = len(rows)
    if barred := all(row[m : m + 1] == ["|"] and len(row) > m + 1 for row in rows):
        rows = [row[:m] + row[m + 1 :] for row in rows]
    cells = [cell for row in rows for cell in row]
    is_wrapped = n == AS_WRITTEN and len(set(map(len, rows))) > 1 and "[" not in body[1:]
    if (n in (len(cells), ANY_LENGTH) or is_wrapped) and ";" not in body and not listed:
        rows = [cells]  # A long vector is printed over several lines.
    style = TableStyle(FORMAT, spaces=True)
    starts = [0]
    for row in rows:
        starts.append(starts[-1] + len(row))

    def place(k: int) -> str:
        r = next(r for r in range(len(rows)) if k < starts[r + 1])
        return name_cell(r, k - starts[r], 0, style)

    values = read_cells(cells, ctx, place)
    if len(set(lengths := list(map(len, rows)))) > 1:
        raise InputError(describe_uneven(lengths, lambda r: Row(0, rows[r])))
    values = values.reshape(len(rows), -1)
    if barred and not transposed and n is None and ctx.options.band is None:
        ctx.note("The numbers right of the bar are b.")
        return from_dense(values, FORMAT).augmented()
    if transposed:
        values = values.T.conj() if conjugated and values.dtype.kind == "c" else values.T
    if listed and values.shape[1] in (3, 4):
        entries = read_list(table_of(from_array(values, style), range(len(values)), 0), ctx)
        return entries if n is None or entries.j.any() else entries.columns(0, 1)
    if listed:
        raise InputError(
            f"The list in line {line} has {values.shape[1]:,} columns. "
            "Give a row, a column and a value on each line."
        )
    if n is None and len(values) > values.shape[1] == 3:
        return read_array(values, FORMAT, ctx)
    return from_dense(values, FORMAT)


class NotPlain(LayoutError):
    """A value would have to be evaluated."""


def _not_plain(line: int, value: str) -> InputError:
    return NotPlain(
        f"Line {line}, {quote(value)}, is not a plain matrix, and nothing is evaluated here. "
        "Write out its numbers, as in [4 1; 1 4]."
    )


def _rows(body: str) -> list[list[str]]:
    """Return the rows of cells in a literal, or none if it would have to be evaluated."""
    if not re.search(r"[ij]\)", body):
        body = body.replace("(", "[").replace(")", "]") if _is_tuple(body) else body
    body = body.replace("{", "[").replace("}", "]")
    if not (body.startswith("[") and body.endswith("]")):
        return []
    body = body[1:-1]
    if "[" not in body and "]" not in body:
        body = re.sub(r"(?<![,.])\.\.\.[ \t]*\n|(?<=,)\.\.\.[ \t]*\n", " ", body)
        # After a comma, a new line goes on with the row in Python but starts another in MATLAB.
        texts = re.split(r"[;\n]", body)
    else:
        parts = re.split(r"\[([^\[\]]*)\]", body)
        texts, between = parts[1::2], "".join(parts[0::2])
        if "..." in between:
            above = next(k for k, gap in enumerate(parts[0::2]) if "..." in gap)
            return [*map(_cells, texts[:above]), ["..."]]
        # Without commas between them, MATLAB and Julia would set such rows side by side.
        beside = len(texts) > 1 and "," in texts[0] and not re.search(r"[,;\n]", between)
        if between.strip(" \t\n,;") or beside or any(";" in text for text in texts):
            return []
    return [cells for text in texts if (cells := _cells(text))]


def _is_tuple(body: str) -> bool:
    return bool(re.match(r"\(|\[\s*\([^()]*,", body))


def _cells(text: str) -> list[str]:
    text = re.sub(r"(?<=[\d.]) ++(?=[+-][\d.e+-]++ *j)", "", text)  # NumPy pads 1. +2.j
    cells: list[str] = []
    pieces = text.strip().removesuffix(",").split(",")
    for piece in pieces:
        piece = piece.strip().strip("'\"")
        whole = len(pieces) > 1 and (not piece or kind(piece) is Kind.NUMBER)
        cells += [piece] if whole else words(piece)
    return ["1i" if cell == "I" or cell == "im" else cell for cell in cells]


def _from_r(match: re.Match[str], line: int, ctx: ReadContext) -> Entries:
    """Read R's matrix(c(…), nrow, ncol, byrow), which fills by columns by default."""
    values = read_cells(_cells(match[1]), ctx, lambda k: f"number {k + 1} from line {line}")
    arguments = [argument.split("=") for argument in "".join(match[2].split()).split(",")[1:]]
    options = {argument[0]: argument[1] for argument in arguments if len(argument) == 2}
    free = [name for name in ("nrow", "ncol", "byrow") if name not in options]
    positional = [argument[0] for argument in arguments if len(argument) == 1]
    options |= zip(free, positional, strict=False)
    by_row = options.pop("byrow", "F")
    sizes = {key: int(text) for key, text in options.items() if re.fullmatch(r"[1-9]\d{0,8}", text)}
    m = sizes.get("nrow") or len(values) // sizes.get("ncol", 1)
    n = sizes.get("ncol") or len(values) // max(m, 1)
    known = options.keys() == sizes.keys() <= {"nrow", "ncol"}
    if not known or by_row not in ("T", "TRUE", "F", "FALSE") or m * n != len(values):
        raise InputError(
            f"In line {line}, {quote(match[2].lstrip(', '))} does not give a shape for "
            f"{len(values):,} numbers. Write it like nrow = 3, byrow = TRUE."
        )
    ctx.note(f"R's matrix was filled {'row by row' if by_row[0] == 'T' else 'column by column'}.")
    return from_dense(values.reshape((m, n), order="C" if by_row[0] == "T" else "F"), FORMAT)
