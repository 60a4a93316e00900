"""A table of plain text as LaTeX, ready to be copied into a report."""

from collections.abc import Sequence

from darboux.export.tex.document import document
from darboux.export.tex.text import escape

_ROWS = 15  # So many rows fit a page even if each takes four lines.
_REST = 44  # A cell that stands for the last columns has so many millimetres.


def text_table_latex(
    header: Sequence[str], columns: Sequence[str | int], rows: Sequence[Sequence[str]], note: str
) -> str:
    """Write a whole document. A column is "l", "r", or a width in millimetres.

    The last cell of a short row spans the columns that are left.
    """
    spec = "".join(column if isinstance(column, str) else _wrapped(column) for column in columns)
    # Each word of a heading has a line of its own, which keeps the columns narrow.
    heads = [r"\shortstack[r]{" + r"\\".join(map(escape, name.split())) + "}" for name in header]
    parts = ["% Each table needs the packages array and booktabs."]
    for first in range(0, len(rows), _ROWS):
        table = [
            r"{\footnotesize\setlength{\tabcolsep}{4pt}",
            rf"\begin{{tabular}}{{@{{}}{spec}@{{}}}}",
            r"\toprule",
            " & ".join(heads) + r" \\",
            r"\midrule",
            *(_row(row, len(columns)) for row in rows[first : first + _ROWS]),
            r"\bottomrule",
            r"\end{tabular}}",
        ]
        parts.append("\n".join(table))
    return document([*parts, escape(note)])


def _wrapped(width: int) -> str:
    return rf">{{\raggedright\arraybackslash}}p{{{width}mm}}"


def _row(row: Sequence[str], width: int) -> str:
    cells = list(map(escape, row))
    if len(row) < width:
        span = width - len(row) + 1
        cells[-1] = rf"\multicolumn{{{span}}}{{{_wrapped(_REST)}@{{}}}}{{{cells[-1]}}}"
    return " & ".join(cells) + r" \\"
