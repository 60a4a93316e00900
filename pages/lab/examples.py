"""The lab's examples, each offered by a small picture of what it shows."""

from functools import cache

import numpy as np
import streamlit as st

from darboux.stability import sweep, trajectory
from pages.figures import thumbnails
from pages.lab.grid import first_range
from pages.model import link
from pages.model.built import build_problem
from pages.model.problem import Problem
from pages.state import events
from pages.widgets import session
from pages.widgets.scrolling import ask_to_scroll

# Each example has a link, and is pictured by its growth or by the γ's of its first factor.
EXAMPLES = {
    "A curve, p = 2": ("matrix=constant&n=30&p=2&diagonals=2,1,4,1&start=1", "growth"),
    "A map, p = 3": ("matrix=constant&n=14&p=3&diagonals=1,1,1,5,1&start=0.5", "growth"),
    "Poles and forgetting": ("matrix=constant&n=30&p=2&diagonals=2,3,1&start=2.4", "column"),
    "Never settling": ("matrix=whittaker&n=200&start=ones", "column"),
}


def examples_in_sidebar() -> None:
    with st.expander("Examples for the lab"):
        show_examples("sidebar")


def show_examples(place: str = "page") -> None:
    with st.container(horizontal=True, gap="xsmall", width="content", key=f"examples-{place}"):
        for title, (query, kind) in EXAMPLES.items():
            label = f"![]({_picture(query, kind)}){title}"
            st.button(label, key=f"{place}-{title}", on_click=_open, args=(query,))


def _problem(query: str) -> Problem:
    return link.problem_at(f"{query}&arithmetic=float64")


@cache
def _picture(query: str, kind: str) -> str:
    built = build_problem(_problem(query))
    A, start = built.A, built.start
    if kind == "column":
        column = trajectory(A, start, built.upper_start, "lower")[:60, 0].real
        return thumbnails.line(np.arcsinh(column))
    x = np.linspace(*first_range(A, "lower"), 64)
    if A.p == 2:
        return thumbnails.line(np.log10(sweep(A, [x]).values))
    return thumbnails.heat(np.log10(sweep(A, [x, x[:, None], *start[2:]]).values))


def _open(query: str) -> None:
    ask_to_scroll()
    session.dispatch(events.open_example, _problem(query))
    session.set_view(measure=None, law=None)
