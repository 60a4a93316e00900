"""The stability lab: which starting data are safe, and why."""

import streamlit as st
from numpy.linalg import LinAlgError
from streamlit.delta_generator import DeltaGenerator

from darboux.base import BreakdownError, InputError, ZeroPivotError, gamma_name
from darboux.factor import Factors, gamma_index, step_number
from darboux.stability import leaves_digits
from pages.lab import answer, laws, starts, trials
from pages.lab.comparison import show_comparison
from pages.lab.curve import current_sweep
from pages.lab.effect import show_effect
from pages.lab.examples import show_examples
from pages.lab.map import current_map, show_picture
from pages.lab.pointer import show_readout
from pages.lab.problem import Axis, LabProblem
from pages.lab.program import Program
from pages.lab.search import last_search, search_button, show_found
from pages.lab.view import View, current_view, view_controls, zoom_buttons
from pages.model.glossary import GROWTH
from pages.model.laws import Study
from pages.model.limits import DRAWN_TRIALS, LAB_P, PLAYER_N, PLAYER_P
from pages.state.state import link_to
from pages.widgets import controls, messages, session, slides
from pages.widgets.budget import factored_problem
from pages.widgets.failure import failure
from pages.widgets.notices import matrix_notices, singularity
from pages.widgets.scrolling import ask_to_scroll, scroll_to


def show() -> None:
    with st.container(gap="xsmall", key="lab"):
        messages.introduction(
            "<b>Growth</b> says how many times larger than A its factors are. "
            "Each power of ten can cost one digit, and the starting data decide it."
        )
        with st.container():
            matrix_notices()
            lab = _lab_problem()
        figure = None
        try:
            figure = _show_figure(lab) if lab and slides.shows("picture", "condition") else None
        except (LinAlgError, InputError) as error:
            failure(error)
    if slides.shows("effect"):
        with st.container(gap="xsmall", key="effect"):
            if lab and (figure or slides.current()):
                show_effect(lab)
    if slides.current():
        return
    with st.container(gap="xsmall"):
        trials.show_trials(lab, lambda: _program(lab, figure))
        show_comparison()
    show_examples()
    if session.option("effect"):
        session.set_view(effect=None)
        ask_to_scroll()
        scroll_to("effect")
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
            "Take a matrix with a wider band, such as one of the examples below."
        )
    except (LinAlgError, InputError) as error:
        failure(error)
    return None


def _show_figure(lab: LabProblem) -> View | Study:
    trials.adopt_pins(lab)
    beside = None
    if not slides.current():
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="views"):
            laws.view_buttons()
            beside = st.container(horizontal=True, vertical_alignment="center")
            trials.record_buttons(lab)
    if not (law := laws.chosen_law()):
        return _show_starts(lab, beside)
    _show_verdict(lab, answer.reason(lab), names_n=True)
    study = laws.study(lab, law)
    laws.show_law(lab, study)
    return study


def _show_starts(lab: LabProblem, toolbar: DeltaGenerator | None) -> View:
    """A slide has no toolbar, and nothing below the pictures."""
    own = trials.of_present_matrix()
    drawn = own[-DRAWN_TRIALS:]
    view = current_view(lab, drawn)
    _, side, columns = starts.chosen_group(lab, view)
    left, right = st.columns([11, 9], gap="small")
    with (picture := left.container(gap=None)):
        show_readout(lab, view, columns if side == view.x.side else range(0))
        notes = show_picture(lab, view, drawn)
    with right.container(gap="xsmall"):
        with st.container(key="answer"):
            _show_verdict(lab, f"{answer.danger(lab, view.x)} {_advice(lab, view)}")
            if search := last_search():
                show_found(lab, search)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            search_button(lab, view)
            _table_link(lab, view.x)
        starts.show_trajectories(lab, view, drawn)
    if toolbar is None:
        return view
    with toolbar:
        zoom_buttons(lab, view)
    if view.plane != "line":
        notes = f"Click the map to adopt a start, or drag to zoom. {notes}"
    if len(drawn) < len(own):
        notes += f" Only the last {len(drawn)} trials of this matrix are drawn."
    picture.caption(f"{notes} {GROWTH}")
    with right:
        st.caption(starts.fate(lab, side))
        starts.lesson_link(lab, side)
    label = "Other pictures: errors, complex starts, another γ, another range"
    if controls.unfolds(label, "pictures"):
        view_controls(lab, view)
    return view


def _program(lab: LabProblem | None, figure: View | Study | None) -> Program:
    program = Program(session.state())
    if lab and isinstance(figure, View):
        return program.with_starts(
            lab, figure, current_sweep(lab, figure), current_map(lab, figure)
        )
    return program.with_law(figure) if isinstance(figure, Study) else program


def _advice(lab: LabProblem, view: View) -> str:
    growth = (current_map(lab, view) or current_sweep(lab, view).frames).growth
    has_searched = last_search() is not None
    key = lab, view, has_searched
    return session.cached("advice", key, lambda: answer.advice(lab, view.x, growth, has_searched))


def _show_verdict(lab: LabProblem, reason: str, names_n: bool = False) -> None:
    f = lab.built.outcome
    if isinstance(f, Factors) and singularity():
        return messages.info("Since A is singular, no start leads to a unique x.")
    is_good = lab.is_safe and leaves_digits(lab.growth, lab.arithmetic)
    box, icon = (st.success, "check_circle") if is_good else (st.warning, "warning")
    verdict = messages.plain(answer.verdict(lab, names_n))
    box(f"**{verdict}**  \n{messages.plain(reason)}", icon=f":material/{icon}:")


def _table_link(lab: LabProblem, axis: Axis) -> None:
    """Lead to the step at which the table breaks down, is blamed, or comes nearest to breaking."""
    f, nearest = lab.built.outcome, answer.nearest_breakdown(lab, axis)
    if isinstance(f, BreakdownError):
        k, side = f.gamma_index, f.side
        place = gamma_name(k, side)
    elif nearest and (not lab.culprit or answer.is_to_blame(lab, axis, nearest)):
        k, side, place = nearest.k, axis.side, f"row {nearest.row}"
    elif (blamed := lab.culprit) and blamed.row + blamed.column > lab.width(blamed.side):
        side, place = blamed.side, f"row {blamed.row}"
        k = gamma_index(lab.width(side), blamed.row, blamed.column)
    else:
        return
    width = lab.width(side)
    if k <= (PLAYER_N - 1) * (width + 1) and max(lab.p, lab.q) <= PLAYER_P:
        st.page_link(
            "gamma_table.py",
            label=f"Table at {place}",
            icon=":material/arrow_forward:",
            query_params=link_to(session.state(), step=str(step_number(width, k)), side=side),
        )


show()
