"""What the lab's picture shows and over which range, and the controls that change that."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import streamlit as st

from darboux.base import InputError
from pages.lab.grid import round_range
from pages.lab.problem import Axis, LabProblem, Window, parse_window
from pages.model import link
from pages.model.problem import as_typed, join_list
from pages.widgets import controls, messages, session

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


def current_view(lab: LabProblem) -> View:
    """Read the link's options. If it places nothing, show the side that is in trouble."""
    axes = list(lab.axes.values())
    if lab.culprit and not any(name in session.viewer().view for name in _PLACING_OPTIONS):
        side = lab.culprit.side
        axes.sort(key=lambda axis: axis.side != side)
    chosen = session.option("axes", axes[:2], lab.parse_axes)
    x = chosen[0]
    other = next((axis for axis in (*chosen, *axes) if axis != x), None)
    first = "complex" if not lab.is_real else "pair" if lab.width(x.side) > 2 else "line"
    plane = session.option("plane", first, link.one_of(_planes(x, other)))
    window = lab.first_window(x, other if plane == "pair" else None)
    measure = session.option("measure", "growth", link.one_of(MEASURES))
    return View(measure, plane, x, other, session.option("window", window, parse_window))


def keep_axes(view: View, /, **options: object) -> None:
    """Change options, and name the axes, which would otherwise follow the start."""
    session.set_view(**{"axes": _axes_text(view.x, view.other), **options})


def set_window(view: View, window: Window, **options: object) -> None:
    parse_window(text := join_list(window))
    keep_axes(view, window=text, **options)


def _zoom_out(view: View) -> None:
    x0, x1, y0, y1 = view.window
    wider = (*round_range(2 * x0 - x1, 2 * x1 - x0), *round_range(2 * y0 - y1, 2 * y1 - y0))
    with suppress(InputError):
        set_window(view, wider)


def reset_button() -> None:
    if "window" in session.viewer().view:
        reset = partial(session.set_view, window=None)
        st.button("Reset", type="tertiary", help="Show the first range again.", on_click=reset)


def view_controls(lab: LabProblem, view: View) -> None:
    def set_plane(plane: str) -> None:
        keep_axes(view, plane=plane, window=None)

    def set_axis(is_across: bool, key: str) -> None:
        new, x, y = lab.axes[key], view.x, view.other
        pair = (new, x if new == y else y) if is_across else (y if new == x else x, new)
        session.set_view(axes=_axes_text(*pair), window=None)

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        controls.choice("Show", "measure", MEASURES)
        planes = _planes(view.x, view.other)
        st.segmented_control(
            "Over", required=True, **controls.bind("plane", view.plane, set_plane, planes)
        )
        names = {key: axis.name for key, axis in lab.axes.items()}
        for label, axis in (("Across", view.x), ("Upwards", view.y)):
            if axis and len(names) > 1:
                change = partial(set_axis, label == "Across")
                st.selectbox(label, width=105, **controls.bind(label, axis.key, change, names))
        mistakes = [_range_field(view, i, name) for i, name in enumerate(view.names)]
        st.button("Wider", on_click=_zoom_out, args=(view,))
    st.caption("With a mouse, drag across the picture to zoom in.")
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

    shown = " to ".join(map(as_typed, view.window[2 * i : 2 * i + 2]))
    field = controls.bind(f"range-{i}", shown, lambda text: set_window(view, typed(text)))
    try:
        typed(st.text_input(f"Range of {name}", width=128, **field) or "")
    except InputError as error:
        return f"Range of {name}: {error}"
    return None


def _planes(x: Axis, other: Axis | None) -> dict[str, str]:
    planes = {"line": f"Along {x.name}", "complex": f"Complex {x.name}"}
    return planes | {"pair": "Two values"} if other else planes


def _axes_text(*axes: Axis | None) -> str:
    return ",".join(axis.key for axis in axes if axis)
