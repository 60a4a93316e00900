"""The Darboux factorization: a banded matrix as a product of bidiagonal ones.

The names listed here are the public interface. The modules behind them may change.
"""

from darboux.banded import BandedMatrix
from darboux.errors import BreakdownError, InputError, SingularMatrixError, ZeroPivotError
from darboux.factoring import factorize

__all__ = [
    "BandedMatrix",
    "BreakdownError",
    "InputError",
    "SingularMatrixError",
    "ZeroPivotError",
    "factorize",
]
