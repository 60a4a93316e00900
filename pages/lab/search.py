"""The search for the best start, and what it found."""

from dataclasses import dataclass

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import InputError, short
from darboux.factor import random_start
from darboux.stability import TIE, BestStart, good_starts, leaves_digits, scattered_starts, sweep
from pages.lab.effect import STARTS
from pages.lab.map import best_starts_shown
from pages.lab.pointer import as_adopted
from pages.lab.problem import LabProblem, preset_name
from pages.lab.view import View, change_view
from pages.model.built import factorization_key
from pages.model.problem import Problem, as_typed, parse_checked
from pages.widgets import controls, messages, session
from pages.widgets.progress import progress


@dataclass(frozen=True)
class Search:
    before: Problem
    growth: float
    after: Problem
    least: float  # A start with longer numbers may reach this.


def last_search() -> Search | None:
    """Return the search whose result is still the start, if there is one."""
    key, search = session.viewer().cache.get("search", (None, None))
    return search if key == factorization_key(session.problem()) else None


def show_found(lab: LabProblem, search: Search) -> None:
    growth = lab.growth
    before, after = ("a breakdown" if np.isinf(x) else short(x, 3) for x in (search.growth, growth))
    rows = f" in all {lab.built.A.n:,} rows" if lab.is_cut else ""
    is_traded = search.least < growth and short(search.least, 3) != after
    if not leaves_digits(growth, lab.arithmetic):
        sentence = f"**No start found is sure to leave a digit:** the growth{rows} is {after}."
    elif search.before == search.after:
        only = f"only {short(search.least, 3)}" if is_traded else "nothing better"
        sentence = f"The search found {only}, so this start stays."
    else:
        sentence = f"Growth{rows} before: **{before}**. With the best start found: **{after}**."
        if is_traded:
            sentence += f" A start with more digits gives {short(search.least, 3)}."
    st.markdown(sentence)


def search_button(lab: LabProblem, view: View) -> None:
    about = "Among starts within 2% of the least growth found, it takes the shortest."
    wanted = st.button("Find the best start", type="primary", icon=":material/search:", help=about)
    controls.toggle("Complex too", controls.view("complex", session.option("complex")))
    if not wanted:
        return
    problem, growth = session.problem(), lab.growth
    try:
        found = _search(lab, view, session.option("complex") or not lab.is_real)
    except (LinAlgError, InputError) as error:
        return messages.warning(f"No start that was tried gives a factorization: {error}")
    least = min(start.growth for start in found)
    if growth > TIE * least:
        close = [start for start in found if start.growth <= TIE * least]
        best = min(close, key=lambda start: (_length(lab, start), start.growth))
        session.edit(**lab.changes([*best.start, *best.upper_start]))
        session.dispatch(change_view, view)  # The curve stays on the same γ.
    search = Search(problem, growth, session.problem(), least)
    session.viewer().cache["search"] = factorization_key(search.after), search
    st.rerun()


def _search(lab: LabProblem, view: View, allow_complex: bool) -> list[BestStart]:
    """Each start that the page shows takes part, so that none of them beats the result."""
    built, seed = lab.built, session.problem().start_seed
    scattered = scattered_starts(lab.A, STARTS)
    index = np.argmin(sweep(lab.A, *scattered).values)
    shown = [
        [*built.matrix.start, *built.matrix.upper_start],
        [*random_start(lab.p, seed), *random_start(lab.q, seed + 1)],
        *map(as_adopted, best_starts_shown(lab, view)),
        [parse_checked(f"{values[index]:.4g}") for side in scattered for values in side],
    ]
    others = [
        lab.sides(values)
        for values in shown
        if allow_complex or not any(isinstance(x, complex) for x in values)
    ]
    arithmetic = "float32" if allow_complex and lab.arithmetic == "float16" else lab.arithmetic
    with progress("Searching") as report:
        return good_starts(built.A, arithmetic, allow_complex, others, report)


def _length(lab: LabProblem, start: BestStart) -> int:
    """Count the characters of a start as it is written. A preset's name counts as none."""
    sides = zip((start.start, start.upper_start), (lab.p, lab.q), strict=True)
    return sum(
        len(as_typed(x)) for values, p in sides if not preset_name(values, p) for x in values
    )
