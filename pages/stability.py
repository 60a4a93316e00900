"""The stability lab: which starting data are safe, and why."""

from typing import NamedTuple

import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import BreakdownError, InputError, ZeroPivotError, gamma_name
from darboux.factor import Factors, gamma_index, step_number
from darboux.stability import leaves_digits
from pages.lab import answer, laws, trials
from pages.lab.comparison import show_comparison
from pages.lab.effect import closing_line, show_condition, show_effect
from pages.lab.examples import show_examples
from pages.lab.map import best_start_shown, current_picture, meaning, show_map
from pages.lab.problem import LabProblem
from pages.lab.program import Program
from pages.lab.search import last_search, search_button, show_found
from pages.lab.starts import fate, lesson_link, show_cobweb, show_trajectories
from pages.lab.view import MEASURES, View, current_view, reset_button, view_controls
from pages.model.laws import Study
from pages.model.limits import DRAWN_TRIALS, LAB_P, PLAYER_N, PLAYER_P
from pages.state.state import link_to
from pages.widgets import controls, messages, session, slides
from pages.widgets.budget import factored_problem
from pages.widgets.failure import failure
from pages.widgets.notices import matrix_notices, singularity
from pages.widgets.scrolling import scroll_to


class Map(NamedTuple):
    view: View
    side: str  # The columns of this side are drawn.
    notes: str


def show() -> None:
    with st.container(gap="xsmall", key="lab"):
        matrix_notices()
        lab = _lab_problem()
        figure = None
        try:
            figure = _show_figure(lab) if lab else None
        except (LinAlgError, InputError) as error:
            failure(error)
    if slides.current():
        return
    with st.container(gap="xsmall"):
        trials.show_trials(lab, lambda: _program(lab, figure))
        show_comparison()
    if lab and isinstance(figure, Map):
        _show_details(lab, figure)
    scroll_to("heading", "end")  # A trial that cannot be opened says why above the answer.


def _lab_problem() -> LabProblem | None:
    """Return the problem, or None once the page has said why it has nothing to show for it."""
    try:
        session.built_problem().check_width(LAB_P)
        built = factored_problem()
        if isinstance(built.outcome, ZeroPivotError | InputError):
            raise built.outcome
        if max(built.A.p, built.A.q) >= 2:
            return session.cached("lab_problem", built, lambda: LabProblem(built))
        st.info(
            "With p and q at most 1 there is nothing to choose: the factors are unique. "
            "Take a matrix with a wider band, such as one of these."
        )
    except (LinAlgError, InputError) as error:
        failure(error)
    show_examples()
    return None


def _show_figure(lab: LabProblem) -> Map | Study:
    trials.adopt_pins(lab)
    answer_box = st.container(key="answer")
    if not slides.current():
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="views"):
            laws.view_buttons()
            st.space("stretch")
            trials.record_buttons(lab)
    if law := laws.chosen_law():
        with answer_box:
            _answer(lab)
        study = laws.study(lab, law)
        laws.show_law(lab, study)
        return study
    drawn = trials.of_present_matrix()[-DRAWN_TRIALS:]
    view = current_view(lab, drawn)
    line = session.cached("line", (lab.built, view.x), lambda: answer.along(lab, view.x))
    with answer_box:
        _answer(lab, line, view)
    left, right = st.columns([11, 9], gap="small")
    with left.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", key="above-map"):
            _title(lab, view)
        notes = show_map(lab, view, line, drawn)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            search_button(lab, best_start_shown(lab, view, current_picture(lab, view)))
            _table_link(lab, line)
            reset_button()
    with right.container(gap="xsmall"):
        side = show_trajectories(lab, view, drawn)
        if slide := slides.current():
            closing_line(lab, slide.part == "condition")
    if len(drawn) < len(trials.of_present_matrix()):
        notes += f" Only the last {len(drawn)} trials of this matrix are drawn."
    return Map(view, side, notes)


def _program(lab: LabProblem | None, figure: Map | Study | None) -> Program:
    program = Program(session.state())
    if lab and isinstance(figure, Map):
        return program.with_map(lab, figure.view, current_picture(lab, figure.view))
    return program.with_law(figure) if isinstance(figure, Study) else program


def _show_details(lab: LabProblem, shown: Map) -> None:
    view, side, notes = shown
    with st.container(gap="xsmall", key="for-readers"):
        label = "Other pictures: errors, complex starts, another γ, another range"
        with controls.folder(label, "pictures")[0]:
            view_controls(lab, view)
        left, right = st.columns([11, 9], gap="small")
        left.caption(f"{notes} {meaning(lab, view)}")
        with right:
            st.caption(fate(lab, side))
            lesson_link(lab, side)
    show_condition(lab)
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


def _answer(lab: LabProblem, line: answer.Line | None = None, view: View | None = None) -> None:
    """Give the verdict, and then one line on the danger. The map's `line` tells more of that."""
    f, has_searched = lab.built.outcome, last_search() is not None
    if isinstance(f, Factors) and singularity():
        return messages.info("Since A is singular, no start leads to a unique x.")
    danger = answer.reason(lab)
    if line and view:
        key, growth = (lab.built, view, has_searched), current_picture(lab, view).growth
        advice = session.cached(
            "advice", key, lambda: answer.advice(lab, line, growth, has_searched)
        )
        danger = f"{answer.danger(lab, line)} {advice}"
    verdict = answer.verdict(lab, names_n=view is None)
    if not isinstance(f, Factors) or not leaves_digits(f.growth, f.arithmetic):
        box, icon = st.warning, "warning"
    else:
        box, icon = (st.success, "check_circle") if lab.is_safe else (st.info, "info")
    box(
        f"**{messages.plain(verdict)}**  \n{messages.plain(danger)}",
        icon=f":material/{icon}:",
    )


def _title(lab: LabProblem, view: View) -> None:
    """Say what the picture shows, or else what the search found."""
    if search := last_search():
        return show_found(lab, search)
    rows = f", in the first {lab.A.n} of {lab.built.A.n:,} rows" if lab.is_cut else " of each start"
    st.markdown(f"**{MEASURES[view.measure]}{rows}.** Click a start to adopt it.")


def _table_link(lab: LabProblem, line: answer.Line) -> None:
    """Lead to the step at which the table breaks down, is blamed, or comes nearest to breaking."""
    f, nearest = lab.built.outcome, answer.nearest_breakdown(lab, line)
    if isinstance(f, BreakdownError):
        k, side = f.gamma_index, f.side
        place = gamma_name(k, side)
    elif nearest and (not lab.culprit or answer.is_to_blame(lab, line, nearest)):
        k, side, place = nearest.k, line.axis.side, f"row {nearest.row}"
    elif (blamed := lab.culprit) and blamed.row + blamed.column > lab.width(blamed.side):
        side, place = blamed.side, f"row {blamed.row}"
        k = gamma_index(lab.width(side), blamed.row, blamed.column)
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
