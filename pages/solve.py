"""A user's own system: what was understood, the answer, and how it was reached."""

from collections.abc import Hashable

import pandas as pd
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import AmbiguousInputError, Array, InputError, count, quote, short
from darboux.export import printable, solution_csv
from darboux.reading import CHOSEN_RHS
from darboux.solving import Solution, describe_condition
from darboux.stability import lapack_residual, sparse_residual
from pages.figures import residuals
from pages.figures.charts import Spec
from pages.figures.solutions import MOST_LINES, solutions
from pages.model.built import matrix_key
from pages.model.glossary import BACKWARD_ERROR, CONDITION_NUMBER, GOLDEN_START
from pages.model.limits import LAPACK_WORK
from pages.model.problem import Problem
from pages.state import events
from pages.upload.events import read_again
from pages.upload.form import refused_request, upload_form
from pages.upload.in_fractions import offer_fractions
from pages.upload.pictures import system_as_read
from pages.upload.pointing import offer_pointing
from pages.upload.problem import own_request, solved_system
from pages.upload.question import show_reading
from pages.upload.system import Upload
from pages.widgets import controls, messages, session
from pages.widgets.chart import chart
from pages.widgets.downloads import download
from pages.widgets.fields import Binding
from pages.widgets.rhs_chooser import choose_column
from pages.widgets.scrolling import scroll_to

TABLE_ROWS = 1000


def show() -> None:
    upload_form()
    problem = session.problem()
    if isinstance(session.state().form.refusal, AmbiguousInputError):
        return None  # An x below the question would be taken for its answer.
    if own_request(problem) is None:
        return _without_system(problem)
    try:
        with st.spinner("Solving"):
            upload = session.cached(
                "system",
                _system_key(problem),
                lambda: solved_system(problem, session.built_problem()),
            )
    except InputError as error:
        messages.error(f"{error} That b was chosen on the page Residual.")
        return _offer_own_rhs(problem)
    # The app wrote some texts itself, and a refused file has the sheet beside its refusal.
    has_sheet = _is_given_as_text(upload) and not upload.is_problem_file and not refused_request()
    is_pointed = has_sheet and bool(upload.request.options.parts)
    if is_pointed:  # The sheet keeps the place that it has while parts are missing.
        offer_pointing(upload.request, upload)
    _show_summary(upload, has_picture=not is_pointed)
    if has_sheet and not is_pointed:
        offer_pointing(upload.request, upload)
    st.header("The previous answer" if refused_request() else "The answer", anchor=False)
    if isinstance(upload.outcome, Solution):
        _verdict(upload, upload.outcome)
        _answer(upload, upload.outcome)
    else:
        messages.error(upload.outcome)
        if isinstance(upload.outcome, LinAlgError):  # Rounding the entries may be the cause.
            offer_fractions(upload)
    if upload.attempts:
        st.header("What was tried", anchor=False)
        st.markdown("\n".join(f"1. {messages.plain(attempt)}" for attempt in upload.attempts))
        has_golden = any(attempt.is_golden for attempt in upload.attempts)
        st.caption(
            "The solver chooses the starting data itself, and works in float64; "
            "the sidebar steers the other pages."
            + (f" {session.define(GOLDEN_START)}" if has_golden else "")
        )
    with st.container(horizontal=True):
        for label, page in (
            ("Open in the γ table", ""),
            ("Open in the stability lab", "stability"),
        ):
            event = events.switch_page, page
            st.button(label, icon=":material/arrow_forward:", on_click=session.dispatch, args=event)
    scroll_to("understood")


def _system_key(problem: Problem) -> Hashable:
    """The solver chooses its own start, and solves for all of a file's right-hand sides at once."""
    if problem.upload and problem.rhs in ("none", "file"):
        return problem.upload
    return matrix_key(problem), problem.rhs, problem.b


def _without_system(problem: Problem) -> None:
    if problem.reordered:
        st.info(
            "The link holds your matrix after reordering, so x would come in another order. "
            "Open your file again for the answer."
        )
    if (kept := session.state().kept.get("upload")) and kept.upload:
        label = messages.plain(f"Return to {quote(kept.upload.name)}")
        st.button(label, on_click=session.dispatch, args=(events.choose_matrix, "upload"))
    st.caption("Only you can see your matrix. It stays in the server’s memory until you leave.")


def _show_chosen_rhs(problem: Problem) -> None:
    if problem.rhs in CHOSEN_RHS:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"b is {CHOSEN_RHS[problem.rhs]}, as chosen on the page **Residual**.",
                width="content",
            )
            _offer_own_rhs(problem)


def _offer_own_rhs(problem: Problem) -> None:
    has_own = problem.upload is not None and problem.upload.columns > 0
    label, rhs = ("Use the b that came with A", "file") if has_own else ("Drop this b", "none")
    st.button(label, on_click=session.edit, kwargs={"rhs": rhs})


def _is_given_as_text(upload: Upload) -> bool:
    return upload.request.origin not in ("grid", "link")


