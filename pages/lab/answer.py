"""The lab's answer in words: which values are safe, how the present start fares, what helps."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import NamedTuple

from darboux.base import BreakdownError, count, equation, gamma_name, short
from darboux.factor import Factorization
from darboux.stability import (
    HARMLESS,
    BreakdownValue,
    Interval,
    intervals_between,
    leaves_digits,
    preset_advice,
    quick_breakdowns,
    safe_change,
)
from pages.lab.problem import Axis, LabProblem


class Line(NamedTuple):
    """This is what happens along one starting value, in the lab's rows, with the others held."""

    axis: Axis
    breakdowns: list[BreakdownValue]
    safe: list[Interval]


def along(lab: LabProblem, axis: Axis) -> Line:
    breakdowns = breakdowns_along(lab, axis, lab.values)
    starts, position = lab.sides(lab.values), lab.place_in_side(axis)
    safe = intervals_between(breakdowns, lab.A, starts, axis.side, position, lab.limit)
    return Line(axis, breakdowns, safe)


def breakdowns_along(lab: LabProblem, axis: Axis, values: Sequence[object]) -> list[BreakdownValue]:
    start = lab.sides(values)[axis.side == "upper"]
    found = quick_breakdowns(lab.leading_block, axis.side, start, lab.place_in_side(axis))
    return [breakdown for breakdown in found if abs(breakdown.value) < 1e300]


def nearest_breakdown(lab: LabProblem, line: Line) -> BreakdownValue | None:
    present = lab.values[line.axis.position]
    return min(line.breakdowns, key=lambda found: abs(found.value - present), default=None)


def safety(lab: LabProblem, line: Line, in_view: Interval) -> str:
    """Name the widest safe stretch in view, and the one that holds the start."""
    name, present = line.axis.name, complex(lab.values[line.axis.position])
    conditions = []
    if lab.is_cut:
        conditions.append(f"in the first {lab.A.n} rows")
    if len(lab.values) > 1:
        conditions.append(f"with the other {'values' if len(lab.values) > 2 else 'value'} held")
    if line.safe:
        seen = [(low, high) for low, high in line.safe if low < in_view[1] and high > in_view[0]]
        widest = max(seen or line.safe, key=lambda stretch: stretch[1] - stretch[0])
        own = [(low, high) for low, high in line.safe if low <= present.real <= high]
        named = sorted({widest, *own})
        parts = [f"from {' to '.join(_ends(*stretch))}" for stretch in named]
        if others := len(line.safe) - len(named):
            parts.append(f"in {count(others, 'other stretch', 'other stretches')}")
        listed = f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0]
        claim = f"{'a real ' if present.imag else ''}{name} is safe {listed}"
    elif lab.growth < lab.limit and not present.imag:
        claim = f"{name} is safe only at its present value, or very near it"
    else:
        claim = f"no real value of {name} is safe"
    sentence = ", ".join([*conditions, claim]) + "."
    return sentence if sentence.startswith("γ") else sentence[0].upper() + sentence[1:]


def danger(lab: LabProblem, line: Line) -> str:
    """Say where the nearest breakdown is."""
    if not (found := nearest_breakdown(lab, line)):
        return ""
    distance = abs(found.value - lab.values[line.axis.position])
    value = short(found.value).replace("≈", "about ")
    if distance <= 1e-15 * abs(found.value):
        return f"Its present value, {value}, is a breakdown value of row {found.row}."
    away = short(float(distance), 2)
    return f"The nearest breakdown is at {value}, {away} away, in row {found.row}."


def verdict(lab: LabProblem) -> str:
    """Say how the present start fares on the whole matrix."""
    f = lab.built.outcome
    if not isinstance(f, Factorization):
        return f"This start breaks down. {f}" if isinstance(f, BreakdownError) else str(f)
    assert lab.cause
    is_plain = lab.is_safe and (lab.cause.blames_start or f.growth < HARMLESS)
    if not lab.is_cut:
        plain = f"This start is safe: its growth is {short(f.growth, 3)}."
        if is_plain:
            return plain
        return (
            lab.cause.sentence if lab.is_safe else f"This start is not safe. {lab.cause.sentence}"
        )
    both = (
        f"This start has growth {short(lab.growth, 3)} in those rows, "
        f"and {short(f.growth, 3)} in all {f.n:,}."
    )
    return both if is_plain else f"{both} {lab.cause.sentence}"


def advice(lab: LabProblem, line: Line, has_searched: bool) -> str:
    """Say what would help, unless a safe value of this γ is known to in all rows."""
    f = lab.built.outcome
    if lab.is_safe or (line.safe and not lab.is_cut):
        return ""
    if not lab.is_cut and (change := _single_change(lab, line.axis)):
        return change
    if isinstance(f, Factorization) and (preset := preset_advice(lab.whole, f)):
        return preset
    if lab.is_cut and not line.safe and (change := _single_change(lab, line.axis)):
        return change
    if isinstance(f, Factorization) and leaves_digits(f.growth, f.arithmetic):
        remedy = "Refining the solution can win the lost digits back."
    else:
        remedy = "The page Solve your matrix tries other ways, and checks its x."
    return remedy if has_searched else f"The search may find a better start. {remedy}"


def _single_change(lab: LabProblem, varied: Axis) -> str | None:
    change = safe_change(lab.A, lab.sides(lab.values), varied.position, lab.limit)
    if not change:
        return None
    axis = list(lab.axes.values())[change.position]
    if axis == varied:
        what = "A complex start"
    else:
        what = "Another γ" if axis.side == varied.side else f"The {axis.side} side"
    rows = f" in the first {lab.A.n} rows" if lab.is_cut else ""
    setting = equation(axis.name, change.value)
    return f"{what} would help: {setting} gives growth {short(change.growth, 3)}{rows}."


def cell_text(found: BreakdownValue, axis: Axis) -> str:
    cell = gamma_name(found.k, axis.side)
    return f"{equation(axis.name, found.value)} breaks down at {cell}, in row {found.row}"


def _ends(low: float, high: float) -> tuple[str, str]:
    """Round a stretch's ends inwards, to about a hundredth of its length or of their size."""
    if math.isinf(high):
        return "−∞", "∞"
    texts = []
    for end, way in ((low, ROUND_CEILING), (high, ROUND_FLOOR)):
        size = min((high - low) / 10, max(abs(end) / 100, (high - low) / 1e4))
        unit = Decimal(1).scaleb(math.floor(math.log10(size)))
        rounded = Decimal(end).quantize(unit, way).normalize()
        texts.append(short(float(rounded), max(len(rounded.as_tuple().digits), 4)))
    return texts[0], texts[1]
