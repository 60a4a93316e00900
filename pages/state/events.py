"""The everyday events: editing a field, choosing a matrix, switching the page and undoing."""

from dataclasses import replace
from typing import Any

from darboux.base import InputError
from pages.model import link
from pages.model.catalogue import CATALOGUE
from pages.model.editing import edited, with_start_value
from pages.model.options import VIEW_OPTIONS
from pages.model.own_matrix import Edit, with_entries
from pages.model.problem import Problem
from pages.state.state import Form, State, change, frame_options


def edit(state: State, /, **fields: Any) -> State:
    return change(state, edited(state.problem, **fields))


def set_start(state: State, text: str, name: str, cell: tuple[int, int]) -> State:
    return set_starts(state, [(name, cell, text)])


def set_starts(state: State, edits: list[tuple[str, tuple[int, int], str]]) -> State:
    """Change several starting cells in one step of Undo."""
    problem = state.problem
    for name, cell, text in edits:
        problem = with_start_value(problem, name, cell, text)
    return change(state, problem)


def set_entries(state: State, edits: list[Edit]) -> State:
    return change(state, with_entries(state.problem, edits))


def set_view(state: State, /, **options: object) -> State:
    return change(state, state.problem, **options)


def choose_matrix(state: State, key: str) -> State:
    """Choose from the Matrix menu. The user's own matrix returns as it was left, with its b."""
    if key in state.kept:
        return change(state, state.kept[key])
    if key == "typed":
        return change(state, edited(Problem(arithmetic=state.problem.arithmetic), matrix=key))
    # Another tab may have removed the chosen matrix meanwhile.
    return change(state, edited(state.problem, matrix=key)) if key in CATALOGUE else state


def open_example(state: State, problem: Problem, page: str | None = None) -> State:
    """Replace the whole problem, and with it every option that describes a place in the old one."""
    placed = [name for name, option in VIEW_OPTIONS.items() if "matrix" in option.stale_on]
    state = change(state, problem, **dict.fromkeys(placed))
    return state if page is None else switch_page(state, page)


def switch_page(state: State, page: str) -> State:
    return replace(state, page=page)


def undo(state: State) -> State:
    if state.spare_rhs:  # The step may have given this b, which must then not come back unasked.
        state = replace(state, spare_rhs=state.spare_rhs._replace(is_waiting=False))
    if state.form.beside == state.problem and state.page == "solve":  # The last step was refused.
        return replace(state, form=Form())
    if state.refused and state.refused[-1].serial == state.adopted:  # So was the last edit.
        return replace(state, refused=state.refused[:-1])
    if not state.earlier:
        return state
    problem, view = state.earlier[-1]
    view = {name: text for name, text in view.items() if name not in frame_options(view)}
    return replace(
        change(state, problem), view=view | frame_options(state.view), earlier=state.earlier[:-1]
    )


def reject_option(state: State, name: str, error: InputError) -> State:
    """Drop an option of a link that does not fit the page, and say so."""
    complaint = link.complaint(name, state.view[name], error)
    view = {other: text for other, text in state.view.items() if other != name}
    return replace(state, view=view, complaints=(*state.complaints, complaint))
