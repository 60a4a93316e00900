"""The views of the growth against N and against p."""

import streamlit as st

from pages.figures.laws import growth_law
from pages.lab.problem import LabProblem
from pages.model.laws import Study, against_n, against_p, finding, is_p_free, method
from pages.model.parsers import one_of
from pages.model.subject import describe_study
from pages.state import events
from pages.widgets import controls, messages, session
from pages.widgets.chart import chart
from pages.widgets.fields import Binding

_STARTS = "starts"


def _views() -> dict[str, str]:
    views = {_STARTS: "Over the starts", "n": "Against N"}
    return views | {"p": "Against p"} if is_p_free(session.problem()) else views


def chosen_law() -> str | None:
    """Return "n" or "p", or None for the map. A matrix that fixes p has no view against it."""
    law: str | None = session.option("law", one_of(("n", "p")))
    return "n" if law == "p" and law not in _views() else law


def view_buttons() -> None:
    binding = Binding(
        "law",
        chosen_law() or _STARTS,
        lambda state, new: events.set_view(state, law=None if new == _STARTS else new),
    )
    controls.buttons("Growth", binding, _views(), label_visibility="collapsed")


def study(lab: LabProblem, law: str) -> Study:
    compute = against_n if law == "n" else against_p
    with st.spinner("Trying random starts"):
        return session.cached("law", (lab.built, law), lambda: compute(lab.built))


def show_law(lab: LabProblem, found: Study) -> None:
    if len(found.x) < 2:
        return messages.info(
            f"This matrix gives only one point, at {found.variable} = {found.x[0]:,}. "
            "For a curve, take one with more rows than diagonals on either side."
        )
    title, said = f"Growth against {found.variable}", finding(found)
    rows = f" at N = {found.cases[0].A.n}" if found.variable == "p" else ""
    if rows and found.cases[0].A.n < lab.built.A.n:
        said += f" Your N = {lab.built.A.n:,} would take too long."
    st.markdown(f"**{title}{rows}.** {said}")
    about = f"{describe_study(lab.built, found.variable)} {said} {method(found)}"
    chart(
        growth_law(found, 360),
        f"growth-{found.variable.lower()}",
        f"{title}{rows}. {said}",
        about,
        fitted=True,
    )
    with st.container(key="extras"):
        messages.caption(method(found))
