"""This is the one place that chooses between a plain loop and its compiled twin.

`payoff.py` has the rule for the choice. Numba is imported only when a twin is first run, and if
it fails, the plain loops do the work.
"""

import cmath
import logging
import sys
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, Scalar, has_more_digits, scalars, too_many_digits
from darboux.base.banded import BandedMatrix, by_rows
from darboux.base.norms import largest_ratio, magnitudes
from darboux.kernels import modular, plain, recurrence
from darboux.kernels.checked import solve_checked
from darboux.kernels.notices import LOADING, NO_NUMBA, announce
from darboux.kernels.payoff import counting, operations, repays
from darboux.kernels.signatures import Fixed, Limits, Stop

UNROLLED = 8  # Up to here each pair of bandwidths has kernels of its own, which fit the stack.
_CALL = 3000  # The fixed cost of one plain system is that of this many operations.
_ROW = 3  # One row of a plain bidiagonal solve costs this many operations.

Kernel = Callable[..., Any]
Packed = tuple[Array, Array, Array]  # These are G, D and H, as `factor/one_pass.py` describes.

# A loop finds its kernel here by its kind, which is quicker than by the types of all arguments.
_loaded: dict[Hashable, Kernel] = {}
_numba_has_failed = False


class Breakdown(NamedTuple):
    """The cell in row m and column s could not be computed as this quotient."""

    m: int
    s: int
    numerator: Scalar
    divisor: Scalar


class _StopPeeling(Exception):
    pass


def eliminate(LU: Array, p: int, q: int, max_digits: int | None) -> int:
    """Compute A = LU in place, by rows. Return the row of the first zero pivot, or N."""
    pays = repays(LU.dtype, operations(*LU.shape), _if_real("eliminate", LU))
    if pays and (kernel := _load("eliminate", (LU, p, q))):
        return int(kernel(LU, p, q))
    with np.errstate(all="ignore"):
        for i, row in enumerate(recurrence.eliminate(map(scalars, LU), p, q)):
            LU[i] = row
            if row[p] == 0:
                return i
            if max_digits and any(has_more_digits(x, max_digits) for x in row):
                raise too_many_digits(i, max_digits)
    return len(LU)


def peel(
    L: Array, values: Array, start: recurrence.Start, algorithm: str, max_digits: int | None
) -> Breakdown | None:
    """Fill the γ table `values`, which holds its starting data, up to the first breakdown."""
    p, exact = L.shape[1] - 1, L.dtype == object
    if algorithm == "peel" and p and repays(L.dtype, operations(*L.shape), _if_real("peel", L)):
        L = np.ascontiguousarray(L)
        if kernel := _load("peel", (L, values)):
            stop = Breakdown(*kernel(L, values))
            return stop if stop.m else None

    def divide(m: int, s: int, numerator: Scalar, divisor: Scalar) -> Scalar:
        if divisor != 0 or numerator == 0:
            g = numerator if numerator == 0 else numerator / divisor
            if has_more_digits(g, max_digits):
                raise too_many_digits(m, max_digits)
            if exact or (cmath.isfinite(g) and cmath.isfinite(divisor)):
                values[m - 1, s] = g
                return g
        raise _StopPeeling(m, s, numerator, divisor)

    try:
        with np.errstate(all="ignore"):
            for _ in recurrence.ALGORITHMS[algorithm](map(scalars, L), p, start, divide):
                pass
    except _StopPeeling as error:
        return Breakdown(*error.args)
    return None


def substitute(
    diagonal: Array, off: Array, b: Array, work: int, max_digits: int | None = None
) -> Array:
    """Solve with a lower bidiagonal matrix, as one part of a task of `work` operations."""
    if repays(b.dtype, work, _if_real("substitute", b), _ROW * len(b)):
        solution = b.copy()
        kind = "substitute", diagonal.dtype, off.dtype, b.dtype
        if kind in _loaded or _keep(
            kind, "substitute", _strided(diagonal), _strided(off), solution
        ):
            _loaded[kind](diagonal, off, solution)
            return solution
    x: list[Scalar] = []
    with np.errstate(all="ignore"):
        for value in recurrence.substitute(scalars(diagonal), scalars(off), scalars(b)):
            if max_digits and has_more_digits(value, max_digits):
                raise too_many_digits(len(x), max_digits)
            x.append(value)
    return np.array(x, dtype=b.dtype)


def substitute_all(p: int, q: int, G: Array, off: Array, H: Array, x: Array) -> bool:
    """Run `compiled.substitute_all` on real arrays, if that pays. Tell whether x was overwritten.

    Only the public `Factorization.solve` comes here, so earlier calls always count.
    """
    kind = _by_widths("substitute_all", x, p, q)
    if kind not in _loaded:
        with counting():
            if not repays(x.dtype, (p + max(q, 1)) * _ROW * x.size, kind):
                return False
        if not _keep(kind, "substitute_all", *_fixed(p, q), G, _strided(off), H, x):
            return False
    _loaded[kind](p, q, G, off, H, x)
    return True


def residual(A: BandedMatrix, x: Array, b: Array, r: Array, work: int) -> tuple[float, float]:
    """Put b − Ax into r, and return the componentwise backward error max |r| / (|A||x| + |b|).

    The second result bounds the weight of a row's other entries against its diagonal one. The
    compiled pass measures it at no cost, and the plain one gives ∞.
    """
    if repays(r.dtype, work):  # The two ways round differently, so earlier calls must not count.
        arguments = A.ab, *_fixed(A.p, A.q), np.ascontiguousarray(x), b, r
        if kernel := _load("residual", arguments):
            error, weight = kernel(*arguments)
            return np.inf if np.isnan(error) else error, weight
    r[:] = b - A @ x
    return largest_ratio(r, magnitudes(A, x) + abs(b)), np.inf


