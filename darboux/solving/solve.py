"""`solve`: make the attempts in turn, and return the first answer that passes the check."""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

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
from darboux.factor.factoring import factor_band
from darboux.factor.factorization import as_rhs
from darboux.kernels import dispatch
from darboux.solving.arranging import Orderings
from darboux.solving.attempts import Remedies
from darboux.solving.condition import BRISK
from darboux.solving.estimates import Verdict, faithful_inverse, is_plainly_sound, judge, unscaled
from darboux.solving.exact import exact_condition, exchanging_inverse
from darboux.solving.inverses import bidiagonal_inverse, darboux_inverse
from darboux.solving.pivoted import solve_pivoted
from darboux.solving.refinement import refine
from darboux.solving.results import Attempt, Solution
from darboux.solving.singularity import is_singular, refuse_empty_lines, singular
from darboux.solving.system import System


def solve(
    A: Any, b: Any, start: Any = None, upper_start: Any = None, arithmetic: str | None = None
) -> Solution:
    """Solve Ax = b by the Darboux factors, check and refine x, and say how far to trust it.

    The arguments are those of `factorize`; b is (N,) or (N, k). Without a start, several are tried,
    with reordering and padding, and LAPACK comes last. A given start is never replaced. A singular
    A raises SingularMatrixError, and an ill-conditioned one issues a LinAlgWarning.

    >>> s = solve([[4, 1, 0], [2, 5, 1], [1, 1, 6]], [5, 8, 8])
    >>> print(s.x, s.method, s.attempts[-1])
    [1. 1. 1.] darboux Zeros worked without refinement.
    """
    solution = solve_quietly(A, b, start, upper_start, arithmetic)
    if solution.warning:
        warn(solution.warning)
    return solution


def solve_quietly(
    A: Any,
    b: Any,
    start: Any = None,
    upper_start: Any = None,
    arithmetic: str | None = None,
    progress: Callable[[str], object] | None = None,
) -> Solution:
    """`solve`, with the warning left in the result. `progress` hears of each wait beforehand."""
    with dispatch.reporting(progress):
        return search(A, b, start, upper_start, arithmetic, progress)


def warn(message: str) -> None:
    """Issue the warning in the name of whoever called the public function."""
    from scipy.linalg import LinAlgWarning

    warnings.warn(message, LinAlgWarning, stacklevel=3)


def search(
    A: Any,
    b: Any,
    start: Any = None,
    upper_start: Any = None,
    arithmetic: str | None = None,
    progress: Callable[[str], object] | None = None,
    always_estimate: bool = True,
) -> Solution:
    """Without `always_estimate`, a matrix that is far from singular gets NaN for its estimates."""
    attempts: list[Attempt] = []
    try:
        matrix = Orderings(A)
        rhs = as_rhs(b, matrix.n)
        remedies = Remedies(matrix, rhs, start, upper_start, arithmetic)
        with np.errstate(all="ignore"):
            return _Search(matrix, rhs, remedies, attempts, always_estimate).run(progress)
    except (LinAlgError, InputError) as error:
        vars(error)["attempts"] = tuple(attempts)
        raise


