"""Read matrices in MATLAB, Python, Julia, Mathematica, R or JSON code. Nothing is run."""

import re
from collections.abc import Iterator
from functools import partial

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.choose import ANY_LENGTH, Candidate
from darboux.reading.model import Entries, ReadContext, from_dense
from darboux.reading.tables.cells import Kind, kind, read_cells, words
from darboux.reading.tables.meaning import interpret
from darboux.reading.tables.table import Row, Table, TableStyle, name_cell, refuse_uneven
from darboux.reading.text.delimited import line_candidates
from darboux.reading.text.displays import Line

FORMAT = "matrix in brackets"
_PROMPT = r"^[ \t]*(?:>>>?|julia>|octave:\d+>|>|\.\.\.:? |(?:In|Out) ?\[\d+\](?:/+\w+)?(?::=|[:=]))"
_NAME = r"(?:(?:const|let|var) )?([^\W\d][\w.]*+)[ \t]*+(?::=|=(?!=)|<-|:(?= *\w*[\[{(]))"
_START = re.compile(
    rf"(?:{_PROMPT}|^)[ \t]*+(?:{_NAME}[^\n\[{{]{{0,40}}"
    r"|(?:[\w.]++[(\[]\s*+){0,3}|[\w{}]{3,20}(?=\[.*;))"
    r"(?:[\[{]|\bc\(|\(\()[\s\[{(\"']*+(?:[-+.\d]|[A-Z]\w*[(\[]|np\.|I\b)(?<!\[\d(?=,?\] +[-\d.]))",
    re.MULTILINE,
)
_DECLARATION = re.compile(  # as in C and Java
    r"^[ \t]*+(?:(?:static|const|constexpr|final) )*+(?:double|float|int|long)(?:\[\])*+ ++"
    r"(\w++)(?:\[\w*+\])*+ *+=(?: *+new \w++(?:\[\])++)?",
    re.MULTILINE,
)
_R_DISPLAY = re.compile(r"^ *\[(?:,1|1,|1)\] +[-\d.\[]", re.MULTILINE)
_WRAPPER = re.compile(
    r"(?:\w+\.)*(?:(?:as)?array|(?:as)?matrix|mat|tensor|sparse|full|double|sym|N|MatrixForm|"
    r"SparseArray|(?:Immutable|Mutable)?(?:Dense|Sparse)?Matrix|c[so][rco]_(?:array|matrix))"
    r"\s*[(\[](.*)[)\]]",
    re.DOTALL | re.IGNORECASE,
)
_OPTION = re.compile(r",\s*(?:(?:dtype\s*=\s*)?[a-z'\"][\w.'\"]*|shape=\([\d, ]*\))\s*$")
_TRANSPOSE = re.compile(r"(?:\.T|\.?'|\.transpose\(\))$")
_ROWS = re.compile(r"\[[^\[\];]*+\](?:\s*+,\s*+\[[^\[\];]*+\])++")
_UPDATE = re.compile(r"(\w+)\s*(?:[(\[][^=]*[)\]]\s*[-+*/]?|[-+*/])(?:=(?!=)|<-)")  # A(1, 2) = 3
_OPENING = re.compile(r"[\w.({}]*[\[{]|(?:\w+\(\s*)?c\(|\(\(")
_R_MATRIX = re.compile(r"matrix\(\s*c\(([^()]*)\)((?:\s*,[^,()]*)*)\)")
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\b(?:\w+\.)?(?:Fraction|Rational)[(\[] ?(-?\d+), *(\d+) ?[)\]]", r"\1/\2"),
        (r"\b(?:\w+\.)?[cC]omplex[(\[]([-\d.e]+), *([-\d.e]+)[)\]]", r"\1+\2j"),
        (r"\b(?:np\.[a-z]+\d+|Decimal|Fraction|S|mpf)\(['\"]?([^(),'\"]{1,99})['\"]?\)", r"\1"),
        (r"\((\d+/\d+)\)", r"\1"),
        (r"(?<=\d)L\b", ""),
    )
]


def is_code(text: str) -> bool:
    head = _DECLARATION.sub(r"\1 =", text[:20_000])
    if re.fullmatch(r"(?:\s*+\w++ *= *[-+\d.e/]++[;,]?){1,3}\s*", head):
        return True  # A = 4, b = 2
    return bool(_START.search(head) and not _R_DISPLAY.search(head)) or _is_json(head)


