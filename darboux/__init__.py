"""The Darboux factorization: a banded matrix as a product of bidiagonal ones.

The names listed here are the public interface. The modules behind them may change.
"""

from darboux.base.banded import BandedMatrix
from darboux.base.errors import BreakdownError, InputError, SingularMatrixError, ZeroPivotError
from darboux.factor.factoring import factorize
from darboux.reading import read_system
from darboux.solving import solve, solve_banded

__all__ = [
    "BandedMatrix",
    "BreakdownError",
    "InputError",
    "SingularMatrixError",
    "ZeroPivotError",
    "factorize",
    "read_system",
    "solve",
    "solve_banded",
]