class _Search:
    def __init__(
        self,
        A: Orderings,
        b: Array,
        remedies: Remedies,
        attempts: list[Attempt],
        always_estimate: bool,
    ) -> None:
        self.A, self.b, self.remedies, self.attempts = A, b, remedies, attempts
        self.always_estimate = always_estimate
        self.is_exact = remedies.arithmetic == "exact"
        self.dtype = choose_dtype(remedies.arithmetic, A.values, b)

    def run(self, progress: Callable[[str], object] | None) -> Solution:
        def make(attempt: Attempt) -> Solution | None:
            if progress:
                progress(f"Attempt {len(self.attempts) + 1}: {attempt.subject.rstrip(',')}.")
            return self.make(attempt)

        for attempt in self.remedies:
            if solution := make(attempt):
                return solution
        solution = make(Attempt("lapack", self.remedies.narrowest, exact=self.is_exact))
        assert solution is not None  # the last resort answers or raises
        return solution

    def make(self, attempt: Attempt) -> Solution | None:
        A, order = self.A.band(attempt.ordering), self.A.permutation(attempt.ordering)
        if not self.attempts:
            refuse_empty_lines(A, order)
        columns = (self.b if order is None else self.b[order]).reshape(A.n, -1).T
        self.attempts.append(attempt)
        try:
            found = (self._exactly if self.is_exact else self._rounded)(attempt, A, columns)
        except BreakdownError as error:
            self._note(failure=f"broke down at {gamma_name(error.gamma_index, error.side)}")
            if error.side not in self.remedies.given:
                return None
            if not hasattr(error, "table"):  # the one-pass kernel keeps none
                factor_band(A, attempt.start, attempt.upper_start, self.remedies.arithmetic)
            raise
        except ZeroPivotError as error:
            pivot = f"U[{error.row}, {error.row}]"
            self._note(failure=f"met the zero pivot {pivot}, which no start can avoid")
            self.remedies.abandon(attempt.ordering)
            return None
        except RangeError:
            self._note(failure=f"overflowed {self.remedies.arithmetic}")
            if attempt.method == "lapack":
                raise
            return None
        except SingularMatrixError:
            self._note(failure="ended with A proving singular")
            raise
        if found is None:
            return None
        self._note(solved=True)
        solved, verdict = found
        return Solution(
            self._assembled(solved, order),
            attempt.method,
            self.attempts[-1].backward_error,
            attempts=tuple(self.attempts),
            **vars(verdict),
        )

    def _assembled(self, columns: list[Array], order: Array | None) -> Array:
        if self.b.ndim == 1 and order is None:
            return np.ascontiguousarray(columns[0])
        x = np.empty((self.A.n, len(columns)), self.dtype)
        for k, column in enumerate(columns):
            x[slice(None) if order is None else order, k] = column
        return x.reshape(self.b.shape)

    def _note(self, **outcome: Any) -> None:
        self.attempts[-1] = replace(self.attempts[-1], **outcome)

    def _exactly(
        self, attempt: Attempt, A: BandedMatrix, columns: Array
    ) -> tuple[list[Array], Verdict] | None:
        A, columns = astype(A, self.dtype), convert(columns, self.dtype, indexed("b"))
        if attempt.method == "lapack":
            inverse = exchanging_inverse(A)
        else:
            inverse = bidiagonal_inverse(
                factor_band(A, attempt.start, attempt.upper_start, "exact")
            )
        x = [inverse(b) for b in columns]
        if any((A @ column != b).any() for column, b in zip(x, columns, strict=True)):
            self._note(failure="gave an x that does not satisfy Ax = b")
            return None
        self._note(backward_error=0.0)
        return x, Verdict(exact_condition(A, inverse), 0.0, math.inf)

    def _rounded(
        self, attempt: Attempt, A: BandedMatrix, columns: Array
    ) -> tuple[list[Array], Verdict] | None:
        system = System(A, columns, self.remedies.arithmetic)
        if attempt.method == "darboux":
            result = refine(system, darboux_inverse(system, attempt))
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
            self._note(refinements=result.steps, backward_error=max(errors, default=0.0))

        if attempt.method == "darboux" and not result.passed:
            measure()
            if result.error == math.inf:
                self._note(failure=f"overflowed {system.arithmetic}")
            return None
        inverse, rate = result.inverse, BRISK
        if not (is_sound := is_plainly_sound(system, result)):
            inverse, rate = faithful_inverse(system, inverse)
        x, has_underflowed = unscaled(system, result, self.dtype)
        measure()
        if self.always_estimate or has_underflowed or not is_sound:
            return x, judge(system, result.x, inverse, rate, has_underflowed)
        return x, Verdict(math.nan, math.nan, math.nan)
