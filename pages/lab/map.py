"""The lab's picture of the starts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from darboux.base import UNIT_ROUNDOFF, Array, Scalar, short
from darboux.stability import SIDES, Curve, breakdown_curves, side_rows, sweep, sweep_measures
from pages.figures import maps
from pages.figures.charts import Spec
from pages.lab.answer import Line, cell_text
from pages.lab.grid import axis_values, map_points
from pages.lab.pointer import clicked_start, listen
from pages.lab.problem import LabProblem
from pages.lab.view import MEASURES, View
from pages.model.built import matrix_key
from pages.model.glossary import BACKWARD_ERROR, GROWTH
from pages.model.limits import MAP_POINTS
from pages.model.subject import describe
from pages.model.trials import Trial
from pages.widgets import messages, session
from pages.widgets.chart import chart
from pages.widgets.progress import progress

_MEANINGS = {
    "backward": BACKWARD_ERROR,
    "forward": "The forward error is the relative distance from the computed x to the true one.",
}
_CURVE_POINTS = 1001
_MOST_CURVES = 40  # More would cover the map.


@dataclass(frozen=True)
class Picture:
    xs: Array
    ys: Array
    values: Array
    growth: Array
    curves: dict[str, list[Curve]]
    arithmetic: str
    rows: int  # The curves are complete before this row.


def current_picture(lab: LabProblem, view: View) -> Picture:
    varied = [axis.position for axis in (view.x, view.y) if axis]
    held = tuple(value for i, value in enumerate(lab.values) if i not in varied)
    key = matrix_key(session.problem()), _arithmetic(lab, view), view, held
    return session.cached("map", key, lambda: _picture(lab, view))


def best_start_shown(lab: LabProblem, view: View, picture: Picture) -> list[Scalar]:
    *row, column = np.unravel_index(np.argmin(picture.growth), picture.growth.shape)
    y = float(picture.ys[row[0]]) if row else 0.0
    return clicked_start(lab, view, float(picture.xs[column]), y, None)


def show_map(lab: LabProblem, view: View, line: Line, trials: Sequence[Trial]) -> str:
    """Draw the picture, and return what has to be said about it."""
    picture, title = current_picture(lab, view), MEASURES[view.measure]
    point = lab.point(view.x, view.y) if _is_in_picture(lab, view, lab.values) else None
    marks = [
        maps.TrialMark(
            trial.number,
            lab.point(view.x, view.y, trial.values),
            _is_in_picture(lab, view, trial.values),
        )
        for trial in trials
    ]
    notes = _notes(lab, view, picture, point, marks)
    if np.isfinite(picture.values).any():
        least, most = picture.values.min(), picture.values.max()
        rows = f", in the first {lab.A.n} rows" if lab.is_cut else ""
        alt = (
            f"{title} over {' and '.join(view.names)}{rows}. "
            f"It goes from {short(least, 3)} to {short(most, 3)}."
        )
        same = [str(trial.number) for trial in trials if trial.values == lab.values]
        about = " ".join(
            [
                describe(lab.built, picture.arithmetic),
                *([f"This start is trial {' and '.join(same)}."] if same else []),
                f"Safe means a growth under {short(lab.limit, 3)}. {notes}",
            ]
        )
        figure = _figure(lab, view, line, picture, point, marks, trials)
        chart(figure, "map", alt, about, fitted=True, doubleClick=False, showTips=False)
    else:
        messages.info(
            "Every start in this picture breaks down or overflows, so there is nothing to draw."
        )
    listen(lab, view)
    return notes


def _is_in_picture(lab: LabProblem, view: View, values: Sequence[Scalar]) -> bool:
    """Tell whether the picture holds this start, and not just one with the same coordinates."""
    varied = [axis.position for axis in (view.x, view.y) if axis]
    is_real = view.plane == "complex" or not any(complex(values[i]).imag for i in varied)
    return is_real and all(x == lab.values[i] for i, x in enumerate(values) if i not in varied)


def meaning(lab: LabProblem, view: View) -> str:
    """Define what the picture shows, and say why a picture of errors is not smooth."""
    safe = (
        f"{GROWTH} Safe means a growth under {short(lab.limit, 3)}: "
        "ten times that of A = LU, which no start can beat."
    )
    if view.measure == "growth":
        return safe
    return (
        f"{session.define(_MEANINGS[view.measure])} "
        f"Each point is one unrefined solve in {_arithmetic(lab, view)}, "
        f"and rounding falls differently in each: hence the speckle. {safe}"
    )


def _arithmetic(lab: LabProblem, view: View) -> str:
    return "float32" if (lab.arithmetic, view.plane) == ("float16", "complex") else lab.arithmetic


def _picture(lab: LabProblem, view: View) -> Picture:
    arithmetic = _arithmetic(lab, view)
    points = map_points(lab.A, view.measure, arithmetic, view.plane == "complex" or not lab.is_real)
    xs = axis_values(*view.window[:2], _CURVE_POINTS if view.plane == "line" else points)
    ys = axis_values(*view.window[2:], points)
    values = list(lab.values)
    values[view.x.position] = xs + 1j * ys[:, None] if view.plane == "complex" else xs
    if view.y:
        values[view.y.position] = ys[:, None]
    measures = list(dict.fromkeys([view.measure, "growth"]))
    with progress("Computing the map") as report:
        swept = sweep_measures(lab.A, *lab.sides(values), measures, arithmetic, report)
    curves, rows = {}, lab.A.n
    for side in {view.x.side, view.y.side} if view.y else ():
        across, up = (
            lab.place_in_side(axis) if axis and axis.side == side else None
            for axis in (view.x, view.y)
        )
        L, start = side_rows(lab.A, side), lab.sides(lab.values)[side == "upper"]
        curves[side], last = breakdown_curves(L, start, across, up, view.window, _MOST_CURVES)
        rows = min(rows, last)
    return Picture(xs, ys, swept[0].values, swept[-1].values, curves, arithmetic, rows)


def _figure(
    lab: LabProblem,
    view: View,
    line: Line,
    picture: Picture,
    point: maps.Point | None,
    trial_marks: list[maps.TrialMark],
    trials: Sequence[Trial],
) -> Spec:
    title, arithmetic = MEASURES[view.measure], _arithmetic(lab, view)
    if lab.is_cut:
        title += f" in the first {lab.A.n} rows"
    marks = [
        maps.Mark(
            complex(found.value),
            cell_text(found, line.axis),
            [found.k, found.row, SIDES.index(line.axis.side)],
        )
        for found in line.breakdowns
    ]
    if view.plane == "line":
        own = lab.growth
        if view.measure != "growth" and not lab.breaks_down:
            starts = lab.sides(lab.values)
            own = float(sweep(lab.A, *starts, measure=view.measure, arithmetic=arithmetic).values)
        limit = lab.limit if view.measure == "growth" else None
        present = (point[0], own) if point else None
        names = view.x.name, title
        heights = _heights(lab, view, trials)
        on_curve = [
            mark._replace(point=(mark.point[0], height))
            for mark, height in zip(trial_marks, heights, strict=True)
        ]
        return maps.curve(
            picture.xs, picture.values, names, marks, line.safe, limit, present, on_curve
        )
    unit = 1 if view.measure == "growth" else UNIT_ROUNDOFF[arithmetic]
    layers = [
        maps.heat(picture.xs, picture.ys, picture.values, unit, (*view.names, title)),
        *maps.outline(picture.xs, picture.ys, picture.growth, lab.limit),
    ]
    if view.y:
        layers += maps.curves(picture.curves)
    else:
        layers += maps.crosses(marks)
    level = lab.point(view.x, view.y)[1] if view.y else 0
    is_on_map = not view.y or not complex(lab.values[view.y.position]).imag
    safe = line.safe if is_on_map and view.window[2] <= level <= view.window[3] else []
    layers += maps.stretches(safe, level, view.window[:2], f"Safe {view.x.name}")
    labels = [label | {"y": level} for label in maps.stretch_labels(safe, view.window[:2])]
    return maps.plane(layers, view.names, (picture.xs, picture.ys), point, trial_marks, labels)


def _heights(lab: LabProblem, view: View, trials: Sequence[Trial]) -> list[float]:
    """Measure the trials as the curve does, which may have fewer rows or another arithmetic."""
    if not trials:
        return []
    columns = np.array([trial.values for trial in trials], complex).T
    is_complex = columns.imag.any()
    arithmetic = "float32" if is_complex and lab.arithmetic == "float16" else lab.arithmetic
    starts = lab.sides(list(columns if is_complex else columns.real))
    values = sweep(lab.A, *starts, measure=view.measure, arithmetic=arithmetic).values
    ends = [trial.broken_cell and trial.broken_row < lab.A.n for trial in trials]
    return [float(x) for x in np.where(ends, np.inf, values)]


def _notes(
    lab: LabProblem,
    view: View,
    picture: Picture,
    point: maps.Point | None,
    trials: list[maps.TrialMark],
) -> str:
    x0, x1, y0, y1 = view.window
    is_line, points = view.plane == "line", len(picture.ys)

    def is_inside(point: maps.Point) -> bool:
        return x0 <= point[0] <= x1 and (is_line or y0 <= point[1] <= y1)

    outside = [str(trial.number) for trial in trials if not is_inside(trial.point)]
    notes = [
        (not (point and is_inside(point)), "The present start lies outside the picture."),
        (outside, f"These trials lie outside it: {', '.join(outside)}."),
        (
            not all(trial.is_in_picture for trial in trials),
            "A white trial has an imaginary part or another value that the picture does not show, "
            "so the picture does not give its growth.",
        ),
        (picture.rows < lab.A.n, f"Breakdowns from row {picture.rows} on are not drawn."),
        (
            points < MAP_POINTS and not is_line,
            f"To stay quick, the map has only {points}×{points} points.",
        ),
    ]
    return " ".join(note for applies, note in notes if applies)
