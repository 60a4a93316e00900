"""The compiled kernels and their callers share these types, which need no Numba."""

from enum import IntEnum
from typing import TypeAlias

import numpy as np

Limits: TypeAlias = tuple[float, ...]  # `solve_checked` names them.
Flag: TypeAlias = np.bool_  # Numba would compile a helper twice for Python's True and False.

UNDERFLOW = 2.0**-960  # Terms this small hold nothing but the errors of underflow.


class Stop(IntEnum):
    """This says why a pass over A ended. LOWER and UPPER are breakdowns."""

    END = 0
    ZERO_PIVOT = 1
    OVERFLOW = 2
    LOWER = 3
    UPPER = 4


class Fixed(int):
    """An argument of this type is compiled into the kernel as a constant."""
