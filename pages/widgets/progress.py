"""A progress bar that appears only if the work takes long enough to need one."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

_DELAY, _INTERVAL = 0.4, 0.1  # seconds


@contextmanager
def progress(text: str) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the fraction done."""
    place, due = st.empty(), time.monotonic() + _DELAY

    def report(fraction: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            place.progress(min(fraction, 1.0), text)
            due = time.monotonic() + _INTERVAL

    yield report
    place.empty()
