"""A = LU in band-sized memory, the step before the γ table."""

import numpy as np

from darboux.base.arithmetic import (
    Array,
    arithmetic_of,
    first_nonfinite,
    has_more_digits,
    ones,
    scalars,
    zeros,
)
from darboux.base.banded import BandedMatrix, diagonals
from darboux.base.errors import RangeError, ZeroPivotError, at_row
from darboux.base.notation import gamma_name
from darboux.kernels import dispatch
from darboux.kernels.recurrence import eliminate


def band_lu(A: BandedMatrix, max_digits: int | None = None) -> tuple[Array, Array]:
    """Return L and U by rows: `L[i, d]` is entry (i, i−d) and `U[i, e]` is entry (i, i+e)."""
    LU = by_rows(A)
    done = _eliminate_in_place(LU, A.p, A.q, max_digits)
    if (index := first_nonfinite(LU[: done + 1])) is not None:
        raise overflow(index[0], "A = LU", A.ab)
    if done < A.n:
        raise zero_pivot(A, done)
    return np.hstack([ones((A.n, 1), LU.dtype), LU[:, : A.p][:, ::-1]]), LU[:, A.p :].copy()


def by_rows(A: BandedMatrix) -> Array:
    """Row i holds A[i, i−p … i+q], with zeros outside the matrix."""
    band = zeros((A.n, A.p + A.q + 1), A.ab.dtype)
    for rows, columns, values in diagonals(A):
        band[rows, A.p + columns.start - rows.start] = values
    return band


def unit_transpose(U: Array) -> Array:
    """Vᵀ by rows, laid out like L, where U = D·V and V has ones on its diagonal."""
    Vt = zeros(U.shape, U.dtype)
    Vt[:, 0] = ones(len(U), U.dtype)
    with np.errstate(all="ignore"):
        for d in range(1, min(U.shape[1], len(U))):
            Vt[d:, d] = U[:-d, d] / U[:-d, 0]
    if (index := first_nonfinite(Vt)) is not None:
        raise overflow(index[0] - index[1], "U, divided by its pivots,", U)
    return Vt


def zero_pivot(A: BandedMatrix, row: int) -> Exception:
    pivot = f"The pivot {gamma_name(row * (A.p + 1) + 1)} = U[{row}, {row}] is zero"
    rounded = "" if A.ab.dtype == object else f" to {arithmetic_of(A.ab.dtype)} precision"
    if row == A.n - 1 or A.p == 0 or A.q == 0:
        remedy = "Check its entries" + (", or try a wider arithmetic." if rounded else ".")
        return at_row(ZeroPivotError(f"{pivot}, so A is singular{rounded}. {remedy}"), row)
    message = (
        f"{pivot}{rounded}, so A = LU does not exist without a row exchange, whatever the "
        "starting data. Reorder the rows, or let the solver exchange them."
    )
    return at_row(ZeroPivotError(message), row)


def overflow(row: int, what: str, like: Array) -> Exception:
    arithmetic = arithmetic_of(like.dtype)
    wider = "exact arithmetic" if arithmetic == "float64" else "a wider arithmetic"
    message = f"{what} overflows {arithmetic} in row {row}. Scale the numbers, or use {wider}."
    return at_row(RangeError(message), row)


def too_many_digits(row: int, max_digits: int | None) -> Exception:
    message = f"The fractions pass {max_digits:,} digits in row {row}. Use float64 or a smaller N."
    return at_row(RangeError(message), row)


def _eliminate_in_place(LU: Array, p: int, q: int, max_digits: int | None) -> int:
    """Return the row of the first zero pivot, or N."""
    if dispatch.suits(LU.dtype, *LU.shape):
        return int(dispatch.run("eliminate", LU, p, q))
    with np.errstate(all="ignore"):
        for i, row in enumerate(eliminate((scalars(row) for row in LU), p, q)):
            LU[i] = row
            if row[p] == 0:
                return i
            if max_digits and any(has_more_digits(x, max_digits) for x in row):
                raise too_many_digits(i, max_digits)
    return len(LU)
