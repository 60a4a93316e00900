"""A start that shows what growth does: the present one, with one value next to a breakdown."""

import math
from fractions import Fraction
from typing import NamedTuple

from darboux.base import UNIT_ROUNDOFF, gamma_name, leading
from darboux.factor import Factors
from darboux.stability import quick_breakdowns
from pages.model.built import BuiltProblem
from pages.model.limits import PLAYER_P, TYPED_N
from pages.model.problem import as_typed


class RiskyStart(NamedTuple):
    name: str
    field: str
    cell: tuple[int, int]
    text: str


def risky_start(built: BuiltProblem) -> RiskyStart | None:
    """Miss γ₂'s first breakdown by so little that half of the digits go, unless they have gone."""
    A, f = built.A, built.outcome
    side, field = ("lower", "start") if A.p > 1 else ("upper", "upper_start")
    digits = round(-math.log10(UNIT_ROUNDOFF[built.arithmetic] or UNIT_ROUNDOFF["float64"]) / 2)
    if not 1 < max(A.p, A.q) <= PLAYER_P or not isinstance(f, Factors):
        return None
    if f.growth > 10 ** (digits / 2):
        return None
    found = quick_breakdowns(leading(A, TYPED_N), side, getattr(built, field), 0)
    value = next((b.value.real for b in found if not b.value.imag and abs(b.value) < 1e100), None)
    if value is None:
        return None
    places = digits - math.floor(math.log10(abs(value) or 1))
    near = round(Fraction(value), places) + Fraction(10) ** -places
    return RiskyStart(gamma_name(2, side), field, (1, 1), as_typed(near))
