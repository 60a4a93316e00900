"""The first attempt of `solve_banded` on a large system, with no pass over memory to spare.

It makes the same checks as `solve`. Whatever does not pass them at once takes the long way.
"""

from functools import partial

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array
from darboux.base.banded import BandedMatrix
from darboux.factor.one_pass import Factors, residual
from darboux.factor.starts import as_start
from darboux.solving.condition import is_beyond_doubt
from darboux.solving.refinement import GOAL, MOST_STEPS, tolerance

_DOMINANT = 1 - 1e-6  # the off-diagonal weight up to which A is surely far from singular
_SMALLEST = 2.0**-400  # of the diagonal, ‖b‖ and ‖x‖: above it, underflow does no harm


def solve_briskly(A: BandedMatrix, b: Array) -> Array | None:
    """x from zero starting data, checked and refined; or None."""
    dtype = np.result_type(A.ab, b)
    columns = b.reshape(A.n, -1).T
    if not (A.ab.dtype == dtype and dtype.char in "dD"):
        return None
    A = BandedMatrix(A.p, A.q, np.ascontiguousarray(A.ab))
    columns = np.ascontiguousarray(columns, dtype)
    try:
        factors = Factors(A, as_start("zeros", A.p), as_start("zeros", A.q), dtype, columns[0])
    except LinAlgError:
        return None
    r, solutions = np.empty(A.n, dtype), []

    with np.errstate(all="ignore"):
        for k, column in enumerate(columns):
            x = factors.solve(column.copy()) if k else factors.x
            weight = _refine(A, factors, x, column, r)
            if weight is None or not (_is_sizeable(x) and _is_sizeable(column)):
                return None
            solutions.append(x)
        assert weight is not None
        if not weight <= _DOMINANT and not (
            abs(factors.D).min() > _SMALLEST
            and is_beyond_doubt(partial(residual, A), factors.solve, r)
        ):
            return None
    return solutions[0].reshape(b.shape) if len(solutions) == 1 else np.stack(solutions, axis=1)


def _refine(A: BandedMatrix, factors: Factors, x: Array, b: Array, r: Array) -> float | None:
    """Refine x in place. Return A's off-diagonal weight if x passes."""
    u, before = UNIT_ROUNDOFF["float64"], np.inf
    for step in range(MOST_STEPS + 1):
        error, weight = residual(A, x, b, r)
        if error <= (tolerance(A.p + A.q + 2) if step else GOAL) * u:
            return weight
        if not error < before / 2 or step == MOST_STEPS:
            break
        before = error
        x += factors.solve(r)
    return None


def _is_sizeable(v: Array) -> bool:
    # The first few entries mostly settle it.
    return bool(abs(v[:64]).max() > _SMALLEST or abs(v).max() > _SMALLEST)
