"""`solve_banded` has the signature of SciPy's function, and checks and refines its answer."""

import math
import operator
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, as_numbers
from darboux.base.banded import BandedMatrix, is_sparse, trimmed
from darboux.base.errors import InputError, SingularMatrixError, warn
from darboux.base.ordering import Orderings
from darboux.solving.fused import factors_can_pay, solve_batch
from darboux.solving.quick import QuickSolver


def solve_banded(
    l_and_u: tuple[int, int],
    ab: Any,
    b: Any,
    overwrite_ab: bool = False,
    overwrite_b: bool = False,
    check_finite: bool = True,
) -> Array:
    """Solve Ax = b, where A has (p, q) = l_and_u and is stored as ab[q + i − j, j] = A[i, j].

    For N = 4, p = 2, q = 1::

        *    a01  a12  a23
        a00  a11  a22  a33
        a10  a21  a32  *
        a20  a31  *    *

    b is (N,) or (N, k); further leading axes of ab and b are batches. x is checked and refined as
    in `solve`. The inputs are never overwritten, and `check_finite=False` excuses only the corners.
    A singular matrix raises a LinAlgError; one that is so to working precision, a LinAlgWarning.
    In a batch, the error gives the index of the first singular system.

    >>> solve_banded((1, 1), [[0, 1, 1], [4, 4, 4], [2, 2, 0]], [5, 7, 6])
    array([1., 1., 1.])
    """
    p, q = map(operator.index, l_and_u)
    ab, b = as_floats(ab, "ab"), as_floats(b, "b")
    core = b.shape[-2:]
    if ab.ndim < 2 or core[:1] != ab.shape[-1:]:
        raise InputError(
            f"The shapes of ab and b are not compatible: {ab.shape} and {b.shape}. "
            "Give b one row for each column of ab."
        )
    if min(p, q) < 0 or p + q + 1 != ab.shape[-2]:
        raise InputError(
            f"These are invalid values for the number of lower and upper diagonals: ({p}, {q}), "
            f"when ab has {ab.shape[-2]} rows. Give l, u ≥ 0 and l + u + 1 rows."
        )
    batch = np.broadcast_shapes(ab.shape[:-2], b.shape[:-2]) if max(ab.ndim, b.ndim) > 2 else ()
    if 0 in batch:
        raise InputError("There is no support for zero-size batches. Give at least one system.")
    if check_finite:
        _check_corners(p, q, ab if b.size else as_numbers(ab, "ab"))
    if ab.dtype != b.dtype:
        ab = ab.astype(np.result_type(ab, b), copy=False)
    if not b.size:
        return np.empty(batch + core, ab.dtype)

    if batch:
        b = np.broadcast_to(b, batch + core)
        ab = np.broadcast_to(ab, batch + ab.shape[-2:]) if ab.ndim > 2 else ab
    ab, b = ab.reshape(-1, *ab.shape[-2:]), b.reshape(math.prod(batch), core[0], -1)
    if factors_can_pay(core[0], p, q):
        x, doubtful = solve_batch(p, q, ab, b)
    else:
        x, doubtful = np.empty(b.shape, ab.dtype), list(range(len(b)))
    warning = None
    for s in doubtful:
        A = Orderings(trimmed(BandedMatrix(p, q, ab[s % len(ab)])))
        try:
            found, doubt = QuickSolver(A, "stored", ab.dtype, None).solve(b[s].reshape(core))
        except SingularMatrixError as error:
            if batch:
                index = ", ".join(map(str, np.unravel_index(s, batch)))
                error.args = (f"In system [{index}] of the batch (indices count from 0), {error}",)
            raise
        x[s], warning = found.reshape(A.n, -1), warning or doubt
    if warning:
        warn(warning)
    return x.reshape(batch + core)


def as_floats(values: Any, name: str) -> Array:
    """Convert to an array of the type in which LAPACK would take these numbers."""
    if type(values) is np.ndarray and values.dtype == np.float64:  # The usual case saves time.
        return values
    if is_sparse(values) or np.ma.isMaskedArray(values):
        raise InputError(f"{name} is sparse or masked. Give a plain array, or use darboux.solve.")
    array = np.asarray(values)
    if array.dtype.kind not in "biufc":
        raise InputError(
            f"{name} holds {array.dtype}, not floats. For fractions use darboux.solve."
        )
    types = {"e": "f", "f": "f", "F": "F", "D": "D", "G": "D"}
    return array.astype(types.get(array.dtype.char, "d"), copy=False)


def _check_corners(p: int, q: int, ab: Array) -> None:
    """SciPy refuses a NaN even where it is not read. The rest of ab is checked as it is used."""
    corners = np.concatenate([ab[..., :q], ab[..., max(ab.shape[-1] - p, 0) :]], axis=-1)
    if np.count_nonzero(np.isfinite(corners)) < corners.size:
        as_numbers(ab, "ab")
