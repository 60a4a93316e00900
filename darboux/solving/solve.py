"""The solver makes its attempts in turn, and returns the first answer that passes the check."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, choose_dtype, convert, indexed
from darboux.base.banded import BandedMatrix, astype
from darboux.base.errors import (
    BreakdownError,
    InputError,
    RangeError,
    SingularMatrixError,
    ZeroPivotError,
)
from darboux.base.notation import gamma_name
from darboux.base.ordering import Orderings
from darboux.factor.factorization import as_rhs, factor_band
from darboux.kernels.notices import reporting
from darboux.solving.attempts import AttemptPlan
from darboux.solving.condition import FAST_RATE
from darboux.solving.estimates import (
    Estimates,
    estimate,
    factors_are_reliable,
    inverse_for_estimates,
    unscaled,
)
from darboux.solving.exact import exact_condition, exact_pivoted_inverse
from darboux.solving.inverses import Inverse, bidiagonal_inverse, darboux_inverse
from darboux.solving.pivoted import solve_pivoted
from darboux.solving.refinement import solve_refined
from darboux.solving.results import Attempt, Solution
from darboux.solving.singularity import is_singular, refuse_zero_rows_and_columns, singular
from darboux.solving.system import ScaledSystem


class Factors(NamedTuple):
    """An attempt has passed with these. `for_estimates` is set if they were not fit for that."""

    attempt: Attempt
    inverse: Inverse
    for_estimates: tuple[Inverse, float] | None


@dataclass
class FactorCache:
    """This keeps the factors that last solved one matrix, to be tried first on the next b."""

    factors: Factors | None = None


def run_attempts(
    A: Any,
    b: Any,
    start: Any = None,
    upper_start: Any = None,
    arithmetic: str | None = None,
    progress: Callable[[str], object] | None = None,
    always_estimate: bool = True,
    cache: FactorCache | None = None,
) -> Solution:
    """Solve as `darboux.solve` does, but leave the warning in the result. A may be `Orderings`.

    `progress` is told of each wait beforehand. Without `always_estimate`, a matrix that is far from
    singular gets NaN for its estimates.
    """
    attempts: list[Attempt] = []
    try:
        matrix = A if isinstance(A, Orderings) else Orderings(A)
        rhs = as_rhs(b, matrix.n)
        plan = AttemptPlan(matrix, rhs, start, upper_start, arithmetic)
        cache = cache or FactorCache()
        solver = _Solver(matrix, rhs, plan, attempts, always_estimate, cache)
        first = [(cache.factors.attempt, cache.factors)] if cache.factors else []
        with np.errstate(all="ignore"), reporting(progress):
            for attempt, kept in chain(first, ((attempt, None) for attempt in plan)):
                if progress:
                    progress(f"Attempt {len(attempts) + 1}: {attempt.subject.rstrip(',')}.")
                if solution := solver.try_attempt(attempt, kept):
                    return solution
    except (LinAlgError, InputError) as error:
        vars(error)["attempts"] = tuple(attempts)
        raise
    raise AssertionError("The last attempt either gives an answer or raises an error.")


@dataclass
class _Solver:
    A: Orderings
    b: Array
    plan: AttemptPlan
    attempts: list[Attempt]
    always_estimate: bool
    cache: FactorCache

    def __post_init__(self) -> None:
        self.is_exact = self.plan.arithmetic == "exact"
        self.dtype = choose_dtype(self.plan.arithmetic, self.A.values, self.b)

    def try_attempt(self, attempt: Attempt, kept: Factors | None) -> Solution | None:
        A, order = self.A.band(attempt.ordering), self.A.permutation(attempt.ordering)
        if not self.attempts:
            refuse_zero_rows_and_columns(A, order)
        columns = (self.b if order is None else self.b[order]).reshape(A.n, -1).T
        self.attempts.append(attempt)
        try:
            if self.is_exact:
                found = self._solve_exactly(attempt, A, columns)
            else:
                found = self._solve_in_floats(attempt, A, columns, kept)
        except BreakdownError as error:
            self._record(failure=f"broke down at {gamma_name(error.gamma_index, error.side)}")
            if error.side not in self.plan.given:
                return None
            if not hasattr(error, "table"):  # The one-pass kernel keeps none.
                factor_band(A, attempt.start, attempt.upper_start, self.plan.arithmetic)
            raise
        except ZeroPivotError as error:
            pivot = f"U[{error.row}, {error.row}]"
            self._record(failure=f"met the zero pivot {pivot}, which no start can avoid")
            self.plan.abandon(attempt.ordering)
            return None
        except RangeError:
            self._record(failure=f"overflowed {self.plan.arithmetic}")
            if attempt.method == "lapack":
                raise
            return None
        except SingularMatrixError:
            self._record(failure="ended with A proving singular")
            raise
        if found is None:
            return None
        self._record(solved=True)
        solved, estimates = found
        return Solution(
            self._assembled(solved, order),
            attempt.method,
            self.attempts[-1].backward_error,
            attempts=tuple(self.attempts),
            **vars(estimates),
        )

    def _assembled(self, columns: list[Array], order: Array | None) -> Array:
        if self.b.ndim == 1 and order is None:
            return np.ascontiguousarray(columns[0])
        x = np.empty((self.A.n, len(columns)), self.dtype)
        for k, column in enumerate(columns):
            x[slice(None) if order is None else order, k] = column
        return x.reshape(self.b.shape)

    def _record(self, **outcome: Any) -> None:
        self.attempts[-1] = replace(self.attempts[-1], **outcome)

    def _solve_exactly(
        self, attempt: Attempt, A: BandedMatrix, columns: Array
    ) -> tuple[list[Array], Estimates] | None:
        A, columns = astype(A, self.dtype), convert(columns, self.dtype, indexed("b"))
        if attempt.method == "lapack":
            inverse = exact_pivoted_inverse(A)
        else:
            inverse = bidiagonal_inverse(
                factor_band(A, attempt.start, attempt.upper_start, "exact")
            )
        x = [inverse(b) for b in columns]
        if any((A @ column != b).any() for column, b in zip(x, columns, strict=True)):
            self._record(failure="gave an x that does not satisfy Ax = b")
            return None
        self._record(backward_error=0.0)
        return x, Estimates(exact_condition(A, inverse), 0.0, math.inf)

    def _solve_in_floats(
        self, attempt: Attempt, A: BandedMatrix, columns: Array, kept: Factors | None
    ) -> tuple[list[Array], Estimates] | None:
        system = ScaledSystem(A, columns, self.plan.arithmetic)
        if kept:
            result = solve_refined(system, kept.inverse)
        elif attempt.method == "darboux":
            result = solve_refined(system, darboux_inverse(system, attempt))
        elif (pivoted := solve_pivoted(system)) is not None:
            result = pivoted
        elif is_singular(A):
            raise singular()
        else:
            raise SingularMatrixError(
                "A is singular to float64 precision: a pivot is zero even with row exchanges. "
                "Check its entries, or use exact arithmetic."
            )

        def measure() -> None:
            errors = map(system.backward_error, result.x, system.b)
            self._record(refinements=result.steps, backward_error=max(errors, default=0.0))

        is_last_resort = attempt.method == "lapack" and not kept
        if not (result.passed or is_last_resort):
            measure()
            if result.error == math.inf:
                self._record(failure=f"overflowed {system.arithmetic}")
            return None
        for_estimates = kept.for_estimates if kept else None
        if not (for_estimates or factors_are_reliable(system, result)):
            for_estimates = inverse_for_estimates(system, result.inverse)
        self.cache.factors = Factors(attempt, result.inverse, for_estimates)
        inverse, rate = for_estimates or (result.inverse, FAST_RATE)
        x, has_underflowed = unscaled(system, result, self.dtype)
        measure()
        if self.always_estimate or has_underflowed or for_estimates:
            return x, estimate(system, result.x, inverse, rate, has_underflowed)
        return x, Estimates(math.nan, math.nan, math.nan)