def code_candidates(text: str, ctx: ReadContext, n: int | None) -> list[Candidate]:
    if _is_json(text[:1000]):
        text = re.sub(r'[{,]\s*"(\w+)"\s*:\s*', r";\1 = ", text.rstrip().removesuffix("}"))
    text = re.sub(r"(?s)\(\*.{0,2000}?\*\)", lambda m: "\n" * m[0].count("\n"), text)
    text = re.sub(r"(?m)//\s*(?:MatrixForm|N)\b|(?:[%#]|(?<!\d)//).*|" + _PROMPT, "", text)
    text = _DECLARATION.sub(r"\1 =", text)
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    found: dict[str, tuple[int, str]] = {}
    changed: dict[str, tuple[int, str]] = {}
    loose: list[Line] = []
    name = ""
    for line, statement in _statements(text):
        if assignment := re.match(_NAME, statement):
            name, value = assignment[1], statement[assignment.end() :].strip()
            if name in found:
                changed.setdefault(name, (line, statement))
            elif value:
                found[name] = line, value
            else:
                loose.append((line, statement))
                continue
        elif target := _UPDATE.match(statement):
            changed.setdefault(target[1], (line, statement))
        elif re.fullmatch(r"\[[^\[\];\n]*\],?", statement) and not name:
            loose.append((line, statement.strip("[],")))  # one row, in brackets of its own
        elif _OPENING.match(statement) and re.search(r"\d", statement):
            found[name or f" {line} {len(found)}"] = line, statement
        elif kind(statement.replace(",", " ").split(" ")[0]) is Kind.NUMBER:
            if loose and loose[-1][0] < line - 1:
                loose.append((line - 1, ""))
            loose.append((line, statement))
        name = ""
    candidates = [
        Candidate(
            name if name[0] != " " else "",
            f"the variable {quote(name)}" if name[0] != " " else f"the brackets in line {line}",
            partial(_load, *changed.get(name, (line, value)), ctx),
            len(re.findall(r"\d[\d.]*", value[: 10**6])) if "[" in value or "{" in value else 0,
        )
        for name, (line, value) in found.items()
    ]
    if not candidates or any(not line.endswith("=") for _, line in loose):
        candidates += line_candidates(loose, ctx, n)
    return candidates


def _is_json(text: str) -> bool:
    return bool(re.match(r'\s*\{\s*"\w+"\s*:', text))


def _statements(text: str) -> Iterator[tuple[int, str]]:
    depth = start = 0
    line = 1
    for mark in re.finditer(r"[\[\](){};\n]|, *(?=\w+ *=)|\Z", text):
        depth += (mark[0] in ("[", "(", "{")) - (mark[0] in ("]", ")", "}"))
        if depth > limits.BRACKET_DEPTH:
            raise InputError(
                f"From line {line} on, brackets nest past the limit of {limits.BRACKET_DEPTH}. "
                "Write the matrix as a list of rows."
            )
        if depth > 0 and not mark[0]:
            raise InputError(
                f"A bracket opened from line {line} on is never closed. Paste the whole matrix."
            )
        if depth <= 0 and mark[0][:1] in ";\n,":
            if statement := text[start : mark.start()].strip():
                yield line, statement
            line += text.count("\n", start, mark.end())
            depth, start = 0, mark.end()


def _load(line: int, value: str, ctx: ReadContext, n: int | None) -> Entries:
    body, transposed, conjugated = value, False, False
    for _ in range(limits.BRACKET_DEPTH):
        if r_matrix := _R_MATRIX.fullmatch(body):
            return _from_r(r_matrix, line, ctx)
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
    m = len(rows)
    if barred := all(row[m : m + 1] == ["|"] and len(row) > m + 1 for row in rows):
        rows = [row[:m] + row[m + 1 :] for row in rows]
    cells = [cell for row in rows for cell in row]
    if n in (len(cells), ANY_LENGTH) and ";" not in body:
        rows = [cells]  # A long vector is printed over several lines.
    style = TableStyle(FORMAT, spaces=True)
    starts = [0]
    for row in rows:
        starts.append(starts[-1] + len(row))

    def place(k: int) -> str:
        r = next(r for r in range(len(rows)) if k < starts[r + 1])
        return name_cell(r, k - starts[r], 0, style)

    values = read_cells(cells, ctx, place)
    refuse_uneven([Row(0, row) for row in rows], strict=True)
    values = values.reshape(len(rows), -1)
    if barred and not transposed and n is None and ctx.band is None:
        ctx.note("The numbers right of the bar are b.")
        return from_dense(values, FORMAT).augmented()
    if transposed:
        values = values.T.conj() if conjugated and values.dtype.kind == "c" else values.T
    if n is None and ctx.band is None and len(values) > values.shape[1] == 3:
        return interpret(Table(values, lambda r, c: name_cell(r, c, 0, style), FORMAT), ctx, n)
    return from_dense(values, FORMAT)


def _not_plain(line: int, value: str) -> InputError:
    return InputError(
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
