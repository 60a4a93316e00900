"""The band of a sparse matrix, and a reordering that narrows it."""

from typing import Any

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.limits import BAND_ENTRIES, BAND_WORK


def bandwidths(sparse: Any) -> tuple[int, int]:
    """The numbers p and q of subdiagonals and superdiagonals. A stored zero does not count."""
    i, j = _pattern(sparse)
    below = i - j
    return int(below.max(initial=0)), -int(below.min(initial=0))


def reverse_cuthill_mckee(sparse: Any) -> Array:
    """A permutation that tends to narrow the band: A[perm][:, perm] is the reordered matrix."""
    from scipy.sparse import csgraph, csr_array

    i, j = _pattern(sparse)
    if not len(i):
        return np.arange(sparse.shape[0])
    # The pattern, since the values of A + Aᵀ may cancel.
    graph = csr_array((np.ones(len(i), bool), (i, j)), shape=sparse.shape)
    order = csgraph.reverse_cuthill_mckee(graph + graph.T, symmetric_mode=True)
    return np.array(order, dtype=np.intp)


def within_limits(n: int, p: int, q: int) -> bool:
    """Whether a band from a file is within the limits on storage and on work."""
    n, p, q = int(n), int(p), int(q)  # NumPy's integers would wrap around
    return n * (p + q + 1) <= BAND_ENTRIES and n * p * q <= BAND_WORK


def _pattern(sparse: Any) -> tuple[Array, Array]:
    entries = sparse.tocoo(copy=False)
    nonzero = entries.data != 0
    if nonzero.all():
        return entries.row, entries.col
    return entries.row[nonzero], entries.col[nonzero]
