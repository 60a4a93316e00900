"""The stretches of one starting value over which the growth stays under a limit."""

import math
from collections.abc import Sequence
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, Scalar, approximate, as_numbers, choose_dtype
from darboux.base.banded import BandedMatrix, as_banded, astype, leading
from darboux.base.errors import InputError
from darboux.factor.factoring import factor_band
from darboux.factor.sides import first_start
from darboux.factor.starts import as_start, start_cells
from darboux.stability.accuracy import scaled_norm
from darboux.stability.breakdowns import BreakdownValue, quick_breakdowns, start_position
from darboux.stability.sweep import SweepLU
from darboux.stability.theory import SIDES, check_side, lu_growth, side_rows, typical_gamma

Interval = tuple[float, float]

SAFE_FACTOR = 10  # A safe start costs less than one digit more than A = LU.
_MARGIN = 1e-9  # A cut is this wide on either side, which covers a breakdown value's rounding.
_SLIVER = 1e-7  # In a narrower stretch, rounding decides whether the growth is under the limit.
_HOPELESS = 100  # This far past the limit, a growth need not be known any better.
_FIRST_SHARES = np.array([0.03, 0.2, 0.35, 0.5, 0.65, 0.8, 0.97])
_NEAR_END = 2.0 ** -np.arange(3, 56)
_SHARES, _ROUNDS, _MOST_SPLIT = np.arange(1, 16) / 16, 6, 400
_BATCH_ENTRIES = 2**21


def safe_intervals(
    A: Any,
    *,
    start: Any = None,
    upper_start: Any = None,
    side: str = "lower",
    vary: int | None = None,
    limit: float | None = None,
) -> list[Interval]:
    """List the intervals (low, high) of real γ_vary in which the growth is under `limit`.

    The other starting values are held, and `vary=None` is γ₂. The default limit is ten times the
    growth of A = LU, which no start can beat. No interval holds a breakdown value.

    >>> A = [[1, 0, 0], [3, 1, 0], [2, 3, 1]]
    >>> [(round(low, 2), round(high, 2)) for low, high in safe_intervals(A)]
    [(-28.0, 2.93), (3.07, 31.0)]
    """
    A = as_banded(A)
    position = start_position(A.p if check_side(side) == "lower" else A.q, vary, side)
    if limit is not None and not (isinstance(limit, Real) and 0 < float(limit) < math.inf):
        raise InputError(f"The limit is {limit!r}. Give a positive, finite growth, such as 100.")
    rounded = astype(A, choose_dtype("float64", A.ab))
    with suppress(LinAlgError):  # Without factors here, another γ_vary may still give some.
        f = factor_band(rounded, start, upper_start, None)
        start = f.start if start is None else start
        upper_start = f.upper_start if upper_start is None else upper_start
    starts = [
        first_start(side_rows(rounded, name), start if isinstance(start, str) else None)
        if given is None
        else as_start(given, width, name)
        for given, width, name in ((start, A.p, "lower"), (upper_start, A.q, "upper"))
    ]
    breakdowns = quick_breakdowns(A, side, list(starts[SIDES.index(side)]), position)
    limit = safe_limit(rounded) if limit is None else float(limit)
    return intervals_between(breakdowns, rounded, starts, side, position, limit)


def safe_limit(A: BandedMatrix) -> float:
    return SAFE_FACTOR * lu_growth(A)[0]


