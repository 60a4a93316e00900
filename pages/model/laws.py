"""The growth against N or p: which matrices are tried, and what the results show."""

from dataclasses import replace
from functools import lru_cache
from threading import Lock
from typing import NamedTuple

import numpy as np

from darboux.base import (
    Array,
    BandedMatrix,
    BreakdownError,
    InputError,
    RangeError,
    Scalar,
    ZeroPivotError,
    astype,
    choose_dtype,
    leading,
    short,
    superscript,
)
from darboux.stability import (
    LEAST_RANGE,
    RANDOM_STARTS,
    Law,
    growth_by_size,
    law_in_size,
    law_in_width,
    random_growth,
)
from pages.model.built import BuiltProblem, bands, build_matrix, build_problem, fingerprint
from pages.model.catalogue import CATALOGUE, largest_n
from pages.model.editing import edited
from pages.model.limits import LAW_ROWS, LAW_ROWS_FOR_P, LAW_WORK, PLAYER_P, row_work
from pages.model.problem import Problem

KINDS = ("real", "complex")
QUANTILES = (0.1, 0.5, 0.9)
# A path multiplies up to p − 1 starting values, so values above 1 would add a law of their own.
REACH = {"N": 2, "p": 1}
_SAME = 1.1  # Growths within this factor look the same in the picture.
_ROUND_SIZES = [step * 10**power for power in range(1, 5) for step in (1, 2, 5)]
# One viewer computes at a time. A class that asks for the same law then waits for it only once.
_computing = Lock()


class Case(NamedTuple):
    """The leading blocks of A are tried, from random starts and from the viewer's."""

    problem: Problem  # A is this problem's matrix, or its leading block.
    A: BandedMatrix
    sizes: list[int]
    start: list[Scalar]
    upper_start: list[Scalar]


class Study(NamedTuple):
    variable: str  # This is "N" or "p".
    cases: list[Case]
    x: Array
    present: Array
    spread: Array  # These are the `QUANTILES` of the random starts' growth, as [x, kind, quantile].
    laws: list[Law | None]  # Each fits the medians of one kind.


def is_p_free(problem: Problem) -> bool:
    return problem.matrix in CATALOGUE and "p" in CATALOGUE[problem.matrix].options


def against_n(built: BuiltProblem) -> Study:
    """An example is made as long as time allows. Any other matrix has only its own rows."""
    problem = built.problem
    rows = max(n for n in _ROUND_SIZES if n <= LAW_ROWS and n * row_work(built.A) <= LAW_WORK)
    if problem.matrix not in ("typed", "upload"):
        longer = replace(problem, n=min(rows, largest_n(problem)))
        problem = longer if bands(longer) == (built.A.p, built.A.q) else problem
    problem = replace(problem, arithmetic="float64")
    A = leading(built.A if problem.upload else build_matrix(problem).factored, rows)
    A = astype(A, choose_dtype("float64", A.ab))
    try:
        case = Case(problem, A, _sizes(A), built.start, built.upper_start)
        present, spread = _results(case, built, "N")
    except (ZeroPivotError, RangeError) as error:  # The rows above it still have factors.
        A = leading(A, error.row)
        case = Case(problem, A, _sizes(A), built.start, built.upper_start)
        present, spread = _results(case, built, "N")
    x = np.array(case.sizes)
    return Study("N", [case], x, present, spread, [law_in_size(x, y) for y in spread[..., 1].T])


def against_p(built: BuiltProblem) -> Study:
    """Each case is what the sidebar gives for that p, with its start."""
    rows, cases, results = min(built.problem.n, LAW_ROWS_FOR_P), [], []
    problem = edited(built.problem, n=rows, arithmetic="float64")
    for p in range(2, max(min(PLAYER_P, rows - 1), 2) + 1):
        other = build_problem(wider := edited(problem, p=p))
        case = Case(wider, other.A, [rows], other.start, other.upper_start)
        try:
            results.append(_results(case, built, "p"))
        except (ZeroPivotError, RangeError):  # No start helps this p.
            continue
        cases.append(case)
    if not cases:
        raise InputError(f"At N = {rows}, A = LU fails for every p. Choose another matrix.")
    x = np.array([case.A.p for case in cases])
    present, spread = (np.concatenate(parts) for parts in zip(*results, strict=True))
    return Study("p", cases, x, present, spread, [law_in_width(x, y) for y in spread[..., 1].T])


