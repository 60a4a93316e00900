"""Repeated Darboux transformations: L fades, and the pivots tend to the eigenvalues.

For p = 1 this is Rutishauser's qd algorithm. It is slow, and is here to be watched.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.banded import BandedMatrix
from darboux.factor.bidiagonal import Bidiagonal, multiply, pull_out_pivots
from darboux.factor.factors import Factors
from darboux.factor.transformation import LowerAndUpper, transform
from darboux.spectrum.comparison import numpy_eigenvalues
from darboux.spectrum.eigenvalues import ignore, spectrum_of

MOST_TRANSFORMATIONS = 1000
_WATCHED = {*range(1, 10), *(m * 10**k // 10 for m in (10, 15, 20, 30, 50, 70) for k in (1, 2, 3))}
_SETTLED = 1e-6


@dataclass(frozen=True, eq=False)
class Stage:
    """This is the state after `count` transformations. Its eigenvalues are computed afresh."""

    count: int
    lower: tuple[Bidiagonal, ...]
    pivots: Array
    matrix: BandedMatrix
    eigenvalues: Array  # They come from the γ's if those allow it, and otherwise from NumPy.

    @property
    def is_settled(self) -> bool:
        distance = np.sort(approximate(self.pivots))[::-1] / self.eigenvalues - 1
        return bool(abs(distance).max() < _SETTLED)


def has_one_sign(f: Factors) -> bool:
    """Tell whether the pivots are positive and the other γ's have one sign."""
    off = np.concatenate([factor.off for factor in f.lower + f.upper])
    if off.dtype.kind == "c":
        return False
    return bool((f.upper[0].diagonal > 0).all() and ((off >= 0).all() or (off <= 0).all()))


def stages(f: Factors) -> Iterator[Stage]:
    """Yield f, its transformation, and then ever rarer stages in float64, until they settle.

    With γ's of both signs nothing need settle, so there is one transformation only.
    """
    converges, factors = has_one_sign(f), (f.lower, f.upper)
    yield _stage(0, factors, f.q, converges)
    for count in range(1, MOST_TRANSFORMATIONS + 1):
        factors = transform(*factors)
        if count in _WATCHED:
            yield (stage := _stage(count, factors, f.q, converges))
            if not converges or stage.is_settled:
                return
            factors = _in_doubles(factors[0]), _in_doubles(factors[1])


def _in_doubles(factors: tuple[Bidiagonal, ...]) -> tuple[Bidiagonal, ...]:
    return tuple(
        replace(factor, diagonal=approximate(factor.diagonal), off=approximate(factor.off))
        for factor in factors
    )


def _stage(count: int, factors: LowerAndUpper, q: int, from_gammas: bool) -> Stage:
    lower, upper = factors
    pivots = upper[0].diagonal
    like = pivots if pivots.dtype == object else approximate(pivots)
    matrix = multiply(lower + upper, len(lower), q, like)
    if like.dtype != object:
        # An entry that is only the rounding of its own terms is a zero of the true matrix.
        sizes = [replace(x, diagonal=abs(x.diagonal), off=abs(x.off)) for x in lower + upper]
        terms = multiply(sizes, len(lower), q, abs(like)).ab
        matrix.ab[abs(matrix.ab) < 2 * len(sizes) * np.finfo(pivots.dtype).eps * terms] = 0
    if from_gammas:
        D, M = pull_out_pivots([(_moduli(U.diagonal), _moduli(U.off)) for U in upper])
        values = spectrum_of(([_moduli(L.off) for L in lower], D, M), ignore).values
    else:
        values = numpy_eigenvalues(matrix.toarray())
    return Stage(count, lower, pivots, matrix, values[::-1])


def _moduli(values: Array) -> Array:
    return np.array([Decimal(x) for x in abs(approximate(values))], object)
