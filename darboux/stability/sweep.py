"""A sweep measures many starts at once, by peeling with arrays in place of scalars."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from darboux.base.arithmetic import (
    Array,
    Scalar,
    approximate,
    arithmetic_of,
    as_numbers,
    choose_dtype,
)
from darboux.base.banded import BandedMatrix, as_banded, astype
from darboux.base.errors import InputError
from darboux.factor.bidiagonal import Bidiagonal, growth, lower_factors, upper_factors
from darboux.factor.lu import band_lu, unit_transpose
from darboux.factor.starts import as_start, start_cells
from darboux.kernels.recurrence import peel, substitute
from darboux.stability.accuracy import backward_error, known_solution

MEASURES = ("growth", "backward", "forward")
_BATCH_ENTRIES = 2**18  # The tables of one batch stay in the cache.
_LEAST_BATCH = 1024


@dataclass(frozen=True, eq=False)
class Sweep:
    """`values` has the shape of the starting data, and is ∞ where the method has no result."""

    values: Array


def sweep(
    A: Any,
    start: Any,
    upper_start: Any = "zeros",
    *,
    measure: str = "growth",
    arithmetic: str = "float64",
    progress: Callable[[float], object] | None = None,
) -> Sweep:
    """Compute the "growth", or an unrefined solve's "backward" or "forward" error, by start.

    Any starting value may be an array, and they broadcast together. `progress` is told the
    fraction done. The errors are those of solving for x = 1.1, 2.1, …, 5.1, 1.1, …

    >>> A = [[1, 0, 0], [3, 1, 0], [2, 3, 1]]
    >>> sweep(A, [[1.0, 3.0, 4.0]]).values.round(2).tolist()
    [1.0, inf, 1.67]
    """
    if measure not in MEASURES:
        raise InputError(f"There is no measure {measure!r}. Use {', '.join(MEASURES)}.")
    return sweep_measures(A, start, upper_start, [measure], arithmetic, progress)[0]


def sweep_measures(
    A: Any,
    start: Any,
    upper_start: Any,
    measures: Sequence[str],
    arithmetic: str,
    progress: Callable[[float], object] | None = None,
) -> list[Sweep]:
    """Sweep for several measures, which share the work of filling the tables."""
    A = as_banded(A)
    starts = _arrays(start, A.p, "lower"), _arrays(upper_start, A.q, "upper")
    try:
        shape = np.broadcast_shapes(*(values.shape for side in starts for values in side))
    except ValueError:
        raise InputError("The starting values do not broadcast. Make their shapes agree.") from None
    lu = SweepLU(A, arithmetic, *starts[0], *starts[1])
    total = math.prod(shape)
    flat = [[np.broadcast_to(values, shape).ravel() for values in side] for side in starts]
    held = [
        lu.side(which, [values.ravel() for values in side])
        if all(values.size == 1 for values in side)
        else None
        for which, side in enumerate(starts)
    ]
    values = np.empty((len(measures), total))
    batch = max(_BATCH_ENTRIES // (A.n * max(A.p, A.q, 1)), _LEAST_BATCH)
    for first in range(0, total, batch):
        part = slice(first, first + batch)
        sides = [
            lu.side(i, [v[part] for v in flat[i]]) if g is None else g for i, g in enumerate(held)
        ]
        for row, measure in zip(values, measures, strict=True):
            row[part] = lu.measure(measure, *sides)
        if progress:
            progress(min(first + batch, total) / total)
    return [Sweep(row.reshape(shape)) for row in values]


class SweepLU:
    """This holds A = LU in one arithmetic, the part of a sweep that no start changes."""

    def __init__(self, A: BandedMatrix, arithmetic: str, *starts: Array) -> None:
        if arithmetic == "exact":
            raise InputError("A sweep works in floating point. Use float64, float32 or float16.")
        self.dtype = choose_dtype(arithmetic, A.ab, *starts)
        self.true = astype(A, choose_dtype("float64", A.ab))
        self.rounded = astype(A, choose_dtype(arithmetic_of(self.dtype), A.ab))
        L, U = band_lu(self.rounded)
        Vt = unit_transpose(U) if A.q > 1 else L[:, :1]
        self.rows = L.astype(self.dtype), Vt.astype(self.dtype)
        self.U = U.astype(self.dtype)

    @np.errstate(all="ignore")
    def side(self, which: int, start: Sequence[Array]) -> Array:
        """Fill the lower (0) or upper (1) table for many starts, as g[m − 1, s − 1, start].

        A breakdown leaves ∞ or NaN.
        """
        L = self.rows[which]
        n, p, size = len(L), L.shape[1] - 1, len(start[0]) if len(start) else 1
        g = np.empty((n - 1, p, size), self.dtype)

        def divide(m: int, s: int, numerator: Scalar, divisor: Scalar) -> Scalar:
            if s == p:
                return numerator  # The divisor is the 1 on T's diagonal.
            matters = numerator != 0
            quotient = numerator / divisor
            if not matters.all():
                quotient = np.where(matters, quotient, 0)
            return quotient + 0 * divisor  # An overflowed divisor must not pass as g = 0.

        cells = dict(zip(start_cells(p), (v.astype(self.dtype) for v in start), strict=True))
        for i, row in enumerate(peel(map(list, L), p, cells, divide)):
            for s, value in enumerate(row):
                g[i, s] = value
        return g

    @np.errstate(all="ignore")
    def measure(self, measure: str, lower: Array, upper: Array) -> Array:
        M = upper if self.true.q > 1 else None
        factors = lower_factors(lower) + upper_factors(self.U[:, :, None], M)
        if measure == "growth":
            return growth(self.rounded, factors)
        values = self._error(factors, measure)
        return np.where(np.isnan(values), np.inf, values)

    def _error(self, factors: Sequence[Bidiagonal], measure: str) -> Array:
        A = self.true
        known = known_solution(A.n)[:, None]
        b = A @ known
        x = np.repeat(b.astype(self.dtype), max(f.off.shape[1] for f in factors), axis=1)
        for factor in factors:
            way = factor.direction
            rows = x[way]
            solved = substitute(list(factor.diagonal[way]), list(factor.off[way]), list(rows))
            for i, row in enumerate(solved):
                rows[i] = row
        x = approximate(x if A.ab.dtype.kind == "c" else x.real)
        if measure == "forward":
            return np.asarray(abs(x - known).max(axis=0) / known.max())
        return backward_error(A, x, b, abs(b - A @ x))


def _arrays(start: Any, p: int, side: str) -> list[Array]:
    if isinstance(start, str) or not np.iterable(start):
        start = as_start(start, p, side)
    arrays = [approximate(as_numbers(values, "A starting value")) for values in start]
    as_start(np.zeros(len(arrays)), p, side)  # This names a wrong number of values.
    return arrays
