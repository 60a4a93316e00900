"""The grid of the lab's map: its size, its range and the values along its axes."""

import math

import numpy as np

from darboux.base import Array, BandedMatrix
from darboux.stability import typical_range
from pages.model.limits import LAB_ROWS, LAB_WORK, MAP_POINTS, MAP_WORK, WHOLE_LAB_WORK, row_work


def lab_rows(A: BandedMatrix) -> int:
    """Take all rows if that stays quick, or else as many as a map of 101×101 points can have."""
    if A.n * row_work(A) <= WHOLE_LAB_WORK:
        return A.n
    return min(A.n, LAB_ROWS, max(LAB_WORK // (row_work(A) * 101**2), 2 * max(A.p, A.q)))


def map_points(A: BandedMatrix, measure: str, arithmetic: str, is_complex: bool) -> int:
    """Choose as many points along an axis as stay quick. Fewer are a subset of the most."""
    cost = (1 if measure == "growth" else 1.5) * (4 if arithmetic == "float16" else 1 + is_complex)
    work = row_work(A) * A.n
    fewest = 51 if work * 51**2 <= LAB_WORK else 21
    return next((n for n in (MAP_POINTS, 101) if cost * work * n**2 <= MAP_WORK), fewest)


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
    places = decimal_places(low, high, points)
    return np.array([round(x, places) + 0.0 for x in np.linspace(low, high, points).tolist()])


def decimal_places(low: float, high: float, points: int) -> int:
    return 2 - math.floor(math.log10((high - low) / points))


def rounded(x: float) -> float:
    return float(f"{x:.14g}")
