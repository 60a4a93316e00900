"""The event of opening a link."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from darboux.base import InputError, quote
from pages.course.plan import SLIDES
from pages.model import link
from pages.model.options import OPTIONS, VIEW_OPTIONS
from pages.model.parsers import whole
from pages.model.problem import Problem
from pages.state.slides import (
    enter_class,
    leave_class,
    open_slide,
    slide_number,
    take_step,
    teach_with,
)
from pages.state.state import State, change, frame_options
from pages.state.work import recognized

_MOST_NAMED = 5  # So many unknown or repeated options are named.


def open_link(state: State, page: str, query: Sequence[tuple[str, str]]) -> State:
    """Replace the page, the problem and the view by those of a link."""
    options, is_first = dict(query), not state.links_opened
    view, complaints = _read_view(options)
    if "slide" in view and options.keys() == frame_options(view).keys():
        state = open_slide(state, int(view["slide"]))
        return take_step(state, int(view.get("slide_step", 0)))
    if "slide" in view:
        state, view = enter_class(state), view | {"present": "1"}
    elif slide_number(state):
        state = leave_class(state)
    problem, faults = _read_problem(state, options)
    before, state = state, change(state, recognized(state, problem))
    if is_first:  # The default example was never on the screen.
        state = replace(state, earlier=before.earlier, form=before.form)
    # The page may have been reloaded, or Back may have led into an earlier class.
    is_taught = state.taught is not None and state.taught.problem.n == problem.n
    if "slide" in view and view.get("own") == "1" and not is_taught:
        state = teach_with(state, problem)
    return replace(
        state,
        page=page,
        view=view,
        complaints=(*faults, *complaints, *_strays(query)),
        links_opened=state.links_opened + 1,
        refused=(),
        framed=state.problem,
        earlier=() if "slide" in view else state.earlier,
    )


def _read_problem(state: State, options: Mapping[str, str]) -> tuple[Problem, list[str]]:
    """The link of a problem that the viewer had brings it back whole, with its file as given."""
    own = {name: text for name, text in options.items() if name not in VIEW_OPTIONS}
    for problem in state.known_problems:
        if link.to_address(problem) == own:
            return problem, []
    return link.from_options(own, state.known_problems)


def _read_view(options: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    view, complaints = {}, []
    for name, text in options.items():
        if name not in VIEW_OPTIONS:
            continue
        parse = whole(1, len(SLIDES)) if name == "slide" else OPTIONS[name].parser_for(Problem())
        try:
            parse(text)
            view[name] = text
        except InputError as error:
            complaints.append(link.complaint(name, text, error))
    if "precision" in view:  # It belongs to the folder "Cause and effect", and so opens it.
        view.setdefault("effect", "1")
    return view, complaints


def _strays(query: Sequence[tuple[str, str]]) -> list[str]:
    times = Counter(name for name, _ in query)
    unknown = [name for name in times if name not in OPTIONS][:_MOST_NAMED]
    repeated = [name for name in times if times[name] > 1][:_MOST_NAMED]
    return [
        *(f"The link has an unknown option {quote(name)}: it is ignored." for name in unknown),
        *(f"The link gives {quote(name)} twice: the last one is used." for name in repeated),
    ]
