"""Every answer is measured against the true system, in double precision."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from darboux.base.arithmetic import (
    Array,
    arithmetic_of,
    convert,
    first_nonfinite,
    indexed,
    to_float,
)
from darboux.base.banded import BandedMatrix, astype
from darboux.base.errors import InputError, RangeError, at_row
from darboux.base.norms import largest, magnitudes
from darboux.kernels import dispatch
from darboux.kernels.payoff import operations
from darboux.solving.scaling import (
    Powers,
    equilibrate,
    exact_norm,
    is_moderate,
    scaled,
    scaled_band,
    top_exponent,
)

LOWEST_B, _HIGHEST_B = -256, 512  # A right-hand side is scaled to an exponent in this range.


class ScaledMatrix:
    """This holds A as R·A·C, where R and C are powers of two, and 1 unless A's entries are extreme.

    Its factors are to be in `arithmetic`, and x in `dtype`. The first b has so many `columns`.
    """

    def __init__(
        self, A: BandedMatrix, arithmetic: str, dtype: np.dtype[Any], columns: int
    ) -> None:
        self.given, self.arithmetic, self.dtype = A, arithmetic, dtype
        self.u = float(np.finfo(dtype).eps) / 2
        self.terms = min(A.p + A.q + 1, A.n) + 1  # One row of b − Ax has this many.
        self.work = operations(A.n, A.p + A.q + 1, columns)

        A = astype(A, _double(A.ab))
        _refuse_underflow("A", self.given.ab, A.ab)
        self.R: Powers = 0
        self.C: Powers = 0
        self.is_scaled = not is_moderate(A, np.dtype(arithmetic))
        if self.is_scaled:
            self.R, self.C = equilibrate(A)
            A = scaled_band(A, self.R, self.C)
        self.A = BandedMatrix(A.p, A.q, np.ascontiguousarray(A.ab))
        self.residual = dispatch.residual_of(self.A, self.work)

    @cached_property
    def norm(self) -> Fraction:
        """This is ‖A‖∞ of the unscaled matrix."""
        if not self.is_scaled:
            return exact_norm(magnitudes(self.A))
        A = astype(self.given, self.A.ab.dtype)
        top = top_exponent(A.ab)
        return exact_norm(magnitudes(BandedMatrix(A.p, A.q, scaled(A.ab, -top))), top)


class ScaledSystem:
    """This holds Ax = b as (R·A·C)(C⁻¹x·t) = R·b·t. Each right-hand side has its own power t.

    The methods take the scaled vectors.
    """

    def __init__(self, matrix: ScaledMatrix, columns: Array) -> None:
        self.matrix = matrix
        B = convert(columns.T, _double(matrix.A.ab, columns), _place_in_b(len(columns))).T
        _refuse_underflow("b", columns, B)
        self.scratch = np.empty(matrix.A.n, B.dtype)  # Residuals reuse it, as fresh memory is slow.
        self.t: list[int] = []
        self.b: list[Array] = []
        for b in B:
            top = top_exponent(b, matrix.R)
            self.t.append(min(max(top, LOWEST_B), _HIGHEST_B) - top)
            self.b.append(np.ascontiguousarray(scaled(b, matrix.R + self.t[-1])))

    def backward_error(self, x: Array, b: Array) -> float:
        """Compute ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞) of the unscaled system."""
        matrix, r = self.matrix, self.scratch
        matrix.residual(x, b, r)
        if max(largest(r)[1], largest(x)[1]) == np.inf:
            return np.inf
        size = matrix.norm * exact_norm(x, matrix.C) + exact_norm(b, -matrix.R)
        return to_float(exact_norm(r, -matrix.R) / size) if size else 0.0

    def unscaled(self, solved: list[Array]) -> tuple[list[Array], bool]:
        """Return each x as the caller gets it, and whether any has underflowed.

        `solved` is rounded to match, so that the estimates describe what is returned.
        """
        C, dtype = self.matrix.C, self.matrix.dtype
        columns, has_underflowed = [], False
        for x, t in zip(solved, self.t, strict=True):
            column = scaled(x, C - t).astype(dtype, copy=False)
            if (index := first_nonfinite(column)) is not None:
                remedy = "Scale b down, or use a wider arithmetic."
                raise at_row(RangeError(f"x overflows {arithmetic_of(dtype)}. {remedy}"), index[0])
            if column is not x:
                has_underflowed |= bool(x.any() and abs(column).max() < np.finfo(dtype).tiny)
                x[:] = scaled(column.astype(x.dtype), t - C)
            columns.append(column)
        return columns, has_underflowed


def _double(*arrays: Array) -> np.dtype[Any]:
    return np.dtype(complex if any(array.dtype.kind == "c" for array in arrays) else float)


def _place_in_b(columns: int) -> Any:
    return lambda index: indexed("b")(index[:1] if columns == 1 else index)


def _refuse_underflow(name: str, given: Array, rounded: Array) -> None:
    """Fractions and long doubles may be too small to keep their digits in float64."""
    is_wider = given.dtype == object or given.dtype.char in "gG"
    if is_wider and ((abs(rounded) < np.finfo(float).tiny) & (given != rounded)).any():
        raise InputError(
            f"{name} has an entry too small for float64. Scale it up or use exact arithmetic."
        )
