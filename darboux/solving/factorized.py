"""`factorized` goes through the list of `solve_banded` once, and keeps the factors for every b."""

from collections.abc import Callable
from copy import deepcopy
from functools import cache
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix, is_sparse, trimmed
from darboux.base.errors import warn
from darboux.base.ordering import Orderings
from darboux.solving.attempts import first_ordering
from darboux.solving.quick import QuickSolver
from darboux.solving.solve_banded import as_floats


def factorized(A: Any) -> Callable[[Any], Array]:
    """Factor A once, and return a function that solves Ax = b, for b of shape (N,) or (N, k).

    A is given as for `solve`. Each x is checked and refined, with the errors and the warning of
    `solve_banded`. A singular A is refused at once. Later changes to A have no effect.

    >>> solve = factorized([[4, 1, 0], [2, 4, 1], [0, 2, 4]])
    >>> solve([5, 7, 6])
    array([1., 1., 1.])
    """
    A = trimmed(A) if isinstance(A, BandedMatrix) else A
    matrix = Orderings(deepcopy(A) if is_sparse(A) or isinstance(A, BandedMatrix) else A)
    own_type = as_floats(matrix.values.ravel()[:0], "A").dtype
    ordering = first_ordering(matrix)

    @cache
    def solver_for(type_of_b: np.dtype[Any]) -> QuickSolver:
        """As in SciPy, a wider or a complex b widens A, which is then factored once more."""
        wider = np.promote_types(own_type, type_of_b)
        if wider != type_of_b:
            return solver_for(wider)
        return QuickSolver(matrix, ordering, wider, ("zeros", "zeros"))

    def solve(b: Any) -> Array:
        b = as_floats(b, "b")
        x, warning = solver_for(b.dtype).solve(b)
        if warning:
            warn(warning)
        return x

    solve(np.zeros(matrix.n, own_type))
    return solve
