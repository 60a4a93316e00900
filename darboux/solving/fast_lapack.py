"""The second fast path calls LAPACK once, and checks and refines x to the limits of the first."""

from collections.abc import Callable
from copy import copy
from typing import Any, TypeAlias

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix, in_doubles
from darboux.kernels import dispatch
from darboux.kernels.payoff import operations
from darboux.kernels.signatures import UNDERFLOW, Limits
from darboux.solving.condition import Residual, convergence_rate
from darboux.solving.fast_path import CheckedSolve
from darboux.solving.refinement import limits_for

# This maps x and b of shape (N, k) to b − Ax, and to each column's componentwise backward error.
Residuals: TypeAlias = Callable[[Array, Array], tuple[Array, Array]]


def checked_lapack(A: BandedMatrix) -> CheckedSolve | None:
    """Factor A with row exchanges. None means that A may be singular, or needs scaling."""
    dtype, limits = A.ab.dtype, limits_for(A.ab.dtype, min(len(A.ab), A.n))
    A = in_doubles(A)
    with np.errstate(all="ignore"):
        if (inverse := _inverse(A, limits.low)) is None:
            return None
        residual, residuals = _by_kernel(A) if dispatch.is_long_and_narrow(A) else _by_scipy(A)
        r = np.empty(A.n, A.ab.dtype)
        if convergence_rate(residual, inverse, r, limits.rate, limits.first_step) > limits.rate:
            return None

    def solve(b: Array) -> Array | None:
        with np.errstate(all="ignore"):
            x = _refined(residuals, inverse, np.asarray(b, A.ab.dtype, order="F"), limits)
        return None if x is None else x.astype(dtype, copy=False)

    return solve


def _refined(
    residuals: Residuals, inverse: Callable[[Array], Array], b: Array, limits: Limits
) -> Array | None:
    """Refine each column of x while its error halves."""
    x, before = b.copy(order="F"), np.full(b.shape[1], np.inf)
    for column in x.T:
        column[:] = inverse(column)
    for step in range(limits.steps + 1):
        r, errors = residuals(x, b)
        (unfinished,) = ((limits.goal < errors) & (errors <= before / 2)).nonzero()
        if step == limits.steps or not len(unfinished):
            break
        before = errors
        for k in unfinished:
            x[:, k] += inverse(r[:, k])
    is_in_range = all(
        limits.low < norm < limits.high or not b[:, k].any()
        for k, norm in enumerate(abs(x).max(axis=0).tolist())
    )
    return x if is_in_range and errors.max() <= limits.tolerance else None


def _inverse(A: BandedMatrix, smallest_pivot: float) -> Any:
    """Return a function from v to A⁻¹v, which may overwrite v, or None if a pivot is too small."""
    from scipy.linalg import get_blas_funcs, get_lapack_funcs

    n, p, q = A.n, A.p, A.q
    height = 2 * p + q + 1  # Row exchanges fill p more rows.
    memory = np.zeros(height * (n + 1), A.ab.dtype)

    def from_row(top: int) -> Array:
        """View the storage from this row down, without the copy that a slice would cost."""
        return memory[top : top + height * n].reshape((height, n), order="F")

    from_row(0)[p:] = A.ab
    gbtrf, gbtrs = get_lapack_funcs(("gbtrf", "gbtrs"), (memory,))
    LU, exchanges, _ = gbtrf(from_row(0), p, q, overwrite_ab=True)
    if not abs(LU[p + q]).min() > smallest_pivot:
        return None
    if dispatch.is_long_and_narrow(A) and (
        kernel := dispatch.substitute_pivoted(LU, p, q, exchanges)
    ):
        return lambda v: kernel(np.ascontiguousarray(v))
    if (exchanges != np.arange(n)).any():
        return lambda v: gbtrs(LU, p, q, v, exchanges)[0]
    # Without exchanges L and U are plain bands, which take half the time.
    tbsv, L, U = get_blas_funcs("tbsv", (memory,)), from_row(p + q), from_row(p)
    return lambda v: tbsv(q, U, tbsv(p, L, v, lower=True, diag=True), overwrite_x=True)


def _by_scipy(A: BandedMatrix) -> tuple[Residual, Residuals]:
    """Multiply by A without its diagonals of zeros, of which a grid's matrix has many."""
    from scipy.sparse import dia_array

    is_used = A.ab.any(axis=1)
    ab = A.ab if is_used.all() else A.ab[is_used]
    matrix = dia_array((ab, A.q - np.flatnonzero(is_used)), shape=A.shape)
    sizes = copy(matrix)  # The constructor's checks would take longer than a small product.
    sizes.data = abs(ab)

    def residuals(x: Array, b: Array) -> tuple[Array, Array]:
        r, size = b - matrix @ x, sizes @ abs(x) + abs(b) + UNDERFLOW
        errors = (abs(r) / size).max(axis=0)
        return r, errors if size.max() < np.inf else errors + np.inf

    return lambda x, b, r: np.subtract(b, matrix @ x, out=r), residuals


def _by_kernel(A: BandedMatrix) -> tuple[Residual, Residuals]:
    """The kernel needs no temporary arrays, whose fresh memory would cost as much as the solves."""

    def residual(x: Array, b: Array, r: Array) -> float:
        return dispatch.residual(A, x, b, r, operations(A.n, len(A.ab)))[0]

    def residuals(x: Array, b: Array) -> tuple[Array, Array]:
        r = np.empty_like(x)
        return r, np.array(list(map(residual, x.T, b.T, r.T)))

    return residual, residuals
