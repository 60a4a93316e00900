"""Cause and effect: backward error against growth, with A's condition number kept apart."""

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import UNIT_ROUNDOFF, Array, InputError, short
from darboux.stability import (
    known_solution,
    lapack_answer,
    lapack_arithmetic,
    scattered_starts,
    sweep,
)
from pages.figures.trajectories import cause_and_effect
from pages.lab.bench import Bench
from pages.model import link
from pages.model.case import matrix_key
from pages.widgets import controls, messages, session
from pages.widgets.chart import chart

STARTS = 300
_PRECISIONS = ("float16", "float32", "float64")


def show_effect(bench: Bench) -> None:
    precision = session.option("precision", bench.arithmetic, link.one_of(_PRECISIONS))
    st.segmented_control(
        "Precision",
        _PRECISIONS,
        required=True,
        label_visibility="collapsed",
        **controls.view("precision", precision),
    )
    A = bench.A

    def measured(start: list[Array], upper_start: list[Array]) -> list[Array]:
        return [
            sweep(A, start, upper_start, measure=m, arithmetic=precision).values
            for m in ("growth", "backward")
        ]

    try:
        key = matrix_key(session.problem()), precision
        growth, error = session.memo("effect", key, lambda: measured(*scattered_starts(A, STARTS)))
    except (LinAlgError, InputError) as problem:
        return messages.warning(problem)
    present = (np.inf, np.inf)
    if bench.is_real or precision != "float16":
        rho, own = measured(*bench.sides(bench.values))
        present = float(rho), float(own)
    with np.errstate(all="ignore"):
        answer = lapack_answer(A, A @ known_solution(A.n), precision)
    lapack = (
        (f"LAPACK in {lapack_arithmetic(precision)}", answer.backward_error) if answer else None
    )
    kept, u = np.isfinite(growth) & np.isfinite(error), UNIT_ROUNDOFF[precision]
    chart(
        cause_and_effect(growth[kept], error[kept], present, u, lapack),
        "effect",
        "Backward error against growth for seeded starts",
    )
    worst = (
        f" None has a backward error above {short((error[kept] / growth[kept]).max() / u, 2)}·u·ρ."
        if kept.any()
        else ""
    )
    lost = f" {(~kept).sum()} of them break down or overflow, and are left out." * (not kept.all())
    st.caption(
        f"{STARTS} seeded starts, each solved once without refinement; "
        f"u = {short(u, 2)}.{worst}{lost}"
    )


def show_condition(bench: Bench) -> None:
    """Two numbers that are easily confused, side by side with what each belongs to."""
    A, outcome = bench.A, bench.case.outcome

    def condition() -> float:
        with np.errstate(all="ignore"):
            dense = A.toarray()
            return float(abs(np.linalg.cond(dense / abs(dense).max(), np.inf)))

    kappa = session.memo("condition", matrix_key(session.problem()), condition)
    rows = f" (first {A.n} rows)" * (A.n < bench.case.A.n)
    with st.container(horizontal=True):
        with st.container(border=True):
            st.metric(
                "The method’s growth ρ",
                short(outcome.growth, 3) if hasattr(outcome, "growth") else "none",
            )
            st.caption("It belongs to the starting data. It turns rounding into backward error.")
        with st.container(border=True):
            st.metric(f"The matrix’s condition number κ{rows}", short(kappa, 3))
            st.caption(
                "It belongs to A, and no start changes it. It turns backward error into error in x."
            )
