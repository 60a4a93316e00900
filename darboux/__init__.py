"""The Darboux factorization: a banded matrix as a product of bidiagonal ones.

The public interface is the names listed here and in `stability`, and the module `gallery`.
"""

from darboux import notebooks
from darboux.api import factorize, solve
from darboux.base.banded import BandedMatrix
from darboux.base.errors import (
    AmbiguousInputError,
    BreakdownError,
    InputError,
    SingularMatrixError,
    ZeroPivotError,
)
from darboux.reading import read_system
from darboux.solving import Factorization, Solution, factorized, solve_banded
from darboux.spectrum import eigenvalues

notebooks.register()

__all__ = [
    "AmbiguousInputError",
    "BandedMatrix",
    "BreakdownError",
    "Factorization",
    "InputError",
    "SingularMatrixError",
    "Solution",
    "ZeroPivotError",
    "eigenvalues",
    "factorize",
    "factorized",
    "read_system",
    "solve",
    "solve_banded",
]
