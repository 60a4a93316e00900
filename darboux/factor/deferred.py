"""A large factorization made in one pass. Its tables and factors are laid out when first read."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, convert, first_nonfinite, indexed, scalars
from darboux.base.banded import BandedMatrix
from darboux.factor.factorization import Factorization, as_rhs
from darboux.factor.one_pass import Factors


class DeferredFactorization(Factorization):
    """For float64. `in_full` factors A from the same starts pass by pass, into the same γ's."""

    def __init__(
        self,
        A: BandedMatrix,
        start: Array,
        upper_start: Array,
        in_full: Callable[..., Factorization],
    ) -> None:
        self._factors = Factors(A, start, upper_start, A.ab.dtype)
        self.n, self.p, self.q, self.arithmetic = A.n, A.p, A.q, "float64"
        self.start, self.upper_start = (
            tuple(scalars(convert(values, A.ab.dtype, indexed("start"))))
            for values in (start, upper_start)
        )
        self._A, self._in_full = A, in_full

    @cached_property
    def _full(self) -> Factorization:
        return self._in_full(self._A, self.start, self.upper_start, self.arithmetic)

    def __getattr__(self, name: str) -> Any:
        if name not in ("table", "upper_table", "lower", "upper"):
            raise AttributeError(f"A factorization has no attribute {name!r}.")
        return getattr(self._full, name)

    def solve(self, b: Any) -> Array:
        """Solve Ax = b by the bidiagonal solves alone, unrefined. b is (N,) or (N, k)."""
        given = as_rhs(b, self.n)
        if np.can_cast(given.dtype, np.float64):
            x = np.array(given.T, np.float64, order="C")
            for column in x.reshape(-1, self.n):
                self._factors.solve(column)
            if first_nonfinite(x) is None:
                return x.T
        return super().solve(given)  # which names the place of an overflow
