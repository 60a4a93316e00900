"""A solve with the user's own factors keeps each step of refinement, so that it can be shown."""

from contextlib import suppress

import numpy as np

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array, approximate, first_nonfinite
from darboux.base.banded import BandedMatrix, in_doubles
from darboux.base.errors import RangeError
from darboux.factor.factorization import Factorization
from darboux.kernels import dispatch
from darboux.solving.refinement import MAX_STEPS, refine
from darboux.stability.accuracy import Answer, measure_answer, scaled_norm


def refinement_history(
    A: BandedMatrix, f: Factorization, b: Array, min_steps: int = 0
) -> list[Answer]:
    """Return the unrefined answer and each refined one, with x kept in the factors' arithmetic.

    The steps end where the solver's would. They go on to `min_steps` while there is a residual.
    """
    is_exact = f.arithmetic == "exact"
    measured = A if is_exact else in_doubles(A)
    with np.errstate(all="ignore"):
        norm = None if is_exact else scaled_norm(measured)
    answers = [measure_answer(measured, f.solve(b), b, norm)]
    if is_exact and answers[0].backward_error == 0:
        return answers
    true, rhs = in_doubles(measured), approximate(b)

    def residual(x: Array, b: Array, r: Array) -> float:
        return dispatch.residual(true, x, b, r, work=0)[0]

    def correct(x: Array, r: Array) -> None:
        # A narrow arithmetic would round r to zero, so it is scaled towards the size of b.
        scale = 2.0 ** -np.clip(np.ceil(np.log2(abs(r).max() / abs(b).max())), -500, 500)
        rounded = (x + approximate(f.solve(r * scale)) / scale).astype(answers[0].x.dtype)
        if first_nonfinite(rounded) is not None:
            raise RangeError
        x[:] = rounded
        answers.append(measure_answer(measured, rounded, b, norm))

    x = approximate(answers[0].x).copy()
    r = np.empty_like(x)
    with np.errstate(all="ignore"), suppress(RangeError):
        refine(true, x, rhs, r, UNIT_ROUNDOFF[f.arithmetic], residual, correct)
        while len(answers) <= min(min_steps, MAX_STEPS) and 0 < answers[-1].backward_error < np.inf:
            residual(x, rhs, r)
            correct(x, r)
    return answers
