"""The last resort is LAPACK's band LU with row exchanges, always in double precision."""

from collections.abc import Iterator

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix, diagonals
from darboux.base.norms import magnitudes
from darboux.solving.inverses import Inverse, with_complex_vectors
from darboux.solving.refinement import Refined, solve_refined
from darboux.solving.scaling import equilibrate, exponents, scaled
from darboux.solving.system import ScaledSystem


def solve_pivoted(system: ScaledSystem) -> Refined | None:
    """Solve with the best of a few row scalings, or return None if each meets a zero pivot.

    The scaling of the rows decides the pivots, and none suits every matrix.
    """
    best: Refined | None = None

    def scalings() -> Iterator[Array]:
        yield equilibrate(system.A)[0]
        for _ in range(2):
            if best is not None:
                yield _skeel(system, best)
        yield np.zeros(system.A.n, np.int32)
        if best is not None:
            yield _skeel(system, best)

    for by_row in scalings():
        if (inverse := lapack_inverse(system.A, by_row)) is None:
            continue
        result = solve_refined(system, inverse)
        if result.passed:
            return result
        if best is None or result.error < best.error:
            best = result
    return best


def lapack_inverse(A: BandedMatrix, by_row: Array) -> Inverse | None:
    """Factor A with its rows scaled by 2^by_row. None stands for a zero pivot."""
    from scipy.linalg import get_lapack_funcs

    p, q = min(A.p, A.n - 1), min(A.q, A.n - 1)
    storage = np.zeros(
        (2 * p + q + 1, A.n), A.ab.dtype, order="F"
    )  # Row exchanges fill p more rows.
    for rows, columns, values in diagonals(A):
        storage[p + q + rows.start - columns.start, columns] = scaled(values, by_row[rows])
    gbtrf, gbtrs = get_lapack_funcs(("gbtrf", "gbtrs"), (storage,))
    LU, exchanges, zero_pivot = gbtrf(storage, p, q, overwrite_ab=True)
    if zero_pivot:
        return None

    def solve(v: Array, transposed: bool = False) -> Array:
        x, _ = gbtrs(LU, p, q, v if transposed else scaled(v, by_row), exchanges, int(transposed))
        return scaled(x, by_row if transposed else 0)

    return with_complex_vectors(A, solve)


def _skeel(system: ScaledSystem, result: Refined) -> Array:
    """Return Skeel's scaling by 1/(|A||x|), under which pivoting is stable componentwise."""
    size = np.zeros(system.A.n)
    for x in result.x:
        column = magnitudes(system.A, x)
        size = np.fmax(size, column / column.max())
    return -np.clip(exponents(size), -800, 0)
