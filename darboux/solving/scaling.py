"""Scaling by powers of two rounds nothing, and keeps the checks within float64's range."""

import math
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix, diagonals, zero_band
from darboux.base.norms import blocks

Powers: TypeAlias = Any  # These are exponents of 2: one for each entry, or one int for all.

_ABSENT = -(2**20)  # This stands for the exponent of zero.


def scaled(v: Array, powers: Powers) -> Array:
    """Return v·2^powers, which is v itself if there is nothing to do."""
    if not isinstance(powers, np.ndarray) and powers == 0:
        return v
    if v.dtype.kind != "c":
        return np.asarray(np.ldexp(v, powers))
    result = np.empty_like(v)
    result.real, result.imag = np.ldexp(v.real, powers), np.ldexp(v.imag, powers)
    return result


def exponents(v: Array) -> Array:
    """Return the e with 2^(e−1) ≤ |v| < 2^e, taking the larger part of a complex number."""
    if v.dtype.kind == "c":
        v = np.maximum(abs(v.real), abs(v.imag))
    return np.where(v == 0, np.int32(_ABSENT), np.frexp(v)[1])


def top_exponent(v: Array, powers: Powers = 0) -> int:
    """Return the exponent of the largest entry of v·2^powers, or 0 if all are zero."""
    if not isinstance(powers, np.ndarray) and v.dtype.kind != "c":
        size = max(-v.min(), v.max())
        return int(math.frexp(size)[1] + powers) if size else 0
    top = int((exponents(v) + powers).max())
    return top if top > _ABSENT // 2 else 0


def exact_norm(v: Array, powers: Powers = 0) -> Fraction:
    """Return ‖v·2^powers‖∞ for a finite v as a fraction, since a float may not hold it."""
    top = top_exponent(v, powers)
    if np.ndim(powers) == 0 and v.dtype.kind != "c":
        v = np.array([v.min(), v.max()])
    return Fraction(float(abs(scaled(v, powers - top)).max())) * Fraction(2) ** top


def is_moderate(A: BandedMatrix, dtype: np.dtype[Any]) -> bool:
    """Tell whether products of a few nonzero entries stay far from the ends of dtype's range."""
    limit = 2.0 ** (np.finfo(dtype).maxexp // 8)
    entries = A.ab.ravel("K")
    for block in blocks(len(entries)):
        size = abs(entries[block])
        if (top := size.max()) > limit:
            return False
        if top and np.count_nonzero(size < 1 / limit) > np.count_nonzero(size == 0):
            return False
    return True


def equilibrate(A: BandedMatrix) -> tuple[Array, Array]:
    """Find powers for the rows and the columns that bring the largest entry of each near 1.

    Many scalings do that. Of those that would undo a bad scaling of the rows, of the columns, or
    of both alike, this is the one that makes the determinant largest.
    """
    sizes = BandedMatrix(A.p, A.q, exponents(A.ab))

    def column_powers(by_row: Array) -> Array:
        top = np.full(A.n, _ABSENT, np.int32)
        for rows, columns, values in diagonals(sizes):
            np.maximum(top[columns], values + by_row[rows], out=top[columns])
        return -top

    def completed(by_column: Array) -> tuple[Array, Array]:
        top = np.full(A.n, _ABSENT, np.int32)
        for rows, columns, values in diagonals(sizes):
            np.maximum(top[rows], values + by_column[columns], out=top[rows])
        return -top, column_powers(-top)

    none = np.zeros(A.n, np.int32)
    guesses = none, column_powers(none), np.where(A.diagonal() == 0, 0, -sizes.diagonal() // 2)
    return max(map(completed, guesses), key=lambda RC: np.sum(RC, dtype=np.int64))


def scaled_band(A: BandedMatrix, by_row: Array, by_column: Array) -> BandedMatrix:
    B = zero_band(A.n, A.p, A.q, A.ab.dtype)
    for rows, columns, values in diagonals(A):
        B.diagonal(columns.start - rows.start)[:] = scaled(
            values, by_row[rows] + by_column[columns]
        )
    return B
