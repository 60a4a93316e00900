"""The compiled kernels and their callers share these types, which need no Numba."""

from enum import IntEnum
from typing import NamedTuple, TypeAlias

import numpy as np

Flag: TypeAlias = np.bool_  # Numba would compile a helper twice for Python's True and False.

UNDERFLOW = 2.0**-960  # Terms this small hold nothing but the errors of underflow.


class Limits(NamedTuple):
    """An x is returned without the solver's estimates only if it keeps these."""

    tolerance: float  # This componentwise backward error passes the check, and ends refinement.
    steps: int
    dominant: float  # Up to this off-diagonal weight, A is surely far from singular.
    first_step: float  # One solve may leave this much of a planted error.
    rate: float  # Each further step must shrink it by this factor, down to `converged`.
    converged: float
    harmless: float  # If one solve leaves less than this over √N, A's condition needs no estimate.
    condition: float  # Up to this condition number, x keeps a digit whatever b is.
    low: float  # If the pivots and ‖x‖ are above this, underflow does no harm.
    high: float


class Stop(IntEnum):
    """This says why a pass over A ended. LOWER and UPPER are breakdowns."""

    END = 0
    ZERO_PIVOT = 1
    OVERFLOW = 2
    LOWER = 3
    UPPER = 4


class Fixed(int):
    """An argument of this type is compiled into the kernel as a constant."""
