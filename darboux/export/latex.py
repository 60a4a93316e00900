"""The γ table and the factors as whole documents for pdflatex. Each prints A too."""

from collections.abc import Callable, Sequence

from darboux.base.arithmetic import Scalar, choose_dtype
from darboux.base.banded import BandedMatrix, astype, by_rows, leading
from darboux.base.notation import count
from darboux.export.cells import Cell, cell_rows, column_names
from darboux.export.subject import Subject
from darboux.export.tex import grids
from darboux.export.tex.document import LINE_WIDTH, document, heading
from darboux.export.tex.grids import Column
from darboux.export.tex.numbers import (
    BLANK,
    COMPLEX_DIGITS,
    EXACT_DIGITS,
    REAL_DIGITS,
    Formula,
    boxed,
    equation,
    faint,
    gamma,
    number,
    number_lines,
    stacked,
    symbols,
)
from darboux.export.tex.text import escape
from darboux.factor.bidiagonal import Bidiagonal
from darboux.factor.entries import as_band, entry_name
from darboux.factor.factors import Factors
from darboux.factor.table import GammaTable

_SQUARE_N = 16  # A larger matrix is listed by its diagonals.
# The factors end at this many rows, or sooner if a wide band would pass this many numbers.
_FACTOR_ROWS, _FACTOR_NUMBERS = 200, 6000
_BREAKDOWN = Formula(r"\text{\bfseries\color{alert}breakdown}", 56)
_ABOUT_SIDE = {
    "lower": r"Column $U$ holds the pivots of $A = LU$. Row $m$ of column $L^{(s)}$ is that "
    r"factor's entry $(m, m-1)$, with rows and columns counted from 0.",
    "upper": r"Write $U = DV$, where $D$ holds the pivots. Then $V^T$ is split like $L$, into "
    r"factors $M^{(s)}$. Row $m$ of column $M^{(s)}$ is that factor's entry $(m, m-1)$.",
}


def table_latex(subject: Subject, tables: Sequence[GammaTable], notes: Sequence[str] = ()) -> str:
    """Write the paper's Table 1 with these numbers. `notes` say in plain text why it stops."""
    rows = max(table.n for table in tables)
    parts = []
    for table in tables:
        title = "The table" if table.side == "lower" else "The table of the upper side"
        about = _ABOUT_SIDE[table.side]
        if table.p > 1:
            about += " The starting data are boxed."
        if table.broken:
            about += " A cell with no value comes after the breakdown."
        columns = _table_columns(table, _on_one_line)
        if grids.fits(columns):
            body = grids.long_table("m", 1, columns, align="left")
        else:
            body = grids.long_table("m", 1, _table_columns(table, _name_above))
        parts += [rf"\topic{{{title}}}", about, *body]
    return _handout(r"The $\gamma$ table", subject, rows, parts, notes)


