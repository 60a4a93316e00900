"""The problems on a class's worksheets. A seed's problem must not change once it is released."""

import numpy as np

from darboux import factorize, gallery
from darboux.export import Exercise
from pages.model.limits import MAX_SEED


def exercise(p: int, seed: int) -> Exercise:
    """Multiply factors in which no γ is zero, so that the table cannot break down."""
    example = gallery.whole_numbers(p + 3, p, 1, seed, exact=True)
    A = example.matrix
    # Each sheet has an x of its own, so that a neighbour's answer is of no use.
    x = np.random.RandomState([seed, p]).choice([-3, -2, -1, 1, 2, 3], A.n)
    return Exercise(seed, A, factorize(A, example.start), A @ x.astype(object))


def exercises(p: int, first_seed: int, sheets: int) -> list[Exercise]:
    """Count the seeds upward, past any that repeats a matrix. After the largest seed comes 0."""
    by_matrix: dict[tuple[object, ...], Exercise] = {}
    seed = first_seed
    while len(by_matrix) < sheets:
        candidate = exercise(p, seed)
        by_matrix.setdefault(tuple(candidate.A.toarray().flat), candidate)
        seed = (seed + 1) % (MAX_SEED + 1)
    return list(by_matrix.values())
