"""In fractions there is nothing to refine, and a zero pivot is exactly zero."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np

from darboux.base.arithmetic import Array, convert, indexed, ones, to_float
from darboux.base.banded import BandedMatrix, astype, diagonals
from darboux.factor.factoring import factor_band
from darboux.solving.condition import inverse_norm
from darboux.solving.estimates import Estimates
from darboux.solving.inverses import Inverse, bidiagonal_inverse
from darboux.solving.results import Attempt
from darboux.solving.singularity import singular


def exact_pivoted_inverse(A: BandedMatrix) -> Inverse:
    """Factor A by elimination with row exchanges, in fractions, which LAPACK does not have."""
    factored = cache(lambda transposed: _eliminate(A, transposed))
    factored(False)

    def solve(v: Array, transposed: bool = False) -> Array:
        return factored(transposed)(v)

    return solve


def solve_exactly(A: BandedMatrix, b: Array) -> Array:
    """Solve for b, which is (N,) or (N, k), by elimination with row exchanges in fractions."""
    inverse = exact_pivoted_inverse(A)
    return np.column_stack([inverse(column) for column in b.reshape(A.n, -1).T]).reshape(b.shape)


def has_solutions(A: BandedMatrix, b: Array) -> list[bool]:
    """Tell for each column of b whether a singular system has infinitely many solutions or none."""
    rows = np.column_stack([A.toarray(), b])
    for j in range(A.n):
        for i in np.flatnonzero(rows[:, j])[:1]:
            pivot, rows = rows[i], np.delete(rows, i, axis=0)
            for row in np.flatnonzero(rows[:, j]):
                rows[row] -= rows[row, j] / Fraction(pivot[j]) * pivot
    # Each row that is left says that 0 equals its entry of b.
    return [not column.any() for column in rows[:, A.n :].T]


def minor_bits(A: BandedMatrix, b: Array) -> int:
    """Estimate the bits of any number in the elimination, by Hadamard's bound on a minor."""
    bits = 0
    for row in np.column_stack([A.toarray(), b]):
        common = math.lcm(*(x.denominator for x in row))
        bits += max(common, int(max(abs(row)) * common)).bit_length()
    return bits


class ExactTrial:
    """This solves in fractions, where the check is that Ax = b."""

    def __init__(self, attempt: Attempt, A: BandedMatrix, columns: Array) -> None:
        exact = np.dtype(object)
        self._attempt, self._A = attempt, astype(A, exact)
        columns = convert(columns, exact, indexed("b"))
        if attempt.method == "lapack":
            self._inverse = exact_pivoted_inverse(self._A)
        else:
            f = factor_band(self._A, attempt.start, attempt.upper_start, "exact")
            self._inverse = bidiagonal_inverse(f)
        self._x = [self._inverse(b) for b in columns]
        self.passed = all((self._A @ x == b).all() for x, b in zip(self._x, columns, strict=True))

    def measured(self) -> Attempt:
        if self.passed:
            return replace(self._attempt, backward_error=0.0)
        return replace(self._attempt, failure="gave an x that does not satisfy Ax = b")

    def answer(self) -> tuple[list[Array], Estimates]:
        v = ones(self._A.n, self._A.ab.dtype)
        condition = to_float((abs(self._A) @ v).max() * inverse_norm(self._inverse, v))
        return self._x, Estimates(condition, 0.0, math.inf)


def _eliminate(A: BandedMatrix, transposed: bool) -> Callable[[Array], Array]:
    U: list[dict[int, Fraction]] = [{} for _ in range(A.n)]  # Each row keeps its nonzero entries.
    for rows, columns, values in diagonals(A):
        i, j = (columns.start, rows.start) if transposed else (rows.start, columns.start)
        for k in np.flatnonzero(values).tolist():
            U[i + k][j + k] = values[k]
    steps = []
    for k in range(A.n):
        reach = range(k, min(k + (A.q if transposed else A.p) + 1, A.n))
        chosen = next((i for i in reach if U[i].get(k)), None)
        if chosen is None:
            raise singular()
        U[k], U[chosen] = U[chosen], U[k]
        multipliers = {i: a / U[k][k] for i in reach[1:] if (a := U[i].pop(k, 0))}
        for i, l in multipliers.items():
            U[i].update({j: U[i].get(j, 0) - l * u for j, u in U[k].items() if j > k})
        steps.append((chosen, multipliers))

    def solve(b: Array) -> Array:
        x = b.copy()
        for k, (chosen, multipliers) in enumerate(steps):
            x[k], x[chosen] = x[chosen], x[k]
            for i, l in multipliers.items():
                x[i] -= l * x[k]
        for k in reversed(range(A.n)):
            x[k] = (x[k] - sum(u * x[j] for j, u in U[k].items() if j > k)) / U[k][k]
        return x

    return solve
