"""Worksheets that a student can do with nothing else at hand, and their keys, one to a page."""

from collections.abc import Iterable, Sequence
from math import ceil, prod
from typing import NamedTuple

from darboux.base.arithmetic import Array, Scalar
from darboux.base.banded import BandedMatrix
from darboux.export.subject import Subject, describe_starts
from darboux.export.tex import grids, network
from darboux.export.tex.document import LINE_WIDTH, document, heading
from darboux.export.tex.numbers import Formula, gamma, number
from darboux.factor.entries import trimmed_product
from darboux.factor.factors import Factors, cascade_rows
from darboux.factor.steps import Step

_WORKED = 2  # The first cell has no product and no division, so the second is worked too.
_TABLE_HEIGHT, _TALLEST_ROW = 73, 15  # These are in millimetres.
_PREAMBLE = (
    network.PREAMBLE
    + r"""\geometry{top=14mm,bottom=14mm}
\pagestyle{empty}
\setlength{\parskip}{0.8ex}
\newcommand{\task}[1]{\par\smallskip{\bfseries\boldmath\color{accent}#1}\ }
\newcommand{\blank}{{\color{black!45}\setlength{\fboxsep}{0pt}%
  \raisebox{-1.1mm}{\fbox{\rule{0pt}{4.2mm}\hspace{8mm}}}}}
"""
)
_RULE = r"""The table below is a network, with a level \emph{wire} for each row of the matrix.
The cell $\gamma$ in row $m$ and column $L^{(s)}$ is that factor's entry $(m, m-1)$,
drawn as a \emph{ramp} from wire $m$ up to wire $m-1$.
A \emph{path} runs from the left edge to the right, level or up a ramp,
and is worth the product of its ramps.
\begin{center}\vspace{-1ex}
\fcolorbox{accent}{accent!6}{\strut\ The entry $L[i,j]$ is the sum over all paths
from wire $i$ on the left to wire $j$ on the right.\ }
\vspace{-1ex}\end{center}
Fill the table row by row, from left to right. For a cell in row $m$, follow its ramp
straight on, up to the right edge, and call the wire there $j$.
Then that cell is the only unknown in the sum for $L[m,j]$.
The thick line shows this for the second worked cell."""
_STARTING_DATA = r"""
The lines of the shaded cells run off the top, so no entry fixes them:
they are the \emph{starting data}, and are given."""


class Exercise(NamedTuple):
    """A has 1 ≤ p ≤ 4, from 3 to 7 rows, and short numbers in its factors."""

    seed: int
    A: BandedMatrix
    f: Factors
    b: Array
    name: str = ""  # Without one, it is the example in whole numbers that has this seed.


def worksheets_latex(exercises: Iterable[Exercise]) -> str:
    """Write the task, the rule, the first cells and the empty table of each exercise."""
    return document(map(_worksheet, exercises), _PREAMBLE)


def keys_latex(exercises: Iterable[Exercise]) -> str:
    """Write A, L, U, the table with each cell's working, and x, for each exercise."""
    return document(map(_key, exercises), _PREAMBLE)


def _worksheet(exercise: Exercise) -> str:
    f = exercise.f
    worked = f.steps()[:_WORKED]
    L, U = _triangles(f)
    for i in range(f.n):
        for j in range(max(i - f.p, 0), min(i + f.q + 1, f.n)):
            if (i, j) not in [step.entry for step in worked]:
                (L if j < i else U)[i][j] = Formula(r"\blank", 24)
    last = worked[-1]
    table = network.table_picture(
        f.table, _row_height(f), [step.k for step in worked], (last.k, *last.divisor)
    )
    vectors = _vectors(exercise)
    stages = list(vectors)
    systems = [rf"$L^{{({s})}}{stages[s]} = {stages[s - 1]}$" for s in range(1, f.p + 1)]
    A = _matrix_a(exercise)
    task = (
        rf"Write $A = {_product(f)}$, where each $L^{{(s)}}$ has ones on its diagonal and one "
        r"diagonal below it, and then solve $Ax = b$. "
        rf"Rows and columns count from 0. {_kind_of_answers(exercise)}\par\smallskip"
        r"\task{1. Find $A = LU$} by elimination, without row exchanges; $L$ holds the "
        r"multipliers. Copy the diagonal of $U$, the \emph{pivots}, down column $U$ of the table."
    )
    parts = [
        _heading("worksheet", exercise, r"Name \rule[-2pt]{55mm}{0.4pt}"),
        # Long numbers may add a line or two, which must not push the table to a second page.
        r"\enlargethispage{8mm}",
        rf"\parbox{{{LINE_WIDTH - A.width:.0f}pt}}{{\raggedright {task}}}\hfill ${A.tex}$",
        _triangles_side_by_side(L, U),
        rf"\task{{2. {f'Split $L$ into {f.p} factors' if f.p > 1 else 'Fill the table'}.}} "
        + _RULE
        + _STARTING_DATA * (f.p > 1),
        *(_worked_cell(f, step) for step in worked),
        r"\task{3. Solve $Ax = b$} beside the table, one factor at a time: "
        + ", ".join(systems)
        + rf", each from the top down, and then $Ux = {stages[-2]}$ from the bottom up.",
        table + "\\hfill\n" + network.vectors_picture(vectors, _row_height(f), ["b"]),
        r"\clearpage",
    ]
    return "\n\n".join(parts)


