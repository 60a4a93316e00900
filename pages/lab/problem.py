"""The lab's problem: the leading rows of A, and all starting values in one list."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from darboux.base import (
    Array,
    BandedMatrix,
    BreakdownError,
    InputError,
    Scalar,
    astype,
    choose_dtype,
    count,
    gamma_name,
    leading,
)
from darboux.factor import Factors, preset, start_cells, start_indices
from darboux.stability import (
    SIDES,
    BreakdownValue,
    Cause,
    Culprit,
    cause,
    end_at,
    predicted_limits,
    quick_breakdowns,
    safe_limit,
    trajectory,
)
from pages.lab.grid import first_range, lab_rows, round_range
from pages.model.built import BuiltProblem
from pages.model.limits import MOST_PINS
from pages.model.problem import as_typed, join_list, parse_list
from pages.model.trials import Trial

Window = tuple[float, float, float, float]


@dataclass(frozen=True)
class Axis:
    """An axis varies one starting value. Links store its key: 2 for γ₂, u2 for γ′₂."""

    key: str
    name: str
    side: str
    cell: tuple[int, int]
    position: int


class LabProblem:
    def __init__(self, built: BuiltProblem) -> None:
        self.built, self.p, self.q = built, built.A.p, built.A.q
        self.leading_block = leading(built.A, lab_rows(built.A))  # in fractions, if the problem is
        self.A: BandedMatrix = astype(
            self.leading_block, choose_dtype("float64", self.leading_block.ab)
        )
        self.values: list[Scalar] = [*built.start, *built.upper_start]
        cells = [
            (k, side, cell)
            for side, width in zip(SIDES, (self.p, self.q), strict=True)
            for k, cell in zip(start_indices(width), start_cells(width), strict=True)
        ]
        axes = [
            Axis(f"{'u' * (side == 'upper')}{k}", gamma_name(k, side), side, cell, i)
            for i, (k, side, cell) in enumerate(cells)
        ]
        self.axes = {axis.key: axis for axis in axes}
        self.arithmetic = "float64" if built.arithmetic == "exact" else built.arithmetic
        self._breakdowns: dict[Axis, list[BreakdownValue]] = {}

    @cached_property
    def is_real(self) -> bool:
        return self.A.ab.dtype.kind != "c" and not any(isinstance(x, complex) for x in self.values)

    @property
    def is_cut(self) -> bool:
        """Tell whether the lab covers only the leading rows."""
        return self.A.n < self.built.A.n

    @cached_property
    def whole(self) -> BandedMatrix:
        """This is all of A, in double precision."""
        return astype(self.built.A, choose_dtype("float64", self.built.A.ab))

    @cached_property
    def limit(self) -> float:
        """A start is safe if its growth in all rows is under this."""
        return safe_limit(self.whole)

    @cached_property
    def breaks_down(self) -> bool:
        """Tell whether the present start does in the lab's rows, whatever float64 makes of it."""
        f = self.built.outcome
        return isinstance(f, BreakdownError) and f.table.position(f.gamma_index)[0] < self.A.n

    def columns(self, side: str, trial: Trial | None = None) -> Array:
        """Return the γ's of a trial or of the present start, in float64.

        They end where the table breaks down in its own arithmetic, which rounding might miss.
        """
        g = trajectory(self.A, *self.sides(trial.values if trial else self.values), side)
        f = self.built.outcome
        if trial and trial.broken_side == side:
            end_at(g, trial.broken_cell)
        elif not trial and isinstance(f, BreakdownError) and f.side == side:
            end_at(g, f.gamma_index)
        return g

    @property
    def growth(self) -> float:
        """This is the present start's growth in all rows."""
        f = self.built.outcome
        return f.growth if isinstance(f, Factors) else math.inf

    @property
    def is_safe(self) -> bool:
        return self.growth < self.limit

    @cached_property
    def cause(self) -> Cause | None:
        f = self.built.outcome
        return cause(self.whole, f) if isinstance(f, Factors) else None

    @property
    def culprit(self) -> Culprit | None:
        """This is the cell that breaks down, or that makes the start unsafe, if one does."""
        f = self.built.outcome
        if isinstance(f, BreakdownError):
            return Culprit(f.side, *f.table.position(f.gamma_index))
        return self.cause.culprit if self.cause and not self.is_safe else None

    @cached_property
    def roots(self) -> dict[str, Array | None]:
        """These are each side's predicted limits. Finding them reads all of A."""
        return {side: predicted_limits(self.whole, side) for side in SIDES}

    def place_in_side(self, axis: Axis) -> int:
        return axis.position - (len(self.built.start) if axis.side == "upper" else 0)

    def width(self, side: str) -> int:
        return self.p if side == "lower" else self.q

    def sides(self, values: Sequence[Any]) -> tuple[list[Any], list[Any]]:
        """Split a list like `values` into (start, upper_start)."""
        return list(values[: len(self.built.start)]), list(values[len(self.built.start) :])

    def changes(self, values: Sequence[Scalar]) -> dict[str, str]:
        """Return the fields of the problem that make these the starting data."""
        fields = {}
        names, old = ("start", "upper_start"), self.sides(self.values)
        for name, width, new, was in zip(
            names, (self.p, self.q), self.sides(values), old, strict=True
        ):
            if new != was:
                fields[name] = preset_name(new, width) or join_list(new)
        return fields

    def edits(self, values: Sequence[Scalar]) -> list[tuple[str, tuple[int, int], str]]:
        """List only the cells that differ, since a click may also have committed another."""
        return [
            ("start" if axis.side == "lower" else "upper_start", axis.cell, as_typed(value))
            for axis, value, old in zip(self.axes.values(), values, self.values, strict=True)
            if as_typed(value) != as_typed(old)
        ]

    def first_window(self, x: Axis, y: Axis | None, trials: Sequence[Trial]) -> Window:
        """Return the range that holds the nearby starts and breakdowns. Without y, x is complex."""
        points = [self.point(x, y, start) for start in (self.values, *(t.values for t in trials))]
        xs, ys = zip(*points, strict=True)
        poles = [float(found.value.real) for found in self.breakdowns(x)]
        low, high = _narrowed(*_including(*first_range(self.A, x.side), xs), [*xs, *poles])
        half = (high - low) / 2
        up = first_range(self.A, y.side) if y else round_range(-half, half)
        return low, high, *_including(*up, ys)

    def breakdowns(self, axis: Axis) -> list[BreakdownValue]:
        """List the values of one cell that break down in the lab's rows, with the others held."""
        if axis not in self._breakdowns:
            self._breakdowns[axis] = self.breakdowns_from(axis, self.values)
        return self._breakdowns[axis]

    def breakdowns_from(self, axis: Axis, values: Sequence[Scalar]) -> list[BreakdownValue]:
        start = self.sides(values)[axis.side == "upper"]
        found = quick_breakdowns(self.leading_block, axis.side, start, self.place_in_side(axis))
        return [breakdown for breakdown in found if abs(breakdown.value) < 1e300]

    def point(self, x: Axis, y: Axis | None, values: Sequence[Scalar]) -> tuple[float, float]:
        """Return the coordinates of a start on the map."""
        z = complex(values[x.position])
        return z.real, complex(values[y.position]).real if y else z.imag

    def parse_axes(self, text: str) -> list[Axis]:
        keys = text.split(",")
        if (
            not all(key in self.axes for key in keys)
            or len(set(keys)) != len(keys)
            or len(keys) > 2
        ):
            raise InputError(f"Name one or two of {', '.join(list(self.axes)[:12])}.")
        return [self.axes[key] for key in keys]

    def parse_pins(self, text: str) -> list[list[Scalar]]:
        pins = [parse_list(pin) for pin in text.split("|")]
        if len(pins) > MOST_PINS or any(len(pin) != len(self.values) for pin in pins):
            raise InputError(
                f"Give up to {MOST_PINS} lists of {count(len(self.values), 'value')}, "
                "with | between them."
            )
        return pins


