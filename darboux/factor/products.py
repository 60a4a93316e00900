"""Multiplying the factors back together, in band storage."""

import numpy as np

from darboux.base.arithmetic import Array, approximate, ones, to_float, zeros
from darboux.base.banded import BandedMatrix, zero_band
from darboux.factor.factorization import Factorization


def partial_product(f: Factorization, count: int, n: int, skip: int = 0) -> BandedMatrix:
    """Multiply the first `count` factors, without the first `skip`, in the leading n rows.

    Floats are multiplied in double precision, so what is left of A is the factors' own error.
    """

    def widened(values: Array) -> Array:
        return values if f.arithmetic == "exact" else approximate(values)

    dtype = widened(f.table.values[:1]).dtype
    P = zero_band(n, f.p, f.q, dtype)
    P.diagonal()[:] = ones(n, dtype)
    ab = P.ab
    with np.errstate(all="ignore"):
        for factor in (f.lower + f.upper)[skip:count]:
            # A factor on the right adds a multiple of each column to its neighbour.
            off, added = widened(factor.off[: n - 1]), zeros(ab.shape, dtype)
            if factor.is_lower:
                added[1:, :-1] = ab[:-1, 1:] * off
            else:
                added[:-1, 1:] = ab[1:, :-1] * off
            ab = ab * widened(factor.diagonal[:n]) + added
    return BandedMatrix(f.p, f.q, ab)


def difference(A: BandedMatrix, f: Factorization) -> tuple[BandedMatrix, float]:
    """Return A minus the product of all factors, and its largest entry relative to A's.

    A may be a leading block of the matrix that was factored.
    """
    product = partial_product(f, len(f.lower + f.upper), A.n)
    with np.errstate(all="ignore"):
        E = (A.ab if f.arithmetic == "exact" else approximate(A.ab)) - product.ab
        return BandedMatrix(A.p, A.q, E), to_float(abs(E).max() / abs(A.ab).max())
