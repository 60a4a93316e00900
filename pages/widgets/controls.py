"""Widgets that show a value of the viewer's state and report changes to it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from darboux.base import InputError
from pages.model import link
from pages.widgets import session


def bind(key: str, value: Any, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """Return the arguments that bind a widget to a value.

    The widget is overwritten only when the value changes, so a typing mistake stays in its field.
    """
    shown = session.viewer().shown
    if key not in st.session_state or key not in shown or shown[key] != value:
        st.session_state[key] = shown[key] = value

    def report() -> None:
        session.viewer().edited = True
        with suppress(InputError):  # The field shows the error when it is drawn.
            on_change(st.session_state[key])
            shown[key] = st.session_state[key]

    return {"key": key, "on_change": report}


def field(name: str, value: Any = None) -> dict[str, Any]:
    """Bind a widget to a field of the problem."""
    value = getattr(session.problem(), name) if value is None else value
    return bind(name, value, lambda new: session.edit(**{name: new}))


def view(name: str, value: Any) -> dict[str, Any]:
    """Bind a widget to an option of the page."""
    return bind(name, value, lambda new: session.set_view(**{name: new}))


def choice(label: str, name: str, labels: Mapping[str, str], first: str = "", **style: Any) -> str:
    """Draw buttons for an option of the page. The default is `first`, or else the leftmost."""
    value = session.option(name, first or next(iter(labels)), link.one_of(labels))
    st.segmented_control(
        label,
        list(labels),
        format_func=labels.__getitem__,
        required=True,
        **view(name, value),
        **style,
    )
    return value


def download(
    label: str, make: Callable[[], str | bytes], name: str, help: str | None = None
) -> None:
    """Draw a button whose file is made only when it is asked for."""
    kinds = {"csv": "text/csv", "html": "text/html", "npz": "application/octet-stream"}
    mime = kinds.get(name.rpartition(".")[2], "text/plain")
    icon = ":material/download:"
    st.download_button(label, make, name, mime, help=help, icon=icon, on_click="ignore")
