"""The condition number and the error bound, from a few solves with A and Aᵀ."""

from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from darboux.arithmetic import UNIT_ROUNDOFF, Array, Scalar, ones, to_float, zeros
from darboux.banded import BandedMatrix
from darboux.solving.inverses import Inverse
from darboux.solving.scaling import Powers, scaled
from darboux.solving.system import System

BRISK, SLOW = 0.05, 0.5  # rates of refinement: factors beyond doubt, and factors still of use
_GONE = 1e-10  # of a planted error. A null vector of A would keep about 1/√N of it.


def contraction(
    residual: Callable[[Array, Array], Array], inverse: Inverse, like: Array, slowest: float
) -> float:
    """The factor by which refinement shrinks a planted error in a step; ∞ if above `slowest`.

    A small residual does not show that the factors stand for A: those of a padded or rounded
    singular matrix are regular. But no factors can shrink an error along a null vector.
    """
    error = np.random.default_rng(0).uniform(-1, 1, len(like)).astype(like.dtype, copy=False)
    nothing, sizes, rate = np.zeros(len(like), like.dtype), [1.0], 0.0
    while True:
        error += inverse(residual(error, nothing))
        sizes.append(float(abs(error).max()))
        # Bad scaling may swell the first step, so the rate is read from the later ones.
        if len(sizes) > 3:
            rate = max(rate, (sizes[-1] / sizes[-3]) ** 0.5)
        if rate > slowest or not np.isfinite(sizes[-1]):
            return np.inf
        if sizes[-1] <= _GONE:
            return rate


def condition_number(system: System, inverse: Inverse) -> float:
    """‖A‖∞‖A⁻¹‖∞ of the unscaled matrix, whose inverse is C·(R·A·C)⁻¹·R."""
    (left, a), (right, b) = _weights(system.C), _weights(system.R)
    estimate = inverse_norm(system.A, inverse, left, right)
    if not 0 < estimate < np.inf:
        return np.inf
    return max(to_float(system.norm * Fraction(estimate) * Fraction(2) ** (a + b)), 1.0)


def error_bound(system: System, inverse: Inverse, columns: Sequence[Array]) -> float:
    """‖ |A⁻¹|·f ‖∞ / ‖x‖∞, where f covers the residual and the rounding in it and in the data."""
    left, _ = _weights(system.C)
    rounding = system.u + system.terms * UNIT_ROUNDOFF["float64"]
    underflow = system.terms * float(np.finfo(float).smallest_subnormal)
    worst = np.zeros(system.A.n)
    for x, b in zip(columns, system.b, strict=True):
        if b.any():
            f = system.magnitudes(x)
            f += abs(b)
            f *= rounding
            f += underflow * (1 + abs(x).max())
            f += 2 * abs(system.residual(x, b)[0])  # twice, since the norm is only estimated
            f /= abs(left * x).max()
            worst = np.maximum(worst, f, out=f)
    return float(inverse_norm(system.A, inverse, left, worst)) if worst.any() else 0.0


def inverse_norm(A: BandedMatrix, inverse: Inverse, left: Scalar = 1, right: Scalar = 1) -> Scalar:
    """Estimate ‖diag(left)·A⁻¹·diag(right)‖∞ from below, by Hager's and Higham's method.

    It climbs from row to row of the inverse, and is rarely short by more than a factor of 3.
    """
    n, dtype = A.n, A.ab.dtype

    def combine_rows(v: Array) -> tuple[Array, Scalar]:
        v *= left
        row = inverse(v, True)
        row *= right
        total = abs(row).sum()
        return row, total if total == total else np.inf

    row, estimate = combine_rows(ones(n, dtype) / n)
    visited: list[int] = []
    while len(visited) < 4 and estimate < np.inf:
        row = _signs(row)
        row *= right
        i = int(np.argmax(abs(inverse(row)) * left))
        if i in visited:
            break
        visited.append(i)
        row = zeros(n, dtype)
        row[i] += 1
        row, total = combine_rows(row)
        if total <= estimate:
            break
        estimate = total
    # Rising entries of alternating sign catch the matrices that mislead the climb.
    row = ones(n, dtype)
    row *= np.arange(n, 2 * n)
    row[1::2] *= -1
    return max(estimate, combine_rows(row)[1] / (n * (3 * n - 1) // 2))


def _signs(v: Array) -> Array:
    """The numbers of modulus 1 that turn each entry of v into its modulus."""
    if v.dtype.kind == "c":
        return np.asarray(np.exp(-1j * np.angle(v)))
    signs = ones(len(v), v.dtype)
    return np.asarray(np.negative(signs, out=signs, where=v < 0))


def _weights(powers: Powers) -> tuple[Scalar, int]:
    """2^powers, as weights of at most 1 and a common exponent."""
    top = int(np.max(powers))
    return scaled(np.ones(np.shape(powers)), powers - top), top
