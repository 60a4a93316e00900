"""`factorized` makes the attempts of `solve_banded` once, and keeps their factors for every b."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import cache, cached_property
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, arithmetic_of
from darboux.base.banded import BandedMatrix, is_sparse, trimmed
from darboux.base.errors import warn
from darboux.base.ordering import Orderings
from darboux.factor.factorization import check_rhs_shape
from darboux.kernels.payoff import counting
from darboux.solving.attempts import first_ordering
from darboux.solving.fast_lapack import checked_lapack
from darboux.solving.fast_path import CheckedSolve, checked_darboux, factors_can_pay
from darboux.solving.results import Solution
from darboux.solving.solve import FactorCache, run_attempts
from darboux.solving.solve_banded import as_floats


def factorized(A: Any) -> Callable[[Any], Array]:
    """Factor A once, and return a function that solves Ax = b, for b of shape (N,) or (N, k).

    A is given as for `solve`. Each x is checked and refined, with the errors and the warning of
    `solve_banded`. A singular A is refused at once. Later changes to A have no effect.

    >>> solve = factorized([[4, 1, 0], [2, 4, 1], [0, 2, 4]])
    >>> solve([5, 7, 6])
    array([1., 1., 1.])
    """
    matrix = Orderings(deepcopy(A) if is_sparse(A) or isinstance(A, BandedMatrix) else A)
    own_type = as_floats(matrix.values.ravel()[:0], "A").dtype

    @cache
    def solver_for(type_of_b: np.dtype[Any]) -> _Solver:
        """As in SciPy, a wider or a complex b widens A, which is then factored once more."""
        wider = np.promote_types(own_type, type_of_b)
        return _Solver(matrix, wider) if wider == type_of_b else solver_for(wider)

    def solve(b: Any) -> Array:
        b = as_floats(b, "b")
        check_rhs_shape(b, matrix.n)
        solver = solver_for(b.dtype)
        if (x := solver.solve_fast(b)) is not None:
            return x
        solution = solver.solve_in_full(b)
        if solution.warning and solution.digits == 0:
            warn(solution.warning)
        return solution.x

    solve(np.zeros(matrix.n, own_type))
    return solve


class _Solver:
    """This holds the factors of one matrix in one type. Each is made when a b first needs it."""

    def __init__(self, A: Orderings, dtype: np.dtype[Any]) -> None:
        ordering = first_ordering(A)
        band = trimmed(A.band(ordering))
        self._A, self._order, self._cache = A, A.permutation(ordering), FactorCache()
        self._band = BandedMatrix(band.p, band.q, band.ab.astype(dtype, copy=False))
        can_pay = factors_can_pay(band.n, band.p, band.q)
        self._darboux = checked_darboux(self._band) if can_pay else None

    def solve_fast(self, b: Array) -> Array | None:
        if not b.size:
            return np.empty(b.shape, self._band.ab.dtype)
        columns = (b if self._order is None else b[self._order]).reshape(len(b), -1)
        for solve in self._fast_paths():
            if (x := solve(columns)) is not None:
                if self._order is not None:
                    x[self._order] = x.copy()
                return x.reshape(b.shape)
        return None

    def solve_in_full(self, b: Array) -> Solution:
        arithmetic = arithmetic_of(self._band.ab.dtype)
        with counting():
            return run_attempts(
                self._A, b, arithmetic=arithmetic, always_estimate=False, cache=self._cache
            )

    def _fast_paths(self) -> Iterator[CheckedSolve]:
        if self._darboux:
            yield self._darboux
        if self._lapack:
            yield self._lapack

    @cached_property
    def _lapack(self) -> CheckedSolve | None:
        return checked_lapack(self._band)
