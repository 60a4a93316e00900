"""The figures above the lab's curve, and what a drag or a click on the picture does."""

from collections.abc import Sequence
from contextlib import suppress
from urllib.parse import urlencode

import numpy as np
import streamlit as st

from darboux.base import InputError, Scalar, has_more_digits
from darboux.stability import SIDES
from pages.lab import curve
from pages.lab.effect import condition
from pages.lab.grid import axis_values, rounded
from pages.lab.map import start_at
from pages.lab.problem import Axis, LabProblem
from pages.lab.view import View, zoom, zoom_about
from pages.model.limits import MAP_POINTS
from pages.model.problem import as_typed, parse_checked
from pages.state import events
from pages.widgets import session, slides
from pages.widgets.assets import asset

_ADOPTED_DIGITS = 200  # A longer breakdown value is adopted rounded, to keep the link short.
_READOUT = """
<div class="readout" role="group" aria-label="How this start fares">
  <label><span class="name"></span> <output></output> <input type="range"></label>
  <div>Growth <output></output></div>
  <div>Digits lost <output></output></div>
  <output class="verdict"></output>
  <div class="condition">A’s condition number <b></b></div>
</div>
"""


def show_readout(lab: LabProblem, view: View, columns: range) -> None:
    """Show how the start fares. During a drag the browser moves that, and these columns of γ's."""
    swept, value = curve.current_sweep(lab, view), lab.values[view.x.position]
    stops = session.cached("stops", (swept, columns), lambda: curve.stops(lab, swept, columns))
    (present,) = curve.readings(lab, [value], np.array([lab.growth]))
    slide = slides.current()
    has_condition = slide and slide.part == "condition"
    imaginary = curve.start_at(lab, view, 0.0)[view.x.position].imag
    data = stops | {
        "name": view.x.name,
        "place": f"{view.x.side}-{view.x.key.removeprefix('u')}",
        "x": float(value.real),
        "imaginary": f"{imaginary:+}i" if imaginary else "",
        "view": urlencode(view.options),
        "isOnCurve": curve.start_at(lab, view, value.real) == lab.values,
        "present": present,
        "condition": condition(lab) if has_condition else "",
    }
    pointer = st.components.v2.component(
        "pointer", html=_READOUT, css=asset("pointer.css", "lab"), js=asset("pointer.js", "lab")
    )
    pointer(key="pointer", data=data, on_event_change=lambda: _handle_pointer(lab, view))


def _handle_pointer(lab: LabProblem, view: View) -> None:
    # An event can arrive after the viewer has left the page.
    event = st.session_state.get("pointer", {}).get("event") or {}
    with suppress(InputError):
        if "window" in event:
            session.dispatch(zoom_about, view, event["window"])
        elif "x" in event:
            values = clicked_start(lab, view, event["x"], event.get("y"), event.get("cell"))
            session.dispatch(events.set_starts, lab.edits(values))
            # The picture stays as it is, wherever the start goes.
            session.dispatch(zoom, view, view.window)


def clicked_start(
    lab: LabProblem, view: View, x: float, y: float | None, cell: list[int] | None
) -> list[Scalar]:
    """Return the start at a point of the map, or without y of the curve.

    On the mark of a `cell`, that is its exact breakdown value.
    """
    x0, x1, y0, y1 = view.window
    if y is None:
        values, axes = curve.start_at(lab, view, rounded(x)), {view.x: x1 - x0}
    else:
        if cell:  # On a line of the map, one value is a short decimal and the other is solved for.
            xs, ys = axis_values(x0, x1, MAP_POINTS), axis_values(y0, y1, MAP_POINTS)
            x, y = xs[np.argmin(abs(xs - x))], ys[np.argmin(abs(ys - y))]
        values = start_at(lab, view, rounded(x), rounded(y))
        axes = {view.x: x1 - x0} | ({view.y: y1 - y0} if view.y else {})
    values = as_adopted(values)
    return _on_breakdown(lab, values, axes, cell) if cell else values


def _on_breakdown(
    lab: LabProblem, near: list[Scalar], widths: dict[Axis, float], cell: list[int]
) -> list[Scalar]:
    """Move the start onto the cell's breakdown, along the axis on which that is the least way."""
    options = [
        (abs(found.value - near[axis.position]) / width, axis.position, found.value)
        for axis, width in widths.items()
        if axis.side == SIDES[cell[2]]
        for found in lab.breakdowns_from(axis, near)
        if found.k == cell[0]
    ]
    if options:
        _, position, value = min(options, key=lambda option: option[0])
        near[position] = float(value) if has_more_digits(value, _ADOPTED_DIGITS) else value
    return as_adopted(near)


def as_adopted(values: Sequence[Scalar]) -> list[Scalar]:
    """Return the values that typing these would give."""
    return [parse_checked(as_typed(value)) for value in values]
