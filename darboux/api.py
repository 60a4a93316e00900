"""`factorize` and `solve` sit above all layers, since start="best" runs the search first."""

from typing import Any

from numpy.linalg import LinAlgError

from darboux.base.banded import BandedMatrix, as_banded
from darboux.base.errors import warn
from darboux.base.ordering import Orderings
from darboux.factor.factoring import factor_band
from darboux.kernels.payoff import counting
from darboux.solving.factorization import Factorization
from darboux.solving.results import Solution
from darboux.solving.solver import run_attempts
from darboux.stability.search import best_start


def factorize(
    A: Any,
    start: Any = None,
    upper_start: Any = None,
    arithmetic: str | None = None,
    algorithm: str = "peel",
) -> Factorization:
    """Write the banded matrix A as L⁽¹⁾ ⋯ L⁽ᵖ⁾ U⁽¹⁾ ⋯ U⁽ᑫ⁾, with bidiagonal factors.

    `start` and `upper_start` are each a sequence in the paper's order, one number for all cells,
    or "zeros", "ones", "golden" or "best". None takes the first of a short list whose factors keep
    half of the digits; for the upper side that list begins with the preset named by `start`.
    `arithmetic` is "exact", "float64", "float32" or "float16"; None follows the input.
    `algorithm` is "peel" or "paper".

    >>> f = factorize([[1, 0, 0], [3, 1, 0], [2, 3, 1]], start=[1], arithmetic="exact")
    >>> print(f.gamma(3), f.gamma(5))
    2 1
    """
    band = as_banded(A)
    if isinstance(A, BandedMatrix) and band.ab is A.ab:
        # The result reads A later, when the caller may have overwritten it.
        band = BandedMatrix(band.p, band.q, band.ab.copy())
    start, upper_start = resolve_best(band, start, upper_start, arithmetic)
    with counting():
        factors = factor_band(band, start, upper_start, arithmetic, algorithm=algorithm)
    return Factorization(factors, band, arithmetic)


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
    start, upper_start = resolve_best(A, start, upper_start, arithmetic)
    with counting():
        solution = run_attempts(A, b, start, upper_start, arithmetic)
    if solution.warning:
        warn(solution.warning)
    return solution


def resolve_best(A: Any, start: Any, upper_start: Any, arithmetic: str | None) -> tuple[Any, Any]:
    """Return the two starts with values in place of "best". A may be `Orderings`."""
    wanted = [isinstance(given, str) and given == "best" for given in (start, upper_start)]
    if not any(wanted):
        return start, upper_start
    band = (A if isinstance(A, Orderings) else Orderings(A)).band("stored")
    lower, upper = None if wanted[0] else start, None if wanted[1] else upper_start
    try:
        best = best_start(band, arithmetic, start=lower, upper_start=upper)
    except LinAlgError:
        # No start works, so one is as good as another, and factoring from it will tell why.
        return "zeros" if wanted[0] else start, "zeros" if wanted[1] else upper_start
    return best.start, best.upper_start
