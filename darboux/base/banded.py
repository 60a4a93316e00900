"""A square matrix stored by its diagonals."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from darboux.base.arithmetic import Array, approximate, as_numbers, convert, zeros
from darboux.base.errors import InputError

Diagonal: TypeAlias = tuple[slice, slice, Array]  # These are its rows, columns and values.


@dataclass(frozen=True, eq=False, repr=False)
class BandedMatrix:
    """A has p subdiagonals and q superdiagonals, stored as in SciPy: ab[q + i − j, j] = A[i, j].

    For N = 4, p = 2, q = 1, with * for the corners, which are never read::

        *    a01  a12  a23
        a00  a11  a22  a33
        a10  a21  a32  *
        a20  a31  *    *
    """

    p: int
    q: int
    ab: Array

    def __post_init__(self) -> None:
        shape = (ab := np.asarray(self.ab)).shape
        if min(self.p, self.q) < 0 or len(shape) != 2 or shape[0] != self.p + self.q + 1:
            raise InputError(
                f"Band storage of shape {shape} does not fit p = {self.p}, q = {self.q}. "
                "Give p, q ≥ 0 and an array of p + q + 1 rows."
            )
        object.__setattr__(self, "ab", ab)
        object.__setattr__(self, "p", int(self.p))  # A deque refuses NumPy's integers.
        object.__setattr__(self, "q", int(self.q))

    def __repr__(self) -> str:
        return f"BandedMatrix(n={self.n}, p={self.p}, q={self.q}, dtype={self.ab.dtype})"

    @property
    def n(self) -> int:
        return int(self.ab.shape[1])

    @property
    def shape(self) -> tuple[int, int]:
        return self.n, self.n

    def diagonal(self, k: int = 0) -> Array:
        """Return a view of the entries A[i, i + k], for −p ≤ k ≤ q."""
        return self.ab[self.q - k, max(k, 0) : max(self.n + min(k, 0), 0)]

    def toarray(self) -> Array:
        dense = zeros(self.shape, self.ab.dtype)
        for rows, columns, values in diagonals(self):
            np.fill_diagonal(dense[rows, columns], values)
        return dense

    def __matmul__(self, x: Array) -> Array:
        y = zeros(x.shape, np.result_type(self.ab, x))
        for rows, columns, values in diagonals(self):
            y[rows] += (values * x[columns].T).T
        return y

    def __abs__(self) -> BandedMatrix:
        return BandedMatrix(self.p, self.q, abs(self.ab))


def diagonals(A: BandedMatrix, skip_zeros: bool = False) -> Iterator[Diagonal]:
    """Yield the rows, the columns and the values of each diagonal that lies inside the matrix."""
    is_filled = np.asarray(A.ab.any(axis=1)) if skip_zeros else None
    for k in range(-min(A.p, A.n - 1), min(A.q, A.n - 1) + 1):
        if is_filled is None or is_filled[A.q - k]:
            rows, columns = slice(max(-k, 0), A.n - max(k, 0)), slice(max(k, 0), A.n + min(k, 0))
            yield rows, columns, A.diagonal(k)


def zero_band(n: int, p: int, q: int, dtype: np.dtype[Any]) -> BandedMatrix:
    return BandedMatrix(p, q, zeros((p + q + 1, n), dtype))


def by_rows(A: BandedMatrix) -> Array:
    """Return the band row by row: row i holds A[i, i−p … i+q], with zeros outside A."""
    band = zeros((A.n, A.p + A.q + 1), A.ab.dtype)
    for rows, columns, values in diagonals(A):
        band[rows, A.p + columns.start - rows.start] = values
    return band


def leading(A: BandedMatrix, n: int) -> BandedMatrix:
    """Return the first n rows and columns. They keep A's bandwidths and the top of its γ table."""
    if n >= A.n:
        return A
    block = zero_band(n, A.p, A.q, A.ab.dtype)
    for k in range(-A.p, A.q + 1):
        block.diagonal(k)[:] = A.diagonal(k)[: max(n - abs(k), 0)]
    return block


def trimmed(A: BandedMatrix) -> BandedMatrix:
    """Return a view of A without the outer diagonals that are all zero."""
    p = next((k for k in range(A.p, 0, -1) if A.diagonal(-k).any()), 0)
    q = next((k for k in range(A.q, 0, -1) if A.diagonal(k).any()), 0)
    return BandedMatrix(p, q, A.ab[A.q - q : A.q + p + 1])


def astype(A: BandedMatrix, dtype: np.dtype[Any]) -> BandedMatrix:
    """Round A to `dtype`. An entry that does not fit is named in an InputError."""
    return BandedMatrix(A.p, A.q, convert(A.ab, dtype, lambda index: _entry(A, index)))


def in_doubles(A: BandedMatrix) -> BandedMatrix:
    """Return A in contiguous double precision. A fraction past its range becomes ±∞."""
    return BandedMatrix(A.p, A.q, np.ascontiguousarray(approximate(A.ab)))


def from_entries(n: int, i: Array, j: Array, values: Array) -> BandedMatrix:
    """Build the narrowest band that holds A[i, j] = values. No place may be listed twice."""
    nonzero = values != 0
    i, j, values = i[nonzero].astype(np.intp), j[nonzero].astype(np.intp), values[nonzero]
    A = zero_band(n, int((i - j).max(initial=0)), int((j - i).max(initial=0)), values.dtype)
    A.ab[A.q + i - j, j] = values
    return A


def is_sparse(A: Any) -> bool:
    # Whoever holds a sparse matrix has imported SciPy; nobody else should wait for it.
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(A))


def as_banded(A: Any) -> BandedMatrix:
    """Check any kind of matrix and find its band. A BandedMatrix keeps the band it declares."""
    if isinstance(A, BandedMatrix):
        _require_square(A.shape)
        ab = _without_corners(A)
        return BandedMatrix(A.p, A.q, as_numbers(ab, "A", lambda index: _entry(A, index)))
    if is_sparse(A):
        _require_square(A.shape)
        entries = A.tocoo(copy=True)
        entries.sum_duplicates()
        i, j = entries.row, entries.col
        values = as_numbers(entries.data, "A", lambda index: f"A[{i[index]}, {j[index]}]")
        return from_entries(A.shape[0], i, j, values)
    dense = as_numbers(A, "A")
    _require_square(dense.shape)
    i, j = np.nonzero(dense)
    return from_entries(len(dense), i, j, dense[i, j])


def _without_corners(A: BandedMatrix) -> Array:
    """Return the storage with zeros in its unused corners, copying it only if need be."""
    corners = [(A.q - k, slice(0, k)) for k in range(1, A.q + 1)]
    corners += [(A.q + k, slice(max(A.n - k, 0), A.n)) for k in range(1, A.p + 1)]
    if not any(np.count_nonzero(A.ab[corner]) for corner in corners):
        return A.ab
    ab = A.ab.copy()
    for corner in corners:
        ab[corner] = 0
    return ab


def _entry(A: BandedMatrix, index: tuple[int, ...]) -> str:
    row, j = index
    return f"A[{row - A.q + j}, {j}]"


def _require_square(shape: tuple[int, ...]) -> None:
    if 0 in shape:
        raise InputError("A is empty. Give a matrix with at least one row and column.")
    if len(shape) != 2 or shape[0] != shape[1]:
        augmented = len(shape) == 2 and shape[1] == shape[0] + 1
        raise InputError(
            f"A has shape {shape}, but it must be square, N rows of N numbers. "
            + ("If its last column is b, pass that separately." if augmented else "Check its rows.")
        )
