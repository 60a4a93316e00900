"""These are the loops of `recurrence.py` again, operation for operation, written for Numba.

Widths may come as `Fixed` numbers. The loops over them are then unrolled, and the rows that pass
from step to step stay in registers.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, overload

from darboux.base.arithmetic import Array, Scalar
from darboux.kernels.signatures import UNDERFLOW, Flag, Stop

F = TypeVar("F", bound=Callable[..., Any])

_STACK = 9 * 9  # A scratch array has this many entries, enough for fixed widths up to 8.


def compile_as(called: Callable[..., Any], source: Callable[..., Any], **options: Any) -> None:
    """Tell Numba what to compile where a kernel calls a Python function."""
    overload(called, options, strict=False, prefer_literal=True)(lambda *types: source)


def _inlined(function: F) -> F:
    compile_as(function, function, forceinline=True, error_model="numpy")
    return function


def _scratch(width: int, shape: Any, like: Array) -> Array:
    """Return zeros, on the stack if the width is fixed, since there they can become registers."""
    return np.zeros(shape, like.dtype)


def _on_stack(context: Any, like: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        entry = context.get_data_type(like.dtype)
        entries = ir.ArrayType(entry, _STACK)
        with builder.goto_entry_block():
            block = builder.alloca(entries)
        builder.store(entries(None), block)
        return builder.bitcast(block, entry.as_pointer())

    return numba.types.CPointer(like.dtype)(like), build


_stack_pointer = intrinsic(_on_stack)


def _choose_scratch(width: Any, shape: Any, like: Any) -> Any:
    def on_stack(width: Any, shape: Any, like: Any) -> Any:
        return numba.carray(_stack_pointer(like), shape)

    def on_heap(width: Any, shape: Any, like: Any) -> Any:
        return np.zeros(shape, like.dtype)

    return on_stack if isinstance(width, numba.types.IntegerLiteral) else on_heap


overload(_scratch, inline="always", prefer_literal=True)(_choose_scratch)


@_inlined
def _eliminate_row(a: Array, U: Array, p: int, q: int) -> None:
    """Turn A[i, i−p … i+q] into L's part and U's. U[k] is row i−1−k of U, from its pivot on."""
    for d in range(p):
        k = p - 1 - d
        a[d] = l = a[d] / U[k, 0]
        for e in range(q):
            a[d + e + 1] -= l * U[k, e + 1]


@_inlined
def _push(U: Array, depth: int, a: Array, p: int, q: int) -> None:
    for j in range(depth - 1):
        k = depth - 2 - j
        for e in range(q + 1):
            U[k + 1, e] = U[k, e]
    for e in range(q + 1):
        U[0, e] = a[p + e]


@_inlined
def _peel_row(row: Array, T: Array, p: int, m: int, g: Array, at: int, left: int) -> int:
    """Fill g[at, left:] with g(m, 1…p), past the starting data in it. T[s] is stage s's row m−1.

    Return the column s that breaks down, or 0. Its numerator and divisor are still in row and T.
    """
    for s in range(p):
        w = p - s
        if m < w:
            gamma = g[at, left + s]
        else:
            gamma, divisor = row[w], T[s, w - 1]
            if w > 1 and gamma != 0:
                if divisor == 0:
                    return s + 1
                gamma = gamma / divisor
            if not (np.isfinite(gamma) and (w == 1 or np.isfinite(divisor))):
                return s + 1
            g[at, left + s] = gamma
        if w > 1:
            row[1] -= gamma
        for d in range(2, p):
            if d < w:
                row[d] -= gamma * T[s, d - 1]
        for d in range(1, p):
            if d < w:
                T[s, d] = row[d]
    return 0


def eliminate(LU: Array, p: int, q: int) -> int:
    """Compute A = LU in place, by rows. Return the row of the first zero pivot, or N."""
    U = np.zeros((p + 1, q + 1), LU.dtype)
    U[:, 0] = 1
    for i in range(len(LU)):
        a = LU[i]
        _eliminate_row(a, U, p, q)
        if a[p] == 0:
            return i
        _push(U, p, a, p, q)
    return len(LU)


def peel(L: Array, values: Array) -> tuple[int, int, Scalar]:
    """Fill a γ table. Return m, s and the divisor of a breakdown; m is 0 if none."""
    p = L.shape[1] - 1
    row, T = np.zeros(p + 1, L.dtype), np.zeros((p, p + 1), L.dtype)
    T[:, 0] = 1
    for m in range(1, len(L)):
        for d in range(p + 1):
            row[d] = L[m, d]
        s = _peel_row(row, T, p, m, values, m - 1, 1)
        if s:
            return m, s, T[s - 1, p - s]
    return 0, 0, row[0]


def substitute(diagonal: Array, off: Array, x: Array) -> None:
    """Solve with a lower bidiagonal matrix in place. Reversed arrays make it an upper one."""
    x[0] = above = x[0] / diagonal[0]
    for i in range(1, len(x)):
        above = x[i] - off[i - 1] * above
        if diagonal[i] != 1:
            above = above / diagonal[i]
        x[i] = above


def factor(
    ab: Array, p: int, q: int, G: Array, D: Array, H: Array, b: Array, y: Array
) -> tuple[Stop, int, int]:
    """Factor A in one pass and, unless b is empty, do the forward solves from b to y in it too.

    G[m] and H[m] get row m of the lower and the upper γ table, and D the pivots. Return what
    stopped it, with the row and the column.
    """
    n, depth = len(D), max(p, q)
    a, U = _scratch(p, p + q + 1, D), _scratch(p, (depth + 1, q + 1), D)
    row, above = _scratch(p, depth + 1, G), _scratch(p, p, y)
    T, S = _scratch(p, (p, p + 1), G), _scratch(p, (q, q + 1), G)
    for k in range(depth):
        U[k, 0] = 1
    for s in range(p):
        T[s, 0] = 1
    for s in range(q):
        S[s, 0] = 1
    for i in range(n):
        for d in range(p + q + 1):
            j = np.uintp(i - p + d)  # A column left of the matrix wraps round to a huge one.
            a[d] = ab[p + q - d, j] if j < np.uintp(n) else 0
        _eliminate_row(a, U, p, q)
        if a[p] == 0:
            return Stop.ZERO_PIVOT, i, 0
        if not np.isfinite(a[p]):
            return Stop.OVERFLOW, i, 0
        D[i] = a[p]
        if i:
            for d in range(p):
                row[d + 1] = a[p - 1 - d]
            s = _peel_row(row, T, p, i, G, i, 0)
            if s:
                return Stop.LOWER, i, s
            for d in range(q):
                row[d + 1] = U[d, d + 1] / U[d, 0]
            s = _peel_row(row, S, q, i, H, i, 0)
            if s:
                return Stop.UPPER, i, s
        _push(U, depth, a, p, q)
        if len(b):
            y[i] = _forward_row(G, p, i, above, b[i]) / a[p]
    return Stop.END, n, 0


@_inlined
def _forward_row(G: Array, p: int, i: int, above: Array, value: Scalar) -> Scalar:
    for s in range(p):
        above[s] = value = value - G[i, s] * above[s]
    return value


def forward(G: Array, p: int, D: Array, b: Array, y: Array) -> None:
    """Put D⁻¹·(L⁽¹⁾ ⋯ L⁽ᵖ⁾)⁻¹·b into y, which may be b, doing all p solves in one pass."""
    above = _scratch(p, p, y)
    for i in range(len(D)):
        y[i] = _forward_row(G, p, i, above, b[i]) / D[i]


def backward(H: Array, q: int, y: Array, x: Array, add: Flag) -> None:
    """Put (M⁽¹⁾ ⋯ M⁽ᑫ⁾)⁻ᵀ·y into x, which may be y, or add it. All q solves take one pass."""
    below = _scratch(q, q, y)  # Each solve subtracts its entry from the next row up.
    for k in range(len(y)):
        i = np.uintp(len(y) - 1 - k)
        value = y[i]
        for j in range(q):
            s = q - 1 - j
            value -= below[s]
            below[s] = H[i, s] * value
        x[i] = value + (x[i] if add else 0)  # Adding 0 gives every zero the same sign.


def substitute_pivoted(LU: Array, p: int, q: int, exchanges: Array, x: Array) -> Array:
    """Solve in place as LAPACK's `gbtrs` does, which would call the BLAS for each column.

    LU[j] is column j of the storage that `gbtrf` has filled.
    """
    n, middle = len(x), p + q
    for j in range(n):
        value = x[exchanges[j]]
        x[exchanges[j]] = x[j]
        x[j] = value
        for d in range(1, p + 1):
            if j + d < n:
                x[np.uintp(j + d)] -= LU[j, middle + d] * value
    for k in range(n):
        j = n - 1 - k
        x[j] = value = x[j] * (1 / LU[j, middle])  # The division need not wait for x[j].
        for d in range(1, middle + 1):
            if d <= j:
                x[np.uintp(j - d)] -= LU[j, middle - d] * value
    return x


@_inlined
def _size(value: Scalar) -> Scalar:
    return abs(np.float64(value.real)) + abs(np.float64(value.imag))


@_inlined
def _order_key(ratio: float) -> Scalar:
    """Map |ratio| to an integer, with NaN last, since only a maximum of integers vectorizes."""
    return np.float64(abs(ratio)).view(np.int64)


@_inlined
def _from_order_key(key: int) -> Scalar:
    return np.int64(key).view(np.float64)


@_inlined
def _check_rows(
    ab: Array, p: int, q: int, x: Array, b: Array, r: Array, rows: range, is_edge: Flag
) -> tuple[int, int]:
    error = weight = 0
    for signed in rows:
        i = np.uintp(signed)
        product, size, in_row = 0.0, 0.0, UNDERFLOW**0.25
        for e in range(p + q + 1):
            d, j = p + q - e, np.uintp(signed - p + e)
            if not is_edge or j < np.uintp(len(x)):
                product += ab[d, j] * x[j]
                size += _size(ab[d, j] * x[j])
                if d != q:
                    in_row += _size(ab[d, j])
        r[i] = left = b[i] - product
        size += _size(b[i]) + UNDERFLOW
        error = max(error, _order_key(_size(left) / size + 0 * size))
        diagonal = max(abs(ab[q, i].real), abs(ab[q, i].imag))
        weight = max(weight, _order_key(in_row / diagonal))
    return error, weight


def residual(ab: Array, p: int, q: int, x: Array, b: Array, r: Array) -> tuple[float, float]:
    """Put b − Ax into r. Return max |r| / (|A||x| + |b|), which is not finite after an overflow.

    The same pass over A gives the most that a row's other entries weigh against its diagonal one.
    Under 1, A is dominant by rows. Dominance by columns would not bound the error in x.
    """
    first = min(max(p, q), len(x))
    last = max(len(x) - first, first)
    top = _check_rows(ab, p, q, x, b, r, range(first), np.True_)
    middle = _check_rows(ab, p, q, x, b, r, range(first, last), np.False_)
    bottom = _check_rows(ab, p, q, x, b, r, range(last, len(x)), np.True_)
    error = max(top[0], middle[0], bottom[0])
    weight = max(top[1], middle[1], bottom[1])
    return _from_order_key(error), _from_order_key(weight)


def largest(x: Array) -> float:
    """Return the largest size of an entry."""
    key = 0
    for i in range(len(x)):
        key = max(key, _order_key(_size(x[i])))
    size: float = _from_order_key(key)
    return size
