"""Lessons on breakdown and on the loss of accuracy."""

from darboux.base import UNIT_ROUNDOFF, BreakdownError, ZeroPivotError, gamma_name, short
from darboux.stability import lapack_answer, lapack_arithmetic
from pages.course.lesson import (
    Illustration,
    Lesson,
    Opening,
    Setting,
    answers,
    factors,
    known_rhs,
    known_x,
)
from pages.figures import matrices, residuals
from pages.figures.palette import DARBOUX
from pages.figures.tables import gamma_table, solutions_table
from pages.model.built import BuiltProblem
from pages.model.glossary import BACKWARD_ERROR, GROWTH
from pages.model.verdicts import verdict


def _breakdown(built: BuiltProblem) -> Illustration:
    table = gamma_table(built.leading_tables.tables[0])
    if isinstance(built.outcome, BreakdownError):
        k, zero = built.outcome.gamma_index, built.outcome.zeros[0]
        return Illustration(
            [table],
            f"Here {gamma_name(zero)} is exactly 0, so **the table stops at {gamma_name(k)}**.",
        )
    f, answer = factors(built), answers(built)[0]
    return Illustration(
        [table, solutions_table(known_x(built), answer.x)],
        f"Here γ₆ = {short(f.gamma(6))} is not quite 0, so nothing stops, "
        f"and γ₈ = {short(f.gamma(8))}. "
        f"**The backward error is {short(answer.backward_error, 2)}**, "
        "where a good start "
        f"gives at most about {short(UNIT_ROUNDOFF[f.arithmetic], 1)}.",
    )


def _anyway(built: BuiltProblem) -> Illustration:
    lapack = lapack_answer(built.A, known_rhs(built), built.arithmetic)
    assert lapack
    precision = lapack_arithmetic(built.arithmetic)
    theirs = f"LAPACK’s backward error is {short(lapack.backward_error, 2)}"
    if precision != built.arithmetic:
        theirs += f", but it has no {built.arithmetic} and works in {precision}"
    if isinstance(built.outcome, ZeroPivotError):
        row = built.outcome.row
        pivot = (
            f"**The pivot U[{row}, {row}] is zero** (rows count from 0), "
            "so there is no A = LU to start from."
        )
        return Illustration(
            [matrices.numbers(built.A, DARBOUX, "A")],
            f"{pivot} With a row exchange, {theirs}."
            " The solver first tries another order of the rows and columns.",
        )
    steps = answers(built)
    figure = residuals.refinement(steps, lapack, UNIT_ROUNDOFF[built.arithmetic])
    return Illustration(
        [figure], f"**{verdict(steps, built.arithmetic, factors(built).growth)[1]}** {theirs}."
    )


def _first_solve(built: BuiltProblem) -> Illustration:
    lapack = lapack_answer(built.A, known_rhs(built), built.arithmetic)
    assert lapack
    return Illustration([residuals.by_row("|b − Ax|", answers(built)[0].residual, lapack.residual)])


_BROKEN = "matrix=constant&n=6&p=2&diagonals=2,3,1&start=7/3"
BREAKDOWN = Lesson(
    "What rounding does to a breakdown",
    Opening(
        f"{_BROKEN}&arithmetic=exact", _breakdown, "In fractions, the table stops at the red cell."
    ),
    "For the constant diagonals 2, 3, 1, the start γ₂ = 7/3 leads to a division by zero. "
    "What happens in float64?",
    ("The same error", "No error, and a good answer", "No error, and a bad answer"),
    3,
    "The arithmetic",
    {
        name: Setting(label, f"{_BROKEN}&arithmetic={name}")
        for name, label in (("float64", "float64"), ("exact", "Fractions"))
    },
    _breakdown,
    "Floating point cannot hold 7/3, so the divisor misses zero by a rounding error. "
    "Dividing by it "
    "makes two huge γ’s that should cancel, and they take the other digits with them. "
    "The breakdown "
    "is the kinder failure, since it tells you. "
    "That is why the solver checks every answer against A.",
    page="",
    definitions=(BACKWARD_ERROR,),
)

_GRID = "matrix=poisson&start=ones&n={0}&p={1}&arithmetic={2}"
ANYWAY = Lesson(
    "Solving twice with poor factors",
    Opening(
        _GRID.format(100, 10, "float64"),
        _first_solve,
        "This is the residual of the first solve, beside that of LAPACK, the standard solver.",
    ),
    "On a 10×10 Poisson grid the factors lose many digits. "
    "You solve for the residual with "
    "those same poor factors, and correct x by the result. What happens?",
    ("The error stays as it is", "The lost digits come back", "The error grows"),
    2,
    "The matrix",
    {
        "grid": Setting("10×10, float64", _GRID.format(100, 10, "float64")),
        "narrow": Setting("6×6, float16", _GRID.format(36, 6, "float16")),
        "wide": Setting("9×9, float16", _GRID.format(81, 9, "float16")),
        "pivot": Setting(
            "A zero pivot",
            "matrix=typed&entries=1,2,,;2,4,1,;1,3,5,1;,1,2,6&arithmetic=float64",
            "solve",
        ),
    },
    _anyway,
    "Refinement corrects x by its residual, and works while the factors keep some digits. "
    "Growth rises quickly with the width of the band, until none are left. "
    "At a zero pivot no start can help. Band LU with row exchanges mends both.",
    page="residual",
    definitions=(GROWTH, BACKWARD_ERROR),
)
