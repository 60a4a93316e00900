"""The downloads: the player, LaTeX, a worksheet, a program and the problem file."""

import streamlit as st

from darboux import factorize, gallery
from darboux.export import factors_latex, table_latex, worksheet_latex
from darboux.factor import Factorization
from pages.model.built import BuiltProblem
from pages.model.catalogue import CATALOGUE
from pages.model.limits import MAX_SEED, PLAYER_N, PLAYER_P
from pages.model.snippet import DATA_FILE, data_file, needs_data, snippet
from pages.player.assets import standalone_html
from pages.player.data import player_data
from pages.player.frames import drag_frames
from pages.widgets import session
from pages.widgets.controls import download
from pages.widgets.frame import problem_file_button

_SHOWN_CHARACTERS = 4000
_WORKSHEET_SEED = 3  # The home page and the class plan show the answers to seeds 1 and 2.


def handouts(built: BuiltProblem) -> None:
    folder = st.expander(
        "Handouts: offline player, LaTeX, worksheet, Python", key="handouts", on_change="rerun"
    )
    if not folder.open:
        return
    with folder:
        _this_problem(built)
        _worksheet()
        _program(built)


def worksheet(p: int, seed: int, key: bool) -> str:
    example = gallery.whole_numbers(p + 3, p, 1, seed, exact=True)
    return worksheet_latex(
        example.matrix, factorize(example.matrix, example.start).table, seed, key
    )


def _this_problem(built: BuiltProblem) -> None:
    problem, A = session.problem(), built.A
    title = (
        problem.upload.name
        if problem.matrix == "upload" and problem.upload
        else CATALOGUE[problem.matrix].title
    )
    rows = f" The first {PLAYER_N} rows are shown." * (A.n > PLAYER_N)
    description = (
        f"{title}: N = {A.n:,}, p = {A.p}, q = {A.q}, in {built.arithmetic} arithmetic.{rows}"
    )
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
            download(
                "Table as LaTeX",
                lambda: table_latex(*built.leading_tables.tables),
                "gamma-table.tex",
            )
        if isinstance(f := built.outcome, Factorization):
            download("Factors as LaTeX", lambda: factors_latex(f), "factors.tex")
        problem_file_button()


def _worksheet() -> None:
    st.markdown("**A worksheet in whole numbers,** the same for everyone with the same seed")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        p = st.selectbox("Its p", (2, 3, 4), 1, width=90)
        seed = st.number_input("Its seed", 0, MAX_SEED, _WORKSHEET_SEED, width=130)
        download("Worksheet", lambda: worksheet(p, seed, key=False), f"worksheet-{seed}.tex")
        download("Answer key", lambda: worksheet(p, seed, key=True), f"answer-key-{seed}.tex")


def _program(built: BuiltProblem) -> None:
    problem = session.problem()
    program = snippet(problem, built)
    st.markdown("**The same problem in Python**")
    if len(program) <= _SHOWN_CHARACTERS:
        st.code(program)
    with st.container(horizontal=True):
        download("Python snippet", lambda: program, "darboux_problem.py")
        if needs_data(problem):
            download("The data that it loads", lambda: data_file(problem, built), DATA_FILE)
