"""What one viewer has on the screen and can return to, and the one way in which it changes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from darboux.base import InputError
from pages.course.own_slides import OwnClass
from pages.model import link
from pages.model.built import bands, matrix_key
from pages.model.limits import MAX_ENTRIES
from pages.model.options import EVERY_PAGE, PROBLEM_OPTIONS, VIEW_OPTIONS, as_text
from pages.model.problem import Problem
from pages.model.trials import Trial
from pages.upload.system import ReadRequest, Upload

View = Mapping[str, str]  # These are the options that are not the problem's.
_MOST_UNDONE = 50


class Earlier(NamedTuple):
    problem: Problem
    view: View


class File(NamedTuple):
    name: str
    data: bytes


class Form(NamedTuple):
    """The upload form has been given this, and it is not the problem yet."""

    request: ReadRequest | None = None  # Without a refusal, it is still to be read.
    refusal: InputError | None = None
    early_rhs: File | None = None  # This b came before any matrix.
    beside: Problem | None = None  # This was the problem when the request was refused.


@dataclass(frozen=True)
class State:
    problem: Problem = field(default_factory=Problem)
    view: View = field(default_factory=dict)
    page: str = ""
    complaints: tuple[str, ...] = ()  # These are the faults of a link or a problem file.
    links_opened: int = 0
    form: Form = field(default_factory=Form)
    earlier: tuple[Earlier, ...] = ()  # Undo returns to the last of these.
    kept: Mapping[str, Problem] = field(default_factory=dict)  # These stay in the Matrix menu.
    before_class: "State | None" = None
    trials: tuple[Trial, ...] = ()
    compared: tuple[int, ...] = ()  # These are the numbers of up to two trials.
    taught: OwnClass | None = None  # The class is given with the viewer's own matrix.

    @property
    def known_problems(self) -> list[Problem]:
        """These are the problems that the viewer can return to, the latest first."""
        earlier = [step.problem for step in reversed(self.earlier)]
        return [self.problem, *earlier, *self.kept.values()]


def change(state: State, problem: Problem, /, **options: object) -> State:
    """Adopt a problem and options of the view, and drop the options that this makes stale.

    None removes an option. Every change of the problem comes through here, so each can be undone.
    """
    given = {name: as_text(value) for name, value in options.items() if value is not None}
    changed = _changed_fields(state.problem, problem)
    changed |= {name for name in options if given.get(name) != state.view.get(name)}
    view = {
        name: text
        for name, text in state.view.items()
        if name not in options and changed.isdisjoint(VIEW_OPTIONS[name].stale_on)
    }
    new = replace(state, problem=problem, view=view | given)
    if problem == state.problem:
        return new
    key = menu_key(problem)
    return replace(
        new,
        complaints=(),
        form=Form() if changed & {"matrix", "upload"} else state.form,
        earlier=_bounded((*state.earlier, Earlier(state.problem, state.view))),
        kept={**state.kept, key: problem} if problem.upload or key == "typed" else state.kept,
    )


def menu_key(problem: Problem) -> str:
    """A sample has its own place in the Matrix menu, so that it never displaces the user's file."""
    is_sample = problem.upload is not None and problem.upload.request.origin in ("sample", "form")
    return "sample" if is_sample else problem.matrix


def page_options(state: State) -> dict[str, str]:
    """Return the options of the view that belong in the link of the present page."""
    return {
        name: state.view[name]
        for name, option in VIEW_OPTIONS.items()
        if name in state.view and option.page in (state.page, EVERY_PAGE)
    }


def frame_options(view: View) -> dict[str, str]:
    """Return the options that every page has: Present, and the place in the class."""
    return {name: text for name, text in view.items() if VIEW_OPTIONS[name].page == EVERY_PAGE}


def link_to(state: State, **options: str) -> dict[str, str]:
    """Return the query of a link to another page, with the problem, Present and the slide."""
    return link.to_link(state.problem)[0] | frame_options(state.view) | options


def _changed_fields(old: Problem, new: Problem) -> set[str]:
    names = (*PROBLEM_OPTIONS, "upload")
    changed = {name for name in names if getattr(old, name) != getattr(new, name)}
    if matrix_key(old) != matrix_key(new) and bands(old) != bands(new):
        changed.add("band")
    return changed


def _bounded(earlier: tuple[Earlier, ...]) -> tuple[Earlier, ...]:
    """Forget the oldest steps while their uploads take too much memory. The last one stays."""
    earlier = earlier[-_MOST_UNDONE:]
    while len(earlier) > 1:
        uploads = {step.problem.upload for step in earlier if step.problem.upload}
        if sum(map(_size, uploads)) <= MAX_ENTRIES:
            break
        earlier = earlier[1:]
    return earlier


def _size(upload: Upload) -> int:
    """Count the numbers that an upload holds, with eight bytes of its file as one."""
    return int(upload.matrix.nnz) + 2 * upload.n * upload.columns + len(upload.request.data) // 8
