"""Every solve goes through a list of ways to apply A⁻¹, until a refined x passes the check."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, choose_dtype
from darboux.base.errors import BreakdownError, RangeError, ZeroPivotError
from darboux.base.notation import gamma_name
from darboux.base.ordering import Orderings
from darboux.factor.factoring import factor_band
from darboux.factor.factors import as_rhs
from darboux.kernels.notices import reporting
from darboux.solving.attempts import AttemptPlan, plan_for
from darboux.solving.exact import ExactTrial
from darboux.solving.results import Attempt, Solution
from darboux.solving.singularity import refuse_zero_rows_and_columns
from darboux.solving.system import ScaledMatrix, ScaledSystem
from darboux.solving.trials import FloatTrial, Way, first_trial

Progress = Callable[[str], object]
Trial = FloatTrial | ExactTrial


def run_attempts(
    A: Any,
    b: Any,
    start: Any = None,
    upper_start: Any = None,
    arithmetic: str | None = None,
    progress: Progress | None = None,
) -> Solution:
    """Solve as `darboux.solve` does, but leave the warning in the result. A may be `Orderings`.

    `progress` is told of each wait beforehand.
    """
    matrix = A if isinstance(A, Orderings) else Orderings(A)
    rhs = as_rhs(b, matrix.n)
    plan = plan_for(matrix, rhs, start, upper_start, arithmetic)
    solver = Solver(matrix, plan, choose_dtype(plan.arithmetic, matrix.values, rhs))
    with reporting(progress):
        return solver.solve(rhs, progress)


class Solver:
    """This solves with one matrix, for x of one type. The way that last passed is tried first."""

    def __init__(self, A: Orderings, plan: AttemptPlan, dtype: np.dtype[Any]) -> None:
        self._A, self._plan, self._dtype = A, plan, dtype
        self._kept: Way | None = None

    @np.errstate(all="ignore")
    def solve(self, b: Array, progress: Progress | None = None) -> Solution:
        attempts: list[Attempt] = []
        try:
            trial = self._first_to_pass(b, attempts, progress)
            columns, estimates = trial.answer()
        except LinAlgError as error:
            vars(error)["attempts"] = (*attempts[:-1], self._failed(attempts[-1], error))
            raise
        if isinstance(trial, FloatTrial):
            self._kept = trial.way
        attempts[-1] = last = replace(trial.measured(), solved=True, failure="")
        x = assembled(columns, self._A.permutation(last.ordering), b, self._dtype)
        figures = estimates._asdict()
        return Solution(x, last.method, last.backward_error, attempts=tuple(attempts), **figures)

    def _first_to_pass(self, b: Array, attempts: list[Attempt], progress: Progress | None) -> Trial:
        """Note each attempt in `attempts`. The last one's x is taken even if it fails the check."""
        outcome: Trial | LinAlgError | None
        for attempt, way in self._ways():
            outcome = None  # The factors that have failed must not take memory beside the next.
            attempts.append(attempt)
            if progress:
                progress(f"Attempt {len(attempts)}: {attempt.subject.rstrip(',')}.")
            try:
                outcome = self._try(attempt, way, b)
            except LinAlgError as error:
                self._learn(attempts, error)
                outcome, attempts[-1] = error, self._failed(attempt, error)
                continue
            if outcome.passed:
                break
            attempts[-1] = outcome.measured()
        if isinstance(outcome, LinAlgError):
            raise outcome
        assert outcome
        return outcome

    def _ways(self) -> Iterator[tuple[Attempt, Way | None]]:
        if kept := self._kept:
            yield kept.attempt, kept
        for attempt in self._plan:
            yield attempt, None

    def _try(self, attempt: Attempt, way: Way | None, b: Array) -> Trial:
        order = self._A.permutation(attempt.ordering)
        columns = (b if order is None else b[order]).reshape(len(b), -1).T
        if way:
            return FloatTrial(way, ScaledSystem(way.matrix, columns))
        A = self._A.band(attempt.ordering)
        if attempt.exact:
            return ExactTrial(attempt, A, columns)
        matrix = ScaledMatrix(A, self._plan.arithmetic, self._dtype, len(columns))
        return first_trial(attempt, matrix, columns)

    def _learn(self, attempts: list[Attempt], error: LinAlgError) -> None:
        """Raise what no other attempt may mend, and drop the attempts that would fail alike."""
        attempt = attempts[-1]
        if len(attempts) == 1:
            A, order = self._A.band(attempt.ordering), self._A.permutation(attempt.ordering)
            refuse_zero_rows_and_columns(A, order)
        if isinstance(error, ZeroPivotError):
            self._plan.abandon(attempt.ordering)
        if isinstance(error, BreakdownError) and error.side in self._plan.given:
            if not hasattr(error, "table"):  # The one-pass kernel keeps none.
                starts = attempt.start, attempt.upper_start
                factor_band(self._A.band("stored"), *starts, self._plan.arithmetic)
            raise error

    def _failed(self, attempt: Attempt, error: LinAlgError) -> Attempt:
        if isinstance(error, BreakdownError):
            failure = f"broke down at {gamma_name(error.gamma_index, error.side)}"
        elif isinstance(error, ZeroPivotError):
            failure = f"met the zero pivot U[{error.row}, {error.row}], which no start can avoid"
        elif isinstance(error, RangeError):
            failure = f"overflowed {self._plan.arithmetic}"
        else:
            failure = "ended with A proving singular"
        return replace(attempt, failure=failure)


def assembled(columns: list[Array], order: Array | None, b: Array, dtype: np.dtype[Any]) -> Array:
    """Give the solutions b's shape and A's own order."""
    if b.ndim == 1 and order is None:
        return np.ascontiguousarray(columns[0])
    x = np.empty((len(b), len(columns)), dtype)
    for k, column in enumerate(columns):
        x[slice(None) if order is None else order, k] = column
    return x.reshape(b.shape)
