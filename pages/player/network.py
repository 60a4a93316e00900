"""The network as `modules/types.js` describes it: its cells, and the steps that fill them."""

import math
import statistics
from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np

from darboux.base import BandedMatrix, Scalar, by_rows, factor_name, forms, marked, to_float
from darboux.export import Cell, cell_rows
from darboux.factor import (
    NetworkStep,
    PartialTables,
    Paths,
    elimination_terms,
    network_column,
    network_steps,
)
from pages.figures.palette import factor_colours
from pages.model.problem import as_typed

_MOST_PATHS = 100  # A formula unfolds up to so many terms.


def network_data(A: BandedMatrix, partial: PartialTables) -> dict[str, Any]:
    """Describe every cell, also past a breakdown, since a drag may move that away."""
    assert partial.U is not None
    p, q, steps = A.p, A.q, network_steps(A, partial)
    free = {(step.paths.m, step.paths.x) for step in steps["l"] if step.denominator == 0}
    cells: dict[tuple[int, int], dict[str, Any]] = {}
    for table in partial.tables:
        for cell in (cell for row in cell_rows(table) for cell in row):
            place = cell.m, network_column(p, table, cell.s)
            if place not in cells:  # The lower table names the pivots.
                cells[place] = _cell(cell, table.side, place in free)
    sizes = [math.hypot(*each.get("parts", ())) for each in cells.values() if each["s"]]
    if q == 1:
        for m, value in enumerate(A.diagonal(1).tolist(), start=1):
            cells[m, p + 1] = _cell(Cell(m, m, 1, "given", value), "upper", False)
    return {
        "n": A.n,
        "p": p,
        "q": q,
        "columns": _columns(p, q),
        "cells": [cell | {"id": cell_id(p, q, at), "x": at[1]} for at, cell in cells.items()],
        "typicalSize": statistics.median_low([x for x in sizes if 0 < x < math.inf] or [1]),
        "A": _rows(by_rows(A).tolist()),
        "L": _rows(partial.tables[0].L.tolist()),
        "U": _rows(partial.U.tolist()),
        "firstUpper": list(map(forms, partial.first_upper_factor().off.tolist())),
        "eliminated": [list(elimination_terms(p, q, offset)) for offset in range(-p, q + 1)],
        "steps": {source: list(map(_step, each)) for source, each in steps.items()},
        "formulas": {source: _formulas(each) for source, each in steps.items()},
    }


def cell_id(p: int, q: int, place: tuple[int, int]) -> int:
    """The browser numbers the cells along the rows of the whole network, from 0."""
    return (place[0] - 1) * (p + q + 1) + place[1]


def _own_id(paths: Paths) -> int:
    return cell_id(paths.p, paths.q, (paths.m, paths.x))


def _columns(p: int, q: int) -> list[dict[str, str]]:
    lower = [factor_name("L", s) for s in range(1, p + 1)]
    upper = [factor_name("U", j) for j in range(1, q + 1)] if q > 1 else ["U"] * q
    colours = factor_colours(p, q)
    # The pivots belong to the first upper factor, and have its colour.
    columns = zip([*lower, "pivots", *upper], colours[: p + 1] + colours[p:], strict=False)
    return [{"name": name, "colour": colour} for name, colour in columns]


def _cell(cell: Cell, side: str, is_free: bool) -> dict[str, Any]:
    shown: dict[str, Any] = {"side": side, "k": cell.k, "m": cell.m, "s": cell.s, "kind": cell.kind}
    if cell.value is None:
        return shown
    shown["value"] = forms(cell.value)
    parts = [to_float(cell.value.real), to_float(cell.value.imag)]
    if all(map(math.isfinite, parts)):
        shown["parts"] = parts
    if cell.kind == "start":
        shown["typed"] = as_typed(cell.value)
    elif cell.kind == "pivot" and cell.value == 0:
        shown["kind"] = "breakdown"
    elif is_free:
        shown["kind"] = "free"
    return shown


def _rows(rows: Iterable[Iterable[Scalar]]) -> list[list[list[str]]]:
    return [list(map(forms, row)) for row in rows]


@np.errstate(all="ignore")
def _step(step: NetworkStep) -> dict[str, Any]:
    paths = step.paths
    shown = {"id": _own_id(paths), "entry": paths.entry, "paths": paths.count}
    if step.numerator is None:
        return shown
    totals = step.given - step.numerator, step.numerator, step.denominator
    return shown | {"totals": list(map(marked, totals))}


def _formulas(steps: list[NetworkStep]) -> dict[int, dict[str, Any]]:
    """A column's formula is that of its last row, with each cell given by how far back it lies."""
    return {x: _formula(paths) for x, paths in {s.paths.x: s.paths for s in steps}.items()}


def _formula(paths: Paths) -> dict[str, Any]:
    def back(places: Iterable[tuple[int, int]]) -> list[int]:
        return [_own_id(paths) - cell_id(paths.p, paths.q, place) for place in places]

    others = list(map(back, islice(paths.others(), _MOST_PATHS)))
    return {"own": back(paths.own), "others": others, "reads": back(paths.reads)}
