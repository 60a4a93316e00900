"""One viewer's session, which owns their state. Nothing is shared between viewers."""

from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

import streamlit as st

from darboux.base import InputError
from pages.model.built import (
    BuiltProblem,
    build_matrix,
    factorization_key,
    matrix_key,
    with_starts,
)
from pages.model.options import VIEW_OPTIONS
from pages.model.problem import Problem
from pages.state import events
from pages.state.edits import take_edits
from pages.state.state import State
from pages.state.work import Work
from pages.widgets.assets import asset
from pages.widgets.fields import Fields

T = TypeVar("T")
P = ParamSpec("P")


@dataclass
class Storage:
    """This is what the server knows of the browser's storage."""

    key: str = field(default_factory=token_hex)  # Only this session's tab learns it.
    has_heard: bool = False
    fault: str = ""  # The storage is "withheld" or "full".
    damaged: int = 0  # So many of its entries could not be read.
    resets: int = 0  # Each of these empties it, and stores the session's work afresh.


@dataclass
class Viewer:
    state: State = field(default_factory=State)
    fields: Fields = field(default_factory=Fields)
    # The browser was last on this page, and has been sent these queries on it.
    page: str | None = None
    queries: deque[dict[str, str]] = field(default_factory=lambda: deque(maxlen=20))
    addresses_sent: int = 0
    arrivals: int = 0  # These count the first visit, and each press of Back or Forward.
    is_sharing: bool = False  # Copy link was just clicked.
    scroll_mark: str = ""  # A click has asked to bring its result into view.
    forgotten: Work | None = None  # This can be brought back.
    work_files: int = 0  # So many files of saved work were opened.
    work_message: Callable[[], None] | None = None  # This says what became of the last.
    storage: Storage = field(default_factory=Storage)
    cache: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)


def viewer() -> Viewer:
    # A run comes here some eighty times, and each look into the session state takes a lock.
    try:
        return cast(Viewer, st.session_state["viewer"])
    except KeyError:
        st.session_state["viewer"] = new = Viewer()
        return new


def state() -> State:
    return viewer().state


def problem() -> Problem:
    return viewer().state.problem


def dispatch(
    event: Callable[Concatenate[State, P], State], /, *args: P.args, **kwargs: P.kwargs
) -> None:
    """Change the state by an event. A click commits the field it leaves, so edits come first."""
    owner = viewer()
    adopt_edits()
    owner.state = event(owner.state, *args, **kwargs)


def adopt_edits() -> bool:
    """Apply what the user has changed in widgets and the player. Tell if there was anything."""
    owner = viewer()
    before = owner.state
    for edited in owner.fields.edits():
        owner.state = edited.binding.event(owner.state, edited.value)
    sent = st.session_state.get("outbox", {}).get("sent")
    if sent and sent["session"] == owner.storage.key:
        owner.state = take_edits(owner.state, sent["edits"])
    return owner.state is not before


def open_outbox() -> None:
    """Start the browser's script that holds the player's edits until they are adopted."""
    data = {"session": viewer().storage.key, "adopted": state().adopted}
    outbox = st.components.v2.component("outbox", js=asset("outbox.js"))
    outbox(key="outbox", data=data, on_sent_change=lambda: None)


def edit(**fields: Any) -> None:
    dispatch(events.edit, **fields)


def set_view(**options: object) -> None:
    dispatch(events.set_view, **options)


def option(name: str, parse: Callable[[str], Any] | None = None, default: Any = None) -> Any:
    """Return an option of the view. A page may narrow its parser, and choose its default."""
    now, row = state(), VIEW_OPTIONS[name]
    if name in now.view:
        try:
            return (parse or row.parser_for(now.problem))(now.view[name])
        except InputError as error:
            viewer().state = events.reject_option(now, name, error)
    return row.default_for(now.problem) if default is None else default


def is_presenting() -> bool:
    return bool(option("present"))


def cached(name: str, key: Hashable, compute: Callable[[], T]) -> T:
    """Compute a result or reuse it. Each name keeps only its latest, to bound memory."""
    cache = viewer().cache
    if name not in cache or cache[name][0] != key:
        cache.pop(name, None)
        cache[name] = key, compute()
    return cast(T, cache[name][1])


def built_problem() -> BuiltProblem:
    now = problem()

    def build() -> BuiltProblem:
        return with_starts(now, cached("built_matrix", matrix_key(now), lambda: build_matrix(now)))

    return cached("built_problem", factorization_key(now), build)
