"""A matrix has a band in two orderings: as it is stored, and by reverse Cuthill–McKee ("rcm")."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, first_nonfinite
from darboux.base.banded import BandedMatrix, as_banded, diagonals, is_sparse, zero_band
from darboux.base.errors import InputError

_BLOCK = 2**16  # The indices of a sparse matrix are expanded this many rows at a time.


def within_limits(n: int, p: int, q: int) -> bool:
    """Tell whether a band is within the limits on storage and on work."""
    n, p, q = int(n), int(p), int(q)  # NumPy's integers would wrap around.
    return n * (p + q + 1) <= limits.BAND_ENTRIES and n * p * q <= limits.BAND_WORK


class Orderings:
    """This holds a checked matrix, and reorders it or allocates its band only on request.

    A given `permutation` stands in for the one that reverse Cuthill–McKee would find.
    """

    def __init__(self, A: Any, permutation: Array | None = None) -> None:
        self._matrix: Any = _as_csr(A) if is_sparse(A) else as_banded(A)
        self._permutation = permutation
        self._widths: dict[str, tuple[int, int]] = {}
        self.n = int(self._matrix.shape[0])
        if permutation is not None and not np.array_equal(np.sort(permutation), np.arange(self.n)):
            raise InputError(
                f"Its permutation does not list the {self.n:,} rows once each. Save it again."
            )
        if isinstance(self._matrix, BandedMatrix):
            self._widths["stored"] = self._matrix.p, self._matrix.q
            self.values: Array = self._matrix.ab
        else:
            self.values = self._matrix.data

    def permutation(self, ordering: str) -> Array | None:
        """Return the `order` for which A[order][:, order] is A in this ordering, if it moves."""
        if ordering != "rcm":
            return None
        if self._permutation is None:
            self._permutation = self._reverse_cuthill_mckee()
        return self._permutation

    def widths(self, ordering: str) -> tuple[int, int]:
        """Return the bandwidths p and q. A stored zero of a sparse matrix does not count."""
        if ordering not in self._widths:
            p = q = 0
            for i, j, _ in self._entries(ordering):
                p, q = max(p, int((i - j).max(initial=0))), max(q, int((j - i).max(initial=0)))
            self._widths[ordering] = p, q
        return self._widths[ordering]

    def fits(self, ordering: str) -> bool:
        """Tell whether the band is within the limits, or hardly larger than the matrix given."""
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

    def _reverse_cuthill_mckee(self) -> Array:
        from scipy.sparse import csgraph, csr_array

        i, j = self.pattern("stored")
        if not len(i):
            return np.arange(self.n)
        # The graph is made of the pattern, since the values of A + Aᵀ may cancel.
        graph = csr_array((np.ones(len(i), bool), (i, j)), shape=(self.n, self.n))
        order = csgraph.reverse_cuthill_mckee(graph + graph.T, symmetric_mode=True)
        return np.array(order, dtype=np.intp)

    def pattern(self, ordering: str) -> tuple[Array, Array]:
        """Return the rows and the columns of the nonzero entries."""
        rows, columns, _ = zip(*self._entries(ordering), strict=True)
        return np.concatenate(rows), np.concatenate(columns)

    def _entries(self, ordering: str) -> Iterator[tuple[Array, Array, Array]]:
        """Yield the rows, columns and values of the nonzero entries, a block at a time."""
        if ordering == "rcm":
            place = np.empty(self.n, np.intp)
            place[self.permutation(ordering)] = np.arange(self.n)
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
    """Return A in CSR form without duplicates or stored zeros, leaving the original as it is."""
    if len(A.shape) != 2 or A.shape[0] != A.shape[1] or not A.shape[0]:
        return as_banded(A)  # It refuses this shape before it allocates anything.
    csr = A.tocsr()
    if not (csr.has_canonical_format and csr.data.all()):
        csr = csr.copy()
        csr.sum_duplicates()
        csr.eliminate_zeros()
    return csr if first_nonfinite(csr.data) is None else as_banded(csr)
