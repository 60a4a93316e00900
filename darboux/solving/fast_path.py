"""`solve_banded` first tries the zero start, in one call that also checks and refines x.

It holds x to the limits of `solve`. Whatever does not meet them at once goes to the full solver.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.norms import BLOCK
from darboux.kernels import dispatch
from darboux.kernels.signatures import Limits
from darboux.solving.condition import CONVERGED, FAST_RATE, FIRST_STEP
from darboux.solving.refinement import GOAL, MAX_STEPS, tolerance

_SMALLEST = 2.0**-400  # If the pivots and ‖x‖ are above this, underflow does no harm.


def solve_fast(p: int, q: int, ab: Array, b: Array) -> tuple[Array, list[int]]:
    """Solve the systems ab[s] for the columns of b[s]. Return x, and the s that are in doubt.

    One matrix may stand for all. The work is done in double precision, and x has the type of ab.
    """
    systems, n, _ = b.shape
    if max(p, q) >= n:  # These diagonals lie wholly outside the matrix.
        ab, p, q = ab[:, max(q - n + 1, 0) : q + n], min(p, n - 1), min(q, n - 1)
    double, limits = _settings(ab.dtype, min(p + q + 1, n))
    ab, rows = np.ascontiguousarray(ab), _transposed(b, double)
    x, doubtful, first = np.empty(rows.shape, double), [], 0
    while first < systems:
        first = dispatch.solve_batch(ab, p, q, rows, x, first, limits) + 1
        if first <= systems:
            doubtful.append(first - 1)
            x[first - 1] = 0  # What is left there might overflow single precision.
    return x.astype(ab.dtype, copy=False).transpose(0, 2, 1), doubtful


def _transposed(b: Array, dtype: np.dtype[np.generic]) -> Array:
    """Make each right-hand side contiguous. A long b is copied in blocks that fit the cache."""
    rows = b.transpose(0, 2, 1)
    if b.shape[1] <= BLOCK or rows.flags.c_contiguous:
        return np.ascontiguousarray(rows, dtype)
    copy = np.empty(rows.shape, dtype)
    for top in range(0, b.shape[1], BLOCK):
        copy[..., top : top + BLOCK] = rows[..., top : top + BLOCK]
    return copy


@lru_cache(256)
def _settings(dtype: np.dtype[Any], terms: int) -> tuple[np.dtype[np.generic], Limits]:
    """Return the type to work in, and the limits for rows of so many entries."""
    info = np.finfo(dtype)
    u = float(info.eps) / 2
    # A single-precision x is rounded after its check, which may add one roundoff. And A must be as
    # far from singular as a solve in that precision would need.
    rounding, gain = (0, 1.0) if u == 2.0**-53 else (1, 2.0**-53 / u)
    return np.result_type(dtype, float), (
        (GOAL - rounding) * u,
        tolerance(terms, u) - rounding * u,
        float(MAX_STEPS),
        1 - max(1e-6, 1e3 * u),  # Up to this off-diagonal weight, A is surely far from singular.
        FIRST_STEP * gain,
        FAST_RATE,
        CONVERGED,
        max(_SMALLEST, float(info.tiny) / u),
        float(info.max),
    )
