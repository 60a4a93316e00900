"""The grid of the lab's map: its size, its range and the values along its axes."""

import math
from typing import NamedTuple

import numpy as np

from darboux.base import Array, BandedMatrix
from darboux.stability import typical_range
from pages.model.limits import LAB_ROWS, MAP_POINTS, MAP_WORK


class GridSize(NamedTuple):
    rows: int
    points: int  # A map has this many along each axis.


def grid_size(A: BandedMatrix) -> GridSize:
    """Choose as many rows and points as a map can have and still be quick."""
    per_row = A.p**2 + A.q**2 + 8 * (A.p + A.q) + 8
    rows = min(A.n, LAB_ROWS, max(MAP_WORK // (per_row * 101**2), 2 * max(A.p, A.q)))
    points = math.isqrt(MAP_WORK // (per_row * rows))
    return GridSize(rows, next((n for n in (MAP_POINTS, 101, 51) if n <= points), 21))


def first_range(A: BandedMatrix, side: str) -> tuple[float, float]:
    """Return a range with round limits that holds the side's first breakdown values."""
    return round_range(*typical_range(A, side))


def round_range(low: float, high: float) -> tuple[float, float]:
    """Widen the range to round limits."""
    width = high - low
    unit = 10.0 ** math.floor(math.log10(width / 4))
    unit *= 5 if width > 20 * unit else 2 if width > 10 * unit else 1
    return rounded(math.floor(low / unit) * unit), rounded(math.ceil(high / unit) * unit)


def axis_values(low: float, high: float, points: int) -> Array:
    """Return evenly spaced decimals, as short as the spacing allows, so that each can be typed."""
    places = 2 - math.floor(math.log10((high - low) / points))
    return np.array([round(x, places) + 0.0 for x in np.linspace(low, high, points).tolist()])


def rounded(x: float) -> float:
    return float(f"{x:.14g}")
