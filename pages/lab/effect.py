"""Cause and effect: backward error against growth, with A's condition number kept apart."""

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import UNIT_ROUNDOFF, InputError, short
from darboux.solving import describe_condition
from darboux.stability import (
    dense_condition,
    growth_and_error,
    known_solution,
    lapack_answer,
    lapack_arithmetic,
    largest_error_ratio,
    scattered_starts,
)
from pages.figures.trajectories import cause_and_effect
from pages.lab.problem import LabProblem
from pages.model.built import matrix_key
from pages.model.glossary import BACKWARD_ERROR, CONDITION_NUMBER
from pages.model.subject import describe
from pages.widgets import controls, messages, session
from pages.widgets.chart import chart

STARTS = 300
_PRECISIONS = {name: name for name in ("float16", "float32", "float64")}


def show_effect(lab: LabProblem) -> None:
    precision = session.option("precision", default=lab.arithmetic)
    binding = controls.view("precision", precision)
    controls.buttons("Precision", binding, _PRECISIONS, label_visibility="collapsed")
    A = lab.A
    try:
        key = matrix_key(session.problem()), precision
        growth, error = session.cached(
            "effect", key, lambda: growth_and_error(A, *scattered_starts(A, STARTS), precision)
        )
    except (LinAlgError, InputError) as problem:
        return messages.warning(problem)
    present = (np.inf, np.inf)
    has_no_factors = lab.breaks_down and lab.built.arithmetic in ("exact", precision)
    if (lab.is_real or precision != "float16") and not has_no_factors:
        rho, own = growth_and_error(A, *lab.sides(lab.values), precision)
        present = float(rho), float(own)
    with np.errstate(all="ignore"):
        answer = lapack_answer(A, A @ known_solution(A.n), precision)
    lapack = (
        (f"LAPACK in {lapack_arithmetic(precision)}", answer.backward_error) if answer else None
    )
    if precision == lab.arithmetic:  # The factorization's own growth is the one to show.
        present = lab.growth, present[1]
    rows = f" on the first {A.n} rows" if lab.is_cut else ""
    kept, u = np.isfinite(growth) & np.isfinite(error), UNIT_ROUNDOFF[precision]
    chart(
        cause_and_effect(growth[kept], error[kept], present, u, lapack),
        "scatter",
        f"Backward error against growth for seeded starts{rows}",
        describe(lab.built, precision),
    )
    ratio = largest_error_ratio(growth[kept], error[kept], u) if kept.any() else None
    worst = f" None has a backward error above {short(ratio, 2)}·u·ρ." if ratio is not None else ""
    lost = f" {(~kept).sum()} of them break down or overflow, and are left out." * (not kept.all())
    st.caption(
        f"{session.define(BACKWARD_ERROR)} Here are {STARTS} seeded starts, "
        f"each solved once{rows}, unrefined; "
        f"u = {short(u, 2)}.{worst}{lost}"
    )


def _condition(lab: LabProblem) -> float:
    return session.cached(
        "condition", matrix_key(session.problem()), lambda: dense_condition(lab.A)
    )


def closing_line(lab: LabProblem, with_condition: bool) -> None:
    """Say what the growth means, in the one line that a slide has room for."""
    more = (
        f"Condition number of A **{describe_condition(_condition(lab), 'float64')}**"
        if with_condition
        else "Each power of ten can cost a digit"
    )
    st.container(key="closing-line").markdown(f"Growth **{short(lab.growth, 3)}** · {more}")


def show_condition(lab: LabProblem) -> None:
    """Show the growth beside the condition number, since the two are easily confused."""
    outcome = lab.built.outcome
    rows = f" (first {lab.A.n} rows)" if lab.is_cut else ""
    with st.container(horizontal=True):
        with st.container(border=True):
            st.metric(
                f"Growth ρ{f' (all {lab.built.A.n:,} rows)' if lab.is_cut else ''}",
                short(outcome.growth, 3) if hasattr(outcome, "growth") else "none",
            )
            st.caption("The start can change it. It turns rounding into backward error.")
        with st.container(border=True):
            condition = _condition(lab)
            st.metric(f"A’s condition κ{rows}", describe_condition(condition, "float64"))
            is_known = condition * UNIT_ROUNDOFF["float64"] < 1
            beyond = "" if is_known else " Past 1/u, float64 cannot tell how large it is."
            st.caption(
                f"{CONDITION_NUMBER} No start changes it. It is taken in the ∞-norm.{beyond}"
            )
