"""The events of playing a deck: entering it, moving through its slides, and leaving it."""

from dataclasses import replace
from urllib.parse import parse_qsl

from darboux.base import InputError
from pages.course.own_class import class_with
from pages.course.plan import CLASS
from pages.model import deck as decks
from pages.model import link
from pages.model.deck import Deck, Slide
from pages.model.editing import edited
from pages.model.options import EVERY_PAGE, PROBLEM_OPTIONS, VIEW_OPTIONS
from pages.model.own_matrix import as_own
from pages.model.problem import Problem
from pages.state.events import set_view
from pages.state.state import State, change
from pages.state.work import recognized

_REVEALED = "0"  # This guess shows a lesson's figure without a vote.
_MOST_DECKS = 10  # Back can return to so many decks that the address does not hold.
_PAGE_OPTIONS = {name for name, option in VIEW_OPTIONS.items() if option.page != EVERY_PAGE}


def slide_number(state: State) -> int:
    """Return the slide's number from 1, or 0 if no deck is playing."""
    return int(state.view.get("slide", 0))


def playing_deck(state: State) -> Deck:
    return state.decks.get(state.view.get("deck", ""), CLASS)


def current_slide(state: State) -> Slide | None:
    """Return the slide, unless a link on it has led to another page."""
    number = slide_number(state)
    slide = playing_deck(state)[number - 1] if number else None
    return slide if slide and slide.page == state.page else None


def chosen_deck(state: State, name: str) -> Deck | None:
    """Return a deck that the menu Teach offers, by its name in `deck/types.js`."""
    if name == "own":
        return class_with(state.problem)
    last = next(reversed(state.decks.values()), None)
    return {"class": CLASS, "mine": tuple(state.slides.values()), "last": last}.get(name)


def linked_deck(state: State, text: str) -> Deck:
    """Return the deck that a link's option `deck` holds or stands for."""
    if not text.startswith(decks.IN_TAB):
        return decks.from_link(text)
    for deck in (*state.decks.values(), tuple(state.slides.values())):
        if decks.to_address(deck) == text:
            return deck
    raise InputError(
        "This address stands for slides that this tab does not have. Open the link that you were "
        "sent. To share slides, use Copy link."
    )


def remember(state: State, deck: Deck) -> tuple[State, dict[str, str]]:
    """Return the state that knows this deck, and the options that name it."""
    if deck == CLASS:
        return state, {}
    text = decks.to_address(deck)
    others = [(other, known) for other, known in state.decks.items() if other != text]
    return replace(state, decks=dict([*others, (text, deck)][-_MOST_DECKS:])), {"deck": text}


def enter_deck(state: State) -> State:
    """Put aside what the viewer has. A visit that begins on a slide has nothing yet."""
    if slide_number(state) or not state.links_opened:
        return state
    return replace(state, before_deck=state)


def open_slide(state: State, deck: Deck, number: int, at_end: bool = False) -> State:
    slide = deck[number - 1]
    state, named = remember(enter_deck(state), deck)
    problem, complaints = decks.problem_of(slide, state.known_problems)
    view = {name: text for name, text in slide.options.items() if name in _PAGE_OPTIONS}
    if at_end and slide.stops and slide.player_option:
        view[slide.player_option] = str(slide.stops[-1])
    state = replace(
        change(state, recognized(state, problem)),
        view=view | named | {"slide": str(number), "present": "1"},
        page=slide.page,
        complaints=tuple(complaints),
        links_opened=state.links_opened + 1,
        refused=(),
        earlier=(),
    )
    state = take_step(state, len(slide.steps) - 1 if at_end else 0)
    return replace(state, framed=state.problem)


def go_to_slide(state: State, number: int, at_end: bool = False) -> State:
    deck = corrected_deck(state)
    return open_slide(state, deck, number, at_end) if 1 <= number <= len(deck) else state


def slide_step(state: State) -> int:
    """Return the step that is on the screen. If the slide was changed, it is the last one taken."""
    number = slide_number(state)
    steps = playing_deck(state)[number - 1].steps if number else ()
    shown = {**link.to_options(state.problem), **state.view} if steps else {}
    if "guess" in shown:
        shown["guess"] = _REVEALED
    for index, step in enumerate(steps):
        if all(shown.get(name, "") == text for name, text in _options(step).items()):
            return index
    return min(int(state.view.get("slide_step", 0)), max(len(steps) - 1, 0))


def take_step(state: State, index: int) -> State:
    """Set only the step's own options, so that whatever else was changed stays, a vote too."""
    slide = current_slide(state)
    if not slide or index not in range(len(slide.steps)):
        return state
    options = _options(slide.steps[index])
    if options.get("guess") == _REVEALED and "guess" in state.view:
        del options["guess"]
    if place := slide.options.get(slide.player_option):  # A new start would drop it.
        options[slide.player_option] = place
    fields = {name: text for name, text in options.items() if name in PROBLEM_OPTIONS}
    view = {name: text or None for name, text in options.items() if name in _PAGE_OPTIONS}
    if fields:
        state = change(
            state, link.read_options(link.to_options(state.problem) | fields, state.problem)[0]
        )
    return replace(set_view(state, **view, slide_step=index or None), earlier=())


def return_to_slide(state: State) -> State:
    """A link has led away from the slide, which is now taken up as it was left."""
    number = slide_number(state)
    return replace(state, page=playing_deck(state)[number - 1].page) if number else state


def leave_deck(state: State) -> State:
    """Bring back what the viewer had before. Undo then leads to the slide's problem."""
    state = set_view(state, slide=None, present=None, deck=None)
    if not (before := state.before_deck):
        return state
    on_slide = replace(state, earlier=before.earlier, before_deck=None)
    after = change(on_slide, before.problem)
    # Neither a matrix that was corrected on a slide nor the viewer's own version of it is lost.
    kept = {**state.kept, **before.tab_matrices, **after.kept}
    return replace(after, view=before.view, page=before.page, form=before.form, kept=kept)


def first_problem(state: State, deck: Deck) -> Problem:
    return recognized(state, decks.problem_of(deck[0], state.known_problems)[0])


def corrected_deck(state: State) -> Deck:
    """A class that was made from a matrix is made again if a slide has changed an entry of it."""
    deck, slide = playing_deck(state), current_slide(state)
    if not slide or state.problem.matrix != "typed" or slide.query in [s.query for s in CLASS]:
        return deck
    taught = first_problem(state, deck)
    corrected = with_entries_of(taught, state.problem)
    if corrected is taught or deck != class_with(taught):
        return deck
    return class_with(corrected) or deck


def with_entries_of(problem: Problem, other: Problem) -> Problem:
    """Give the problem the entries of a typed matrix of its size, if they differ."""
    if other.matrix != "typed" or other.n != problem.n or other.entries == as_own(problem).entries:
        return problem
    return edited(as_own(problem), entries=other.entries, lineage=other.lineage)


def _options(query: str) -> dict[str, str]:
    return dict(parse_qsl(query, keep_blank_values=True))
