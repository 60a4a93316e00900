"""`f.solve` checks no x. So the factors are tested once, on a planted x, and the user is told."""

from collections.abc import Callable

import numpy as np

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array, approximate, arithmetic_of
from darboux.base.banded import BandedMatrix
from darboux.base.errors import InputError, RangeError
from darboux.base.notation import short
from darboux.kernels import dispatch
from darboux.kernels.payoff import operations

_PERIOD = 1009  # The planted x repeats, since drawing all of it would cost as much as a solve.


def lost_digits_warning(A: BandedMatrix, solve: Callable[[Array], Array]) -> str | None:
    """Return a warning if the solve leaves a backward error above √u. A's condition has no say."""
    arithmetic = arithmetic_of(A.ab.dtype)
    if arithmetic == "exact":
        return None
    error = _planted_error(BandedMatrix(A.p, A.q, np.ascontiguousarray(approximate(A.ab))), solve)
    u = UNIT_ROUNDOFF[arithmetic]
    if error <= u**0.5:
        return None
    found = f"left a backward error of {short(error, 2)}" if error < np.inf else "overflowed"
    return (
        f"These factors lose over half of the digits of {arithmetic}: a test solve {found}. "
        "f.solve does not check x. Use darboux.factorized(A), which checks and refines each x."
    )


def _planted_error(A: BandedMatrix, solve: Callable[[Array], Array]) -> float:
    work = operations(A.n, len(A.ab))
    # At this size neither x nor Ax comes near the ends of the range.
    size = float(abs(A.diagonal()).max()) ** -0.5
    draws = size * np.cos(np.arange(1, min(A.n, _PERIOD) + 1) ** 2)
    x, (b, r) = np.resize(draws, A.n).astype(A.ab.dtype), np.zeros((2, A.n), A.ab.dtype)
    with np.errstate(all="ignore"):
        dispatch.residual(A, x, r, b, work)
        try:
            return dispatch.residual(A, approximate(solve(b)), b, r, work)[0]
        except (RangeError, InputError):
            return np.inf
