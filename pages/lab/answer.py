"""The lab's answer in words: how the present start fares, where the danger is, what helps."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

import numpy as np

from darboux.base import Array, BreakdownError, equation, gamma_name, marked, short
from darboux.factor import Factors
from darboux.stability import (
    HARMLESS,
    TIE,
    BreakdownValue,
    cost,
    intervals_between,
    leaves_digits,
    preset_advice,
    safe_change,
)
from pages.lab.problem import Axis, LabProblem


def nearest_breakdown(lab: LabProblem, axis: Axis) -> BreakdownValue | None:
    present = lab.values[axis.position]
    return min(lab.breakdowns(axis), key=lambda found: abs(found.value - present), default=None)


def verdict(lab: LabProblem, names_n: bool) -> str:
    """Say how the present start fares and what that costs. Above a law, N has to be named."""
    f = lab.built.outcome
    if isinstance(f, BreakdownError):
        cell, row = gamma_name(f.gamma_index, f.side), f.table.position(f.gamma_index)[0]
        return f"This start breaks down at {cell}, in row {row:,}."
    if not isinstance(f, Factors):
        return str(f)
    growth, limit, costs = short(f.growth, 3), short(lab.limit, 3), cost(f.growth, f.arithmetic)
    if growth == limit:
        size = f"its growth is {'just under' if lab.is_safe else 'at'} the limit of {limit}, and"
    elif f.growth >= HARMLESS:  # Only then does the limit decide, and it depends on the matrix.
        size = f"its growth of {growth} is {'under' if lab.is_safe else 'over'} {limit}, and"
    else:
        size = f"its growth of {growth}"
    subject = f"At N = {f.n:,}, this start" if names_n else "This start"
    return f"{subject} {'is safe' if lab.is_safe else 'is not safe'}: {size} {costs}."


def reason(lab: LabProblem) -> str:
    """Say where the growth or the breakdown comes from, if there is much of it."""
    f = lab.built.outcome
    if isinstance(f, BreakdownError):
        return str(f)
    if not lab.cause or (lab.is_safe and lab.cause.blames_start):
        return ""
    return lab.cause.reason


def is_to_blame(lab: LabProblem, axis: Axis, found: BreakdownValue) -> bool:
    return lab.culprit is not None and lab.culprit[:2] == (axis.side, found.row)


def danger(lab: LabProblem, axis: Axis) -> str:
    """Say where the nearest breakdown is, unless the trouble lies elsewhere."""
    found, other = nearest_breakdown(lab, axis), reason(lab)
    is_broken = isinstance(lab.built.outcome, BreakdownError)
    if not found or is_broken or (other and not is_to_blame(lab, axis, found)):
        return other
    distance = abs(found.value - lab.values[axis.position])
    row = f"row {found.row}"
    if distance <= 1e-15 * abs(found.value):
        return (
            f"Only rounding avoids the breakdown at {equation(axis.name, found.value)}, in {row}."
        )
    # The value gets enough digits to tell it from the start.
    digits = max(4, math.ceil(math.log10(1 + abs(found.value) / distance)) + 2)
    at = f"{axis.name} = {marked(found.value, digits)}".replace("= ≈", "≈ ")
    among = f" in the first {lab.A.n} rows" if lab.is_cut else ""
    along = f"Along {axis.name}, the" if len(lab.axes) > 1 else "The"
    return (
        f"{along} nearest breakdown{among} is at {at}, {short(float(distance), 2)} away, in {row}."
    )


def advice(lab: LabProblem, axis: Axis, growth: Array, has_searched: bool) -> str:
    """Say what would help a start that is not safe. `growth` is that of the picture's starts."""
    if lab.is_safe:
        return ""
    if lab.is_cut:  # The leading rows cannot tell which starts are safe.
        return _remedy(lab, has_searched)
    starts, position, poles = lab.sides(lab.values), lab.place_in_side(axis), lab.breakdowns(axis)
    if safe := intervals_between(poles, lab.A, starts, axis.side, position, lab.limit):
        present = complex(lab.values[axis.position]).real
        nearest = min(safe, key=lambda ends: max(ends[0] - present, present - ends[1]))
        return f"The nearest safe range of {axis.name} is {' to '.join(inner_ends(*nearest))}."
    sentences = [f"Along {axis.name} there is no safe range of real values."]
    # If most starts share this growth, the start is forgotten and a search is of little use.
    is_typical = np.mean(np.isclose(growth, lab.growth, rtol=TIE - 1)) > 0.5 and not lab.breaks_down
    if is_typical:
        sentences.append("Most starts in the picture have this same growth.")
    remedy = _single_change(lab, axis) or _remedy(lab, has_searched or bool(is_typical))
    return " ".join([*sentences, remedy])


def inner_ends(low: float, high: float) -> tuple[str, str]:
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


def _remedy(lab: LabProblem, has_searched: bool) -> str:
    f = lab.built.outcome
    if isinstance(f, Factors) and (preset := preset_advice(lab.whole, f)):
        return preset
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
    setting = equation(axis.name, change.value)
    return f"{what} would help: {setting} gives growth {short(change.growth, 3)}."
