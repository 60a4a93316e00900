"""From an answer with a small residual to how far it can be trusted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, first_nonfinite
from darboux.base.errors import RangeError, at_row
from darboux.base.notation import count, short
from darboux.solving.condition import (
    BRISK,
    SLOW,
    condition_number,
    contraction,
    error_bound,
    is_beyond_doubt,
)
from darboux.solving.inverses import Inverse
from darboux.solving.pivoted import lapack_inverse
from darboux.solving.refinement import Refined
from darboux.solving.scaling import equilibrate, scaled
from darboux.solving.singularity import is_singular, singular
from darboux.solving.system import System


@dataclass(frozen=True)
class Verdict:
    condition: float
    error_bound: float
    digits: float
    warning: str | None = None


def unscaled(system: System, result: Refined, dtype: np.dtype[Any]) -> tuple[list[Array], bool]:
    """Each x as the caller gets it, and whether any has underflowed.

    `result` is rounded to match, so that what is judged is what is returned.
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


def is_plainly_sound(system: System, result: Refined) -> bool:
    """Whether A is far from singular, and the factors that gave x are fit to estimate with."""
    # Solves near the end of their arithmetic's range lose small entries without a sign.
    has_room = not system.is_scaled and system.arithmetic != "float16"
    if not (has_room and result.is_strict):
        return False
    return is_beyond_doubt(system.residual, result.inverse, system.spare)


def faithful_inverse(system: System, own: Inverse) -> tuple[Inverse, float]:
    """Factors to estimate with when x's own are in doubt, and their rate of refinement.

    A singular matrix is refused.
    """

    def rate(inverse: Inverse) -> float:
        return contraction(system.residual, inverse, system.spare, SLOW)

    pivoted = lapack_inverse(system.A, equilibrate(system.A)[0]) or own
    best = rate(pivoted)
    if best > BRISK and is_singular(system.given):
        raise singular()
    if best > SLOW and (second := rate(own)) <= SLOW:
        return own, second
    return pivoted, best


def judge(
    system: System, x: Sequence[Array], inverse: Inverse, rate: float, has_underflowed: bool
) -> Verdict:
    condition = condition_number(system, inverse)
    if rate <= SLOW:
        bound = error_bound(system, inverse, x) / (1 - rate)
    else:
        bound = math.inf if any(b.any() for b in system.b) else 0.0
    digits = math.floor(-math.log10(min(max(bound, system.u), 1)))
    # Warn once two thirds of the arithmetic's digits are in doubt.
    if bound <= system.u ** (1 / 3) and rate <= SLOW:
        return Verdict(condition, bound, digits)
    cause = f"A is ill-conditioned (condition number about {short(condition, 2)})"
    remedy = "Check A's entries, or use exact arithmetic."
    if has_underflowed:
        cause, remedy = f"x underflows {system.arithmetic}", "Scale b up."
    elif rate > SLOW:
        cause = f"A is singular to {system.arithmetic} precision, or very ill-conditioned"
    trust = f"only {count(digits, 'digit')}" if digits else "no digit"
    effect = f"{trust} of x can be trusted" if bound else "x = 0 may not be the only solution"
    return Verdict(condition, bound, digits, f"{cause}, so {effect}. {remedy}")
