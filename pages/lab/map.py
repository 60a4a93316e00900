"""The map: what it shows, over which range, and what a click or a drag on it does."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import Array, InputError, Scalar, approximate, has_more_digits, short, to_float
from darboux.stability import Sweep, breakdown_values, sweep
from pages.figures import maps
from pages.lab.grid import axis_values, map_points, round_range, rounded
from pages.lab.problem import Axis, LabProblem, Window, parse_window
from pages.model import link
from pages.model.built import matrix_key
from pages.model.glossary import BACKWARD_ERROR, GROWTH
from pages.model.limits import BREAKDOWN_DIGITS, MAP_POINTS
from pages.model.problem import as_typed, join_list, parse_checked
from pages.widgets import controls, messages, session
from pages.widgets.chart import chart
from pages.widgets.progress import progress

MEASURES = {"growth": "Growth", "backward": "Backward error", "forward": "Forward error"}
_MEANINGS = {
    "backward": BACKWARD_ERROR,
    "forward": "The forward error is the relative distance from the computed x to the true one.",
}
_CURVE_POINTS = 1001
_POLE_DIGITS = 60  # A longer breakdown value is adopted rounded, to keep the link short.


@dataclass(frozen=True)
class View:
    measure: str
    plane: str  # "line", "complex" or "pair"
    x: Axis
    y: Axis | None
    window: Window


def choose_view(lab: LabProblem) -> View:
    """Draw the controls above the map."""
    axes = list(lab.axes.values())
    chosen = session.option("axes", axes[:2], lab.parse_axes)
    x = chosen[0]
    y = next((other for other in (*chosen, *axes) if other != x), None)
    planes = {"line": f"Along {x.name}", "complex": f"Complex {x.name}"} | (
        {"pair": "Two values"} if y else {}
    )
    first = "complex" if not lab.is_real else "pair" if lab.width(x.side) > 2 else "line"
    plane = session.option("plane", first, link.one_of(planes))

    def set_axes(new: Axis, across: bool) -> None:
        pair = (new, x if new == y else y) if across else (y if new == x else x, new)
        session.set_view(axes=",".join(a.key for a in pair if a), window=None)

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        measure = controls.choice("Show", "measure", MEASURES, label_visibility="collapsed")
        st.segmented_control(
            "Over",
            required=True,
            label_visibility="collapsed",
            **controls.bind(
                "plane", plane, lambda new: session.set_view(plane=new, window=None), planes
            ),
        )
        for label, now, is_shown in (("Across", x, len(axes) > 1), ("Upwards", y, plane == "pair")):
            if now and is_shown:
                change = partial(
                    lambda key, across: set_axes(lab.axes[key], across), across=label == "Across"
                )
                arrow = "→" if label == "Across" else "↑"
                names = {key: f"{arrow} {a.name}" for key, a in lab.axes.items()}
                st.selectbox(
                    label,
                    width=105,
                    label_visibility="collapsed",
                    **controls.bind(label, now.key, change, names),
                )
    y = y if plane == "pair" else None
    return View(
        measure, plane, x, y, session.option("window", lab.first_window(x, y), parse_window)
    )


def meaning(lab: LabProblem, view: View) -> str:
    """Define what the map shows, and say why a picture of errors is not smooth."""
    if view.measure == "growth":
        return GROWTH
    return (
        f"{_MEANINGS[view.measure]} Each point is one unrefined solve in {_arithmetic(lab, view)}, "
        "and rounding falls differently in each: hence the speckle."
    )


def _arithmetic(lab: LabProblem, view: View) -> str:
    return "float32" if (lab.arithmetic, view.plane) == ("float16", "complex") else lab.arithmetic


def _points(lab: LabProblem, view: View) -> int:
    is_complex = view.plane == "complex" or not lab.is_real
    return map_points(lab.A, view.measure, _arithmetic(lab, view), is_complex)


def show_map(lab: LabProblem, view: View, pins: list[list[Scalar]]) -> None:
    x, y = view.x, view.y
    is_line, title = view.plane == "line", MEASURES[view.measure]
    xs = axis_values(*view.window[:2], _CURVE_POINTS if is_line else _points(lab, view))
    ys = axis_values(*view.window[2:], _points(lab, view))
    grids: dict[int, Array] = {x.position: xs + 1j * ys[:, None] if view.plane == "complex" else xs}
    grids |= {y.position: ys[:, None]} if y else {}
    arithmetic = _arithmetic(lab, view)

    def swept(values: list[Any], report: Callable[[float], object] | None = None) -> Sweep:
        return sweep(
            lab.A,
            *lab.sides(values),
            measure=view.measure,
            arithmetic=arithmetic,
            progress=report,
        )

    def compute() -> tuple[Sweep, Array, int | None]:
        with progress("Computing the map") as report:
            result = swept([grids.get(i, value) for i, value in enumerate(lab.values)], report)
        return (
            (result, np.zeros(0), None)
            if is_line
            else (Sweep(result.values, np.zeros(0)), *maps.breakdown_lines(result))
        )

    matrix = matrix_key(session.problem())
    held = tuple(value for i, value in enumerate(lab.values) if i not in grids)
    result, mask, last_row = session.cached("map", (matrix, arithmetic, view, held), compute)
    poles = None
    if lab.width(x.side) == 2 and not y:
        poles = session.cached("poles", (matrix, x.side), lambda: _poles(lab, x.side))

    def on_map(values: list[Scalar]) -> bool:
        return view.plane == "complex" or not any(complex(values[i]).imag for i in grids)

    point = lab.point(x, y) if on_map(lab.values) else None
    if is_line:
        present = point and (point[0], float(swept(lab.values).values))
        real_poles = poles and {k: z.real for k, z in poles.items() if not z.imag}
        figure = maps.curve(xs, result, (x.name, title), real_poles, x.side, present)
    else:
        names = (x.name, y.name, title) if y else (f"Re {x.name}", f"Im {x.name}", title)
        crosses = [(to_float(z.real), to_float(z.imag)) for z in (poles or {}).values()]
        pinned = {n: lab.point(x, y, pin) for n, pin in enumerate(pins, start=1) if on_map(pin)}
        figure = maps.heat(xs, ys, result.values, mask, names, crosses, point, pinned)
    alt = (
        f"{title} over the starting data, from "
        f"{short(result.values.min(), 3)} to {short(result.values.max(), 3)}."
    )
    if np.isfinite(result.values).any():
        options = {"displayModeBar": False, "doubleClick": False, "showTips": False}
        chart(figure, "map", alt, fitted=True, **options)
    else:
        messages.info(
            "Every start in this picture breaks down or overflows, so there is nothing to draw. "
            "Choose another preset in the sidebar, or search for the best start."
        )
    pointer = st.components.v2.component("pointer", js=_pointer_js())
    pointer(key="pointer", on_event_change=lambda: _handle_pointer(lab, view, poles or {}))
    _range(view)
    st.caption(_map_caption(lab, view, point, last_row, bool(held)))


@cache
def _pointer_js() -> str:
    return (Path(__file__).parent / "pointer.js").read_text("utf-8")


def _poles(lab: LabProblem, side: str) -> dict[int, Scalar] | None:
    # The elimination costs more for each digit on a wide band. This keeps it under a second.
    digits = round(BREAKDOWN_DIGITS * (4 / max(lab.p * lab.q, 4)) ** 0.5)
    try:
        return breakdown_values(lab.leading_block, side, digits)
    except LinAlgError:  # The fractions are too long, or only rounding kept a pivot from zero.
        return None


def _handle_pointer(lab: LabProblem, view: View, poles: dict[int, Scalar]) -> None:
    event = st.session_state.pointer.get("event") or {}
    with suppress(InputError):
        if "window" in event:
            across, up = (
                event["window"][:2],
                view.window[2:] if view.plane == "line" else event["window"][2:],
            )
            if across[0] < across[1] and up[0] < up[1]:
                _set_window((*round_range(*across), *round_range(*up)))
        elif "x" in event:
            values, x, y = list(lab.values), rounded(event["x"]), rounded(event["y"])
            pole = poles.get(event.get("pole") or 0)
            z = complex(x, y) if view.plane == "complex" else x
            if pole is not None:
                z = (
                    approximate(np.array([pole]))[0]
                    if has_more_digits(pole, _POLE_DIGITS)
                    else pole
                )
            values[view.x.position] = parse_checked(as_typed(z))
            if view.y:
                values[view.y.position] = parse_checked(as_typed(y))
            session.edit(**lab.changes(values))
            # The picture stays as it is, wherever the start goes.
            session.set_view(plane=view.plane)
            _set_window(view.window)


def _set_window(window: Window) -> None:
    parse_window(text := join_list(window))
    session.set_view(window=text)


def _range(view: View) -> None:
    names = (
        [view.x.name, view.y.name]
        if view.y
        else [view.x.name]
        if view.plane == "line"
        else ["Re", "Im"]
    )

    def typed(i: int, text: str) -> Window:
        window = [*map(as_typed, view.window)]
        window[2 * i : 2 * i + 2] = [part.strip() for part in text.split("to")]
        if len(window) != 4:
            raise InputError("Write a range like -2 to 3.")
        return parse_window(";".join(window))

    def zoom_out() -> None:
        x0, x1, y0, y1 = view.window
        with suppress(InputError):
            _set_window(
                (*round_range(2 * x0 - x1, 2 * x1 - x0), *round_range(2 * y0 - y1, 2 * y1 - y0))
            )

    mistakes = []
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="ranges"):
        for i, name in enumerate(names):
            shown = " to ".join(map(as_typed, view.window[2 * i : 2 * i + 2]))
            apply = partial(lambda i, text: _set_window(typed(i, text)), i)
            text = st.text_input(
                f"Range of {name}", width=128, **controls.bind(f"range-{i}", shown, apply)
            )
            try:
                typed(i, text or "")
            except InputError as error:
                mistakes.append(f"Range of {name}: {error}")
        st.button("Wider", on_click=zoom_out)
        st.button("Reset", on_click=session.set_view, kwargs={"window": None})
    for mistake in mistakes:
        messages.error(mistake)


def _map_caption(
    lab: LabProblem,
    view: View,
    point: maps.Point | None,
    last_row: int | None,
    holds: bool,
) -> str:
    x0, x1, y0, y1 = view.window
    is_line, rows, points = view.plane == "line", lab.A.n, _points(lab, view)
    inside = point and x0 <= point[0] <= x1 and (is_line or y0 <= point[1] <= y1)
    notes = [
        (holds, "The other starting values are held."),
        (rows < lab.built.A.n, f"The lab uses the first {rows} of {lab.built.A.n:,} rows."),
        (
            points < MAP_POINTS and not is_line,
            f"To stay quick, the map has only {points}×{points} points.",
        ),
        (last_row, f"Breakdowns are drawn down to row {last_row}; later ones would cover the map."),
        (last_row == 0, "Breakdowns lie so densely here that their lines are left out."),
        (not inside, "The present start lies outside this picture."),
    ]
    return " ".join(note for applies, note in notes if applies)
