"""The factors of A = L⁽¹⁾ ⋯ L⁽ᵖ⁾ U⁽¹⁾ ⋯ U⁽ᑫ⁾, with their γ tables and the bidiagonal solves."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import (
    Array,
    Scalar,
    arithmetic_of,
    as_numbers,
    choose_dtype,
    convert,
    first_nonfinite,
    indexed,
    overflow,
)
from darboux.base.banded import BandedMatrix, is_sparse
from darboux.base.errors import InputError
from darboux.factor.bidiagonal import (
    Bidiagonal,
    growth,
    lower_factors,
    multiply,
    pull_out_pivots,
    substitute,
)
from darboux.factor.steps import Step
from darboux.factor.table import GammaTable, table_of
from darboux.factor.transformation import transform
from darboux.kernels.payoff import operations


@dataclass(frozen=True, eq=False, repr=False)
class Factors:
    """A is rounded to the arithmetic of its factors. `max_digits` caps the fractions of a solve."""

    A: BandedMatrix
    table: GammaTable
    upper_table: GammaTable | None  # There is one if q > 1.
    upper: tuple[Bidiagonal, ...]
    max_digits: int | None = None

    @property
    def n(self) -> int:
        return self.A.n

    @property
    def p(self) -> int:
        return self.A.p

    @property
    def q(self) -> int:
        return self.A.q

    @property
    def arithmetic(self) -> str:
        return arithmetic_of(self.table.values.dtype)

    @property
    def start(self) -> tuple[Scalar, ...]:
        return self.table.start

    @property
    def upper_start(self) -> tuple[Scalar, ...]:
        return self.upper_table.start if self.upper_table else ()

    @cached_property
    def lower(self) -> tuple[Bidiagonal, ...]:
        return lower_factors(self.table.values[:-1, 1:])

    @cached_property
    def growth(self) -> float:
        """The growth is ρ = ‖ |L⁽¹⁾|⋯|U⁽ᑫ⁾| ‖∞ / ‖A‖∞."""
        return float(growth(self.A, self.lower + self.upper))

    def gamma(self, k: int) -> Scalar:
        """Return the paper's γ_k."""
        return self.table.gamma(k)

    def steps(self, order: str = "row") -> list[Step]:
        """List the computed cells of the γ table, in "row" or "diagonal" order."""
        return self.table.steps(order)

    def transformed(self) -> "Factors":
        """Return the factors of (L⁽¹⁾)⁻¹ A L⁽¹⁾, which has the band and eigenvalues of A.

        Their table has this one's columns, moved one place to the left, and a new last one.
        """
        lower, upper = transform(self.lower, self.upper)
        pivots, algorithm = upper[0].diagonal, self.table.algorithm
        table = table_of(pivots, [factor.off for factor in lower], "lower", algorithm)
        upper_table = None
        if self.q > 1:
            _, M = pull_out_pivots([(factor.diagonal, factor.off) for factor in upper])
            upper_table = table_of(pivots, M, "upper", algorithm)
        A = multiply(lower + upper, self.p, self.q, pivots)
        if (index := first_nonfinite(A.ab)) is not None:
            raise overflow(max(index[1] + index[0] - self.q, 0), "The transformed matrix", A.ab)
        return Factors(A, table, upper_table, upper)

    def substitute(self, b: Any, arithmetic: str | None = None) -> Array:
        """Make the bidiagonal solves alone, by default in the factors' arithmetic."""
        rhs = as_rhs(b, self.n)
        dtype = choose_dtype(arithmetic or self.arithmetic, self.table.values, rhs)
        x = convert(rhs, dtype, indexed("b")).copy()
        columns = x.reshape(self.n, -1).T
        for column in columns:
            column[:] = deque(cascade(self, column, len(columns)), maxlen=1).pop()
        # A complex start leaves only rounding error in the imaginary part of a real solution.
        is_real = self.A.ab.dtype.kind != "c" and rhs.dtype.kind != "c"
        return x.real.copy() if is_real else x


def cascade(f: Factors, b: Array, columns: int = 1) -> Iterator[Array]:
    """Yield X⁽¹⁾, X⁽²⁾, …, x, one for each factor. The vector b is in the factors' arithmetic.

    `columns` is how many such solves the caller has to make, which may be worth compiling for.
    """
    work = operations(f.n, f.p + f.q + 1, columns)
    for factor in f.lower + f.upper:
        b = substitute(factor, b, work, f.max_digits)
        if first_nonfinite(b) is not None:
            rows = np.flatnonzero(~np.isfinite(b))
            raise overflow(rows[0 if factor.is_lower else -1], f"Solving with {factor.name}", b)
        yield b


def cascade_rows(f: Factors, b: Array, rows: int) -> list[Array]:
    """Return the leading rows of b, X⁽¹⁾, …, x."""
    first = convert(b, choose_dtype(f.arithmetic, f.table.values, b), indexed("b"))
    return [first[:rows].copy(), *(stage[:rows].copy() for stage in cascade(f, first))]


def as_rhs(b: Any, n: int) -> Array:
    """Check one right-hand side, or several as columns."""
    if is_sparse(b):
        if b.shape[0] * (b.shape[1:] or (1,))[0] > limits.BAND_ENTRIES:
            raise InputError(
                f"b has shape {b.shape}, and x would pass the limit of {limits.BAND_ENTRIES:,} "
                "entries. Solve for fewer columns at a time."
            )
        b = b.toarray()
    rhs = as_numbers(b, "b")
    check_rhs_shape(rhs, n)
    return rhs


def check_rhs_shape(b: Array, n: int) -> None:
    if b.ndim not in (1, 2) or len(b) != n:
        raise InputError(
            f"b has shape {b.shape}, but A has {n} rows. Give b the shape ({n},) or ({n}, k)."
        )
