"""This is the one place that chooses between a plain loop and its compiled twin.

`payoff.py` has the rule for the choice. Numba is imported only when a twin is first run.
"""

import cmath
import math
import sys
from collections.abc import Callable, Hashable
from functools import cache, partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from darboux.base.arithmetic import Array, Scalar, has_more_digits, scalars, too_many_digits
from darboux.base.banded import BandedMatrix, by_rows, diagonals
from darboux.kernels import modular, plain, recurrence
from darboux.kernels.notices import LOADING, announce
from darboux.kernels.payoff import counting, operations, repays
from darboux.kernels.signatures import Fixed, Limits, Stop
from darboux.kernels.solve_kernel import solve_checked

UNROLLED = 8  # Up to here each pair of bandwidths has kernels of its own, which fit the stack.
_CALL = 3000  # The fixed cost of one plain system is that of this many operations.
_ROW = 3  # One row of a plain bidiagonal solve costs this many operations.

Kernel = Callable[..., Any]
Packed = tuple[Array, Array, Array]  # These are G, D and H, as `factor/one_pass.py` describes.
# residual(x, b, r) puts b − Ax into r, and returns the backward error max |r| / (|A||x| + |b|).
Residual: TypeAlias = Callable[[Array, Array, Array], float]

# A loop finds its kernel here by its kind, which is quicker than by the types of all arguments.
_loaded: dict[Hashable, Kernel] = {}


class Breakdown(NamedTuple):
    """The cell in row m and column s could not be computed with this divisor."""

    m: int
    s: int
    divisor: Scalar


class _StopPeeling(Exception):
    pass


def eliminate(LU: Array, p: int, q: int, max_digits: int | None) -> int:
    """Compute A = LU in place, by rows. Return the row of the first zero pivot, or N."""
    if repays(LU.dtype, operations(*LU.shape), _if_real("eliminate", LU)):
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
    if algorithm == "peel" and p and repays(L.dtype, operations(*L.shape), _if_real("peel", L)):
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
        raise _StopPeeling(m, s, divisor)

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
        if kind not in _loaded:
            _loaded[kind] = _load("substitute", _strided(diagonal), _strided(off), solution)
        _loaded[kind](diagonal, off, solution)
        return solution
    x: list[Scalar] = []
    with np.errstate(all="ignore"):
        for value in recurrence.substitute(scalars(diagonal), scalars(off), scalars(b)):
            if max_digits and has_more_digits(value, max_digits):
                raise too_many_digits(len(x), max_digits)
            x.append(value)
    return np.array(x, dtype=b.dtype)


def residual_of(A: BandedMatrix, work: int = 0) -> Residual:
    """Return the residual of a contiguous matrix of doubles, for a task of `work` operations."""
    is_narrow, part = max(A.p, A.q) <= UNROLLED, _CALL // 3 + A.ab.size // 10
    # The matrix of a grid is wide, but most of its diagonals are zeros.
    band = cache(lambda: list(diagonals(A, skip_zeros=True)))

    def residual(x: Array, b: Array, r: Array) -> float:
        kind = "residual", A.ab.dtype, r.dtype, A.p, A.q
        if kind not in _loaded and is_narrow and repays(r.dtype, work, kind, part):
            like = np.empty((0, 0), A.ab.dtype), *_fixed(A.p, A.q), r, r, r
            _loaded[kind] = _load("residual", *like)
        if kind in _loaded:
            x, b = np.ascontiguousarray(x, r.dtype), np.ascontiguousarray(b, r.dtype)
            error, _ = _loaded[kind](A.ab, A.p, A.q, x, b, r)
        else:
            error = plain.residual_by_diagonals(band(), x, b, r)
        return math.inf if math.isnan(error) else error

    return residual


def has_pivots(A: BandedMatrix, prime: int) -> bool:
    """Tell whether a matrix of residues is nonsingular modulo a prime."""
    arguments = by_rows(A), min(A.p, A.n - 1), A.p, prime
    if repays(A.ab.dtype, operations(A.n, len(A.ab)), "has_pivots"):
        return bool(_run(modular.has_pivots, *arguments))
    return modular.has_pivots(*arguments)


def factor_in_one_pass(A: BandedMatrix, G: Array, D: Array, H: Array) -> tuple[Stop, int, int]:
    """Run `compiled.factor`, without a right-hand side."""
    nothing = np.empty(0, G.dtype)
    ab, widths = np.ascontiguousarray(A.ab), _fixed(A.p, A.q)
    stop, m, s = _run("factor", ab, *widths, G, D, H, nothing, nothing)
    return stop, m, s


def solve_in_two_passes(G: Array, D: Array, H: Array, x: Array) -> None:
    """Solve in place with the arrays that `factor_in_one_pass` has filled."""
    p, q = _fixed(G.shape[1], H.shape[1])
    _run("forward", G, p, D, x, x)
    _run("backward", H, q, x, x, False)


def substitute_pivoted(LU: Array, p: int, q: int, exchanges: Array) -> Kernel | None:
    """Return a function that solves in place with LAPACK's factors, if that beats LAPACK's own.

    The two round differently, so the size alone decides.
    """
    if max(p, q) > UNROLLED or not repays(LU.dtype, operations(LU.shape[1], p + q + 1)):
        return None
    arguments = LU.T, *_fixed(p, q), exchanges
    return partial(_load("substitute_pivoted", *arguments, np.empty(0, LU.dtype)), *arguments)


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

    Only the public functions come here, so earlier calls always count.
    """
    n, dtype = x.shape[2], x.dtype
    rest = first, limits, is_factored, *factors, np.empty(n, dtype)
    kind = (ab.dtype, p, q) if max(p, q) <= UNROLLED else ab.dtype
    if kind not in _loaded:
        work = 0 if first else len(x) * (operations(n, p + q + 1, x.shape[1]) + _CALL)
        with counting(), np.errstate(all="ignore"):
            if not repays(dtype, work, kind):
                return solve_checked(ab, p, q, b, x, *rest)
        # The caller's arrays may be read-only, which Numba would take for another signature.
        like = np.empty((0, 0, 0), ab.dtype), *_fixed(p, q), x, x, *rest
        _loaded[kind] = _load(solve_checked, *like)
    return int(_loaded[kind](ab, p, q, b, x, *rest))


def _if_real(name: str, values: Array) -> Hashable:
    """Name a kind of work on real numbers. Complex ones have none: their twins round unalike."""
    return (name, values.dtype) if values.dtype.kind == "f" else None


def _fixed(p: int, q: int) -> tuple[int, int]:
    return (Fixed(p), Fixed(q)) if max(p, q) <= UNROLLED else (p, q)


def _strided(vector: Array) -> Array:
    """Return a stand-in with gaps, since the kernel for that takes a vector of any layout."""
    return np.empty(4, vector.dtype)[::2]


def _run(function: str | Kernel, *arguments: Any) -> Any:
    return _load(function, *arguments)(*arguments)


def _load(function: str | Kernel, *arguments: Any) -> Kernel:
    """Return a function compiled for such arguments. A name stands for one in `compiled`."""
    if "darboux.kernels.loading" not in sys.modules:
        announce(LOADING)
    from darboux.kernels import compiled, loading

    source = getattr(compiled, function) if isinstance(function, str) else function
    return loading.load(source, arguments)
