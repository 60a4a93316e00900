"""The lab's trials: recording them, their table, and their downloads."""

from collections.abc import Callable, Iterable
from urllib.parse import urljoin

import streamlit as st

from darboux.base import count
from pages.figures.errors import all_trials
from pages.figures.palette import trial_colour
from pages.lab.problem import LabProblem
from pages.lab.program import DATA_FILE, Program
from pages.model.built import matrix_key, with_starts
from pages.model.editing import edited
from pages.model.limits import DRAWN_TRIALS, LONGEST_NOTE
from pages.model.problem import PRESETS, Problem
from pages.model.snippet import needs_data
from pages.model.trial_tables import HEADER, METHOD, cells, trials_csv, trials_latex
from pages.model.trials import Trial, matrix_id, run_trial
from pages.state import trials
from pages.widgets import session
from pages.widgets.assets import asset
from pages.widgets.chart import chart
from pages.widgets.downloads import download
from pages.widgets.scrolling import ask_to_scroll

_TABLE = "trials"
_ABOUT_UPLOADS = (
    "This browser keeps a trial of an upload with its name, and A and b if they are small."
)


def adopt_pins(lab: LabProblem) -> None:
    """A link may hold other starts of its matrix, which become trials."""
    if pins := session.option("pins", lab.parse_pins, []):
        _record(lab, [edited(session.problem(), **lab.changes(pin)) for pin in pins])
        session.set_view(pins=None)


def of_present_matrix() -> list[Trial]:
    if not (kept := trials.kept_trials(session.state())):
        return []
    problem = session.problem()
    present = session.cached("matrix id", matrix_key(problem), lambda: matrix_id(problem))
    return [trial for trial in kept if trial.matrix_id == present]


def record_buttons(lab: LabProblem) -> None:
    """A click may also commit a field, so the problem is read only once the page runs."""
    problem, problems = session.problem(), []
    if st.button("Record", help="Keep this problem as a trial, with its growth and errors."):
        problems = [problem]
    if st.button("Record all presets", type="tertiary", help="Zeros, ones, random and golden"):
        problems = [edited(problem, start=name, upper_start=name) for name in PRESETS]
    if problems:
        with st.spinner("Measuring"):
            numbers = _record(lab, problems)
        if numbers:
            name = "trial" if len(numbers) == 1 else "trials"
            text = f"Recorded as {name} {', '.join(map(str, numbers))}. The table is below."
            st.toast(f"{text} {_ABOUT_UPLOADS}" if problem.secret else text)


def _record(lab: LabProblem, problems: Iterable[Problem]) -> list[int]:
    """Return the numbers that these trials now have."""
    new = [
        run_trial(
            each, lab.built if each is session.problem() else with_starts(each, lab.built.matrix)
        )
        for each in problems
    ]
    session.dispatch(trials.record, new)
    wanted = {trial.identity for trial in new}
    return [trial.number for trial in session.state().trials if trial.identity in wanted]


def show_trials(lab: LabProblem | None, program: Callable[[], Program]) -> None:
    state, kept = session.state(), trials.kept_trials(session.state())
    if not state.trials:
        return
    present = [t for t in of_present_matrix() if t.values == lab.values] if lab else []
    data = {
        "header": HEADER,
        "rows": [
            {
                "number": trial.number,
                "cells": cells(trial),
                "colour": trial_colour(trial.number),
                "matrix": trial.matrix_id,
                "isPresent": trial in present,
            }
            for trial in state.trials
        ],
        "notes": {trial.number: trial.note for trial in state.trials},
        "longestNote": LONGEST_NOTE,
        "choice": {
            "removed": [trial.number for trial in state.trials if trial.is_removed],
            "compared": state.compared,
        },
    }
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.header(count(len(kept), "trial"), anchor=False)
        if kept:
            _downloads(kept, program)
    _show_chart([trial for trial in kept if not trial.failure])
    table = st.components.v2.component(
        _TABLE,
        html='<div class="trials"></div>',
        css=asset("trials.css", "lab"),
        js=asset("trials.js", "lab"),
    )
    table(
        key=_TABLE,
        data=data,
        on_choice_change=_adopt_choice,
        on_opened_change=_open,
    )
    if kept:
        st.caption(
            f"{METHOD} **My work**, in the sidebar, saves the trials as a file or forgets them."
            + (f" {_ABOUT_UPLOADS}" if any(trial.is_private for trial in kept) else "")
        )


def _show_chart(solved: list[Trial]) -> None:
    if not solved:
        return
    about = "Each numbered mark is a trial, and its stem leads to band LU’s error for the same A."
    names = "; ".join(f"{t.number}: {t.matrix}, N = {t.n:,}" for t in solved[:DRAWN_TRIALS])
    st.write(about)
    alt = "Backward error against growth, for all trials"
    chart(all_trials(solved), "all-trials", alt, f"Trials. {about} {names}")


def _downloads(kept: list[Trial], program: Callable[[], Program]) -> None:
    address = urljoin(st.context.url or "", "stability")
    download("Trials as CSV", lambda: trials_csv(kept, address), "trials.csv")
    download("LaTeX table", lambda: trials_latex(kept), "trials.tex")
    about = "It computes these trials and the figure above again."
    download("Python program", lambda: program().text, "trials.py", about)
    if any(trial.needs_data for trial in kept) or needs_data(session.problem()):
        download("The data that it loads", lambda: program().data(), DATA_FILE)


def _adopt_choice() -> None:
    if choice := st.session_state[_TABLE].get("choice"):
        for trial in trials.kept_trials(session.state()):
            if trial.number in choice["removed"]:
                st.toast(f"Trial {trial.number} is removed. You can restore it below the table.")
        session.dispatch(trials.set_removed, choice["removed"])
        before = session.state().compared
        session.dispatch(trials.compare, choice["compared"])
        if len(session.state().compared) == 2 and session.state().compared != before:
            st.toast("The two γ tables are below the trials.")


def _open() -> None:
    if number := st.session_state[_TABLE].get("opened"):
        ask_to_scroll()
        session.dispatch(trials.reopen, number)
