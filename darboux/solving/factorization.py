"""A factorization is the factors, and a checked solve that begins with them."""

from dataclasses import fields
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, choose_dtype, widened
from darboux.base.banded import BandedMatrix
from darboux.base.errors import warn
from darboux.base.ordering import Orderings
from darboux.factor.factoring import checked_transformation
from darboux.factor.factors import Factors, as_rhs
from darboux.kernels.payoff import counting
from darboux.solving.quick import QuickSolver


class Factorization(Factors):
    """This is what `factorize` returns. x is checked against A as it was `given`, unrounded."""

    def __init__(self, factors: Factors, given: BandedMatrix, asked: str | None) -> None:
        super().__init__(**{field.name: getattr(factors, field.name) for field in fields(factors)})
        self._given, self._asked = given, asked
        self._solvers: dict[np.dtype[Any], QuickSolver] = {}  # There is one for each type of b.

    def __repr__(self) -> str:
        names = [factor.name for factor in self.lower + self.upper]
        return f"<Factorization A = {' '.join(names)}, N = {self.n}, {self.arithmetic}>"

    def __getstate__(self) -> dict[str, Any]:
        """Compiled kernels cannot be pickled."""
        return vars(self) | {"_solvers": {}}

    def transformed(self) -> "Factorization":
        factors = super().transformed()
        return Factorization(factors, checked_transformation(self, factors), self._asked)

    def solve(self, b: Any, refine: bool = True) -> Array:
        """Solve Ax = b, for b of shape (N,) or (N, k).

        x is checked and refined, with the errors and the warning of `factorized`. LAPACK's factors
        take over if these fail the check, or if the band is so wide that they are quicker.
        `refine=False` makes the bidiagonal solves alone, for experiments.
        """
        # Checking the usual b would take longer than solving, and a NaN in it fails the check.
        if not (type(b) is np.ndarray and b.dtype.kind == "f"):
            b = as_rhs(b, self.n)
        if not refine or self.A.ab.dtype == object:  # Fractions leave nothing to refine.
            with counting():
                return self.substitute(b, self._arithmetic_for(b))
        if b.dtype not in self._solvers:
            dtype = choose_dtype(self._arithmetic_for(b), self.A.ab, b)
            starts = self.start, self.upper_start
            self._solvers[b.dtype] = QuickSolver(Orderings(self._given), "stored", dtype, starts)
        x, warning = self._solvers[b.dtype].solve(b)
        if warning:
            warn(warning)
        return x

    def _arithmetic_for(self, b: Array) -> str:
        return self._asked or widened(self.arithmetic, b.dtype)
