"""What a lesson is made of. Every number in it comes from the solver."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from darboux.base import Array
from darboux.factor import Factors
from darboux.solving import refinement_history
from darboux.stability import Answer
from pages.figures import matrices
from pages.figures.charts import Spec
from pages.figures.palette import DARBOUX
from pages.figures.tables import gamma_table
from pages.model.built import BuiltProblem
from pages.model.problem import Problem
from pages.model.rhs import right_hand_side


class Player(NamedTuple):
    """This is a figure that moves in the browser, by its name in `player/assets.py`."""

    name: str
    content: dict[str, Any]
    starts: list[str]  # Its slider passes through these, as they are written in a link.
    first: str


class Illustration(NamedTuple):
    figures: list[str | Spec | Player]  # HTML, a chart or a player
    caption: str = ""  # what these figures show, with their numbers
    about: str = ""  # This names the problem in a download, if that is not just the setting's.


class Setting(NamedTuple):
    label: str
    query: str  # the problem, as in a link
    page: str = ""  # the page that opens it, if that is not the lesson's
    view: Mapping[str, str] = {}  # That page opens with these options.


class Opening(NamedTuple):
    """This picture sets the question."""

    query: str
    illustration: Callable[[BuiltProblem], Illustration]
    caption: str


@dataclass(frozen=True)
class Lesson:
    """The title, the opening and the question show before the vote, and must not give it away."""

    title: str
    opening: Opening
    question: str
    guesses: tuple[str, ...]
    right: int  # counted from 1
    control: str
    settings: Mapping[str, Setting]
    illustration: Callable[[BuiltProblem], Illustration]
    explanation: str
    page: str  # This is the path of the page that opens its problem.
    first: str = ""  # the setting that the question is about, if it is not the leftmost
    definitions: tuple[str, ...] = ()  # A link can open any lesson, so each defines its terms.


def factors(built: BuiltProblem) -> Factors:
    if isinstance(built.outcome, Exception):
        raise built.outcome
    return built.outcome


def matrix_and_table(built: BuiltProblem) -> Illustration:
    table = gamma_table(factors(built).table)
    return Illustration([matrices.numbers(built.A, DARBOUX, "A"), table])


def known_rhs(built: BuiltProblem) -> Array:
    return right_hand_side(Problem(), built)[0]


def known_x(built: BuiltProblem) -> Array:
    x = right_hand_side(Problem(), built)[1]
    assert x is not None
    return x


def answers(built: BuiltProblem) -> list[Answer]:
    return refinement_history(built.A, factors(built), known_rhs(built))
