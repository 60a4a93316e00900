"""What the factors are for: the Darboux transformation, and accurate eigenvalues."""

from dataclasses import replace

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import (
    EXACT_DIGITS,
    BandedMatrix,
    InputError,
    TooManyDigits,
    count,
    leading,
    trimmed,
)
from darboux.export import column_csv
from darboux.factor import factor_band
from darboux.spectrum import (
    Computed,
    NotPromised,
    Unproved,
    check_lapack_size,
    compare_eigenvalues,
    has_one_sign,
    lapack_accuracy,
    lapack_eigenvalues,
)
from pages.figures.spectrum import by_lapack, complex_plane, correct_digits
from pages.model import link
from pages.model.built import BuiltProblem, build_matrix, build_problem, matrix_key
from pages.model.catalogue import CATALOGUE, largest_n
from pages.model.limits import EXACT_N, QUICK_EIGENVALUES_ENTRIES, QUICK_EIGENVALUES_N
from pages.model.problem import Problem
from pages.model.subject import describe_matrix
from pages.player.component import linked_player
from pages.player.transformation import Frame, transformation_frames
from pages.state import events
from pages.widgets import controls, messages, session, slides
from pages.widgets.budget import PAST_BUDGET
from pages.widgets.chart import chart
from pages.widgets.downloads import download
from pages.widgets.failure import failure
from pages.widgets.notices import matrix_notices
from pages.widgets.progress import progress

SHOWCASE = "matrix=laguerre&n=30&p=2"
EXAMPLES = {
    "Multiple Laguerre": SHOWCASE,
    "Pascal": "matrix=pascal&n=13",
    "Hilbert": "matrix=hilbert&n=13",
    "Beam": "matrix=beam&n=100",
}
METHODS = ("From the γ’s", "NumPy on A", "NumPy on Aᵀ")
SLIDER_N = 100

Answers = dict[str, Computed]


def show() -> None:
    matrix_notices()
    if slide := slides.current():
        parts = {"comparison": _eigenvalues, "player": _transformation, "example": _showcase}
        return parts[slide.part]()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("**The γ’s can keep eigenvalues that NumPy loses.** Try it on", width="content")
        for title, query in EXAMPLES.items():
            event = events.open_example, link.problem_at(query)
            st.button(title, on_click=session.dispatch, args=event)
    with st.container():
        # The first example's γ's have both signs, so it cannot show the page's point.
        if session.problem().matrix == Problem.matrix:
            _showcase()
            st.header("The eigenvalues of your A", anchor=False)
    with st.container():
        _eigenvalues()
    st.header("The Darboux transformation keeps the eigenvalues", anchor=False)
    _transformation()


def _showcase() -> None:
    built = session.cached("showcase", None, lambda: build_problem(link.problem_at(SHOWCASE)))
    answers = session.cached("its spectrum", None, lambda: _compute(built.A))
    assert not isinstance(answers, Unproved)
    other = "" if slides.current() else ", and not the sidebar’s A, which follows below"
    subject = (
        f"An example: the multiple Laguerre matrix with N = {built.A.n}{other}. "
        "Its eigenvalues are real."
    )
    _charts(answers, subject, describe_matrix(built), "example-")


def _as_written() -> BandedMatrix:
    """Return A in fractions if it can be, since rounding its entries moves small eigenvalues."""
    problem = matrix_key(replace(session.problem(), arithmetic="exact", padding=0.0))
    return session.cached("as written", problem, lambda: build_matrix(problem).A)


def _transformation() -> None:
    built = session.built_problem()
    try:
        frames, note = session.cached("transformation", built, lambda: _frames(built))
    except (LinAlgError, InputError) as error:
        failure(error)
        st.caption("That stops only the player of the transformation, and not the eigenvalues.")
        return
    linked_player("transformation", frames, "frame", last=len(frames) - 1)
    if note:
        st.caption(note)


def _frames(built: BuiltProblem) -> tuple[list[Frame], str]:
    """Transform the largest corner whose numbers fit the screen."""
    A = built.A
    size = 5 if A.p + A.q > 4 else 6 if A.n > 8 else 8
    corner = leading(A, size)
    starts: tuple[object, object] = built.start, built.upper_start
    notes = [f"The player takes the top left {size}×{size} corner of A."] * (A.n > size)
    if max(A.p, A.q) >= corner.n:
        corner, starts = trimmed(corner), ("zeros", "zeros")
        notes.append("Its band is narrower than A’s, and has the zero start.")
    try:
        f = factor_band(corner, *starts, built.arithmetic, EXACT_DIGITS)
        if has_one_sign(f) and f.arithmetic != "float64":
            notes.append("Past the first transformation the player works in float64.")
    except TooManyDigits:
        f = factor_band(corner, *starts, "float64")
        notes.append(PAST_BUDGET)
    return transformation_frames(f), " ".join(notes)


