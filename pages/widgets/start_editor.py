"""The starting data, edited as the paper's triangle of boxed cells."""

from functools import partial

import streamlit as st

from darboux.base import InputError, Scalar, gamma_name, split_list
from darboux.factor import start_cells, start_indices
from pages.model.built import BuiltProblem
from pages.model.glossary import GOLDEN_START
from pages.model.limits import FACTORS_P, PLAYER_P
from pages.model.problem import PRESETS, Problem, as_typed, parse_checked
from pages.widgets import controls, messages, session

_WIDTH = 260  # The sidebar's content is this many pixels wide.


def start_editor(problem: Problem, built: BuiltProblem) -> None:
    st.header("Starting data", anchor=False)
    if max(built.A.p, built.A.q) < 2:
        st.caption("With p and q at most 1 there is nothing to choose: the factors are unique.")
        return
    if max(built.A.p, built.A.q) > FACTORS_P:
        st.caption("This band is too wide for its starting data to be shown.")
        return
    used = {problem.start} if built.A.p > 1 else set()
    used |= {problem.upper_start} if built.A.q > 1 else set()
    preset = next(iter(used)) if len(used) == 1 and used <= set(PRESETS) else None
    labels = PRESETS | ({"own": "Solver’s"} if problem.matrix == "upload" else {})
    st.pills(
        "Preset",
        label_visibility="collapsed",
        **controls.bind("preset", preset, lambda name: _choose(name or preset), labels),
    )
    if "golden" in used:
        st.caption(session.define(GOLDEN_START))
    if preset == "random":
        changes = {"start_seed": (problem.start_seed + 2) % 2**31}
        st.button("Draw again", icon=":material/casino:", on_click=session.edit, kwargs=changes)
    _triangle("start", "lower", built.A.p, built.start)
    if built.A.q > 1:
        st.caption("For the upper side:")
        _triangle("upper_start", "upper", built.A.q, built.upper_start)
    st.caption("Type 7/3, -0.5 or 1+2i. Other starting data give other factors of the same A.")


def _choose(preset: str | None) -> None:
    session.viewer().shown.clear()  # A preset also replaces typing mistakes.
    if preset:
        session.edit(start=preset, upper_start=preset)


def _texts(name: str, values: list[Scalar]) -> list[str]:
    """Return the starting values as text, in the user's own spelling if they were typed."""
    typed = getattr(session.problem(), name)
    if typed not in PRESETS and len(items := split_list(typed)) == len(values):
        return items
    return [as_typed(value) for value in values]


def set_start(name: str, position: int, text: str) -> None:
    """Give one starting value of the problem a typed value."""
    parse_checked(text)
    texts = _texts(name, getattr(session.built_problem(), name))
    texts[position] = text.strip()
    session.edit(**{name: ",".join(texts)})


def _triangle(name: str, side: str, p: int, values: list[Scalar]) -> None:
    if p > PLAYER_P:
        st.caption(f"These {len(values):,} values are too many to edit one by one.")
        return
    if p < 2:
        return
    texts, mistakes = _texts(name, values), []
    across = p - 1 if any(len(text) > 12 for text in texts) else max(p - 1, 2)
    width = max(_WIDTH // across - 4, 58)
    with st.container(key=f"triangle-{side}", gap="xxsmall"):
        rows = {m: st.container(horizontal=True, gap="xxsmall") for m in range(1, p)}
    for position, ((m, _), k) in enumerate(zip(start_cells(p), start_indices(p), strict=True)):
        label = gamma_name(k, side)
        binding = controls.bind(f"{name}-{k}", texts[position], partial(set_start, name, position))
        typed = rows[m].text_input(label, width=width, autocomplete="off", **binding)
        try:
            parse_checked(typed or "")
        except InputError as error:
            mistakes.append(f"{label}: {error} Its last value, {texts[position]}, is still in use.")
    for mistake in mistakes:
        messages.error(mistake)
