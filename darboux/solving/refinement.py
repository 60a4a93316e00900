"""Iterative refinement corrects x by its residual. The rule for stopping and the check are here.

The fused kernel is given the same limits, and leaves the lenient error to this module.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array
from darboux.base.banded import BandedMatrix
from darboux.base.norms import largest_ratio, magnitudes
from darboux.kernels.dispatch import Residual
from darboux.kernels.signatures import Limits
from darboux.solving.condition import CONVERGED, FAST_RATE, FIRST_STEP

MAX_STEPS = 5
GOAL = 4  # Refinement stops at a componentwise backward error of this many unit roundoffs.
_SHORTFALL = 4  # An estimate of a condition number may be too low by this factor.
# One solve leaves about u·κ/√N of a planted error, but by chance it may leave this much less.
_BAD_LUCK = 1000


class Errors(NamedTuple):
    """These are the componentwise backward errors after so many steps of refinement."""

    steps: int
    strict: float
    lenient: float  # This one forgives rows in which every term is negligible.


def tolerance(entries: int, u: float) -> float:
    """Return the error that passes the check. A row of more entries has more rounding in it."""
    return float(GOAL + (entries + 1) ** 0.5) * u


@lru_cache(256)
def limits_for(dtype: np.dtype[Any], entries: int) -> Limits:
    """Return the limits for an x that is found in double precision, and then rounded to `dtype`."""
    info = np.finfo(dtype)
    u, double = float(info.eps) / 2, UNIT_ROUNDOFF["float64"]
    # A single-precision x is rounded after its check, which may add one roundoff. And A must be as
    # far from singular as a solve in that precision would need.
    rounding, gain = 0 if u == double else 1, double / u
    # For an x that passes, `error_bound` is at most this times Skeel's condition number of A.
    worst = 2 * (u + (entries + 1) * double + 2 * tolerance(entries, u))
    condition = 0.1 / worst / _SHORTFALL
    return Limits(
        tolerance=tolerance(entries, u) - rounding * u,
        steps=MAX_STEPS,
        dominant=1 - 2 / condition,
        first_step=FIRST_STEP * gain,
        rate=FAST_RATE,
        converged=CONVERGED,
        harmless=double * condition / _BAD_LUCK if u == double else 0.0,
        condition=condition,
        low=max(2.0**-400, float(info.tiny) / u),
        high=float(info.max),
    )


def refine(
    A: BandedMatrix,
    x: Array,
    b: Array,
    r: Array,
    u: float,
    residual: Residual,
    correct: Callable[[Array, Array], object],
    stops_at_check: bool = False,
) -> Errors:
    """Refine x in place while its error halves. Componentwise errors ignore A's scaling.

    r is scratch space, and `correct(x, r)` adds the solution for r to x. With `stops_at_check`, an
    x that passes is left short of the goal.
    """
    strict = lenient = np.inf
    limit = tolerance(min(len(A.ab), A.n), u)
    goal = limit if stops_at_check else GOAL * u
    for step in range(MAX_STEPS + 1):
        before, strict = strict, residual(x, b, r)
        if strict <= goal or strict == np.inf:
            return Errors(step, strict, strict)
        if strict > before / 2 or step == MAX_STEPS:
            before, lenient = lenient, _lenient_error(A, x, b, r, u)
            if lenient <= limit or lenient > before / 2 or step == MAX_STEPS:
                break
        correct(x, r)
    return Errors(step, strict, lenient)


def _lenient_error(A: BandedMatrix, x: Array, b: Array, r: Array, u: float) -> float:
    """Compute the componentwise error, forgiving rows in which every term is negligible.

    Where x should be zero it holds rounding noise, which satisfies no equation to full precision.
    A row must be negligible by two measures: one ignores row scaling, and one column scaling.
    """
    size = magnitudes(A, x) + abs(b)
    floor = np.minimum(magnitudes(A) * abs(x).max(), size.max())
    return largest_ratio(r, size + u**0.5 * floor)
