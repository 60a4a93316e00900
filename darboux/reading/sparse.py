"""Build a sparse matrix from indices and values, adding duplicates and applying symmetry."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, approximate, ones
from darboux.base.errors import InputError
from darboux.base.notation import count, short
from darboux.reading.model import Entries, ReadContext, check_shape


def indices(
    column: Array, size: int, base: int, place: Callable[[int], str] | None = None
) -> Array:
    """Check a column of row or column numbers that start at `base`, and count them from 0."""
    values = approximate(column)
    good = (values.real >= base) & (values.real < size + base) & (values == np.floor(values.real))
    if not good.all():
        k = int(np.argmin(good))
        where = place(k) if place else f"entry {k + 1:,}"
        raise InputError(
            f"In {where}: the index {short(values[k], 12)} is not a whole number from {base} "
            f"to {size + base - 1:,}. Correct it, or the size of the matrix."
        )
    return values.real.astype(np.intp) - base


def from_coordinates(
    shape: tuple[int, int], i: Array, j: Array, values: Array, format: str, ctx: ReadContext
) -> Entries:
    """Add up the entries that share a place, as SciPy and MATLAB do."""
    check_shape(shape)
    if not (nonzero := values != 0).all():
        i, j, values = i[nonzero], j[nonzero], values[nonzero]
    keys = i.astype(np.int64) * shape[1] + j
    if not _rising(keys) and not _rising(j.astype(np.int64) * shape[0] + i):
        order = np.argsort(keys, kind="stable")
        first = np.diff(keys[order], prepend=-1) != 0
        if not first.all():
            k = order[np.argmin(first)]
            ctx.note(
                f"{count(int((~first).sum()), 'entry', 'entries')} repeated an earlier place, "
                f"first row {i[k] + 1}, column {j[k] + 1}. Repeated entries were added up."
            )
            values = _summable(values, ctx.exact)[order]
            with np.errstate(over="ignore", invalid="ignore"):
                values = np.add.reduceat(values, np.flatnonzero(first))
            i, j = i[order[first]], j[order[first]]
    return Entries(shape, i, j, values, format, declared=True)


def from_compressed(
    shape: tuple[int, int], starts: Array, rows: Array, values: Array, format: str, ctx: ReadContext
) -> Entries:
    """Check and read compressed sparse columns whose indices count from 0."""
    check_shape(shape)
    if starts.dtype.kind not in "iu" or rows.dtype.kind not in "iu" or starts.ndim != 1:
        raise ValueError("indices of the wrong type")
    starts = starts.astype(np.int64)
    lengths = np.diff(starts)
    if len(lengths) != shape[1] or starts[0] != 0 or (lengths < 0).any() or starts.min() < 0:
        raise ValueError("column pointers out of order")
    if (total := int(starts[-1])) > min(len(rows), len(values)):
        raise ValueError("fewer entries than the pointers count")
    i = indices(rows[:total], shape[0], 0)
    j = np.repeat(np.arange(shape[1]), lengths)
    return from_coordinates(shape, i, j, values[:total], format, ctx)


def mirrored(entries: Entries, symmetry: str, ctx: ReadContext) -> Entries:
    """Complete a symmetric, skew-symmetric or Hermitian matrix from the entries given."""
    (m, n), i, j, values = entries.shape, entries.i, entries.j, entries.values
    if m != n:
        raise InputError(f"A {symmetry} matrix is square, not {m:,}×{n:,}. Correct the header.")
    image = values
    if symmetry == "skew-symmetric":
        image = -values
    elif symmetry == "Hermitian" and values.dtype.kind == "c":
        image = values.conj()
    if (wrong := np.flatnonzero((i == j) & (values != image))).size:
        k = wrong[0]
        raise InputError(
            f"In row {i[k] + 1}, column {j[k] + 1}: {short(values[k])} cannot be on the diagonal "
            f"of a {symmetry} matrix. Correct it, or declare the matrix general."
        )
    missing = i != j
    twice = np.zeros(0, np.intp)
    if (i < j).any() and (i > j).any():
        _, own, twice = np.intersect1d(i * n + j, j * n + i, True, return_indices=True)
        if (wrong := np.flatnonzero(values[own] != image[twice])).size:
            k, l = own[wrong[0]], twice[wrong[0]]
            raise InputError(
                f"The matrix is declared {symmetry}, but row {i[k] + 1}, column {j[k] + 1} holds "
                f"{short(values[k], 17)} and row {i[l] + 1}, column {j[l] + 1} holds "
                f"{short(values[l], 17)}. Correct one, or declare the matrix general."
            )
        twice = twice[missing[twice]]
        missing[twice] = False
    ctx.note(
        f"The {symmetry} matrix lists entries in both triangles. Each was counted once."
        if twice.size
        else f"The stored triangle was mirrored to give a {symmetry} matrix."
    )
    i, j = np.concatenate([i, j[missing]]), np.concatenate([j, i[missing]])
    return replace(entries, i=i, j=j, values=np.concatenate([values, image[missing]]))


def pattern_values(total: int, dtype: Any, ctx: ReadContext) -> Array:
    ctx.note("The file gives a pattern without values, so every entry was set to 1.")
    return ones(total, np.dtype(dtype))


def as_complex(real: Array, imaginary: Array) -> Array:
    if not imaginary.any() and real.dtype == object:
        return real
    if real.dtype.kind == "c":
        raise InputError(
            "A real or imaginary part is itself complex. Write the two parts as plain numbers."
        )
    values = approximate(real).astype(complex)
    values.imag = approximate(imaginary)
    return values


def _rising(keys: Array) -> bool:
    return bool((keys[1:] > keys[:-1]).all())


def _summable(values: Array, exact: bool) -> Array:
    """Widen the values' type, since a sum of small integers would wrap around."""
    if values.dtype.kind in "biu" and exact:
        return values.astype(object)
    return values if values.dtype == object else approximate(values)
