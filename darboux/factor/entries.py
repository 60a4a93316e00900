"""The entries of single factors and partial products, and the γ's that they hold."""

from darboux.base.banded import BandedMatrix, zero_band
from darboux.base.notation import gamma_name
from darboux.factor.bidiagonal import Bidiagonal
from darboux.factor.factors import Factors
from darboux.factor.products import partial_product
from darboux.factor.steps import gamma_index


def as_band(factor: Bidiagonal, n: int) -> BandedMatrix:
    """Return the leading n rows of a factor as a banded matrix."""
    n = min(n, len(factor.diagonal))
    A = zero_band(n, int(factor.is_lower), int(not factor.is_lower), factor.off.dtype)
    A.diagonal()[:] = factor.diagonal[:n]
    A.diagonal(-1 if factor.is_lower else 1)[:] = factor.off[: n - 1]
    return A


def entry_name(f: Factors, position: int, i: int, j: int) -> tuple[str, bool]:
    """Return the γ name of entry (i, j) of a factor, and whether it holds a starting value.

    Factors are counted from 1 in product order. The name is empty if the entry is not a γ.
    """
    has_pivots = position == f.p + 1
    if i == j:
        return gamma_name(gamma_index(f.p, i + 1, 0)) if has_pivots else "", False
    if position <= f.p:
        return gamma_name(gamma_index(f.p, i, position)), i + position <= f.p
    if f.q < 2:
        return "", False
    s = f.p + f.q + 1 - position
    pivot = gamma_name(gamma_index(f.p, j, 0)) if has_pivots else ""
    return pivot + gamma_name(gamma_index(f.q, j, s), "upper"), j + s <= f.q


def has_starting_data(f: Factors, position: int) -> bool:
    """Tell whether a factor holds starting values. The two innermost factors never do."""
    return f.n > 1 and position not in (f.p, f.p + 1)


def trimmed_product(f: Factors, count: int, n: int, skip: int = 0) -> BandedMatrix:
    """Return `partial_product` with only the diagonals that its factors can fill."""
    p, q = max(min(count, f.p) - skip, 0), min(max(count - f.p, 0), f.q)
    return BandedMatrix(p, q, partial_product(f, count, n, skip).ab[f.q - q : f.q + p + 1])
