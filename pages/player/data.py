"""Everything that the player shows, taken from the solver's steps. The browser only lays it out."""

import hashlib
import json
import math
import statistics
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base import (
    BandedMatrix,
    Scalar,
    by_rows,
    count,
    factor_name,
    full,
    leading,
    short,
    to_float,
)
from darboux.export import Cell, cell_rows, column_names
from darboux.factor import (
    Factorization,
    GammaTable,
    PartialTables,
    Step,
    difference,
    factor_band,
    partial_product,
)
from pages.figures.palette import DARBOUX, column_colours, factor_colours
from pages.model.built import BuiltProblem
from pages.model.problem import as_typed
from pages.player.tour import tour, tour_size

# A prediction made from rounded numbers on the screen cannot be closer than this.
ROUNDED_TOLERANCE = 0.01
_WINDOW = 8  # The player shows this many rows of a matrix at a time.


def player_data(built: BuiltProblem) -> dict[str, Any]:
    partial = built.leading_tables
    messages = {error.side: (error.zeros, str(error)) for error in partial.breakdowns}
    A = leading(built.A, partial.tables[0].n)
    content: dict[str, Any] = {
        "tables": [_table(table, *messages.get(table.side, ((), ""))) for table in partial.tables],
        "A": _band(A) | {"name": "A", "colour": DARBOUX},
        "factors": _factors(partial, A.p, A.q),
    }
    # The tour and the closing product show a corner, for which a corner's factors are enough.
    block = leading(A, min(max(_WINDOW, tour_size(A) + A.q), partial.complete_rows))
    with suppress(LinAlgError):
        f = factor_band(block, built.start, built.upper_start, built.arithmetic)
        content["tour"] = tour(block, f, built.A.n)
        if not partial.breakdowns:
            content["product"] = _product(block, f)
    identity = hashlib.blake2b(json.dumps(content).encode(), digest_size=8).hexdigest()
    return {"id": identity, **content}


def _band(A: BandedMatrix) -> dict[str, Any]:
    """Row i holds the texts of A[i, i − p … i + q]."""
    return {"p": A.p, "q": A.q, "rows": [list(map(short, row)) for row in by_rows(A).tolist()]}


def _factors(partial: PartialTables, p: int, q: int) -> list[dict[str, Any]]:
    """Say which column of which table lies beside each factor's diagonal."""
    lower = [{"name": factor_name("L", s), "side": "lower", "s": s} for s in range(1, p + 1)]
    first = partial.first_upper_factor()
    pivots = {"name": first.name, "side": "upper", "s": q * (q > 1), "hasPivots": True}
    pivots["off"] = [short(x) for x in first.off.tolist()] if q else []
    rest = [{"name": factor_name("U", j), "side": "upper", "s": q + 1 - j} for j in range(2, q + 1)]
    factors = zip([*lower, pivots, *rest], factor_colours(p, q), strict=True)
    return [factor | {"colour": colour} for factor, colour in factors]


def _product(A: BandedMatrix, f: Factorization) -> dict[str, Any]:
    factors, (_, error) = f.lower + f.upper, difference(A, f)
    names = [factor.name for factor in factors]
    name = "".join(names if len(names) <= 5 else [names[0], " ⋯ ", names[-1]])
    rounding = (
        f"Multiplied out in {f.arithmetic}, the factors miss A by {short(error, 1)} of its size."
    )
    return _band(partial_product(f, len(factors), A.n) if error else A) | {
        "name": f"{name} {'≈' if error else '='} A",
        "colour": DARBOUX,
        "about": rounding if error else "Multiplied out, the factors give exactly A.",
    }


def _table(table: GammaTable, zeros: tuple[int, ...], message: str) -> dict[str, Any]:
    """Describe every cell, also past a breakdown, since a drag may move that away."""
    is_lower, p = table.side == "lower", table.p
    matrix, names = "L" if is_lower else "Vᵀ", column_names(table)
    steps = {step.k: step for step in table.steps("row")}
    L = [[short(x) for x in row[: m + 1]] for m, row in enumerate(table.L.tolist())]
    cells, rounded, order = [], False, []
    first_in_column: dict[int, Step] = {}
    for row in cell_rows(table):
        for cell in row:
            shown = _cell(cell)
            if cell.kind not in ("start", "pivot"):
                step = steps.get(cell.k) or Step(p, cell.m, cell.s, None, None, None, None)
                first_in_column.setdefault(cell.s, step)
                order.append((step.diagonal, cell.m, cell.k))
                shown |= {"diagonal": step.diagonal, "entry": step.entry}
                shown["l"] = L[cell.m][cell.m - step.entry[1]]
                if cell.k in steps:
                    rounded = rounded or _is_rounded(step.l, shown["l"])
                    shown |= _quotient(step, rounded)
            rounded = rounded or (cell.s > 0 and "full" in shown)
            cells.append(shown)
    sizes = [cell["size"] for cell in cells if cell["s"] and cell.get("size")]
    return {
        "side": table.side,
        "title": "Lower side" if is_lower else "Upper side",
        "symbol": "γ" if is_lower else "γ′",
        "matrix": matrix,
        "matrixCaption": "L, from A = LU" if is_lower else "Vᵀ, from U = DV",
        "entrySymbol": "l" if is_lower else "v",
        "p": p,
        "columns": [
            {"name": name, "colour": colour, **_formula(first_in_column.get(s), matrix)}
            for s, (name, colour) in enumerate(
                zip(names, column_colours(table.side, p), strict=True)
            )
        ],
        "cells": cells,
        "typicalSize": statistics.median_low(sizes or [1]),
        "L": L,
        "orders": {"row": sorted(k for *_, k in order), "diagonal": [k for *_, k in sorted(order)]},
        "broken": table.broken,
        "zeros": zeros,
        "captions": _captions(table, message),
    }


def _cell(cell: Cell) -> dict[str, Any]:
    shown: dict[str, Any] = {"k": cell.k, "m": cell.m, "s": cell.s, "kind": cell.kind}
    if cell.value is not None:
        shown["text"] = short(cell.value)
        shown["size"] = float(f"{min(to_float(abs(cell.value)), 1e300):.2g}")
        if _is_rounded(cell.value, shown["text"]):
            shown["full"] = full(cell.value)
        if cell.kind == "start":
            shown["typed"] = as_typed(cell.value)
    return shown


def _quotient(step: Step, rounded: bool) -> dict[str, Any]:
    shown: dict[str, Any] = {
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
        paths = count(step.term_count + 1, "path" if step.divisor else "cell")
        caption = f"Entry {{entry}} of {matrix} is a sum over {paths}. Only {{name}} is unknown."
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
        "start": "{name} is yours to choose. Drag it sideways, or click it and type.",
        "pivot": "{name} is pivot {m} of A = LU. It does not depend on the starting data.",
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
