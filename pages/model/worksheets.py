"""The problems on a class's worksheets. A seed's problem must not change once it is released."""

import numpy as np
from numpy.linalg import LinAlgError

from darboux import factorize, gallery
from darboux.base import InputError, leading
from darboux.export import Exercise
from darboux.stability import known_solution
from pages.model.built import BuiltProblem
from pages.model.limits import MAX_SEED

_MOST_ROWS, _MOST_P, _LARGEST = 7, 4, 10**5  # More than this does not fit on one page.


def exercise(p: int, seed: int) -> Exercise:
    """Multiply factors in which no γ is zero, so that the table cannot break down."""
    example = gallery.whole_numbers(p + 3, p, 1, seed, exact=True)
    A = example.matrix
    # Each sheet has an x of its own, so that a neighbour's answer is of no use.
    x = np.random.RandomState([seed, p]).choice([-3, -2, -1, 1, 2, 3], A.n)
    return Exercise(seed, A, factorize(A, example.start), A @ x.astype(object))


def own_exercise(built: BuiltProblem, name: str) -> Exercise:
    """Make a sheet of the present problem, or say why it is not one to do by hand.

    A longer matrix gives its leading block, whose table is the top of its own.
    """
    A = leading(built.A, _MOST_ROWS)
    if not 1 <= A.p <= _MOST_P or A.n < 3:
        raise InputError(f"A worksheet needs at least 3 rows, and p from 1 to {_MOST_P}.")
    if built.arithmetic != "exact":
        raise InputError("A worksheet needs exact arithmetic, and so real numbers.")
    try:
        f = factorize(A, built.start, upper_start=built.upper_start)
    except LinAlgError:
        raise InputError("A worksheet needs a table that does not break down.") from None
    if any(max(abs(x.numerator), x.denominator) >= _LARGEST for x in f.table.values.flat):
        raise InputError("These fractions are too long for a worksheet. Try a smaller N.")
    name += f", its first {A.n} rows and columns" * (A.n < built.A.n)
    return Exercise(0, A, f, A @ known_solution(A.n, exact=True), name)


def exercises(p: int, first_seed: int, sheets: int) -> list[Exercise]:
    """Count the seeds upward, past any that repeats a matrix. After the largest seed comes 0."""
    by_matrix: dict[tuple[object, ...], Exercise] = {}
    seed = first_seed
    while len(by_matrix) < sheets:
        candidate = exercise(p, seed)
        by_matrix.setdefault(tuple(candidate.A.toarray().flat), candidate)
        seed = (seed + 1) % (MAX_SEED + 1)
    return list(by_matrix.values())
