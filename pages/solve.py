"""A user's own system: the answer first, and one click away how it was read and reached."""

from collections.abc import Hashable

import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import (
    AmbiguousInputError,
    Array,
    BandedMatrix,
    InputError,
    SingularMatrixError,
    count,
    quote,
    short,
)
from darboux.reading import CHOSEN_RHS
from darboux.solving import Solution, describe_condition
from darboux.stability import lapack_residual, sparse_residual
from pages.figures import residuals
from pages.figures.charts import Spec
from pages.model.built import matrix_key
from pages.model.glossary import BACKWARD_ERROR, CONDITION_NUMBER, GOLDEN_START
from pages.model.limits import EXACT_UPLOAD_N, LAPACK_WORK
from pages.model.problem import Problem
from pages.model.upload import Upload
from pages.model.upload_problem import own_request, solved_system
from pages.state import events
from pages.upload import answer, form
from pages.upload.events import read_again
from pages.upload.in_fractions import singularity, small_system, solve_in_fractions
from pages.upload.pictures import patterns, system_as_read
from pages.upload.pointing import offer_pointing
from pages.upload.question import show_reading
from pages.widgets import controls, messages, session, slides
from pages.widgets.chart import chart
from pages.widgets.fields import Binding
from pages.widgets.rhs_chooser import choose_column
from pages.widgets.scrolling import scroll_to

_ROWS_ON_SLIDE = 7
_ERROR_BOUND = (
    "The largest error in x, relative to x’s largest entry, is estimated to be below this."
)


def show() -> None:
    if slides.current() and own_request(session.problem()):
        return _show_slide(session.problem())
    left, right = st.columns([3, 8], gap="medium")
    with left.container(gap="xsmall"):
        form.upload_form()
    problem, refusal = session.problem(), session.state().form.refusal
    with right.container(gap="xsmall", key="result"):
        form.show_unfinished()
        # An x below a question would be taken for its answer.
        if own_request(problem) and not isinstance(refusal, AmbiguousInputError):
            _show_system(problem)
        if problem.reordered:
            st.info(
                "The link holds your matrix after reordering, so x would come in another order. "
                "Open your file again for the answer."
            )
        if not refusal and not own_request(problem):
            messages.introduction(
                "Give a system <b>Ax = b</b> of your own. You get a checked x with the digits that "
                "can be trusted, or the reason why there is none."
            )
        form.show_forms(is_open=not refusal and not own_request(problem))
    scroll_to("result")


def _solved(problem: Problem) -> tuple[Upload, Solution | Exception | None]:
    with st.spinner("Solving"):
        upload = session.cached(
            "system", _system_key(problem), lambda: solved_system(problem, session.built_problem())
        )
        return upload, _outcome(upload)


def _show_slide(problem: Problem) -> None:
    """A class wants the system and its answer, and not how the file was read."""
    try:
        upload, outcome = _solved(problem)
    except InputError as error:
        return messages.error(error)
    top = st.container(horizontal=True, vertical_alignment="center")
    top.html(system_as_read(upload.system, whole=_ROWS_ON_SLIDE), width="content")
    if not isinstance(outcome, Solution):
        return messages.error(outcome)
    with top:
        answer.show_verdict(upload, outcome)
    answer.show_x(upload, outcome)


def _show_system(problem: Problem) -> None:
    try:
        upload, outcome = _solved(problem)
    except InputError as error:
        messages.error(f"{error} That b was chosen on the page Residual.")
        return _offer_own_rhs(problem)
    # The app wrote some texts itself, and a refused file has the sheet beside its refusal.
    has_sheet = _is_given_as_text(upload) and not upload.is_problem_file
    has_sheet &= not form.refused_request()
    is_pointed = has_sheet and bool(upload.request.options.parts)
    if is_pointed:  # The sheet keeps the place that it has while parts are missing.
        offer_pointing(upload.request, upload)
    if form.refused_request():
        st.header("The previous answer", anchor=False)
    _show_summary(upload, has_sheet, has_picture=not is_pointed)
    if upload.b is None and not (form.refused_request() or upload.request.is_sample):
        form.ask_for_rhs()
    if isinstance(outcome, Solution):
        answer.show_verdict(upload, outcome)
    else:
        messages.error(outcome)
    if _is_doubtful(outcome):
        _offer_fractions(upload, outcome)
    answer.show_correction(upload)
    if isinstance(outcome, Solution):
        answer.show_x(upload, outcome)
    with st.expander("How it was read and solved: notes, figures and attempts"):
        _show_details(upload, outcome)
    if has_sheet and not is_pointed:
        offer_pointing(upload.request, upload)
    if isinstance(outcome, Solution) and outcome is upload.outcome:
        _show_residual(upload, outcome)
    with st.container(horizontal=True):
        for label, page in (("γ table", ""), ("stability lab", "stability")):
            event, arrow = (events.switch_page, page), ":material/arrow_forward:"
            st.button(f"Open in the {label}", icon=arrow, on_click=session.dispatch, args=event)


def _system_key(problem: Problem) -> Hashable:
    """The solver chooses its own start, and solves for all of a file's right-hand sides at once."""
    if problem.upload and problem.rhs in ("none", "file"):
        return problem.upload
    return matrix_key(problem), problem.rhs, problem.b


def _outcome(upload: Upload) -> Solution | Exception | None:
    """Where float64 leaves a doubt, fractions tell whether A is singular, and give x on request."""
    found = upload.outcome
    if not _is_doubtful(found) or not (system := _small_system(upload)):
        return found
    if error := session.cached("singular", upload, lambda: singularity(upload, *system)):
        return error
    if session.option("fractions"):
        return session.cached("exact x", upload, lambda: solve_in_fractions(upload, *system))
    if isinstance(found, SingularMatrixError):
        return LinAlgError("A is singular once it is rounded to float64, but not as you gave it.")
    return found


