"""Turn the entries that were read into the matrix and right-hand side for the solver."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, approximate, first_nonfinite, zeros
from darboux.base.banded import from_entries
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.ordering import Orderings, within_limits
from darboux.reading.layouts.matrix import not_square
from darboux.reading.model import Entries, LayoutError, ReadContext, check_count, check_shape
from darboux.reading.tables.grid import is_present
from darboux.reading.tables.vector import wrong_length
from darboux.reading.weighing import read_array

_SMALL_ARRAY = 40_000  # Up to this many cells, an array's other readings are listed too.
_SMALL_N = 10**4  # Up to this N, a matrix with empty rows is left to the solver.


def square(entries: Entries, ctx: ReadContext) -> Entries:
    """Return a square A. An array may still turn out to be [A | b], a list or diagonals."""
    m, n = entries.shape
    if not m or not n:
        raise InputError("The matrix is empty. Give at least one row and one column.")
    check_shape(entries.shape)
    options = ctx.options
    is_array = not entries.declared and not entries.readings
    is_asked = options.choice or options.layout not in (None, "matrix")
    is_small = m * n <= _SMALL_ARRAY and entries.rhs is None and is_present(entries.values).all()
    is_storage = options.layout == "band storage" and not entries.readings
    if is_storage or (is_array and (is_asked or is_small)):
        found = read_array(entries.toarray(), entries.format, ctx)
        return replace(found, rhs=entries.rhs or found.rhs)
    if n == m + 1 and is_array and entries.rhs is None:
        ctx.note(f"The table is {m:,}×{n:,}, so it was read as [A | b]: its last column is b.")
        return entries.augmented()
    if m != n:
        raise LayoutError(not_square(m, n))
    return entries


def nonzero(entries: Entries, ctx: ReadContext) -> Entries:
    """Check A's values, convert them to the arithmetic, and drop the zeros."""
    entries = replace(entries, values=_checked(entries, ctx, ""))
    return entries if (keep := entries.values != 0).all() else entries.select(keep)


def as_matrix(entries: Entries, ctx: ReadContext) -> Any:
    n, i, j = entries.shape[0], entries.i, entries.j
    nonzeros = count(len(i), "nonzero entry", "nonzero entries")
    if n > _SMALL_N and len(i) < n:
        raise InputError(
            f"The matrix has {n:,} rows but {nonzeros}, "
            "so it has empty rows and is singular. Check its size and its indices."
        )
    kind = "complex matrix" if entries.values.dtype.kind == "c" else "matrix"
    ctx.notes.insert(0, f"Read a {n:,}×{n:,} {kind} with {nonzeros} ({entries.format}).")
    if ctx.exact:
        p, q = int((i - j).max(initial=0)), int((j - i).max(initial=0))
        if not within_limits(n, p, q):
            raise _too_wide(n, p, q, "Use float64, in which the matrix may be reordered.")
        return from_entries(n, i, j, entries.values)
    from scipy.sparse import csr_array

    return csr_array((entries.values, (i.astype(np.int32), j.astype(np.int32))), shape=(n, n))


def check_band(A: Orderings) -> None:
    """Refuse a matrix whose band is past the limits in both orderings."""
    if not any(within_limits(A.n, *A.widths(name)) for name in ("stored", "rcm")):
        p, q = min(A.widths("stored"), A.widths("rcm"), key=sum)
        raise _too_wide(A.n, p, q, "Reordering does not help: use a general sparse solver.")


def as_rhs(entries: Entries, n: int, ctx: ReadContext) -> tuple[Array, tuple[str, ...]]:
    """Return b, and the names of its columns if it has any."""
    rows, columns = entries.shape
    if rows != n and (rows, columns) == (1, n):
        entries = entries.transposed()
    elif rows != n or not columns:
        raise InputError(wrong_length(entries.shape, n))
    check_count(n * entries.shape[1], "entries in b")
    values = _checked(entries, ctx, " of b")
    b = zeros(entries.shape, values.dtype)
    b[entries.i, entries.j] = values
    if entries.shape[1] == 1:
        return b[:, 0], entries.names
    ctx.note(f"There are {entries.shape[1]:,} right-hand sides, one in each column of b.")
    return b, entries.names


def _checked(entries: Entries, ctx: ReadContext, of: str) -> Array:
    """Convert the values to floats or fractions, and refuse any that cannot be converted."""

    def refuse(k: int, problem: str) -> InputError:
        place = f"row {entries.i[k] + 1}, column {entries.j[k] + 1}{of}"
        return InputError(f"In {place}: “{entries.values[k]!s}” {problem}")

    values = entries.values
    if values.dtype == object:
        if (holes := np.flatnonzero(~is_present(values))).size:
            raise refuse(holes[0], "is not a finite number. Replace it with one.")
        fractions = np.array([Fraction(value) for value in values], dtype=object)
        return fractions if ctx.exact else approximate(fractions)
    if (index := first_nonfinite(values)) is not None:
        raise refuse(index[0], "is not a finite number. Replace it with one.")
    if not ctx.exact:
        rounded = approximate(values)
        if values.dtype != rounded.dtype:
            lost = np.flatnonzero(np.isinf(rounded) | ((rounded == 0) & (values != 0)))
            if lost.size:
                raise refuse(lost[0], "is outside the range of float64. Scale the system.")
        return rounded
    if values.dtype.kind == "c" and (found := np.flatnonzero(values.imag)).size:
        raise refuse(found[0], "is complex, and exact arithmetic is for real numbers. Use float64.")
    exact = [Fraction(*value.as_integer_ratio()) for value in values.real.tolist()]
    if any(value.denominator > 2**20 for value in exact):
        ctx.note("Binary floating-point numbers were taken exactly as stored: 0.1 is not 1/10.")
    return np.array(exact, dtype=object)


def _too_wide(n: int, p: int, q: int, remedy: str) -> InputError:
    storage = n * (p + q + 1)
    past = f"work N·p·q = {n * p * q:,} is past the limit of {limits.BAND_WORK:,}"
    if storage > limits.BAND_ENTRIES:
        past = f"storage N·(p+q+1) = {storage:,} is past the limit of {limits.BAND_ENTRIES:,}"
    return InputError(f"With N = {n:,}, p = {p:,} and q = {q:,}, the band {past}. {remedy}")
