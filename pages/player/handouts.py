"""The downloads: the player, LaTeX, worksheets, a program and the problem file."""

import streamlit as st

from darboux.base import InputError, count
from darboux.export import factors_latex, keys_latex, table_latex, worksheets_latex
from darboux.factor import Factors
from pages.model.built import BuiltProblem
from pages.model.limits import MAX_SEED, MOST_SHEETS, PLAYER_P
from pages.model.snippet import DATA_FILE, data_file, needs_data, snippet
from pages.model.subject import subject
from pages.model.worksheets import exercises, latex_exercise
from pages.player.assets import standalone_html
from pages.player.data import player_data
from pages.player.frames import drag_frames
from pages.state import events
from pages.widgets import controls, messages, session
from pages.widgets.downloads import download
from pages.widgets.notices import singularity
from pages.widgets.sharing import problem_file_button

_SHOWN_CHARACTERS = 4000


def handouts(built: BuiltProblem) -> None:
    if not controls.unfolds("Handouts: offline player, LaTeX, worksheet, Python", "handouts"):
        return
    with st.container(border=True, key="handouts-shown"):
        if built.leading_tables.n:
            _this_problem(built)
        else:  # The first row is out of range, which leaves no table to hand out.
            problem_file_button("problem")
        _worksheets()
        _program(built)


def _this_problem(built: BuiltProblem) -> None:
    about, A = subject(built), built.A
    description = " ".join(f"{label}: {text}." for label, text in about.facts().items())
    top = built.leading_tables
    description = " ".join(
        [description, *(str(error) for error in (singularity(), top.cut) if error)]
    )
    if (rows := top.n) < A.n:
        description += f" This shows the first {count(rows, 'row')} of {A.n:,}."
    st.markdown("**This problem**")
    with st.container(horizontal=True):
        if max(A.p, A.q) <= PLAYER_P:
            download(
                "Player as HTML",
                lambda: standalone_html(
                    player_data(built),
                    drag_frames(built, offline=True),
                    f"{description} A drag computes in floating point.",
                ),
                "gamma-table.html",
                "One file that plays in any browser, without Python or a network.",
            )
            notes = [str(error) for error in (*top.breakdowns, top.cut) if error]
            download(
                "Table as LaTeX",
                lambda: table_latex(about, top.tables, notes),
                "gamma-table.tex",
                "A and its γ table, as a whole document for pdflatex.",
            )
        if isinstance(f := built.outcome, Factors):
            download(
                "Factors as LaTeX",
                lambda: factors_latex(about, f),
                "factors.tex",
                "A and its factors, as a whole document for pdflatex.",
            )
        problem_file_button("problem")
    _own_worksheet()


def _own_worksheet() -> None:
    problem = session.problem()
    with st.container(horizontal=True, vertical_alignment="center"):
        event = events.switch_page, "worksheet"
        st.button(
            "Print its worksheet", icon=":material/print:", on_click=session.dispatch, args=event
        )
        try:
            sheet = [session.cached("LaTeX exercise", problem, lambda: latex_exercise(problem))]
        except InputError as error:
            return messages.caption(error)
        download("This problem’s worksheet", lambda: worksheets_latex(sheet), "worksheet.tex")
        download("Its answer key", lambda: keys_latex(sheet), "answer-key.tex")


def _worksheets() -> None:
    st.markdown("**Other worksheets, in whole numbers,** with the rule and a worked start on each")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        p, seed, sheets = map(session.option, ("sheet_p", "sheet_seed", "sheets"))
        controls.select("Their p", controls.view("sheet_p", p), {2: "2", 3: "3", 4: "4"}, width=90)
        controls.number("First seed", controls.view("sheet_seed", seed), 0, MAX_SEED, width=130)
        controls.number("Sheets", controls.view("sheets", sheets), 1, MOST_SHEETS, width=130)
        name = f"p{p}-seed{seed}.tex" if sheets == 1 else f"p{p}-seed{seed}-{sheets}-sheets.tex"
        download(
            "Worksheet" if sheets == 1 else f"{sheets} worksheets",
            lambda: worksheets_latex(exercises(p, seed, sheets)),
            f"worksheet-{name}",
            key="worksheets",
        )
        download(
            "Answer key" if sheets == 1 else f"{sheets} answer keys",
            lambda: keys_latex(exercises(p, seed, sheets)),
            f"answer-key-{name}",
            key="answer-keys",
        )
    st.caption(
        "Each sheet is one page of LaTeX, with a different problem and its seed. "
        "The same p and seed always give the same sheet."
    )


def _program(built: BuiltProblem) -> None:
    problem = session.problem()
    program = snippet(problem, built)
    st.markdown("**This problem in Python**")
    if len(program) <= _SHOWN_CHARACTERS:
        st.code(program)
    with st.container(horizontal=True):
        download("Python snippet", lambda: program, "darboux_problem.py")
        if needs_data(problem):
            download("The data that it loads", lambda: data_file(problem, built), DATA_FILE)
