"""Solving with the factors, and how good the answer is."""

from dataclasses import dataclass, replace

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import UNIT_ROUNDOFF, Array, InputError, count, short
from darboux.factor import Factors, cascade_rows
from darboux.solving import GOAL, refinement_history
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
from pages.model.built import BuiltProblem, build_problem
from pages.model.glossary import BACKWARD_ERROR, GROWTH
from pages.model.limits import PLAYER_P
from pages.model.parsers import whole
from pages.model.problem import Problem
from pages.model.rhs import right_hand_side
from pages.model.risky_start import risky_start
from pages.model.subject import describe
from pages.model.verdicts import caveat, gain, remedy, verdict
from pages.player.cascade import ROWS, cascade_data
from pages.player.component import linked_player
from pages.state import events
from pages.widgets import controls, messages, session, slides
from pages.widgets.budget import factored_problem
from pages.widgets.chart import chart
from pages.widgets.failure import factorization, failure
from pages.widgets.notices import matrix_notices, singularity
from pages.widgets.rhs_chooser import choose_rhs


@dataclass(frozen=True)
class Run:
    f: Factors
    b: Array
    known: Array | None
    answers: list[Answer]
    lapack: Answer | None
    level: Array


def show() -> None:
    matrix_notices()
    problem = session.problem()
    if problem.rhs == "typed" and not problem.b:
        problem = replace(problem, rhs="known")
    built = factored_problem(
        lambda built, f: f.substitute(right_hand_side(problem, built)[0]), problem
    )
    if (f := factorization(built)) is None:
        return
    messages.introduction(
        "The <b>residual</b> b − Ax is what the computed x leaves over in each row. "
        "A good solve keeps it near the rounding level."
    )
    if not slides.current() and (mistake := _choices(built)):
        return messages.error(mistake)
    try:
        b, known = session.cached("b", problem, lambda: right_hand_side(problem, built))
    except InputError as error:
        return messages.error(error)
    # A link may ask for more steps than the solver would take.
    asked = session.option("refined")
    try:
        with st.spinner("Solving"):
            run = session.cached("run", (problem, asked), lambda: _run(built, f, b, known, asked))
    except (LinAlgError, InputError) as error:
        return failure(error)
    if slides.shows("plot"):
        with st.container(gap="xsmall"):
            is_exact = f.arithmetic == "exact" and not singularity()
            shown = _in_float64(problem, run, asked) if is_exact else run
            _verdict(shown, is_rounded=shown is not run)
            _figures(shown)
    if not slides.current():
        st.header("The solve: b passes through one bidiagonal factor after another", anchor=False)
    if slides.shows("player"):
        _solve(run)


