"""Comparing starts: pins, trajectories, the cobweb, and the search for the best one."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import streamlit as st
from numpy.linalg import LinAlgError

from darboux.base import InputError, Scalar, factor_name, short
from darboux.factor import Factorization, random_start
from darboux.stability import (
    best_start,
    leaves_digits,
    predicted_limits,
    settles,
    side_rows,
    trajectory,
)
from pages.figures import trajectories
from pages.figures.maps import HEIGHT
from pages.figures.palette import column_colours
from pages.lab.grid import first_range
from pages.lab.problem import LabProblem
from pages.model.built import BuiltProblem, factorization_key
from pages.model.limits import MOST_PINS
from pages.model.problem import Problem, as_typed, join_list, parse_checked
from pages.widgets import controls, messages, session
from pages.widgets.chart import chart
from pages.widgets.progress import progress

_PANELS = 3
_NUDGE = Fraction(1, 100)


@dataclass(frozen=True)
class Search:
    before: Problem
    growth: float | None  # None if that start broke down
    after: Problem


def show_trajectories(lab: LabProblem, side: str, pins: list[list[Scalar]]) -> None:
    width, letter = lab.width(side), "L" if side == "lower" else "M"
    colours = column_colours(side, width)[1:]
    groups = {str(s + 1): range(s, min(s + _PANELS, width)) for s in range(0, width, _PANELS)}
    if width == _PANELS + 1:
        groups = {"1": range(width)}
    titles = {
        key: f"{factor_name(letter, g[0] + 1)}…{factor_name(letter, g[-1] + 1)}"
        if len(g) > 1
        else factor_name(letter, g[0] + 1)
        for key, g in groups.items()
    }
    group = groups[
        controls.choice("Columns", "view", titles, label_visibility="collapsed")
        if len(groups) > 1
        else "1"
    ]

    starts = {f"Pin {number}": pin for number, pin in enumerate(pins, start=1)}
    starts = starts or {
        f"The start moved by {as_typed(_NUDGE)}": [value + _NUDGE for value in lab.values]
    }
    g, *others = (
        trajectory(lab.A, *lab.sides(values), side) for values in (lab.values, *starts.values())
    )
    limits = predicted_limits(lab.A, side)
    shown = [(s, factor_name(letter, s + 1), colours[s]) for s in group]
    chart(
        trajectories.columns(g, dict(zip(starts, others, strict=True)), shown, limits, HEIGHT),
        "trajectories",
        "Each factor’s γ against the row, and the distance between starts",
        fitted=True,
    )
    _pins(lab, pins)
    if limits is not None:
        roots = ", ".join(short(np.real_if_close(r, 1e6)[()], 3) for r in limits)
        factor = "1 + rz" if side == "lower" else "1 + r/z"
        fate = (
            "Each column tends to its own."
            if settles(limits).all()
            else "Columns whose r’s have the same size never settle on them, or only slowly."
        )
        st.caption(
            "The diagonals are constant, so they are the coefficients of a polynomial, the symbol. "
            f"Its factors {factor} on this side have r = {roots}. {fate}"
        )
    else:
        st.caption(
            "Where the distance falls, the table forgets its start. A spike is a near breakdown."
        )


def show_cobweb(lab: LabProblem, side: str) -> None:
    g = trajectory(lab.A, *lab.sides(lab.values), side)[:, 0]
    low, high = first_range(lab.A, side)
    reach = min(max(g[0], low - 2 * (high - low)), high + 2 * (high - low))
    limits = min(low, reach - 0.1 * (high - low)), max(high, reach + 0.1 * (high - low))
    figure = trajectories.cobweb(side_rows(lab.A, side), g, column_colours(side, 2)[1], limits)
    chart(figure, "cobweb", "The cobweb diagram of the first factor’s column")
    st.caption(
        "Each γ of the first factor is a function of the one above it. "
        "The path goes to that curve, "
        "across to the diagonal, and on. If the curve misses the diagonal, "
        "no real start can settle."
    )


def _pin_text(pins: list[list[Scalar]]) -> str | None:
    return "|".join(map(join_list, pins[-MOST_PINS:])) or None


def _pins(lab: LabProblem, pins: list[list[Scalar]]) -> None:
    present = [parse_checked(as_typed(value)) for value in lab.values]
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "Pin this start",
            icon=":material/push_pin:",
            disabled=present in pins or len(pins) == MOST_PINS,
            help=f"Keep up to {MOST_PINS} starts to compare with.",
            on_click=session.set_view,
            kwargs={"pins": _pin_text([*pins, present])},
        )
        for i, pin in enumerate(pins):
            values = ", ".join(short(value, 3) for value in pin[:3]) + ", …" * (len(pin) > 3)
            st.button(
                f"Pin {i + 1}: {values}",
                icon=":material/close:",
                help="Remove this pin",
                type="tertiary",
                on_click=session.set_view,
                kwargs={"pins": _pin_text(pins[:i] + pins[i + 1 :])},
            )


def show_found(lab: LabProblem) -> bool:
    """Show the growth before and after a search, if its result is still the start."""
    search: Search | None = st.session_state.get("search")
    if not search or factorization_key(search.after) != factorization_key(session.problem()):
        return False
    before, after = (
        "a breakdown" if growth is None else short(growth, 3)
        for growth in (search.growth, _growth(lab.built))
    )
    sentence = f"Growth before: **{before}**. With the best start found: **{after}**."
    if not leaves_digits(_growth(lab.built) or np.inf, lab.arithmetic):
        sentence = f"**No start found is sure to leave a digit:** the least growth is {after}."
    st.markdown(sentence, width="content")
    st.button(
        "Undo",
        icon=":material/undo:",
        type="tertiary",
        on_click=session.adopt,
        args=(search.before,),
    )
    return True


def show_search(lab: LabProblem) -> None:
    problem, built = session.problem(), lab.built
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        wanted = st.button("Find the best start", type="primary", icon=":material/search:")
        allow_complex = st.toggle("Complex starts too", key="allow-complex")
    if not wanted:
        return
    matrix, seed = built.matrix, problem.start_seed
    rivals = [
        (built.start, built.upper_start),
        (matrix.start, matrix.upper_start),
        (random_start(lab.p, seed), random_start(lab.q, seed + 1)),
    ]
    allow_complex = allow_complex or built.A.ab.dtype.kind == "c"
    rivals = [
        pair
        for pair in rivals
        if allow_complex or not any(isinstance(x, complex) for side in pair for x in side)
    ]
    arithmetic = "float32" if allow_complex and lab.arithmetic == "float16" else lab.arithmetic
    try:
        with progress("Searching") as report:
            best = best_start(
                built.A, arithmetic, allow_complex=allow_complex, rivals=rivals, progress=report
            )
    except (LinAlgError, InputError) as error:
        return messages.warning(
            f"No start that was tried gives a factorization. From zeros: {error}"
        )
    session.edit(**lab.changes([*best.start, *best.upper_start]))
    st.session_state.search = Search(problem, _growth(built), session.problem())
    st.rerun()


def _growth(built: BuiltProblem) -> float | None:
    return built.outcome.growth if isinstance(built.outcome, Factorization) else None
