"""What the factors are for: the Darboux transformation, and accurate eigenvalues."""

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import BandedMatrix, InputError, count, leading, trimmed
from darboux.export import solution_csv
from darboux.factor import factor_band
from darboux.spectrum import Computed, check_size, compare_eigenvalues, has_one_sign
from pages.figures.spectrum import complex_plane, correct_digits
from pages.model import link
from pages.model.built import BuiltProblem, build_matrix
from pages.model.catalogue import CATALOGUE, largest_n
from pages.model.limits import QUICK_EIGENVALUES_ENTRIES, QUICK_EIGENVALUES_N
from pages.player.component import linked_player
from pages.player.transformation import Frame, transformation_frames
from pages.widgets import controls, messages, session, slides
from pages.widgets.chart import chart
from pages.widgets.failure import failure
from pages.widgets.notices import matrix_notices
from pages.widgets.progress import progress

EXAMPLES = {
    "Multiple Laguerre": "matrix=laguerre&n=30&p=2",
    "Pascal": "matrix=pascal&n=13",
    "Hilbert": "matrix=hilbert&n=13",
    "Beam": "matrix=beam&n=100",
}
METHODS = ("From the γ’s", "NumPy on A", "NumPy on Aᵀ")
SLIDER_N = 100

Answers = dict[str, Computed]


def show() -> None:
    matrix_notices()
    if slides.shows("examples"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(
                "With the right signs, the γ’s give accurate eigenvalues. Try", width="content"
            )
            for title, query in EXAMPLES.items():
                st.button(title, on_click=_open, args=(query,))
    if slides.shows("player"):
        _transformation(session.built_problem())
    if not slides.current():
        st.header("The γ’s against NumPy", anchor=False)
    if slides.shows("comparison"):
        _comparison(session.built_problem().matrix.A)


def _open(query: str) -> None:
    session.adopt(link.problem_at(query, session.problem()))


def _transformation(built: BuiltProblem) -> None:
    try:
        frames, note = session.cached("transformation", built, lambda: _frames(built))
    except (LinAlgError, InputError) as error:
        failure(error)
        return
    linked_player("transformation", frames, "frame", first=0, last=len(frames) - 1)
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
    f = factor_band(corner, *starts, built.arithmetic)
    notes += ["Past the first transformation it works in float64."] * has_one_sign(f)
    return transformation_frames(f), " ".join(notes)


def _comparison(A: BandedMatrix) -> None:
    answers = _answers(A)
    if isinstance(answers, InputError):
        example = link.problem_at(EXAMPLES["Multiple Laguerre"], session.problem())
        messages.info(f"This matrix gets no eigenvalues from its γ’s. {answers}")
        st.write(f"**Another matrix shows what they can do: multiple Laguerre, N = {example.n}.**")
        _charts(
            session.cached("example_spectrum", "", lambda: _compare(build_matrix(example).A)), "Its"
        )
        return
    _size_slider()
    if answers:
        _charts(answers)
        values = answers[METHODS[0]].values
        with st.container(key="extras"):
            controls.download(
                "Eigenvalues as CSV", lambda: solution_csv(values, "eigenvalue"), "eigenvalues.csv"
            )


def _answers(A: BandedMatrix) -> Answers | InputError | None:
    """Return the comparison, or the reason against it. A long one waits to be asked for."""
    key = session.built_problem().matrix
    if key not in session.viewer().cache.get("spectrum", ())[:1]:
        try:
            check_size(A.n, len(trimmed(A).ab))
        except InputError as error:
            return error
        is_quick = A.n <= QUICK_EIGENVALUES_N and A.ab.size <= QUICK_EIGENVALUES_ENTRIES
        if not is_quick and not st.button(f"Compute all {A.n:,} eigenvalues", type="primary"):
            st.caption("At this size that can take some seconds, or minutes for a wide band.")
            return None

    def compute() -> Answers | InputError:
        try:
            return _compare(A)
        except InputError as error:
            return error.with_traceback(None)

    return session.cached("spectrum", key, compute)


def _compare(A: BandedMatrix) -> Answers:
    with progress("Computing the eigenvalues") as report:
        return dict(zip(METHODS, compare_eigenvalues(A, report), strict=True))


def _size_slider() -> None:
    problem = session.problem()
    if problem.matrix in CATALOGUE and problem.matrix != "typed" and 1 < problem.n <= SLIDER_N:
        binding = controls.bind("spectrum-n", problem.n, lambda n: session.edit(n=n))
        st.slider("Let N grow", 2, min(SLIDER_N, largest_n(problem)), **binding)


def _charts(answers: Answers, owner: str = "A’s") -> None:
    ours, numpy, transposed = answers.values()
    digits = count(int(ours.digits.min()), "correct digit")
    stray = int(np.count_nonzero(numpy.values.imag))
    st.write(
        f"{owner} eigenvalues are real and positive. The worst one has **{digits} from the "
        f"γ’s**, {numpy.digits.min()} from NumPy on A, and {transposed.digits.min()} on Aᵀ."
        + f" On A, NumPy makes {stray} of the {len(ours.values)} complex."
        * (stray > 0)
    )
    left, right = st.columns(2, gap="medium")
    with left:
        chart(complex_plane(answers), "plane", "The eigenvalues in the complex plane", fitted=True)
    with right:
        figure = correct_digits(answers, "Eigenvalue, from the smallest", 1)
        chart(figure, "digits", "The correct digits of each eigenvalue", fitted=True)
    st.container(key="for-readers").caption(
        "NumPy serves every matrix, and this method only those with positive pivots and other γ’s "
        "of one sign. NumPy gets A rounded to float64; the γ’s are computed from A as it is, with "
        "as many digits as they need. In place of repeating the transformation, which is "
        "Rutishauser’s qd algorithm, Koev’s finite reduction takes the factors apart."
    )


show()
