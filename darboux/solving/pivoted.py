"""LAPACK's band LU exchanges rows, and always works in double precision."""

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix
from darboux.kernels import dispatch
from darboux.solving.inverses import Inverse, with_complex_vectors
from darboux.solving.scaling import Powers, scaled, scaled_band


def lapack_inverse(A: BandedMatrix, by_row: Powers = 0) -> Inverse | None:
    """Factor A with its rows scaled by 2^by_row. None stands for a zero pivot."""
    from scipy.linalg import get_blas_funcs, get_lapack_funcs

    n, p, q = A.n, A.p, A.q
    height = 2 * p + q + 1  # Row exchanges fill p more rows.
    memory = np.zeros(height * (n + 1), A.ab.dtype)

    def from_row(top: int) -> Array:
        """View the storage from this row down, without the copy that a slice would cost."""
        return memory[top : top + height * n].reshape((height, n), order="F")

    is_scaled = isinstance(by_row, np.ndarray)
    from_row(0)[p:] = (scaled_band(A, by_row, 0 * by_row) if is_scaled else A).ab
    gbtrf, gbtrs = get_lapack_funcs(("gbtrf", "gbtrs"), (memory,))
    LU, exchanges, zero_pivot = gbtrf(from_row(0), p, q, overwrite_ab=True)
    if zero_pivot:
        return None
    kernel = dispatch.substitute_pivoted(LU, p, q, exchanges)
    has_exchanges = (exchanges != np.arange(n)).any()
    tbsv, L, U = get_blas_funcs("tbsv", (memory,)), from_row(p + q), from_row(p)

    def solve(v: Array, transposed: bool = False) -> Array:
        if transposed:
            return scaled(gbtrs(LU, p, q, v, exchanges, 1)[0], by_row)
        v = scaled(v, by_row)
        if kernel:
            x = kernel(np.ascontiguousarray(v))
        elif has_exchanges:
            x, _ = gbtrs(LU, p, q, v, exchanges)
        else:  # L and U are then plain bands, which take half the time.
            x = tbsv(q, U, tbsv(p, L, v, lower=True, diag=True), overwrite_x=True)
        return np.asarray(x)

    return with_complex_vectors(A, solve)
