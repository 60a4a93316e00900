"""The condition number of a matrix that is small enough to invert."""

import numpy as np

from darboux.base.banded import BandedMatrix


def dense_condition(A: BandedMatrix) -> float:
    """Return κ in the ∞-norm. A is scaled first, so that its norm cannot overflow."""
    with np.errstate(all="ignore"):
        dense = A.toarray()
        return float(abs(np.linalg.cond(dense / abs(dense).max(), np.inf)))
