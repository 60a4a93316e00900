"""The matrix that an attempt factors: A in one of two orderings, perhaps padded."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, first_nonfinite
from darboux.base.banded import BandedMatrix, as_banded, astype, diagonals, is_sparse, zero_band
from darboux.base.errors import InputError
from darboux.base.ordering import reverse_cuthill_mckee, within_limits

_BLOCK = 2**16  # rows of a sparse matrix whose indices are spelt out at a time


def arranged(
    A: Any, ordering: str = "stored", padding: float = 0.0
) -> tuple[BandedMatrix, Array | None]:
    """A[perm][:, perm] + E, as an attempt with this ordering and padding factors it, and perm."""
    if ordering not in ("stored", "rcm"):
        raise InputError(f'There is no ordering {ordering!r}. Use "stored" or "rcm".')
    matrix = Orderings(A)
    return padded(matrix.band(ordering), padding), matrix.permutation(ordering)


def padded(A: BandedMatrix, delta: float) -> BandedMatrix:
    """Fill the zeros of the outermost diagonals with δ·√|a_ii·a_jj|·(a number in [½, 1])."""
    if not delta:
        return A
    if A.ab.dtype.kind not in "fc" or A.ab.dtype == np.float16:
        A = astype(A, np.dtype(float))
    A = BandedMatrix(A.p, A.q, A.ab.copy())
    root, draws = np.sqrt(abs(A.diagonal())), np.random.RandomState(0)
    for k in _outermost(A):
        outer = A.diagonal(k)
        fill = delta * root[abs(k) :] * root[: len(outer)] * draws.uniform(0.5, 1, len(outer))
        np.copyto(outer, fill, where=outer == 0)
    return A


def has_gaps(A: BandedMatrix) -> bool:
    """Whether padding would change A."""
    return not all(A.diagonal(k).all() for k in _outermost(A))


def _outermost(A: BandedMatrix) -> list[int]:
    # A side with one diagonal is bidiagonal already, and cannot break down.
    return [k for k in (-A.p, A.q) if 1 < abs(k) < A.n]


class Orderings:
    """A checked matrix, whose band in either ordering is allocated only when it is asked for."""

    def __init__(self, A: Any) -> None:
        self._matrix: Any = _as_csr(A) if is_sparse(A) else as_banded(A)
        self._widths: dict[str, tuple[int, int]] = {}
        self.n = int(self._matrix.shape[0])
        if isinstance(self._matrix, BandedMatrix):
            self._widths["stored"] = self._matrix.p, self._matrix.q
            self.values: Array = self._matrix.ab
        else:
            self.values = self._matrix.data

    def permutation(self, ordering: str) -> Array | None:
        return self._rcm if ordering == "rcm" else None

    def widths(self, ordering: str) -> tuple[int, int]:
        if ordering not in self._widths:
            p = q = 0
            for i, j, _ in self._entries(ordering):
                p, q = max(p, int((i - j).max(initial=0))), max(q, int((j - i).max(initial=0)))
            self._widths[ordering] = p, q
        return self._widths[ordering]

    def fits(self, ordering: str) -> bool:
        """Whether the band is within the limits, or hardly larger than what the caller holds."""
        p, q = self.widths(ordering)
        return within_limits(self.n, p, q) or self.n * (p + q + 1) <= 2 * self.values.size

    def require(self, ordering: str) -> None:
        if self.fits(ordering):
            return
        p, q = self.widths(ordering)
        remedy = "Reordering does not help: use a general sparse solver."
        if ordering == "stored" and self.fits("rcm"):
            remedy = "Give no starting data, so that A may be reordered."
        raise InputError(
            f"With N = {self.n:,}, p = {p:,} and q = {q:,}, the band is past the limit of "
            f"{limits.BAND_ENTRIES:,} on storage or of {limits.BAND_WORK:,} on work. {remedy}"
        )

    def band(self, ordering: str) -> BandedMatrix:
        if ordering == "stored" and isinstance(self._matrix, BandedMatrix):
            return self._matrix
        self.require(ordering)
        p, q = self.widths(ordering)
        A = zero_band(self.n, p, q, self.values.dtype)
        for i, j, values in self._entries(ordering):
            A.ab[q + i - j, j] = values
        return A

    @cached_property
    def _rcm(self) -> Array:
        from scipy.sparse import coo_array

        pattern = self._matrix
        if isinstance(pattern, BandedMatrix):
            places = [(i, j) for i, j, _ in self._entries("stored")]
            i, j = (np.concatenate(part) for part in zip(*places, strict=True))
            pattern = coo_array((np.ones(len(i), bool), (i, j)), shape=pattern.shape)
        return reverse_cuthill_mckee(pattern)

    def _entries(self, ordering: str) -> Iterator[tuple[Array, Array, Array]]:
        """The rows, columns and values of the nonzero entries, a piece at a time."""
        if ordering == "rcm":
            place = np.empty(self.n, np.intp)
            place[self._rcm] = np.arange(self.n)
            for i, j, values in self._entries("stored"):
                yield place[i], place[j], values
        elif isinstance(self._matrix, BandedMatrix):
            for rows, columns, values in diagonals(self._matrix):
                k = np.flatnonzero(values)
                yield rows.start + k, columns.start + k, values[k]
        else:
            for top in range(0, self.n, _BLOCK):
                ends = self._matrix.indptr[top : top + _BLOCK + 1]
                i = np.repeat(np.arange(top, top + len(ends) - 1), np.diff(ends))
                yield i, self._matrix.indices[ends[0] : ends[-1]], self.values[ends[0] : ends[-1]]


def _as_csr(A: Any) -> Any:
    """A by rows, without repeated places or stored zeros. The caller's matrix is left as it is."""
    if len(A.shape) != 2 or A.shape[0] != A.shape[1] or not A.shape[0]:
        return as_banded(A)  # for its refusal, which comes before it allocates
    csr = A.tocsr()
    if not (csr.has_canonical_format and csr.data.all()):
        csr = csr.copy()
        csr.sum_duplicates()
        csr.eliminate_zeros()
    return csr if first_nonfinite(csr.data) is None else as_banded(csr)
