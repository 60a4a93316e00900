"""The player of the solve: b passes through one factor after another. The browser lays it out."""

from typing import Any

import numpy as np

from darboux.base import Array, BandedMatrix, factor_name, short
from darboux.factor import Factors, Substitution, leading_product, substitutions
from darboux.stability import Answer
from pages.figures.palette import DARBOUX, GUIDE, factor_colours

ROWS = 10


def cascade_data(
    A: BandedMatrix, f: Factors, b: Array, answer: Answer, is_padded: bool
) -> dict[str, Any]:
    """Describe the solve's leading rows. `answer` is what it gives before refinement."""
    steps, factors = substitutions(f, b, ROWS), f.lower + f.upper
    names = [*(factor_name("X", s) for s in range(1, len(factors))), "x"]
    solves = [
        {"name": name, "colour": colour, "factor": factor.name, "isLower": factor.is_lower}
        for name, colour, factor in zip(names, factor_colours(f.p, f.q), factors, strict=True)
    ]
    product = [factor.name for factor in factors]
    product = product if len(product) <= 6 else [product[0], "⋯", product[-1]]
    with np.errstate(all="ignore"):
        rows = zip(leading_product(A, answer.x, ROWS), answer.residual, strict=False)
    is_dropped = np.iscomplexobj(steps[-1].value) and not np.iscomplexobj(answer.x)
    return {
        "columns": [
            {"name": "b", "colour": GUIDE},
            *solves,
            {"name": "Ax", "colour": DARBOUX},
        ],
        "b": [short(step.given) for step in sorted(steps[: min(ROWS, f.n)], key=lambda s: s.row)],
        "steps": [_step(step) for step in steps],
        "check": [{"text": short(y), "residual": short(r, 2)} for y, r in rows],
        "largest": short(answer.residual.max(), 2),
        "intro": (
            f"{'A + E' if is_padded else 'A'} = {' '.join(product)}. Each column undoes one "
            "factor, from the left, until x stands there. Press Play or Next."
        ),
        "closing": _closing(answer, f.arithmetic, is_padded)
        + " A and b are real, so x’s imaginary part is dropped first." * is_dropped,
        "note": f"These are the first {ROWS} rows of {f.n:,}, with the numbers of the whole solve."
        * (f.n > ROWS),
    }


def _step(step: Substitution) -> dict[str, Any]:
    shown: dict[str, Any] = {
        "column": step.factor + 1,
        "row": step.row,
        "given": short(step.given),
        "text": short(step.value),
    }
    if step.pivot is not None:
        shown["pivot"] = {"text": short(step.pivot), "names": [["γ", step.pivot_index]]}
    if step.neighbour_row is not None:
        names = [["γ" if side == "lower" else "γ′", str(k)] for side, k in step.off_gammas]
        entry = ["u", f"{step.row},{step.neighbour_row}"]
        shown["off"] = {"text": short(step.off), "names": names or [entry]}
        shown["neighbour"] = {"text": short(step.neighbour), "row": step.neighbour_row}
    return shown


def _closing(answer: Answer, arithmetic: str, is_padded: bool) -> str:
    if answer.residual.any():
        cause = (
            "The factors are those of A + E" if is_padded else f"The solve rounded in {arithmetic}"
        )
        return f"The check: multiply x by A. {cause}, so Ax misses b by the residual."
    exactly = "exactly b" if arithmetic == "exact" else "b to the last digit"
    return f"The check: multiplying x by A gives {exactly}, in every row."
