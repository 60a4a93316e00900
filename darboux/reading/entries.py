"""A matrix as a list of its entries, and the ways to make one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, Scalar, approximate, to_float, zeros
from darboux.base.errors import InputError, Spot
from darboux.base.notation import count, short

PATTERN_NOTE = "The file gives a pattern without values, so every entry was set to 1."


@dataclass(frozen=True, eq=False)
class Entries:
    """A matrix as the lists i, j and values. Indices count from 0, and no place repeats."""

    shape: tuple[int, int]
    i: Array
    j: Array
    values: Array
    is_declared: bool = False  # Its format calls it a matrix, so it holds no list or diagonals.
    bar: int | None = None  # The file parts off the columns from this one on, as in [A | B].
    names: tuple[str, ...] = ()  # These name the columns, from the first on.
    notes: tuple[str, ...] = ()

    def noting(self, *notes: str) -> "Entries":
        return replace(self, notes=(*self.notes, *notes))

    def select(self, keep: Array) -> "Entries":
        return replace(self, i=self.i[keep], j=self.j[keep], values=self.values[keep])

    def within(self, rows: range, columns: range) -> "Entries":
        """Cut out a block, which stays sparse. The ranges may reach past the last entry."""
        rows = range(self.shape[0])[rows.start : rows.stop]
        columns = range(self.shape[1])[columns.start : columns.stop]
        if (len(rows), len(columns)) == self.shape:
            return self
        in_rows = (rows.start <= self.i) & (self.i < rows.stop)
        block = self.select(in_rows & (columns.start <= self.j) & (self.j < columns.stop))
        return replace(
            block,
            shape=(len(rows), len(columns)),
            i=block.i - rows.start,
            j=block.j - columns.start,
            bar=None,
            names=self.names[columns.start : columns.stop],
        )

    def beside(self, other: "Entries") -> "Entries":
        """Put the other's columns to the right of these, behind a bar."""
        rows, width = self.shape
        return replace(
            self.noting(*other.notes),
            shape=(rows, width + other.shape[1]),
            i=np.concatenate([self.i, other.i]),
            j=np.concatenate([self.j, other.j + width]),
            values=np.concatenate([self.values, other.values]),
            bar=width,
        )

    def transposed(self) -> "Entries":
        return replace(self, shape=self.shape[::-1], i=self.j, j=self.i, bar=None, names=())

    def toarray(self) -> Array:
        check_count(self.shape[0] * self.shape[1], "cells")
        dense = zeros(self.shape, self.values.dtype)
        dense[self.i, self.j] = self.values
        return dense


def check_count(entries: int, what: str = "entries") -> None:
    if entries > limits.BAND_ENTRIES:
        shown = f"{entries:,}" if entries < 10**30 else "over 10³⁰"
        raise InputError(
            f"The file has {shown} {what}, past the limit of {limits.BAND_ENTRIES:,} on band "
            "storage. Use a smaller matrix, or list its nonzero entries only."
        )


def check_shape(shape: tuple[int, int]) -> None:
    check_count(shape[0], "rows")
    check_count(shape[1], "columns")


def from_dense(array: Array) -> Entries:
    if array.ndim > 2:
        if sum(length != 1 for length in array.shape) > 2:
            size = "×".join(map(str, array.shape))
            raise InputError(f"The array is {size}. Save one two-dimensional matrix.")
        array = array.squeeze()
    if array.ndim < 2:
        array = array.reshape(-1, 1)
    shape = array.shape[0], array.shape[1]
    check_shape(shape)
    check_count(int(np.count_nonzero(array)))
    i, j = np.nonzero(array) if array.size else np.zeros((2, 0), np.intp)
    return Entries(shape, i, j, array[i, j])


