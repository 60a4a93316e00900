"""Iterative refinement corrects x by its residual. Every caller stops it by the rule here.

The two fast paths are given the same limits, and leave the lenient error to this module.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix
from darboux.base.norms import largest_ratio, magnitudes
from darboux.kernels.signatures import Limits
from darboux.solving.condition import CONVERGED, FAST_RATE, FIRST_STEP
from darboux.solving.inverses import Inverse
from darboux.solving.system import ScaledSystem

MAX_STEPS = 5
GOAL = 4  # Refinement stops at a componentwise backward error of this many unit roundoffs.


class Errors(NamedTuple):
    """These are the componentwise backward errors after so many steps of refinement."""

    steps: int
    strict: float
    lenient: float  # This one forgives rows in which every term is negligible.


@dataclass(frozen=True, eq=False)
class Refined:
    """This holds an x for each right-hand side of a system, and the factors that gave them."""

    x: Sequence[Array]
    inverse: Inverse
    steps: int
    error: float  # This is the largest lenient error.
    passed: bool
    is_strict: bool  # The strict errors pass too.


def tolerance(entries: int, u: float) -> float:
    """Return the error that passes the check. A row of more entries has more rounding in it."""
    return float(GOAL + (entries + 1) ** 0.5) * u


@lru_cache(256)
def limits_for(dtype: np.dtype[Any], entries: int) -> Limits:
    """Return the limits for an x that is found in double precision, and then rounded to `dtype`."""
    info = np.finfo(dtype)
    u = float(info.eps) / 2
    # A single-precision x is rounded after its check, which may add one roundoff. And A must be as
    # far from singular as a solve in that precision would need.
    rounding, gain = (0, 1.0) if u == 2.0**-53 else (1, 2.0**-53 / u)
    return Limits(
        goal=(GOAL - rounding) * u,
        tolerance=tolerance(entries, u) - rounding * u,
        steps=MAX_STEPS,
        dominant=1 - max(1e-6, 1e3 * u),
        first_step=FIRST_STEP * gain,
        rate=FAST_RATE,
        converged=CONVERGED,
        low=max(2.0**-400, float(info.tiny) / u),
        high=float(info.max),
    )


def refine(
    A: BandedMatrix,
    x: Array,
    b: Array,
    r: Array,
    u: float,
    residual: Callable[[Array, Array, Array], float],
    correct: Callable[[Array, Array], object],
) -> Errors:
    """Refine x in place while its error halves. Componentwise errors ignore A's scaling.

    `residual(x, b, r)` puts b − Ax into r and returns the strict error. `correct(x, r)` adds the
    solution for r to x.
    """
    strict = lenient = np.inf
    limit = tolerance(min(len(A.ab), A.n), u)
    for step in range(MAX_STEPS + 1):
        before, strict = strict, residual(x, b, r)
        if strict <= GOAL * u or strict == np.inf:
            return Errors(step, strict, strict)
        if strict > before / 2 or step == MAX_STEPS:
            before, lenient = lenient, _lenient_error(A, x, b, r, u)
            if lenient <= limit or lenient > before / 2 or step == MAX_STEPS:
                break
        correct(x, r)
    return Errors(step, strict, lenient)


def solve_refined(system: ScaledSystem, inverse: Inverse) -> Refined:
    """Solve for each right-hand side with these factors, and refine."""
    limit, columns = tolerance(system.terms - 1, system.u), [inverse(b.copy()) for b in system.b]
    errors = [
        refine(system.A, x, b, system.scratch, system.u, system.residual, correction(inverse))
        for x, b in zip(columns, system.b, strict=True)
    ]
    steps = max((e.steps for e in errors), default=0)
    error = max((e.lenient for e in errors), default=0.0)
    is_strict = all(e.strict <= limit for e in errors)
    return Refined(columns, inverse, steps, error, error <= limit, is_strict)


def correction(inverse: Inverse) -> Callable[[Array, Array], object]:
    return lambda x, r: np.add(x, inverse(r), out=x)


def _lenient_error(A: BandedMatrix, x: Array, b: Array, r: Array, u: float) -> float:
    """Compute the componentwise error, forgiving rows in which every term is negligible.

    Where x should be zero it holds rounding noise, which satisfies no equation to full precision.
    A row must be negligible by two measures: one ignores row scaling, and one column scaling.
    """
    size = magnitudes(A, x) + abs(b)
    floor = np.minimum(magnitudes(A) * abs(x).max(), size.max())
    return largest_ratio(r, size + u**0.5 * floor)
