"""A diagnosis says what causes the growth, what that costs, and what would help."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, approximate, choose_dtype
from darboux.base.banded import BandedMatrix, as_banded, astype, leading
from darboux.base.notation import count, equation, gamma_name, short
from darboux.factor.bidiagonal import absolute_products, growth
from darboux.factor.factoring import factor_band
from darboux.factor.factors import Factors
from darboux.factor.starts import PRESETS
from darboux.factor.steps import gamma_index
from darboux.factor.table import GammaTable
from darboux.stability.theory import lu_growth

HARMLESS = 10  # A growth below this costs less than a digit.
WORTHWHILE = 3  # A remedy is named only if it lowers the growth by this factor.
_FAR_OUT = 10  # A γ is blamed only if it is this many times the largest of a typical row.
_TINY = 1e-4  # An entry this far below its two diagonal entries is as small as padding.
_TRIED_ENTRIES = 5 * 10**5  # The presets are tried on at most this much of the band.
_DIGITS = {"exact": 16, "float64": 16, "float32": 7, "float16": 3}


def leaves_digits(growth: float, arithmetic: str) -> bool:
    """Tell whether this growth is sure to spare a digit. Fractions are judged as float64."""
    return bool(growth < 10 ** (_DIGITS[arithmetic] - 0.5))


class Culprit(NamedTuple):
    side: str
    row: int
    column: int


class Cause(NamedTuple):
    sentence: str
    reason: str = ""  # This is the sentence without the growth and its cost.
    blames_start: bool = False  # The growth is large, and other starting data might lower it.
    culprit: Culprit | None = None


def diagnose(A: object, f: Factors) -> str:
    """Explain the growth of f, a factorization of A."""
    banded = as_banded(A)
    banded = astype(banded, choose_dtype("float64", banded.ab))
    found = cause(banded, f)
    if not found.blames_start:
        return found.sentence
    advice = preset_advice(banded, f) or (
        "No preset does much better: search for the best start, or refine the solution."
        if leaves_digits(f.growth, f.arithmetic)
        else "No preset is sure to leave a digit: use the solver, which checks its x."
    )
    return f"{found.sentence} {advice}"


def cause(A: BandedMatrix, f: Factors) -> Cause:
    """Say what the growth costs and where it comes from. A is in double precision."""
    rho = f.growth
    if rho < HARMLESS:
        return Cause(
            f"The growth is {short(rho, 3)}: these starting data cost less than one digit."
        )
    costs = cost(rho, f.arithmetic)
    floor, row = lu_growth(A)
    if rho < WORTHWHILE * floor or max(f.p, f.q) < 2:
        pivot = equation(gamma_name(gamma_index(f.p, row + 1, 0)), f.table.values[row, 0])
        reason = (
            f"A = LU alone has growth {short(floor, 3)}, from the small pivot {pivot}. "
            "No start can go below that: refine, or exchange rows."
        )
        return Cause(f"The growth {short(rho, 3)} {costs}, but {reason}", reason)
    table, m, s = _culprit(f)
    # Its size must also account for about half of the lost digits, or more.
    if _excess(table, m, s) < max(_FAR_OUT, math.sqrt(rho / floor / WORTHWHILE)):
        reason = (
            "No single γ is to blame: the loss builds up over "
            f"the {len(f.lower + f.upper)} factors, most of all near row {m:,}.{_outer_gaps(A)}"
        )
        return Cause(f"The growth {short(rho, 3)} {costs}. {reason}", reason, blames_start=True)
    name = gamma_name(gamma_index(table.p, m, s), table.side)
    where = "a starting value" if m + s <= table.p else f"in row {m:,}"
    trouble = f"The trouble is {equation(name, table.values[m - 1, s])}, {where}"
    return Cause(
        f"{trouble}: it drives the growth to {short(rho, 3)}, which {costs}.{_outer_gaps(A)}",
        f"{trouble}.{_outer_gaps(A)}",
        True,
        Culprit(table.side, m, s),
    )


def cost(growth: float, arithmetic: str) -> str:
    """Say how many digits this growth costs, as the predicate of a sentence."""
    if growth < HARMLESS:
        return "costs less than one digit"
    digits = f"about {round(math.log10(growth))}" if leaves_digits(growth, arithmetic) else "all"
    rounded = "float64" if arithmetic == "exact" else arithmetic
    return (
        f"{'would' if arithmetic == 'exact' else 'can'} cost "
        f"{digits} of {rounded}’s {count(_DIGITS[arithmetic], 'digit')}"
    )


def _culprit(f: Factors) -> tuple[GammaTable, int, int]:
    """Find the largest γ on the heaviest path into the heaviest row of |L⁽¹⁾|⋯|U⁽ᑫ⁾|·1."""
    factors = f.lower + f.upper
    if f.arithmetic == "exact":
        factors = tuple(
            replace(x, diagonal=approximate(x.diagonal), off=approximate(x.off)) for x in factors
        )
    sizes = [(abs(approximate(x.diagonal)), abs(approximate(x.off)), x.is_lower) for x in factors]
    with np.errstate(all="ignore"):
        vectors = [np.ones(f.n), *absolute_products(factors, np.ones(f.n))]
        i, path = int(np.argmax(vectors.pop())), []
        for position, (diagonal, off, is_lower) in enumerate(sizes):
            v, j = vectors.pop(), i - 1 if is_lower else i + 1
            if 0 <= j < f.n and off[min(i, j)] * v[j] > diagonal[i] * v[i]:
                if is_lower and f.p > 1:
                    path.append((f.table, i, position + 1))
                elif not is_lower and f.upper_table:
                    path.append((f.upper_table, j, len(factors) - position))
                i = j
    tables = [table for table in (f.table, f.upper_table) if table and table.p > 1]
    path = path or [(table, *_largest(table.values)) for table in tables]
    # A symmetric matrix has each γ on both sides, and rounding must not choose between them.
    found = [abs(table.values[m - 1, s]) for table, m, s in path]
    return next(cell for cell, size in zip(path, found, strict=True) if size >= 0.999 * max(found))


def _excess(table: GammaTable, m: int, s: int) -> float:
    """Return this γ over the largest of a typical row, or 0 if another overshadows it."""
    sizes = abs(approximate(table.values[:-1, 1:]))
    largest = sizes.max(axis=1)
    if not 2 * sizes[m - 1, s - 1] > largest.max():
        return 0.0
    typical = np.quantile(largest[largest > 0], 0.5, method="lower")
    return float(sizes[m - 1, s - 1]) / float(typical)


def _outer_gaps(A: BandedMatrix) -> str:
    """Describe the zeros or tiny entries of the outermost diagonals, if there are any."""
    root, zeros, tiny = np.sqrt(abs(A.diagonal())), 0, 0
    for k in (k for k in (-A.p, A.q) if 1 < abs(k) < A.n):
        sizes = abs(A.diagonal(k))
        zeros += int((sizes == 0).sum())
        tiny += int(((sizes > 0) & (sizes <= _TINY * root[abs(k) :] * root[: -abs(k)])).sum())
    if tiny:
        entries = count(tiny, "tiny entry", "tiny entries")
        return f" The band’s edge has {entries}, A’s own or padding: they make tiny divisors."
    if zeros:
        return f" The band’s edge has {count(zeros, 'zero')}, forcing γ’s to 0 whatever the start."
    return ""


def _largest(values: Array) -> tuple[int, int]:
    row, column = divmod(int(np.argmax(abs(values[:, 1:]))), values.shape[1] - 1)
    return row + 1, column + 1


def preset_advice(A: BandedMatrix, f: Factors) -> str | None:
    """Name a preset that does much better than f, if there is one."""
    top = leading(A, max(_TRIED_ENTRIES // len(A.ab), 10 * len(A.ab)))
    if top is A or f.arithmetic == "exact":
        return _best_preset(A, f.growth, f.arithmetic)
    factors = [
        replace(x, diagonal=x.diagonal[: top.n], off=x.off[: top.n - 1]) for x in f.lower + f.upper
    ]
    rho = float(growth(top, factors))
    advice = _best_preset(top, rho, f.arithmetic)
    return advice and f"In the first {top.n:,} rows the growth is {short(rho, 3)}. {advice}"


def _best_preset(A: BandedMatrix, rho: float, arithmetic: str) -> str | None:
    growths = {}
    for name in PRESETS:
        with suppress(LinAlgError):
            growths[name] = factor_band(A, name, name, "float64").growth
    helpful = [
        name for name, g in growths.items() if g * WORTHWHILE < rho and leaves_digits(g, arithmetic)
    ]
    if not helpful:
        return None
    # A real start is cheaper, so the golden one has to be clearly better.
    name = min(helpful, key=lambda name: growths[name] * (WORTHWHILE if name == "golden" else 1))
    start = "The golden start, which is complex," if name == "golden" else f"Starting from {name}"
    return f"{start} lowers it to {short(growths[name], 3)}."
