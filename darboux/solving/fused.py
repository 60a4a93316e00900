"""A narrow band first goes to one kernel that factors, solves, checks and refines in one call.

It holds x to the limits of `solve`. Whatever does not meet them at once is handed on.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from darboux.base.arithmetic import Array, choose_dtype
from darboux.base.banded import BandedMatrix, astype
from darboux.base.norms import BLOCK
from darboux.factor.one_pass import unfilled
from darboux.factor.starts import as_start
from darboux.kernels import dispatch
from darboux.kernels.payoff import operations
from darboux.solving.refinement import limits_for
from darboux.solving.results import Start

# This maps b of shape (N, k) to x, or to None if x fails the check.
CheckedSolve: TypeAlias = Callable[[Array], Array | None]

_NARROW = 8  # Past this p or q, the factors take more time than LAPACK's.
_SMALL = 10**5  # But so few operations take less than calling LAPACK and checking its x.


def factors_can_pay(n: int, p: int, q: int) -> bool:
    return max(p, q) <= _NARROW or operations(n, min(p + q + 1, 2 * n)) <= _SMALL


def solve_batch(p: int, q: int, ab: Array, b: Array) -> tuple[Array, list[int]]:
    """Solve the systems ab[s] for the columns of b[s]. Return x, and the s that are in doubt.

    One matrix may stand for all. The work is done in double precision, and x has the type of ab.
    """
    systems, n, _ = b.shape
    if max(p, q) >= n:  # These diagonals lie wholly outside the matrix.
        ab, p, q = ab[:, max(q - n + 1, 0) : q + n], min(p, n - 1), min(q, n - 1)
    double, limits = np.promote_types(ab.dtype, float), limits_for(ab.dtype, min(p + q + 1, n))
    ab, rows = np.ascontiguousarray(ab), _transposed(b, double)
    x, doubtful, first = np.empty(rows.shape, double), [], 0
    G, H = np.empty((n, p), double), np.empty((n, q), double)
    G[:p] = H[:q] = 0
    factors = G, np.empty(n, double), H
    while first < systems:
        first = dispatch.solve_batch(ab, p, q, rows, x, first, limits, False, factors) + 1
        if first <= systems:
            doubtful.append(first - 1)
            x[first - 1] = 0  # What is left there might overflow single precision.
    return x.astype(ab.dtype, copy=False).transpose(0, 2, 1), doubtful


def kept_kernel(
    A: BandedMatrix, dtype: np.dtype[Any], start: Start, upper_start: Start
) -> CheckedSolve | None:
    """Keep the factors from a start. None means that they fail, or leave A in doubt."""
    p, q, limits = A.p, A.q, limits_for(dtype, min(A.p + A.q + 1, A.n))
    starts = as_start(start, p), as_start(upper_start, q, "upper")
    double = choose_dtype("float64", np.empty(1, dtype), *starts)
    A = astype(A, double)
    ab, factors = np.ascontiguousarray(A.ab)[None], unfilled(A, *starts, double)
    # A complex start leaves only rounding error in the imaginary part of a real solution.
    is_real = dtype.kind == "f"

    def solve(b: Array, is_factored: bool = True) -> Array | None:
        rows = _transposed(b[None], double)
        x = np.empty(rows.shape, double)
        if not dispatch.solve_batch(ab, p, q, rows, x, 0, limits, is_factored, factors):
            return None
        return np.asarray((x.real if is_real else x)[0].T, dtype)

    return None if solve(np.zeros((A.n, 1)), is_factored=False) is None else solve


def _transposed(b: Array, dtype: np.dtype[np.generic]) -> Array:
    """Make each right-hand side contiguous. A long b is copied in blocks that fit the cache."""
    rows = b.transpose(0, 2, 1)
    if b.shape[1] <= BLOCK or rows.flags.c_contiguous:
        return np.ascontiguousarray(rows, dtype)
    copy = np.empty(rows.shape, dtype)
    for top in range(0, b.shape[1], BLOCK):
        copy[..., top : top + BLOCK] = rows[..., top : top + BLOCK]
    return copy