def preset_name(values: Sequence[Scalar], width: int) -> str | None:
    return next(
        (key for key in ("zeros", "ones", "golden") if preset(key, width) == [*values]), None
    )


def parse_window(text: str) -> Window:
    values = parse_list(text)
    if len(values) != 4 or any(isinstance(x, complex) for x in values):
        raise InputError("Give four real numbers: from and to, across and then upwards.")
    x0, x1, y0, y1 = map(float, values)
    for low, high in ((x0, x1), (y0, y1)):
        if high - low <= max(1e-10 * max(abs(low), abs(high)), 1e-100) or high - low > 1e100:
            raise InputError(
                "Each range must run upwards, over more than the tenth digit and less than 1e100."
            )
    return x0, x1, y0, y1


def _narrowed(low: float, high: float, values: Sequence[float]) -> tuple[float, float]:
    """Cut off the ends of a range where they are far from all of the values in it."""
    inside = [x for x in values if low <= x <= high] or [low, high]
    margin = max(max(inside) - min(inside), (high - low) / 10)
    return round_range(max(low, min(inside) - margin), min(high, max(inside) + margin))


def _including(low: float, high: float, values: Sequence[float]) -> tuple[float, float]:
    width = high - low
    near = [x for x in values if low - 2 * width < x < high + 2 * width and not low < x < high]
    if not near:
        return low, high
    return round_range(min(low, min(near) - width / 10), max(high, max(near) + width / 10))
