"""Cause and effect: backward error against growth, with A's condition number kept apart."""

from typing import NamedTuple

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import UNIT_ROUNDOFF, Array, InputError, short
from darboux.solving import describe_condition, estimate_condition
from darboux.stability import (
    growth_and_error,
    lapack_arithmetic,
    lapack_error,
    largest_error_ratio,
    scattered_starts,
)
from pages.figures.errors import cause_and_effect
from pages.lab.problem import LabProblem
from pages.model.built import matrix_key
from pages.model.glossary import BACKWARD_ERROR, CONDITION_NUMBER
from pages.model.subject import describe
from pages.widgets import controls, messages, session
from pages.widgets.chart import chart

STARTS = 300
_PRECISIONS = {name: name for name in ("float16", "float32", "float64")}


class Sample(NamedTuple):
    """These are the seeded starts that have factors."""

    growth: Array
    error: Array
    lapack: tuple[str, float] | None


def show_effect(lab: LabProblem) -> None:
    st.header("Cause and effect: how growth turns into error", anchor=False)
    left, right = st.columns([11, 9], gap="small")
    precision = session.option("precision", default=lab.arithmetic)
    with right:
        controls.buttons("Precision", controls.view("precision", precision), _PRECISIONS)
    with left:
        try:
            right.write(_show_chart(lab, precision))
        except (LinAlgError, InputError) as error:
            messages.warning(error)
    right.write(f"The start decides the growth. {CONDITION_NUMBER} Here **κ is {condition(lab)}**.")


def condition(lab: LabProblem) -> str:
    key = matrix_key(session.problem())
    estimate = session.cached("condition", key, lambda: estimate_condition(lab.whole))
    return describe_condition(estimate, "float64")


def _show_chart(lab: LabProblem, precision: str) -> str:
    """Draw the chart, and return what it shows."""
    key = matrix_key(session.problem()), precision
    growth, error, lapack = session.cached("effect", key, lambda: _sample(lab, precision))
    present = session.cached("own effect", (lab, precision), lambda: _present(lab, precision))
    rows, u = f" on the first {lab.A.n} rows" if lab.is_cut else "", UNIT_ROUNDOFF[precision]
    chart(
        cause_and_effect(growth, error, present, precision, lapack),
        "scatter",
        f"Backward error against growth for seeded starts{rows}",
        describe(lab.built, precision),
    )
    sentences = [f"Each dot is one of {STARTS} seeded starts, solved once{rows} and not refined."]
    if len(growth) < STARTS:
        sentences.append(f"{STARTS - len(growth)} break down or overflow, and are left out.")
    if len(growth):
        ratio = short(largest_error_ratio(growth, error, u), 2)
        sentences.append(
            f"No error is above {ratio}·u·growth, where u = {short(u, 2)} is one rounding error."
        )
    return " ".join([*sentences, BACKWARD_ERROR])


def _sample(lab: LabProblem, precision: str) -> Sample:
    growth, error = growth_and_error(lab.A, *scattered_starts(lab.A, STARTS), precision)
    kept, theirs = np.isfinite(growth) & np.isfinite(error), lapack_error(lab.A, precision)
    lapack = None if theirs is None else (f"Band LU in {lapack_arithmetic(precision)}", theirs)
    return Sample(growth[kept], error[kept], lapack)


def _present(lab: LabProblem, precision: str) -> tuple[float, float]:
    has_no_factors = lab.breaks_down and lab.built.arithmetic in ("exact", precision)
    if has_no_factors or (precision == "float16" and not lab.is_real):
        return np.inf, np.inf
    growth, error = growth_and_error(lab.A, *lab.sides(lab.values), precision)
    return float(growth), float(error)