def has_pivots(A: BandedMatrix, prime: int) -> bool:
    """Tell whether a matrix of residues is nonsingular modulo a prime."""
    arguments = by_rows(A), min(A.p, A.n - 1), A.p, prime
    pays = repays(A.ab.dtype, operations(A.n, len(A.ab)), "has_pivots")
    kernel = _load(modular.has_pivots, arguments) if pays else None
    return bool((kernel or modular.has_pivots)(*arguments))


def factor_in_one_pass(
    A: BandedMatrix, G: Array, D: Array, H: Array, b: Array, x: Array, work: int
) -> tuple[Stop, int, int] | None:
    """Run `compiled.factor` and finish solving for x, or return None if that would not pay.

    These solves round differently from the bidiagonal ones, so earlier calls must not count.
    """
    if not repays(G.dtype, work):
        return None
    p, q = _fixed(A.p, A.q)
    arguments = np.ascontiguousarray(A.ab), p, q, G, D, H, b, x
    if not (kernel := _load("factor", arguments)):
        return None
    stop, m, s = kernel(*arguments)
    if stop == Stop.END and len(x):
        _run("backward", H, q, x, x, False)
    return stop, m, s


def solve_in_two_passes(G: Array, D: Array, H: Array, x: Array) -> None:
    """Solve in place with the arrays that `factor_in_one_pass` has filled."""
    p, q = _fixed(G.shape[1], H.shape[1])
    _run("forward", G, p, D, x, x)
    _run("backward", H, q, x, x, False)


def is_long_and_narrow(A: BandedMatrix) -> bool:
    """Tell whether kernels beat LAPACK's and SciPy's loops. They round unalike, so size decides."""
    return max(A.p, A.q) <= UNROLLED and repays(A.ab.dtype, operations(A.n, len(A.ab)))


def substitute_pivoted(LU: Array, p: int, q: int, exchanges: Array) -> Kernel | None:
    """Return a function that solves in place with LAPACK's factors, unless Numba fails."""
    arguments = LU.T, *_fixed(p, q), exchanges
    kernel = _load("substitute_pivoted", (*arguments, np.empty(0, LU.dtype)))
    return partial(kernel, *arguments) if kernel else None


def solve_batch(
    ab: Array,
    p: int,
    q: int,
    b: Array,
    x: Array,
    first: int,
    limits: Limits,
    is_factored: bool,
    factors: Packed,
) -> int:
    """Run `solve_checked` on contiguous arrays. Its two ways round alike, also when complex.

    Only the public `solve_banded` and `factorized` come here, so earlier calls always count.
    """
    n, dtype = x.shape[2], x.dtype
    rest = first, limits, is_factored, *factors, np.empty(n, dtype)
    kind = _by_widths("solve_checked", ab, p, q)
    if kind not in _loaded:
        work = 0 if first else len(x) * (operations(n, p + q + 1, x.shape[1]) + _CALL)
        # The caller's arrays may be read-only, which Numba would take for another signature.
        like = np.empty((0, 0, 0), ab.dtype), *_fixed(p, q), x, x, *rest
        with counting(), np.errstate(all="ignore"):
            if not (repays(dtype, work, kind) and _keep(kind, solve_checked, *like)):
                return solve_checked(ab, p, q, b, x, *rest)
    return int(_loaded[kind](ab, p, q, b, x, *rest))


def _if_real(name: str, values: Array) -> Hashable:
    """Name a kind of work on real numbers. Complex ones have none: their twins round unalike."""
    return (name, values.dtype) if values.dtype.kind == "f" else None


def _by_widths(name: str, values: Array, p: int, q: int) -> Hashable:
    """Name the kind of work of a kernel that is unrolled for narrow bands."""
    return (name, values.dtype, p, q) if max(p, q) <= UNROLLED else (name, values.dtype)


def _fixed(p: int, q: int) -> tuple[int, int]:
    return (Fixed(p), Fixed(q)) if max(p, q) <= UNROLLED else (p, q)


def _strided(vector: Array) -> Array:
    """Return a stand-in with gaps, since the kernel for that takes a vector of any layout."""
    return np.empty(4, vector.dtype)[::2]


def _run(name: str, *arguments: Any) -> None:
    """Run a kernel that has a twin in `plain`."""
    if kernel := _load(name, arguments):
        kernel(*arguments)
    else:
        with np.errstate(all="ignore"):
            getattr(plain, name)(*arguments)


def _keep(kind: Hashable, function: str | Kernel, *arguments: Any) -> bool:
    """Put a kernel into `_loaded`, and tell whether there is one."""
    if kernel := _load(function, arguments):
        _loaded[kind] = kernel
    return kernel is not None


def _load(function: str | Kernel, arguments: tuple[Any, ...]) -> Kernel | None:
    """Return a function compiled, or None if Numba fails. A name stands for one in `compiled`."""
    global _numba_has_failed
    if _numba_has_failed:
        return None
    if "darboux.kernels.loading" not in sys.modules:
        announce(LOADING)
    try:
        from darboux.kernels import compiled, loading

        source = getattr(compiled, function) if isinstance(function, str) else function
        return loading.load(source, arguments)
    except Exception as error:  # Numba may be missing, switched off, or of an unknown version.
        _numba_has_failed = True
        cause = str(error).strip().partition("\n")[0][:200] or type(error).__name__
        announce(NO_NUMBA.format(cause=cause), logging.WARNING)
        return None
