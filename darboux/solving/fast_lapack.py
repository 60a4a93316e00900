"""The second fast path calls LAPACK once, and checks and refines x to the limits of the first."""

from collections.abc import Callable
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.banded import BandedMatrix
from darboux.kernels import dispatch
from darboux.kernels.signatures import UNDERFLOW, Limits
from darboux.solving.condition import convergence_rate
from darboux.solving.fast_path import CheckedSolve
from darboux.solving.refinement import limits_for


def checked_lapack(A: BandedMatrix) -> CheckedSolve | None:
    """Factor A with row exchanges. None means that A may be singular, or needs scaling."""
    dtype, limits = A.ab.dtype, limits_for(A.ab.dtype, min(len(A.ab), A.n))
    A = BandedMatrix(A.p, A.q, approximate(A.ab))
    with np.errstate(all="ignore"):
        if (inverse := _inverse(A, limits.low)) is None:
            return None
        matrix, sizes = _sparse(A)

        def residual(x: Array, b: Array, r: Array) -> None:
            np.subtract(b, matrix @ x, out=r)

        r = np.empty(A.n, A.ab.dtype)
        if convergence_rate(residual, inverse, r, limits.rate, limits.first_step) > limits.rate:
            return None

    def solve(b: Array) -> Array | None:
        with np.errstate(all="ignore"):
            x = _refined(matrix, sizes, inverse, approximate(b), limits)
        return None if x is None else x.astype(dtype, copy=False)

    return solve


def _refined(
    A: Any, sizes: Any, inverse: Callable[[Array], Array], b: Array, limits: Limits
) -> Array | None:
    """Refine each column of x while its error halves. `sizes` is |A|."""
    x = np.array(b, A.dtype, order="F")
    for column in x.T:
        column[:] = inverse(column)
    floor, before = abs(b) + UNDERFLOW, np.full(b.shape[1], np.inf)
    for step in range(limits.steps + 1):
        r, size = b - A @ x, sizes @ abs(x) + floor
        errors = (abs(r) / size).max(axis=0)
        unfinished = np.flatnonzero((limits.goal < errors) & (errors <= before / 2))
        if step == limits.steps or not len(unfinished):
            break
        before = errors
        for k in unfinished:
            x[:, k] += inverse(r[:, k])
    norms = abs(x).max(axis=0)
    is_in_range = (limits.low < norms) & (norms < limits.high) | ~b.any(axis=0)
    return x if size.max() < np.inf and (is_in_range & (errors <= limits.tolerance)).all() else None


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
    if kernel := dispatch.substitute_pivoted(LU, p, q, exchanges):
        return lambda v: kernel(np.ascontiguousarray(v))
    if (exchanges != np.arange(n)).any():
        return lambda v: gbtrs(LU, p, q, v, exchanges)[0]
    # Without exchanges L and U are plain bands, which take half the time.
    tbsv, L, U = get_blas_funcs("tbsv", (memory,)), from_row(p + q), from_row(p)
    return lambda v: tbsv(q, U, tbsv(p, L, v, lower=True, diag=True), overwrite_x=True)


def _sparse(A: BandedMatrix) -> tuple[Any, Any]:
    """Return A and |A| without their diagonals of zeros, of which a grid's matrix has many."""
    from scipy.sparse import dia_array

    is_used = A.ab.any(axis=1)
    ab = np.ascontiguousarray(A.ab) if is_used.all() else A.ab[is_used]
    offsets = A.q - np.flatnonzero(is_used)
    return dia_array((ab, offsets), shape=A.shape), dia_array((abs(ab), offsets), shape=A.shape)
