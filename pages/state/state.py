"""What one viewer has on the screen and can return to, and the one way in which it changes."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from darboux.base import InputError
from pages.model import link
from pages.model.built import bands, matrix_key
from pages.model.deck import Deck, Slide
from pages.model.limits import MOST_UPLOADS, OLDER_UPLOADS_BYTES
from pages.model.options import EVERY_PAGE, PROBLEM_OPTIONS, VIEW_OPTIONS, as_text
from pages.model.problem import Problem
from pages.model.trials import Trial
from pages.model.upload import ReadRequest

View = Mapping[str, str]  # These are the options that are not the problem's.
MOST_UNDONE = 50


class Earlier(NamedTuple):
    problem: Problem
    view: View


class File(NamedTuple):
    name: str
    data: bytes


class Rhs(NamedTuple):
    """This b was given apart from its A."""

    name: str  # A b that was pasted or typed has none.
    data: bytes | str
    is_waiting: bool = True  # The next A takes it. Otherwise it is set aside, until a click.


class Form(NamedTuple):
    """The upload form has been given this, and it is not the problem yet."""

    request: ReadRequest | None = None  # Without a refusal, it is still to be read.
    refusal: InputError | None = None
    beside: Problem | None = None  # This was the problem when the request was refused.


class Refusal(NamedTuple):
    """This text was typed into the player, and is no number. It stays there, marked."""

    serial: int
    place: str
    text: str
    message: str


@dataclass(frozen=True)
class State:
    problem: Problem = field(default_factory=Problem)
    view: View = field(default_factory=dict)
    page: str = ""
    complaints: tuple[str, ...] = ()  # These are the faults of a link or a problem file.
    links_opened: int = 0
    form: Form = field(default_factory=Form)
    spare_rhs: Rhs | None = None
    earlier: tuple[Earlier, ...] = ()  # Undo returns to the last of these.
    kept: Mapping[str, Problem] = field(default_factory=dict)  # the user's own, by `menu_key`
    slides: Mapping[str, Slide] = field(default_factory=dict)  # the user's own, in their order
    earlier_slides: tuple[Mapping[str, Slide], ...] = ()
    slides_refusal: str = ""  # This says why their last edit was not made.
    decks: dict[str, Deck] = field(default_factory=dict)  # those played, by the option `deck`
    before_deck: "State | None" = None
    trials: tuple[Trial, ...] = ()
    compared: tuple[int, ...] = ()  # These are the numbers of up to two trials.
    adopted: int = 0  # The player's edits have arrived up to this one.
    refused: tuple[Refusal, ...] = ()
    framed: Problem | None = None  # The player gets the frames of a drag for this problem.
    dragged: str = ""  # Of a large problem, it gets only those of this cell.

    @property
    def known_problems(self) -> list[Problem]:
        """These are the problems that the viewer can return to, the latest first."""
        earlier = [step.problem for step in reversed(self.earlier)]
        return [self.problem, *earlier, *self.kept.values()]

    @property
    def tab_matrices(self) -> dict[str, Problem]:
        """These kept matrices have an upload's numbers, and end with the tab."""
        return {key: own for key, own in self.kept.items() if own.secret and not own.lineage}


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
    new = replace(
        new,
        complaints=(),
        refused=tuple(each for each in state.refused if _outlives(each, changed)),
        form=Form() if changed & {"matrix", "upload"} else state.form,
        earlier=(*state.earlier, Earlier(state.problem, state.view))[-MOST_UNDONE:],
        kept=_keeping(state, problem),
    )
    return _within_memory(new)


def menu_key(problem: Problem) -> str:
    """Each version of a typed matrix has its own key, so two tabs never edit one entry."""
    if problem.lineage:
        return f"{problem.lineage}-{zlib.crc32(problem.entries.encode()):x}"
    if problem.from_upload:
        return f"edited-{problem.from_upload}"
    return problem.upload.id if problem.upload else problem.matrix


def page_options(state: State) -> dict[str, str]:
    """Return the options of the view that belong in the link of the present page."""
    return {
        name: state.view[name]
        for name, option in VIEW_OPTIONS.items()
        if name in state.view and option.page in (state.page, EVERY_PAGE)
    }


def frame_options(view: View) -> dict[str, str]:
    """Return the options that every page has: Present, and the place in a deck."""
    return {name: text for name, text in view.items() if VIEW_OPTIONS[name].page == EVERY_PAGE}


def link_to(state: State, **options: str) -> dict[str, str]:
    """Return the query of a link to another page, with the problem, Present and the slide."""
    return link.to_address(state.problem) | frame_options(state.view) | options


def _changed_fields(old: Problem, new: Problem) -> set[str]:
    names = (*PROBLEM_OPTIONS, "upload")
    changed = {name for name in names if getattr(old, name) != getattr(new, name)}
    if matrix_key(old) != matrix_key(new) and bands(old) != bands(new):
        changed.add("band")
    return changed


def _outlives(refusal: Refusal, changed: set[str]) -> bool:
    """A refused entry of A stays while only the start, N or the arithmetic changes."""
    return "," in refusal.place and changed <= {"start", "upper_start", "n", "arithmetic"}


def _keeping(state: State, problem: Problem) -> Mapping[str, Problem]:
    """Put the user's own matrix into the menu. An edit replaces the version that it was made in."""
    if not problem.upload and problem.matrix != "typed":
        return state.kept
    key, kept, old = menu_key(problem), dict(state.kept), state.problem
    is_edit = menu_key(old) == "typed" or (old.lineage and old.lineage == problem.lineage)
    if problem.lineage and is_edit and key not in kept:
        kept.pop(menu_key(old), None)
    return kept | {key: problem}


def _within_memory(state: State) -> State:
    """Forget the oldest uploads while the newer ones take too much. Undo keeps its last step."""
    size, dropped = 0, set()
    uploads = [own.upload for own in state.kept.values() if own.upload]
    others = [upload for upload in reversed(uploads) if upload is not state.problem.upload]
    for k, upload in enumerate(others):
        if size > OLDER_UPLOADS_BYTES or k >= MOST_UPLOADS:
            dropped.add(upload)
        size += upload.size
    dropped -= {state.earlier[-1].problem.upload}
    return replace(
        state,
        kept={key: own for key, own in state.kept.items() if own.upload not in dropped},
        earlier=tuple(step for step in state.earlier if step.problem.upload not in dropped),
    )
