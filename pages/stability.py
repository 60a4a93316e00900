"""The stability lab: how the starting data decide the accuracy."""

import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import BreakdownError, InputError, Scalar, ZeroPivotError
from darboux.factor import Factorization
from darboux.stability import HARMLESS, diagnose
from pages.lab.effect import show_condition, show_effect
from pages.lab.map import choose_view, show_map
from pages.lab.problem import LabProblem
from pages.lab.starts import show_cobweb, show_found, show_search, show_trajectories
from pages.model import link
from pages.model.built import BuiltProblem
from pages.model.limits import LAB_P
from pages.widgets import messages, session
from pages.widgets.failure import failure
from pages.widgets.notices import matrix_notices, singularity

EXAMPLES = {
    "A curve, p = 2": "matrix=constant&n=30&p=2&diagonals=2,1,4,1&start=1",
    "A map, p = 3": "matrix=constant&n=14&p=3&diagonals=1,1,1,5,1&start=0.5",
    "Poles and forgetting": "matrix=constant&n=30&p=2&diagonals=2,3,1&start=2.4",
    "Never settling": "matrix=whittaker&n=200&start=ones",
}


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
            return _examples()
        _lab(built)
    except (LinAlgError, InputError) as error:
        failure(error)
        _examples()


def _lab(built: BuiltProblem) -> None:
    lab = session.cached("lab_problem", built, lambda: LabProblem(built))
    pins: list[list[Scalar]] = session.option("pins", [], lab.parse_pins)
    left, right = st.columns([3, 1], gap="small")
    with left.container(key="diagnosis"):
        _diagnosis(built)
    with right:
        show_search(lab)
    view = choose_view(lab)
    left, right = st.columns([11, 9], gap="small")
    with left:
        # Both texts take one line, so that the map stays where it is.
        with st.container(horizontal=True, vertical_alignment="center", key="above-map"):
            if not show_found(lab):
                st.markdown("**Click to adopt a start.** Drag to zoom in.")
        show_map(lab, view, pins)
    with right:
        st.markdown("**Each factor’s γ, row by row**")
        show_trajectories(lab, view.x.side, pins)
    _examples()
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


def _diagnosis(built: BuiltProblem) -> None:
    f = built.outcome
    if isinstance(f, Factorization) and singularity():
        messages.info("Since A is singular, no start leads to a unique x.")
    elif isinstance(f, Factorization):
        with st.spinner("Comparing with the presets"):
            sentence = session.cached("diagnosis", built, lambda: diagnose(built.A, f))
        (messages.success if f.growth < HARMLESS else messages.info)(sentence)
    else:
        messages.warning(f"This start breaks down. {f}" if isinstance(f, BreakdownError) else f)


def _examples() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Good pictures", width="content")
        for title, query in EXAMPLES.items():
            st.button(title, on_click=_open, args=(query,))


def _open(query: str) -> None:
    session.adopt(link.problem_at(f"{query}&arithmetic=float64", session.problem()))
    session.set_view(**dict.fromkeys(session.PAGE_OPTIONS["stability"]))


show()