def _key(exercise: Exercise) -> str:
    f, vectors = exercise.f, _vectors(exercise)
    table = network.table_picture(f.table, _row_height(f), range(1, f.table.size + 1))
    solution = ", ".join(number(value).tex for value in vectors["x"])
    parts = [
        _heading("answer key", exercise),
        r"\topic{1. $A = LU$}",
        grids.side_by_side([_matrix_a(exercise)]),
        _triangles_side_by_side(*_triangles(f)),
        rf"\topic{{2. $A = {_product(f)}$\hfill 3. $x = ({solution})$}}",
        table + "\\hfill\n" + network.vectors_picture(vectors, _row_height(f), vectors),
        r"\task{The working.} Each cell is (its entry of $L$ $-$ the other paths) / "
        "(the rest of its own path).",
        _working(f),
        r"\clearpage",
    ]
    return "\n\n".join(parts)


def _heading(kind: str, exercise: Exercise, corner: str = "") -> str:
    seed, A, f, _, name = exercise
    # The sheet leaves U whole, so the upper side's start plays no part in it.
    start = describe_starts(_triangles_as_bands(f)[0], f.start, ())
    subject = Subject(name or f"Small whole numbers, seed {seed}", A, start, f.arithmetic)
    return heading(f"Darboux factors: {kind}" + f" {seed}" * (not name), subject, corner)


def _kind_of_answers(exercise: Exercise) -> str:
    numbers = [
        exercise.f.table.values,
        _triangles_as_bands(exercise.f)[1].ab,
        *_vectors(exercise).values(),
    ]
    are_whole = all(x.denominator == 1 for array in numbers for x in array.flat)
    return "Every answer is a whole number." if are_whole else "Work in fractions."


def _product(f: Factors) -> str:
    return "".join(f"L^{{({s})}}" for s in range(1, f.p + 1)) + "U"


def _row_height(f: Factors) -> float:
    return min(_TABLE_HEIGHT / f.n, _TALLEST_ROW)


def _triangles_as_bands(f: Factors) -> tuple[BandedMatrix, BandedMatrix]:
    return trimmed_product(f, f.p, f.n), trimmed_product(f, f.p + len(f.upper), f.n, skip=f.p)


def _triangles(f: Factors) -> tuple[list[list[Formula]], list[list[Formula]]]:
    L, U = _triangles_as_bands(f)
    return grids.entries(L), grids.entries(U)


def _matrix_a(exercise: Exercise) -> Formula:
    return grids.matrix("A", grids.entries(exercise.A))


def _triangles_side_by_side(L: list[list[Formula]], U: list[list[Formula]]) -> str:
    # The entries have one width, so that the blanks and the numbers stand in even columns.
    column = "w{c}{8.4mm}"
    both = rf"${grids.matrix('L', L, column).tex}$\hfil ${grids.matrix('U', U, column).tex}$"
    spacing = r"\setlength{\arraycolsep}{1pt}\renewcommand{\arraystretch}{1.15}"
    return rf"\smallskip{{{spacing}\hfil {both}\par}}"


def _vectors(exercise: Exercise) -> dict[str, Array]:
    f = exercise.f
    names = ["b", *(f"X^{{({s})}}" for s in range(1, f.p + 1)), "x"]
    stages = cascade_rows(f, exercise.b, f.n)
    return dict(zip(names, [*stages[: f.p + 1], stages[-1]], strict=True))


def _worked_cell(f: Factors, step: Step) -> str:
    """Draw each path of a cell's entry of L, and solve their sum for the cell."""

    def term(path: Sequence[int]) -> str:
        factors = (gamma(k).tex if k == step.k else _bracketed(f.gamma(k)) for k in path)
        return r" \cdot ".join(factors)

    i, j = step.entry
    paths = [*step.terms, (step.k, *step.divisor)]
    pictures = "\\quad\n".join(network.path_picture(f.table, path, i + 1) for path in paths)
    which = "one path" if len(paths) == 1 else f"{len(paths)} paths"
    return (
        rf"\textbf{{\boldmath Worked: ${gamma(step.k).tex}$.}} "
        rf"$L[{i},{j}] = {number(step.l).tex}$ has {which}: "
        rf"${number(step.l).tex} = {' + '.join(map(term, paths))}$, "
        rf"so ${gamma(step.k).tex} = {number(step.value).tex}$.\\[1mm]"
        f"\n\\makebox[\\linewidth]{{{pictures}}}"
    )


def _working(f: Factors) -> str:
    """List each computed cell with its entry of L and its numbers, in two columns."""
    lines = []
    for step in f.steps():
        value = number(step.l).tex
        if step.terms:
            others = sum(prod(map(f.gamma, path)) for path in step.terms)
            value = f"{value} - {_bracketed(others)}"
        if step.divisor:
            numerator = f"({value})" if step.terms else value
            value = f"{numerator} / {_bracketed(prod(map(f.gamma, step.divisor)))}"
        i, j = step.entry
        result = f"{gamma(step.k).tex} = {value} = {number(step.value).tex}"
        lines.append(rf"\faint{{$L[{i},{j}]$}} & ${result}$ \\[2pt]")
    height = ceil(len(lines) / 2)
    begin = r"\makebox[86mm][l]{\begin{tabular}[t]{@{}ll}"
    columns = [lines[top : top + height] for top in range(0, len(lines), height)]
    return "%\n".join("\n".join([begin, *column, r"\end{tabular}}"]) for column in columns)


def _bracketed(value: Scalar) -> str:
    return f"({number(value).tex})" if value < 0 else number(value).tex
