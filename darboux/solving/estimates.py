"""A small residual does not say how far x can be trusted. These estimates do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array, first_nonfinite
from darboux.base.banded import BandedMatrix
from darboux.base.errors import RangeError, at_row
from darboux.base.notation import count, short
from darboux.solving.condition import (
    FAST_RATE,
    SLOW_RATE,
    condition_number,
    convergence_rate,
    error_bound,
    inverse_norm,
    refinement_converges,
)
from darboux.solving.inverses import Inverse
from darboux.solving.pivoted import lapack_inverse
from darboux.solving.refinement import Refined
from darboux.solving.scaling import equilibrate, scaled
from darboux.solving.singularity import is_singular, singular
from darboux.solving.system import ScaledSystem


@dataclass(frozen=True)
class Estimates:
    condition: float
    error_bound: float
    digits: float
    warning: str | None = None


def describe_condition(condition: float, arithmetic: str) -> str:
    """Write an estimate of κ as "about 250", or as "more than 9·10¹⁵" if it is past 1/u.

    Rounding alone changes the inverse of such a matrix entirely, so the figure means no more.
    """
    u = UNIT_ROUNDOFF[arithmetic]
    limit = 1 / u if u else 1e308  # Fractions do not round, but the estimate is kept as a float.
    return f"about {short(condition, 2)}" if condition < limit else f"more than {short(limit, 2)}"


def estimate_condition(A: BandedMatrix) -> float:
    """Estimate κ in the ∞-norm for a matrix of doubles, without a system to solve."""
    with np.errstate(all="ignore"):
        A = BandedMatrix(A.p, A.q, A.ab / (abs(A.ab).max() or 1))
        if (inverse := lapack_inverse(A, np.zeros(A.n, np.int32))) is None:
            return math.inf
        norm = (abs(A) @ np.ones(A.n)).max()
        condition = float(norm * inverse_norm(inverse, np.empty(A.n, A.ab.dtype)))
    return condition if condition > 0 else math.inf


def unscaled(
    system: ScaledSystem, result: Refined, dtype: np.dtype[Any]
) -> tuple[list[Array], bool]:
    """Return each x as the caller gets it, and whether any has underflowed.

    `result` is rounded to match, so that the estimates describe what is returned.
    """
    columns, has_underflowed = [], False
    for x, t in zip(result.x, system.t, strict=True):
        column = scaled(x, system.C - t).astype(dtype, copy=False)
        if (index := first_nonfinite(column)) is not None:
            message = f"x overflows {system.arithmetic}. Scale b down, or use a wider arithmetic."
            raise at_row(RangeError(message), index[0])
        if column is not x:
            has_underflowed |= bool(x.any() and abs(column).max() < np.finfo(dtype).tiny)
            x[:] = scaled(column.astype(x.dtype), t - system.C)
        columns.append(column)
    return columns, has_underflowed


def factors_are_reliable(system: ScaledSystem, result: Refined) -> bool:
    """Tell whether A is far from singular, and the factors that gave x can make the estimates."""
    # Solves near the end of their arithmetic's range lose small entries without a sign.
    has_room = not system.is_scaled and system.arithmetic != "float16"
    if not (has_room and result.is_strict):
        return False
    return refinement_converges(system.residual, result.inverse, system.scratch)


def inverse_for_estimates(system: ScaledSystem, own: Inverse) -> tuple[Inverse, float]:
    """Choose factors for the estimates when x's own are unreliable, and give their rate.

    A singular matrix is refused.
    """

    def rate(inverse: Inverse) -> float:
        return convergence_rate(system.residual, inverse, system.scratch, SLOW_RATE)

    pivoted = lapack_inverse(system.A, equilibrate(system.A)[0]) or own
    best = rate(pivoted)
    if best > FAST_RATE and is_singular(system.given):
        raise singular()
    if best > SLOW_RATE and (second := rate(own)) <= SLOW_RATE:
        return own, second
    return pivoted, best


def estimate(
    system: ScaledSystem, x: Sequence[Array], inverse: Inverse, rate: float, has_underflowed: bool
) -> Estimates:
    condition = condition_number(system, inverse)
    if rate <= SLOW_RATE:
        bound = error_bound(system, inverse, x) / (1 - rate)
    else:
        bound = math.inf if any(b.any() for b in system.b) else 0.0
    digits = math.floor(-math.log10(min(max(bound, system.u), 1)))
    # Warn once two thirds of the arithmetic's digits are in doubt.
    if bound <= system.u ** (1 / 3) and rate <= SLOW_RATE:
        return Estimates(condition, bound, digits)
    size = describe_condition(condition, system.arithmetic)
    cause = f"A is ill-conditioned (condition number {size})"
    remedy = "Check A's entries, or use exact arithmetic."
    if has_underflowed:
        cause, remedy = f"x underflows {system.arithmetic}", "Scale b up."
    elif rate > SLOW_RATE:
        cause = f"A is singular to {system.arithmetic} precision, or very ill-conditioned"
    trust = f"only {count(digits, 'digit')}" if digits else "no digit"
    effect = f"{trust} of x can be trusted" if bound else "x = 0 may not be the only solution"
    return Estimates(condition, bound, digits, f"{cause}, so {effect}. {remedy}")
