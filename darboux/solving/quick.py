"""A caller who wants only x tries the fused kernel, then LAPACK, and then the attempts of `solve`.

The first two give an x only if the estimates would surely trust it. So whatever is in doubt gets
the answer of `solve`, and its warning if no digit can be trusted.
"""

from functools import cached_property
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, arithmetic_of
from darboux.base.ordering import Orderings
from darboux.factor.factors import as_rhs, check_rhs_shape
from darboux.kernels.payoff import counting
from darboux.solving.attempts import AttemptPlan
from darboux.solving.fused import factors_can_pay, kept_kernel
from darboux.solving.pivoted import lapack_inverse
from darboux.solving.results import Attempt, Start
from darboux.solving.solver import Solver, assembled
from darboux.solving.system import ScaledMatrix, ScaledSystem
from darboux.solving.trials import FloatTrial, Way


class QuickSolver:
    """This solves with one matrix for x of one type, and keeps the factors that it has needed.

    The kernel factors from `starts`. Without them, or for a wide band, it is left out.
    """

    def __init__(
        self, A: Orderings, ordering: str, dtype: np.dtype[Any], starts: tuple[Start, Start] | None
    ) -> None:
        self._A, self._ordering, self._dtype = A, ordering, dtype
        self._band, self._order = A.band(ordering), A.permutation(ordering)
        can_pay = factors_can_pay(A.n, self._band.p, self._band.q)
        self._kernel = kept_kernel(self._band, dtype, *starts) if starts and can_pay else None

    def solve(self, b: Array) -> tuple[Array, str | None]:
        """Return x, and a warning if none of its digits can be trusted."""
        check_rhs_shape(b, self._A.n)
        ordered = (b if self._order is None else b[self._order]).reshape(len(b), -1)
        # The kernel would not notice what fractions and long doubles lose as doubles.
        suits_kernel = b.size and b.dtype.char not in "OgG"
        if self._kernel and suits_kernel and (x := self._kernel(ordered)) is not None:
            if self._order is not None:
                x[self._order] = x.copy()
            return x.reshape(b.shape), None
        as_rhs(b, self._A.n)  # This names a NaN, which the kernel only fails on.
        with counting(), np.errstate(all="ignore"):
            if way := self._lapack:
                trial = FloatTrial(way, ScaledSystem(way.matrix, ordered.T), stops_at_check=True)
                if trial.is_strict:
                    columns, has_underflowed = trial.system.unscaled(trial.x)
                    if not has_underflowed:
                        return assembled(columns, self._order, b, self._dtype), None
            solution = self._solver.solve(b)
        return solution.x, None if solution.digits else solution.warning

    @cached_property
    def _lapack(self) -> Way | None:
        matrix = ScaledMatrix(self._band, "float64", self._dtype, columns=1)
        if (inverse := lapack_inverse(matrix.A)) is None:
            return None
        way = Way(Attempt("lapack", self._ordering), matrix, inverse)
        return way if way.is_well_conditioned() else None

    @cached_property
    def _solver(self) -> Solver:
        return Solver(self._A, AttemptPlan(self._A, arithmetic_of(self._dtype)), self._dtype)
