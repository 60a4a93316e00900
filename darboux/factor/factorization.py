"""A = L⁽¹⁾ ⋯ L⁽ᵖ⁾ U⁽¹⁾ ⋯ U⁽ᑫ⁾ as an object: its γ's, its factors, its growth, its solves."""

from collections import deque
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from darboux.base.arithmetic import (
    Array,
    Scalar,
    approximate,
    arithmetic_of,
    as_numbers,
    choose_dtype,
    convert,
    first_nonfinite,
    indexed,
    ones,
    to_float,
)
from darboux.base.banded import BandedMatrix
from darboux.base.errors import InputError
from darboux.base.notation import factor_name
from darboux.factor.bidiagonal import Bidiagonal, multiply, substitute
from darboux.factor.lu import overflow
from darboux.factor.steps import Step
from darboux.factor.table import GammaTable
from darboux.kernels import dispatch


class Factorization:
    """What `factorize` returns."""

    def __init__(
        self, A: BandedMatrix, U: Array, table: GammaTable, upper_table: GammaTable | None
    ) -> None:
        self.n, self.p, self.q = A.n, A.p, A.q
        self.arithmetic = arithmetic_of(table.values.dtype)
        self.start = table.start
        self.upper_start = upper_table.start if upper_table else ()
        self.table, self.upper_table = table, upper_table
        self.lower = _lower_factors(table)
        self.upper = _upper_factors(U, upper_table)
        self._A = A

    def __repr__(self) -> str:
        product = " ".join(factor.name for factor in self.lower + self.upper)
        return f"<Factorization A = {product}, N = {self.n}, {self.arithmetic}>"

    def gamma(self, k: int) -> Scalar:
        """The paper's γ_k."""
        return self.table.gamma(k)

    def steps(self, order: str = "row") -> list[Step]:
        """The computed cells of the γ table, in "row" or "diagonal" order."""
        return self.table.steps(order)

    @cached_property
    def growth(self) -> float:
        """ρ = ‖ |L⁽¹⁾|⋯|U⁽ᑫ⁾| ‖∞ / ‖A‖∞, from the factors applied to a vector of ones."""
        exact = self.arithmetic == "exact"

        def size(values: Array) -> Array:
            return np.abs(values if exact else approximate(values))

        with np.errstate(all="ignore"):
            A = BandedMatrix(self.p, self.q, size(self._A.ab))
            # The scale cancels; it keeps the norms of a matrix near overflow finite.
            v = ones(self.n, A.ab.dtype) / max(A.ab.max(), 1)
            norm = (A @ v).max()
            for factor in reversed(self.lower + self.upper):
                v = multiply(size(factor.diagonal), size(factor.off), factor.is_lower, v)
            rho = to_float(v.max() / norm)
        return np.inf if np.isnan(rho) else rho

    def solve(self, b: Any) -> Array:
        """Solve Ax = b by the bidiagonal solves alone, unrefined. b is (N,) or (N, k)."""
        given = as_rhs(b, self.n)
        dtype = choose_dtype(self.arithmetic, self.table.values, given)
        x = convert(given, dtype, indexed("b")).copy()
        columns = x.reshape(self.n, -1).T
        for column in columns:
            column[:] = deque(cascade(self, column, len(columns)), maxlen=1).pop()
        # A complex start leaves only rounding error in the imaginary part of a real solution.
        is_real = self._A.ab.dtype.kind != "c" and given.dtype.kind != "c"
        return x.real.copy() if is_real else x


def cascade(f: Factorization, b: Array, columns: int = 1) -> Iterator[Array]:
    """X⁽¹⁾, X⁽²⁾, …, x, one for each factor. The vector b is in the factors' arithmetic.

    `columns` is how many such solves the caller has to make, which may be worth compiling for.
    """
    is_compiled = dispatch.suits(b.dtype, f.n, f.p + f.q + 1, columns)
    for factor in f.lower + f.upper:
        b = substitute(factor, b, is_compiled)
        if first_nonfinite(b) is not None:
            rows = np.flatnonzero(~np.isfinite(b))
            raise overflow(rows[0 if factor.is_lower else -1], f"Solving with {factor.name}", b)
        yield b


def as_rhs(b: Any, n: int) -> Array:
    """Check one right-hand side, or several as columns."""
    rhs = as_numbers(b, "b")
    if rhs.ndim not in (1, 2) or len(rhs) != n:
        raise InputError(
            f"b has shape {rhs.shape}, but A has {n} rows. Give b the shape ({n},) or ({n}, k)."
        )
    return rhs


def _lower_factors(table: GammaTable) -> tuple[Bidiagonal, ...]:
    unit = ones(table.n, table.values.dtype)
    return tuple(
        Bidiagonal(factor_name("L", s), True, unit, table.values[:-1, s])
        for s in range(1, table.p + 1)
    )


def _upper_factors(U: Array, table: GammaTable | None) -> tuple[Bidiagonal, ...]:
    D = U[:, 0]
    if table is None:
        off = U[:-1, 1] if U.shape[1] == 2 else D[:-1] * 0
        return (Bidiagonal("U", False, D, off),)
    q, M, unit = table.p, table.values[:-1], ones(table.n, table.values.dtype)
    with np.errstate(all="ignore"):
        first = D[:-1] * M[:, q]
    if (index := first_nonfinite(first)) is not None:
        raise overflow(index[0], "U⁽¹⁾", first)
    return (
        Bidiagonal("U⁽¹⁾", False, D.astype(M.dtype), first),
        *(Bidiagonal(factor_name("U", j), False, unit, M[:, q + 1 - j]) for j in range(2, q + 1)),
    )
