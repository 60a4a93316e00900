"""The stability lab: how the starting data decide the accuracy."""

import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import BreakdownError, InputError, Scalar, ZeroPivotError
from darboux.factor import Factorization
from darboux.stability import HARMLESS, WIDEST, diagnose
from pages.lab.bench import Bench
from pages.lab.effect import show_condition, show_effect
from pages.lab.map import choose_view, show_map
from pages.lab.starts import show_cobweb, show_found, show_search, show_trajectories
from pages.model import link
from pages.model.case import Case
from pages.widgets import messages, session
from pages.widgets.failure import failure

EXAMPLES = {
    "A curve, p = 2": "matrix=constant&n=30&p=2&diagonals=2,1,4,1&start=1",
    "A map, p = 3": "matrix=constant&n=14&p=3&diagonals=1,1,1,5,1&start=0.5",
    "Poles and forgetting": "matrix=constant&n=30&p=2&diagonals=2,3,1&start=2.4",
    "Never settling": "matrix=whittaker&n=200&start=ones",
}


def show() -> None:
    case = session.case()
    try:
        case.check_width(WIDEST)
        with st.spinner("Factoring. The first large problem also waits for the compiler."):
            outcome = case.outcome
        if isinstance(outcome, ZeroPivotError | InputError):
            raise outcome
        if max(case.A.p, case.A.q) < 2:
            st.info(
                "With p and q at most 1 there is nothing to choose: the factors are unique. "
                "Take a matrix with a wider band, such as one of these."
            )
            return _examples()
        _lab(case)
    except (LinAlgError, InputError) as error:
        failure(error)
        _examples()


def _lab(case: Case) -> None:
    bench = session.memo("bench", case, lambda: Bench(case))
    pins: list[list[Scalar]] = session.option("pins", [], bench.parse_pins)
    left, right = st.columns([3, 1], gap="small")
    with left.container(key="diagnosis"):
        _diagnosis(case)
    with right:
        show_search(bench)
    view = choose_view(bench)
    left, right = st.columns([11, 9], gap="small")
    with left:
        # One line for either text, so that the map stays where it is.
        with st.container(horizontal=True, vertical_alignment="center", key="above-map"):
            if not show_found(bench):
                st.markdown("**Click to adopt a start.** Drag to zoom in.")
        show_map(bench, view, pins)
    with right:
        st.markdown("**Each factor’s γ, row by row**")
        show_trajectories(bench, view.x.side, pins)
    _examples()
    has_cobweb = bench.width(view.x.side) == 2 and bench.is_real and bench.A.n > 2
    panels = st.columns([11, 9], gap="small") if has_cobweb else [st.container()]
    with panels[0]:
        st.subheader("Cause and effect", anchor=False)
        show_effect(bench)
    if has_cobweb:
        with panels[1]:
            st.subheader("The cobweb", anchor=False)
            show_cobweb(bench, view.x.side)
    show_condition(bench)


def _diagnosis(case: Case) -> None:
    f = case.outcome
    if isinstance(f, Factorization):
        with st.spinner("Comparing with the presets"):
            sentence = session.memo("diagnosis", case, lambda: diagnose(case.A, f))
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
