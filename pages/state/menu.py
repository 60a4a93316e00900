"""The user's own matrices, as the Matrix menu names them."""

from collections import Counter
from collections.abc import Hashable

from darboux.base import quote
from pages.model.catalogue import typed_title
from pages.model.problem import Problem
from pages.state.state import State, menu_key


def own_titles(state: State) -> dict[str, str]:
    """A file has one place, for its latest reading. All samples share one."""
    places: dict[Hashable, Problem] = {}
    for problem in (*state.kept.values(), state.problem):
        if problem.upload:
            request = problem.upload.request
            places["sample" if request.is_sample else (request.name, request.data)] = problem
        elif problem.lineage or problem.from_upload:
            places[menu_key(problem)] = problem
    titles, times = {}, Counter[str]()
    for problem in places.values():
        title = _title(problem)
        times[title] += 1
        titles[menu_key(problem)] = f"{title} ({times[title]})" if times[title] > 1 else title
    return titles


def _title(problem: Problem) -> str:
    if upload := problem.upload:
        whose = "The sample" if upload.request.is_sample else "Your matrix"
        return f"{whose} {quote(upload.name, 24)}"
    return typed_title(problem)
