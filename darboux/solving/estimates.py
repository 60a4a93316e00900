"""A small residual does not say how far x can be trusted. These estimates do."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array, arithmetic_of
from darboux.base.banded import BandedMatrix
from darboux.base.notation import count, short
from darboux.solving.condition import SLOW_RATE, condition_number, error_bound, inverse_norm
from darboux.solving.inverses import Inverse
from darboux.solving.pivoted import lapack_inverse
from darboux.solving.system import ScaledSystem


class Estimates(NamedTuple):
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
        if (inverse := lapack_inverse(A)) is None:
            return math.inf
        norm = (abs(A) @ np.ones(A.n)).max()
        condition = float(norm * inverse_norm(inverse, np.empty(A.n, A.ab.dtype)))
    return condition if condition > 0 else math.inf


def estimate(
    system: ScaledSystem, x: Sequence[Array], inverse: Inverse, rate: float, has_underflowed: bool
) -> Estimates:
    u, arithmetic = system.matrix.u, arithmetic_of(system.matrix.dtype)
    condition = condition_number(system, inverse)
    if rate <= SLOW_RATE:
        bound = error_bound(system, inverse, x) / (1 - rate)
    else:
        bound = math.inf if any(b.any() for b in system.b) else 0.0
    digits = math.floor(-math.log10(min(max(bound, u), 1)))
    # Warn once two thirds of the arithmetic's digits are in doubt.
    if bound <= u ** (1 / 3) and rate <= SLOW_RATE:
        return Estimates(condition, bound, digits)
    size = describe_condition(condition, arithmetic)
    cause = f"A is ill-conditioned (condition number {size})"
    remedy = "Check A's entries, or use exact arithmetic."
    if has_underflowed:
        cause, remedy = f"x underflows {arithmetic}", "Scale b up."
    elif rate > SLOW_RATE:
        cause = f"A is singular to {arithmetic} precision, or very ill-conditioned"
    trust = f"only {count(digits, 'digit')}" if digits else "no digit"
    effect = f"{trust} of x can be trusted" if bound else "x = 0 may not be the only solution"
    return Estimates(condition, bound, digits, f"{cause}, so {effect}. {remedy}")
