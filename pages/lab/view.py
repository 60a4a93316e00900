"""What the lab's picture shows and over which range, and the controls that change that."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from darboux.base import InputError
from pages.lab.grid import round_range
from pages.lab.problem import Axis, LabProblem, Window, parse_window
from pages.model.parsers import one_of
from pages.model.problem import as_typed, join_list
from pages.model.trials import Trial
from pages.state import events
from pages.state.state import State
from pages.widgets import controls, messages, session
from pages.widgets.fields import Binding

MEASURES = {"growth": "Growth", "backward": "Backward error", "forward": "Forward error"}
_PLACING_OPTIONS = ("axes", "plane", "window", "view")


@dataclass(frozen=True)
class View:
    measure: str
    plane: str  # "line", "complex" or "pair"
    x: Axis
    other: Axis | None  # This is the second value, which only a pair shows.
    window: Window

    @property
    def y(self) -> Axis | None:
        return self.other if self.plane == "pair" else None

    @property
    def names(self) -> tuple[str, ...]:
        """These name the picture's axes."""
        if self.plane == "complex":
            return f"Re {self.x.name}", f"Im {self.x.name}"
        return (self.x.name, self.y.name) if self.y else (self.x.name,)

    @property
    def options(self) -> dict[str, str]:
        """A link with these options shows this picture, wherever its start is."""
        axes = _axes_text(self.x, self.other)
        return {"axes": axes, "plane": self.plane, "window": join_list(self.window)}


def current_view(lab: LabProblem, trials: Sequence[Trial]) -> View:
    """Read the link's options. If it names no axes, show the side of the γ that is blamed."""
    axes = list(lab.axes.values())
    if lab.culprit and not any(name in session.state().view for name in _PLACING_OPTIONS):
        side = lab.culprit.side
        axes.sort(key=lambda axis: axis.side != side)
    chosen = session.option("axes", lab.parse_axes, axes[:2])
    x = chosen[0]
    other = next((axis for axis in (*chosen, *axes) if axis != x), None)
    first = "complex" if not lab.is_real else "pair" if other else "line"
    plane = session.option("plane", one_of(_planes(x, other)), first)
    window = lab.first_window(x, other if plane == "pair" else None, trials)
    window = session.option("window", parse_window, window)
    return View(session.option("measure"), plane, x, other, window)


def change_view(state: State, view: View, /, **options: object) -> State:
    """Change options. The axes are named first, since they would otherwise follow the start."""
    named = replace(state, view={**state.view, "axes": _axes_text(view.x, view.other)})
    return events.set_view(named, **options)


def zoom_about(state: State, view: View, window: Window) -> State:
    """Show this range, widened to round limits."""
    x0, x1, y0, y1 = window
    is_range = 0 < x1 - x0 < math.inf and 0 < y1 - y0 < math.inf
    return zoom(state, view, (*round_range(x0, x1), *round_range(y0, y1))) if is_range else state


def zoom(state: State, view: View, window: Window) -> State:
    """Show this range of the same picture. One that is too narrow or too wide is ignored."""
    with suppress(InputError):
        parse_window(text := join_list(window))
        return change_view(state, view, plane=view.plane, window=text)
    return state


def zoom_buttons(lab: LabProblem, view: View) -> None:
    """Zoom about the present start."""
    (x, y), (x0, x1, y0, y1) = lab.point(view.x, view.y, lab.values), view.window
    for label, share in (("Zoom in", 1 / 8), ("Zoom out", 2)):
        across, up = share * (x1 - x0), share * (y1 - y0)
        window = x - across, x + across, y - up, y + up
        icon = f":material/{label.lower().replace(' ', '_')}:"
        st.button(
            label,
            type="tertiary",
            icon=icon,
            on_click=session.dispatch,
            args=(zoom_about, view, window),
        )
    if "window" in session.state().view:
        reset = partial(session.set_view, window=None)
        st.button("Reset", type="tertiary", help="Show the first range again.", on_click=reset)


def view_controls(lab: LabProblem, view: View) -> None:
    def set_plane(state: State, plane: str) -> State:
        return change_view(state, view, plane=plane)

    def set_axis(is_across: bool, state: State, key: str) -> State:
        new, x, y = lab.axes[key], view.x, view.other
        pair = (new, x if new == y else y) if is_across else (y if new == x else x, new)
        return events.set_view(state, axes=_axes_text(*pair))

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        controls.buttons("Show", controls.view("measure", view.measure), MEASURES)
        controls.buttons(
            "Over", Binding("plane", view.plane, set_plane), _planes(view.x, view.other)
        )
        names = {key: axis.name for key, axis in lab.axes.items()}
        for label, axis in (("Across", view.x), ("Upwards", view.y)):
            if axis and len(names) > 1:
                binding = Binding(label, axis.key, partial(set_axis, label == "Across"))
                controls.select(label, binding, names, width=105)
        mistakes = [_range_field(view, i, name) for i, name in enumerate(view.names)]
    for mistake in filter(None, mistakes):
        messages.error(mistake)


def _range_field(view: View, i: int, name: str) -> str | None:
    """Draw the field for one axis, and return what is wrong with its text."""

    def typed(text: str) -> Window:
        window = [*map(as_typed, view.window)]
        window[2 * i : 2 * i + 2] = [part.strip() for part in text.split("to")]
        if len(window) != 4:
            raise InputError("Write a range like -2 to 3.")
        return parse_window(";".join(window))

    def written(window: Window) -> str:
        return " to ".join(map(as_typed, window[2 * i : 2 * i + 2]))

    binding = Binding(
        f"range-{i}",
        written(view.window),
        lambda state, text: zoom(state, view, typed(text)),
        lambda text: written(typed(text)),
    )
    mistake = controls.text(f"Range of {name}", binding, width=128)
    return f"Range of {name}: {mistake}" if mistake else None


def _planes(x: Axis, other: Axis | None) -> dict[str, str]:
    planes = {"line": f"{x.name} alone", "complex": f"Complex {x.name}"}
    return planes | {"pair": "Two values"} if other else planes


def _axes_text(*axes: Axis | None) -> str:
    return ",".join(axis.key for axis in axes if axis)
