"""The eigenvalues of a matrix whose signs allow it, each to a small relative error."""

from decimal import localcontext
from fractions import Fraction
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, Scalar, convert, indexed
from darboux.base.banded import BandedMatrix, as_banded, astype, by_rows, is_sparse, trimmed
from darboux.base.errors import InputError
from darboux.base.limits import EIGENVALUES_ENTRIES, EIGENVALUES_N
from darboux.base.notation import short
from darboux.spectrum.ball import context
from darboux.spectrum.bisection import Progress, Spectrum
from darboux.spectrum.gammas import DIGITS, Gammas, WrongSign, nonnegative_gammas
from darboux.spectrum.reduction import tridiagonal
from darboux.spectrum.tridiagonal import of_entries, of_qd_arrays

_EXACT = np.dtype(object)
_SIMPLE_DENOMINATOR = 10**4  # A float may be the rounding of a fraction as simple as this.


class NotPromised(InputError):
    """This matrix has no proved eigenvalues. Its message is the `reason` and the `remedy`."""

    reason: str
    remedy: str


def eigenvalues(A: Any, *, progress: Progress | None = None) -> Array:
    """Return all eigenvalues in rising order, each to a relative error of 10⁻¹², and 0 as 0.

    A is given as for `factorize`, and a float counts as the fraction that it is. If tridiagonal,
    it needs a real diagonal, and opposite entries whose products are not negative. A wider band
    must be nonsingular and totally nonnegative, after changing signs. Any other matrix raises
    InputError. `progress` is called with the share of the work that is done.

    >>> print(eigenvalues([[0, 1, 0], [2, 0, 2], [0, 1, 0]]))
    [-2.  0.  2.]
    """
    return spectrum(A, progress or ignore).values


def spectrum(A: Any, progress: Progress) -> Spectrum:
    # The size comes first, since finding the band of a huge matrix takes long.
    if is_sparse(A) or isinstance(A, BandedMatrix | np.ndarray):
        check_size(max(A.shape, default=0), 1)
    band = trimmed(as_banded(A))
    check_size(band.n, len(band.ab))
    try:
        if max(band.p, band.q) <= 1:
            return of_entries(*_diagonal_and_products(band), progress)
        sign, gammas = _signed_gammas(band, lambda share: progress(0.3 * share))
    except WrongSign as fault:
        raise _refusal(*_explained(str(fault), band)) from None
    found = spectrum_of(gammas, lambda share: progress(0.3 + 0.7 * share))
    return Spectrum(sign * found.values[::sign], found.errors[::sign])


def spectrum_of(gammas: Gammas, progress: Progress) -> Spectrum:
    with localcontext(context(DIGITS)):
        d, c = tridiagonal(gammas, lambda share: progress(0.7 * share))
    return of_qd_arrays(d, c, lambda share: progress(0.7 + 0.3 * share))


def ignore(share: float) -> None:
    """Take no note of progress."""


def check_size(n: int, width: int) -> None:
    """Refuse a matrix of n rows and `width` diagonals, if it is past the limits."""
    if n > EIGENVALUES_N or n * width > EIGENVALUES_ENTRIES:
        size = f"{n:,} rows" if n > EIGENVALUES_N else f"{n:,} rows and {width:,} diagonals"
        raise _refusal(
            f"A has {size}, and the limits for proved eigenvalues are N = {EIGENVALUES_N:,} and "
            f"N·(p+q+1) = {EIGENVALUES_ENTRIES:,}.",
            "If A is symmetric, scipy.linalg.eigvals_banded gives them without a proof. Without "
            "symmetry, numpy.linalg.eigvals can lose every digit.",
        )


def is_hermitian(A: BandedMatrix) -> bool:
    return A.p == A.q and all(
        (A.diagonal(k) == A.diagonal(-k).conj()).all() for k in range(min(A.p + 1, A.n))
    )


