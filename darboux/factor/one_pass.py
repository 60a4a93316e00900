"""A large matrix is factored in one compiled pass, into the same γ's as the tables would hold.

The packed factors (G, D, H) stand for A = L⁽¹⁾ ⋯ L⁽ᵖ⁾ · D · (M⁽¹⁾ ⋯ M⁽ᑫ⁾)ᵀ, where G[m] and H[m]
are row m of the lower and the upper γ table, without the pivot.
"""

from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, overflow
from darboux.base.banded import BandedMatrix
from darboux.base.errors import BreakdownError
from darboux.base.notation import gamma_name
from darboux.factor.lu import zero_pivot
from darboux.factor.starts import round_start, start_cells
from darboux.factor.steps import gamma_index
from darboux.kernels import dispatch
from darboux.kernels.dispatch import Packed
from darboux.kernels.signatures import Stop


def unfilled(A: BandedMatrix, start: Array, upper_start: Array, dtype: np.dtype[Any]) -> Packed:
    """Return G, D and H with only the starting data in them, for a kernel to fill."""
    G, H = _table(A.n, A.p, start, dtype, "lower"), _table(A.n, A.q, upper_start, dtype, "upper")
    return G, np.empty(A.n, A.ab.dtype), H


def factor_packed(
    A: BandedMatrix, start: Array, upper_start: Array, dtype: np.dtype[Any]
) -> Packed:
    G, D, H = unfilled(A, start, upper_start, dtype)
    stop, m, s = dispatch.factor_in_one_pass(A, G, D, H)
    if stop == Stop.ZERO_PIVOT:
        raise zero_pivot(A, m)
    if stop == Stop.OVERFLOW:
        raise overflow(m, "A = LU", A.ab)
    if stop != Stop.END:
        side, width = ("lower", A.p) if stop == Stop.LOWER else ("upper", A.q)
        raise _breakdown(gamma_index(width, m, s), side)
    return G, D, H


def solve_packed(packed: Packed, v: Array, transposed: bool = False) -> Array:
    """Overwrite v with A⁻¹v, or with A⁻ᵀv, for which the two sides change places."""
    G, D, H = packed[::-1] if transposed else packed
    x = np.ascontiguousarray(v)
    dispatch.solve_in_two_passes(G, D, H, x)
    return x


def _table(n: int, p: int, start: Array, dtype: np.dtype[Any], side: str) -> Array:
    table = np.empty((n, p), dtype)
    table[0] = 0
    for (m, s), value in zip(start_cells(p), round_start(start, dtype, p, side), strict=True):
        if m < n:
            table[m, s - 1] = value
    return table


def _breakdown(k: int, side: str) -> BreakdownError:
    """Name only the cell. The table that explains a breakdown is not kept in this pass."""
    error = BreakdownError(f"{gamma_name(k, side)} cannot be computed. Choose other starting data.")
    error.gamma_index, error.side = k, side
    return error
