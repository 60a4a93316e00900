"""Everything that the player shows, taken from the solver's steps. The browser only lays it out."""

import hashlib
import json
import math
from fractions import Fraction
from typing import Any

import numpy as np

from darboux.base import Scalar, count, full, short, to_float
from darboux.export import Cell, cell_rows, column_names
from darboux.factor import GammaTable, PartialTables, Step
from pages.figures.palette import column_colours

# A prediction made from rounded numbers on the screen cannot be closer than this.
ROUNDED_TOLERANCE = 0.01


def player_data(partial: PartialTables) -> dict[str, Any]:
    messages = {error.side: (error.zeros, str(error)) for error in partial.breakdowns}
    tables = [_table(table, *messages.get(table.side, ((), ""))) for table in partial.tables]
    identity = hashlib.blake2b(json.dumps(tables).encode(), digest_size=8).hexdigest()
    return {"id": identity, "tables": tables}


def _table(table: GammaTable, zeros: tuple[int, ...], message: str) -> dict[str, Any]:
    is_lower = table.side == "lower"
    matrix, names = "L" if is_lower else "Vᵀ", column_names(table)
    steps = {step.k: step for step in table.steps("row")}
    L = [[short(x) for x in row[: m + 1]] for m, row in enumerate(table.L)]
    cells, rounded = [], False
    for row in cell_rows(table):
        for cell in row:
            shown = _cell(table, cell)
            if step := steps.get(cell.k):
                rounded = rounded or _is_rounded(step.l)
                shown |= _step(step, L[step.m][step.m - step.entry[1]], rounded)
            rounded = rounded or (cell.s > 0 and cell.value is not None and _is_rounded(cell.value))
            cells.append(shown)
    first_in_column = {step.s: step for step in reversed(steps.values())}
    return {
        "side": table.side,
        "title": "Lower side" if is_lower else "Upper side",
        "symbol": "γ" if is_lower else "γ′",
        "matrix": matrix,
        "matrixCaption": "L, from A = LU" if is_lower else "Vᵀ, from U = DV",
        "entrySymbol": "l" if is_lower else "v",
        "p": table.p,
        "columns": [
            {"name": name, "colour": colour, **_formula(first_in_column.get(s), matrix)}
            for s, (name, colour) in enumerate(
                zip(names, column_colours(table.side, table.p), strict=True)
            )
        ],
        "cells": cells,
        "L": L,
        "orders": {"row": list(steps), "diagonal": [step.k for step in table.steps("diagonal")]},
        "zeros": zeros,
        "captions": _captions(table, message),
    }


def _cell(table: GammaTable, cell: Cell) -> dict[str, Any]:
    shown: dict[str, Any] = {"k": cell.k, "m": cell.m, "s": cell.s, "kind": cell.kind}
    if cell.s and cell.kind != "start":
        shown["diagonal"] = cell.m - table.p + cell.s
    if cell.value is not None:
        shown["text"] = short(cell.value)
        if _is_rounded(cell.value):
            shown["full"] = full(cell.value)
    return shown


def _step(step: Step, l: str, rounded: bool) -> dict[str, Any]:
    shown: dict[str, Any] = {
        "entry": step.entry,
        "l": l,
        "numerator": short(step.numerator),
        "denominator": short(step.denominator),
        "tolerance": ROUNDED_TOLERANCE * rounded,
    }
    if step.value is not None:
        parts = [to_float(step.value.real), to_float(step.value.imag)]
        shown["answer"] = parts if all(map(math.isfinite, parts)) else []
        if step.denominator == 0:
            shown["kind"] = "free"
    return shown


def _formula(step: Step | None, matrix: str) -> dict[str, Any]:
    """A column's formula is the same in every row, so cells are given by how far back they lie."""
    if step is None:
        return {}
    if step.term_count:
        products = count(step.term_count + 1, "product" if step.divisor else "cell")
        caption = f"Entry {{entry}} of {matrix} is a sum of {products}. Only {{name}} is unknown."
    elif step.divisor:
        caption = (
            f"The cells of secondary diagonal {{diagonal}} multiply to entry {{entry}} of {matrix}."
        )
    else:
        caption = f"With one factor, {{name}} is entry {{entry}} of {matrix} itself."
    return {
        "terms": [[step.k - k for k in term] for term in step.terms],
        "divisor": [step.k - k for k in step.divisor],
        "reads": [step.k - k for k in step.reads],
        "caption": caption,
    }


def _captions(table: GammaTable, breakdown: str) -> dict[str, str]:
    side = "" if table.side == "lower" else " The columns M⁽ˢ⁾, transposed, are the upper factors."
    nothing = "With p = 0" if table.p == 0 else "With one row"
    return {
        "intro": f"The pivots and the boxed starting data are known. Press Play or Next.{side}",
        "empty": f"{nothing} there is nothing to compute: the table is its pivots alone.",
        "start": "{name} is a starting value. It is chosen freely, and every later cell follows.",
        "pivot": "{name} is pivot {m} of A = LU. It does not depend on the starting data.",
        "free": "This is 0/0, so any value would do for {name}. The method takes 0.",
        "unknown": "{name} is never reached: the table breaks down before it.",
        "breakdown": breakdown,
    }


def _is_rounded(value: Scalar) -> bool:
    text = short(value)
    if isinstance(value, Fraction):
        return text.startswith("≈")
    if np.iscomplexobj(value) and value.imag:
        return True
    return text.replace("−", "-") != full(value.real).removesuffix(".0")
