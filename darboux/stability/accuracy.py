"""One solve with given factors, watched step by step beside LAPACK's."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import (
    UNIT_ROUNDOFF,
    Array,
    approximate,
    choose_dtype,
    convert,
    first_nonfinite,
    indexed,
    to_float,
)
from darboux.base.banded import BandedMatrix, astype
from darboux.base.errors import InputError, RangeError
from darboux.factor.factorization import Factorization, cascade

REFINEMENTS = 5
ROUNDING_LEVEL = 4  # a backward error within this many u is as small as rounding allows


@dataclass(frozen=True, eq=False)
class Answer:
    x: Array
    residual: Array  # |b − Ax| by row, in double precision or exactly
    backward_error: float  # ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞)


def known_solution(n: int, exact: bool = False) -> Array:
    """1, 2, 3, 4, 5, 1, 2, …, plus 0.1 unless exact.

    Whole numbers come through even enormous growth unrounded, and would hide the error.
    """
    whole = 1 + np.arange(n) % 5
    return whole if exact else whole + 0.1


def backward_error(A: BandedMatrix, x: Array, b: Array, residual: Array) -> Array:
    """The normwise backward error of each column of x."""
    scale = abs(A.ab).max() or 1  # it cancels, and keeps the norms finite near overflow
    norm = (BandedMatrix(A.p, A.q, abs(A.ab) / scale) @ np.ones(A.n, int)).max()
    size = norm * abs(x).max(axis=0) + abs(b).max(axis=0) / scale
    return np.asarray(residual.max(axis=0) / scale / np.where(size == 0, 1, size))


def checked(A: BandedMatrix, x: Array, b: Array) -> Answer:
    given = x
    if x.dtype != object:
        A, x, b = _in_doubles(A), approximate(x), approximate(b)
    with np.errstate(all="ignore"):
        residual = abs(b - A @ x)
        error = to_float(backward_error(A, x, b, residual)[()])
    return Answer(given, approximate(residual), np.inf if np.isnan(error) else error)


def cascade_rows(f: Factorization, b: Array, rows: int) -> list[Array]:
    """The leading rows of b, X⁽¹⁾, …, x."""
    first = convert(b, choose_dtype(f.arithmetic, f.table.values, b), indexed("b"))
    return [first[:rows].copy(), *(stage[:rows].copy() for stage in cascade(f, first))]


def refinements(A: BandedMatrix, f: Factorization, b: Array) -> list[Answer]:
    """The unrefined answer, and each step of refinement against the true A.

    x stays in the factors' arithmetic. The steps end at the rounding level, but one is always
    tried unless the residual is exactly zero.
    """
    x = f.solve(b)
    answers = [checked(A, x, b)]
    level = ROUNDING_LEVEL * UNIT_ROUNDOFF[f.arithmetic]
    with np.errstate(all="ignore"), suppress(RangeError):
        while len(answers) <= REFINEMENTS and 0 < answers[-1].backward_error < np.inf:
            if len(answers) > 1 and answers[-1].backward_error <= level:
                break
            r = approximate(b) - _in_doubles(A) @ approximate(x)
            # Scaled towards the size of b, or a narrow arithmetic would round r to zero.
            scale = 2.0 ** -np.clip(np.ceil(np.log2(abs(r).max() / abs(b).max())), -500, 500)
            x = (approximate(x) + approximate(f.solve(r * scale)) / scale).astype(x.dtype)
            if first_nonfinite(x) is not None:
                break
            answers.append(checked(A, x, b))
    return answers


def lapack_arithmetic(arithmetic: str) -> str:
    """The nearest that LAPACK has."""
    return {"exact": "float64", "float16": "float32"}.get(arithmetic, arithmetic)


def lapack_answer(A: BandedMatrix, b: Array, arithmetic: str) -> Answer | None:
    """The yardstick: pivoted band LU, unrefined. None if it finds no finite answer."""
    from scipy.linalg import solve_banded

    dtype = choose_dtype(lapack_arithmetic(arithmetic), A.ab, b)
    try:
        with np.errstate(all="ignore"):
            x = solve_banded((A.p, A.q), astype(A, dtype).ab, convert(b, dtype, indexed("b")))
    except (LinAlgError, InputError):
        return None
    return checked(A, x, b) if first_nonfinite(x) is None else None


def rounding_level(A: BandedMatrix, x: Array, b: Array, arithmetic: str) -> Array:
    """u·(|A||x| + |b|) by row: the residual that rounding x and b alone can leave."""
    u = UNIT_ROUNDOFF[arithmetic] or UNIT_ROUNDOFF["float64"]
    with np.errstate(all="ignore"):
        return np.asarray(abs(_in_doubles(A)) @ (u * abs(approximate(x))) + u * abs(approximate(b)))


def _in_doubles(A: BandedMatrix) -> BandedMatrix:
    return BandedMatrix(A.p, A.q, approximate(A.ab))
