"""Typical ranges and seeded samples of starting data, and the errors that they cause."""

import math
from collections.abc import Sequence

import numpy as np

from darboux.base.arithmetic import Array, Scalar
from darboux.base.banded import BandedMatrix
from darboux.factor.starts import start_cells
from darboux.stability.sweep import sweep_measures
from darboux.stability.theory import side_rows, typical_gamma


def typical_range(A: BandedMatrix, side: str) -> tuple[float, float]:
    """Return an interval around the side's typical γ, where its first breakdown values lie."""
    centre, spread = typical_gamma(side_rows(A, side))
    return centre - 2.2 * spread, centre + 2.2 * spread


def tidy_values(low: float, high: float, most: int) -> Array:
    """Cover a range with fewer than `most` decimals, 1, 2 or 5 times a power of ten apart."""
    exponent = math.floor(math.log10((high - low) / most))
    step = next(m for m in (1, 2, 5, 10, 20) if (high - low) / (m * 10.0**exponent) <= most - 3)
    spacing = step * 10.0**exponent
    ticks = range(math.floor(low / spacing), math.ceil(high / spacing) + 1)
    return np.array([float(f"{k * step}e{exponent}") for k in ticks])


def scattered_starts(A: BandedMatrix, size: int, seed: int = 0) -> tuple[list[Array], list[Array]]:
    """Draw real starts for both sides, from a tenth of a typical γ to 1,000 times it."""
    random = np.random.RandomState(seed)
    reach = 10 ** (4 * random.rand(size) ** 2 - 1)

    def draw(side: str, p: int) -> list[Array]:
        centre, spread = typical_gamma(side_rows(A, side)) if p > 1 else (0, 1)
        shared = reach ** (1 / max(p - 1, 1))  # A path multiplies up to p − 1 starting values.
        return [centre + spread * shared * random.standard_normal(size) for _ in start_cells(p)]

    return draw("lower", A.p), draw("upper", A.q)


def growth_and_error(
    A: BandedMatrix, start: Sequence[Scalar], upper_start: Sequence[Scalar], arithmetic: str
) -> tuple[Array, Array]:
    """Return the growth of each start, and the backward error of its unrefined solve."""
    growth, error = sweep_measures(A, start, upper_start, ("growth", "backward"), arithmetic)
    return growth.values, error.values


def largest_error_ratio(growth: Array, error: Array, unit_roundoff: float) -> float:
    """Return the least c for which every backward error is at most c·u·ρ."""
    return float((error / growth).max() / unit_roundoff)
