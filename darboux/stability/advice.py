"""If no real value of one starting cell is safe, another single change may be."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Scalar
from darboux.base.banded import BandedMatrix
from darboux.stability.sweep import sweep
from darboux.stability.theory import side_rows, typical_gamma

_MOST_CELLS = 42  # With more starting values than this, one of them alone mends little.
_OFFSETS = np.linspace(-2.4, 2.4, 25)


class Change(NamedTuple):
    position: int  # This counts through the lower side's starting values, and then the upper's.
    value: Scalar
    growth: float


def safe_change(
    A: BandedMatrix, starts: tuple[Sequence[Scalar], Sequence[Scalar]], varied: int, limit: float
) -> Change | None:
    """Try real values in each other cell, and then complex ones in the cell `varied`."""
    held, lower = [complex(value) for start in starts for value in start], len(starts[0])
    if len(held) > _MOST_CELLS:
        return None
    scales = [typical_gamma(side_rows(A, side)) for side in ("lower", "upper")]
    changes = []
    for position in range(len(held)):
        centre, spread = scales[position >= lower]
        heights = (0.3, 1) if position == varied else (0,)
        for z in (centre + spread * complex(x, y) for x in _OFFSETS for y in heights):
            changes.append((position, complex(f"{z.real:.2g}{z.imag:+.2g}j")))
    batch = np.repeat(np.array(held)[:, None], len(changes), axis=1)
    for column, (position, value) in enumerate(changes):
        batch[position, column] = value
    growths = sweep(A, list(batch[:lower]), list(batch[lower:])).values.tolist()
    safe = [
        Change(*change, rho) for change, rho in zip(changes, growths, strict=True) if rho < limit
    ]
    return min(safe, key=lambda change: (change.position == varied, change.growth), default=None)
