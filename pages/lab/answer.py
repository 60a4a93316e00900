"""The lab's answer in words: how the present start fares, where the danger is, what helps."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from darboux.base import Array, BreakdownError, equation, gamma_name, short
from darboux.factor import Factors
from darboux.stability import (
    HARMLESS,
    TIE,
    BreakdownValue,
    Interval,
    cost,
    intervals_between,
    leaves_digits,
    preset_advice,
    quick_breakdowns,
    safe_change,
)
from pages.figures.maps import inner_ends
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


def verdict(lab: LabProblem, names_n: bool) -> str:
    """Say how the present start fares and what that costs. Above a law, N has to be named."""
    f = lab.built.outcome
    if isinstance(f, BreakdownError):
        cell, row = gamma_name(f.gamma_index, f.side), f.table.position(f.gamma_index)[0]
        return f"This start breaks down at {cell}, in row {row:,}."
    if not isinstance(f, Factors):
        return str(f)
    is_start_safe = "is safe" if lab.is_safe else "is not safe"
    costs = cost(f.growth, f.arithmetic)
    if f.growth >= HARMLESS:  # Only then does the limit decide, and it depends on the matrix.
        costs = f"is {'under' if lab.is_safe else 'over'} {short(lab.limit, 3)}, and {costs}"
    subject = f"At N = {f.n:,}, this start" if names_n else "This start"
    return f"{subject} {is_start_safe}: its growth of {short(f.growth, 3)} {costs}."


def _is_typical(lab: LabProblem, growth: Array) -> bool:
    """Tell whether most starts of a picture have this start's growth, as if it were forgotten."""
    return bool(np.mean(np.isclose(growth, lab.growth, rtol=TIE - 1)) > 0.5) and not lab.breaks_down


def reason(lab: LabProblem) -> str:
    """Say where the growth or the breakdown comes from, if there is much of it."""
    f = lab.built.outcome
    if isinstance(f, BreakdownError):
        return str(f)
    if not lab.cause or (lab.is_safe and lab.cause.blames_start):
        return ""
    return lab.cause.reason


def is_to_blame(lab: LabProblem, line: Line, found: BreakdownValue) -> bool:
    return lab.culprit is not None and lab.culprit[:2] == (line.axis.side, found.row)


def danger(lab: LabProblem, line: Line) -> str:
    """Say where the nearest breakdown is, unless the trouble lies elsewhere."""
    found, other = nearest_breakdown(lab, line), reason(lab)
    is_broken = isinstance(lab.built.outcome, BreakdownError)
    if not found or is_broken or (other and not is_to_blame(lab, line, found)):
        return other
    distance = abs(found.value - lab.values[line.axis.position])
    at, row = equation(line.axis.name, found.value), f"row {found.row}"
    if distance <= 1e-15 * abs(found.value):
        return f"Only rounding avoids the breakdown at {at}, in {row}."
    among = f" in the first {lab.A.n} rows" if lab.is_cut else ""
    along = f"Along {line.axis.name}, the" if len(lab.axes) > 1 else "The"
    return (
        f"{along} nearest breakdown{among} is at {at}, {short(float(distance), 2)} away, in {row}."
    )


def advice(lab: LabProblem, line: Line, growth: Array, has_searched: bool) -> str:
    """Say what would help a start that is not safe. `growth` is that of the picture's starts."""
    name = line.axis.name
    if lab.is_safe:
        return ""
    if line.safe and not lab.is_cut:
        present = complex(lab.values[line.axis.position]).real
        nearest = min(line.safe, key=lambda ends: max(ends[0] - present, present - ends[1]))
        return f"{name} is safe from {' to '.join(inner_ends(*nearest))}."
    is_typical = _is_typical(lab, growth) and not lab.is_cut  # A search is then of little use.
    sentences = [] if line.safe else [f"No real value of {name} alone makes it safe."]
    if is_typical:
        sentences.append("Most starts in the picture have this same growth.")
    return " ".join([*sentences, _remedy(lab, line, has_searched or is_typical)])


def _remedy(lab: LabProblem, line: Line, has_searched: bool) -> str:
    f = lab.built.outcome
    if not lab.is_cut and (change := _single_change(lab, line.axis)):
        return change
    if isinstance(f, Factors) and (preset := preset_advice(lab.whole, f)):
        return preset
    if lab.is_cut and not line.safe and (change := _single_change(lab, line.axis)):
        return change
    if isinstance(f, Factors) and leaves_digits(f.growth, f.arithmetic):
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
