"""One γ table as `modules/table.js` and `modules/formula.js` show it, from the solver's steps."""

import math
import statistics
from fractions import Fraction
from typing import Any

import numpy as np

from darboux.base import BandedMatrix, Scalar, full, short, to_float
from darboux.export import Cell, cell_rows, column_names
from darboux.factor import GammaTable, Step
from pages.figures.palette import column_colours
from pages.model.problem import as_typed
from pages.player.from_a import from_a_data


def table_data(
    table: GammaTable, breakdown: str = "", A: BandedMatrix | None = None
) -> dict[str, Any]:
    """Describe every cell, also past a breakdown, since a drag may move that away.

    Given A, the table can also be shown as filled from it.
    """
    is_lower, p = table.side == "lower", table.p
    names = column_names(table)
    steps = {step.k: step for step in table.steps("row")}
    L = [[short(x) for x in row[: m + 1]] for m, row in enumerate(table.L.tolist())]
    cells, order = [], []
    first_in_column: dict[int, Step] = {}
    for row in cell_rows(table):
        for cell in row:
            shown = _cell(cell)
            if cell.kind not in ("start", "pivot"):
                step = steps.get(cell.k) or Step(p, cell.m, cell.s, None, None, None, None)
                first_in_column.setdefault(cell.s, step)
                order.append((step.diagonal, cell.m, cell.k))
                shown["entry"] = step.entry
                shown["l"] = L[cell.m][cell.m - step.entry[1]]
                if cell.k in steps:
                    shown |= _quotient(step)
            cells.append(shown)
    sizes = [cell["size"] for cell in cells if cell["s"] and cell.get("size")]
    return {
        "side": table.side,
        "title": "Lower side" if is_lower else "Upper side",
        "symbol": "γ" if is_lower else "γ′",
        "pivotSource": "A = LU" if is_lower else "U = DV",
        "matrixCaption": "L, from A = LU" if is_lower else "Vᵀ, from U = DV",
        "entrySymbol": "l" if is_lower else "v",
        "p": p,
        "columns": [
            {"name": name, "colour": colour, **_formula(first_in_column.get(s))}
            for s, (name, colour) in enumerate(
                zip(names, column_colours(table.side, p), strict=True)
            )
        ],
        "cells": cells,
        "typicalSize": statistics.median_low(sizes or [1]),
        "L": L,
        "orders": {"row": sorted(k for *_, k in order), "diagonal": [k for *_, k in sorted(order)]},
        "broken": table.broken,
        "captions": _captions(table, breakdown),
        "fromA": None if A is None else from_a_data(A, table, list(steps.values())),
    }


def _cell(cell: Cell) -> dict[str, Any]:
    shown: dict[str, Any] = {"k": cell.k, "m": cell.m, "s": cell.s, "kind": cell.kind}
    if cell.value is not None:
        shown["text"] = short(cell.value)
        if cell.kind == "pivot":
            shown["answer"] = _parts(cell.value)
        shown["size"] = float(f"{min(to_float(abs(cell.value)), 1e300):.2g}")
        if _is_rounded(cell.value, shown["text"]):
            shown["full"] = full(cell.value)
        if cell.kind == "start":
            shown["typed"] = as_typed(cell.value)
    return shown


def _quotient(step: Step) -> dict[str, Any]:
    shown: dict[str, Any] = {
        "numerator": short(step.numerator),
        "denominator": short(step.denominator),
    }
    if step.term_count:
        with np.errstate(all="ignore"):
            shown["others"] = short(step.l - step.numerator)
    if step.value is not None:
        shown["answer"] = _parts(step.value)
        if step.denominator == 0:
            shown["kind"] = "free"
    return shown


def _parts(value: Scalar) -> list[float]:
    parts = [to_float(value.real), to_float(value.imag)]
    return parts if all(map(math.isfinite, parts)) else []


def _formula(step: Step | None) -> dict[str, Any]:
    """A column's formula is the same in every row, so cells are given by how far back they lie."""
    if step is None:
        return {}
    wires = "from wire {from} to wire {to}"
    if step.term_count:
        caption = (
            f"{step.term_count + 1} paths lead {wires}, and add up to {{entry}}. "
            "Only {name} is unknown."
        )
    elif step.divisor:
        caption = (
            f"The only path {wires} is a straight line: a secondary diagonal. "
            "Its cells multiply to {entry}."
        )
    else:
        caption = f"The only path {wires} is one ramp, so {{name}} equals {{entry}}."
    return {
        "terms": [[step.k - k for k in term] for term in step.terms],
        "divisor": [step.k - k for k in step.divisor],
        "reads": [step.k - k for k in step.reads],
        "caption": caption,
    }


def _captions(table: GammaTable, breakdown: str) -> dict[str, str]:
    is_lower = table.side == "lower"
    matrix = "L" if is_lower else "Vᵀ"
    known = "The pivots and the boxed starting data" if table.p > 1 else "The pivots"
    nothing = "With p = 0" if table.p == 0 else "With one row"
    return {
        "intro": f"{known} are known. Each other cell is a ramp between two wires, and follows "
        f"from one entry of {matrix}. Press Play or Next.",
        "side": ""
        if is_lower
        else "Vᵀ is split like L. The U’s are its M’s transposed, last first, and U⁽¹⁾ holds D.",
        "empty": f"{nothing} there is nothing to compute: the table is its pivots alone.",
        "asked": "The paths from wire {from} to wire {to} add up to {entry}.",
        "start": "The straight line through {name} runs off the top, so no entry of "
        f"{matrix} fixes it. Drag it sideways, or click it and type.",
        "pivot": "{name} is pivot {m} of A = LU, from elimination. No choice changes it.",
        "free": "This is 0/0, so any value would do for {name}. The method takes 0.",
        "unknown": "{name} is never reached: the table breaks down before it.",
        "breakdown": breakdown,
        "dragged": "With these starting data {name} has a zero divisor, and the table breaks down.",
    }


def _is_rounded(value: Scalar, text: str) -> bool:
    if isinstance(value, Fraction):
        return text.startswith("≈")
    if np.iscomplexobj(value) and value.imag:
        return True
    return text.replace("−", "-") != full(value.real).removesuffix(".0")