def _eigenvalues() -> None:
    """Show the proved eigenvalues beside NumPy's, or else LAPACK's and the reason."""
    A = _as_written()
    try:
        check_lapack_size(A)
        found = _when_asked(A)
    except InputError as error:
        return messages.warning(error)
    if found is None:
        return
    _size_slider()
    band = trimmed(A)
    if isinstance(found, Unproved):
        _unproved(found, band)
        values, name = found.values, "eigenvalue by LAPACK"
    else:
        _proved(found, band)
        values, name = found[METHODS[0]].values, "eigenvalue"
    with st.container(key="extras"):
        download("Eigenvalues as CSV", lambda: column_csv(values, name), "eigenvalues.csv")


def _when_asked(A: BandedMatrix) -> Answers | Unproved | None:
    """Compute the eigenvalues. For a large matrix, wait for a click."""
    is_known = A in session.viewer().cache.get("spectrum", ())[:1]
    is_quick = A.n <= QUICK_EIGENVALUES_N and A.ab.size <= QUICK_EIGENVALUES_ENTRIES
    if not (is_known or is_quick):
        offer = st.empty()
        if not offer.button(f"Compute all {A.n:,} eigenvalues", type="primary"):
            st.caption("At this size that can take some seconds, or minutes for a wide band.")
            return None
        offer.empty()
    return session.cached("spectrum", A, lambda: _compute(A))


def _compute(A: BandedMatrix) -> Answers | Unproved:
    with progress("Computing the eigenvalues") as report:
        try:
            return dict(zip(METHODS, compare_eigenvalues(A, report), strict=True))
        except InputError as error:
            reason = error.reason if isinstance(error, NotPromised) else str(error)
            return Unproved(lapack_eigenvalues(A), reason)


def _about() -> str:
    return describe_matrix(session.built_problem())


def _unproved(found: Unproved, A: BandedMatrix) -> None:
    trust = lapack_accuracy(A)
    st.write(
        f"**These {len(found.values):,} eigenvalues of A are LAPACK’s, with no proof.** {trust}"
    )
    chart(by_lapack(found.values), "plane", "A’s eigenvalues, by LAPACK", _about(), fitted=True)
    messages.caption(f"Why the γ’s give none: {found.reason}")


def _size_slider() -> None:
    problem = session.problem()
    if problem.matrix in CATALOGUE and problem.matrix != "typed" and 1 < problem.n <= SLIDER_N:
        binding = controls.field("n")._replace(name="spectrum-n")
        controls.slider("Let N grow", binding, 2, min(SLIDER_N, largest_n(problem)))


def _charts(answers: Answers, opening: str, about: str, prefix: str = "") -> None:
    ours, numpy, transposed = answers.values()
    digits = count(int(ours.digits.min()), "proved digit")
    stray = int(np.count_nonzero(numpy.values.imag))
    has_zero = not ours.values.all()
    st.write(
        f"{opening} The worst one has **{digits} from the γ’s**, "
        f"{numpy.digits.min()} right from NumPy on A, and {transposed.digits.min()} on Aᵀ."
        + (" Zero is an eigenvalue, and only 0 itself counts as right." if has_zero else "")
        + (f" On A, NumPy makes {stray} of the {len(ours.values)} complex." if stray else "")
    )
    left, right = st.columns(2, gap="medium")
    with left:
        alt = "The eigenvalues in the complex plane"
        chart(complex_plane(answers), f"{prefix}plane", alt, about, fitted=not prefix)
    with right:
        figure = correct_digits(answers, "Eigenvalue, from the smallest", 1)
        alt = "The correct digits of each eigenvalue"
        chart(figure, f"{prefix}digits", alt, about, fitted=not prefix)


def _proved(answers: Answers, A: BandedMatrix) -> None:
    is_rounded = A.ab.dtype != object and bool((A.ab != A.ab.round()).any())
    subject = "With its entries rounded to float64, A’s" if is_rounded else "A’s"
    _charts(answers, f"{subject} eigenvalues are real.", _about())
    method = (
        "A is tridiagonal, so the negative pivots of A − λI count the eigenvalues below λ."
        if max(A.p, A.q) <= 1
        else "In place of repeating the transformation, which is Rutishauser’s qd algorithm, "
        "Koev’s finite reduction takes the factors apart."
    )
    source = (
        f"Here a matrix is kept in fractions only if it is real and has up to {EXACT_N} rows."
        if is_rounded
        else "NumPy gets A rounded to float64. The proof is for its numbers as they are written."
    )
    st.container(key="for-readers").caption(
        f"{source} The γ’s get as many digits as they need. {method}"
    )


show()
