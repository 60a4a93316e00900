"""Choosing what to sweep: how many rows, how finely, over which range, from which starts."""

import math
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix
from darboux.factor.starts import start_cells
from darboux.stability.theory import side_rows, typical_gamma

WIDEST = 40  # p or q; a row costs p² array operations, and a map needs well over p rows
MOST_ROWS = 200
FINEST = 201  # points along an axis, odd so that round numbers lie on the grid
_WORK = 6 * 10**8  # operations on single numbers, about a second


class Plan(NamedTuple):
    rows: int
    points: int  # along each axis of a map


def plan(A: BandedMatrix) -> Plan:
    """As many rows and points as a map can have and still be quick."""
    per_row = A.p**2 + A.q**2 + 8 * (A.p + A.q) + 8
    rows = min(A.n, MOST_ROWS, max(_WORK // (per_row * 101**2), 2 * max(A.p, A.q)))
    points = math.isqrt(_WORK // (per_row * rows))
    return Plan(rows, next((n for n in (FINEST, 101, 51) if n <= points), 21))


def first_range(A: BandedMatrix, side: str) -> tuple[float, float]:
    """Round limits around the size that the side's γ's have, where its first poles lie."""
    centre, spread = typical_gamma(side_rows(A, side))
    return round_range(centre - 2.2 * spread, centre + 2.2 * spread)


def round_range(low: float, high: float) -> tuple[float, float]:
    """The range widened to round limits."""
    width = high - low
    unit = 10.0 ** math.floor(math.log10(width / 4))
    unit *= 5 if width > 20 * unit else 2 if width > 10 * unit else 1
    return tidy(math.floor(low / unit) * unit), tidy(math.ceil(high / unit) * unit)


def axis(low: float, high: float, points: int) -> Array:
    """Evenly spaced decimals, as short as the spacing allows, so that each can be typed."""
    places = 2 - math.floor(math.log10((high - low) / points))
    return np.array([round(x, places) + 0.0 for x in np.linspace(low, high, points).tolist()])


def tidy(x: float) -> float:
    return float(f"{x:.14g}")


def scattered_starts(A: BandedMatrix, size: int, seed: int = 0) -> tuple[list[Array], list[Array]]:
    """Seeded real starts for both sides, from a tenth of the γ's typical size to 1,000 times it."""
    random = np.random.RandomState(seed)
    reach = 10 ** (4 * random.rand(size) ** 2 - 1)

    def draw(side: str, p: int) -> list[Array]:
        centre, spread = typical_gamma(side_rows(A, side)) if p > 1 else (0, 1)
        shared = reach ** (1 / max(p - 1, 1))  # a path multiplies up to p − 1 starting values
        return [centre + spread * shared * random.standard_normal(size) for _ in start_cells(p)]

    return draw("lower", A.p), draw("upper", A.q)
