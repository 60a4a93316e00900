"""The problems on a class's worksheets. A seed's problem must not change once it is released."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux import factorize, gallery
from darboux.base import EXACT_DIGITS, Array, BandedMatrix, InputError, has_more_digits, leading
from darboux.export import Exercise
from darboux.factor import Factors, factor_band
from darboux.stability import known_solution
from pages.model.built import BuiltProblem, build_problem
from pages.model.limits import MAX_SEED
from pages.model.problem import Problem
from pages.model.rhs import right_hand_side
from pages.model.subject import matrix_name_in_full

# More than this does not fit on a page.
SHEET_ROWS, WIDEST = 10, 4
_LATEX_ROWS, _LATEX_DIGITS = 7, 5


def exercise(p: int, seed: int) -> Exercise:
    """Multiply factors in which no γ is zero, so that the table cannot break down."""
    example = gallery.whole_numbers(p + 3, p, 1, seed, exact=True)
    A = example.matrix
    # Each sheet has an x of its own, so that a neighbour's answer is of no use.
    x = np.random.RandomState([seed, p]).choice([-3, -2, -1, 1, 2, 3], A.n)
    return Exercise(seed, A, factorize(A, example.start), A @ x.astype(object))


def own_exercise(problem: Problem, rows: int) -> Exercise:
    """Make a sheet of the problem in fractions, with its own b, or say why there can be none.

    A longer matrix gives its leading block, whose table is the top of its own.
    """
    problem = replace(problem, arithmetic="exact", padding=0.0)
    if problem.upload and _has_no_start(problem) and max(problem.upload.bands["stored"]) <= WIDEST:
        problem = replace(problem, ordering="stored")  # The solver may have chosen another.
    built = build_problem(problem)
    if not 1 <= built.A.p <= WIDEST or built.A.n < 3 or built.A.q >= rows:
        raise InputError(
            f"A worksheet needs at least 3 rows, p from 1 to {WIDEST} and a small q. This matrix "
            f"has N = {built.A.n:,}, p = {built.A.p:,} and q = {built.A.q:,}."
        )
    block = leading(built.A, rows)
    A = BandedMatrix(block.p, block.q, _as_fractions(block.ab))
    name = matrix_name_in_full(problem)
    if problem.rhs in ("none", "known"):
        b = A @ known_solution(A.n, exact=True)
    else:
        b = _as_fractions(right_hand_side(problem, built)[0][: A.n])
    if A.n < built.A.n:
        name += f", only its first {A.n} of {built.A.n:,} rows and columns"
    return Exercise(0, A, _factors(A, built), b, name)


def latex_exercise(problem: Problem) -> Exercise:
    """LaTeX has less room than the printed page, whose type shrinks."""
    exercise = own_exercise(problem, _LATEX_ROWS)
    if any(has_more_digits(x, _LATEX_DIGITS) for x in exercise.f.table.values.flat):
        raise InputError("These fractions are too long for a worksheet in LaTeX. Try a smaller N.")
    return exercise


def longest_digits(exercise: Exercise) -> int:
    fractions = [*exercise.f.table.values.flat, *exercise.f.substitute(exercise.b)]
    return int(math.log10(max(max(abs(x.numerator), x.denominator) for x in fractions))) + 1


def _has_no_start(problem: Problem) -> bool:
    return problem.start == problem.upper_start == "own"


def _factors(A: BandedMatrix, built: BuiltProblem) -> Factors:
    """If the user has chosen no start and the solver's does not do, whole numbers are tried."""
    starts = [(built.start, built.upper_start)]
    if _has_no_start(built.problem):
        starts += [([k] * len(built.start), [k] * len(built.upper_start)) for k in range(4)]
    for lower, upper in starts:
        try:
            return factor_band(A, _as_fractions(lower), _as_fractions(upper), "exact", EXACT_DIGITS)
        except (LinAlgError, InputError) as error:
            reason = str(error)
    raise InputError(f"There is no worksheet for this problem. {reason}")


def _as_fractions(values: Any) -> Array:
    """A float counts as the decimal that it was written as."""
    values = np.asarray(values, object)
    if any(isinstance(x, complex) for x in values.flat):
        raise InputError("A worksheet has no complex numbers. Choose a real A, b and start.")
    return np.array(
        [Fraction(str(x) if isinstance(x, float) else x) for x in values.flat], object
    ).reshape(values.shape)


def exercises(p: int, first_seed: int, sheets: int) -> list[Exercise]:
    """Count the seeds upward, past any that repeats a matrix. After the largest seed comes 0."""
    by_matrix: dict[tuple[object, ...], Exercise] = {}
    seed = first_seed
    while len(by_matrix) < sheets:
        candidate = exercise(p, seed)
        by_matrix.setdefault(tuple(candidate.A.toarray().flat), candidate)
        seed = (seed + 1) % (MAX_SEED + 1)
    return list(by_matrix.values())
