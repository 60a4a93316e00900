"""`f.solve` does not refine x. So its factors are tested once, on a planted x."""

from collections.abc import Callable
from typing import Any

import numpy as np

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array, approximate, arithmetic_of
from darboux.base.banded import BandedMatrix, in_doubles
from darboux.base.errors import InputError, RangeError
from darboux.base.notation import short
from darboux.kernels import dispatch
from darboux.kernels.payoff import operations

_PERIOD = 1009  # The planted x repeats, since drawing all of it would cost as much as a solve.


def keeps_half_of_the_digits(A: BandedMatrix, x: Array, b: Any) -> bool:
    """Check a single x in float64, which costs far less than the test of the factors."""
    is_plain = type(b) is np.ndarray and b.ndim == 1 and A.ab.dtype == x.dtype == b.dtype == float
    if not is_plain:
        return False
    A, b = in_doubles(A), np.ascontiguousarray(b)
    with np.errstate(all="ignore"):
        error, _ = dispatch.residual(A, x, b, np.empty_like(b), operations(A.n, len(A.ab)))
    return bool(error <= UNIT_ROUNDOFF["float64"] ** 0.5)


def lost_digits_warning(A: BandedMatrix, solve: Callable[[Array], Array]) -> str | None:
    """Return a warning if the solve leaves a backward error above √u. A's condition has no say."""
    arithmetic = arithmetic_of(A.ab.dtype)
    if arithmetic == "exact":
        return None
    error = _planted_error(in_doubles(A), solve)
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
