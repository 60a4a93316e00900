"""Multiplying the factors back together, in band storage."""

import numpy as np

from darboux.base.arithmetic import approximate, to_float
from darboux.base.banded import BandedMatrix
from darboux.factor.bidiagonal import multiply
from darboux.factor.factors import Factors


def partial_product(f: Factors, count: int, n: int, skip: int = 0) -> BandedMatrix:
    """Multiply the first `count` factors, without the first `skip`, in the leading n rows.

    Floats are multiplied in double precision, so what is left of A is the factors' own error.
    """
    like = f.table.values[:n, 0]
    factors = (f.lower + f.upper)[skip:count]
    return multiply(factors, f.p, f.q, like if f.arithmetic == "exact" else approximate(like))


def difference(A: BandedMatrix, f: Factors) -> tuple[BandedMatrix, float]:
    """Return A minus the product of all factors, and its largest entry relative to A's.

    A may be a leading block of the matrix that was factored.
    """
    product = partial_product(f, len(f.lower + f.upper), A.n)
    with np.errstate(all="ignore"):
        E = (A.ab if f.arithmetic == "exact" else approximate(A.ab)) - product.ab
        return BandedMatrix(A.p, A.q, E), to_float(abs(E).max() / abs(A.ab).max())