def factors_latex(subject: Subject, f: Factors) -> str:
    """Write each factor as a matrix if all are small enough, or else list their diagonals."""
    rows = min(f.n, _FACTOR_ROWS, max(_FACTOR_NUMBERS // (f.p + f.q + 1), _SQUARE_N))
    product = _product(f.lower) + _product(f.upper)
    about = f"$A = {product}$, with rows and columns counted from 0."
    if f.start or f.upper_start:
        about += " The starting data are boxed."
    parts = [r"\topic{The factors}", about]
    positions = range(1, len(f.lower + f.upper) + 1)
    squares = [_square_factor(f, position) for position in positions] if f.n <= _SQUARE_N else []
    if squares and all(square.width <= LINE_WIDTH for square in squares):
        parts.append(grids.side_by_side(squares))
    else:
        parts.append(
            "Each factor has two diagonals, and each column here is one of them. "
            "A main diagonal that is not listed is all ones."
        )
        parts += _listing(lambda write: _factor_columns(f, rows, write))
    return _handout("The Darboux factors", subject, rows, parts)


def _handout(
    title: str, subject: Subject, rows: int, parts: list[str], failures: Sequence[str] = ()
) -> str:
    """Put A before the parts, or after them if it would keep the reader from them for pages."""
    n = subject.A.n
    # One more row of A shows the pivot at which a table was cut short.
    shown = min(rows + 1, n) if failures else rows
    A = leading(subject.A, max(shown + subject.A.q, _SQUARE_N + 1))
    if subject.arithmetic != "exact":
        A = astype(A, choose_dtype("float64", A.ab))
    notes = [f"This shows the first {count(rows, 'row')} of {n:,}."] if rows < n else []
    square = grids.matrix("A", grids.entries(A)) if n <= _SQUARE_N else None
    if square and square.width <= LINE_WIDTH:
        parts = [r"\topic{The matrix}", grids.side_by_side([square]), *parts]
    else:
        notes.append("The matrix $A$ is listed at the end.")
        parts = [
            *parts,
            r"\topic{The matrix}",
            "Each column here is a diagonal of $A$, whose rows and columns count from 0. "
            "All other entries are zero.",
            *_listing(lambda write: _diagonal_columns(A, shown, write)),
        ]
    if subject.arithmetic != "exact":
        notes.append(
            f"Real numbers are rounded to {REAL_DIGITS} digits, complex ones to {COMPLEX_DIGITS}."
        )
    elif any(r"\approx" in part for part in parts):
        notes.append(
            rf"A fraction with more than {EXACT_DIGITS} digits above or below its bar is rounded, "
            r"and marked $\approx$."
        )
    alerts = [rf"\textcolor{{alert}}{{{escape(failure)}}}" for failure in failures]
    return document([heading(title, subject), *alerts, " ".join(notes), *parts])


def _product(factors: Sequence[Bidiagonal]) -> str:
    names = [symbols(factor.name).tex for factor in factors]
    return "".join(names) if len(names) <= 4 else rf"{names[0]} \cdots {names[-1]}"


def _on_one_line(name: Formula, value: Scalar | None) -> Formula:
    if value is None:
        return Formula(rf"{name.tex}\ {_BREAKDOWN.tex}", name.width + 4 + _BREAKDOWN.width)
    return equation(name, number(value))


def _name_above(name: Formula, value: Scalar | None) -> Formula:
    return stacked([faint(name), *([_BREAKDOWN] if value is None else number_lines(value))])


def _table_columns(
    table: GammaTable, write: Callable[[Formula, Scalar | None], Formula]
) -> list[Column]:
    def formula(cell: Cell) -> Formula:
        name = gamma(cell.k, table.side)
        if cell.kind == "unknown":
            return faint(name)
        return boxed(write(name, cell.value)) if cell.kind == "start" else write(name, cell.value)

    rows = list(cell_rows(table))
    return [
        Column(symbols(name), [formula(row[s]) if s < len(row) else BLANK for row in rows])
        for s, name in enumerate(column_names(table))
    ]


def _listing(make_columns: Callable[[Callable[[Scalar], Formula]], list[Column]]) -> list[str]:
    """List numbers by rows. Complex ones take two lines if the table is too wide otherwise."""
    columns = make_columns(number)
    if not grids.fits(columns):
        columns = make_columns(lambda value: stacked(number_lines(value)))
    return grids.long_table("i", 0, columns)


def _diagonal_head(name: str, k: int) -> Formula:
    """Name the entry in row i of diagonal k."""
    offset = f"{k:+}" if k else ""
    return Formula(f"{name}_{{i,i{offset}}}", 28 + 4 * len(offset))


def _diagonal_columns(
    A: BandedMatrix, rows: int, write: Callable[[Scalar], Formula]
) -> list[Column]:
    band = by_rows(A)
    return [
        Column(
            _diagonal_head("A", k),
            [write(band[i, A.p + k]) if 0 <= i + k < A.n else BLANK for i in range(rows)],
        )
        for k in range(-min(A.p, rows - 1), min(A.q, A.n - 1) + 1)
    ]


def _square_factor(f: Factors, position: int) -> Formula:
    factor = (f.lower + f.upper)[position - 1]
    rows = grids.entries(as_band(factor, f.n))
    for m in range(1, f.n):
        i, j = (m, m - 1) if factor.is_lower else (m - 1, m)
        if entry_name(f, position, i, j)[1]:
            rows[i][j] = boxed(rows[i][j])
    return grids.matrix(symbols(factor.name).tex, rows)


def _factor_columns(f: Factors, rows: int, write: Callable[[Scalar], Formula]) -> list[Column]:
    columns = []
    for position, factor in enumerate(f.lower + f.upper, start=1):
        name, k = symbols(factor.name).tex, -1 if factor.is_lower else 1
        if position == f.p + 1:
            pivots = [write(value) for value in factor.diagonal[:rows]]
            columns.append(Column(_diagonal_head(name, 0), pivots))
        cells = [BLANK] * rows
        for i in range(rows):
            if 0 <= i + k < f.n:
                formula = write(factor.off[min(i, i + k)])
                cells[i] = boxed(formula) if entry_name(f, position, i, i + k)[1] else formula
        columns.append(Column(_diagonal_head(name, k), cells))
    return columns
