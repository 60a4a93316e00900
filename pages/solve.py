"""A user's own system: what was understood, the answer, and how it was reached."""

import pandas as pd
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import Array, count, quote, short
from darboux.export import solution_csv
from darboux.reading import ReadOptions
from darboux.solving import Solution, describe_condition
from darboux.stability import lapack_residual, sparse_residual
from pages.figures import residuals
from pages.figures.charts import Spec
from pages.figures.systems import system_as_read
from pages.model.glossary import BACKWARD_ERROR, CONDITION_NUMBER, GOLDEN_START
from pages.model.limits import LAPACK_WORK
from pages.model.upload import Upload
from pages.model.upload_problem import problem_from_upload
from pages.widgets import controls, messages, session
from pages.widgets.chart import chart
from pages.widgets.in_fractions import offer_fractions
from pages.widgets.read_as import offer_alternatives, read_as_control
from pages.widgets.scrolling import scroll_to
from pages.widgets.upload_form import read_again, refused_request, upload_form

TABLE_ROWS = 1000


def show() -> None:
    upload_form()
    upload = session.problem().upload
    if upload is None:
        st.caption("Only you can see your matrix. It stays in the server’s memory until you leave.")
        return
    _show_summary(upload)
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
        has_golden = any("golden" in str(attempt) for attempt in upload.attempts)
        st.caption(
            "The solver chooses the starting data itself, and works in float64; "
            "the sidebar steers the other pages."
            + (f" {session.define(GOLDEN_START)}" if has_golden else "")
        )
    with st.container(horizontal=True):
        for label, page in (
            ("Open in the γ table", "gamma_table.py"),
            ("Open in the stability lab", "stability.py"),
        ):
            if st.button(label, icon=":material/arrow_forward:"):
                now = session.problem()
                session.adopt(
                    now
                    if upload.is_problem_file and now.matrix == "upload"
                    else problem_from_upload(upload, now)
                )
                st.switch_page(page)
    scroll_to("understood")


def _show_summary(upload: Upload) -> None:
    def choose(options: ReadOptions) -> None:
        read_again(upload.request, options=options)

    refused = refused_request()
    with st.container(key="understood", horizontal=True, vertical_alignment="center", gap="medium"):
        st.header("What was read" + " before" * bool(refused), anchor=False, width="content")
        # A refused reading of the same file has the control beside its refusal.
        if not upload.is_problem_file and not (refused and refused.data == upload.request.data):
            read_as_control(upload.request, upload.system.reading, "read-as", choose)
    p, q = upload.bands["stored"]
    st.markdown(
        messages.plain(f"{quote(upload.name, 60)} ({upload.system.format}): ")
        + (
            f" **N = {upload.n:,}, p = {p:,}, q = {q:,}**, "
            f"with {count(upload.matrix.nnz, 'nonzero entry', 'nonzero entries')}."
        )
    )
    if not offer_alternatives(upload, choose):
        st.html(session.cached("as_read", upload, lambda: system_as_read(upload.system, upload.A)))
    if upload.system.doubt:
        messages.warning(upload.system.doubt)
    if notes := upload.system.remarks:
        messages.caption(" ".join(notes))
    if upload.system.triangle or upload.request.symmetric:
        st.toggle(
            "This triangle stands for a symmetric matrix",
            **controls.bind(
                "symmetric",
                upload.request.symmetric,
                lambda on: read_again(upload.request, symmetric=on),
            ),
        )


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
    k = 0
    if columns.shape[1] > 1:
        k = st.selectbox("Right-hand side", range(1, columns.shape[1] + 1), width=200) - 1
    x = columns[:, k]
    left, right = st.columns([1, 2], gap="medium")
    with left:
        shown = pd.DataFrame({"x": [short(value, 12) for value in x[:TABLE_ROWS]]}).rename_axis(
            "Row, from 0"
        )
        st.dataframe(shown, height=min(250, 38 + 35 * len(x)), alt="The solution x")
        if upload.n > TABLE_ROWS:
            st.caption(f"The first {TABLE_ROWS:,} rows. The download has all.")
        controls.download("x as CSV", lambda: solution_csv(solution.x), "x.csv")
    with right:
        chart(residuals.solution(x), "solution", "The solution by row")
    figure = session.cached("residual", (upload, k), lambda: _residual(upload, solution, x, k))
    chart(figure, "residual", "The residual by row")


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
