"""The package's exceptions. Every message names the place and a remedy."""

import warnings
from typing import Any

from numpy.linalg import LinAlgError


class InputError(ValueError):
    """The input cannot be used as it stands."""


class AmbiguousInputError(InputError):
    """A file fits several systems, or something in it speaks against the only one.

    `alternatives` holds the systems, and `reason` says in a sentence why none of them was taken.
    """

    alternatives: tuple[Any, ...]  # These are LoadedSystems, which a higher layer defines.
    reason: str


class BreakdownError(LinAlgError):
    """A γ could not be computed: its divisor is zero, or it overflows.

    `gamma_index` is its k, `zeros` holds the k of each zero in its divisor, `side` is "lower" or
    "upper", and `table` holds every cell before it.
    """

    gamma_index: int
    zeros: tuple[int, ...]
    side: str
    table: Any  # This is a GammaTable, which is defined in a higher layer.


class ZeroPivotError(LinAlgError):
    """A = LU needs a row exchange, or A is singular. `row` counts from 0."""

    row: int


class SingularMatrixError(LinAlgError):
    """The system has no unique solution."""


class RangeError(LinAlgError, OverflowError):
    """A pivot or a solution outgrew the arithmetic. `row` counts from 0."""

    row: int


class TooManyDigits(RangeError):
    """A fraction passed the limit on digits that the caller set."""


def warn(message: str) -> None:
    """Issue the warning in the name of whoever called the public function."""
    from scipy.linalg import LinAlgWarning

    warnings.warn(message, LinAlgWarning, stacklevel=3)


def at_row(error: ZeroPivotError | RangeError, row: int) -> LinAlgError:
    """Attach the row outside the constructor, so that the error still pickles."""
    error.row = row
    return error
