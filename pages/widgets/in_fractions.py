"""The way out for an upload that float64 cannot settle: solving it in fractions."""

import math

import numpy as np
import pandas as pd
import streamlit as st

from darboux.arithmetic import Array, ones, to_float
from darboux.banded import BandedMatrix
from darboux.errors import SingularMatrixError
from darboux.export import solution_csv
from darboux.notation import full, short
from darboux.solving.exact import exchanging_inverse
from pages.model.upload import Upload
from pages.widgets import controls, messages, session

MOST_ROWS, MOST_BITS = 50, 7000  # together they keep the elimination to a few seconds


def offer_fractions(upload: Upload) -> None:
    system = session.memo("fractions", upload, lambda: _small_system(upload))
    if system is None:
        st.caption(
            f"Here exact arithmetic takes real systems of up to {MOST_ROWS} rows with short "
            "numbers. For a larger real one, run `darboux solve --exact` on the file."
        )
    elif st.button("Solve it in exact arithmetic", type="primary"):
        with st.container(border=True), st.spinner("Solving in fractions"):
            _show(*system)


def _small_system(upload: Upload) -> tuple[BandedMatrix, Array] | None:
    if upload.n > MOST_ROWS:
        return None
    A = upload.arranged("stored", 0.0, exact=True)[0]
    if A.ab.dtype != object:
        return None
    b = A @ ones(A.n, A.ab.dtype) if upload.b is None else upload.rhs(exact=True)
    if b.dtype != object or b.size > MOST_ROWS * A.n:
        return None
    bits = 0  # about Hadamard's bound on a minor, which each number of the elimination obeys
    for row in np.column_stack([A.toarray(), b]):
        common = math.lcm(*(x.denominator for x in row))
        bits += max(common, int(max(abs(row)) * common)).bit_length()
    return (A, b) if bits <= MOST_BITS else None


def _show(A: BandedMatrix, b: Array) -> None:
    try:
        inverse = exchanging_inverse(A)
    except SingularMatrixError as error:
        return messages.error(f"In exact arithmetic: {error}")
    x = np.column_stack([inverse(column) for column in b.reshape(A.n, -1).T])
    messages.success(
        "A is not singular. This x is exact for the numbers as the file gives them. "
        "It comes from elimination with row exchanges, in fractions."
    )
    columns = {
        "x" + f" for b {k + 1}" * (b.ndim > 1): [short(to_float(value), 15) for value in column]
        for k, column in enumerate(x.T)
    }
    if b.ndim == 1:
        columns["As a fraction"] = [full(value) for value in x[:, 0]]
    st.dataframe(pd.DataFrame(columns).rename_axis("Row"), alt="The exact solution")
    # Spreadsheets would take 7/3 for a date.
    rounded = np.vectorize(to_float)(x).reshape(b.shape)
    controls.download("Exact x, rounded, as CSV", lambda: solution_csv(rounded), "x-exact.csv")
