"""Example matrices. Links name them and their seeds, so their numbers must never change.

Random ones draw from NumPy's `RandomState`, whose stream is frozen, a row at a time, so a larger N
extends the matrix and leaves its top alone.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import comb

import numpy as np

from darboux.base.arithmetic import Array, Scalar, as_numbers, convert, indexed
from darboux.base.banded import BandedMatrix, diagonals, zero_band
from darboux.factor.starts import start_cells


@dataclass(frozen=True)
class Example:
    """This holds a matrix, in fractions if `exact` was set, and the starting data that suit it."""

    matrix: BandedMatrix
    start: Sequence[Scalar] | str = "zeros"
    upper_start: Sequence[Scalar] | str = "zeros"


def whole_numbers(n: int, p: int, q: int, seed: int, exact: bool) -> Example:
    """Multiply seeded bidiagonals with entries ±1, ±2, ±3. The example's start recovers them."""
    draws = np.random.RandomState(seed).randint(0, 8, (max(n, p, q), 1 + p + q))
    gamma = np.array([1, 2, 3, 1, 2, -1, -2, -3])[draws]
    g, M = gamma[:, : p + 1], gamma[:, [0, *range(p + 1, p + q + 1)]]
    rows = np.zeros((n, p + q + 1), dtype=np.int64)  # rows[i, p + k] = A[i, i + k]
    rows[:, p] = 1
    for s in range(1, q + 1):
        rows[:-1, 1:] += M[: n - 1, s, None] * rows[1:, :-1]
    rows *= g[:n, :1]
    for s in range(p, 0, -1):
        rows[1:, :-1] += g[: n - 1, s, None] * rows[:-1, 1:]
    return Example(
        _from_rows(rows, p, q, exact),
        [int(g[m - 1, s]) for m, s in start_cells(p)],
        [int(M[m - 1, s]) for m, s in start_cells(q)],
    )


def diagonally_dominant(n: int, p: int, q: int, seed: int, exact: bool) -> Example:
    """Draw nonzero tenths of both signs, under a diagonal that outweighs each row by 1."""
    draws = np.random.RandomState(seed).randint(0, 18, (n, p + q + 1))
    tenths = draws - 9 + (draws >= 9)
    tenths[:, p] = 0
    tenths[:, p] = abs(tenths).sum(axis=1) + 10
    return Example(_from_rows(tenths, p, q, exact, 10))


def constant_diagonals(n: int, p: int, values: Sequence[Scalar], exact: bool) -> Example:
    """Build a Toeplitz matrix from its diagonals, the outermost lower one first."""
    row = as_numbers(values, "diagonals")
    if row.dtype.kind != "c":
        row = convert(row, np.dtype(object if exact else float), indexed("diagonals"))
    A = zero_band(n, p, len(row) - p - 1, row.dtype)
    for k, value in enumerate(row, start=-p):
        A.diagonal(k)[:] = value
    return Example(A)


def multiple_laguerre(n: int, p: int, exact: bool) -> Example:
    """Build the recurrence of multiple Laguerre polynomials of the first kind, α = 0, 1/p, …

    Its factors are known: row m has the pivot 1 + (m−1)/p, and g(m, s) = m/p.
    """
    m = np.arange(1, n + 1).astype(object if exact else float)
    unit = Fraction(1, p) if exact else 1 / p
    rows = np.zeros((n, p + 2), dtype=m.dtype)
    rows[:, p], rows[:, p + 1] = 1 + (m - 1) * unit, 1
    for _ in range(p):
        rows[1:, :-1] += (m[:-1] * unit)[:, None] * rows[:-1, 1:]
    return Example(_from_rows(rows, p, 1, exact), [Fraction(m, p) for m, _ in start_cells(p)])


def pascal(n: int, exact: bool) -> Example:
    return _dense(n, lambda i, j: Fraction(comb(i + j, i)), exact)


def hilbert(n: int, exact: bool) -> Example:
    return _dense(n, lambda i, j: Fraction(1, i + j + 1), exact)


def cubic_spline(n: int, exact: bool) -> Example:
    return constant_diagonals(n, 1, [1, 4, 1], exact)


def beam(n: int, exact: bool) -> Example:
    """Build fourth differences with simply supported ends, the square of (−1, 2, −1)."""
    A = constant_diagonals(n, 2, [1, -4, 6, -4, 1], exact).matrix
    A.diagonal()[0] -= 1
    A.diagonal()[-1] -= 1
    return Example(A)


def whittaker(n: int, exact: bool) -> Example:
    """Build I + 100·(fourth differences), keeping the smoother's inner rows up to both ends."""
    return constant_diagonals(n, 2, [100, -400, 601, -400, 100], exact)


def convection_diffusion(n: int, exact: bool) -> Example:
    """Discretise −u″ + c·u′ by second-order upwind differences, at the Péclet number c·h = 2."""
    return constant_diagonals(n, 2, [1, -5, 5, -1], exact)


def poisson(n: int, width: int, exact: bool) -> Example:
    """Build the five-point Laplacian on n points of a grid `width` wide, numbered by rows."""
    rows = np.zeros((n, 2 * width + 1), dtype=np.int64)
    column = np.arange(n) % width
    rows[:, [0, -1]] = -1
    rows[column > 0, width - 1] = rows[column < width - 1, width + 1] = -1
    rows[:, width] = 4
    return Example(_from_rows(rows, width, width, exact), "ones", "ones")


def _dense(n: int, entry: Callable[[int, int], Fraction], exact: bool) -> Example:
    rows = [[entry(i, j) if 0 <= j < n else 0 for j in range(i - n + 1, i + n)] for i in range(n)]
    return Example(_from_rows(np.array(rows, dtype=object), n - 1, n - 1, exact))


def _from_rows(rows: Array, p: int, q: int, exact: bool, denominator: int = 1) -> BandedMatrix:
    A = zero_band(len(rows), p, q, np.dtype(object if exact else float))
    for i, j, values in diagonals(A):
        column = rows[i, p + j.start - i.start]
        if exact:
            values[:] = [Fraction(x) / denominator for x in column.tolist()]
        else:
            values[:] = column / denominator
    return A
