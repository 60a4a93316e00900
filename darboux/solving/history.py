"""A solve with the user's own factors keeps each step of refinement, so that it can be shown."""

from contextlib import suppress

import numpy as np

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array, approximate, first_nonfinite
from darboux.base.banded import BandedMatrix, in_doubles
from darboux.base.errors import RangeError
from darboux.factor.factors import Factors
from darboux.kernels import dispatch
from darboux.solving.refinement import MAX_STEPS, refine
from darboux.solving.scaling import scaled, top_exponent
from darboux.solving.system import LOWEST_B
from darboux.stability.accuracy import Answer, measure_answer, scaled_norm


def refinement_history(A: BandedMatrix, f: Factors, b: Array, min_steps: int = 0) -> list[Answer]:
    """Return the unrefined answer and each refined one, with x kept in the factors' arithmetic.

    The steps end where the solver's would. They go on to `min_steps` while there is a residual.
    """
    is_exact = f.arithmetic == "exact"
    measured = A if is_exact else in_doubles(A)
    with np.errstate(all="ignore"):
        norm = None if is_exact else scaled_norm(measured)
    answers = [measure_answer(measured, f.substitute(b), b, norm)]
    if is_exact and answers[0].backward_error == 0:
        return answers
    # The residual forgives terms near underflow, so a system of such numbers is lifted.
    rhs = approximate(b)
    lift = max(LOWEST_B - top_exponent(rhs), 0)
    true, rhs = BandedMatrix(A.p, A.q, scaled(in_doubles(measured).ab, lift)), scaled(rhs, lift)
    residual = dispatch.residual_of(true)

    def correct(x: Array, r: Array) -> None:
        # A narrow arithmetic would round r to zero, so it is scaled towards the size of b.
        scale = 2.0 ** -np.clip(np.ceil(np.log2(abs(r).max() / abs(rhs).max())), -500, 500)
        step = approximate(f.substitute(r * (scale / 2.0**lift))) / scale
        rounded = (x + step).astype(answers[0].x.dtype)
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
