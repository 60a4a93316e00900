"""The Darboux factors of a large matrix, made in one pass and kept in the band's own size."""

from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, convert, indexed
from darboux.base.banded import BandedMatrix
from darboux.base.errors import BreakdownError
from darboux.base.notation import gamma_name
from darboux.factor.lu import overflow, zero_pivot
from darboux.factor.starts import start_cells
from darboux.factor.steps import gamma_index
from darboux.kernels.dispatch import Fixed, Stop, run

_NARROW = 8  # up to here each pair of widths has kernels of its own; see the kernels' stack


class Factors:
    """A = L⁽¹⁾ ⋯ L⁽ᵖ⁾ · D · (M⁽¹⁾ ⋯ M⁽ᑫ⁾)ᵀ, with the same γ's as `factorize` gives.

    `G[m]` and `H[m]` are row m of the two γ tables, without the pivot. If a vector b is given,
    the same pass begins to solve for it, and `x` is the unrefined solution.
    """

    def __init__(
        self,
        A: BandedMatrix,
        start: Array,
        upper_start: Array,
        dtype: np.dtype[Any],
        b: Array | None = None,
    ) -> None:
        self.p, self.q = _widths(A)
        self.G, self.H = _table(A.n, A.p, start, dtype), _table(A.n, A.q, upper_start, dtype)
        self.D = np.empty(A.n, A.ab.dtype)
        b = np.empty(0, dtype) if b is None else b
        self.x = np.empty(len(b), dtype)
        ab = np.ascontiguousarray(A.ab)
        stop, m, s = run("factor", ab, self.p, self.q, self.G, self.D, self.H, b, self.x)
        if stop == Stop.ZERO_PIVOT:
            raise zero_pivot(A, m)
        if stop == Stop.OVERFLOW:
            raise overflow(m, "A = LU", ab)
        if stop != Stop.END:
            side, width = ("lower", A.p) if stop == Stop.LOWER else ("upper", A.q)
            raise _breakdown(gamma_index(width, m, s), side)
        run("backward", self.H, self.q, self.x)

    def solve(self, v: Array, transposed: bool = False) -> Array:
        """Overwrite v with A⁻¹v, or with A⁻ᵀv, for which the two sides change places."""
        lower, upper = (self.G, self.p), (self.H, self.q)
        x = np.ascontiguousarray(v)
        run("forward", *(upper if transposed else lower), self.D, x)
        run("backward", *(lower if transposed else upper), x)
        return x


def residual(A: BandedMatrix, x: Array, b: Array, r: Array) -> tuple[float, float]:
    """Put b − Ax into r. Return the componentwise backward error, and A's off-diagonal weight."""
    error, weight = run("residual", A.ab, *_widths(A), np.ascontiguousarray(x), b, r)
    return np.inf if np.isnan(error) else error, weight


def _widths(A: BandedMatrix) -> tuple[int, int]:
    kind = Fixed if max(A.p, A.q) <= _NARROW else int
    return kind(A.p), kind(A.q)


def _table(n: int, p: int, start: Array, dtype: np.dtype[Any]) -> Array:
    table = np.empty((n, p), dtype)
    table[0] = 0
    for (m, s), value in zip(start_cells(p), convert(start, dtype, indexed("start")), strict=True):
        if m < n:
            table[m, s - 1] = value
    return table


def _breakdown(k: int, side: str) -> BreakdownError:
    """The place alone. `factorize` explains it, with the table up to there."""
    error = BreakdownError(f"{gamma_name(k, side)} cannot be computed. Choose other starting data.")
    error.gamma_index, error.side = k, side
    return error
