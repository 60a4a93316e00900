"""A progress bar that appears only if the work takes long enough to need one."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

_PATIENCE, _PACE = 0.4, 0.1  # seconds


@contextmanager
def progress(text: str) -> Iterator[Callable[[float], None]]:
    """Gives a function that takes the fraction done."""
    place, due = st.empty(), time.monotonic() + _PATIENCE

    def report(fraction: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            place.progress(min(fraction, 1.0), text)
            due = time.monotonic() + _PACE

    yield report
    place.empty()
