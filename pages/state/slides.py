"""The events of the class: entering it, moving through its slides, and leaving it."""

from dataclasses import replace
from urllib.parse import parse_qsl

from pages.course.own_slides import can_teach, own_class
from pages.course.plan import SLIDES, Slide
from pages.model import link
from pages.model.built import build_problem
from pages.model.editing import edited
from pages.model.limits import TYPED_N
from pages.model.options import PROBLEM_OPTIONS, VIEW_OPTIONS
from pages.model.own_matrix import as_own
from pages.model.problem import Problem
from pages.state.events import set_view
from pages.state.state import State, change

_REVEALED = "0"  # This guess shows a lesson's figure without a vote.


def slide_number(state: State) -> int:
    """Return the slide's number from 1, or 0 outside the class."""
    return int(state.view.get("slide", 0))


def current_slide(state: State) -> Slide | None:
    """Return the slide, unless a link on it has led to another page."""
    number = slide_number(state)
    return _slide(state, number) if number and SLIDES[number - 1].page == state.page else None


def uses_example(state: State) -> bool:
    """Tell whether the class has the lecturer's matrix, but this slide cannot use it."""
    slide = current_slide(state)
    return bool(state.taught and slide and slide.query and "own" not in state.view)


def teach_with(state: State, problem: Problem | None) -> State:
    """Give the class with this problem if it can be, and otherwise with the examples."""
    is_fit = problem and problem.n <= TYPED_N and can_teach(build_problem(problem))
    return replace(state, taught=own_class(as_own(problem)) if problem and is_fit else None)


def keep_corrections(state: State) -> State:
    """An entry that was changed on a slide stays changed, if the class can go on with it."""
    taught, shown = state.taught, state.problem
    if not taught or "own" not in state.view or shown.matrix != "typed":
        return state
    if shown.entries == taught.problem.entries:
        return state
    corrected = edited(taught.problem, entries=shown.entries, lineage=shown.lineage)
    is_fit = can_teach(build_problem(corrected))
    return replace(state, taught=own_class(corrected)) if is_fit else state


def adopt_corrections(state: State) -> State:
    """After the class, the lecturer's matrix has the entries that it had in the class."""
    if not state.taught or state.problem.n != state.taught.problem.n:
        return state
    own, taught = as_own(state.problem), state.taught.problem
    if own.entries == taught.entries:
        return state
    return change(state, edited(own, entries=taught.entries, lineage=taught.lineage))


def _own_slide(state: State, number: int) -> Slide | None:
    return state.taught.slides[number - 1] if state.taught else None


def _slide(state: State, number: int) -> Slide:
    return _own_slide(state, number) or SLIDES[number - 1]


def slide_step(state: State) -> int:
    """Return the step that is on the screen. If the slide was changed, it is the last one taken."""
    steps = _slide(state, slide_number(state)).steps if slide_number(state) else ()
    shown = {**link.to_options(state.problem), **state.view} if steps else {}
    if "guess" in shown:
        shown["guess"] = _REVEALED
    for index, step in enumerate(steps):
        if all(shown.get(name, "") == text for name, text in _options(step).items()):
            return index
    return min(int(state.view.get("slide_step", 0)), max(len(steps) - 1, 0))


def enter_class(state: State) -> State:
    """Put aside what the viewer has. A visit that begins on a slide has nothing yet."""
    if slide_number(state) or not state.links_opened:
        return state
    return replace(state, before_class=state)


def open_slide(state: State, number: int, at_end: bool = False) -> State:
    state = keep_corrections(state)
    slide = _slide(state, number)
    problem = state.taught.problem if state.taught and _own_slide(state, number) else None
    options = _options(slide.query) | {"slide": str(number), "present": "1"}
    if problem:  # Only the player knows how many steps it has for this matrix.
        options["own"] = "1"
    elif at_end and slide.stops:
        options[slide.player_option] = str(slide.stops[-1])
    state = replace(
        change(enter_class(state), problem or link.problem_at(slide.query)),
        view={name: text for name, text in options.items() if name in VIEW_OPTIONS},
        page=slide.page,
        complaints=(),
        links_opened=state.links_opened + 1,
        earlier=(),
    )
    state = take_step(state, len(slide.steps) - 1 if at_end else 0)
    return replace(state, framed=state.problem)


def take_step(state: State, index: int) -> State:
    """Set only the step's own options, so that whatever else was changed stays, a vote too."""
    slide = current_slide(state)
    if not slide or index not in range(len(slide.steps)):
        return state
    options = _options(slide.steps[index])
    if options.get("guess") == _REVEALED and "guess" in state.view:
        del options["guess"]
    if place := _options(slide.query).get(slide.player_option):  # A new start would drop it.
        options[slide.player_option] = place
    fields = {name: text for name, text in options.items() if name in PROBLEM_OPTIONS}
    view = {name: text or None for name, text in options.items() if name not in fields}
    if fields:
        state = change(
            state, link.read_options(link.to_options(state.problem) | fields, state.problem)[0]
        )
    return replace(set_view(state, **view, slide_step=index or None), earlier=())


def return_to_slide(state: State) -> State:
    """A link has led away from the slide, which is now taken up as it was left."""
    number = slide_number(state)
    return replace(state, page=SLIDES[number - 1].page) if number else state


def leave_class(state: State) -> State:
    """Bring back what the viewer had before. Undo then leads to the slide's problem.

    The lecturer's matrix stays with the class, since Back leads into it again.
    """
    state = set_view(keep_corrections(state), slide=None, present=None, own=None)
    if not (before := state.before_class):
        return state
    on_slide = replace(state, earlier=before.earlier, before_class=None)
    after = change(on_slide, before.problem)
    kept = {**state.kept, **after.kept}  # The earlier version must not replace a corrected one.
    return replace(after, view=before.view, page=before.page, form=before.form, kept=kept)


def _options(query: str) -> dict[str, str]:
    return dict(parse_qsl(query, keep_blank_values=True))
