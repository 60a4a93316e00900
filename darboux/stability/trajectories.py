"""The columns of the γ table as sequences in the row, and how far two tables are apart."""

from collections.abc import Sequence

import numpy as np

from darboux.base.arithmetic import Array, Scalar, approximate
from darboux.base.banded import BandedMatrix
from darboux.factor.sides import partial_tables


def trajectory(
    A: BandedMatrix, start: Sequence[Scalar], upper_start: Sequence[Scalar], side: str
) -> Array:
    """Return g(m, s) at [m − 1, s − 1] in double precision, with NaN from a breakdown on."""
    return both_sides(A, start, upper_start)[side == "upper"]


def both_sides(
    A: BandedMatrix, start: Sequence[Scalar], upper_start: Sequence[Scalar]
) -> list[Array]:
    """Return the `trajectory` of the lower side, and that of the upper one."""
    sides = [np.full((A.n - 1, width), np.nan) for width in (A.p, A.q)]
    for which, table in enumerate(partial_tables(A, start, upper_start, "float64").tables):
        g = sides[which] = sides[which].astype(table.values.dtype)
        g[: table.n - 1] = approximate(table.values[:-1, 1:])
        if table.broken:
            end_at(g, table.broken)
    return sides


def end_at(g: Array, k: int) -> None:
    """Put NaN into γ_k and all later cells of a table without its pivots."""
    row, s = divmod(k - 1, g.shape[1] + 1)
    g[row : row + 1, s - 1 :] = g[row + 1 :] = np.nan


def distance(g: Array, other: Array) -> Array:
    """Return the largest difference in each row."""
    with np.errstate(all="ignore"):
        return np.asarray(abs(g - other).max(axis=1))
