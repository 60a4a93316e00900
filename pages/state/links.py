"""The event of opening a link."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from darboux.base import InputError, quote
from pages.course.own_class import class_with
from pages.course.plan import CLASS
from pages.model import link
from pages.model.deck import Deck
from pages.model.options import OPTIONS, VIEW_OPTIONS
from pages.model.parsers import whole
from pages.model.problem import Problem
from pages.state import slides
from pages.state.state import State, change, frame_options
from pages.state.work import recognized

Query = Sequence[tuple[str, str]]
_OF_A_DECK = ("deck", "slide", "slide_step", "present")
_MOST_NAMED = 5  # So many unknown or repeated options are named.


def open_link(state: State, page: str, query: Query) -> State:
    """Replace the page, the problem and the view by those of a link."""
    options, is_first = dict(query), not state.links_opened
    deck, deck_faults = _read_deck(state, options)
    if deck_faults:
        options = {name: text for name, text in options.items() if name not in _OF_A_DECK}
    view, complaints = _read_view(options, len(deck))
    # A link with only the place in a deck opens that slide as it was made.
    is_bare = options.keys() <= frame_options(view).keys()
    if "slide" in view and is_bare:
        state = slides.open_slide(state, deck, int(view["slide"]))
        return slides.take_step(state, int(view.get("slide_step", 0)))
    if "slide" in view:
        state = slides.enter_deck(state)
    elif slides.slide_number(state):
        state = slides.leave_deck(state)
    problem, faults = _read_problem(state, options)
    before, state = state, change(state, recognized(state, problem))
    if is_first:  # The default example was never on the screen.
        state = replace(state, earlier=before.earlier, form=before.form)
    view.pop("deck", None)
    is_own = view.pop("own", None) == "1"
    if "slide" in view:
        is_own = is_own and deck == CLASS
        state, named = slides.remember(state, (is_own and class_with(problem)) or deck)
        view |= named | {"present": "1"}
    return replace(
        state,
        page=page,
        view=view,
        complaints=(*deck_faults, *faults, *complaints, *_strays(query)),
        links_opened=state.links_opened + 1,
        refused=(),
        framed=state.problem,
        earlier=() if "slide" in view else state.earlier,
    )


def return_from_deck(state: State, page: str, query: Query, is_own: bool) -> State:
    """Open the link that the deck was begun from, which only the browser knows after a reload.

    If the class was given with that link's matrix, its corrections stay.
    """
    taught = slides.first_problem(state, slides.corrected_deck(state)) if is_own else None
    state = open_link(state, page, query)
    return change(state, slides.with_entries_of(state.problem, taught)) if taught else state


def _read_deck(state: State, options: Mapping[str, str]) -> tuple[Deck, list[str]]:
    try:
        return slides.linked_deck(state, options["deck"]) if "deck" in options else CLASS, []
    except InputError as error:
        return CLASS, [str(error)]


def _read_problem(state: State, options: Mapping[str, str]) -> tuple[Problem, list[str]]:
    """The link of a problem that the viewer had brings it back whole, with its file as given."""
    own = {name: text for name, text in options.items() if name not in VIEW_OPTIONS}
    for problem in state.known_problems:
        if link.to_address(problem) == own:
            return problem, []
    return link.from_options(own, state.known_problems)


def _read_view(options: Mapping[str, str], length: int) -> tuple[dict[str, str], list[str]]:
    view, complaints = {}, []
    for name, text in options.items():
        if name not in VIEW_OPTIONS:
            continue
        parse = whole(1, length) if name == "slide" else OPTIONS[name].parser_for(Problem())
        try:
            parse(text)
            view[name] = text
        except InputError as error:
            complaints.append(link.complaint(name, text, error))
    if "deck" in view:
        view.setdefault("slide", "1")
    if "precision" in view:  # It belongs to the folder "Cause and effect", and so opens it.
        view.setdefault("effect", "1")
    return view, complaints


def _strays(query: Query) -> list[str]:
    times = Counter(name for name, _ in query)
    unknown = [name for name in times if name not in OPTIONS][:_MOST_NAMED]
    repeated = [name for name in times if times[name] > 1][:_MOST_NAMED]
    return [
        *(f"The link has an unknown option {quote(name)}: it is ignored." for name in unknown),
        *(f"The link gives {quote(name)} twice: the last one is used." for name in repeated),
    ]
