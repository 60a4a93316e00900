"""Every answer is measured against the true system, in double precision."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array, convert, indexed, to_float
from darboux.base.banded import BandedMatrix, astype
from darboux.base.errors import InputError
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

_B_EXPONENTS = -256, 512  # A right-hand side is scaled into this range.


class ScaledSystem:
    """This holds Ax = b as (R·A·C)(C⁻¹x·t) = R·b·t, with powers of two in R, C and t.

    R and C are the identity unless A's entries are extreme. Each right-hand side has its own t.
    The methods take and give the scaled vectors.
    """

    def __init__(self, A: BandedMatrix, columns: Array, arithmetic: str) -> None:
        self.given, self.arithmetic = A, arithmetic
        self.u = UNIT_ROUNDOFF[arithmetic]
        self.terms = min(A.p + A.q + 1, A.n) + 1  # One row of b − Ax has this many.
        self.work = operations(A.n, A.p + A.q + 1, len(columns))

        self.A = astype(A, _double(A.ab))
        B = convert(columns.T, _double(A.ab, columns), _place_in_b(len(columns))).T
        _refuse_underflow("A", A.ab, self.A.ab)
        _refuse_underflow("b", columns, B)
        self.scratch = np.empty(A.n, B.dtype)  # Residuals reuse it, since fresh memory is slow.
        self.R: Powers = 0
        self.C: Powers = 0
        self.is_scaled = not is_moderate(self.A, np.dtype(arithmetic))
        if self.is_scaled:
            self.R, self.C = equilibrate(self.A)
            self.A = scaled_band(self.A, self.R, self.C)
        self.A = BandedMatrix(A.p, A.q, np.ascontiguousarray(self.A.ab))
        tops = [top_exponent(b, self.R) for b in B]
        self.t = [int(np.clip(top, *_B_EXPONENTS)) - top for top in tops]
        self.b = [
            np.ascontiguousarray(scaled(b, self.R + t)) for b, t in zip(B, self.t, strict=True)
        ]

    @cached_property
    def norm(self) -> Fraction:
        """This is ‖A‖∞ of the unscaled matrix."""
        if not self.is_scaled:
            return exact_norm(magnitudes(self.A))
        A = astype(self.given, self.A.ab.dtype)
        top = top_exponent(A.ab)
        return exact_norm(magnitudes(BandedMatrix(A.p, A.q, scaled(A.ab, -top))), top)

    def residual(self, x: Array, b: Array, r: Array) -> float:
        """Put b − Ax into r, and return the componentwise error max |r| / (|A||x| + |b|)."""
        return dispatch.residual(self.A, x, b, r, self.work)[0]

    def backward_error(self, x: Array, b: Array) -> float:
        """Compute ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞) of the unscaled system."""
        r = self.scratch
        self.residual(x, b, r)
        if max(largest(r)[1], largest(x)[1]) == np.inf:
            return np.inf
        size = self.norm * exact_norm(x, self.C) + exact_norm(b, -self.R)
        return to_float(exact_norm(r, -self.R) / size) if size else 0.0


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
