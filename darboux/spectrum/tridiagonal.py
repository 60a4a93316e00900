"""The eigenvalues of a tridiagonal matrix depend only on its diagonal and its opposite products.

If those are real, and the products not negative, the matrix has the eigenvalues of a symmetric
one. The negative pivots of A − λI then count those below λ.
"""

import math
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import partial

import numpy as np

from darboux.base.arithmetic import Array
from darboux.spectrum.ball import context, to_decimal
from darboux.spectrum.bisection import Arithmetic, Counter, Progress, Spectrum, prove


def of_entries(diagonal: list[Fraction], products: list[Fraction], progress: Progress) -> Spectrum:
    """Find the eigenvalues from A[i, i] and A[i+1, i]·A[i, i+1] ≥ 0, whatever their signs."""
    with localcontext(context(20)):
        guesses = _guesses([*map(to_decimal, diagonal)], [*map(to_decimal, products)])
    counter_in = partial(_sturm_counter, diagonal, products)
    return prove(guesses, counter_in, progress, partial(_zeros, diagonal, products))


def of_qd_arrays(d: Array, c: Array, progress: Progress) -> Spectrum:
    """Find the eigenvalues of BᵀB, for the bidiagonal B with √d and √c."""
    with localcontext(context(20)):
        guesses = _guesses(list(d + np.append(0, c)), list(d[:-1] * c))
    return prove(guesses, partial(_qd_counter, d, c), progress)


def _guesses(diagonal: list[Decimal], products: list[Decimal]) -> Array:
    """Ask LAPACK, whose error is small only against the largest eigenvalue."""
    from scipy.linalg import eigvalsh_tridiagonal

    if not any(products):
        return np.sort(np.array(diagonal, float))
    main, beside = np.array(diagonal, float), np.array([x.sqrt() for x in products], float)
    with np.errstate(all="ignore"):
        main, beside = np.clip(main, -1e307, 1e307), np.minimum(beside, 1e307)
        return np.asarray(eigvalsh_tridiagonal(main, beside, lapack_driver="sterf"))


def _sturm_counter(
    diagonal: list[Fraction], products: list[Fraction], arithmetic: Arithmetic
) -> Counter:
    """Count by the pivots of A − λI.

    The count is exact for entries that are off by a few roundings each (Kahan, 1966), and that
    moves no eigenvalue by more than so many roundings of the largest entry.
    """
    main, beside = [*map(to_decimal, diagonal)], [*map(to_decimal, products)]
    a, c = arithmetic.convert(main), arithmetic.convert([Decimal(0), *beside])

    def count(shifts: Array) -> Array:
        shifts, below = arithmetic.convert(shifts), np.zeros(len(shifts), int)
        pivots = shifts
        # A zero pivot makes the next one −∞, and the one after that is right again.
        with np.errstate(all="raise", divide="ignore"):
            for entry, product in zip(a, c, strict=True):
                pivots = entry - shifts - product / pivots if product else entry - shifts
                below += pivots < 0
        return below

    size = 3 * max(map(abs, main)) + 7 * max(beside, default=Decimal(0)).sqrt()
    # The shift, too, is rounded on its way into the decimals.
    return Counter(count, arithmetic.unit_roundoff * size, 2 * arithmetic.unit_roundoff)


def _qd_counter(d: Array, c: Array, arithmetic: Arithmetic) -> Counter:
    """Count by the pivots of BᵀB − λI, from the stationary qd transformation.

    The count is exact for arrays that are off by a few roundings each, and that changes every
    eigenvalue by at most the sum of those shares.
    """
    pivots, products = arithmetic.convert(d), arithmetic.convert([*c, Decimal(0)])
    (tiny,) = arithmetic.convert([arithmetic.unit_roundoff])

    def count(shifts: Array) -> Array:
        shifts, below = arithmetic.convert(shifts), np.zeros(len(shifts), int)
        s = -shifts
        with np.errstate(all="raise"):
            for pivot, product in zip(pivots, products, strict=True):
                shifted = pivot + s
                shifted[shifted == 0] = pivot * tiny
                below += shifted < 0
                s = s / shifted * product - shifts
        return below

    return Counter(count, Decimal(0), 12 * len(d) * arithmetic.unit_roundoff)


def _zeros(diagonal: list[Fraction], products: list[Fraction]) -> slice:
    """Find the ranks of the eigenvalues that are exactly 0, from the signs of the leading minors.

    A zero product begins a new block, and each block has at most one such eigenvalue.
    """
    negative = singular = 0
    before, minor, sign, last_scale = 0, 1, 1, 1
    padded = [Fraction(0), *products, Fraction(0)]
    for entry, above, below in zip(diagonal, padded[:-1], padded[1:], strict=True):
        # Scaling each row to whole numbers keeps the signs, and is far quicker than fractions.
        scale = math.lcm(entry.denominator, above.denominator)
        before, minor = minor, int(entry * scale) * minor - int(above * scale * last_scale) * before
        last_scale = scale
        if minor * sign < 0:
            negative, sign = negative + 1, -sign
        if not below:
            singular += minor == 0
            before, minor, sign = 0, 1, 1
    return slice(negative, negative + singular)
