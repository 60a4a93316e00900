"""The condition number and the error bound are estimated from a few solves with A and Aᵀ."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from darboux.base.arithmetic import UNIT_ROUNDOFF, Array, Scalar, ones, to_float
from darboux.base.norms import BLOCK, blocks, largest, magnitudes, one_norm
from darboux.kernels.signatures import Limits
from darboux.solving.inverses import Inverse
from darboux.solving.scaling import Powers
from darboux.solving.system import ScaledMatrix, ScaledSystem

# A step of refinement shrinks the error by FAST_RATE with good factors, and by SLOW_RATE with
# factors that are just usable.
FAST_RATE, SLOW_RATE = 0.05, 0.5
CONVERGED = 1e-10  # A null vector of A would keep far more of a planted error, about 1/√N.
FIRST_STEP = 1e-4  # Good factors leave at most this much of a planted error after one step.


class Convergence(NamedTuple):
    first: float  # One solve leaves this much of a planted error,
    rate: float  # and each later step of refinement shrinks it by this factor.


def convergence(
    matrix: ScaledMatrix, inverse: Inverse, must_be_fast: bool = False
) -> Convergence | None:
    """Measure how refinement removes a planted error, or return None if it is too slow.

    A small residual does not show that the factors stand for A: those of a padded or rounded
    singular matrix are regular. But no factors can shrink an error along a null vector.
    """
    # The rate alone is blind to the scale of the columns, which can cost x all its digits.
    slowest, first = (FAST_RATE, FIRST_STEP) if must_be_fast else (SLOW_RATE, np.inf)
    error = _planted_error(matrix.A.n, matrix.A.ab.dtype)
    zero, r = np.zeros(len(error), error.dtype), np.empty_like(error)
    sizes, rate = [1.0], 0.0
    while sizes[-1] > CONVERGED:
        matrix.residual(error, zero, r)
        error += inverse(r)
        sizes.append(float(largest(error)[1]))
        # Bad scaling may swell the first step, so the rate is read from the later ones.
        if len(sizes) > 3:
            rate = max(rate, (sizes[-1] / sizes[-3]) ** 0.5)
        if rate > slowest or sizes[1] > first or sizes[-1] == np.inf:
            return None
    return Convergence(sizes[1], rate)


def is_well_conditioned(
    matrix: ScaledMatrix, inverse: Inverse, found: Convergence, limits: Limits
) -> bool:
    """Tell whether Skeel's ‖ |A⁻¹||A| ‖∞ is within the limit. It bounds the error for every b."""
    # Undoing the scaling of the columns can multiply that number by their spread.
    A, spread = matrix.A, np.exp2(np.ptp(matrix.C), dtype=float) if matrix.is_scaled else 1.0
    if spread * max(found.first, UNIT_ROUNDOFF["float64"]) < limits.harmless / A.n**0.5:
        return True
    sums, limit = magnitudes(A), limits.condition / spread
    if (sums <= (2 - 2 / limit) * abs(A.diagonal())).all():  # A is dominant enough by rows.
        return True
    return bool(inverse_norm(inverse, np.empty(A.n, A.ab.dtype), right=sums) <= limit)


def _planted_error(n: int, dtype: np.dtype[Any]) -> Array:
    if n <= BLOCK:
        return _first_draws()[:n].astype(dtype)
    return _draws(n).astype(dtype, copy=False)


@cache
def _first_draws() -> Array:
    """These are kept, since seeding a generator takes as long as a small solve."""
    return _draws(BLOCK)


def _draws(n: int) -> Array:
    # The generator's own numbers are multiples of 2⁻⁵², so their sums would escape rounding.
    return np.random.default_rng(0).uniform(-0.999, 0.999, n)


def condition_number(system: ScaledSystem, inverse: Inverse) -> float:
    """Estimate ‖A‖∞‖A⁻¹‖∞ of the unscaled matrix, whose inverse is C·(R·A·C)⁻¹·R."""
    matrix = system.matrix
    (left, a), (right, b) = _weights(matrix.C), _weights(matrix.R)
    estimate = inverse_norm(inverse, _scratch(system), left, right)
    if not 0 < estimate < np.inf:
        return np.inf
    return max(to_float(matrix.norm * Fraction(estimate) * Fraction(2) ** (a + b)), 1.0)


