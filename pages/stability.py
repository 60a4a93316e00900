"""The stability lab: how the starting data decide the accuracy."""

import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import BreakdownError, InputError, Scalar, ZeroPivotError
from darboux.factor import Factorization
from darboux.stability import HARMLESS, diagnose, leaves_digits
from pages.lab.effect import show_condition, show_effect
from pages.lab.examples import show_examples
from pages.lab.map import choose_view, meaning, show_map
from pages.lab.problem import LabProblem
from pages.lab.starts import show_cobweb, show_found, show_search, show_trajectories
from pages.model.built import BuiltProblem
from pages.model.limits import LAB_P
from pages.widgets import messages, session
from pages.widgets.failure import failure
from pages.widgets.notices import matrix_notices, singularity


def show() -> None:
    matrix_notices()
    built = session.built_problem()
    try:
        built.check_width(LAB_P)
        with st.spinner("Factoring. The first large problem also waits for the compiler."):
            outcome = built.outcome
        if isinstance(outcome, ZeroPivotError | InputError):
            raise outcome
        if max(built.A.p, built.A.q) < 2:
            st.info(
                "With p and q at most 1 there is nothing to choose: the factors are unique. "
                "Take a matrix with a wider band, such as one of these."
            )
            return show_examples()
    except (LinAlgError, InputError) as error:
        failure(error)
        return show_examples()
    try:
        _lab(built)
    except (LinAlgError, InputError) as error:  # The lab may have drawn its examples by now.
        failure(error)


def _lab(built: BuiltProblem) -> None:
    lab = session.cached("lab_problem", built, lambda: LabProblem(built))
    pins: list[list[Scalar]] = session.option("pins", [], lab.parse_pins)
    with st.container(gap="xsmall"):
        _heading(lab)
        view = choose_view(lab)
        st.caption(meaning(lab, view))
    left, right = st.columns([11, 9], gap="small")
    with left.container(gap="xsmall"):
        # Both texts take one line, so that the map stays where it is.
        with st.container(horizontal=True, vertical_alignment="center", key="above-map"):
            if not show_found(lab):
                st.markdown("**Each point is a start.** Click to adopt it, drag to zoom in.")
        show_map(lab, view, pins)
    with right.container(gap="xsmall"):
        st.markdown("**Each factor’s γ, row by row**")
        show_trajectories(lab, view.x.side, pins)
    if session.is_presenting():
        show_examples()
    has_cobweb = lab.width(view.x.side) == 2 and lab.is_real and lab.A.n > 2
    panels = st.columns([11, 9], gap="small") if has_cobweb else [st.container()]
    with panels[0]:
        st.subheader("Cause and effect", anchor=False)
        show_effect(lab)
    if has_cobweb:
        with panels[1]:
            st.subheader("The cobweb", anchor=False)
            show_cobweb(lab, view.x.side)
    show_condition(lab)


def _heading(lab: LabProblem) -> None:
    """Show the examples, the search and the diagnosis. A projector has room for only one row."""
    if session.is_presenting():
        verdict, search = st.columns([5, 1], gap="small", vertical_alignment="center")
    else:
        search = st.container(
            horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
        )
        verdict = st.container()
        with search:
            show_examples()
    with verdict.container(key="diagnosis"):
        _diagnosis(lab.built)
    with search:
        show_search(lab)


def _diagnosis(built: BuiltProblem) -> None:
    f = built.outcome
    if isinstance(f, Factorization) and singularity():
        messages.info("Since A is singular, no start leads to a unique x.")
    elif isinstance(f, Factorization):
        with st.spinner("Comparing with the presets"):
            sentence = session.cached("diagnosis", built, lambda: diagnose(built.A, f))
        if f.growth < HARMLESS:
            messages.success(sentence)
        else:
            (messages.info if leaves_digits(f.growth, f.arithmetic) else messages.warning)(sentence)
    else:
        messages.warning(f"This start breaks down. {f}" if isinstance(f, BreakdownError) else f)


show()
