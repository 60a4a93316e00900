"""The present problem's worksheet and its key, as pages that the browser prints."""

from typing import Any

import numpy as np
import streamlit as st

from darboux.base import InputError, forms
from darboux.export import Exercise, Subject, describe_starts
from darboux.factor import cascade_rows, partial_tables
from pages.model.problem import spelled
from pages.model.worksheets import SHEET_ROWS, WIDEST, longest_digits, own_exercise
from pages.player.component import show_player
from pages.player.network import network_data
from pages.widgets import messages, session, slides
from pages.widgets.assets import asset
from pages.widgets.rhs_chooser import choose_rhs

_DIGITS_BY_HAND = 5


def show() -> None:
    st.html(f"<style>{asset('printing.css')}</style>")
    with st.container(key="inline"):
        if not slides.current() and (mistake := choose_rhs()):
            return messages.error(mistake)
    problem = session.problem()
    try:
        exercise = session.cached("exercise", problem, lambda: own_exercise(problem, SHEET_ROWS))
    except InputError as error:
        return messages.warning(error)
    if exercise.A.q > WIDEST:
        return messages.warning(f"A page has room for q up to {WIDEST}. Choose a narrower band.")
    remarks = []
    if exercise.A.n < problem.n:
        remarks.append(f"The sheet is for the first {exercise.A.n} rows and columns alone.")
    if (digits := longest_digits(exercise)) > _DIGITS_BY_HAND:
        remarks.append(
            f"Its fractions have up to {digits} digits, which is much to do by hand. The key "
            "rounds any that do not fit. Fewer rows and small whole numbers keep them short."
        )
    if remarks and not slides.current():
        messages.info(" ".join(remarks))
    parts = [part for part in ("sheet", "key") if slides.shows(part)]
    content = session.cached("worksheet", problem, lambda: _content(exercise))
    show_player("worksheet", {"content": content, "parts": parts})


def _content(exercise: Exercise) -> dict[str, Any]:
    """Return what `modules/worksheet.js` describes."""
    _, A, f, b, name = exercise
    stages = cascade_rows(f, b, f.n)
    system = spelled(np.column_stack([A.toarray(), b]).tolist())
    facts = Subject(name, A, describe_starts(A, f.start, f.upper_start), f.arithmetic).facts()
    return {
        "about": f"{facts['Matrix']}. Start: {facts['Start']}.",
        "system": [[text.replace("-", "−") for text in row] for row in system],
        "factors": [factor.name for factor in f.lower + f.upper],
        "network": network_data(A, partial_tables(A, f.start, f.upper_start, f.arithmetic)),
        "vectors": [list(map(forms, stage)) for stage in stages[1:]],
    }


show()
