"""The lab's picture of the starts: the curve, and under it the map of two values."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from darboux.base import UNIT_ROUNDOFF, Array, Scalar, short
from darboux.stability import Curve, breakdown_curves, side_rows, sweep_measures
from pages.figures import maps
from pages.figures.charts import Spec
from pages.lab import curve
from pages.lab.grid import axis_values, map_points
from pages.lab.problem import LabProblem
from pages.lab.view import MEASURES, View
from pages.model.built import matrix_key
from pages.model.limits import MAP_POINTS
from pages.model.subject import describe
from pages.model.trials import Trial
from pages.widgets import session
from pages.widgets.chart import chart
from pages.widgets.progress import progress

_MOST_CURVES = 20  # More would cover the map.


class Map(NamedTuple):
    xs: Array
    ys: Array
    values: Array
    growth: Array
    curves: dict[str, list[Curve]]
    arithmetic: str
    rows: int  # The curves are complete before this row.


def current_map(lab: LabProblem, view: View) -> Map | None:
    if view.plane == "line":
        return None
    key = matrix_key(session.problem()), lab.arithmetic, view, tuple(start_at(lab, view, 0, 0))
    return session.cached("map", key, lambda: _map(lab, view))


def start_at(lab: LabProblem, view: View, x: Scalar, y: Scalar) -> list[Scalar]:
    """Return the start at a point of the map."""
    values = list(lab.values)
    values[view.x.position] = x if view.y else x + 1j * y
    if view.y:
        values[view.y.position] = y
    return values


def best_starts_shown(lab: LabProblem, view: View) -> list[list[Scalar]]:
    swept = curve.current_sweep(lab, view)
    best = [curve.start_at(lab, view, swept.starts.real[np.argmin(swept.frames.growth)])]
    if found := current_map(lab, view):
        row, column = np.unravel_index(np.argmin(found.growth), found.growth.shape)
        best.append(start_at(lab, view, found.xs[column], found.ys[row]))
    return best


def _map(lab: LabProblem, view: View) -> Map:
    arithmetic = "float32" if lab.arithmetic == "float16" and not view.y else lab.arithmetic
    points = map_points(lab.A, view.measure, arithmetic, not (view.y and lab.is_real))
    xs, ys = axis_values(*view.window[:2], points), axis_values(*view.window[2:], points)
    starts = lab.sides(start_at(lab, view, xs, ys[:, None]))
    measures = list(dict.fromkeys([view.measure, "growth"]))
    with progress("Computing the map") as report:
        swept = sweep_measures(lab.A, *starts, measures, arithmetic, report)
    curves, rows = {}, lab.A.n
    for side in {view.x.side, view.y.side} if view.y else ():
        across, up = (
            lab.place_in_side(axis) if axis and axis.side == side else None
            for axis in (view.x, view.y)
        )
        L, start = side_rows(lab.A, side), lab.sides(lab.values)[side == "upper"]
        curves[side], last = breakdown_curves(L, start, across, up, view.window, _MOST_CURVES)
        rows = min(rows, last)
    return Map(xs, ys, swept[0].values, swept[-1].values, curves, arithmetic, rows)


def show_picture(lab: LabProblem, view: View, trials: Sequence[Trial]) -> str:
    """Draw the picture, and return what has to be said about it."""
    found, key = current_map(lab, view), (lab.built, view, tuple(trials))
    marks = session.cached("marks", key, lambda: _marks_on_curve(lab, view, trials))
    figure, title = _curve_figure(lab, view, marks), MEASURES[view.measure]
    if found:
        marks = _marks_on_map(lab, view, trials)
        unit = 1 if view.measure == "growth" else UNIT_ROUNDOFF[found.arithmetic]
        heat = maps.heat(found.xs, found.ys, found.values, unit, lab.limit, (*view.names, title))
        exact = (
            maps.breakdown_lines(found.curves)
            if view.y
            else maps.crosses(lab.breakdowns(view.x), view.x.side)
        )
        figure = maps.with_map(figure, [heat, exact], view.names, found.ys, marks)
    notes = " ".join(_notes(lab, view, found, marks, trials))
    rows = f", in the first {lab.A.n} rows" if lab.is_cut else ""
    if lab.is_cut:
        heading = f"<b>Only the first {lab.A.n} of {lab.built.A.n:,} rows</b>"
        figure["layout"]["legend"] = figure["layout"]["legend"] | {
            "title": {"text": heading, "side": "top"}
        }
    alt = f"{title} over {' and '.join(view.names)}{rows}"
    about = f"{describe(lab.built, lab.arithmetic)} {notes}"
    chart(figure, "map", alt, about, fitted=True, doubleClick=False, showTips=False)
    return notes


def _curve_figure(lab: LabProblem, view: View, marks: maps.Marks) -> Spec:
    swept = curve.current_sweep(lab, view)
    xs, lift = swept.starts.real, swept.starts[0].imag
    crossed = [
        found
        for found in lab.breakdowns(view.x)
        if np.isclose(float(found.value.imag), lift) and xs[0] <= found.value.real <= xs[-1]
    ]
    title = MEASURES[view.measure] + (f", first {lab.A.n} rows" if lab.is_cut else "")
    limit = lab.limit if view.measure == "growth" and not lab.is_cut else None
    return maps.curve(xs, swept.values, (view.names[0], title), crossed, view.x.side, limit, marks)


def _marks_on_curve(lab: LabProblem, view: View, trials: Sequence[Trial]) -> maps.Marks:
    """Measure the starts as the curve does, which may have fewer rows or another arithmetic."""
    starts = {0: lab.values} | {trial.number: trial.values for trial in trials}
    xs = {
        number: float(x)
        for number, values in starts.items()
        if curve.start_at(lab, view, x := values[view.x.position].real) == values
        and view.window[0] <= x <= view.window[1]
    }
    broken = {0: lab.breaks_down} | {t.number: t.breaks_within(lab.A.n) for t in trials}
    heights = curve.measured(lab, view, np.array([*xs.values()])).tolist()
    points = {
        number: (x, np.inf if broken[number] else height)
        for (number, x), height in zip(xs.items(), heights, strict=True)
    }
    return maps.Marks(points.pop(0, None), points)


def _marks_on_map(lab: LabProblem, view: View, trials: Sequence[Trial]) -> maps.Marks:
    def place(values: Sequence[Scalar]) -> maps.Point | None:
        (x, y), (x0, x1, y0, y1) = lab.point(view.x, view.y, values), view.window
        is_same = np.array_equal(*np.array([start_at(lab, view, x, y), values], complex))
        return (x, y) if is_same and x0 <= x <= x1 and y0 <= y <= y1 else None

    inside = {trial.number: point for trial in trials if (point := place(trial.values))}
    return maps.Marks(place(lab.values), inside)


def _notes(
    lab: LabProblem, view: View, found: Map | None, marks: maps.Marks, trials: Sequence[Trial]
) -> list[str]:
    notes = [
        f"Safe means a growth under {short(lab.limit, 3)} in all rows: ten times that of A = LU, "
        "which no start can beat."
    ]
    if lab.is_cut:
        notes.append(f"The picture has only {lab.A.n} rows, so it cannot tell what is safe.")
    if view.measure == "forward":
        notes.append(
            "The forward error is the relative distance from the computed x to the true one."
        )
    if view.measure != "growth":
        notes.append(
            f"Each point is one unrefined solve in {(found or lab).arithmetic}, "
            "and rounding falls differently in each: hence the speckle."
        )
    if not marks.present:
        notes.append("The present start lies outside the picture.")
    if outside := [str(trial.number) for trial in trials if trial.number not in marks.trials]:
        notes.append(
            "Trials outside the picture, or with another value where it holds one fixed, "
            f"are not drawn: {', '.join(outside)}."
        )
    if found and found.rows < lab.A.n:
        notes.append(f"Breakdowns from row {found.rows} on are not drawn on the map.")
    if found and (points := len(found.xs)) < MAP_POINTS:
        notes.append(f"To stay quick, the map has only {points}×{points} points.")
    return notes
