"""The γ's against the entries: how many digits each gives of the eigenvalues, and of a solution."""

from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, approximate, convert, indexed
from darboux.base.banded import BandedMatrix
from darboux.factor.bidiagonal import Bidiagonal, substitute
from darboux.factor.factorization import Factorization
from darboux.spectrum.eigenvalues import spectrum
from darboux.spectrum.gammas import Progress

MOST_DIGITS = 15


@dataclass(frozen=True, eq=False)
class Computed:
    values: Array
    digits: Array  # how many digits of each value are right
    error: float  # the largest relative error, or a bound on it


def compare_eigenvalues(A: BandedMatrix, progress: Progress) -> tuple[Computed, Computed, Computed]:
    """Return the eigenvalues from the γ's, NumPy's for A, and NumPy's for Aᵀ, by real part.

    The first are measured by counting eigenvalues in 30 digits, and NumPy's against the first.
    """
    ours = spectrum(A, lambda share: progress(0.6 * share))
    digits = np.full(A.n, MOST_DIGITS)
    for k in range(A.n):
        while not ours.is_within(k, Decimal(10) ** -int(digits[k])):
            digits[k] -= 1
        progress(0.6 + 0.3 * k / A.n)
    dense = A.toarray()
    return (
        Computed(ours.values, digits, 10.0 ** -digits.min()),
        _measured(numpy_eigenvalues(dense), ours.values),
        _measured(numpy_eigenvalues(dense.T), ours.values),
    )


def numpy_eigenvalues(dense: Array) -> Array:
    """Return NumPy's eigenvalues by rising real part, or NaN where it gives none."""
    with suppress(LinAlgError), np.errstate(all="ignore"):
        return np.sort(np.linalg.eigvals(approximate(dense)))
    return np.full(len(dense), np.nan)


def compare_solutions(A: BandedMatrix, f: Factorization, b: Array) -> tuple[Computed, Computed]:
    """Solve in float64, from the exact γ's of f rounded, and from A's entries rounded."""
    x = approximate(b)
    for factor in f.lower + f.upper:
        rounded = approximate(factor.diagonal), approximate(factor.off)
        x = substitute(Bidiagonal(factor.name, factor.is_lower, *rounded), x)
    lapack, exact = np.linalg.solve(approximate(A.toarray()), approximate(b)), f.solve(b)
    ours, theirs = (convert(y, exact.dtype, indexed("x")) for y in (x, lapack))
    return _measured(ours, exact), _measured(theirs, exact)


def _measured(values: Array, reference: Array) -> Computed:
    with np.errstate(all="ignore"):
        errors = np.nan_to_num(approximate(abs(values - reference) / abs(reference)), nan=np.inf)
        digits = np.clip(np.floor(-np.log10(errors)), 0, MOST_DIGITS).astype(int)
    return Computed(approximate(values), digits, float(errors.max()))
