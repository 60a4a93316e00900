"""The sidebar: one problem for all pages."""

from collections.abc import Mapping

import streamlit as st

from darboux.base import EXACT_DIGITS, UNIT_ROUNDOFF, short
from pages.model import parsers
from pages.model.built import BuiltProblem
from pages.model.catalogue import CATALOGUE, largest_n
from pages.model.limits import EXACT_N, MAX_SEED, PLAYER_P
from pages.model.problem import Problem
from pages.model.upload import ORDERINGS
from pages.state import events, work
from pages.state.menu import own_titles
from pages.state.state import menu_key
from pages.widgets import controls, messages, session
from pages.widgets.fields import Binding
from pages.widgets.my_work import has_work, my_work
from pages.widgets.start_editor import start_editor


def sidebar() -> None:
    problem, built = session.problem(), session.built_problem()
    with st.sidebar:
        titles = {key: entry.title for key, entry in CATALOGUE.items()}
        matrix_menu("Matrix", own_titles(session.state()) | titles)
        entry = CATALOGUE.get(problem.matrix)
        options = entry.options if entry else ()
        if problem.lineage:
            label, event = "Remove from my matrices", (work.remove_matrix,)
            st.button(
                label,
                type="tertiary",
                icon=":material/delete:",
                on_click=session.dispatch,
                args=event,
            )
        elif problem.from_upload:
            st.caption("It has the numbers of an upload, so it ends with this tab.")
            st.button(
                "Keep it in this browser", on_click=session.dispatch, args=(work.keep_matrix,)
            )
        elif entry:
            st.caption(entry.about)
        _sizes(problem, built, options)
        if "diagonals" in options:
            _diagonals(problem)
        if built.note:
            messages.info(built.note)
        start_editor(problem, built)
        # A newcomer has nothing to save, and the first page has no room for another control.
        if _more(problem, options, not has_work()) or has_work():
            my_work()


def matrix_menu(label: str, titles: Mapping[str, str], placeholder: str | None = None) -> None:
    key = menu_key(session.problem())
    menu = Binding(label.lower(), key if key in titles else None, events.choose_matrix)
    controls.select(label, menu, titles, placeholder=placeholder)


def _more(problem: Problem, options: tuple[str, ...], holds_work: bool) -> bool:
    """Leave out what is seldom changed, unless it has been. Tell whether it is shown."""
    names = ["seed"] if "seed" in options else []
    names += ["arithmetic", *(("ordering", "padding") if problem.upload else ())]
    is_changed = any(getattr(problem, name) != getattr(Problem, name) for name in names)
    names += ["my work"] if holds_work else []
    if not st.toggle(f"More: {', '.join(names)}", is_changed):
        return False
    if "seed" in options:
        controls.number("Seed", controls.field("seed"), 0, MAX_SEED)
    controls.select(
        "Arithmetic",
        controls.field("arithmetic"),
        {name: name for name in UNIT_ROUNDOFF},
        help=f"Exact means fractions, up to N = {EXACT_N} and {EXACT_DIGITS:,} digits. "
        "float64, float32 and float16 keep about 16, 7 and 3 digits.",
    )
    if problem.upload:
        _arrangement(problem)
    return True


def _sizes(problem: Problem, built: BuiltProblem, options: tuple[str, ...]) -> None:
    entry, bands = CATALOGUE.get(problem.matrix), {"p": built.A.p, "q": built.A.q}
    most = largest_n(problem) if entry else problem.n
    controls.number("N, the number of rows", controls.field("n"), 1, most, disabled=not entry)
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        for name, label in (("p", "p, diagonals below"), ("q", "q, diagonals above")):
            field = controls.field(name)
            if entry and name in options:
                controls.number(label, field, entry.min_p if name == "p" else 0, PLAYER_P)
            else:
                field, most = field._replace(value=bands[name]), max(bands[name], PLAYER_P)
                controls.number(label, field, 0, most, disabled=True)
    if fixed := [f"{name} = {bands[name]}" for name in bands if name not in options]:
        st.caption(f"This matrix fixes {' and '.join(fixed)}.")
    if any(name in options and getattr(problem, name) > bands[name] for name in bands):
        st.caption(f"N = {problem.n} has room for only p = {bands['p']}, q = {bands['q']}.")


def _diagonals(problem: Problem) -> None:
    binding = Binding(
        "diagonals",
        problem.diagonals.replace(",", ", "),
        lambda state, text: events.edit(state, diagonals=text.replace(", ", ",")),
        lambda text: parsers.diagonals(text, problem.p).replace(",", ", "),
    )
    about = "The p diagonals below the main one, the main one, then the q above it."
    if mistake := controls.text("Diagonals, lowest first", binding, help=about):
        messages.error(mistake)


def _arrangement(problem: Problem) -> None:
    assert problem.upload
    orderings = {name: ORDERINGS[name] for name in problem.upload.orderings}
    if len(orderings) > 1:
        controls.select("Order of rows and columns", controls.field("ordering"), orderings)
    deltas = sorted({0.0, 1e-8, 1e-4, problem.padding})
    controls.select(
        "Padding",
        controls.field("padding"),
        {delta: f"δ = {short(delta)}" if delta else "None" for delta in deltas},
        help="Zeros on the outermost diagonals can break every start. Padding factors A + E, "
        "where E fills them with small numbers; refinement then solves the true A.",
    )
