"""A way holds the factors of one attempt, and a trial is what they make of one b."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix
from darboux.base.errors import SingularMatrixError
from darboux.base.norms import magnitudes
from darboux.solving.condition import (
    FAST_RATE,
    Convergence,
    convergence,
    is_well_conditioned,
)
from darboux.solving.estimates import Estimates, estimate
from darboux.solving.inverses import Inverse, darboux_inverse
from darboux.solving.pivoted import lapack_inverse
from darboux.solving.refinement import limits_for, refine, tolerance
from darboux.solving.results import Attempt
from darboux.solving.scaling import Powers, equilibrate, exponents
from darboux.solving.singularity import is_singular, singular
from darboux.solving.system import ScaledMatrix, ScaledSystem


@dataclass(frozen=True, eq=False)
class Way:
    """What is learnt here of the factors holds for every b, so a loop pays for it once."""

    attempt: Attempt
    matrix: ScaledMatrix
    inverse: Inverse

    @cached_property
    def convergence(self) -> Convergence | None:
        """This is None unless A is regular and the factors are fit to make the estimates."""
        # Solves near the end of their arithmetic's range lose small entries without a sign.
        is_cramped = self.matrix.is_scaled or self.matrix.arithmetic == "float16"
        if is_cramped and self.attempt.method == "darboux":
            return None
        return convergence(self.matrix, self.inverse, must_be_fast=True)

    @cached_property
    def stand_in(self) -> tuple[Inverse, float]:
        """Choose other factors for the estimates, and give their rate. A singular A is refused."""
        A = self.matrix.A
        pivoted = lapack_inverse(A, equilibrate(A)[0]) or self.inverse
        found = convergence(self.matrix, pivoted)
        if not (found and found.rate <= FAST_RATE) and is_singular(self.matrix.given):
            raise singular()
        if not found and (own := convergence(self.matrix, self.inverse)):
            return self.inverse, own.rate
        return pivoted, found.rate if found else np.inf

    def is_well_conditioned(self) -> bool:
        """Tell whether every x that passes the strict check has a digit that can be trusted."""
        if self.convergence is None:
            return False
        limits = limits_for(self.matrix.dtype, self.matrix.terms - 1)
        return is_well_conditioned(self.matrix, self.inverse, self.convergence, limits)


class FloatTrial:
    """This solves for each right-hand side of a system, refines x and checks it."""

    def __init__(self, way: Way, system: ScaledSystem, stops_at_check: bool = False) -> None:
        self.way, self.system = way, system
        matrix, inverse = way.matrix, way.inverse

        def correct(x: Array, r: Array) -> None:
            x += inverse(r)

        self.x = [inverse(b.copy()) for b in system.b]
        errors = [
            refine(
                matrix.A, x, b, system.scratch, matrix.u, matrix.residual, correct, stops_at_check
            )
            for x, b in zip(self.x, system.b, strict=True)
        ]
        limit = tolerance(matrix.terms - 1, matrix.u)
        self.steps = max((e.steps for e in errors), default=0)
        self.error = max((e.lenient for e in errors), default=0.0)
        self.passed = self.error <= limit
        self.is_strict = all(e.strict <= limit for e in errors)

    def measured(self) -> Attempt:
        """Return the attempt, with how well it did."""
        error = max(map(self.system.backward_error, self.x, self.system.b), default=0.0)
        failure = f"overflowed {self.way.matrix.arithmetic}" if self.error == np.inf else ""
        attempt = self.way.attempt
        return replace(attempt, refinements=self.steps, backward_error=error, failure=failure)

    def answer(self) -> tuple[list[Array], Estimates]:
        """Return each x as the caller gets it, and how far they can be trusted."""
        is_fit = self.is_strict and self.way.convergence is not None
        inverse, rate = (self.way.inverse, FAST_RATE) if is_fit else self.way.stand_in
        columns, has_underflowed = self.system.unscaled(self.x)
        return columns, estimate(self.system, self.x, inverse, rate, has_underflowed)


def first_trial(attempt: Attempt, matrix: ScaledMatrix, columns: Array) -> FloatTrial:
    """Factor as the attempt says, and solve."""
    system = ScaledSystem(matrix, columns)
    if attempt.method == "darboux":
        return FloatTrial(Way(attempt, matrix, darboux_inverse(matrix, attempt)), system)
    best: FloatTrial | None = None

    def scalings() -> Iterator[Powers]:
        """The scaling of the rows decides LAPACK's pivots, and none suits every matrix."""
        yield equilibrate(matrix.A)[0]
        for _ in range(2):
            if best:
                yield _skeel(matrix.A, best.x)
        yield 0
        if best:
            yield _skeel(matrix.A, best.x)

    for by_row in scalings():
        if inverse := lapack_inverse(matrix.A, by_row):
            trial = FloatTrial(Way(attempt, matrix, inverse), system)
            if trial.passed:
                return trial
            if not best or trial.error < best.error:
                best = trial
    if best:
        return best
    if is_singular(matrix.given):
        raise singular()
    raise SingularMatrixError(
        "A is singular to float64 precision: a pivot is zero even with row exchanges. "
        "Check its entries, or use exact arithmetic."
    )


def _skeel(A: BandedMatrix, columns: list[Array]) -> Array:
    """Return Skeel's scaling by 1/(|A||x|), under which pivoting is stable componentwise."""
    size = np.zeros(A.n)
    for x in columns:
        column = magnitudes(A, x)
        size = np.fmax(size, column / column.max())
    return -np.clip(exponents(size), -800, 0)