def from_rows(rows: Sequence[Sequence[Scalar]]) -> Entries:
    """Take numbers that need no reading. Any columns past the square stand behind a bar."""
    is_complex = any(isinstance(value, complex) for row in rows for value in row)
    numbers = [[x if isinstance(x, complex) else to_float(x) for x in row] for row in rows]
    entries = from_dense(np.array(numbers, complex) if is_complex else np.array(rows, object))
    return replace(entries, is_declared=True, bar=len(rows))


def from_diagonals(n: int, diagonals: Mapping[int, Array]) -> Entries:
    """Place each diagonal by its offset. One that is too long for it wraps around."""
    rows = {k: (np.arange(len(values)) + max(-k, 0)) % n for k, values in diagonals.items()}
    i = np.concatenate(list(rows.values()))
    j = np.concatenate([(own + k) % n for k, own in rows.items()])
    return Entries((n, n), i, j, np.concatenate(list(diagonals.values())), is_declared=True)


def from_list(
    rows: Array, columns: Array, values: Array, spots: Sequence[Callable[[int], Spot]]
) -> Entries:
    """Read a list that states no shape. Its indices count from 0 if one of them is 0."""
    places = approximate(rows).real, approximate(columns).real
    base = 1 if all(own.all() for own in places) else 0
    m, n = (max(int(min(own.max(), 1e30)) + 1 - base, 1) for own in places)
    check_shape((m, n))
    size = max(m, n)
    i, j = indices(rows, size, base, spots[0]), indices(columns, size, base, spots[1])
    entries = from_coordinates((m, n), i, j, values)
    return entries.noting(f"The rows and columns were counted from {base}.")


def indices(
    column: Array, size: int, base: int, spot: Callable[[int], Spot] | None = None
) -> Array:
    """Check a column of row or column numbers that start at `base`, and count them from 0."""
    values = approximate(column)
    good = (values.real >= base) & (values.real < size + base) & (values == np.floor(values.real))
    if not good.all():
        k = int(np.argmin(good))
        raise (spot(k) if spot else Spot(f"entry {k + 1:,}")).error(
            f"the index {short(values[k], 12)} is not a whole number from {base} "
            f"to {size + base - 1:,}. Correct it, or the size of the matrix."
        )
    return values.real.astype(np.intp) - base


def from_coordinates(shape: tuple[int, int], i: Array, j: Array, values: Array) -> Entries:
    """Add up the entries that share a place, as SciPy and MATLAB do."""
    check_shape(shape)
    if not (nonzero := values != 0).all():
        i, j, values = i[nonzero], j[nonzero], values[nonzero]
    notes = []
    keys = i.astype(np.int64) * shape[1] + j
    if not _rising(keys) and not _rising(j.astype(np.int64) * shape[0] + i):
        order = np.argsort(keys, kind="stable")
        first = np.diff(keys[order], prepend=-1) != 0
        if not first.all():
            k = order[np.argmin(first)]
            notes.append(
                f"{count(int((~first).sum()), 'entry', 'entries')} repeated an earlier place, "
                f"first row {i[k] + 1}, column {j[k] + 1}. Repeated entries were added up."
            )
            values = _summable(values)[order]
            with np.errstate(over="ignore", invalid="ignore"):
                values = np.add.reduceat(values, np.flatnonzero(first))
            i, j = i[order[first]], j[order[first]]
    return Entries(shape, i, j, values, is_declared=True, notes=tuple(notes))


def mirrored(entries: Entries, symmetry: str) -> Entries:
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
    entries = entries.noting(
        f"The {symmetry} matrix lists entries in both triangles. Each was counted once."
        if twice.size
        else f"The stored triangle was mirrored to give a {symmetry} matrix."
    )
    i, j = np.concatenate([i, j[missing]]), np.concatenate([j, i[missing]])
    return replace(entries, i=i, j=j, values=np.concatenate([values, image[missing]]))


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


def _summable(values: Array) -> Array:
    """Widen the values' type, since a sum of small integers would wrap around."""
    return values.astype(object) if values.dtype.kind in "biuO" else approximate(values)
