"""Norms and magnitudes are taken a block at a time, so that temporaries stay in the cache."""

from collections.abc import Iterator

import numpy as np

from darboux.base.arithmetic import Array, Scalar
from darboux.base.banded import BandedMatrix, Diagonal, diagonals

BLOCK = 2**14


def blocks(n: int) -> Iterator[slice]:
    return (slice(top, min(top + BLOCK, n)) for top in range(0, n, BLOCK))


def diagonal_blocks(A: BandedMatrix) -> Iterator[Diagonal]:
    """Yield what `diagonals` yields, cut into blocks."""
    whole = list(diagonals(A))
    for block in blocks(A.n):
        for rows, columns, values in whole:
            if size := len(piece := values[block]):
                i, j = rows.start + block.start, columns.start + block.start
                yield slice(i, i + size), slice(j, j + size), piece


def one_norm(v: Array) -> Scalar:
    """Return ‖v‖₁, or ∞ if v holds a NaN."""
    total = sum(abs(v[block]).sum() for block in blocks(len(v)))
    return total if total == total else np.inf


def largest(v: Array) -> tuple[int, Scalar]:
    """Return the index and the modulus of the largest entry. A NaN counts as ∞."""
    places = [block.start + int(abs(v[block]).argmax()) for block in blocks(len(v))]
    i = places[int(abs(v[places]).argmax())]
    return i, abs(v[i]) if v[i] == v[i] else np.inf


def magnitudes(A: BandedMatrix, x: Array | None = None) -> Array:
    """Return |A||x| in float64, or the row sums of |A| if there is no x."""
    total = np.zeros(A.n)
    for rows, columns, values in diagonal_blocks(A):
        total[rows] += abs(values if x is None else values * x[columns])
    return total


def largest_ratio(r: Array, size: Array) -> float:
    """Return max |r| / size, where 0/0 is 0, or ∞ if anything has overflowed."""
    if not np.isfinite(size).all():
        return np.inf
    ratio = float(np.divide(abs(r), size, out=np.zeros(len(r)), where=r != 0).max())
    return np.inf if np.isnan(ratio) else ratio
