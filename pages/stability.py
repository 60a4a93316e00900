"""The stability lab: which starting data are safe, and why."""

import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import BreakdownError, InputError, Scalar, ZeroPivotError, gamma_name
from darboux.factor import Factorization, step_number
from darboux.stability import leaves_digits
from pages.lab import answer
from pages.lab.effect import closing_line, show_condition, show_effect
from pages.lab.examples import show_examples
from pages.lab.map import meaning, show_map
from pages.lab.problem import LabProblem
from pages.lab.search import last_search, search_button, show_found
from pages.lab.starts import fate, lesson_link, show_cobweb, show_trajectories
from pages.lab.view import MEASURES, View, current_view, reset_button, view_controls
from pages.model.built import BuiltProblem
from pages.model.limits import LAB_P, PLAYER_N, PLAYER_P
from pages.state.state import link_to
from pages.widgets import controls, messages, session, slides
from pages.widgets.budget import factored_problem
from pages.widgets.failure import failure
from pages.widgets.notices import matrix_notices, singularity
from pages.widgets.scrolling import scroll_to


def show() -> None:
    matrix_notices()
    try:
        session.built_problem().check_width(LAB_P)
        built = factored_problem()
        if isinstance(built.outcome, ZeroPivotError | InputError):
            raise built.outcome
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
    pins: list[list[Scalar]] = session.option("pins", lab.parse_pins, [])
    view = current_view(lab)
    line = session.cached("line", (built, view.x), lambda: answer.along(lab, view.x))
    with st.container(key="answer"):
        _answer(lab, line, view)
    left, right = st.columns([11, 9], gap="small")
    with left.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", key="above-map"):
            _title(lab, view)
        notes = show_map(lab, view, line, pins)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            search_button(lab)
            _table_link(lab, line)
            reset_button()
    with right.container(gap="xsmall"):
        side = show_trajectories(lab, view, pins)
        if slide := slides.current():
            return closing_line(lab, slide.part == "condition")
    with st.container(gap="xsmall", key="for-readers"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            show_examples()
            lesson_link(lab, side)
        label = "Other pictures: errors, complex starts, another γ, another range"
        with controls.folder(label, "pictures")[0]:
            view_controls(lab, view)
        left, right = st.columns([11, 9], gap="small")
        left.caption(f"{notes} {meaning(lab, view)}")
        right.caption(fate(lab, side))
    show_condition(lab)
    scroll_to("answer", "nearest")
    folder, is_open = controls.folder("Cause and effect: how growth turns into error", "effect")
    if is_open:
        has_cobweb = lab.width(side) == 2 and lab.is_real and lab.A.n > 2
        panels = folder.columns([11, 9], gap="small") if has_cobweb else [folder]
        with panels[0]:
            show_effect(lab)
        if has_cobweb:
            with panels[1]:
                st.markdown("**The cobweb**")
                show_cobweb(lab, side)


def _answer(lab: LabProblem, line: answer.Line, view: View) -> None:
    f, has_searched = lab.built.outcome, last_search() is not None
    if isinstance(f, Factorization) and singularity():
        return messages.info("Since A is singular, no start leads to a unique x.")
    advice = session.cached(
        "advice",
        (lab.built, line.axis, has_searched),
        lambda: answer.advice(lab, line, has_searched),
    )
    safety, danger, verdict = (
        messages.plain(text)
        for text in (
            answer.safety(lab, line, view.window[:2]),
            answer.danger(lab, line),
            f"{answer.verdict(lab)} {advice}",
        )
    )
    if not isinstance(f, Factorization) or not leaves_digits(f.growth, f.arithmetic):
        box, icon = st.warning, "warning"
    else:
        box, icon = (st.success, "check_circle") if lab.is_safe else (st.info, "info")
    box(f"**{safety}** {danger}  \n{verdict}", icon=f":material/{icon}:")


def _title(lab: LabProblem, view: View) -> None:
    """Say what the picture shows, or else what the search found."""
    if search := last_search():
        return show_found(lab, search)
    rows = f", in the first {lab.A.n} of {lab.built.A.n:,} rows" if lab.is_cut else " of each start"
    st.markdown(f"**{MEASURES[view.measure]}{rows}.** Click a start to adopt it.")


def _table_link(lab: LabProblem, line: answer.Line) -> None:
    """Lead to the step at which the table breaks down, or comes nearest to it."""
    f, nearest = lab.built.outcome, answer.nearest_breakdown(lab, line)
    if isinstance(f, BreakdownError):
        k, side = f.gamma_index, f.side
        place = gamma_name(k, side)
    elif nearest:
        k, side, place = nearest.k, line.axis.side, f"row {nearest.row}"
    else:
        return
    width = lab.width(side)
    if k <= (PLAYER_N - 1) * (width + 1) and max(lab.p, lab.q) <= PLAYER_P:
        st.page_link(
            "gamma_table.py",
            label=f"Open the table at {place}",
            icon=":material/arrow_forward:",
            query_params=link_to(session.state(), step=str(step_number(width, k)), side=side),
        )


show()
