"""A problem that has no factorization: the reason, and the remedies as buttons."""

import streamlit as st

from darboux.base import BreakdownError, InputError, RangeError, ZeroPivotError
from darboux.factor import Factors
from pages.model.built import BuiltProblem
from pages.model.problem import Problem
from pages.state import events
from pages.widgets import messages, session
from pages.widgets.notices import singularity


def factorization(built: BuiltProblem) -> Factors | None:
    """Return the problem's factors, or None once the page has said why there are none."""
    outcome = built.outcome
    if isinstance(outcome, Factors):
        return outcome
    failure(outcome)
    return None


def failure(error: Exception) -> None:
    problem = session.problem()
    if isinstance(error, ZeroPivotError) and singularity():  # No exchange of rows would help.
        messages.warning(
            f"The factorization stops at a zero pivot in row {error.row:,} (counted from 0)."
        )
    else:
        messages.warning(error)
    with st.container(horizontal=True):
        if isinstance(error, BreakdownError):
            for preset in ("ones", "random", "golden"):
                if (problem.start, problem.upper_start) != (preset, preset):
                    changes = {"start": preset, "upper_start": preset}
                    st.button(f"Try {preset}", on_click=session.edit, kwargs=changes)
        if isinstance(error, RangeError | InputError | BreakdownError) and _float64_may_help(error):
            st.button("Use float64", on_click=session.edit, kwargs={"arithmetic": "float64"})
        if problem.matrix == "upload":
            st.page_link("solve.py", label="See what the solver found")
        elif problem.matrix == "typed" and isinstance(error, ZeroPivotError):
            st.page_link("solve.py", label="Let the solver try", icon=":material/arrow_forward:")
        elif not isinstance(error, BreakdownError):
            event = events.open_example, Problem()
            st.button("Back to the first example", on_click=session.dispatch, args=event)


def _float64_may_help(error: Exception) -> bool:
    return session.built_problem().arithmetic != "float64" and not getattr(error, "zeros", ())
