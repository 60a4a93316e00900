"""A matrix is factored from the start that is given, or else from the first that is good."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import UNIT_ROUNDOFF, first_nonfinite, ordinal, overflow
from darboux.base.banded import BandedMatrix
from darboux.base.norms import largest, magnitudes
from darboux.base.notation import short
from darboux.factor.bidiagonal import upper_factors
from darboux.factor.factors import Factors
from darboux.factor.lu import band_lu
from darboux.factor.products import residual_band
from darboux.factor.sides import FactorInput


def factor_band(
    A: BandedMatrix,
    start: Any,
    upper_start: Any,
    arithmetic: str | None,
    max_digits: int | None = None,
    algorithm: str = "peel",
) -> Factors:
    """Factor a matrix that is already checked. `max_digits` caps the length of fractions.

    Rounding can hide a breakdown, and leave factors that are far from A. So a start that is not
    given must keep half of the digits. A given one is used whatever it loses.
    """
    given = FactorInput(A, start, upper_start, arithmetic, algorithm, max_digits)
    is_given = start is not None or upper_start is not None
    has_choice = any(len(starts) > 1 for starts in given.starts.values())
    if given.dtype == object or (is_given and not has_choice):
        return next(_candidates(given))
    misses = []
    for f in _candidates(given):
        row, error = _worst_row(f)
        if error <= UNIT_ROUNDOFF[f.arithmetic] ** 0.5:
            return f
        misses.append((error, row))
    if is_given:
        return next(_candidates(given))
    raise _lost_digits(f, *min(misses))


def _candidates(given: FactorInput) -> Iterator[Factors]:
    """Yield the factors from each pair of starts that does not break down."""
    L, U = band_lu(given.A, given.max_digits)
    for table in given.tables(L, U, "lower"):
        for upper_table in given.tables(L, U, "upper") if given.A.q > 1 else [None]:
            M = upper_table.values[:-1, 1:] if upper_table else None
            upper = upper_factors(U.astype(given.dtype, copy=False), M)
            if (index := first_nonfinite(upper[0].off)) is not None:
                raise overflow(index[0], upper[0].name, upper[0].off)
            yield Factors(given.A, table, upper_table, upper, given.max_digits)


@np.errstate(all="ignore")
def _worst_row(f: Factors) -> tuple[int, float]:
    """Return the row of A that the product misses most, and by what share of that row's size."""
    return largest(magnitudes(residual_band(f.A, f)) / magnitudes(f.A))


def _lost_digits(f: Factors, error: float, row: int) -> LinAlgError:
    lose = f"lose over half of the digits of {f.arithmetic}"
    miss = f"their product misses the {ordinal(row)} row of A by {short(error, 2)} of its size"
    wider = "exact arithmetic" if f.arithmetic == "float64" else "a wider arithmetic"
    if max(f.p, f.q) > 1:
        fault = f"From every default start the factors break down or {lose}. At best {miss}."
        remedy = f"Try the start “golden” or “best”, or {wider}."
    else:
        fault = f"The factors {lose}: {miss}."
        remedy = f"A pivot is too small, so reorder the rows or use {wider}."
    return LinAlgError(
        f"{fault} {remedy} A start that you give, such as “zeros”, is used whatever it loses. "
        "To solve Ax = b, use solve, which can exchange rows."
    )
