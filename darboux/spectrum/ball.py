"""Ball arithmetic: a decimal with a bound on its error. The decimal context sets the precision."""

from __future__ import annotations

from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_HALF_EVEN,
    ROUND_UP,
    Context,
    Decimal,
    InvalidOperation,
    getcontext,
)
from fractions import Fraction

_UP = Context(6, ROUND_UP, MIN_EMIN, MAX_EMAX, traps=[])  # A radius must never shrink.
_TOLERANCE = Decimal("1e-25")


class TooFewDigits(Exception):
    """The precision does not suffice to know a number."""


class Ball:
    """The true value lies within `radius` of `centre`. An exact zero stays exact."""

    __slots__ = ("centre", "radius", "size")

    def __init__(self, centre: Decimal, radius: Decimal) -> None:
        """Make the result of an operation, whose own rounding widens the radius."""
        self.centre, self.size = centre, _UP.abs(centre)
        self.radius = _UP.add(radius, _UP.scaleb(self.size, 1 - getcontext().prec))

    @classmethod
    def around(cls, x: Fraction) -> Ball:
        return cls(to_decimal(x), Decimal(0))

    def __sub__(self, other: Ball) -> Ball:
        return Ball(self.centre - other.centre, _UP.add(self.radius, other.radius))

    def __mul__(self, other: Ball) -> Ball:
        own = _UP.multiply(self.radius, _UP.add(other.size, other.radius))
        return Ball(self.centre * other.centre, _UP.fma(self.size, other.radius, own))

    def __truediv__(self, other: Ball) -> Ball:
        quotient = self.centre / other.value()
        spread = _UP.fma(_UP.abs(quotient), other.radius, self.radius)
        # The factor makes up for the divisor's radius, and for its size being rounded up.
        return Ball(quotient, _UP.multiply(_UP.divide(spread, other.size), Decimal("1.0001")))

    def value(self) -> Decimal:
        """Return the centre, if it is right to 25 digits."""
        if self.radius > _UP.multiply(self.size, _TOLERANCE):
            raise TooFewDigits
        return self.centre


def to_decimal(x: Fraction) -> Decimal:
    return Decimal(x.numerator) / x.denominator


def context(digits: int) -> Context:
    """Return a context whose exponents have no practical limit, so nothing underflows."""
    return Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, traps=[InvalidOperation])
