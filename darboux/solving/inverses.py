"""An inverse is a function that solves with A or with Aᵀ. These use the Darboux factors."""

from dataclasses import replace
from functools import partial
from typing import Protocol

import numpy as np

from darboux.base.arithmetic import Array, choose_dtype
from darboux.base.banded import BandedMatrix, astype
from darboux.factor.bidiagonal import substitute
from darboux.factor.factoring import factor_band
from darboux.factor.factors import Factors
from darboux.factor.lu import zero_pivot
from darboux.factor.one_pass import factor_packed, solve_packed
from darboux.factor.starts import as_start
from darboux.kernels.payoff import repays
from darboux.solving.padding import padded
from darboux.solving.results import Attempt
from darboux.solving.scaling import scaled, top_exponent
from darboux.solving.system import ScaledMatrix


class Inverse(Protocol):
    """This maps v to A⁻¹v or A⁻ᵀv, as nearly as some factors can. It may overwrite v."""

    def __call__(self, v: Array, transposed: bool = False) -> Array: ...


def darboux_inverse(matrix: ScaledMatrix, attempt: Attempt) -> Inverse:
    """Factor the attempt's matrix, unscaled, and solve the scaled system with it."""
    A = padded(matrix.given, attempt.padding)
    A = astype(A, choose_dtype(matrix.arithmetic, A.ab))
    if A.diagonal()[0] == 0:
        raise zero_pivot(A, 0)  # There is no need to wait for the compiler to learn this.
    starts = as_start(attempt.start, A.p), as_start(attempt.upper_start, A.q, "upper")
    dtype = choose_dtype(matrix.arithmetic, A.ab, *starts)
    inverse: Inverse
    if repays(dtype, matrix.work):  # The two round differently, so earlier calls must not count.
        inverse = partial(solve_packed, factor_packed(A, *starts, dtype))
    else:
        inverse = bidiagonal_inverse(factor_band(A, *starts, matrix.arithmetic))

    def solve(v: Array, transposed: bool = False) -> Array:
        x = inverse(v.astype(dtype, copy=False), transposed)
        # A complex start leaves only rounding error in the imaginary part of a real solution.
        return (x if v.dtype.kind == "c" else x.real).astype(v.dtype, copy=False)

    is_plain = matrix.arithmetic == "float64" and not matrix.is_scaled
    return with_complex_vectors(A, solve if is_plain else _rescaled(matrix, solve))


def bidiagonal_inverse(f: Factors) -> Inverse:
    factors = f.lower + f.upper
    transposes = [replace(factor, is_lower=not factor.is_lower) for factor in reversed(factors)]

    def solve(v: Array, transposed: bool = False) -> Array:
        for factor in transposes if transposed else factors:
            v = substitute(factor, v)
        return v

    return solve


def with_complex_vectors(A: BandedMatrix, inverse: Inverse) -> Inverse:
    """Let the inverse of a real matrix take a complex vector too."""

    def solve(v: Array, transposed: bool = False) -> Array:
        if v.dtype.kind != "c" or A.ab.dtype.kind == "c":
            return inverse(v, transposed)
        x = np.empty_like(v)
        x.real, x.imag = inverse(v.real, transposed), inverse(v.imag, transposed)
        return x

    return solve


def _rescaled(matrix: ScaledMatrix, inverse: Inverse) -> Inverse:
    """Turn A's inverse into that of R·A·C, keeping the vectors in the middle of the range."""
    spread = [f(powers) for f in (np.min, np.max) for powers in (-matrix.R, matrix.C)]
    middle = int(min(spread) + max(spread)) // 2

    def solve(v: Array, transposed: bool = False) -> Array:
        before, after = (matrix.C, matrix.R) if transposed else (matrix.R, matrix.C)
        shift = (middle if transposed else -middle) - top_exponent(v)
        return scaled(inverse(scaled(v, shift - before), transposed), -shift - after)

    return solve
