"""The γ's against the entries: how many digits each gives of the eigenvalues, and of a solution."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, approximate, convert, indexed
from darboux.base.banded import BandedMatrix, in_doubles, trimmed, zero_band
from darboux.base.errors import InputError
from darboux.base.limits import LAPACK_BAND_WORK, LAPACK_DENSE_N
from darboux.factor.bidiagonal import Bidiagonal, substitute
from darboux.factor.factors import Factors
from darboux.spectrum.bisection import Progress
from darboux.spectrum.eigenvalues import is_hermitian, spectrum

MOST_DIGITS = 15


@dataclass(frozen=True, eq=False)
class Computed:
    values: Array
    digits: Array  # how many digits of each value are right
    error: float  # the largest relative error, or a bound on it


@dataclass(frozen=True, eq=False)
class Unproved:
    values: Array  # These are LAPACK's.
    reason: str  # This says why there is no proof.


def compare_eigenvalues(A: BandedMatrix, progress: Progress) -> tuple[Computed, Computed, Computed]:
    """Return the eigenvalues from the γ's, NumPy's for A, and NumPy's for Aᵀ, by real part.

    The first have the digits that are proved, and NumPy's are measured against the first.
    """
    ours = spectrum(A, lambda share: progress(0.8 * share))
    dense = A.toarray()
    return (
        Computed(ours.values, _digits(ours.errors), float(ours.errors.max())),
        _measured(numpy_eigenvalues(dense), ours.values),
        _measured(numpy_eigenvalues(dense.T), ours.values),
    )


def numpy_eigenvalues(dense: Array) -> Array:
    """Return NumPy's eigenvalues by rising real part, or NaN where it gives none."""
    with suppress(LinAlgError), np.errstate(all="ignore"):
        return np.sort(np.linalg.eigvals(approximate(dense)))
    return np.full(len(dense), np.nan)


def lapack_eigenvalues(A: BandedMatrix) -> Array:
    """Return LAPACK's eigenvalues by rising real part. A Hermitian matrix stays a band."""
    from scipy.linalg import eigvals_banded

    check_lapack_size(A)
    values = np.full(A.n, np.nan)
    if (H := _hermitian_form(A)) is None:
        values = numpy_eigenvalues(A.toarray())
    elif np.isfinite(H.ab).all():
        with suppress(LinAlgError):
            values = eigvals_banded(H.ab[H.q :], lower=True)
    if not np.isfinite(values).all():
        raise InputError("LAPACK finds no eigenvalues within float64’s range. Scale A down.")
    return values


def lapack_accuracy(A: BandedMatrix) -> str:
    """Say how far `lapack_eigenvalues` can be trusted."""
    symmetric = "Hermitian" if A.ab.dtype.kind == "c" else "symmetric"
    if not _hermitian_form(A):
        return f"A is not {symmetric}, so they may have lost digits."
    kind = symmetric if is_hermitian(trimmed(A)) else "similar to a symmetric matrix"
    return f"A is {kind}, so each is right to about 10⁻¹⁴ of the largest."


def _hermitian_form(A: BandedMatrix) -> BandedMatrix | None:
    """Return A in doubles if it is Hermitian, or a symmetric matrix with its eigenvalues.

    Those of a tridiagonal matrix depend only on the products of its opposite entries.
    """
    A = in_doubles(trimmed(A))
    if is_hermitian(A):
        return A
    if max(A.p, A.q) > 1 or A.diagonal().imag.any():
        return None
    H = zero_band(A.n, 1, 1, np.dtype(float))
    H.diagonal()[:] = A.diagonal().real
    if A.p and A.q:
        below, above = A.diagonal(-1), A.diagonal(1)
        # The products themselves might overflow, so their signs and sizes are taken apart.
        signs = np.sign(below) * np.sign(above)
        if (abs(signs - abs(signs)) > 4 * np.finfo(float).eps).any():
            return None
        H.diagonal(-1)[:] = H.diagonal(1)[:] = np.sqrt(abs(below)) * np.sqrt(abs(above))
    return H


def check_lapack_size(A: BandedMatrix) -> None:
    A = trimmed(A)
    if A.n > LAPACK_DENSE_N and (A.n**2 * (A.p + 1) > LAPACK_BAND_WORK or not _hermitian_form(A)):
        raise InputError(
            f"For {A.n:,} rows LAPACK would take too long: its limit here is N = "
            f"{LAPACK_DENSE_N:,}, or N²·(p+1) = {LAPACK_BAND_WORK:,} for a symmetric band. "
            "Take a smaller N, or find a few eigenvalues with scipy.sparse.linalg.eigs."
        )


def compare_solutions(A: BandedMatrix, f: Factors, b: Array) -> tuple[Computed, Computed]:
    """Solve in float64, from the exact γ's of f rounded, and from A's entries rounded."""
    x = approximate(b)
    for factor in f.lower + f.upper:
        rounded = approximate(factor.diagonal), approximate(factor.off)
        x = substitute(Bidiagonal(factor.name, factor.is_lower, *rounded), x)
    lapack, exact = np.linalg.solve(approximate(A.toarray()), approximate(b)), f.substitute(b)
    ours, theirs = (convert(y, exact.dtype, indexed("x")) for y in (x, lapack))
    return _measured(ours, exact), _measured(theirs, exact)


def _measured(values: Array, reference: Array) -> Computed:
    with np.errstate(all="ignore"):
        errors = approximate(abs(values - reference)) / approximate(abs(reference))
    errors = np.where(values == reference, 0, np.nan_to_num(errors, nan=np.inf))
    return Computed(approximate(values), _digits(errors), float(errors.max()))


def _digits(errors: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.asarray(np.clip(np.floor(-np.log10(errors)), 0, MOST_DIGITS).astype(int))
