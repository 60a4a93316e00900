"""Choosing the right-hand side."""

import streamlit as st

from darboux.base import InputError
from pages.model import parsers
from pages.model.options import right_hand_sides
from pages.model.problem import RIGHT_HAND_SIDES
from pages.widgets import controls, session


def choose_rhs() -> InputError | None:
    """Draw the choice of b, and return what is wrong with the text of a typed one."""
    problem, binding = session.problem(), controls.field("rhs")
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        controls.buttons(
            "The right-hand side b",
            binding._replace(value="known") if problem.rhs == "none" else binding,
            {name: RIGHT_HAND_SIDES[name] for name in right_hand_sides(problem)},
            help=(
                "The known x is 1, 2, 3, 4, 5, 1, 2, …, and b = Ax. In floating point "
                "each entry has 0.1 added, since whole numbers often escape rounding."
            ),
        )
        choose_column()
        if problem.rhs != "typed":
            return None
        label = f"{problem.n:,} values, or one for all"
        return controls.text(
            label,
            controls.field("b", lambda text: text.strip() and parsers.numbers(text)),
            placeholder=label,
            label_visibility="collapsed",
            width=220,
        )


def choose_column() -> None:
    """Offer the right-hand sides of a file that has several."""
    problem = session.problem()
    if problem.upload and problem.rhs == "file" and problem.upload.columns > 1:
        names = problem.upload.system.rhs_names or map(str, range(1, problem.upload.columns + 1))
        labels = dict(enumerate(names, 1))
        controls.select("Right-hand side", controls.field("column"), labels, width=200)