def _diagonal_and_products(A: BandedMatrix) -> tuple[list[Fraction], list[Fraction]]:
    diagonal, imaginary = _parts(A.diagonal())
    for i in np.flatnonzero(imaginary)[:1]:
        raise WrongSign(f"A[{i}, {i}] is complex, and a tridiagonal matrix needs a real diagonal.")
    if not (A.p and A.q):
        return list(diagonal), [Fraction(0)] * (A.n - 1)
    (a, b), (c, d) = _parts(A.diagonal(-1)), _parts(A.diagonal(1))
    products, is_complex = a * c - b * d, a * d + b * c != 0
    for i in np.flatnonzero(is_complex | (products < 0))[:1]:
        raise WrongSign(
            f"A[{i + 1}, {i}]·A[{i}, {i + 1}] is {'complex' if is_complex[i] else 'negative'}, so "
            "the eigenvalues need not be real. A tridiagonal matrix needs all such products ≥ 0."
        )
    return list(diagonal), list(products)


def _parts(values: Array) -> tuple[Array, Array]:
    """Return the real and the imaginary parts as fractions."""
    imaginary = values.imag if values.dtype.kind == "c" else np.zeros(len(values), int)
    return convert(values.real, _EXACT, indexed("A")), convert(imaginary, _EXACT, indexed("A"))


def _signed_gammas(A: BandedMatrix, progress: Progress) -> tuple[int, Gammas]:
    """Return a sign, and the nonnegative γ's of sign·SAS, for some S = diag(±1).

    A totally nonnegative matrix has no negative entry, so its three middle diagonals fix both.
    """
    if A.ab.dtype.kind == "c":
        for i, d in np.argwhere(by_rows(A).imag)[:1]:
            raise WrongSign(f"A[{i}, {i + d - A.p}] is complex, so the γ’s have no signs.")
    A = astype(BandedMatrix(A.p, A.q, A.ab.real), _EXACT)
    sign = -1 if (A.diagonal() < 0).all() else 1
    beside = [sign * A.diagonal(k) for k in (-1, 1) if -A.p <= k <= A.q]
    S = np.cumprod([1, *np.where(np.where(beside[0] != 0, beside[0], beside[-1]) < 0, -1, 1)])
    signed = BandedMatrix(A.p, A.q, sign * A.ab)
    for k in range(-min(A.p, A.n - 1), min(A.q, A.n - 1) + 1):
        signed.diagonal(k)[:] *= (S[: A.n - abs(k)] * S[abs(k) :]).tolist()
    try:
        return sign, nonnegative_gammas(signed, progress)
    except WrongSign as fault:
        subject = "−A" if sign < 0 else "A"
        if (S < 0).any():
            subject += ", once the signs of some rows and columns are changed"
        raise WrongSign(
            f"For {subject}, {fault}. A band wider than tridiagonal needs positive pivots, and no "
            "negative γ."
        ) from None


def _explained(fault: str, A: BandedMatrix) -> tuple[str, str]:
    """Return the reason for a refusal, and what to do about this matrix."""
    if (simple := _simple_fractions(A)) is not None:
        try:
            _signed_gammas(simple, ignore)
        except WrongSign:
            pass
        else:
            example = next(x for x in simple.ab.flat if x != Fraction(float(x)))
            return (
                f"{fault} Rounding changed that sign: the entries are rounded fractions such as "
                f"{short(example)}, and those fractions pass.",
                "Give them as fractions.Fraction, or in a file with --exact.",
            )
    if is_hermitian(A):
        return fault, (
            f"A is {'Hermitian' if A.ab.dtype.kind == 'c' else 'symmetric'}, so "
            "numpy.linalg.eigvalsh gives its eigenvalues to about 10⁻¹⁴ of the largest."
        )
    return fault, (
        "Without symmetry numpy.linalg.eigvals can lose every digit. Use mpmath.eig, and raise "
        "its precision until the values stay."
    )


def _simple_fractions(A: BandedMatrix) -> BandedMatrix | None:
    """Return the simple fractions that round to a wide band's floats, if they differ from them."""

    def simplest(x: Scalar) -> Fraction:
        exact = Fraction(*x.as_integer_ratio())
        near = exact.limit_denominator(_SIMPLE_DENOMINATOR)
        return near if A.ab.dtype.type(near) == x else exact

    if A.ab.dtype.kind != "f" or max(A.p, A.q) <= 1:
        return None
    ab = np.array([simplest(x) for x in A.ab.flat], object).reshape(A.ab.shape)
    return BandedMatrix(A.p, A.q, ab) if (ab != astype(A, _EXACT).ab).any() else None


def _refusal(reason: str, remedy: str) -> NotPromised:
    error = NotPromised(f"{reason} {remedy}")
    error.reason, error.remedy = reason, remedy
    return error
