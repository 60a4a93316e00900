"""What `modules/from_a.js` needs to show a γ table as filled from the entries of A."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from darboux.base import BandedMatrix, short
from darboux.factor import GammaTable, MatrixStep, Step, steps_from_a

_WIRES = "from wire {from} to wire {to}"
_CAPTIONS = {
    "intro": "With U at the right end, the paths add up to the entries of A. Each entry brings "
    "one new cell, the pivots too. Press Play or Next.",
    "start": "The straight line through {name} runs off the top, so no entry of A fixes it. "
    "Drag it sideways, or click it and type.",
    "one": f"The only path {_WIRES} is worth {{entry}}.",
    "several": f"{{paths}} paths lead {_WIRES}, and add up to {{entry}}. Only {{name}} is unknown.",
    "level": " Its own path is level, so nothing is divided.",
}


def from_a_data(A: BandedMatrix, table: GammaTable, steps: Sequence[Step]) -> dict[str, Any]:
    """The cells' values are those of the table from L, so only their working is added."""
    return {
        "columns": [_formula(MatrixStep(A.p, A.q, A.p + 2, s)) for s in range(A.p + 1)],
        "working": {step.k: _working(step) for step in steps_from_a(A, table, steps)},
        "captions": _CAPTIONS,
    }


def _formula(step: MatrixStep) -> dict[str, Any]:
    """Any row below the first p + 1 shows the column's formula, with all of its paths."""
    return {
        "terms": [[step.k - k for k in path] for path in step.terms],
        "descents": [[step.k - k for k in path] for path in step.descents],
        "divisor": [step.k - k for k in step.divisor],
    }


def _working(step: MatrixStep) -> list[str]:
    with np.errstate(all="ignore"):
        return [short(x) for x in (step.numerator, step.denominator, step.a - step.numerator)]
