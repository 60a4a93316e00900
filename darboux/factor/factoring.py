"""A matrix is factored from the start that is given, or else from the first that is good."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import UNIT_ROUNDOFF, approximate, first_nonfinite, ordinal, overflow
from darboux.base.banded import BandedMatrix
from darboux.base.errors import ZeroPivotError, at_row
from darboux.base.norms import largest, magnitudes
from darboux.base.notation import short
from darboux.factor.bidiagonal import multiply, upper_factors
from darboux.factor.entries import as_band
from darboux.factor.factors import Factors
from darboux.factor.lu import band_lu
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
    first, misses = None, []
    for f in _candidates(given):
        first = first or f
        row, error = _worst_row(f.A, f)
        if error <= UNIT_ROUNDOFF[f.arithmetic] ** 0.5:
            return f
        misses.append((error, row))
    if is_given and first:
        return first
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
def _worst_row(A: BandedMatrix, f: Factors) -> tuple[int, float]:
    """Return the row of A that the product misses most, and by about what share of its size.

    The factors are applied to a vector. Multiplying them out would repeat the roundings that made
    them, and these can then cancel.
    """
    # With complex entries, a row's errors are unlikely to cancel. They repeat, to save time.
    product = z = np.resize(np.exp(1j * np.arange(1, min(A.n, 1009) + 1) ** 2), A.n)
    for factor in reversed(f.lower + f.upper):
        product = as_band(factor, A.n) @ product
    return largest((product - A @ z) / magnitudes(A))


def _lost_digits(f: Factors, error: float, row: int) -> LinAlgError:
    lose = f"lose over half of the digits of {f.arithmetic}"
    miss = f"their product misses the {ordinal(row)} row of A by {short(error, 2)} of its size"
    wider = "exact arithmetic" if f.arithmetic == "float64" else "a wider arithmetic"
    if max(f.p, f.q) > 1:
        fault = f"From every default start the factors break down or {lose}. At best {miss}."
        remedy = (
            f"Use {wider}, or try the start “golden” or “best”. "
            "If a pivot is tiny, no start helps, and the rows must be reordered."
        )
    else:
        fault = f"The factors {lose}: {miss}."
        remedy = f"A pivot is too small, so reorder the rows or use {wider}."
    return LinAlgError(
        f"{fault} {remedy} A start that you give, such as “zeros”, is used whatever it loses. "
        "To solve Ax = b, use solve, which can exchange rows."
    )


def checked_transformation(f: Factors, transformed: Factors) -> BandedMatrix:
    """Return (L⁽¹⁾)⁻¹ A L⁽¹⁾. Rounding can hide a zero pivot, so its new factors are checked."""
    if f.arithmetic == "exact":
        return transformed.A
    A = multiply(f.lower[1:] + f.upper + f.lower[:1], f.p, f.q, approximate(f.upper[0].diagonal))
    row, error = _worst_row(A, transformed)
    if error > UNIT_ROUNDOFF[f.arithmetic] ** 0.5:
        message = (
            f"The transformation loses over half of the digits of {f.arithmetic} in the "
            f"{ordinal(row)} row, since a new pivot is nearly zero. Choose other starting data, "
            "or add a multiple of the identity to A."
        )
        raise at_row(ZeroPivotError(message), row)
    return A