def intervals_between(
    breakdowns: Sequence[BreakdownValue],
    A: BandedMatrix,
    starts: Sequence[Sequence[Scalar] | Array],
    side: str,
    position: int,
    limit: float,
) -> list[Interval]:
    """Cut the line at the breakdown values, and sample the smooth growth between them."""
    line = _Line(A, starts, SIDES.index(side), position, limit)
    if line.row >= A.n:  # This starting cell lies below the matrix, and changes nothing.
        return [(-math.inf, math.inf)] if line.heights(np.zeros(1))[0] < 0 else []
    centre, spread = typical_gamma(side_rows(A, side))
    # Floats may break down elsewhere than fractions, and they also list where a 0/0 is taken as 0.
    in_floats = quick_breakdowns(A, side, list(starts[line.which]), position, exact=False)
    values = [found.value for found in (*breakdowns, *in_floats) if abs(found.value) < 1e300]
    poles = np.array([complex(value) for value in values])
    margins = _MARGIN * np.maximum(abs(poles), spread)
    is_cut, reach = abs(poles.imag) <= margins, line.reach()
    lows = np.sort([-math.inf, reach, *(poles.real - margins)[is_cut]])
    highs = np.sort([-reach, math.inf, *(poles.real + margins)[is_cut]])
    is_gap = _is_wide(highs[:-1], lows[1:], spread)
    left, right = highs[:-1][is_gap], lows[1:][is_gap]

    # A complex breakdown value makes a finite spike, as wide as its distance from the line.
    spikes = poles.real[~is_cut, None] + poles.imag[~is_cut, None] * np.array([-2, -1, 0, 1, 2])
    knots = np.unique([*left, *right, *poles.real[~is_cut]])
    typical = centre + spread * np.sinh(np.linspace(-4, 4, 81))
    first = _between(knots[:-1], knots[1:], _FIRST_SHARES)
    t = np.concatenate([first, spikes.ravel(), typical, [0, line.present]])
    line.add(t[np.searchsorted(left, t) > np.searchsorted(right, t, side="right")])
    # Beside a breakdown value the growth can turn at any scale.
    is_hopeful = np.unique(np.searchsorted(left, line.t[line.height < math.log(3)]) - 1)
    near, far = left[is_hopeful], right[is_hopeful]
    for end, other in ((near, far), (far, near)):
        t = end[:, None] + (other - end)[:, None] * _NEAR_END
        # The breakdown value is a margin away from the end, so nothing turns much faster than that.
        line.add(t[abs(t - end[:, None]) > _MARGIN / 8 * np.maximum(abs(end), spread)[:, None]])
    line.add(np.concatenate([left, right]), math.inf)
    for _ in range(_ROUNDS):
        undecided = _undecided(line.t, line.height)
        low, high = line.t[undecided], line.t[undecided + 1]
        is_open = high - low > _MARGIN * np.maximum(abs(low), spread)
        line.add(_between(low[is_open], high[is_open], _SHARES))

    # Where rounding alone decides whether a divisor is zero, no value of that gap can be trusted.
    is_safe, gap = line.height < 0, np.searchsorted(left, line.t, side="right")
    by_chance = is_safe[:-2] & np.isin(line.t[1:-1], line.broken) & is_safe[2:]
    ends = np.flatnonzero(np.diff(is_safe & ~np.isin(gap, gap[1:-1][by_chance]))).reshape(-1, 2)
    found = [(float(line.t[before + 1]), float(line.t[last])) for before, last in ends]
    return [(low, high) for low, high in found if _is_wide(low, high, spread)]


def _is_wide(low: Scalar, high: Scalar, spread: float) -> Scalar:
    return high - low > _SLIVER * np.maximum(np.maximum(-low, high), max(spread, 1))


def _between(first: Array, last: Array, shares: Array) -> Array:
    """Return the points at these shares of each segment, without its ends."""
    points = first[:, None] + (last - first)[:, None] * shares
    return np.asarray(points[(points != first[:, None]) & (points != last[:, None])])


