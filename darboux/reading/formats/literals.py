"""Read one matrix that is written out in brackets, such as [4 1; 1 4] or np.array([[4, 1]])."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice

from darboux.base import limits
from darboux.base.errors import InputError, Spot
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.entries import Entries, from_dense
from darboux.reading.numbers import Kind, kind, read_cells, words

FORMAT = "matrix in brackets"
_WRAPPER = re.compile(
    r"(?:\w+\.)*(?:(?:as)?array|(?:as)?matrix|mat|tensor|sparse|full|double|sym|N|MatrixForm|"
    r"SparseArray|(?:Immutable|Mutable)?(?:Dense|Sparse)?Matrix|c[so][rco]_(?:array|matrix))"
    r"\s*[(\[](.*)[)\]]",
    re.DOTALL | re.IGNORECASE,
)
_OPTION = re.compile(r",\s*(?:(?:dtype\s*=\s*)?[a-z'\"][\w.'\"]*|shape=\([\d, ]*\))\s*$")
_TRANSPOSE = re.compile(r"(?:\.T|\.?'|\.transpose\(\)|\^T|ᵀ)$")
_ROWS = re.compile(r"\[[^\[\];]*+\](?:\s*+,\s*+\[[^\[\];]*+\])++")
_R_MATRIX = re.compile(r"matrix\(\s*c\(([^()]*)\)((?:\s*,[^,()]*)*)\)")


class NotPlain(InputError):
    """A value would have to be evaluated."""


def read_literal(line: int, value: str, exact: bool) -> Entries:
    """Read the value that starts in this line."""
    body, transposed, conjugated = value, False, False
    for _ in range(limits.BRACKET_DEPTH):
        if r_matrix := _R_MATRIX.fullmatch(body):
            return _from_r(r_matrix, line, exact)
        if suffix := _TRANSPOSE.search(body[-20:]):
            body, transposed = body[: -len(suffix[0])], not transposed
            conjugated ^= suffix[0] == "'"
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
    if ";" not in body and "[" not in body[1:] and _is_wrapped(rows, body, value):
        rows = [[cell for row in rows for cell in row]]
    entries = read_rows(rows, line, exact, value)
    if conjugated and entries.values.dtype.kind == "c":
        entries = replace(entries, values=entries.values.conj())
    return entries.transposed() if transposed else entries


def read_rows(rows: list[list[str]], line: int, exact: bool, source: str = "") -> Entries:
    """Read rows of one length, which a bar may part. Their source starts in this line."""
    bar = rows[0].index("|") if "|" in rows[0] else None
    if bar and all(row[bar : bar + 1] == ["|"] for row in rows):
        rows = [row[:bar] + row[bar + 1 :] for row in rows]

    def spot(k: int) -> Spot:
        places = ((r, c) for r, row in enumerate(rows) for c in range(len(row)))
        r, c = next(islice(places, k, None))
        below = source.count("\n", 0, max(source.find(rows[r][c]), 0))
        return Spot(f"row {r + 1}, column {c + 1}", line + below)

    values = read_cells([cell for row in rows for cell in row], exact, spot)
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    for r, row in enumerate(rows):
        if len(row) != usual:
            raise InputError(
                f"The matrix is uneven: row {r + 1} has {count(len(row), 'entry', 'entries')} and "
                f"the others {usual:,}: {quote(' '.join(row))}. Give every row the same length."
            ).at(Spot(f"line {line}", line))
    return replace(from_dense(values.reshape(len(rows), -1)), bar=bar)


def _is_wrapped(rows: list[list[str]], body: str, value: str) -> bool:
    """Tell a long vector over several lines from a matrix with a row on each."""
    lengths = [len(row) for row in rows]
    is_matrix = len(set(lengths)) == 1 and (lengths[0] - len(rows) in (0, 1) or lengths[0] == 1)
    # NumPy fills each line but the last, and Python's lists go on after a comma.
    is_filled = len(set(lengths[:-1])) == 1 and lengths[-1] < lengths[0] > len(rows) + 1
    goes_on = len(re.findall(r",[ \t]*\n(?!\s*[\]})])", body)) == len(rows) - 1
    is_flat = re.match(r"[\w.]*array\(|c\(", value) and goes_on
    return bool(is_flat) or (not is_matrix and (is_filled or goes_on))


def _not_plain(line: int, value: str) -> InputError:
    return NotPlain(
        f"Line {line}, {quote(value)}, is not a plain matrix, and nothing is evaluated here. "
        "Write out its numbers, as in [4 1; 1 4]."
    ).at(Spot(f"line {line}", line))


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


def _from_r(match: re.Match[str], line: int, exact: bool) -> Entries:
    """Read R's matrix(c(…), nrow, ncol, byrow), which fills by columns by default."""
    values = read_cells(_cells(match[1]), exact, lambda k: Spot(f"number {k + 1}", line))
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
    order = "row by row" if by_row[0] == "T" else "column by column"
    entries = from_dense(values.reshape((m, n), order="C" if by_row[0] == "T" else "F"))
    return entries.noting(f"R's matrix was filled {order}.")
