"""The package's exceptions. Every message names the place and a remedy."""

import warnings
from typing import Any, NamedTuple, Self

from numpy.linalg import LinAlgError


class Spot(NamedTuple):
    """A place in a file. Lines count from 1 and columns from 0. With no column it is the line."""

    words: str  # in a sentence: row 2, column 3
    line: int = 0
    column: int | None = None
    sheet: str = ""

    def error(self, fault: str) -> "InputError":
        return InputError(f"In {self.words}: {fault}").at(self)


class InputError(ValueError):
    """The input cannot be used as it stands."""

    spot: Spot | None = None

    def at(self, spot: Spot | None) -> Self:
        self.spot = spot
        return self


class Misfit(InputError):
    """A part of a file does not fit. The argument lacks a subject, for whoever knows the part."""

    def __str__(self) -> str:
        return f"It {self.args[0]}"


class LayoutError(InputError):
    """It is not clear which numbers are A and b, so the user may have to point at them."""


class AmbiguousInputError(LayoutError):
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
