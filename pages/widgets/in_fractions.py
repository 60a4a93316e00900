"""Solving an upload in fractions, when float64 cannot tell whether it is singular."""

import pandas as pd
import streamlit as st

from darboux.base import Array, BandedMatrix, SingularMatrixError, approximate, full, short
from darboux.export import solution_csv
from darboux.solving import minor_bits, solve_exactly
from pages.model.limits import EXACT_UPLOAD_BITS, EXACT_UPLOAD_N
from pages.model.upload import Upload
from pages.widgets import controls, messages, session


def offer_fractions(upload: Upload) -> None:
    system = session.cached("fractions", upload, lambda: _small_system(upload))
    if system is None:
        st.caption(
            f"Here exact arithmetic takes real systems of up to {EXACT_UPLOAD_N} rows with short "
            "numbers. For a larger real one, run `darboux solve --exact` on the file."
        )
    elif st.button("Solve it in exact arithmetic", type="primary"):
        with st.container(border=True), st.spinner("Solving in fractions"):
            _show(*system)


def _small_system(upload: Upload) -> tuple[BandedMatrix, Array] | None:
    if upload.n > EXACT_UPLOAD_N or not upload.exact:
        return None
    A, b = upload.exact.matrix, upload.exact.rhs_or_row_sums()
    if b.size > EXACT_UPLOAD_N * A.n:
        return None
    return (A, b) if minor_bits(A, b) <= EXACT_UPLOAD_BITS else None


def _show(A: BandedMatrix, b: Array) -> None:
    try:
        x = solve_exactly(A, b).reshape(A.n, -1)
    except SingularMatrixError as error:
        return messages.error(f"In exact arithmetic: {error}")
    messages.success(
        "A is not singular. This x is exact for the numbers as the file gives them. "
        "It comes from elimination with row exchanges, in fractions."
    )
    rounded = approximate(x)
    columns = {
        "x" + f" for b {k + 1}" * (b.ndim > 1): [short(value, 15) for value in column]
        for k, column in enumerate(rounded.T)
    }
    if b.ndim == 1:
        columns["As a fraction"] = [full(value) for value in x[:, 0]]
    st.dataframe(pd.DataFrame(columns).rename_axis("Row, from 0"), alt="The exact solution")
    # Spreadsheets would take 7/3 for a date.
    controls.download(
        "Exact x, rounded, as CSV", lambda: solution_csv(rounded.reshape(b.shape)), "x-exact.csv"
    )