def error_bound(system: ScaledSystem, inverse: Inverse, columns: Sequence[Array]) -> float:
    """Estimate ‖ |A⁻¹|·f ‖∞ / ‖x‖∞, where f covers the residual and all rounding errors.

    The norm is only estimated, so the residual counts twice, and the estimate has to look at the
    entry of x that one more refinement would change most.
    """
    matrix = system.matrix
    left, _ = _weights(matrix.C)
    rounding = matrix.u + matrix.terms * UNIT_ROUNDOFF["float64"]
    underflow = matrix.terms * float(np.finfo(float).smallest_subnormal)
    worst, r, changes = None, system.scratch, []
    for x, b in zip(columns, system.b, strict=True):
        if not b.any():
            continue
        norm = largest(x if left is None else x * left)[1]
        floor = underflow * (1 + largest(x)[1])
        matrix.residual(x, b, r)
        f = magnitudes(matrix.A, x)
        for k in blocks(len(f)):
            f[k] = (rounding * (f[k] + abs(b[k])) + 2 * abs(r[k]) + floor) / norm
        worst = f if worst is None else np.maximum(worst, f, out=f)
        i, change = largest(_weighted(inverse(r), left))
        changes.append((change / norm, i))
    if worst is None:
        return 0.0
    return float(inverse_norm(inverse, _scratch(system), left, worst, suspect=max(changes)[1]))


def inverse_norm(
    inverse: Inverse,
    v: Array,
    left: Array | None = None,
    right: Array | None = None,
    suspect: int | None = None,
) -> Scalar:
    """Estimate ‖diag(left)·A⁻¹·diag(right)‖∞ from below, by Hager's and Higham's method.

    It climbs from row to row of the inverse, from their mean, from an alternating sum of them and
    from the `suspect` row, and is rarely short by more than a factor of 3. v is a scratch vector.
    """
    n, one = len(v), ones(1, v.dtype)[0]
    visited: set[int] = set()

    def choose_row(i: int) -> None:
        visited.add(i)
        v[:] = 0 * one
        v[i] = one

    def climb() -> Scalar:
        """Go from the combination of rows in v to other rows, as long as their sums grow."""
        best = 0
        for _ in range(5):
            weight = one_norm(v)
            row = _weighted(inverse(_weighted(v, left), True), right)
            if (total := one_norm(row) / weight) <= best or total == np.inf:
                return max(total, best)
            best = total
            for k in blocks(n):
                row[k] = _signs(row[k])
            if (i := largest(_weighted(inverse(_weighted(row, right)), left))[0]) in visited:
                break
            choose_row(i)
        return best

    v[:] = one
    estimate = climb()
    for k in blocks(n):
        rising = np.arange(n + k.start, n + k.stop)
        v[k] = np.where(rising % 2, -rising, rising).astype(v.dtype) * (one / n)
    estimate = max(estimate, climb())
    if suspect is not None and suspect not in visited:
        choose_row(suspect)
        estimate = max(estimate, climb())
    return estimate


def _signs(v: Array) -> Array:
    """Return the numbers of modulus 1 that turn each entry of v into its modulus."""
    if v.dtype == object:
        return np.array([Fraction(-1 if x < 0 else 1) for x in v])
    return np.asarray(np.exp(-1j * np.angle(v)) if v.dtype.kind == "c" else np.copysign(1, v))


def _weighted(v: Array, weights: Array | None) -> Array:
    if weights is not None:
        v *= weights
    return v


def _weights(powers: Powers) -> tuple[Array | None, int]:
    """Write 2^powers as weights of at most 1 and a common exponent."""
    top = int(np.max(powers))
    return np.ldexp(1.0, powers - top) if np.ndim(powers) else None, top


def _scratch(system: ScaledSystem) -> Array:
    """A real matrix is estimated with real vectors, whatever b is."""
    dtype = system.matrix.A.ab.dtype
    return system.scratch if system.scratch.dtype == dtype else np.empty(len(system.scratch), dtype)
