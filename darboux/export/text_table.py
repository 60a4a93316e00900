"""A table of plain text as LaTeX, ready to be copied into a report."""

import math
from collections.abc import Sequence

from darboux.export.tex.document import document
from darboux.export.tex.text import escape

Row = Sequence[str]
_LINES = 60  # So many lines of the table fit a page.
_LETTER = 1.7  # A letter takes about so many millimetres, if some of a line stays empty.
_REST = 40  # A cell that stands for the last columns has so many millimetres.


def text_table_latex(
    header: Sequence[str], columns: Sequence[str | int], rows: Sequence[Row], notes: Sequence[str]
) -> str:
    """Write a whole document. A column is "l", "r", or a width in millimetres.

    The last cell of a short row spans the columns that are left.
    """
    spec = "".join(column if isinstance(column, str) else _wrapped(column) for column in columns)
    # Each word of a heading has a line of its own, which keeps the columns narrow.
    heads = [r"\shortstack[r]{" + r"\\".join(map(escape, name.split())) + "}" for name in header]
    parts = ["% Each table needs the packages array and booktabs."]
    for page in _pages(rows, columns):
        table = [
            r"{\noindent\footnotesize\setlength{\tabcolsep}{4pt}",
            rf"\begin{{tabular}}{{@{{}}{spec}@{{}}}}",
            r"\toprule",
            " & ".join(heads) + r" \\",
            r"\midrule",
            *(_row(row, len(columns)) for row in page),
            r"\bottomrule",
            r"\end{tabular}}\par\medskip",
        ]
        parts.append("\n".join(table))
    return document([*parts, *(rf"{escape(note)}\par" for note in notes)])


def _pages(rows: Sequence[Row], columns: Sequence[str | int]) -> list[list[Row]]:
    pages, used = list[list[Row]](), _LINES
    for row in rows:
        cells = zip(row, columns, strict=False)
        lines = max([1, *(len(text) * _LETTER / mm for text, mm in cells if isinstance(mm, int))])
        if used + math.ceil(lines) > _LINES:
            pages.append([])
            used = 0
        pages[-1].append(row)
        used += math.ceil(lines)
    return pages


def _wrapped(width: int) -> str:
    return rf">{{\raggedright\arraybackslash}}p{{{width}mm}}"


def _row(row: Row, width: int) -> str:
    cells = [escape(text).replace(" = ", "~=~") for text in row]
    if len(row) < width:
        span = width - len(row) + 1
        cells[-1] = rf"\multicolumn{{{span}}}{{{_wrapped(_REST)}@{{}}}}{{{cells[-1]}}}"
    return " & ".join(cells) + r" \\"
