"""What every page that shows the problem's matrix has to say about it first."""

from dataclasses import replace

import numpy as np
import streamlit as st

from darboux.base import UNIT_ROUNDOFF, SingularMatrixError, astype, choose_dtype, leading, short
from darboux.solving import (
    describe_condition,
    estimate_condition,
    is_singular,
    minor_bits,
    singular,
)
from pages.model.built import build_matrix, matrix_key
from pages.model.limits import CONDITION_ROWS, EXACT_UPLOAD_BITS, TYPED_N
from pages.model.problem import Problem
from pages.widgets import messages, session


def matrix_notices() -> None:
    singularity_notice()
    arrangement_notices()


def singularity_notice() -> None:
    if error := singularity():
        messages.error(error)


def arrangement_notices() -> None:
    """Say so if the matrix is reordered or padded, or the example ill-conditioned."""
    problem, matrix = session.problem(), session.built_problem().matrix
    changes, sentences = [], []
    if is_reordered():
        changes.append("reordered")
        sentences.append("Rows and columns, and so b and x, are not in your file’s order.")
    if matrix.factored is not matrix.A:
        changes.append("padded")
        sentences.append(
            f"The factors are those of A + E, where E fills the zeros of the outermost diagonals "
            f"(δ = {short(problem.padding)})."
        )
    if changes:
        messages.info(
            " ".join([f"This page shows your matrix {' and '.join(changes)}.", *sentences])
        )
    _ill_conditioned_example()


def _ill_conditioned_example() -> None:
    """Offer a tame example when N has been raised so far that this one spoils any x."""
    problem, built = session.problem(), session.built_problem()
    u = UNIT_ROUNDOFF[built.arithmetic]
    if not u or problem.matrix in ("upload", "typed") or problem.n <= Problem.n:
        return

    def estimate() -> float:
        A = leading(built.A, CONDITION_ROWS)
        return estimate_condition(astype(A, choose_dtype("float64", A.ab)))

    kappa = session.cached("example_condition", matrix_key(problem), estimate)
    if kappa * u <= u ** (1 / 3):  # The solver, too, warns once two thirds of the digits can go.
        return
    rows = f" in its first {CONDITION_ROWS:,} rows" * (problem.n > CONDITION_ROWS)
    with st.container(horizontal=True, vertical_alignment="center", key="ill-conditioned"):
        st.markdown(
            f":material/info: At N = {problem.n:,} this example is ill-conditioned for "
            f"{built.arithmetic}: κ is {describe_condition(kappa, 'float64')}{rows}.",
            width="content",
        )
        st.button(
            "Use a well-conditioned one", on_click=session.edit, kwargs={"matrix": "dominant"}
        )


def is_reordered() -> bool:
    return session.built_problem().matrix.permutation is not None or session.problem().reordered


def singularity() -> SingularMatrixError | None:
    """Return the reason why an uploaded or typed matrix is singular, if it is."""
    problem = session.problem()
    return session.cached("singularity", matrix_key(problem), lambda: _singularity(problem))


def _singularity(problem: Problem) -> SingularMatrixError | None:
    upload = problem.upload
    is_exact = problem.matrix == "typed" or (upload and problem.arithmetic == "exact")
    if is_exact and problem.n <= TYPED_N:
        A = build_matrix(replace(problem, arithmetic="exact")).A
        b = np.zeros(A.n, object)
        if A.ab.dtype == object and minor_bits(A, b) <= EXACT_UPLOAD_BITS:
            return singular() if is_singular(A) else None
    return upload.outcome if upload and isinstance(upload.outcome, SingularMatrixError) else None
