"""The lesson on the hidden sequence behind a table with p = 2."""

from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from darboux.base import Scalar, approximate, gamma_name, short
from darboux.factor import partial_tables
from darboux.stability import breakdown_values, hidden_sequence, predicted_limits, side_rows
from pages.course.lesson import Illustration, Lesson, Opening, Player, Setting
from pages.figures.palette import lower_colour
from pages.model.built import BuiltProblem
from pages.model.problem import as_typed

_REACH, _STEP = Fraction(3, 2), Fraction(1, 50)  # The slider goes this far each way, in such steps.


def _sequence(built: BuiltProblem, tells_fate: bool = True) -> Illustration:
    limits = predicted_limits(built.A)
    assert limits is not None
    # Dividing by the larger root's powers keeps the terms in view, and a real root takes the signs.
    is_pair = bool(limits[-1].imag)
    root = float(abs(limits[-1]) if is_pair else -limits[-1].real)
    start = built.start[0]
    centre, lift = Fraction(start.real), complex(0, start.imag)
    steps = int(_REACH / _STEP)
    values: list[Scalar] = [centre + i * _STEP for i in range(-steps, steps + 1)]
    poles = [] if lift else list(breakdown_values(built.A).values())
    values = sorted({*values, *(t for t in poles if abs(t - centre) <= _REACH)})
    starts = [t + lift if lift else t for t in values]
    frames = [_frame(built, t, root) for t in starts]
    content = {
        "frames": frames if tells_fate else [frame | {"fate": ""} for frame in frames],
        "isComplex": bool(lift),
        "scaled": "" if np.isclose(root, 1) else f" / ({short(root)})ᵐ",
        "colours": [lower_colour(1), lower_colour(2)],
    }
    if lift:
        caption = "The terms lie on an ellipse, which **circles zero without touching it**."
    elif is_pair:
        caption = "The terms follow a wave, which **crosses zero for ever**, so some come close."
    else:
        caption = (
            "The terms level out, so the start is **forgotten**, unless it is exactly 2. "
            "They **cross zero at most once**, and never for γ₂ ≤ 2."
        )
    diagonals = ", ".join(short(float(built.A.diagonal(k)[0])) for k in (-2, -1, 0))
    marks = "" if lift else " The slider’s red marks are the breakdown values."
    caption = f"L has the diagonals {diagonals}. {caption}{marks}"
    texts = [as_typed(t) for t in starts]
    return Illustration([Player("sequence", content, texts, texts[values.index(centre)])], caption)


def _frame(built: BuiltProblem, start: Scalar, root: float) -> dict[str, Any]:
    A = built.A
    y = np.array([complex(term) for term in hidden_sequence(side_rows(A, "lower"), start)])
    y = y / root ** np.arange(A.n)
    table = partial_tables(A, [start], [], built.arithmetic).tables[0]
    cells = [
        [short(table.gamma(k), 3) if table.is_known(k) else "" for k in (first, first + 1)]
        for first in range(2, table.size, 3)
    ]
    if table.broken:
        row = table.position(table.broken)[0]
        cells[row - 1][0] = "÷ 0"
        fate = f"Term {row - 1} is zero, so the table breaks down at {gamma_name(table.broken)}."
    else:
        largest = abs(approximate(table.values[:-1, 1:])).max()
        fate = f"No term is zero. The table’s largest entry has size {short(largest, 3)}."
    return {
        "text": short(float(start) if _is_decimal(start) else start),
        "position": float(start.real),
        "terms": np.column_stack([y.real, y.imag]).round(3).tolist(),
        "cells": cells,
        "brokenRow": table.position(table.broken)[0] if table.broken else 0,
        "fate": fate,
    }


def _is_decimal(value: Scalar) -> bool:
    return isinstance(value, Fraction) and 100 % value.denominator == 0


_LOWER = "matrix=constant&n=10&p=2&diagonals={}&start={}"
HIDDEN = Lesson(
    "The sequence behind a breakdown",
    Opening(
        _LOWER.format("2,3,1", "2.5"),
        partial(_sequence, tells_fate=False),
        "This is the sequence, and the table beside it. Drag γ₂ towards a red mark, and watch.",
    ),
    "For p = 2, the last column holds the ratios −yₘ/yₘ₋₁ of one sequence, which starts from γ₂ "
    "and solves Ly = 0 from row 2 on. When does the table break down?",
    ("When y grows large", "When a term of y is zero", "When y stops changing"),
    2,
    "The case",
    {
        "forgetting": Setting("Forgetting", _LOWER.format("2,3,1", "2.5")),
        "wandering": Setting("Never settling", _LOWER.format("1,-1.5,1", "0")),
        "complex": Setting("Complex", _LOWER.format("1,-1.5,1", "0.5i")),
    },
    _sequence,
    "A zero term makes a zero ratio, and the next row divides by it. A small term makes huge γ’s. "
    "With constant diagonals, y is a sum of the powers of two roots. If they are real, the "
    "larger takes over. A complex pair makes a wave.",
    page="stability",
)
