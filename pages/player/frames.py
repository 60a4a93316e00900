"""The frames of a drag: the package sweeps one starting value, and the browser looks them up."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base import (
    Array,
    InputError,
    Scalar,
    ZeroPivotError,
    astype,
    choose_dtype,
    leading,
    marked_all,
    short,
    short_all,
)
from darboux.factor import Factors, start_cells, start_indices
from darboux.stability import (
    Frames,
    sweep_frames,
    tidy_values,
    typical_range,
    with_exact_breakdowns,
)
from pages.model.built import BuiltProblem
from pages.model.limits import DRAG_FRAMES, DRAG_NUMBERS, OFFLINE_NUMBERS, PREPARED_NUMBERS
from pages.model.problem import as_typed

SIDES = ("lower", "upper")
_FEWEST_FRAMES = 21


def drag_frames(built: BuiltProblem, wanted: str = "", offline: bool = False) -> dict[str, Any]:
    """Return the sweeps by their cell, as in "lower-2".

    A small problem gets all of them at once. A larger one gets only the `wanted` one, which the
    browser asks for as the pointer reaches that cell.
    """
    tables, starts = built.leading_tables.tables, (built.start, built.upper_start)
    if isinstance(built.leading_tables.cut, ZeroPivotError):
        return {}
    n = built.leading_tables.n
    cells = {
        f"{table.side}-{k}": (which, position, (n - 1) * table.p)
        for which, table in enumerate(tables)
        for position, (k, (m, _)) in enumerate(
            zip(start_indices(table.p), start_cells(table.p), strict=True)
        )
        if m < n
    }
    total = sum(size for *_, size in cells.values())
    if not offline and total * DRAG_FRAMES > PREPARED_NUMBERS:
        cells = {name: cell for name, cell in cells.items() if name == wanted}
        total = sum(size for *_, size in cells.values())
    if not cells:
        return {}
    budget = OFFLINE_NUMBERS if offline else DRAG_NUMBERS
    most = min(max(budget // total, _FEWEST_FRAMES), DRAG_FRAMES)
    names = list(cells)[: max(len(cells) * budget // (most * total), 1)]
    arithmetic = "float64" if built.arithmetic == "exact" else built.arithmetic
    with suppress(LinAlgError, InputError):  # In floats the matrix may have no LU, and no frames.
        A = leading(built.A, n)
        A = astype(A, choose_dtype("float64", A.ab))
        ranges = [typical_range(A, table.side) for table in tables]
        grids = {
            (which, position): _grid(starts[which][position], *ranges[which], most)
            for which, position, _ in map(cells.__getitem__, names)
        }
        swept = {key: values for key, (values, _) in grids.items()}
        rows = f", first {n} rows" * (n < built.A.n)
        sweeps = {}
        computed = sweep_frames(A, starts, arithmetic, swept)
        for name, (cell, grid), frames in zip(names, grids.items(), computed, strict=True):
            if built.arithmetic == "exact":
                frames = _as_in_fractions(frames, built, cell, *grid)
            sweeps[name] = _sweep(*grid, frames) | {"arithmetic": arithmetic + rows}
        return sweeps
    return {}


def _as_in_fractions(
    frames: Frames, built: BuiltProblem, cell: tuple[int, int], values: Array, present: int
) -> Frames:
    """Frames are computed in floats. Whether a table breaks down, the fractions decide."""
    top, starts = built.leading_tables, (built.start, built.upper_start)
    exact = [Fraction(as_typed(value)) for value in values.tolist()]
    exact[present] = starts[cell[0]][cell[1]]
    frames = with_exact_breakdowns(frames, leading(built.A, top.n), starts, cell, exact)
    if top.breakdowns:
        frames.growth[present] = frames.backward_error[present] = np.inf
    elif np.isinf(frames.growth[present]) and isinstance(built.outcome, Factors):
        frames.growth[present] = built.outcome.growth
    return frames


def _grid(value: Scalar, low: float, high: float, most: int) -> tuple[Array, int]:
    """Return tidy decimals over the range, and the place of the present value among them."""
    z = complex(value)
    width = max(high - low, abs(z.real) / 4)
    if not low + width / 10 < z.real < high - width / 10:
        low = z.real - width / 2
    values = np.unique([z.real, *tidy_values(low, low + width, most)])
    return values + z.imag * 1j if z.imag else values, int(np.searchsorted(values, z.real))


def _sweep(values: Array, present: int, frames: Frames) -> dict[str, Any]:
    places = np.interp(frames.breakdowns, values.real, range(len(values)), np.nan, np.nan)
    broken = np.flatnonzero(np.isnan(frames.g[:, -1, -1]))
    heights = np.log10(np.clip(frames.growth, 1, 1e300))
    finite = heights[np.isfinite(frames.growth)]
    floor, ceiling = (finite.min(), np.quantile(finite, 0.97)) if finite.size else (0, 1)
    heights = np.minimum((heights - floor) / max(ceiling - floor, 1), 1)
    cells, size = marked_all(frames.g.ravel()), frames.g[0].size
    return {
        "values": [as_typed(value) for value in values.tolist()],
        "texts": marked_all(values),
        "present": present,
        "tables": [" ".join(cells[k : k + size]) for k in range(0, len(cells), size)],
        "growth": short_all(frames.growth, 3),
        "error": short_all(frames.backward_error, 2),
        "heights": heights.round(2).tolist(),
        "breakdowns": np.union1d(broken, places[~np.isnan(places)].round(2)).tolist(),
        "ends": [short(values[0].real), short(values[-1].real)],
    }
