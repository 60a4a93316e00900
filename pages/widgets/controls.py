"""Widgets that show a value of the viewer's state. `fields.py` takes in the user's edits."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from darboux.base import InputError
from pages.state import events
from pages.widgets import session
from pages.widgets.fields import Binding, Field

Labels = Mapping[Any, str]


def field(name: str, parse: Callable[[Any], Any] = lambda given: given) -> Binding:
    """Bind a widget to a field of the problem."""
    value = getattr(session.problem(), name)
    return Binding(name, value, lambda state, new: events.edit(state, **{name: new}), parse)


def view(name: str, value: Any) -> Binding:
    """Bind a widget to an option of the page. A switch that is off is left out of the link."""
    return Binding(
        name,
        value,
        lambda state, new: events.set_view(state, **{name: None if new is False else new}),
    )


def draw(binding: Binding, labels: Labels | None = None) -> Field:
    return session.viewer().fields.draw(binding, labels)


def draw_anew(binding: Binding) -> Field:
    return session.viewer().fields.draw_anew(binding)


def number(label: str, binding: Binding, least: int, most: int, **style: Any) -> None:
    shown = draw(binding)
    st.number_input(label, least, most, shown.value, key=shown.key, **style)


def slider(label: str, binding: Binding, least: int, most: int, **style: Any) -> None:
    shown = draw(binding)
    st.slider(label, least, most, shown.value, key=shown.key, **style)


def text(label: str, binding: Binding, **style: Any) -> InputError | None:
    """Draw a text field, and return what is wrong with its text. A mistake stays in the field."""
    shown = draw(binding)
    st.text_input(label, shown.held, key=shown.key, **style)
    return shown.mistake


def toggle(label: str, binding: Binding) -> None:
    shown = draw(binding)
    st.toggle(label, shown.value, key=shown.key)


def select(label: str, binding: Binding, labels: Labels, **style: Any) -> None:
    shown = draw(binding, labels)
    index = None if shown.value is None else list(labels).index(shown.value)
    st.selectbox(label, list(labels), index, labels.__getitem__, key=shown.key, **style)


def buttons(label: str, binding: Binding, labels: Labels, **style: Any) -> None:
    """Draw joined buttons, of which one is always pressed."""
    st.segmented_control(label, required=True, **_choices(binding, labels), **style)


def pills(label: str, binding: Binding, labels: Labels, **style: Any) -> None:
    st.pills(label, **_choices(binding, labels), **style)


def unfolds(label: str, name: str) -> bool:
    """Draw a switch for a part of the page, and tell whether that part is wanted."""
    is_on = bool(session.option(name))
    toggle(label, view(name, is_on))
    return is_on


def _choices(binding: Binding, labels: Labels) -> dict[str, Any]:
    shown = draw(binding, labels)
    return {
        "options": list(labels),
        "format_func": labels.__getitem__,
        "default": shown.value,
        "key": shown.key,
    }
