"""Whole LaTeX documents for pdflatex. They hold numbers only, never a user's text."""

import re
from collections.abc import Iterator
from fractions import Fraction

from darboux.base.arithmetic import Array, Scalar
from darboux.base.banded import BandedMatrix, leading
from darboux.base.notation import short
from darboux.export.cells import Cell, cell_rows
from darboux.factor.bidiagonal import Bidiagonal
from darboux.factor.factorization import Factorization
from darboux.factor.table import GammaTable

_ROWS, _COLUMNS = 22, 8  # A table is cut into pieces of this size, which fit a page.
_MATRIX = 14  # This many rows of a matrix are printed.
_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
% Centres a formula, and shrinks it if it is wider than the page.
\newcommand{\fit}[1]{\begin{center}\sbox0{$#1$}%
  \ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi\end{center}}
\begin{document}
"""


def table_latex(*tables: GammaTable) -> str:
    """Write the paper's Table 1 with these numbers."""
    parts = [r"\section*{The $\gamma$ table}", "The starting data are boxed."]
    for table in tables:
        if table.side == "upper":
            parts.append(r"\subsection*{The upper side}")
        parts += _table(table)
    return _document(parts)


def factors_latex(f: Factorization) -> str:
    """Write each factor as a matrix."""
    factors = f.lower + f.upper
    product = r"\allowbreak ".join(_name(factor) for factor in factors)
    parts = [r"\section*{The Darboux factors}", f"$A = {product}$"]
    if f.n > _MATRIX:
        parts.append(f"Each factor has {f.n} rows; the first {_MATRIX} are shown.")
    for factor in factors:
        top = Bidiagonal("", factor.is_lower, factor.diagonal[:_MATRIX], factor.off[: _MATRIX - 1])
        parts.append(_matrix(_name(factor), top.toarray()))
    return _document(parts)


def worksheet_latex(A: BandedMatrix, table: GammaTable, seed: int, key: bool) -> str:
    """Write an exercise on A with its starting data and an empty table, or its answer key."""
    n, p = table.n, table.p
    L = BandedMatrix(p, 0, table.L.T.copy())
    for d in range(1, p + 1):
        L.diagonal(-d)[:] = table.L[d:, d]
    product = "".join(f"L^{{({s})}}" for s in range(1, p + 1))
    parts = [
        rf"\section*{{Darboux factorization: {'answer key' if key else 'worksheet'} {seed}}}",
        rf"Write this matrix as $A = {product}U$, where each $L^{{(s)}}$ is lower bidiagonal "
        "with ones on its diagonal. Rows and columns count from 0.",
        _matrix("A", leading(A, n).toarray()),
        r"\textbf{1.} Find $A = LU$ without row exchanges. Write the pivots into column $U$.",
        _matrix("L", L.toarray()) if key else r"\vspace{4cm}",
        r"\textbf{2.} Fill the table row by row. Row $m$ of column $L^{(s)}$ is that factor's "
        r"entry $(m, m-1)$. The boxed starting data are given.",
        *_table(table, blank=not key),
        rf"\textbf{{3.}} Check that the {p} cells of each secondary diagonal multiply to an entry "
        r"of the outermost diagonal of $L$.",
    ]
    if key:
        checks = ",\\ ".join(f"l_{{{m},{m - p}}} = {number(table.L[m, p])}" for m in range(p, n))
        parts.append(rf"\fit{{{checks}}}")
    return _document(parts)


def number(value: Scalar) -> str:
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) < 10**15:
        if value.denominator == 1:
            return str(value)
        return rf"{'-' * (value < 0)}\tfrac{{{abs(value.numerator)}}}{{{value.denominator}}}"
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: f"^{{{power[0]}}}", short(value, 6))
    return text.translate(_PLAIN).replace("·", r"\cdot ").replace("≈", r"{\approx}")


def _table(table: GammaTable, blank: bool = False) -> Iterator[str]:
    pivots, letter, prime = ("U", "L", "") if table.side == "lower" else ("D", "M", "'")
    heads = [pivots, *(f"{letter}^{{({s})}}" for s in range(1, table.p + 1))]

    def text(cell: Cell) -> str:
        name = rf"\gamma{prime}_{{{cell.k}}}"
        if cell.kind == "start":
            return rf"\boxed{{{name} = {number(cell.value)}}}"
        if blank:
            return rf"{name} = \rule[-2pt]{{1.3cm}}{{0.3pt}}"
        if cell.value is None:
            return name + (r"\text{: breakdown}" if cell.kind == "breakdown" else "")
        return f"{name} = {number(cell.value)}"

    rows = list(cell_rows(table))
    for top in range(0, table.n, _ROWS):
        for left in range(0, table.p + 1, _COLUMNS):
            columns = slice(left, left + _COLUMNS)
            lines = [" & ".join(["m", *heads[columns]]) + r" \\ \hline"]
            for row in rows[top : top + _ROWS]:
                lines.append(" & ".join([str(row[0].m), *map(text, row[columns])]) + r" \\")
            begin = rf"\renewcommand{{\arraystretch}}{{1.7}}\begin{{array}}{{r|{'l' * _COLUMNS}}}"
            yield "\n".join([rf"\fit{{{begin}", *lines, r"\end{array}}"])


def _matrix(name: str, dense: Array) -> str:
    rows = [" & ".join(map(number, row)) + r" \\" for row in dense]
    begin = rf"\renewcommand{{\arraystretch}}{{1.2}}\left(\begin{{array}}{{{'r' * len(dense)}}}"
    return "\n".join([rf"\fit{{{name} = {begin}", *rows, r"\end{array}\right)}"])


def _name(factor: Bidiagonal) -> str:
    return factor.name.replace("⁽", "^{(").replace("⁾", ")}").translate(_PLAIN)


def _document(parts: list[str]) -> str:
    body = "\n\n".join(parts).replace(r"= {\approx}", r"\approx ")
    return _PREAMBLE + body + "\n\\end{document}\n"
