"""Lessons on what the factorization is."""

from darboux.base import count, short
from darboux.factor import cascade_rows
from pages.course.lesson import (
    Illustration,
    Lesson,
    Opening,
    Setting,
    factors,
    known_rhs,
    matrix_and_table,
)
from pages.figures import matrices
from pages.figures.palette import factor_colours
from pages.figures.tables import cascade_table, gamma_table
from pages.model.built import BuiltProblem
from pages.model.glossary import GROWTH


def _tridiagonal(built: BuiltProblem) -> Illustration:
    f = factors(built)
    strip = matrices.strip(built.A, f.lower + f.upper, factor_colours(f.p, f.q), -1)
    free = (
        f"{count(len(f.start), 'cell')} of the table can be chosen"
        if f.start
        else "nothing can be chosen"
    )
    return Illustration(
        [strip, gamma_table(f.table)],
        f"With p = {f.p} there are **{len(f.lower + f.upper)} factors**, and {free}.",
    )


def _many(built: BuiltProblem) -> Illustration:
    f = factors(built)
    stages = cascade_rows(f, known_rhs(built), f.n)
    cascade = cascade_table(stages, [x.name for x in f.lower + f.upper], factor_colours(f.p, f.q))
    x = ", ".join(map(short, stages[-1]))
    return Illustration(
        [gamma_table(f.table), cascade],
        f"From γ₂ = {short(f.gamma(2))} follow γ₃ = {short(f.gamma(3))} "
        f"and γ₅ = {short(f.gamma(5))}. The solution is **({x})**.",
    )


def _pascal(built: BuiltProblem) -> Illustration:
    f = factors(built)
    computed = [step.value for step in f.steps()]
    ones, negative = computed.count(1), sum(value < 0 for value in computed if value)
    return Illustration(
        matrix_and_table(built).figures,
        f"Of the {len(computed)} computed γ’s, **{ones} equal 1** and {negative} are negative. "
        f"The growth is {short(f.growth, 3)}.",
    )


TRIDIAGONAL = Lesson(
    "How many factors a band needs",
    Opening(
        "matrix=whole&n=6&p=1&q=1&seed=1",
        _tridiagonal,
        "This A is tridiagonal. Its two factors stand beside it, and their entries in the γ table.",
    ),
    "The tridiagonal algorithm writes A as two bidiagonal matrices, L and U. Now give A three "
    "diagonals below the main one, and still one above. How many bidiagonal factors does it take?",
    ("Still two", "Four", "One for each row"),
    2,
    "Diagonals below the main one",
    {str(p): Setting(f"p = {p}", f"matrix=whole&n=6&p={p}&q=1&seed=1") for p in (1, 2, 3, 4)},
    _tridiagonal,
    "A product of two lower bidiagonal matrices has two diagonals below the main one, and each "
    "further factor adds another. So p diagonals take p factors, and U makes one more. The factors "
    "have p(p−1)/2 more entries than L, so that many are yours to choose: the boxed starting data. "
    "For p = 1 there are none, and the table is the "
    "tridiagonal algorithm’s pivots and multipliers.",
    page="",
    first="3",
)

MANY = Lesson(
    "Solving from another start",
    Opening(
        "matrix=constant&n=5&p=2&diagonals=2,3,1&start=1",
        _many,
        "This is the table from γ₂ = 1, and the way from b through each factor to x.",
    ),
    "For p = 2 one number, γ₂, is free. You change it and solve Ax = b again. What changes?",
    ("The factors and x", "The factors, but not x", "Only γ₂ itself"),
    2,
    "The starting value",
    {
        text: Setting(
            f"γ₂ = {text}".replace("-", "−"),
            f"matrix=constant&n=5&p=2&diagonals=2,3,1&start={text}",
        )
        for text in ("0", "1", "2", "-1")
    },
    _many,
    "Every start that does not break down gives other lower factors, and another X⁽¹⁾ on the way. "
    "But their product is the same L, so from X⁽²⁾ on nothing differs. In exact arithmetic the "
    "choice cannot matter. The next lesson turns to floating point.",
    page="residual",
)

PASCAL = Lesson(
    "The γ table of Pascal’s matrix",
    Opening(
        "matrix=pascal&n=5&start=5&upper_start=zeros",
        _pascal,
        "This is Pascal’s matrix, and its table with 5 in every boxed cell.",
    ),
    "Pascal’s matrix holds the binomial coefficients. Start its table from zeros. "
    "What are the computed γ’s?",
    ("Binomial coefficients", "All 0", "All 1"),
    3,
    "Every starting value",
    {
        text: Setting(text.replace("-", "−"), f"matrix=pascal&n=5&start={text}&upper_start=zeros")
        for text in ("0", "-1", "5")
    },
    _pascal,
    "With zeros as starting data, the factors are those of Neville elimination, which clears each "
    "entry with the row just above it. For Pascal’s matrix that step is the rule of Pascal’s "
    "triangle, so each multiplier is 1. Pascal’s matrix is totally positive: none of its minors is "
    "negative. For such a matrix zeros give no negative γ, nothing cancels, and the growth is 1, "
    "the least there is.",
    page="",
    definitions=(GROWTH,),
)
