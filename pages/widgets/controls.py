"""Widgets that show a value of the viewer's state and report changes to it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from darboux.base import InputError
from pages.model import link
from pages.widgets import session

Labels = Mapping[Any, str]


def bind(
    key: str, value: Any, on_change: Callable[[Any], object], labels: Labels | None = None
) -> dict[str, Any]:
    """Return the arguments that bind a widget to a value, and give a choice its `labels`.

    The widget is overwritten only when the value changes, so a typing mistake stays in its field.
    """
    choices = {}
    if labels is not None:
        key = _key_for(key, labels)
        choices = {"options": list(labels), "format_func": labels.__getitem__}
    shown = session.viewer().shown
    if key not in st.session_state or key not in shown or shown[key] != value:
        st.session_state[key] = shown[key] = value

    def report() -> None:
        session.viewer().edited = True
        with suppress(InputError):  # The field shows the error when it is drawn.
            on_change(st.session_state[key])
            shown[key] = st.session_state[key]

    return {"key": key, "on_change": report, **choices}


def _key_for(name: str, labels: Labels) -> str:
    """Return a widget's key, which is a new one whenever an option's label has changed.

    The browser remembers a choice by its label, and would send an old label back as the value.
    """
    history = st.session_state.setdefault("labels", {})
    version, known = history.get(name, (0, {}))
    if any(known.get(option, label) != label for option, label in labels.items()):
        version, known = version + 1, {}
    history[name] = version, {**known, **labels}
    return f"{name}-v{version}" if version else name


def field(name: str, value: Any = None, labels: Labels | None = None) -> dict[str, Any]:
    """Bind a widget to a field of the problem."""
    value = getattr(session.problem(), name) if value is None else value
    return bind(name, value, lambda new: session.edit(**{name: new}), labels)


def view(name: str, value: Any, labels: Labels | None = None) -> dict[str, Any]:
    """Bind a widget to an option of the page."""
    return bind(name, value, lambda new: session.set_view(**{name: new}), labels)


def choice(label: str, name: str, labels: Mapping[str, str], first: str = "", **style: Any) -> str:
    """Draw buttons for an option of the page. The default is `first`, or else the leftmost."""
    value = session.option(name, first or next(iter(labels)), link.one_of(labels))
    st.segmented_control(label, required=True, **view(name, value, labels), **style)
    return value


def download(
    label: str, make: Callable[[], str | bytes], name: str, help: str | None = None
) -> None:
    """Draw a button whose file is made only when it is asked for."""
    kinds = {"csv": "text/csv", "html": "text/html", "npz": "application/octet-stream"}
    mime = kinds.get(name.rpartition(".")[2], "text/plain")
    icon = ":material/download:"
    st.download_button(label, make, name, mime, help=help, icon=icon, on_click="ignore")
