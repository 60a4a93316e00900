"""Read LaTeX's matrix, array and tabular environments."""

import re
from dataclasses import replace
from functools import partial

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.entries import Entries
from darboux.reading.formats.cells import grid_of
from darboux.reading.formats.literals import read_rows
from darboux.reading.sheets import Grid, Sheet, line_spot

_BEGIN = re.compile(r"\\begin\{(\w*[mM]atrix\*?|\w*[aA]rray|tabular)\}(?<!eqnarray\})")
_OPTIONS = re.compile(r"\s*(?:\[([^\]]{0,200})\])?")
_COLUMNS = re.compile(r"\s*\{((?:[^{}]|\{[^{}]*+\})*+)\}")
_DECORATION = re.compile(
    r"\\(?:left|right|middle|[bB]igg?[lr]?|q?quad|displaystyle|[,;:! \[\]()])|[\s$&~]"
)
_MATH_START = re.compile(r"\$|\\[\[\]()]|\\(?:begin|end)\{(?:equation|align|gather)\*?\}|\n\n")
_TIMES = re.compile(r"(?:[\s()\[\]]|\\(?:left|right|cdot|times|,))*+")
_FACTOR = re.compile(
    r"(?:\d\}*|=[^=,;:]{1,40}|^-|^[a-z]|frac\{.*\}|\\(?:cdot|times|lambda|alpha))$"
)
_OPERATION = re.compile(r"[\^'/+*\d]|-[\\\d]|\\(?:times|cdot)(?:\d|\\d?frac)")
_ARGUMENT = r"\s*(?:\{([^{}]*+)\}|(\d))"
_CELL = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\[hv]?phantom\s*(?:\{[^{}]*+\}|-)|\\(?:displaystyle|left|right|[,;:! ])|[$~]", ""),
        (r"\\(?:math\w\w|text\w{0,2}|num|bm|boldsymbol)\s*\{([^{}]*+)\}", r"\1"),
        (r"\{([-+,.])\}", r"\1"),
        (r"(?<=\d)(\s*)(?=\\[dtcs]?frac)", "?"),  # 1½ must not turn into 11/2
        (rf"\\(?:[dtcs]|nice)?frac{_ARGUMENT}{_ARGUMENT}", r"{\1\2}/{\3\4}"),
        (r"\s*\\(?:times|cdot(?!s))\s*(?=10\s*\^)", "*"),
        (r"\{\s*(-?\s*[\d.]++\s?i?|i)\s*\}(?!\s*\{)", r"\1"),
        (r"^-\s*-(?=\d)", ""),
        (r"^\\cdot$", "0"),
        (r"\\ldots", r"\\dots"),
    )
]
_RULES = re.compile(r"\\(?:hline|hdashline|(?:top|mid|bottom)rule|cline\{[^{}]*+\})")


def is_latex(text: str) -> bool:
    head = text[:20_000]
    return bool(_BEGIN.search(head) or re.search(r"(?m)^[-+\d. \t]+&\s*[-+\d\\&]", head))


def latex_sheets(text: str, exact: bool) -> list[Sheet]:
    text = re.sub(r"(?<!\\)%.*", "", text)
    sheets: list[Sheet] = []
    end = 0
    while begin := _BEGIN.search(text, end):
        between = text[max(end, begin.start() - 200) : begin.start()]
        before = _DECORATION.sub("", _MATH_START.split(between)[-1])
        line = text.count("\n", 0, begin.start()) + 1
        close = rf"\end{{{begin[1]}}}"
        if (stop := text.find(close, begin.end())) < 0 or len(sheets) > limits.LATEX_MATRICES:
            raise InputError(
                f"The environment {quote(begin[1])} in line {line} has no end, or follows "
                f"{limits.LATEX_MATRICES} others. Paste one whole matrix."
            )
        end = stop + len(close)
        body, after = text[begin.end() : stop], text[end : end + 60]
        after = _DECORATION.sub("", _MATH_START.split(after)[0])
        name = re.search(r"([A-Za-z])\}*=[^=]{0,40}$", before)
        before, after = before.rstrip("([."), after.lstrip(")].")
        load = partial(_load, begin[1], body, before, after, line, exact)
        # In Ax = (…) the letter before the equals sign does not name the vector.
        known = name[1] if name and name[1] in "Ab" else ""
        if sheets and _TIMES.fullmatch(between):
            known = "x"  # It multiplies the matrix before it.
        # The name has to be the sheet's own, so that the user can point at it.
        is_free = known and all(sheet.name != known for sheet in sheets)
        own = known if is_free else f"matrix {len(sheets) + 1}"
        sheets.append(Sheet(own, f"the {begin[1]} in line {line}", "LaTeX", load, title=known))
    table = partial(_load, "", text, "", "", 1, exact)
    return sheets or [Sheet("table", "the table", "LaTeX", table)]


def _load(
    environment: str, body: str, before: str, after: str, line: int, exact: bool
) -> Grid | Entries:
    transposed = re.match(r"\^\{?(?:\\math\w\w|\\text)?\{?(?:T|t|\\top|\\intercal)", after)
    factor = environment != "tabular" and _FACTOR.search(before)
    if factor or (_OPERATION.match(after) and not transposed):
        found = before[-20:] if factor else after[:20]
        raise InputError(
            f"The matrix in line {line} comes with {quote(found)}, and nothing is evaluated here. "
            "Write out the entries of the result."
        ).at(line_spot(line))
    options = _OPTIONS.match(body)
    assert options
    columns, body = options[1] or "", body[options.end() :]
    if environment.lower().endswith(("array", "tabular")) and (match := _COLUMNS.match(body)):
        columns, body = match[1], body[match.end() :]
    row_end = r"\\\\(?:\[[^\]]{0,20}\])?|\\cr\b" if "\\" in body else "\n"
    texts = re.split(row_end, _RULES.sub("", body))
    rows = [[_cell(cell) for cell in text.split("&")] for text in texts if text.strip()]
    if environment in ("tabular", "") or not rows:
        grid = grid_of(enumerate(rows, 1), exact, "&")
        return replace(grid, cells=lambda k: rows[k - 1], shown=range(1, len(rows) + 1))
    if [len(row) for row in rows] == list(range(1, max(len(rows), 3) + 1)):  # It is a triangle.
        rows = [row + [""] * (len(rows) - len(row)) for row in rows]
    entries = read_rows([[_number(cell) for cell in row] for row in rows], line, exact)
    entries = replace(entries, bar=entries.bar or _bar(columns))
    if transposed:
        return entries.transposed().noting("The matrix was transposed, as its exponent says.")
    return entries


def _number(cell: str) -> str:
    """A blank is 0, and between ampersands a lone comma can only mark decimals."""
    return re.sub(r"(?<=\d),(?!\d{3}(?!\d))", ".", cell) or "0"


def _bar(columns: str) -> int | None:
    """Count the columns before the one dividing line in {ccc|c}."""
    columns = re.sub(r"\*\{?(\d{1,3})\}?\{?([lcr])\}?", lambda m: m[2] * int(m[1]), columns)
    parts = re.sub(r"\{[^{}]*+\}|[^lcr|:]", "", columns).replace(":", "|").strip("|").split("|")
    # A line that does not part off a few last columns only marks blocks.
    return len(parts[0]) if len(parts) == 2 and len(parts[0]) >= len(parts[1]) else None


def _cell(text: str) -> str:
    text = " ".join(text.split())
    if "\\" in text or "{" in text or "$" in text or "~" in text:
        for pattern, replacement in _CELL:
            text = pattern.sub(replacement, text).strip()
    return "|" if text in (r"\vline", r"\mid", r"\vert") else text