def _undecided(t: Array, height: Array) -> Array:
    """Find the segments where the growth may cross the limit, the widest first.

    Either their ends lie on both sides of it, or one end is a turning point from which the slope
    on either side, if it went on, would reach the limit.
    """
    crosses = np.diff(height < 0)
    with np.errstate(invalid="ignore"):
        rise = np.nan_to_num(np.diff(height), posinf=0, neginf=0)
    before, after, middle = rise[:-1], rise[1:], height[1:-1]
    turns_back = (before * after < 0) & ((before > 0) == (middle < 0))
    widths = np.diff(t)
    with np.errstate(all="ignore"):
        ratio = widths[1:] / widths[:-1]
        reach = np.maximum(abs(before) * (1 + ratio), abs(after) * (1 + 1 / ratio))
    is_close = turns_back & (abs(middle) < reach)
    segments = np.flatnonzero(crosses | np.pad(is_close, (0, 1)) | np.pad(is_close, (1, 0)))
    return segments[np.argsort(t[segments] - t[segments + 1])][:_MOST_SPLIT]


class _Line:
    """This holds sorted values `t` of one starting cell, and their `height`, log(growth/limit)."""

    def __init__(
        self,
        A: BandedMatrix,
        starts: Sequence[Sequence[Scalar] | Array],
        which: int,
        position: int,
        limit: float,
    ) -> None:
        self.A, self.which, self.position, self.limit = A, which, position, limit
        self.starts = [approximate(as_numbers(start, "start")).copy() for start in starts]
        self.present = float(self.starts[which][position].real)
        self.starts[which][position] = 0
        self.row = start_cells((A.p, A.q)[which])[position][0]
        self.t, self.height = np.zeros(0), np.zeros(0)
        self.broken: list[float] = []  # From these values the table broke down.
        self._blocks: dict[int, tuple[SweepLU, Array, float]] = {}

    def reach(self) -> float:
        """Bound the safe values. The growth is at least |t| times the pivot above it, over ‖A‖."""
        lu = SweepLU(leading(self.A, self.row), "float64")
        scale, norm = scaled_norm(self.A)
        with np.errstate(over="ignore"):
            return float(min(2 * self.limit * norm * (scale / abs(lu.U[-1, 0])), 1e300))

    def add(self, t: Array, height: float | None = None) -> None:
        heights = self.heights(t) if height is None else np.full(len(t), height)
        self.t, order = np.unique(np.append(t, self.t), return_index=True)
        self.height = np.append(heights, self.height)[order]

    def heights(self, t: Array) -> Array:
        """Measure ever more rows, and drop the values that the leading rows already rule out."""
        growth, rows = np.zeros(len(t)), 2 * max(self.A.p, self.A.q, 16)
        alive, ceiling = np.arange(len(t)), _HOPELESS * self.limit
        while len(alive):
            rows = self.A.n if 2 * rows > self.A.n or len(alive) < 300 else rows
            size = max(_BATCH_ENTRIES // (rows * (self.A.p + self.A.q)), 256)
            for part in np.array_split(alive, -(-len(alive) // size)):
                growth[part] = self._growth(t[part], rows)
            alive = alive[(growth[alive] < ceiling) & (rows < self.A.n)]
            rows *= 4
        self.broken += t[np.isinf(growth)].tolist()
        # The last factor keeps the ends safe when the growth is rounded in another way.
        return np.asarray(np.log(np.minimum(growth, ceiling) / self.limit * (1 + 1e-10)))

    def _growth(self, t: Array, rows: int) -> Array:
        """Return the part of the growth that lies in the leading rows."""
        if rows not in self._blocks:
            block, other = leading(self.A, rows), 1 - self.which
            lu = SweepLU(block, "float64", *self.starts)
            (scale, norm), (whole_scale, whole_norm) = scaled_norm(block), scaled_norm(self.A)
            share = scale / whole_scale * norm / whole_norm
            self._blocks[rows] = lu, lu.side(other, list(self.starts[other][:, None])), share
        lu, held, share = self._blocks[rows]
        start = np.repeat(self.starts[self.which][:, None], len(t), axis=1)
        start[self.position] = t
        varied = lu.side(self.which, list(start))
        sides = (varied, held) if self.which == 0 else (held, varied)
        return lu.measure("growth", *sides) * share
