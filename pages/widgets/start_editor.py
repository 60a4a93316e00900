"""The starting data, edited as the paper's triangle of boxed cells."""

from functools import partial

import streamlit as st

from darboux.base import gamma_name, parse_number
from darboux.factor import start_cells, start_indices
from pages.model import parsers
from pages.model.built import BuiltProblem
from pages.model.editing import start_texts
from pages.model.glossary import GOLDEN_START
from pages.model.limits import FACTORS_P, PLAYER_P
from pages.model.problem import PRESETS, Problem
from pages.state import events
from pages.state.state import State
from pages.widgets import controls, messages, session
from pages.widgets.fields import Binding, Fields

_WIDTH = 260  # The sidebar's content is this many pixels wide.
_CHARACTER, _LONGEST = 8, 26  # A character takes so many pixels, and so many fit.


def start_editor(problem: Problem, built: BuiltProblem) -> None:
    if max(built.A.p, built.A.q) < 2:
        st.caption("With p and q at most 1 there are no starting data: the factors are unique.")
        return
    if max(built.A.p, built.A.q) > FACTORS_P:
        st.caption("This band is too wide for its starting data to be shown.")
        return
    used = {problem.start} if built.A.p > 1 else set()
    used |= {problem.upper_start} if built.A.q > 1 else set()
    preset = next(iter(used)) if len(used) == 1 and used <= set(PRESETS) else None
    labels = PRESETS | ({"own": "Solver’s"} if problem.upload else {})
    binding = Binding("preset", preset, partial(_choose, session.viewer().fields))
    controls.select("Starting data", binding, labels, placeholder="Your own values")
    if "golden" in used:
        st.caption(GOLDEN_START)
    if preset == "random":
        changes = {"start_seed": (problem.start_seed + 2) % 2**31}
        st.button("Draw again", icon=":material/casino:", on_click=session.edit, kwargs=changes)
    _triangle("start", "lower", built.A.p, start_texts(problem.start, built.start))
    if built.A.q > 1:
        st.caption("For the upper side:")
        texts = start_texts(problem.upper_start, built.upper_start)
        _triangle("upper_start", "upper", built.A.q, texts)
    st.caption("Type 7/3, -0.5 or 1+2i. Other starting data give other factors of the same A.")


def _shortened(text: str) -> str:
    """Round a value that would not fit its field. The problem keeps it until it is typed over."""
    if len(text) <= _LONGEST:
        return text
    z = complex(parse_number(text))
    return f"{z.real:.6g}" + f"{z.imag:+.6g}i" * bool(z.imag)


def _choose(fields: Fields, state: State, preset: str | None) -> State:
    fields.forget_mistakes()  # A preset also replaces typing mistakes.
    return events.edit(state, start=preset, upper_start=preset) if preset else state


def _triangle(name: str, side: str, p: int, texts: list[str]) -> None:
    if p > PLAYER_P:
        st.caption(f"These {len(texts):,} values are too many to edit one by one.")
        return
    if p < 2:
        return
    mistakes = []
    texts = list(map(_shortened, texts))
    room = _WIDTH // (_CHARACTER * max(map(len, texts)) + 24)  # A longer row wraps.
    width = _WIDTH // max(min(max(p - 1, 2), room, 4), 1) - 5
    # Without this container, another p would move every widget below it, and draw each anew.
    with st.container(key=f"triangle-{side}"):
        rows = {m: st.container(horizontal=True, gap="xxsmall") for m in range(1, p)}
    for cell, k, text in zip(start_cells(p), start_indices(p), texts, strict=True):
        label = gamma_name(k, side)
        event = partial(events.set_start, name=name, cell=cell)
        with rows[cell[0]]:
            binding = Binding(f"{name}-{k}", text, event, parsers.number)
            if mistake := controls.text(label, binding, width=width, autocomplete="off"):
                mistakes.append(f"{label}: {mistake} Its last value, {text}, is still in use.")
    for line in mistakes:
        messages.error(line)
