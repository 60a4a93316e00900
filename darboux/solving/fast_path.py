"""A large `solve_banded` first tries zero starting data, factoring and solving in one pass.

It makes the same checks as `solve`. Whatever does not pass them at once goes to the full solver.
"""

from functools import partial

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array
from darboux.base.banded import BandedMatrix
from darboux.factor.one_pass import factor_packed, solve_packed
from darboux.factor.starts import as_start
from darboux.kernels import dispatch
from darboux.solving.condition import refinement_converges
from darboux.solving.refinement import correction, refine, tolerance

_DOMINANT = 1 - 1e-6  # Up to this off-diagonal weight, A is surely far from singular.
_SMALLEST = 2.0**-400  # If the diagonal, ‖b‖ and ‖x‖ are above this, underflow does no harm.


def solve_fast(A: BandedMatrix, b: Array, work: int) -> Array | None:
    """Return x, checked and refined, or None. It is one part of a task of `work` operations."""
    dtype, u = np.result_type(A.ab, b), UNIT_ROUNDOFF["float64"]
    if not (A.ab.dtype == dtype and dtype.char in "dD"):
        return None
    A = BandedMatrix(A.p, A.q, np.ascontiguousarray(A.ab))
    columns = np.ascontiguousarray(b.reshape(A.n, -1).T, dtype)
    starts, x = (as_start("zeros", A.p), as_start("zeros", A.q)), np.empty(A.n, dtype)
    try:
        if not (packed := factor_packed(A, *starts, dtype, work, columns[0], x)):
            return None
    except LinAlgError:
        return None
    inverse, r, weight = partial(solve_packed, packed), np.empty(A.n, dtype), np.inf

    def residual(x: Array, b: Array, r: Array) -> float:
        nonlocal weight
        error, weight = dispatch.residual(A, x, b, r, work)
        return error

    solutions = [x, *(inverse(column.copy()) for column in columns[1:])]
    with np.errstate(all="ignore"):
        for x, column in zip(solutions, columns, strict=True):
            error = refine(A, x, column, r, u, residual, correction(inverse)).strict
            if not (error <= tolerance(A, u) and _is_sizeable(x) and _is_sizeable(column)):
                return None
        if not weight <= _DOMINANT and not (
            abs(packed[1]).min() > _SMALLEST and refinement_converges(residual, inverse, r)
        ):
            return None
    return solutions[0].reshape(b.shape) if len(solutions) == 1 else np.stack(solutions, axis=1)


def _is_sizeable(v: Array) -> bool:
    # The first few entries mostly settle it.
    return bool(abs(v[:64]).max() > _SMALLEST or abs(v).max() > _SMALLEST)
