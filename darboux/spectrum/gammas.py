"""The γ's of the zero start, each proved right to 25 digits, and the test of their signs.

Computing them subtracts, so floats will not do. If any start gives nonnegative factors, A is
totally nonnegative, and then the zero start gives them too.
"""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import partial
from itertools import tee

import numpy as np

from darboux.base.arithmetic import Array, Scalar, has_more_digits, ordinal
from darboux.base.banded import BandedMatrix, by_rows
from darboux.base.limits import EIGENVALUES_DIGITS
from darboux.base.notation import gamma_name
from darboux.factor.starts import start_cells
from darboux.factor.steps import gamma_index
from darboux.kernels import recurrence
from darboux.spectrum.ball import Ball, TooFewDigits, context, to_decimal
from darboux.spectrum.bisection import Progress

Gammas = tuple[list[Array], Array, list[Array]]  # A = L⁽¹⁾ ⋯ L⁽ᵖ⁾ · D · (M⁽¹⁾ ⋯ M⁽ᑫ⁾)ᵀ

DIGITS = 30
# Short fractions are quickest, and balls beat long ones. Only fractions prove a cancellation.
_ATTEMPTS: tuple[tuple[Callable[[Fraction], Scalar], int], ...] = (
    (Fraction, 100),
    *((Ball.around, digits) for digits in (60, 250, 1000, 4000)),
    (Fraction, EIGENVALUES_DIGITS),
)


class WrongSign(Exception):
    """An entry or a γ has a sign that the method cannot take."""


def nonnegative_gammas(A: BandedMatrix, progress: Progress) -> Gammas:
    """Return the γ's as decimals, for a matrix of fractions, or raise WrongSign."""
    for number, digits in _ATTEMPTS:
        precision = DIGITS if number is Fraction else digits
        with suppress(TooFewDigits), localcontext(context(precision)):
            return _Elimination(A, number, digits).run(progress)
    raise WrongSign(f"the γ’s signs are still open with fractions of {EIGENVALUES_DIGITS:,} digits")


class _Elimination:
    """LU and both tables advance together, so that a wrong sign is found at once."""

    def __init__(self, A: BandedMatrix, number: Callable[[Fraction], Scalar], digits: int) -> None:
        self.A, self.number, self.digits = A, number, digits
        self.zero, self.one = number(Fraction(0)), number(Fraction(1))
        self.pivots: list[Decimal] = []

    def run(self, progress: Progress) -> Gammas:
        p, q = self.A.p, self.A.q
        for_lower, for_upper = tee(self._rows_of_lu())
        L = ([self.one, *row[:p][::-1]] for row in for_lower)
        rows = []
        for g, h in zip(
            self._peel(L, p, "lower"),
            self._peel(self._unit_transpose(for_upper), q, "upper"),
            strict=True,
        ):
            rows.append([self._value(x) for x in g + h])
            progress(len(rows) / self.A.n)
        columns = list(np.array(rows, object).reshape(self.A.n - 1, p + q).T)
        return columns[:p], np.array(self.pivots), columns[p:]

    def _rows_of_lu(self) -> Iterator[list[Scalar]]:
        p, rows = self.A.p, (list(map(self.number, row)) for row in by_rows(self.A))
        for i, row in enumerate(recurrence.eliminate(rows, p, self.A.q)):
            self.pivots.append(pivot := self._value(row[p]))
            if pivot <= 0:
                name = gamma_name(gamma_index(p, i + 1, 0))
                value = "negative" if pivot else "zero"
                raise WrongSign(f"the pivot {name}, in the {ordinal(i)} row, is {value}")
            yield row

    def _unit_transpose(self, rows: Iterator[list[Scalar]]) -> Iterator[list[Scalar]]:
        p, q = self.A.p, self.A.q
        above: deque[list[Scalar]] = deque(maxlen=q)
        for row in rows:
            entries = [u[p + d] / u[p] for d, u in enumerate(above, start=1)]
            yield [self.one, *entries, *[self.zero] * (q - len(above))]
            above.appendleft(row)

    def _peel(self, L: Iterator[list[Scalar]], p: int, side: str) -> Iterator[list[Scalar]]:
        start = dict.fromkeys(start_cells(p), self.zero)
        return recurrence.peel(L, p, start, partial(self._divide, p, side))

    def _divide(self, p: int, side: str, m: int, s: int, top: Scalar, bottom: Scalar) -> Scalar:
        numerator = self._value(top)
        if not numerator:
            return self.zero
        divisor = self._value(bottom)
        if divisor and (numerator > 0) == (divisor > 0):
            return top / bottom
        name = gamma_name(gamma_index(p, m, s), side)
        if (p, side) == (1, "upper"):
            name = f"U[{m - 1}, {m}]"
        fault = "is negative" if divisor else "would be a division by zero"
        raise WrongSign(f"{name} {fault} from the zero start")

    def _value(self, x: Scalar) -> Decimal:
        if has_more_digits(x, self.digits):
            raise TooFewDigits
        return x.value() if isinstance(x, Ball) else to_decimal(x)