def _show_summary(upload: Upload, has_picture: bool) -> None:
    refused, request = refused_request(), upload.request
    is_given_as_text = _is_given_as_text(upload)
    with st.container(key="understood", horizontal=True, vertical_alignment="center", gap="medium"):
        st.header("What was read" + " before" * bool(refused), anchor=False, width="content")
        if is_given_as_text and not upload.is_problem_file and not refused:
            show_reading(upload)
    p, q = upload.bands["stored"]
    has_rhs_file = request.rhs_name and session.problem().rhs == "file"
    st.markdown(
        messages.plain(f"{quote(upload.name, 60)} ({_source(upload)}): ")
        + (
            f" **N = {upload.n:,}, p = {p:,}, q = {q:,}**, "
            f"with {count(upload.matrix.nnz, 'nonzero entry', 'nonzero entries')}."
        )
        + (f" b is from {messages.plain(quote(request.rhs_name, 60))}." if has_rhs_file else "")
    )
    _show_chosen_rhs(session.problem())
    if has_picture:
        st.html(session.cached("as_read", upload, lambda: system_as_read(upload.system, upload.A)))
    if upload.system.doubt:
        messages.warning(f"You chose this reading. {upload.system.doubt}")
    if upload.zero_diagonals:
        st.caption("As in the saved problem, the band includes outer diagonals of zeros.")
    if is_given_as_text and (notes := upload.system.remarks):
        messages.caption(" ".join(notes))
    if upload.system.triangle or request.symmetric:
        binding = Binding(
            "symmetric",
            request.symmetric,
            lambda state, on: read_again(state, request, symmetric=on),
        )
        controls.toggle("This triangle stands for a symmetric matrix", binding)


def _source(upload: Upload) -> str:
    if upload.is_problem_file:
        named = "" if upload.title == upload.name else f" of {quote(upload.title, 60)}"
        return f"a problem file{named}"
    sources = {"grid": "typed in", "link": "from the link"}
    return sources.get(upload.request.origin, upload.system.format)


def _verdict(upload: Upload, solution: Solution) -> None:
    trusted = f"About {count(int(solution.digits), 'digit')} of x can be trusted."
    if solution.warning:
        messages.warning(solution.warning)
    # A small residual alone does not make x a solution: the system may have none.
    did = "solved this system" if solution.digits else "gave this x"
    if solution.method == "lapack":
        reason = next((str(a) for a in reversed(upload.attempts) if a.method == "darboux"), "")
        messages.warning(
            f"LAPACK {did} with row exchanges; the Darboux factorization did not. "
            f"{reason} {'' if solution.warning else trusted}"
        )
    elif solution.warning:
        messages.info(f"The Darboux factors {did}. Its residual is as small as float64 allows.")
    else:
        messages.success(f"Solved from the Darboux factors. {trusted}")
    if upload.b is None:
        messages.info("No b was given, so this solves for b = A·1: every entry of x should be 1.")
    if solution.warning:
        offer_fractions(upload)
    figures = (
        ("Backward error", short(solution.backward_error, 2), BACKWARD_ERROR),
        ("Condition number", describe_condition(solution.condition, "float64"), CONDITION_NUMBER),
        (
            "Error bound",
            short(solution.error_bound, 2),
            "The largest error in x, relative to x’s largest entry, is estimated to be below this.",
        ),
    )
    for column, (name, value, meaning) in zip(st.columns(3), figures, strict=True):
        with column.container(gap=None):
            st.metric(name, value)
            st.caption(meaning)


def _answer(upload: Upload, solution: Solution) -> None:
    columns = solution.x.reshape(upload.n, -1)
    choose_column()
    k = session.problem().column - 1 if columns.shape[1] > 1 else 0
    x, unknowns, names = columns[:, k], upload.system.unknowns, upload.rhs_names
    left, right = st.columns([1, 2], gap="medium")
    with left:
        title = f"x for {names[k]}" if len(upload.system.rhs_names) > 1 else "x"
        shown = pd.DataFrame({title: [short(value, 12) for value in x[:TABLE_ROWS]]})
        shown.index = (
            pd.Index(unknowns[:TABLE_ROWS], name="Unknown")
            if unknowns
            else shown.index.rename("Row, from 0")
        )
        st.dataframe(shown, height=min(250, 38 + 35 * len(x)), alt="The solution x")
        if upload.n > TABLE_ROWS:
            st.caption(f"The first {TABLE_ROWS:,} rows. The download has all.")
        download("x as CSV", lambda: solution_csv(solution.x), "x.csv")
    about = f"{printable(upload.title)}; N = {upload.n:,}."
    with right:
        chart(solutions(columns, k, unknowns, names), "solution", "The solution by row", about)
        if columns.shape[1] > MOST_LINES:
            st.caption(f"{MOST_LINES} of the {columns.shape[1]:,} solutions. The download has all.")
    figure = session.cached("residual", (upload, k), lambda: _residual(upload, solution, x, k))
    chart(figure, "residual", "The residual by row", about)


def _residual(upload: Upload, solution: Solution, x: Array, k: int) -> Spec:
    b = upload.system.rhs_or_row_sums().reshape(upload.n, -1)[:, k]
    residual, level = sparse_residual(upload.matrix, x, b)
    if solution.method == "lapack":
        return residuals.by_row("|b − Ax|", None, residual, level)
    p, q = upload.bands[upload.narrowest]
    is_quick = upload.n * p * (p + q) <= LAPACK_WORK
    lapack = lapack_residual(upload.A, upload.narrowest, b) if is_quick else None
    return residuals.by_row("|b − Ax|", residual, lapack, level)


show()
