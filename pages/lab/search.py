"""The search for the best start, and what it found."""

from dataclasses import dataclass

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import InputError, short
from darboux.factor import Factorization, random_start
from darboux.stability import leaves_digits, preferred_start
from pages.lab.problem import LabProblem
from pages.model.built import BuiltProblem, factorization_key
from pages.model.problem import Problem
from pages.widgets import controls, messages, session
from pages.widgets.progress import progress

_CLEARLY_BETTER = 1.25  # A smaller gain is under a tenth of a digit, and not worth odder numbers.


@dataclass(frozen=True)
class Search:
    before: Problem
    growth: float | None  # This is None if that start broke down.
    after: Problem


def last_search() -> Search | None:
    """Return the search whose result is still the start, if there is one."""
    search: Search | None = st.session_state.get("search")
    if search and factorization_key(search.after) == factorization_key(session.problem()):
        return search
    return None


def show_found(lab: LabProblem, search: Search) -> None:
    before, after = (
        "a breakdown" if growth is None else short(growth, 3)
        for growth in (search.growth, _growth(lab.built))
    )
    rows = f" in all {lab.built.A.n:,} rows" if lab.is_cut else ""
    if not leaves_digits(_growth(lab.built) or np.inf, lab.arithmetic):
        sentence = f"**No start found is sure to leave a digit:** the growth{rows} is {after}."
    elif search.before == search.after:
        sentence = "The search found nothing clearly better, so this start stays."
    else:
        sentence = f"Growth{rows} before: **{before}**. With the best start found: **{after}**."
    st.markdown(sentence, width="content")


def search_button(lab: LabProblem) -> None:
    about = "Among starts within a quarter of the least growth found, it takes the plainest."
    wanted = st.button("Find the best start", type="primary", icon=":material/search:", help=about)
    controls.toggle("Complex too", controls.view("complex", session.option("complex")))
    allow_complex = session.option("complex") or not lab.is_real
    if not wanted:
        return
    problem, built = session.problem(), lab.built
    seed = problem.start_seed
    rivals = [
        pair
        for pair in (
            (built.matrix.start, built.matrix.upper_start),
            (random_start(lab.p, seed), random_start(lab.q, seed + 1)),
        )
        if allow_complex or not any(isinstance(x, complex) for side in pair for x in side)
    ]
    arithmetic = "float32" if allow_complex and lab.arithmetic == "float16" else lab.arithmetic
    try:
        with progress("Searching") as report:
            best = preferred_start(
                built.A,
                arithmetic,
                allow_complex,
                rivals=rivals,
                present=(built.start, built.upper_start),
                tie=_CLEARLY_BETTER,
                progress=report,
            )
    except (LinAlgError, InputError) as error:
        return messages.warning(
            f"No start that was tried gives a factorization. From the present one: {error}"
        )
    # The search works in floats, where a start in fractions can seem worse than it is.
    if best.growth * _CLEARLY_BETTER < (_growth(built) or np.inf):
        session.edit(**lab.changes([*best.start, *best.upper_start]))
    st.session_state.search = Search(problem, _growth(built), session.problem())
    st.rerun()


def _growth(built: BuiltProblem) -> float | None:
    return built.outcome.growth if isinstance(built.outcome, Factorization) else None
