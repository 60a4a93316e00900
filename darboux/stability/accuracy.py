"""An answer to Ax = b is measured here by its residual, and compared with LAPACK's."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import (
    UNIT_ROUNDOFF,
    Array,
    Scalar,
    approximate,
    choose_dtype,
    convert,
    first_nonfinite,
    indexed,
    to_float,
)
from darboux.base.banded import BandedMatrix, astype, in_doubles
from darboux.base.errors import InputError
from darboux.base.ordering import Orderings
from darboux.factor.factors import Factors


@dataclass(frozen=True, eq=False)
class Answer:
    x: Array
    residual: Array  # |b − Ax| by row, in double precision or exactly
    backward_error: float  # ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞)


def known_solution(n: int, exact: bool = False) -> Array:
    """Return x = 1, 2, 3, 4, 5, 1, 2, …, with 0.1 added to each entry unless it is exact.

    Whole numbers come through even enormous growth unrounded, and would hide the error.
    """
    whole = 1 + np.arange(n) % 5
    return whole if exact else whole + 0.1


def scaled_norm(A: BandedMatrix) -> tuple[Scalar, Scalar]:
    """Return a scale, and ‖A‖∞ divided by it, which stays finite near overflow."""
    sizes = abs(A.ab)
    scale = sizes.max() or 1
    return scale, (BandedMatrix(A.p, A.q, sizes / scale) @ np.ones(A.n, int)).max()


def backward_error(
    A: BandedMatrix, x: Array, b: Array, residual: Array, known: tuple[Scalar, Scalar] | None = None
) -> Array:
    """Compute the normwise backward error of each column of x. `known` is A's `scaled_norm`."""
    scale, norm = known or scaled_norm(A)
    size = norm * abs(x).max(axis=0) + abs(b).max(axis=0) / scale
    return np.asarray(residual.max(axis=0) / scale / np.where(size == 0, 1, size))


def measure_answer(
    A: BandedMatrix, x: Array, b: Array, norm: tuple[Scalar, Scalar] | None = None
) -> Answer:
    """Measure x. Whoever measures many can give A's `scaled_norm`."""
    given = x
    if x.dtype != object:
        A, x, b = in_doubles(A), approximate(x), approximate(b)
    with np.errstate(all="ignore"):
        residual = abs(b - A @ x)
        error = to_float(backward_error(A, x, b, residual, norm)[()]) if residual.any() else 0.0
    return Answer(given, approximate(residual), np.inf if np.isnan(error) else error)


def lapack_arithmetic(arithmetic: str) -> str:
    """Name the nearest arithmetic that LAPACK has."""
    return {"exact": "float64", "float16": "float32"}.get(arithmetic, arithmetic)


def lapack_answer(A: BandedMatrix, b: Array, arithmetic: str) -> Answer | None:
    """Solve by pivoted band LU without refinement. Return None if it finds no finite x."""
    from scipy.linalg import solve_banded

    dtype = choose_dtype(lapack_arithmetic(arithmetic), A.ab, b)
    try:
        with np.errstate(all="ignore"):
            x = solve_banded((A.p, A.q), astype(A, dtype).ab, convert(b, dtype, indexed("b")))
    except (LinAlgError, InputError):
        return None
    return measure_answer(A, x, b) if first_nonfinite(x) is None else None


def lapack_error(A: BandedMatrix, arithmetic: str) -> float | None:
    """Return LAPACK's backward error for the known x, if it finds an answer."""
    with np.errstate(all="ignore"):
        answer = lapack_answer(A, in_doubles(A) @ known_solution(A.n), arithmetic)
    return answer.backward_error if answer else None


def rounding_level(A: BandedMatrix, x: Array, b: Array, arithmetic: str) -> Array:
    """Return u·(|A||x| + |b|) by row, the residual that rounding x and b alone can leave."""
    u = UNIT_ROUNDOFF[arithmetic] or UNIT_ROUNDOFF["float64"]
    with np.errstate(all="ignore"):
        return np.asarray(abs(in_doubles(A)) @ (u * abs(approximate(x))) + u * abs(approximate(b)))


def sparse_residual(A: Any, x: Array, b: Array) -> tuple[Array, Array]:
    """Return |b − Ax| and the rounding level by row, for a sparse matrix in float64."""
    u = UNIT_ROUNDOFF["float64"]
    with np.errstate(all="ignore"):
        return abs(b - A @ x), abs(A) @ (u * abs(x)) + u * abs(b)


def lapack_residual(A: Orderings, ordering: str, b: Array) -> Array | None:
    """Let LAPACK solve in one ordering, and return its |b − Ax| by row in the stored one."""
    order = A.permutation(ordering)
    order = np.arange(A.n) if order is None else order
    answer = lapack_answer(A.band(ordering), b[order], "float64")
    return answer.residual[np.argsort(order)] if answer else None


def error_by_row(x: Array, reference: Array) -> Array:
    """Return |x − reference|, subtracting exactly if both are fractions."""
    exact = x.dtype == reference.dtype == object
    with np.errstate(all="ignore"):
        return approximate(abs(x - reference if exact else approximate(x) - approximate(reference)))


def forward_error(x: Array, reference: Array) -> float:
    """Return ‖x − reference‖∞ / ‖reference‖∞."""
    with np.errstate(all="ignore"):
        return float(error_by_row(x, reference).max() / abs(approximate(reference)).max())


def known_solution_errors(A: BandedMatrix, f: Factors) -> tuple[float, float]:
    """Return the backward and the forward error of one unrefined solve for the known x."""
    known = known_solution(A.n)
    with np.errstate(all="ignore"):
        b = in_doubles(A) @ known
    try:
        x = f.substitute(b)
    except (LinAlgError, InputError):  # b or x is out of the arithmetic's range.
        return np.inf, np.inf
    return measure_answer(A, x, b).backward_error, forward_error(x, known)
