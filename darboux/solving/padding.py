"""Padding fills the zeros of the outermost diagonals, which can make every start break down."""

import numpy as np

from darboux.base.banded import BandedMatrix, astype


def padded(A: BandedMatrix, delta: float) -> BandedMatrix:
    """Fill the zeros of the outermost diagonals with δ·√|a_ii·a_jj|·(a number in [½, 1])."""
    if not delta:
        return A
    if A.ab.dtype.kind not in "fc" or A.ab.dtype == np.float16:
        A = astype(A, np.dtype(float))
    A = BandedMatrix(A.p, A.q, A.ab.copy())
    root, draws = np.sqrt(abs(A.diagonal())), np.random.RandomState(0)
    for k in _outermost(A):
        outer = A.diagonal(k)
        fill = delta * root[abs(k) :] * root[: len(outer)] * draws.uniform(0.5, 1, len(outer))
        np.copyto(outer, fill, where=outer == 0)
    return A


def has_gaps(A: BandedMatrix) -> bool:
    """Tell whether padding would change A."""
    return not all(A.diagonal(k).all() for k in _outermost(A))


def _outermost(A: BandedMatrix) -> list[int]:
    # A side with one diagonal is bidiagonal already, and cannot break down.
    return [k for k in (-A.p, A.q) if 1 < abs(k) < A.n]
