"""A factorization A = L⁽¹⁾ ⋯ L⁽ᵖ⁾ U⁽¹⁾ ⋯ U⁽ᑫ⁾ holds its γ tables and factors, and solves."""

import math
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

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
    scalars,
)
from darboux.base.banded import BandedMatrix, is_sparse, leading
from darboux.base.console import printable
from darboux.base.errors import BreakdownError, InputError, warn
from darboux.base.notation import factor_name
from darboux.factor.bidiagonal import (
    Bidiagonal,
    growth,
    lower_factors,
    multiply,
    pull_out_pivots,
    substitute,
    upper_factors,
)
from darboux.factor.lost_digits import keeps_half_of_the_digits, lost_digits_warning
from darboux.factor.lu import band_lu
from darboux.factor.one_pass import factor_packed, solve_packed
from darboux.factor.sides import FactorInput
from darboux.factor.steps import Step
from darboux.factor.table import GammaTable, table_of
from darboux.factor.transformation import transform
from darboux.kernels import dispatch
from darboux.kernels.payoff import operations

Sides = tuple[GammaTable, GammaTable | None, tuple[Bidiagonal, ...]]


class Factorization:
    """This is what `factorize` returns.

    With `lazy`, a large float64 matrix is factored in one compiled pass, which is all that a solve
    needs. Its tables and factors are then laid out when one of them is first read.
    Only `factorize` passes `lazy`, and only then may a loop of small solves load a kernel.
    """

    # The app shows poor factors on purpose, so only those of `factorize` may warn.
    _may_warn = _has_solved = _is_tested = False

    def __init__(self, given: FactorInput, lazy: bool = False, sides: Sides | None = None) -> None:
        self._given, A = given, given.A
        self.n, self.p, self.q, self.arithmetic = A.n, A.p, A.q, arithmetic_of(given.dtype)
        self._packed: dispatch.Packed | None = None
        if sides:
            self._sides = sides
        first = given.starts["lower"][0], given.starts["upper"][0]
        if lazy and given.dtype == np.float64 and given.algorithm == "peel":
            with suppress(LinAlgError, InputError):  # The tables try other starts, or explain.
                self._packed = factor_packed(A, *first, given.dtype, operations(A.n, len(A.ab)))
        if self._packed:
            starts = [tuple(scalars(convert(s, given.dtype, indexed("start")))) for s in first]
        else:
            starts = [self.table.start, self.upper_table.start if self.upper_table else ()]
        self.start, self.upper_start = starts
        self._may_warn = lazy
        self._counts_solves = lazy and not self._packed and given.dtype.kind == "f"

    def __repr__(self) -> str:
        # A notebook asks for this too, so it must not lay out the factors.
        names = [factor_name("L", s) for s in range(1, self.p + 1)]
        names += [factor_name("U", j) for j in range(1, self.q + 1)] if self.q > 1 else ["U"]
        text = f"<Factorization A = {' '.join(names)}, N = {self.n}, {self.arithmetic}>"
        return printable(text, sys.stdout)

    @property
    def table(self) -> GammaTable:
        return self._sides[0]

    @property
    def upper_table(self) -> GammaTable | None:
        return self._sides[1]

    @cached_property
    def lower(self) -> tuple[Bidiagonal, ...]:
        return lower_factors(self.table.values[:-1, 1:])

    @property
    def upper(self) -> tuple[Bidiagonal, ...]:
        return self._sides[2]

    @cached_property
    def growth(self) -> float:
        """The growth is ρ = ‖ |L⁽¹⁾|⋯|U⁽ᑫ⁾| ‖∞ / ‖A‖∞."""
        return float(growth(self._given.A, self.lower + self.upper))

    def gamma(self, k: int) -> Scalar:
        """Return the paper's γ_k."""
        return self.table.gamma(k)

    def steps(self, order: str = "row") -> list[Step]:
        """List the computed cells of the γ table, in "row" or "diagonal" order."""
        return self.table.steps(order)

    def transformed(self) -> "Factorization":
        """Return the factorization of (L⁽¹⁾)⁻¹ A L⁽¹⁾, which has the band and eigenvalues of A.

        Its table has this one's columns, moved one place to the left, and a new last one.
        """
        lower, upper = transform(self.lower, self.upper)
        pivots, algorithm = upper[0].diagonal, self._given.algorithm
        table = table_of(pivots, [factor.off for factor in lower], "lower", algorithm)
        upper_table = None
        if self.q > 1:
            _, M = pull_out_pivots([(factor.diagonal, factor.off) for factor in upper])
            upper_table = table_of(pivots, M, "upper", algorithm)
        A = multiply(lower + upper, self.p, self.q, pivots)
        if (index := first_nonfinite(A.ab)) is not None:
            raise overflow(max(index[1] + index[0] - self.q, 0), "The transformed matrix", A.ab)
        given = FactorInput(A, "zeros", "zeros", self.arithmetic, algorithm)
        result = Factorization(given, sides=(table, upper_table, upper))
        result._may_warn = self._may_warn
        return result

    def solve(self, b: Any) -> Array:
        """Solve Ax = b by the bidiagonal solves alone, unrefined. b is (N,) or (N, k).

        If the factors lose over half of the digits, one LinAlgWarning is issued.
        """
        x = self._solve(b)
        if self._may_warn and not self._is_tested:
            # The test waits for a second call if the first x is good, since there may be none.
            A, is_first, self._has_solved = self._given.A, not self._has_solved, True
            if is_first and keeps_half_of_the_digits(A, x, b):
                return x
            self._is_tested = True
            if warning := lost_digits_warning(A, self._solve):
                warn(warning)
        return x

    def _solve(self, b: Any) -> Array:
        if self._counts_solves and (x := self._solve_by_kernel(b)) is not None:
            return x
        rhs = as_rhs(b, self.n)
        if self._packed and np.can_cast(rhs.dtype, np.float64):
            rows = np.array(rhs.T, np.float64, order="C")
            for row in rows.reshape(-1, self.n):
                solve_packed(self._packed, row)
            if first_nonfinite(rows) is None:  # Otherwise the cascade names the overflow.
                return rows.T
        x = convert(rhs, choose_dtype(self.arithmetic, self.table.values, rhs), indexed("b")).copy()
        columns = x.reshape(self.n, -1).T
        for column in columns:
            column[:] = deque(cascade(self, column, len(columns)), maxlen=1).pop()
        # A complex start leaves only rounding error in the imaginary part of a real solution.
        is_real = self._given.A.ab.dtype.kind != "c" and rhs.dtype.kind != "c"
        return x.real.copy() if is_real else x

    def _leading(self, n: int) -> "Factorization":
        """Return the factorization of the leading n×n block, at the cost of those rows alone."""
        block = leading(self._given.A, n)
        given = FactorInput(block, self.start, self.upper_start, self.arithmetic)
        if "_sides" not in vars(self):
            return Factorization(given)
        table, upper_table = (
            t and replace(t, L=t.L[:n], values=t.values[:n]) for t in self._sides[:2]
        )
        assert table
        upper = tuple(replace(U, diagonal=U.diagonal[:n], off=U.off[: n - 1]) for U in self.upper)
        return Factorization(given, sides=(table, upper_table, upper))

    def _solve_by_kernel(self, b: Any) -> Array | None:
        """Return the cascade's x from one call, or None if that does not pay or x is not finite."""
        table, upper_table, upper = self._sides
        G, H = table.values, (upper_table or table).values
        # Checking the usual b would take longer than solving, and a NaN in it shows in x.
        if not (type(b) is np.ndarray and b.shape == (self.n,) and b.dtype == G.dtype):
            b = as_rhs(b, self.n)
            if b.dtype.kind == "c":
                return None
            b = convert(b, G.dtype, indexed("b"))
        x: Array = b.copy()
        columns = x.reshape(self.n, -1)
        if not dispatch.substitute_all(self.p, self.q, G, upper[0].off, H, columns):
            return None
        # Whatever is not finite spreads to the first row, which is solved last.
        return x if all(map(math.isfinite, columns[0].tolist())) else None

    @cached_property
    def _sides(self) -> Sides:
        """Compute the lower table, the upper table and the upper factors."""
        L, U = band_lu(self._given.A, self._given.max_digits)
        tables = []
        for table in self._given.fill_tables(L, U):
            if isinstance(table, BreakdownError):
                raise table
            tables.append(table)
        upper_table = tables[1] if self.q > 1 else None
        M = upper_table.values[:-1, 1:] if upper_table else None
        upper = upper_factors(U.astype(self._given.dtype, copy=False), M)
        if (index := first_nonfinite(upper[0].off)) is not None:
            raise overflow(index[0], upper[0].name, upper[0].off)
        return tables[0], upper_table, upper


def factor_band(
    A: BandedMatrix,
    start: Any,
    upper_start: Any,
    arithmetic: str | None,
    max_digits: int | None = None,
) -> Factorization:
    """Factor a matrix that is already checked. `max_digits` caps the length of fractions."""
    return Factorization(FactorInput(A, start, upper_start, arithmetic, max_digits=max_digits))


def cascade(f: Factorization, b: Array, columns: int = 1) -> Iterator[Array]:
    """Yield X⁽¹⁾, X⁽²⁾, …, x, one for each factor. The vector b is in the factors' arithmetic.

    `columns` is how many such solves the caller has to make, which may be worth compiling for.
    """
    work = operations(f.n, f.p + f.q + 1, columns)
    for factor in f.lower + f.upper:
        b = substitute(factor, b, work, f._given.max_digits)
        if first_nonfinite(b) is not None:
            rows = np.flatnonzero(~np.isfinite(b))
            raise overflow(rows[0 if factor.is_lower else -1], f"Solving with {factor.name}", b)
        yield b


def cascade_rows(f: Factorization, b: Array, rows: int) -> list[Array]:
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
