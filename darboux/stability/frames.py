"""One starting value is swept while the others stay, and the whole table is kept for each value."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, Scalar, approximate, as_numbers
from darboux.base.banded import BandedMatrix
from darboux.factor.sides import partial_tables
from darboux.stability.breakdowns import EXACT_PROBES, SHORT_DIGITS, quick_breakdowns
from darboux.stability.sweep import SweepLU
from darboux.stability.theory import SIDES
from darboux.stability.trajectories import end_at


class Frames(NamedTuple):
    """The first axis of each array runs over the values that were swept."""

    g: Array  # This is g[frame, m − 1, s − 1], with NaN from a breakdown on.
    growth: Array
    backward_error: Array  # It is that of an unrefined solve for the known x.
    breakdowns: Array  # These are the real parts of the breakdown values on the swept line.


def sweep_frames(
    A: BandedMatrix,
    starts: tuple[Sequence[Scalar], Sequence[Scalar]],
    arithmetic: str,
    swept: Mapping[tuple[int, int], Array],
) -> Iterator[Frames]:
    """Sweep each listed starting value. A key is its side, 0 for the lower, and its position."""
    fixed = [approximate(as_numbers(start, "start")) for start in starts]
    lu = SweepLU(A, arithmetic, *fixed, *swept.values())
    # All sweeps go in one batch, since a small table costs the same for one value as for hundreds.
    ends = np.cumsum([0, *map(len, swept.values())])
    parts = [slice(*pair) for pair in pairwise(ends)]
    with np.errstate(over="ignore"):
        batch = [np.repeat(start[:, None].astype(lu.dtype), ends[-1], axis=1) for start in fixed]
        for ((which, position), values), part in zip(swept.items(), parts, strict=True):
            batch[which][position, part] = values
    sides = [lu.side(which, list(start)) for which, start in enumerate(batch)]
    growth, error = (lu.measure(name, *sides) for name in ("growth", "backward"))
    for ((which, position), values), part in zip(swept.items(), parts, strict=True):
        side = sides[which]
        g = approximate(side[..., part]).reshape(-1, part.stop - part.start).T
        g = np.where(np.logical_or.accumulate(~np.isfinite(g), axis=1), np.nan, g)
        found = quick_breakdowns(A, SIDES[which], starts[which], position, exact=False)
        poles = np.array([breakdown.value for breakdown in found])
        on_line = poles[np.isclose(poles.imag, values[0].imag)].real
        yield Frames(g.reshape(-1, *side.shape[:2]), growth[part], error[part], on_line)


def with_exact_breakdowns(
    frames: Frames,
    A: BandedMatrix,
    starts: tuple[Sequence[Scalar], Sequence[Scalar]],
    swept: tuple[int, int],
    values: Sequence[Fraction],
) -> Frames:
    """End each frame where its table in fractions breaks down, which floats may step over."""
    which, position = swept
    found = quick_breakdowns(A, SIDES[which], starts[which], position)
    poles = {pole.value: pole.k for pole in found}
    # What breaks down from a value that is no pole does so from every other one too.
    probed = [list(start) for start in starts]
    probed[which][position] = EXACT_PROBES[0]
    tables = partial_tables(A, probed[0], probed[1], "exact", SHORT_DIGITS).tables
    always = {table.side: table.broken for table in tables if table.broken}
    g, growth, error = frames.g.copy(), frames.growth.copy(), frames.backward_error.copy()
    for frame, value in enumerate(values):
        k = poles.get(value, always.get(SIDES[which]))
        if k:
            end_at(g[frame], k)
        if k or always:
            growth[frame] = error[frame] = np.inf
    return Frames(g, growth, error, frames.breakdowns)
