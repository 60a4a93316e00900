"""How the growth depends on N and on p, and which simple law fits that."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, Scalar
from darboux.base.banded import BandedMatrix, leading
from darboux.factor.bidiagonal import growth, lower_factors, upper_factors
from darboux.factor.lu import band_lu
from darboux.factor.starts import preset, start_cells
from darboux.stability.sweep import SweepLU
from darboux.stability.trajectories import both_sides

RANDOM_STARTS = 100  # So many are real, and as many complex.
_FEWEST_POINTS, LEAST_RANGE = 4, 30  # A law needs so many p, or N to rise by this factor.
_LEVEL = 1.5  # Growths within this factor count as the same.
_SLOPE_ERROR = 0.3  # A slope must be this near to a whole number to be named as one.
_SCATTER = 0.45  # A law may miss its points by so many powers of ten, in the root mean square.


class Law(NamedTuple):
    """The growth is about scale, scale·Nᵏ or scale·kᵖ, with k = `rate`, from `first` on."""

    kind: Literal["bounded", "power", "geometric"]
    rate: float
    scale: float
    first: int

    def at(self, x: Array) -> Array:
        return np.asarray(self.scale * (self.rate**x if self.kind == "geometric" else x**self.rate))


def growth_by_size(
    A: BandedMatrix, start: Sequence[Scalar], upper_start: Sequence[Scalar], sizes: Sequence[int]
) -> Array:
    """Return one start's growth on the leading blocks of these sizes, or ∞ past a breakdown."""
    lower, upper = (g[..., None] for g in both_sides(A, start, upper_start))
    return _of_blocks(A, band_lu(A)[1], lower, upper, sizes)[:, 0]


def random_starts(p: int, reach: float) -> Array:
    """Draw starts as [cell, kind, start]: real ones within ±reach, then the same made complex.

    An imaginary part is at least a tenth of the reach, which keeps it off the real line.
    """
    random, shape = np.random.RandomState(0), (len(start_cells(p)), RANDOM_STARTS)
    real = random.uniform(-reach, reach, shape)
    return np.stack([real, real + 1j * random.uniform(reach / 10, reach, shape)], axis=1)


def random_growth(A: BandedMatrix, sizes: Sequence[int], reach: float) -> Array:
    """Return the growth of random starts on the leading blocks, as [size, kind, start].

    They are on the lower side, if it has starting data. The other side has the golden start.
    """
    varied = 0 if A.p > 1 else 1
    starts = random_starts((A.p, A.q)[varied], reach)
    lu = SweepLU(A, "float64", starts)
    sides = [np.zeros((A.n - 1, 0, 1))] * 2
    if min(A.p, A.q) > 1 or A.p == 1:
        sides = [g[..., None] for g in both_sides(A, preset("golden", A.p), preset("golden", A.q))]
    sides[varied] = lu.side(varied, [cell.ravel() for cell in starts])
    return _of_blocks(A, lu.U, sides[0], sides[1], sizes).reshape(len(sizes), 2, -1)


def _of_blocks(
    A: BandedMatrix, U: Array, lower: Array, upper: Array, sizes: Sequence[int]
) -> Array:
    """By the paper's theorem (12), a leading block's factors are the blocks of A's factors."""
    U, lower, upper = abs(U[..., None]), abs(lower), abs(upper)
    found = []
    for n in sizes:
        M = upper[: n - 1] if A.q > 1 else None
        found.append(growth(leading(A, n), lower_factors(lower[: n - 1]) + upper_factors(U[:n], M)))
    return np.array(found)


def law_in_size(sizes: Array, values: Array) -> Law | None:
    """Tell whether the growth levels off or rises like a power of N, if the range can show it."""
    if sizes[-1] < LEAST_RANGE * sizes[0] or not np.isfinite(values).all():
        return None
    x, y = np.log10(sizes), np.log10(values)
    # Growth rises in jumps, so one level stretch counts only after a slow rise.
    tail, last = sizes >= sizes[-1] / 100, sizes >= sizes[-1] / 10
    if np.polyfit(x[tail], y[tail], 1)[0] < _SLOPE_ERROR:
        return _bounded(sizes[last], values[last])
    slope = np.polyfit(x, y, 1)[0]
    power = max(round(slope), 1)
    rest = y - power * x
    # A jump near the beginning can give the whole range a slope that its later half lacks.
    later = x >= x[x <= (x[0] + x[-1]) / 2][-1]
    still_rises = np.polyfit(x[later], y[later], 1)[0] > power / 2
    fits = still_rises and abs(slope - power) < _SLOPE_ERROR and rest.std() < _SCATTER
    return Law("power", power, float(10 ** rest.mean()), int(sizes[0])) if fits else None


def law_in_width(widths: Array, values: Array) -> Law | None:
    if len(widths) < _FEWEST_POINTS or not np.isfinite(values).all():
        return None
    if law := _bounded(widths, values):
        return law
    y = np.log10(values)
    slope, offset = np.polyfit(widths, y, 1)
    # A line fits only if it explains nearly all of the rise.
    fits = slope > 0 and (y - slope * widths).std() < y.std() / 3
    return Law("geometric", float(10**slope), float(10**offset), int(widths[0])) if fits else None


def _bounded(x: Array, values: Array) -> Law | None:
    is_level = values.max() < _LEVEL * values.min()
    return Law("bounded", 0, float(values.max()), int(x[0])) if is_level else None
