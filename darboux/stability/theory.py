"""The table's limits, its scale and its least growth can be found without filling it."""

from math import comb
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, approximate
from darboux.base.banded import BandedMatrix, as_banded, diagonals
from darboux.base.errors import InputError
from darboux.factor.lu import band_lu, unit_transpose

SIDES = ("lower", "upper")
SAME_MODULUS = 1e-3  # Closer roots take thousands of rows to part, or are one multiple root.


def check_side(side: str) -> str:
    if not isinstance(side, str) or side not in SIDES:
        raise InputError(f'There is no side {side!r}. Use "lower" or "upper".')
    return side


def side_rows(A: BandedMatrix, side: str, max_digits: int | None = None) -> Array:
    """Return L, or Vᵀ for the upper side, by rows."""
    L, U = band_lu(A, max_digits)
    return L if check_side(side) == "lower" else unit_transpose(U)


def predicted_limits(A: Any, side: str = "lower") -> Array | None:
    """Return the r_i of the side's symbol ∏(1 + r_i·z), smallest first, for constant diagonals.

    Column s tends to r_s if no other r_i has the same modulus. The answer is None if the diagonals
    are not constant, or if A = LU itself does not settle.
    """
    A, side = as_banded(A), check_side(side)
    if max(A.p, A.q) >= A.n or any((values != values[0]).any() for *_, values in diagonals(A)):
        return None
    symbol = approximate(np.array([A.diagonal(k)[0] for k in range(A.q, -A.p - 1, -1)]))
    if symbol[0] == 0 or abs(symbol[0]) < 1e-100 * abs(symbol).max():
        return None
    roots = np.roots(symbol)
    roots = roots[np.argsort(abs(roots), kind="stable")]
    # L takes the p smallest roots and U the rest, provided that a gap tells them apart.
    if A.p and A.q and abs(roots[A.p - 1]) >= (1 - SAME_MODULUS) * abs(roots[A.p]):
        return None
    return np.asarray(-roots[: A.p] if side == "lower" else -1 / roots[A.p :][::-1])


def settles(limits: Array) -> Array:
    """Tell which columns settle: those whose root shares its modulus with no other."""
    size = abs(limits)
    return np.asarray((abs(size[:, None] - size) <= SAME_MODULUS * size).sum(axis=0) == 1)


def typical_gamma(rows: Array) -> tuple[float, float]:
    """Estimate the centre and spread of a side's γ's, as the roots of its typical row."""
    L, p = approximate(rows), rows.shape[1] - 1
    sizes = [
        float(np.median(abs(L[d:, d])) / comb(p, d)) ** (1 / d)
        for d in range(1, min(p + 1, len(L)))
    ]
    centre = float(np.median(L[1:, 1].real)) / p if sizes else 0.0
    return centre, max(sizes, default=0.0) or 1.0


def lu_growth(A: BandedMatrix) -> tuple[float, int]:
    """Return ‖|L||U|‖∞ / ‖A‖∞, which no start can beat, and the row of the pivot to blame."""
    try:
        L, U = map(abs, band_lu(A))
    except LinAlgError:  # The factorization's own arithmetic just missed a zero pivot.
        return 1.0, 0
    with np.errstate(all="ignore"):
        scale = abs(A.ab).max()
        sums = (U / scale).sum(axis=1)
        terms = np.zeros(L.shape)
        for d in range(min(A.p + 1, A.n)):
            terms[d:, d] = L[d:, d] * sums[: A.n - d]
        row = int(np.argmax(terms.sum(axis=1)))
        rho = terms[row].sum() / (abs(A) @ np.full(A.n, 1 / scale)).max()
    return float(rho), max(row - 1 - int(np.argmax(terms[row, 1:])), 0) if A.p else row