def _choices(built: BuiltProblem) -> InputError | None:
    """Draw the choice of b and of a start to try, and return what is wrong with a typed b."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="inline"):
        mistake = choose_rhs()
        st.space("stretch")
        if risky := session.cached("risky start", built, lambda: risky_start(built)):
            st.button(
                f"Try {risky.name} near a breakdown",
                type="primary",
                on_click=session.dispatch,
                args=(events.set_start, risky.text, risky.field, risky.cell),
            )
    if session.problem().rhs == "typed" and not session.problem().b:
        st.caption("Until you type b, it comes from the known x.")
    return mistake


def _is_padded() -> bool:
    matrix = session.built_problem().matrix
    return matrix.factored is not matrix.A


def _solve(run: Run) -> None:
    f, A = run.f, session.built_problem().matrix.A
    if max(f.p, f.q) <= PLAYER_P:
        content = session.cached(
            "cascade",
            session.problem(),
            lambda: cascade_data(A, f, run.b, run.answers[0], _is_padded()),
        )
        return linked_player("cascade", content, "solved", len(content["steps"]) + 1)
    names = [factor.name for factor in f.lower + f.upper]
    if controls.unfolds(f"From b to x through {len(names)} factors", "stages"):
        st.caption(
            f"The player ends at p, q = {PLAYER_P}. Here are the first {ROWS} rows of the "
            "finished solve, before refinement. Each arrow is one bidiagonal solve."
        )
        stages = session.cached("stages", session.problem(), lambda: cascade_rows(f, run.b, ROWS))
        st.html(cascade_table(stages, names, factor_colours(f.p, f.q)))


def _in_float64(problem: Problem, exact: Run, asked: int) -> Run:
    """Return the run that choosing float64 would give, or else the exact one and why."""
    problem = replace(problem, arithmetic="float64")

    def attempt() -> Run | str:
        try:
            built = build_problem(problem)
            if not isinstance(built.outcome, Factors):
                return str(built.outcome)
            return _run(built, built.outcome, *right_hand_side(problem, built), asked)
        except (LinAlgError, InputError) as error:
            return str(error)

    run = session.cached("float64 run", (problem, asked), attempt)
    if isinstance(run, str):
        messages.info(f"The plots stay in fractions, since in float64 this solve fails. {run}")
        return exact
    return run


def _verdict(run: Run, is_rounded: bool) -> None:
    f, is_padded = run.f, _is_padded()
    # The padding, not the growth, is what keeps a padded solve from its first answer.
    is_good, sentence = verdict(run.answers, f.arithmetic, 1 if is_padded else f.growth)
    sentences = [sentence]
    if "growth" not in sentence and max(f.p, f.q) > 1:
        sentences.append(f"This start has growth {short(f.growth, 3)}.")
    if is_good:
        doubt = caveat(run.answers[-1], run.known, run.lapack, f.arithmetic)
        is_good = not doubt
        sentences += [gain(run.answers, run.known, f.arithmetic), doubt]
    else:
        sentences.append(remedy(f.arithmetic, max(f.p, f.q) > 1, is_padded))
    if singularity():
        is_good = False
        sentences = ["Since A is singular, a small residual does not make x the solution."]
    if is_rounded:
        sentences.append(
            "The plots are in float64, since in fractions the residual is exactly zero."
        )
    if is_good:
        is_first_good = run.answers[0].backward_error <= GOAL * UNIT_ROUNDOFF[f.arithmetic]
        lead = (
            "The solve is as good as rounding allows"
            if is_first_good
            else "The first solve loses digits"
        )
        (st.success if is_first_good else st.info)(
            f"**{lead}.** {messages.plain(' '.join(sentences))}"
        )
    else:
        messages.warning(" ".join(sentences))


def _run(built: BuiltProblem, f: Factors, b: Array, known: Array | None, min_steps: int) -> Run:
    A = built.matrix.A
    answers = refinement_history(A, f, b, min_steps)
    lapack = lapack_answer(A, b, f.arithmetic)
    best = min(answers + ([lapack] if lapack else []), key=lambda answer: answer.backward_error)
    level = rounding_level(A, best.x, b, f.arithmetic)
    return Run(f, b, known, answers, lapack, level)


def _about(run: Run, step: int = 0) -> str:
    problem = describe(session.built_problem(), run.f.arithmetic)
    return f"{problem} After {count(step, 'step')} of refinement." if step else problem


def _refinement(run: Run, step: int) -> None:
    errors = None
    if run.known is not None:
        errors = np.array([forward_error(a.x, run.known) for a in run.answers])
    figure = residuals.refinement(run.answers, run.lapack, UNIT_ROUNDOFF[run.f.arithmetic], errors)
    listed = ", ".join(short(a.backward_error, 2) for a in run.answers)
    chart(
        figure,
        "refinement",
        f"The backward error at each step of refinement. It is {listed}.",
        _about(run),
    )
    controls.buttons(
        "Show the answer after this many steps",
        controls.view("refined", step),
        {steps: str(steps) for steps in range(len(run.answers))},
        help="A step solves for the residual with the same factors, and corrects x by it. "
        "The residual is computed in float64.",
    )


def _figures(run: Run) -> None:
    f, known, last = run.f, run.known, len(run.answers) - 1
    arithmetic = "fractions" if f.arithmetic == "exact" else f.arithmetic
    step = session.option("refined", whole(0, last))
    answer, lapack = run.answers[step], run.lapack

    # Without a step of refinement, its chart would be a single point.
    left, right = st.columns([3, 2], gap="medium") if last else (st.container(), st.container())
    with left:
        theirs = lapack.residual if lapack else None
        figure = residuals.by_row(
            f"|b − Ax| in {arithmetic}", answer.residual, theirs, run.level, 340
        )
        largest = short(answer.residual.max(), 2)
        chart(
            figure,
            "residual",
            f"The residual by row. Its largest value is {largest}.",
            _about(run, step),
        )
        precision = lapack_arithmetic(f.arithmetic)
        about_lapack = f"LAPACK, the standard solver, exchanges rows and works in {precision}."
        st.container(key="extras").caption(
            "The rounding level u·(|A||x| + |b|) is the "
            "residual that rounding x and b alone can leave. "
            + (about_lapack if lapack else "LAPACK finds no answer in floating point.")
            + f" {BACKWARD_ERROR} {GROWTH}"
        )
    if last:
        with right:
            _refinement(run, step)
    # Each chart adds a fifth to a redraw, so this one is drawn only when it is asked for.
    if known is not None and controls.unfolds("The error against the known x, by row", "by_row"):
        figure = residuals.by_row(
            f"Error of x in {arithmetic}",
            error_by_row(answer.x, known),
            error_by_row(lapack.x, known) if lapack else None,
            height=240,
        )
        chart(figure, "error", "The error of x by row", _about(run, step))
        st.caption(
            "The error can be the backward error times A’s condition number, "
            "whichever method solves."
        )


show()
