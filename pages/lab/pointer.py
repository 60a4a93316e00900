"""What a click or a drag on the lab's picture does."""

from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import streamlit as st

from darboux.base import InputError, Scalar, has_more_digits
from darboux.stability import SIDES
from pages.lab.answer import breakdowns_along
from pages.lab.grid import axis_values, round_range, rounded
from pages.lab.problem import LabProblem
from pages.lab.view import View, zoom
from pages.model.limits import MAP_POINTS
from pages.model.problem import as_typed, parse_checked
from pages.widgets import session

_ADOPTED_DIGITS = 200  # A longer breakdown value is adopted rounded, to keep the link short.


def listen(lab: LabProblem, view: View) -> None:
    pointer = st.components.v2.component("pointer", js=_pointer_js())
    pointer(key="pointer", on_event_change=lambda: _handle_pointer(lab, view))


@cache
def _pointer_js() -> str:
    return (Path(__file__).parent / "pointer.js").read_text("utf-8")


def _handle_pointer(lab: LabProblem, view: View) -> None:
    event = st.session_state.pointer.get("event") or {}
    with suppress(InputError):
        if "window" in event:
            across = event["window"][:2]
            up = view.window[2:] if view.plane == "line" else event["window"][2:]
            if across[0] < across[1] and up[0] < up[1]:
                session.dispatch(zoom, view, (*round_range(*across), *round_range(*up)))
        elif "x" in event:
            values = clicked_start(lab, view, event["x"], event["y"], event.get("cell"))
            session.edit(**lab.changes(values))
            # The picture stays as it is, wherever the start goes.
            session.dispatch(zoom, view, view.window)


def clicked_start(
    lab: LabProblem, view: View, x: float, y: float, cell: list[int] | None
) -> list[Scalar]:
    """Return the start at a point. On the mark of a `cell`, that is its exact breakdown value."""

    def typed(value: Scalar) -> Scalar:
        is_long = has_more_digits(value, _ADOPTED_DIGITS)
        return parse_checked(as_typed(float(value) if is_long else value))

    def start_at(x: float, y: float) -> list[Scalar]:
        values = list(lab.values)
        values[view.x.position] = typed(complex(x, y) if view.plane == "complex" else x)
        if view.y:
            values[view.y.position] = typed(y)
        return values

    if not cell:
        return start_at(rounded(x), rounded(y))
    # On a curve, one value is a short decimal and the other is solved for.
    x0, x1, y0, y1 = view.window
    xs, ys = axis_values(x0, x1, MAP_POINTS), axis_values(y0, y1, MAP_POINTS)
    near = start_at(float(xs[np.argmin(abs(xs - x))]), float(ys[np.argmin(abs(ys - y))]))
    options = [
        (abs(found.value - near[axis.position]) / width, axis.position, found.value)
        for axis, width in ((view.x, x1 - x0), (view.y, y1 - y0))
        if axis and axis.side == SIDES[cell[2]]
        for found in breakdowns_along(lab, axis, near)
        if found.k == cell[0]
    ]
    if options:
        _, position, value = min(options, key=lambda option: option[0])
        near[position] = typed(value)
    return near
