"""This is the one place that chooses between a plain loop and its compiled twin.

Each function does its job either way. Numba is imported only when a twin is first run.
"""

import cmath
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, Scalar, has_more_digits, scalars, too_many_digits
from darboux.base.banded import BandedMatrix, by_rows
from darboux.base.norms import largest_ratio, magnitudes
from darboux.kernels import modular, recurrence
from darboux.kernels.checked import solve_checked
from darboux.kernels.notices import LOADING, announce
from darboux.kernels.signatures import Fixed, Limits, Stop

LARGE = 3 * 10**6  # This many operations take about half a second in plain Python.
_UNROLLED = 8  # Up to here each pair of bandwidths has kernels of its own, which fit the stack.
_DTYPES = (np.float32, np.float64, np.complex64, np.complex128, np.int64)

# These are kept for each kind of `solve_checked`: its number type and its unrolled widths.
_spent: dict[tuple[Any, ...], int] = {}
_loaded: dict[tuple[Any, ...], Callable[..., int]] = {}
_CALL = 3000  # The fixed cost of one plain system is that of this many operations.


class Breakdown(NamedTuple):
    """The cell in row m and column s could not be computed as this quotient."""

    m: int
    s: int
    numerator: Scalar
    divisor: Scalar


class _StopPeeling(Exception):
    pass


def operations(n: int, width: int, columns: int = 1) -> int:
    """Estimate the work to factor a band of `width` diagonals and solve for `columns` vectors."""
    return n * width * (width // 2 + 10 + 5 * columns)


def eliminate(LU: Array, p: int, q: int, max_digits: int | None) -> int:
    """Compute A = LU in place, by rows. Return the row of the first zero pivot, or N."""
    if _use_compiled(LU.dtype, operations(*LU.shape)):
        return int(_run("eliminate", LU, p, q))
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
    if algorithm == "peel" and p and _use_compiled(L.dtype, operations(*L.shape)):
        stop = Breakdown(*_run("peel", np.ascontiguousarray(L), values))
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


def substitute(diagonal: Array, off: Array, b: Array, work: int) -> Array:
    """Solve with a lower bidiagonal matrix, as one part of a task of `work` operations."""
    if _use_compiled(b.dtype, work):
        solution = b.copy()
        _run("substitute", diagonal, off, solution)
        return solution
    x = scalars(b)
    with np.errstate(all="ignore"):
        recurrence.substitute(scalars(diagonal), scalars(off), x)
    return np.array(x, dtype=b.dtype)


def residual(A: BandedMatrix, x: Array, b: Array, r: Array, work: int) -> tuple[float, float]:
    """Put b − Ax into r, and return the componentwise backward error max |r| / (|A||x| + |b|).

    The second result bounds the weight of a row's other entries against its diagonal one. The
    compiled pass measures it at no cost, and the plain one gives ∞.
    """
    if _use_compiled(r.dtype, work):
        error, weight = _run("residual", A.ab, *_widths(A), np.ascontiguousarray(x), b, r)
        return np.inf if np.isnan(error) else error, weight
    r[:] = b - A @ x
    return largest_ratio(r, magnitudes(A, x) + abs(b)), np.inf


def has_pivots(A: BandedMatrix, prime: int) -> bool:
    """Tell whether a matrix of residues is nonsingular modulo a prime."""
    arguments = by_rows(A), min(A.p, A.n - 1), A.p, prime
    if _use_compiled(A.ab.dtype, operations(A.n, len(A.ab))):
        return bool(_run(modular.has_pivots, *arguments))
    return modular.has_pivots(*arguments)


def factor_in_one_pass(
    A: BandedMatrix, G: Array, D: Array, H: Array, b: Array, x: Array, work: int
) -> tuple[Stop, int, int] | None:
    """Run `compiled.factor` and finish solving for x, or return None if that would not pay."""
    if not _use_compiled(G.dtype, work):
        return None
    p, q = _widths(A)
    stop, m, s = _run("factor", np.ascontiguousarray(A.ab), p, q, G, D, H, b, x)
    if stop == Stop.END:
        _run("backward", H, q, x, x, False)
    return stop, m, s


def solve_in_two_passes(G: Array, D: Array, H: Array, x: Array) -> None:
    """Solve in place with the arrays that `factor_in_one_pass` has filled."""
    p, q = G.shape[1], H.shape[1]
    kind = Fixed if max(p, q) <= _UNROLLED else int
    _run("forward", G, kind(p), D, x, x)
    _run("backward", H, kind(q), x, x, False)


def solve_batch(ab: Array, p: int, q: int, b: Array, x: Array, first: int, limits: Limits) -> int:
    """Run `solve_checked` on contiguous arrays. It is compiled once this kind of work is LARGE.

    So the work of earlier calls counts here, and only here, where both ways give the same bits.
    """
    n, dtype = x.shape[2], x.dtype
    G, H = np.empty((n, p), dtype), np.empty((n, q), dtype)
    G[:p] = H[:q] = 0
    scratch = G, np.empty(n, dtype), H, np.empty(n, dtype)
    is_unrolled = max(p, q) <= _UNROLLED
    kind = (ab.dtype, p, q) if is_unrolled else (ab.dtype,)
    if kind not in _loaded:
        work = 0 if first else len(x) * (operations(n, p + q + 1, x.shape[1]) + _CALL)
        _spent[kind] = spent = _spent.get(kind, 0) + work
        if spent <= LARGE:
            with np.errstate(all="ignore"):
                return solve_checked(ab, p, q, b, x, first, limits, *scratch)
        widths = (Fixed(p), Fixed(q)) if is_unrolled else (p, q)
        # The caller's arrays may be read-only, which Numba would take for another signature.
        like_ab = np.empty((0, 0, 0), ab.dtype)
        _loaded[kind] = _load(solve_checked, (like_ab, *widths, x, x, first, limits, *scratch))
    return _loaded[kind](ab, p, q, b, x, first, limits, *scratch)


def _use_compiled(dtype: np.dtype[Any], work: int) -> bool:
    """Tell whether Numba has this number type, and whether the task repays the wait for it."""
    return dtype in _DTYPES and work > LARGE


def _widths(A: BandedMatrix) -> tuple[int, int]:
    kind = Fixed if max(A.p, A.q) <= _UNROLLED else int
    return kind(A.p), kind(A.q)


def _run(kernel: str | Callable[..., Any], *arguments: Any) -> Any:
    return _load(kernel, arguments)(*arguments)


def _load(kernel: str | Callable[..., Any], arguments: tuple[Any, ...]) -> Callable[..., Any]:
    """Return a function compiled. A name stands for one in `compiled`, which imports Numba."""
    if "darboux.kernels.loading" not in sys.modules:
        announce(LOADING)
    from darboux.kernels import compiled, loading

    function = getattr(compiled, kernel) if isinstance(kernel, str) else kernel
    return loading.load(function, arguments)
