"""Lessons on whether the columns of the table converge."""

import numpy as np

from darboux.base import Array, factor_name, short
from darboux.stability import predicted_limits, trajectory
from pages.course.lesson import Illustration, Lesson, Opening, Setting, factors, matrix_and_table
from pages.figures import trajectories
from pages.figures.palette import lower_colour
from pages.figures.wandering import wandering
from pages.model.built import BuiltProblem
from pages.model.glossary import GOLDEN_START, GROWTH


def _columns(built: BuiltProblem) -> tuple[Array, Array]:
    g, limits = (
        trajectory(built.A, built.start, built.upper_start, "lower"),
        predicted_limits(built.A),
    )
    assert limits is not None
    return g, limits


def _roots(built: BuiltProblem) -> Illustration:
    g, limits = _columns(built)
    shown = [(s, factor_name("L", s + 1), lower_colour(s + 1)) for s in range(built.A.p)]
    return Illustration(
        [trajectories.columns(g, {}, shown, limits, 340)],
        f"In row {len(g)} the three columns hold **{', '.join(short(x, 6) for x in g[-1])}**.",
    )


def _wandering(built: BuiltProblem) -> Illustration:
    g, limits = _columns(built)
    return Illustration(
        [wandering(g[:, 0], limits, factor_name("L", 1), lower_colour(1))],
        f"The columns would have to tend to {short(limits[0])} and {short(limits[1])}. Here the "
        f"largest γ has size {short(np.abs(g).max(), 3)}, "
        f"and **the growth is {short(factors(built).growth, 3)}**.",
    )


ROOTS = Lesson(
    "What the γ’s do in a long table",
    Opening(
        "matrix=constant&n=6&p=3&diagonals=6,11,6,1&arithmetic=float64&start=5",
        matrix_and_table,
        "These are the first rows of the table, with 5 in every boxed cell.",
    ),
    "A lower triangular matrix has the constant diagonals 6, 11, 6, 1. "
    "What do the three columns of its table do, far down?",
    ("They tend to 1, 2 and 3", "They tend to 6, 11 and 6", "That depends on the start"),
    1,
    "The starting data",
    {
        key: Setting(
            label, f"matrix=constant&n=50&p=3&diagonals=6,11,6,1&arithmetic=float64&start={start}"
        )
        for key, label, start in (
            ("zeros", "Zeros", "zeros"),
            ("fives", "Fives", "5"),
            ("negative", "−4, −2, −1", "-4,-2,-1"),
        )
    },
    _roots,
    "Multiplying matrices with constant diagonals is multiplying polynomials, and "
    "1 + 6z + 11z² + 6z³ = (1 + z)(1 + 2z)(1 + 3z). A table that settles must therefore settle on "
    "1, 2 and 3, the roots of r³−6r²+11r−6. Almost every start takes them smallest first, "
    "and is forgotten on the way: the first column’s distance halves in each row. "
    "This is Bernoulli’s root finder.",
    page="stability",
)

WANDERING = Lesson(
    "Choosing a start for a smoother",
    Opening(
        "matrix=whittaker&n=2000&arithmetic=float64&start=-1",
        _wandering,
        "These are the first factor’s γ’s from the start −1. Some of them are huge.",
    ),
    "The Whittaker smoother is real, symmetric and well conditioned. "
    "Which starting data keep its γ’s small over 2,000 rows?",
    ("Zeros", "Ones", "Complex numbers"),
    3,
    "The starting data",
    {
        name: Setting(name.title(), f"matrix=whittaker&n=2000&arithmetic=float64&start={name}")
        for name in ("zeros", "ones", "golden")
    },
    _wandering,
    "Real γ’s cannot tend to a complex root, so they wander along the real line for ever, and now "
    "and then pass close to a value that breaks down: each spike is such a near miss. "
    "A complex start circles the root instead. "
    "The solution is still real: its imaginary part is only rounding error, and is dropped.",
    page="stability",
    definitions=(GOLDEN_START, GROWTH),
)
