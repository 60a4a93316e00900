"""These twins of the kernels in `compiled.py` give the same bits, and spare a small task the wait.

They work in double precision. Each rounding must stay in its twin's order.
"""

import cmath
from collections.abc import Iterator, Sequence
from itertools import chain, islice, repeat
from operator import itemgetter

import numpy as np

from darboux.base.arithmetic import Array, Scalar, approximate
from darboux.base.banded import BandedMatrix, Diagonal, by_rows, diagonals
from darboux.kernels import recurrence
from darboux.kernels.signatures import UNDERFLOW, Flag, Stop


def factor(
    ab: Array, p: int, q: int, G: Array, D: Array, H: Array, b: Array, y: Array
) -> tuple[Stop, int, int]:
    """Factor A, and do the forward solves from b to y. A stop does not tell its place."""
    LU = []
    for row in recurrence.eliminate(by_rows(BandedMatrix(p, q, approximate(ab))).tolist(), p, q):
        if row[p] == 0 or not cmath.isfinite(row[p]):
            return Stop.ZERO_PIVOT, 0, 0
        LU.append(row)
    D[:] = [row[p] for row in LU]

    def of_Vt(d: int) -> Iterator[Scalar]:
        return islice(chain([0.0] * d, (row[p + d] / row[p] for row in LU)), len(LU))

    L = [map(itemgetter(p - d), LU) for d in range(1, p + 1)]
    Vt = [of_Vt(d) for d in range(1, q + 1)]
    for table, subdiagonals, stop in ((G, L, Stop.LOWER), (H, Vt, Stop.UPPER)):
        try:
            _fill(table, subdiagonals)
        except ArithmeticError:
            return stop, 0, 0
    forward(G, p, D, b, y)
    return Stop.END, len(D), 0


def _fill(table: Array, subdiagonals: Sequence[Iterator[Scalar]]) -> None:
    """Fill a γ table that holds its starting data, from subdiagonals that begin with zeros."""
    n, width = table.shape
    if width > 1:
        top = table[:width].tolist()
        start = {(m, s + 1): top[m][s] for m in range(1, len(top)) for s in range(width - m)}
        rows = zip(repeat(1.0, n), *subdiagonals, strict=True)
        table[:] = [[0.0] * width, *recurrence.peel(rows, width, start, _divide)]
    elif width == 1:  # The matrix is its own factor, so there is nothing to peel.
        table[:, 0] = list(subdiagonals[0])
        if not np.isfinite(table).all():
            raise OverflowError


def _divide(m: int, s: int, numerator: Scalar, divisor: Scalar) -> Scalar:
    g = numerator / divisor if numerator != 0 else numerator
    if not (cmath.isfinite(g) and cmath.isfinite(divisor)):
        raise OverflowError
    return g


def forward(G: Array, p: int, D: Array, b: Array, y: Array) -> None:
    values = b.tolist()
    for column in G.T.tolist():
        above = 0.0
        values = [above := value - g * above for value, g in zip(values, column, strict=True)]
    y[:] = [value / pivot for value, pivot in zip(values, D.tolist(), strict=True)]


def backward(H: Array, q: int, y: Array, x: Array, add: Flag) -> None:
    values = y[::-1].tolist()
    for column in H[::-1, ::-1].T.tolist():
        below = 0.0
        for i, h in enumerate(column):
            values[i] = value = values[i] - below
            below = h * value
    x[:] = np.array(values[::-1]) + (x if add else 0)


def residual(ab: Array, p: int, q: int, x: Array, b: Array, r: Array) -> tuple[float, float]:
    A = BandedMatrix(p, q, approximate(ab))
    band, in_row = list(diagonals(A)), np.full(A.n, UNDERFLOW**0.25)
    for rows, columns, values in band:
        if rows != columns:
            in_row[rows] += _size(values)
    diagonal = np.maximum(abs(A.diagonal().real), abs(A.diagonal().imag))
    return residual_by_diagonals(band, x, b, r), float((in_row / diagonal).max())


def residual_by_diagonals(band: Sequence[Diagonal], x: Array, b: Array, r: Array) -> float:
    """Put b − Ax into r, and return max |r| / (|A||x| + |b|). Zero diagonals may be left out."""
    r[:], size = 0, np.zeros(len(r))
    for rows, columns, values in band:
        terms = _product(values, x[columns])
        r[rows] += terms
        size[rows] += _size(terms)
    np.subtract(b, r, out=r)
    size += _size(b) + UNDERFLOW
    return float((_size(r) / size).max() + 0 * size.max())


def largest(x: Array) -> float:
    return float(_size(x).max())


def _size(values: Array) -> Array:
    if values.dtype.kind != "c":
        return abs(values)
    return np.asarray(abs(values.real) + abs(values.imag))


def _product(a: Array, x: Array) -> Array:
    """Multiply complex numbers by their parts, since NumPy may fuse two roundings into one."""
    if x.dtype.kind != "c":
        return np.asarray(a * x)
    product = np.empty_like(x)
    product.real = a.real * x.real - a.imag * x.imag
    product.imag = a.real * x.imag + a.imag * x.real
    return product