def _sizes(A: BandedMatrix) -> list[int]:
    least = max(A.p, A.q) + 1
    if A.n < least:
        raise InputError("In float64 this matrix has too few rows before a zero pivot.")
    sizes = _ROUND_SIZES if A.n > 30 else range(A.n)
    return [*(n for n in sizes if least <= n < A.n), A.n]


def _results(case: Case, built: BuiltProblem, variable: str) -> tuple[Array, Array]:
    present = growth_by_size(case.A, case.start, case.upper_start, case.sizes)
    f = built.outcome
    if isinstance(f, BreakdownError) and case.A.p == built.A.p:  # Rounding may miss the zero.
        present[np.array(case.sizes) > f.table.position(f.gamma_index)[0]] = np.inf
    return present, _spread(case, REACH[variable])


def _spread(case: Case, reach: float) -> Array:
    known = _known_spread(fingerprint(case.A), reach)
    if not known:
        with _computing:
            if not known:
                growth = random_growth(case.A, case.sizes, reach)
                known.append(np.moveaxis(np.quantile(growth, QUANTILES, 2, method="lower"), 0, 2))
    return known[0]


@lru_cache(maxsize=2048)
def _known_spread(matrix: str, reach: float) -> list[Array]:
    """Return the list that keeps a result for all viewers. The matrix itself is not kept."""
    return []


def finding(study: Study) -> str:
    return f"{_law_sentence(study)} {_forgetting(study)}".strip()


def _forgetting(study: Study) -> str:
    """Say from which N on the random starts all have about the same growth, if they do."""
    low, high = study.spread.min(axis=(1, 2)), study.spread.max(axis=(1, 2))
    first = max(np.flatnonzero(~(np.isfinite(high) & (high <= _SAME * low))) + 1, default=0)
    if study.variable != "N" or first >= len(study.x) - 1:
        return ""
    return f"From N = {study.x[first]:,} on, most random starts share one growth."


def _law_sentence(study: Study) -> str:
    """Say which law the medians follow."""
    real, other = (law and _verb(law) for law in study.laws)
    if real and real == other:
        said = f"the growth of random starts {real}, whether they are real or complex"
    elif real and other:
        if all(law and law.kind == "geometric" for law in study.laws):
            other = other.removeprefix("is multiplied ").removesuffix(" with each diagonal")
        said = f"the growth of real starts {real}, and that of complex starts {other}"
    elif real or other:
        said = f"the growth of {KINDS[not real]} starts {real or other}"
        said += f", and no simple law fits {KINDS[bool(real)]} ones"
    else:
        said = "no simple law fits the growth of random starts"
    return f"Up to {study.variable} = {study.x[-1]:,}, {said}."


def _verb(law: Law) -> str:
    if law.kind == "bounded":
        return "stays bounded"
    if law.kind == "power":
        return f"rises about like {_power(law)}"
    return f"is multiplied by about {short(law.rate, 2)} with each diagonal"


def law_name(law: Law) -> str:
    return "Bounded" if law.kind == "bounded" else f"Like {_power(law)}"


def _power(law: Law) -> str:
    if law.kind == "geometric":
        return f"{short(law.rate, 2)}ᵖ"
    return "N" if law.rate == 1 else f"N{superscript(int(law.rate))}"


def method(study: Study) -> str:
    """Say what was computed, and what is missing from the picture."""
    A, reach = study.cases[0].A, REACH[study.variable]
    sentences = [
        f"A line is the median of {RANDOM_STARTS} seeded starts. Its band holds the middle 80%.",
        f"Their real parts lie between −{reach} and {reach}.",
    ]
    if min(A.p, A.q) > 1:
        sentences.append("They are on the lower side, and the upper side has the golden start.")
    if study.variable == "N":
        sentences.append(f"Each N is a leading block of the matrix with {A.n:,} rows.")
        if study.x[-1] < LEAST_RANGE * study.x[0]:
            sentences.append("That is too few to show a law.")
    else:
        sentences.append("At each p, this start keeps its preset, or fills its new cells with 1.")
        if study.cases[0].problem.matrix == "constant":
            sentences.append("A new diagonal holds ones.")
    if not np.isfinite(study.present).all():
        sentences.append("Where this start is not drawn, it breaks down.")
    return " ".join(sentences)
