"""Solving with A and with Aᵀ by the Darboux factors."""

from dataclasses import replace
from typing import Protocol

import numpy as np

from darboux.base.arithmetic import Array, choose_dtype
from darboux.base.banded import BandedMatrix, astype
from darboux.factor.bidiagonal import substitute
from darboux.factor.factoring import factor_band
from darboux.factor.factorization import Factorization
from darboux.factor.lu import zero_pivot
from darboux.factor.one_pass import Factors
from darboux.factor.starts import as_start
from darboux.solving.arranging import padded
from darboux.solving.results import Attempt
from darboux.solving.scaling import scaled, top_exponent
from darboux.solving.system import System


class Inverse(Protocol):
    """v ↦ A⁻¹v or A⁻ᵀv, as nearly as some factors give it. v may be overwritten."""

    def __call__(self, v: Array, transposed: bool = False) -> Array: ...


def darboux_inverse(system: System, attempt: Attempt) -> Inverse:
    """Factor the attempt's matrix, unscaled, and solve the scaled system with it."""
    A = padded(system.given, attempt.padding)
    A = astype(A, choose_dtype(system.arithmetic, A.ab))
    if A.diagonal()[0] == 0:
        raise zero_pivot(A, 0)  # no need to wait for the compiler to learn this
    starts = as_start(attempt.start, A.p), as_start(attempt.upper_start, A.q, "upper")
    dtype = choose_dtype(system.arithmetic, A.ab, *starts)
    inverse: Inverse
    if system.is_large and system.arithmetic != "float16":
        inverse = Factors(A, *starts, dtype).solve
    else:
        inverse = bidiagonal_inverse(factor_band(A, *starts, system.arithmetic))

    def solve(v: Array, transposed: bool = False) -> Array:
        x = inverse(v.astype(dtype, copy=False), transposed)
        # A complex start leaves only rounding error in the imaginary part of a real solution.
        return (x if v.dtype.kind == "c" else x.real).astype(v.dtype, copy=False)

    is_plain = system.arithmetic == "float64" and not system.is_scaled
    return by_parts(A, solve if is_plain else _rescaled(system, solve))


def bidiagonal_inverse(f: Factorization) -> Inverse:
    factors = f.lower + f.upper
    transposes = [replace(factor, is_lower=not factor.is_lower) for factor in reversed(factors)]

    def solve(v: Array, transposed: bool = False) -> Array:
        for factor in transposes if transposed else factors:
            v = substitute(factor, v)
        return v

    return solve


def by_parts(A: BandedMatrix, inverse: Inverse) -> Inverse:
    """Let the inverse of a real matrix take a complex vector too."""

    def solve(v: Array, transposed: bool = False) -> Array:
        if v.dtype.kind != "c" or A.ab.dtype.kind == "c":
            return inverse(v, transposed)
        x = np.empty_like(v)
        x.real, x.imag = inverse(v.real, transposed), inverse(v.imag, transposed)
        return x

    return solve


def _rescaled(system: System, inverse: Inverse) -> Inverse:
    """From A's inverse to that of R·A·C, with the vectors kept in the middle of the range."""
    spread = [f(powers) for f in (np.min, np.max) for powers in (-system.R, system.C)]
    middle = int(min(spread) + max(spread)) // 2

    def solve(v: Array, transposed: bool = False) -> Array:
        before, after = (system.C, system.R) if transposed else (system.R, system.C)
        shift = (middle if transposed else -middle) - top_exponent(v)
        return scaled(inverse(scaled(v, shift - before), transposed), -shift - after)

    return solve
