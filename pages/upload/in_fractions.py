"""Solving a small upload in fractions, where float64 leaves a doubt."""

import math

from darboux.base import Array, BandedMatrix, SingularMatrixError, quote
from darboux.solving import (
    Attempt,
    Solution,
    estimate_condition,
    has_solutions,
    is_singular,
    minor_bits,
    singular,
    solve_exactly,
)
from pages.model.limits import EXACT_UPLOAD_BITS, EXACT_UPLOAD_N
from pages.model.upload import Upload


def small_system(upload: Upload) -> tuple[BandedMatrix, Array] | None:
    """Return A and b in fractions, if they are small enough for that."""
    if upload.n > EXACT_UPLOAD_N or not upload.exact:
        return None
    A, b = upload.exact.matrix, upload.exact.rhs_or_row_sums()
    if b.size > EXACT_UPLOAD_N * A.n:
        return None
    return (A, b) if minor_bits(A, b) <= EXACT_UPLOAD_BITS else None


def singularity(upload: Upload, A: BandedMatrix, b: Array) -> SingularMatrixError | None:
    if not is_singular(A):
        return None
    # The float solver has named a row or a column of zeros, if there is one.
    reason = upload.outcome if isinstance(upload.outcome, SingularMatrixError) else singular()
    return SingularMatrixError(f"{_how_many_solutions(upload, A, b)} {reason}")


def solve_in_fractions(upload: Upload, A: BandedMatrix, b: Array) -> Solution:
    x = solve_exactly(A, b)
    condition = estimate_condition(upload.A.band(upload.narrowest))
    attempt = Attempt("lapack", backward_error=0.0, solved=True, exact=True)
    return Solution(x, "lapack", 0.0, condition, 0.0, math.inf, (*upload.attempts, attempt))


def _how_many_solutions(upload: Upload, A: BandedMatrix, b: Array) -> str:
    if upload.b is None:
        return "Give b, to learn whether there is no solution or infinitely many."
    found = has_solutions(A, b)
    if all(found):
        return "This system has infinitely many solutions."
    if not any(found):
        return "This system has no solution: its equations contradict one another."
    named = list(zip(map(quote, upload.rhs_names), found, strict=True))
    many, none = (", ".join(name for name, has in named if has == kind) for kind in (True, False))
    return f"This system has infinitely many solutions for {many}, and no solution for {none}."
