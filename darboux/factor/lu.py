"""A = LU is the step before the γ table. It needs no more memory than the band."""

import numpy as np

from darboux.base.arithmetic import (
    Array,
    arithmetic_of,
    first_nonfinite,
    ones,
    ordinal,
    overflow,
    zeros,
)
from darboux.base.banded import BandedMatrix, by_rows
from darboux.base.errors import ZeroPivotError, at_row
from darboux.base.notation import gamma_name
from darboux.kernels import dispatch


def band_lu(
    A: BandedMatrix, max_digits: int | None = None, may_end_in_zero: bool = False
) -> tuple[Array, Array]:
    """Return L and U by rows: `L[i, d]` is entry (i, i−d) and `U[i, e]` is entry (i, i+e).

    Nothing is divided by the last pivot, so that may be allowed to be zero.
    """
    LU = by_rows(A)
    done = dispatch.eliminate(LU, A.p, A.q, max_digits)
    if (index := first_nonfinite(LU[: done + 1])) is not None:
        raise overflow(index[0], "A = LU", A.ab)
    if done < (A.n - 1 if may_end_in_zero else A.n):
        raise zero_pivot(A, done)
    return np.hstack([ones((A.n, 1), LU.dtype), LU[:, : A.p][:, ::-1]]), LU[:, A.p :].copy()


def unit_transpose(U: Array) -> Array:
    """Return Vᵀ by rows, laid out like L, where U = D·V and V has ones on its diagonal."""
    Vt = zeros(U.shape, U.dtype)
    Vt[:, 0] = ones(len(U), U.dtype)
    with np.errstate(all="ignore"):
        for d in range(1, min(U.shape[1], len(U))):
            Vt[d:, d] = U[:-d, d] / U[:-d, 0]
    if (index := first_nonfinite(Vt)) is not None:
        raise overflow(index[0] - index[1], "U, divided by its pivots,", U)
    return Vt


def zero_pivot(A: BandedMatrix, row: int) -> Exception:
    name = f"{gamma_name(row * (A.p + 1) + 1)} = U[{row}, {row}]"
    pivot = f"In the {ordinal(row)} row, the pivot {name} is zero"
    rounded = "" if A.ab.dtype == object else f" to {arithmetic_of(A.ab.dtype)} precision"
    if row == A.n - 1 or A.p == 0 or A.q == 0:
        remedy = "Check its entries" + (", or try a wider arithmetic." if rounded else ".")
        return at_row(ZeroPivotError(f"{pivot}, so A is singular{rounded}. {remedy}"), row)
    message = (
        f"{pivot}{rounded}, so A = LU does not exist without a row exchange, whatever the "
        "starting data. Reorder the rows, or let the solver exchange them."
    )
    return at_row(ZeroPivotError(message), row)
