"""The table's breakdown values, limits and scale can be found without filling it."""

from math import comb
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, Scalar, approximate, choose_dtype, scalars
from darboux.base.banded import BandedMatrix, as_banded, astype, diagonals
from darboux.base.errors import InputError
from darboux.factor.lu import band_lu, unit_transpose
from darboux.factor.steps import gamma_index

SAME_MODULUS = 1e-3  # Closer roots take thousands of rows to part, or are one multiple root.


def side_rows(A: BandedMatrix, side: str, max_digits: int | None = None) -> Array:
    """Return L, or Vᵀ for the upper side, by rows."""
    if side not in ("lower", "upper"):
        raise InputError(f'There is no side {side!r}. Use "lower" or "upper".')
    L, U = band_lu(A, max_digits)
    return L if side == "lower" else unit_transpose(U)


def breakdown_values(
    A: Any, side: str = "lower", max_digits: int | None = None
) -> dict[int, Scalar]:
    """For p = 2, map each k to the γ₂ from which the table first breaks down at γ_k.

    They are exact fractions unless A is complex. Below a zero of the outermost diagonal the table
    no longer depends on γ₂, so the list ends there. `max_digits` caps the fractions of A = LU.

    >>> values = breakdown_values([[1, 0, 0, 0], [3, 1, 0, 0], [2, 3, 1, 0], [0, 2, 3, 1]])
    >>> print(values[5], values[8])
    3 7/3
    """
    A = as_banded(A)
    exact = A.ab.dtype.kind != "c"
    A = astype(A, choose_dtype("exact" if exact else "float64", A.ab))
    L = scalars(side_rows(A, side, max_digits))
    if len(L[0]) != 3:
        raise InputError(
            f"Breakdown values can be listed for two diagonals, and the {side} side has "
            f"{len(L[0]) - 1}. Use sweep, whose crossings locate them."
        )
    found: dict[Scalar, int] = {}
    a, b, c, d = 1, 0, 0, 1  # g(m, 1) = (a·γ₂ + b) / (c·γ₂ + d)
    for m in range(2, A.n):
        if L[m][2] == 0:
            break
        # g(m, 1) = L[m, m−2] / (L[m−1, m−2] − g(m−1, 1))
        a, b, c, d = L[m][2] * c, L[m][2] * d, L[m - 1][1] * c - a, L[m - 1][1] * d - b
        if c != 0:
            found.setdefault(-d / c, gamma_index(2, m, 1))
        if not exact:  # Fractions cannot overflow, and scaling would only lengthen them.
            scale = max(abs(c), abs(d))
            a, b, c, d = a / scale, b / scale, c / scale, d / scale
    return {k: value for value, k in found.items()}


def predicted_limits(A: Any, side: str = "lower") -> Array | None:
    """Return the r_i of the side's symbol ∏(1 + r_i·z), smallest first, for constant diagonals.

    Column s tends to r_s if no other r_i has the same modulus. The answer is None if the diagonals
    are not constant, or if A = LU itself does not settle.
    """
    A = as_banded(A)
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
