"""The eigenvalues of a matrix with nonnegative factors, each to a small relative error."""

from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix, as_banded, astype, by_rows, is_sparse, trimmed
from darboux.base.errors import InputError
from darboux.base.limits import EIGENVALUES_ENTRIES, EIGENVALUES_N
from darboux.spectrum.ball import context
from darboux.spectrum.gammas import DIGITS, USE_NUMPY, Gammas, Progress, nonnegative_gammas
from darboux.spectrum.reduction import tridiagonal

_PROMISED = Decimal("9e-13")  # This leaves room below 10⁻¹² for the error of the γ's.


def eigenvalues(A: Any, *, progress: Progress | None = None) -> Array:
    """Return all eigenvalues in rising order, each to a relative error of 10⁻¹².

    A is given as for `factorize`, and a float counts as the fraction that it is. Its pivots must
    be positive and its other γ's of one sign; any other matrix raises InputError. `progress` is
    called with the share of the work that is done.

    >>> print(eigenvalues([[2, 1], [1, 2]]).round(12))
    [1. 3.]
    """
    return spectrum(A, progress or ignore).values


@dataclass(frozen=True, eq=False)
class Spectrum:
    """These are the eigenvalues as floats, and the 30-digit qd arrays that they came from."""

    values: Array
    d: Array
    c: Array

    def is_within(self, k: int, error: Decimal) -> bool:
        """Tell whether values[k] has at most this relative error, by counting eigenvalues."""
        with localcontext(context(DIGITS)):
            value = Decimal(float(self.values[k]))
            return (
                self._count_below(value / (1 + error)) <= k < self._count_below(value / (1 - error))
            )

    def _count_below(self, shift: Decimal) -> int:
        """Count the negative pivots of BᵀB − shift·I, by the stationary qd transformation."""
        count, s = 0, -shift
        for d, c in zip(self.d, [*self.c, 0], strict=True):
            pivot = d + s or d.scaleb(-DIGITS)
            count += pivot < 0
            s = s / pivot * c - shift
        return count


def spectrum(A: Any, progress: Progress) -> Spectrum:
    gammas = nonnegative_gammas(_in_fractions(A), lambda share: progress(0.3 * share))
    return spectrum_of(gammas, lambda share: progress(0.3 + 0.7 * share))


def spectrum_of(gammas: Gammas, progress: Progress) -> Spectrum:
    with localcontext(context(DIGITS)):
        d, c = tridiagonal(gammas, lambda share: progress(0.6 * share))
        B = np.diag(np.sqrt(d).astype(float)) + np.diag(np.sqrt(c).astype(float), 1)
    with np.errstate(all="ignore"):
        # LAPACK finds the singular values of a bidiagonal matrix to full relative accuracy.
        values = np.linalg.svd(np.minimum(B, 1e300), compute_uv=False)[::-1] ** 2
    result = Spectrum(values if c.any() else np.sort(d.astype(float)), d, c)
    for k, value in enumerate(result.values):
        if not (0 < value < np.inf and result.is_within(k, _PROMISED)):
            raise InputError(
                "A’s eigenvalues reach too near an end of float64’s range, 10⁻³⁰⁸ to 10³⁰⁸, to be "
                "given to 12 digits. Scale A, or use mpmath.eig."
            )
        progress(0.6 + 0.4 * (k + 1) / len(d))
    return result


def ignore(share: float) -> None:
    """Take no note of progress."""


def _in_fractions(A: Any) -> BandedMatrix:
    # The size comes first, since finding the band of a huge matrix takes long.
    if is_sparse(A) or isinstance(A, BandedMatrix | np.ndarray):
        check_size(max(A.shape, default=0), 1)
    band = trimmed(as_banded(A))
    check_size(band.n, len(band.ab))
    if band.ab.dtype.kind == "c":
        for i, d in np.argwhere(by_rows(band).imag)[:1]:
            raise InputError(
                f"A[{i}, {i + d - band.p}] is complex, so the γ’s have no signs. {USE_NUMPY}"
            )
        band = BandedMatrix(band.p, band.q, band.ab.real)
    return astype(band, np.dtype(object))


def check_size(n: int, width: int) -> None:
    """Refuse a matrix of n rows and `width` diagonals, if it is past the limits."""
    if n > EIGENVALUES_N or n * width > EIGENVALUES_ENTRIES:
        size = f"{n:,} rows" + f" and {width:,} diagonals" * (n <= EIGENVALUES_N)
        raise InputError(
            f"A has {size}, and the limits for eigenvalues are N = {EIGENVALUES_N:,} and "
            f"N·(p+q+1) = {EIGENVALUES_ENTRIES:,}. {USE_NUMPY}"
        )
