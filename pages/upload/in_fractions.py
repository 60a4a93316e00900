"""Solving an upload in fractions, when float64 cannot tell whether it is singular."""

import pandas as pd
import streamlit as st

from darboux.base import Array, BandedMatrix, SingularMatrixError, approximate, full, short
from darboux.export import solution_csv
from darboux.solving import minor_bits, solve_exactly
from pages.model.limits import EXACT_UPLOAD_BITS, EXACT_UPLOAD_N
from pages.upload.system import Upload
from pages.widgets import downloads, messages, session


def offer_fractions(upload: Upload) -> None:
    system = session.cached("fractions", upload, lambda: _small_system(upload))
    if system is None:
        st.caption(
            f"Here exact arithmetic takes real systems of up to {EXACT_UPLOAD_N} rows with short "
            "numbers. For a larger real one, run `darboux solve --exact` on the file."
        )
    elif session.option("fractions"):
        with st.container(border=True), st.spinner("Solving in fractions"):
            _show(session.cached("exact_x", upload, lambda: _solved(*system)))
    else:
        wish = {"fractions": True}
        st.button(
            "Solve it in exact arithmetic", type="primary", on_click=session.set_view, kwargs=wish
        )


def _small_system(upload: Upload) -> tuple[BandedMatrix, Array] | None:
    if upload.n > EXACT_UPLOAD_N or not upload.exact:
        return None
    A, b = upload.exact.matrix, upload.exact.rhs_or_row_sums()
    if b.size > EXACT_UPLOAD_N * A.n:
        return None
    return (A, b) if minor_bits(A, b) <= EXACT_UPLOAD_BITS else None


def _solved(A: BandedMatrix, b: Array) -> Array | SingularMatrixError:
    try:
        return solve_exactly(A, b)
    except SingularMatrixError as error:
        return error.with_traceback(None)


def _show(solution: Array | SingularMatrixError) -> None:
    if isinstance(solution, SingularMatrixError):
        return messages.error(f"In exact arithmetic: {solution}")
    x = solution.reshape(len(solution), -1)
    messages.success(
        "A is not singular. This x is exact for the numbers as the file gives them. "
        "It comes from elimination with row exchanges, in fractions."
    )
    rounded = approximate(x)
    columns = {
        "x" + f" for b {k + 1}" * (solution.ndim > 1): [short(value, 15) for value in column]
        for k, column in enumerate(rounded.T)
    }
    if solution.ndim == 1:
        columns["As a fraction"] = [full(value) for value in x[:, 0]]
    st.dataframe(pd.DataFrame(columns).rename_axis("Row, from 0"), alt="The exact solution")
    # Spreadsheets would take 7/3 for a date.
    downloads.download(
        "Exact x, rounded, as CSV", lambda: solution_csv(approximate(solution)), "x-exact.csv"
    )
