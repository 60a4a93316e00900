"""One viewer's state, kept in step with the URL. Nothing is shared between viewers."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

import streamlit as st

from darboux.base import InputError, quote
from pages.model import link
from pages.model.built import (
    BuiltMatrix,
    BuiltProblem,
    build_matrix,
    factorization_key,
    matrix_key,
    with_starts,
)
from pages.model.editing import edited
from pages.model.problem import Problem

T = TypeVar("T")

# A page's player writes these into the URL itself, so that a step costs the server nothing.
_PLAYERS = {
    "": ("step", "order", "side", "predict", "tour"),
    "residual": ("solved",),
    "eigenvalues": ("frame",),
}
PLAYER_OPTIONS = tuple(name for names in _PLAYERS.values() for name in names)
PAGE_OPTIONS = {
    "": (),
    "factors": ("factor", "multiplied"),
    "residual": ("refined",),
    "stability": ("measure", "plane", "axes", "window", "pins", "view", "precision"),
    "eigenvalues": (),
    "solve": (),
    "lessons": ("lesson", "setting", "guess"),
    "method": (),
}
_VIEW_OPTIONS = {
    "present",
    "slide",
    *PLAYER_OPTIONS,
    *(n for ns in PAGE_OPTIONS.values() for n in ns),
}


@dataclass
class Viewer:
    problem: Problem = field(default_factory=Problem)
    view: dict[str, str] = field(default_factory=dict)  # the options that are not the problem's
    complaints: list[str] = field(default_factory=list)  # These are the link's faults.
    page: str | None = None
    next_page: str | None = None  # A slide has asked for this one.
    slide_steps: dict[int, int] = field(default_factory=dict)  # Each slide was left at this step.
    links_opened: int = 0
    link_is_new: bool = False  # The link was opened in this run.
    link_is_complete: bool = True
    written: dict[str, str] | None = None
    edited: bool = False
    defined: set[str] = field(default_factory=set)  # These definitions are on the page already.
    shown: dict[str, Any] = field(default_factory=dict)  # the value last put into each widget
    cache: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)


def viewer() -> Viewer:
    # A run comes here some eighty times, and each look into the session state takes a lock.
    try:
        return cast(Viewer, st.session_state["viewer"])
    except KeyError:
        st.session_state["viewer"] = state = Viewer()
        return state


def problem() -> Problem:
    return viewer().problem


def cached(name: str, key: Hashable, compute: Callable[[], T]) -> T:
    """Compute a result or reuse it. Each name keeps only its latest, to bound memory."""
    cache = viewer().cache
    if name not in cache or cache[name][0] != key:
        cache.pop(name, None)
        cache[name] = key, compute()
    return cast(T, cache[name][1])


def built_matrix(problem: Problem) -> BuiltMatrix:
    return cached("built_matrix", matrix_key(problem), lambda: build_matrix(problem))


def built_problem() -> BuiltProblem:
    now = problem()
    return cached(
        "built_problem", factorization_key(now), lambda: with_starts(now, built_matrix(now))
    )


def edit(**changes: Any) -> None:
    """Change fields of the problem, from a widget's callback."""
    adopt(edited(problem(), built_matrix, **changes))


def adopt(new: Problem) -> None:
    state = viewer()
    if factorization_key(new) != factorization_key(state.problem):
        _drop_options_that_no_longer_fit(state.problem, new)
    state.problem, state.edited, state.complaints = new, True, []


def set_view(**options: object) -> None:
    """Change options of a page; None removes one."""
    state = viewer()
    state.view |= {name: str(value) for name, value in options.items()}
    state.view = {
        name: text for name, text in state.view.items() if options.get(name, 0) is not None
    }
    state.edited = True


def option(name: str, default: T, parse: Callable[[str], T]) -> T:
    """Return an option of the page. A bad value is reported once, and dropped."""
    state = viewer()
    if name not in state.view:
        return default
    try:
        return parse(state.view[name])
    except InputError as error:
        state.complaints.append(link.complaint(name, state.view.pop(name), error))
        return default


def define(sentence: str) -> str:
    """Return a definition the first time that a page asks for it, and then nothing."""
    defined = viewer().defined
    if sentence in defined:
        return ""
    defined.add(sentence)
    return sentence


def is_presenting() -> bool:
    return option("present", "0", link.one_of(("0", "1"))) == "1"


def link_options(**options: str) -> dict[str, str]:
    """Return the query of a link to another page, with the problem, Present and the slide."""
    view = viewer().view
    kept = {name: view[name] for name in ("present", "slide") if name in view}
    return link.to_options(problem()) | kept | options


def read_url(page: str) -> None:
    """Take the problem from the URL if the browser, not the app, has changed it."""
    state, options = viewer(), st.query_params.to_dict()
    ours = state.written is not None and _server_side(options) in ({}, state.written)
    if page != state.page and options != _server_side(options):  # A link leads to a player's step.
        ours = False
    state.page = page
    state.defined.clear()
    # Right after a click the browser may still report the URL from before it.
    state.link_is_new = not (ours or state.edited)
    if state.link_is_new:
        open_link(options)
        for name in [name for name in options if len(st.query_params.get_all(name)) > 1][:5]:
            state.complaints.append(f"The link gives {quote(name)} twice: the last one is used.")
    state.edited = False


def open_link(options: dict[str, str]) -> None:
    """Replace the problem and the pages' options by those of a link."""
    state = viewer()
    state.problem, state.complaints = link.from_options(options, state.problem, build=built_matrix)
    state.view = {name: text for name, text in options.items() if name in _VIEW_OPTIONS}
    for name in [name for name in options if name not in (*_VIEW_OPTIONS, *link.OPTIONS)][:5]:
        state.complaints.append(f"The link has an unknown option {quote(name)}: it is ignored.")
    state.links_opened += 1
    state.shown.clear()


def write_url(page: str) -> None:
    state = viewer()
    options, state.link_is_complete = cached(
        "link", state.problem, lambda: link.to_link(state.problem)
    )
    names = (*PAGE_OPTIONS[page], "present", "slide")
    state.written = options | {name: state.view[name] for name in names if name in state.view}
    current = st.query_params.to_dict()
    if _server_side(current) != state.written:
        players = {name: current[name] for name in _PLAYERS.get(page, ()) if name in current}
        st.query_params.from_dict(state.written | players)


def _server_side(options: dict[str, str]) -> dict[str, str]:
    return {name: text for name, text in options.items() if name not in PLAYER_OPTIONS}


def _drop_options_that_no_longer_fit(old: Problem, new: Problem) -> None:
    stale = ["step", "side", "solved", "refined"]
    if replace(matrix_key(old), arithmetic="") != replace(matrix_key(new), arithmetic=""):
        stale += ["factor", "multiplied"]
        if replace(matrix_key(old), arithmetic="", n=0) != replace(
            matrix_key(new), arithmetic="", n=0
        ):
            stale += ["window"]
        before, after = built_matrix(old).factored, built_matrix(new).factored
        if (before.p, before.q, old.matrix) != (after.p, after.q, new.matrix):
            stale += ["axes", "window", "pins", "plane", "view"]
    set_view(**dict.fromkeys(stale))