def _small_system(upload: Upload) -> tuple[BandedMatrix, Array] | None:
    return session.cached("fractions", upload, lambda: small_system(upload))


def _is_doubtful(outcome: Solution | Exception | None) -> bool:
    return (
        bool(outcome.warning) if isinstance(outcome, Solution) else isinstance(outcome, LinAlgError)
    )


def _offer_fractions(upload: Upload, outcome: Solution | Exception | None) -> None:
    if not _small_system(upload):
        st.caption(
            f"Here exact arithmetic takes real systems of up to {EXACT_UPLOAD_N} rows with short "
            "numbers. For a larger real one, run `darboux solve --exact` on the file."
        )
    elif not isinstance(outcome, SingularMatrixError):
        label, wish = "Solve it in exact arithmetic", {"fractions": True}
        st.button(label, type="primary", on_click=session.set_view, kwargs=wish)


def _offer_own_rhs(problem: Problem) -> None:
    has_own = problem.upload is not None and problem.upload.columns > 0
    label, rhs = ("Use the b that came with A", "file") if has_own else ("Drop this b", "none")
    st.button(label, on_click=session.edit, kwargs={"rhs": rhs})


def _is_given_as_text(upload: Upload) -> bool:
    return upload.request.origin not in ("grid", "link")


def _show_summary(upload: Upload, has_sheet: bool, has_picture: bool) -> None:
    request, problem, (p, q) = upload.request, session.problem(), upload.bands["stored"]
    about_b = ""
    if problem.rhs in CHOSEN_RHS:
        about_b = f"b is {CHOSEN_RHS[problem.rhs]}. The page Residual changes it."
    elif request.rhs is not None:
        about_b = (
            f"b is from {quote(request.rhs_name, 60)}." if request.rhs_name else "b is pasted."
        )
    with st.container(key="understood", horizontal=True, vertical_alignment="center"):
        with st.container(gap="xxsmall"):
            st.markdown(
                messages.plain(f"{quote(upload.name, 60)} ({_source(upload)}):")
                + f" **N = {upload.n:,}, p = {p:,}, q = {q:,}**. {messages.plain(about_b)}"
            )
            if has_sheet:
                show_reading(upload)
            if problem.rhs in CHOSEN_RHS:
                _offer_own_rhs(problem)
        if has_picture:
            st.html(session.cached("as_read", upload, lambda: system_as_read(upload.system)))
    if upload.system.doubt:
        messages.warning(f"You chose this reading. {upload.system.doubt}")
    if upload.system.triangle or request.symmetric:
        binding = Binding(
            "symmetric",
            request.symmetric,
            lambda state, on: read_again(state, request, symmetric=on),
        )
        controls.toggle("This triangle stands for a symmetric matrix", binding)


def _source(upload: Upload) -> str:
    if upload.is_problem_file:
        named = "" if upload.title == upload.name else f" of {quote(upload.title, 60)}"
        return f"a problem file{named}"
    sources = {"grid": "typed in", "link": "from a link or a trial"}
    return sources.get(upload.request.origin, upload.system.format)


def _show_details(upload: Upload, outcome: Solution | Exception | None) -> None:
    notes = [f"A has {count(upload.matrix.nnz, 'nonzero entry', 'nonzero entries')}."]
    if upload.zero_diagonals:
        notes.append("As in the saved problem, the band includes outer diagonals of zeros.")
    if _is_given_as_text(upload) and upload.system.remarks:
        if session.problem().rhs in CHOSEN_RHS:
            notes.append("Before b was chosen on the page Residual, the file was read like this.")
        notes += upload.system.remarks
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(messages.plain(" ".join(notes)))
        st.html(session.cached("patterns", upload.A, lambda: patterns(upload.A)), width="content")
    if isinstance(outcome, Solution):
        condition = describe_condition(outcome.condition, "float64")
        figures = (
            ("Backward error", short(outcome.backward_error, 2), BACKWARD_ERROR),
            ("Condition number", condition, CONDITION_NUMBER),
            ("Error bound", short(outcome.error_bound, 2), _ERROR_BOUND),
        )
        for column, (name, value, meaning) in zip(st.columns(3), figures, strict=True):
            with column.container(gap=None):
                st.metric(name, value)
                st.caption(meaning)
    if attempts := outcome.attempts if isinstance(outcome, Solution) else upload.attempts:
        st.markdown("**What was tried**")
        st.markdown("\n".join(f"1. {messages.plain(attempt)}" for attempt in attempts))
        golden = GOLDEN_START if any(attempt.is_golden for attempt in attempts) else ""
        st.caption(f"The solver chooses the starting data itself, and begins in float64. {golden}")


def _show_residual(upload: Upload, solution: Solution) -> None:
    st.header("The residual by row", anchor=False)
    choose_column()
    k = session.problem().column - 1 if upload.columns > 1 else 0
    figure = session.cached("residual", (upload, k), lambda: _residual(upload, solution, k))
    chart(figure, "residual", "The residual by row", answer.about(upload))


def _residual(upload: Upload, solution: Solution, k: int) -> Spec:
    x, b = (v.reshape(upload.n, -1)[:, k] for v in (solution.x, upload.system.rhs_or_row_sums()))
    residual, level = sparse_residual(upload.matrix, x, b)
    if solution.method == "lapack":
        return residuals.by_row("|b − Ax|", None, residual, level)
    p, q = upload.bands[upload.narrowest]
    is_quick = upload.n * p * (p + q) <= LAPACK_WORK
    lapack = lapack_residual(upload.A, upload.narrowest, b) if is_quick else None
    return residuals.by_row("|b − Ax|", residual, lapack, level)


show()
