"""The lesson on what rounding does to the γ's, and to the entries."""

import numpy as np

from darboux.base import short
from darboux.spectrum import compare_solutions
from pages.course.lesson import Illustration, Lesson, Opening, Setting, factors, matrix_and_table
from pages.figures.spectrum import correct_digits
from pages.model.built import BuiltProblem


def _both_ways(built: BuiltProblem) -> Illustration:
    signs = (-1) ** np.arange(built.A.n)
    ours, theirs = compare_solutions(built.A, factors(built), signs)
    with_ones = compare_solutions(built.A, factors(built), abs(signs))
    answers = {"From the rounded γ’s": ours, "From the rounded entries, by LAPACK": theirs}
    return Illustration(
        [correct_digits(answers, "Row of x, from 0", 0)],
        f"The largest relative error in x is **{short(ours.error, 1)} from the γ’s**, and "
        f"{short(theirs.error, 1)} from the entries. With b = ones, it would be "
        f"{short(with_ones[0].error, 1)} and {short(with_ones[1].error, 1)}.",
    )


HILBERT = Lesson(
    "Two ways to store Hilbert’s matrix",
    Opening(
        "matrix=hilbert&n=4",
        matrix_and_table,
        "This is Hilbert’s matrix for N = 4, as its entries and as the γ’s of its lower side.",
    ),
    "Hilbert’s matrix has the entries 1/(i + j + 1). For N = 13, round either its entries or its "
    "exact γ’s to float64, and solve for b = (1, −1, 1, …). Which gives the better x?",
    ("The entries", "The γ’s", "Neither: A is too ill-conditioned"),
    2,
    "The size",
    {str(n): Setting(f"N = {n}", f"matrix=hilbert&n={n}") for n in (4, 7, 10, 13)},
    _both_ways,
    "The γ’s are better data than the entries. Rounding the entries spoils x "
    "before any solver starts. But all γ’s are positive, so with alternating signs in b each "
    "sweep adds numbers of one sign, and nothing cancels. "
    "The γ’s must be exact first: computing them in float64 would lose the gain.",
    page="eigenvalues",
    first="13",
)
