"""Whole-vector operations a block at a time, so that NumPy's temporaries stay in the cache."""

from collections.abc import Iterator

import numpy as np

from darboux.base.arithmetic import Array, Scalar
from darboux.base.banded import BandedMatrix, diagonals

BLOCK = 2**14


def blocks(n: int) -> Iterator[slice]:
    return (slice(top, min(top + BLOCK, n)) for top in range(0, n, BLOCK))


def pieces(A: BandedMatrix) -> Iterator[tuple[slice, slice, Array]]:
    """What `diagonals` gives, cut into blocks."""
    whole = list(diagonals(A))
    for block in blocks(A.n):
        for rows, columns, values in whole:
            if size := len(piece := values[block]):
                i, j = rows.start + block.start, columns.start + block.start
                yield slice(i, i + size), slice(j, j + size), piece


def one_norm(v: Array) -> Scalar:
    """‖v‖₁, with ∞ for NaN."""
    total = sum(abs(v[block]).sum() for block in blocks(len(v)))
    return total if total == total else np.inf


def largest(v: Array) -> tuple[int, Scalar]:
    """The place and the modulus of the largest entry, with ∞ for NaN."""
    places = [block.start + int(abs(v[block]).argmax()) for block in blocks(len(v))]
    i = places[int(abs(v[places]).argmax())]
    return i, abs(v[i]) if v[i] == v[i] else np.inf
