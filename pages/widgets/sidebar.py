"""The sidebar: one problem for all pages."""

import pandas as pd
import streamlit as st

from darboux.base import EXACT_DIGITS, UNIT_ROUNDOFF, InputError, quote, short
from pages.model import link
from pages.model.built import BuiltProblem
from pages.model.catalogue import CATALOGUE, largest_n, sized_entries
from pages.model.limits import EXACT_N, MAX_SEED, PLAYER_P
from pages.model.problem import Problem, parse_checked
from pages.model.upload import ORDERINGS
from pages.widgets import controls, messages, session
from pages.widgets.start_editor import start_editor


def sidebar() -> None:
    problem, built = session.problem(), session.built_problem()
    titles = {key: entry.title for key, entry in CATALOGUE.items()}
    if problem.upload:
        titles["upload"] = f"Your matrix {quote(problem.upload.name, 24)}"
    with st.sidebar.container(gap="xsmall"):
        st.selectbox("Matrix", **controls.field("matrix", labels=titles))
        entry = CATALOGUE.get(problem.matrix)
        options = entry.options if entry else ()
        if entry:
            st.caption(entry.about)
        _sizes(problem, built, options)
        if "diagonals" in options:
            _diagonals(problem)
        if "entries" in options:
            _grid(problem)
        if not entry:
            _arrangement(problem)
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            st.selectbox(
                "Arithmetic",
                list(UNIT_ROUNDOFF),
                help=f"Exact means fractions, up to N = {EXACT_N} and {EXACT_DIGITS:,} digits. "
                "float64, float32 and float16 keep about 16, 7 and 3 digits.",
                **controls.field("arithmetic"),
            )
            if "seed" in options:
                st.number_input("Seed", 0, MAX_SEED, width=80, **controls.field("seed"))
        if built.note:
            messages.info(built.note)
        start_editor(problem, built)


def _sizes(problem: Problem, built: BuiltProblem, options: tuple[str, ...]) -> None:
    entry, bands = CATALOGUE.get(problem.matrix), {"p": built.A.p, "q": built.A.q}
    most = largest_n(problem) if entry else problem.n
    st.number_input("N, the number of rows", 1, most, disabled=not entry, **controls.field("n"))
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        for name, label in (("p", "p, below"), ("q", "q, above")):
            free = name in options
            st.number_input(
                label,
                entry.min_p if entry and free and name == "p" else 0,
                PLAYER_P if free else max(bands[name], PLAYER_P),
                disabled=not free,
                help=f"How many diagonals lie {label[3:]} the main one.",
                **controls.field(name, None if free else bands[name]),
            )
    if fixed := [f"{name} = {bands[name]}" for name in bands if name not in options]:
        st.caption(f"This matrix fixes {' and '.join(fixed)}.")
    if any(name in options and getattr(problem, name) > bands[name] for name in bands):
        st.caption(f"N = {problem.n} has room for only p = {bands['p']}, q = {bands['q']}.")


def _diagonals(problem: Problem) -> None:
    def apply(text: str) -> None:
        session.edit(diagonals=link.checked_diagonals(text, problem.p))

    text = st.text_input(
        "Diagonals, lowest first",
        help="The p diagonals below the main one, the main one, then the q above it.",
        **controls.bind("diagonals", problem.diagonals.replace(",", ", "), apply),
    )
    try:
        link.checked_diagonals(text or "", problem.p)
    except InputError as error:
        messages.error(error)


def _grid(problem: Problem) -> None:
    """Draw the grid from the entries that it first showed, since it keeps its own edits."""
    state, entries = session.viewer(), sized_entries(problem.entries, problem.n)
    version, first, latest = state.shown.get("grid", (0, "", ""))
    if latest != entries or f"grid-{state.links_opened}-{version}" not in st.session_state:
        version, first = version + 1, entries
    state.shown["grid"] = version, first, entries
    key = f"grid-{state.links_opened}-{version}"

    def edits() -> list[tuple[int, int, str, InputError | None]]:
        found: list[tuple[int, int, str, InputError | None]] = []
        for i, row in st.session_state[key]["edited_rows"].items():
            for j, typed in row.items():
                text, mistake = (typed or "").strip(), None
                try:
                    parse_checked(text or "0")
                except InputError as error:
                    mistake = error
                found.append((int(i), int(j), text, mistake))
        return found

    def apply() -> None:
        whole = sized_entries(problem.entries, max(problem.n, problem.entries.count(";") + 1))
        rows = [row.split(",") for row in whole.split(";")]
        for i, j, text, mistake in edits():
            rows[i][j] = rows[i][j] if mistake else text
        typed = ";".join(map(",".join, rows))
        session.edit(entries=typed)
        state.shown["grid"] = version, first, sized_entries(typed, problem.n)

    names = [str(j) for j in range(problem.n)]
    st.data_editor(
        pd.DataFrame([row.split(",") for row in first.split(";")], columns=names),
        key=key,
        on_change=apply,
        column_config={name: st.column_config.TextColumn(width=44) for name in names},
        hide_index=True,
        row_height=28,
        placeholder="",
        alt="The entries of A",
    )
    for i, j, _, mistake in edits():
        if mistake:
            messages.error(
                f"Row {i}, column {j} (counted from 0): {mistake} Its last value is still in use."
            )


def _arrangement(problem: Problem) -> None:
    assert problem.upload
    orderings = {name: ORDERINGS[name] for name in problem.upload.orderings}
    if len(orderings) > 1:
        st.selectbox("Order of rows and columns", **controls.field("ordering", labels=orderings))
    deltas = sorted({0.0, 1e-8, 1e-4, problem.padding})
    paddings = {delta: f"δ = {short(delta)}" if delta else "None" for delta in deltas}
    st.selectbox(
        "Padding",
        help="Zeros on the outermost diagonals can break every start. Padding factors A + E, "
        "where E fills them with small numbers; refinement then solves the true A.",
        **controls.field("padding", labels=paddings),
    )
