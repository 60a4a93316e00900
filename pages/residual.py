"""Solving with the factors, and how good the answer is."""

from dataclasses import dataclass

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import UNIT_ROUNDOFF, Array, InputError, short
from darboux.factor import Factorization, cascade_rows
from darboux.solving import MAX_STEPS, refinement_history
from darboux.stability import (
    Answer,
    error_by_row,
    forward_error,
    lapack_answer,
    lapack_arithmetic,
    rounding_level,
)
from pages.figures import residuals
from pages.figures.palette import factor_colours
from pages.figures.tables import cascade_table
from pages.model import link
from pages.model.problem import RIGHT_HAND_SIDES
from pages.model.rhs import right_hand_side
from pages.model.verdicts import caveat, verdict
from pages.widgets import controls, messages, session
from pages.widgets.chart import chart
from pages.widgets.failure import factorization, failure
from pages.widgets.notices import matrix_notices, singularity

CASCADE_ROWS = 10


@dataclass(frozen=True)
class Run:
    stages: list[Array]
    answers: list[Answer]
    lapack: Answer | None
    level: Array


def show() -> None:
    matrix_notices()
    if (f := factorization()) is None:
        return
    problem, built = session.problem(), session.built_problem()
    _choose_b()
    try:
        b, known = session.cached("b", problem, lambda: right_hand_side(problem, built))
    except InputError as error:
        return messages.error(error)
    # A link may ask for more steps than the solver would take.
    asked = session.option("refined", 0, link.whole(0, MAX_STEPS))
    try:
        with st.spinner("Solving"):
            run = session.cached("run", (problem, asked), lambda: _run(f, b, asked))
    except (LinAlgError, InputError) as error:
        return failure(error)
    is_good, sentence = verdict(run.answers, f.arithmetic, f.growth)
    if is_good and (doubt := caveat(run.answers[-1], known, run.lapack, f.arithmetic)):
        is_good, sentence = False, f"{sentence} {doubt}"
    if singularity():
        is_good, sentence = (
            False,
            "Since A is singular, a small residual does not make x the solution.",
        )
    (messages.success if is_good else messages.warning)(sentence)
    _figures(f, run, known)

    st.subheader("The cascade", anchor=False)
    factors = f.lower + f.upper
    st.write(
        "Each arrow is one bidiagonal solve: down the rows for a lower factor, "
        "up them for an upper one."
    )
    st.html(cascade_table(run.stages, [x.name for x in factors], factor_colours(f.p, f.q)))
    if f.n > CASCADE_ROWS:
        st.caption(f"These are the first {CASCADE_ROWS} rows of {f.n:,}, before refinement.")


def _choose_b() -> None:
    problem = session.problem()
    has_file = problem.matrix == "upload" and problem.upload and problem.upload.b is not None
    labels = {name: text for name, text in RIGHT_HAND_SIDES.items() if name != "file" or has_file}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.segmented_control(
            "The right-hand side b",
            required=True,
            help=(
                "The known x is 1, 2, 3, 4, 5, 1, 2, …, and b = Ax. In floating point "
                "each entry has 0.1 added, since whole numbers often escape rounding."
            ),
            **controls.field("rhs", labels=labels),
        )
        if problem.rhs == "typed":
            st.text_input(
                f"{problem.n:,} values, or one for all",
                placeholder="1, -0.5, 7/3",
                **controls.field("b"),
            )


def _run(f: Factorization, b: Array, min_steps: int) -> Run:
    A = session.built_problem().matrix.A
    answers = refinement_history(A, f, b, min_steps)
    lapack = lapack_answer(A, b, f.arithmetic)
    best = min(answers + ([lapack] if lapack else []), key=lambda answer: answer.backward_error)
    level = rounding_level(A, best.x, b, f.arithmetic)
    return Run(cascade_rows(f, b, CASCADE_ROWS), answers, lapack, level)


def _figures(f: Factorization, run: Run, known: Array | None) -> None:
    last = len(run.answers) - 1
    step = session.option("refined", 0, link.whole(0, last))
    answer, lapack = run.answers[step], run.lapack

    left, right = st.columns([3, 2], gap="medium")
    with left:
        st.subheader("The residual by row", anchor=False)
        figure = residuals.by_row(
            "|b − Ax|", answer.residual, lapack.residual if lapack else None, run.level
        )
        chart(
            figure,
            "residual",
            f"The residual by row. Its largest value is {short(answer.residual.max(), 2)}.",
        )
    with right:
        st.subheader("Refinement", anchor=False)
        errors = None
        if known is not None:
            errors = np.array([forward_error(a.x, known) for a in run.answers])
        figure = residuals.refinement(run.answers, lapack, UNIT_ROUNDOFF[f.arithmetic], errors)
        listed = ", ".join(short(a.backward_error, 2) for a in run.answers)
        chart(figure, "refinement", f"The backward error at each step of refinement: {listed}.")
    left, right = st.columns([3, 2], gap="medium")
    about_lapack = f"LAPACK exchanges rows and works in {lapack_arithmetic(f.arithmetic)}."
    left.caption(
        "The rounding level u·(|A||x| + |b|) is the "
        "residual that rounding x and b alone can leave. "
        + (about_lapack if lapack else "LAPACK finds no answer in floating point.")
    )
    with right:
        if last:
            st.segmented_control(
                "Show the answer after this many steps",
                range(last + 1),
                required=True,
                help="A step solves for the residual with the same factors, and corrects x by it. "
                "The residual is computed in float64.",
                **controls.view("refined", step),
            )
        else:
            st.caption("There is nothing to refine.")
    if known is not None:
        st.subheader("The error against the known x", anchor=False)
        figure = residuals.by_row(
            "Error of x",
            error_by_row(answer.x, known),
            error_by_row(lapack.x, known) if lapack else None,
            height=240,
        )
        chart(figure, "error", "The error of x by row")
        st.caption(
            "The error can be the backward error times A’s condition number, "
            "whichever method solves."
        )


show()
