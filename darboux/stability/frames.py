"""One starting value is swept while the others stay, and the whole table is kept for each value."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, Scalar, approximate, as_numbers
from darboux.base.banded import BandedMatrix
from darboux.stability.sweep import Sweep, SweepLU


class Frames(NamedTuple):
    """The first axis of each array runs over the values that were swept."""

    g: Array  # This is g[frame, m − 1, s − 1], with NaN from a breakdown on.
    growth: Array
    backward_error: Array  # It is that of an unrefined solve for the known x.
    crossings: Array  # It tells whether a breakdown lies between a frame and the next.


def sweep_frames(
    A: BandedMatrix,
    starts: tuple[Sequence[Scalar], Sequence[Scalar]],
    arithmetic: str,
    swept: Mapping[tuple[int, int], Array],
) -> Iterator[Frames]:
    """Sweep each listed starting value. A key is its side, 0 for the lower, and its position."""
    fixed = [approximate(as_numbers(start, "start")) for start in starts]
    lu = SweepLU(A, arithmetic, *fixed, *swept.values())
    present = [lu.side(which, list(start[:, None])) for which, start in enumerate(fixed)]
    for (which, position), values in swept.items():
        start = [np.full(len(values), x) for x in fixed[which]]
        start[position] = values
        sides = list(present)
        sides[which] = side = lu.side(which, start)
        growth, error = (lu.measure(name, *sides) for name in ("growth", "backward"))
        g = approximate(side.g).reshape(-1, len(values)).T
        g = np.where(np.logical_or.accumulate(~np.isfinite(g), axis=1), np.nan, g)
        crossings = Sweep(growth, side.signs).crossings(0) > 0
        yield Frames(g.reshape(len(values), *side.g.shape[:2]), growth, error, crossings)
