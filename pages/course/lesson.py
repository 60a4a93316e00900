"""What a lesson is made of. Every number in it comes from the solver."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from darboux.base import Array
from darboux.factor import Factorization
from darboux.stability import Answer, refinements
from pages.figures.charts import Spec
from pages.model.case import Case
from pages.model.problem import Problem
from pages.model.rhs import right_hand_side


class Setting(NamedTuple):
    label: str
    query: str  # the problem, as in a link


class Scene(NamedTuple):
    figures: list[str | Spec]  # HTML or a chart
    reading: str  # what these figures show, with their numbers


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    question: str
    guesses: tuple[str, ...]
    right: int  # counted from 1
    control: str
    settings: Mapping[str, Setting]
    scene: Callable[[Case], Scene]
    explanation: str
    page: str
    first: str = ""  # the setting that the question is about, if it is not the leftmost


def factors(case: Case) -> Factorization:
    if isinstance(case.outcome, Exception):
        raise case.outcome
    return case.outcome


def known_rhs(case: Case) -> Array:
    return right_hand_side(Problem(), case)[0]


def answers(case: Case) -> list[Answer]:
    return refinements(case.A, factors(case), known_rhs(case))
