"""Matrices and long tables. What is too wide is cut into parts, and never shrunk."""

from collections.abc import Sequence
from math import ceil
from typing import Literal, NamedTuple

from darboux.base.banded import BandedMatrix
from darboux.export.tex.document import LINE_WIDTH
from darboux.export.tex.numbers import Formula, number

# These are in points: the space between columns, and that for what stands beside them.
_TABLE_GAP, _WIDEST_GAP, _ROW_NUMBERS = 8.0, 20.0, 36.0
_MATRIX_GAP, _NAME_AND_BRACKETS = 10.0, 62.0
_ALIGNMENTS = {"left": r"\raggedright", "right": r"\raggedleft"}
ZERO = Formula(r"\zero", 5)


class Column(NamedTuple):
    head: Formula
    cells: list[Formula]

    @property
    def width(self) -> int:
        return ceil(max(formula.width for formula in (self.head, *self.cells)) + 0.5)


def entries(A: BandedMatrix) -> list[list[Formula]]:
    """Write every entry of a small matrix. The zeros outside its band are faint."""
    return [
        [number(value) if -A.p <= j - i <= A.q else ZERO for j, value in enumerate(row)]
        for i, row in enumerate(A.toarray())
    ]


def matrix(name: str, rows: Sequence[Sequence[Formula]], column: str = "r") -> Formula:
    lines = [" & ".join(entry.tex for entry in row) + r" \\" for row in rows]
    begin = rf"{name} = \left(\begin{{array}}{{@{{\,}}{column * len(rows)}@{{\,}}}}"
    widths = [max(entry.width for entry in each) for each in zip(*rows, strict=True)]
    width = _NAME_AND_BRACKETS + sum(widths) + _MATRIX_GAP * (len(rows) - 1)
    return Formula("\n".join([begin, *lines, r"\end{array}\right)"]), width)


def side_by_side(matrices: Sequence[Formula]) -> str:
    """Centre the matrices, with as many on a line as fit."""
    boxes = "\\hskip 2em\n".join(rf"\mbox{{${each.tex}$}}" for each in matrices)
    return "\n".join([r"{\centering\setlength{\lineskip}{3ex}", boxes, r"\par}\medskip"])


def fits(columns: Sequence[Column]) -> bool:
    """Tell whether a long table has room for these columns in one part."""
    return _ROW_NUMBERS + sum(_TABLE_GAP + column.width for column in columns) <= LINE_WIDTH


def long_table(
    index: str, first: int, columns: Sequence[Column], align: Literal["left", "right"] = "right"
) -> list[str]:
    """Write rows numbered from `first`, over as many pages and in as many parts as they need."""
    parts = _parts(columns)
    tables = []
    for position, part in enumerate(parts, start=1):
        head = " & ".join([index, *(column.head.tex for column in part)])
        # With fixed widths, one run of pdflatex lines up all the pages.
        widths = [5 * len(str(first + len(part[0].cells))) + 4, *(column.width for column in part)]
        gap = min((LINE_WIDTH - sum(widths)) // len(widths), _WIDEST_GAP)
        types = "".join(f"N{{{width}pt}}" for width in widths)
        lines = [
            rf"{{\setlength{{\tabcolsep}}{{{gap / 2}pt}}",
            rf"\renewcommand{{\aligning}}{{{_ALIGNMENTS[align]}}}",
            rf"\begin{{longtable}}{{{types}}}",
        ]
        if len(parts) > 1:
            label = rf"\rlap{{\faint{{Columns: part {position} of {len(parts)}}}}}"
            lines.append(rf"\multicolumn{{{len(part) + 1}}}{{l}}{{{label}}} \\")
        lines.append(rf"\toprule {head} \\ \midrule \endhead \bottomrule \endfoot")
        for i, row in enumerate(zip(*(column.cells for column in part), strict=True), start=first):
            # The first rows of a wide band have nothing in its outer columns.
            if any(cell.tex for cell in row):
                cells = " & ".join(cell.tex for cell in row)
                lines.append(rf"\faint{{{i}}} & {cells} \\ \addlinespace[3pt]")
        lines.append(r"\end{longtable}")
        tables.append("\n".join([*lines, "}"]))
    return tables


def _parts(columns: Sequence[Column]) -> list[list[Column]]:
    """Cut the columns into few parts of about the same size."""
    fewest = len(_filled(columns, len(columns)))
    even = _filled(columns, ceil(len(columns) / fewest))
    return even if len(even) == fewest else _filled(columns, len(columns))


def _filled(columns: Sequence[Column], most: int) -> list[list[Column]]:
    parts = [[columns[0]]]
    for column in columns[1:]:
        if len(parts[-1]) < most and fits([*parts[-1], column]):
            parts[-1].append(column)
        else:
            parts.append([column])
    return parts
