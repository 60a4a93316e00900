"""The class on the lecturer's own matrix, for the slides that make sense with any matrix."""

from dataclasses import replace
from typing import NamedTuple

from numpy.linalg import LinAlgError

from darboux.base import InputError
from darboux.factor import Factors
from pages.course.plan import SLIDES, Slide
from pages.model.built import BuiltProblem, build_problem
from pages.model.editing import start_texts
from pages.model.limits import PLAYER_P, TYPED_N
from pages.model.problem import Problem, as_typed

_LAST = 10**6  # A player takes this for its last step.


class OwnClass(NamedTuple):
    problem: Problem
    slides: tuple[Slide | None, ...]  # None stands for a slide that keeps its example.


def can_teach(built: BuiltProblem) -> bool:
    """The slides need a small matrix that has a table to fill, and factors to solve with."""
    A = built.A
    is_small = A.n <= TYPED_N and max(A.p, A.q) <= PLAYER_P and A is built.matrix.A
    return is_small and A.p > 0 and isinstance(built.outcome, Factors)


def own_class(problem: Problem) -> OwnClass:
    built = build_problem(problem)
    return OwnClass(problem, tuple(_own_slide(slide, problem, built) for slide in SLIDES))


def _own_slide(slide: Slide, problem: Problem, built: BuiltProblem) -> Slide | None:
    """Return the slide for this problem, with only the view in its query, if it makes sense."""
    f = built.outcome
    if not isinstance(f, Factors):
        return None
    first = tuple(range(1, 10))
    if slide.name == "Filling the table":
        return slide._replace(query="step=1", stops=(*first, _LAST))
    if slide.name == "Your turn":
        return slide._replace(query="step=0&predict=1", stops=(*range(7), _LAST))
    if slide.name == "The solve":
        stages = range(f.n, (f.p + max(f.q, 1)) * f.n + 1, f.n)
        return slide._replace(query="", stops=(*sorted({1, 2, 3, *stages}), _LAST))
    if slide.name == "The transformation":
        return slide._replace(query="") if _can_transform(f) else None
    if f.p < 2:  # The other slides are about the starting data.
        return None
    if slide.name == "A breakdown":
        steps = tuple(f"start={start}" for start in _towards_breakdown(problem, built, f))
        return slide._replace(query=f"step={len(f.steps())}", steps=steps) if steps else None
    if slide.page == "stability":
        return slide._replace(query="", steps=())
    return None


def _can_transform(f: Factors) -> bool:
    try:
        f.transformed()
    except (LinAlgError, InputError):
        return False
    return True


def _towards_breakdown(problem: Problem, built: BuiltProblem, f: Factors) -> list[str]:
    """The first row adds up to one entry of L, so γ₂ can make its last cell 0: a later divisor."""
    now, *rest = start_texts(problem.start, built.start)
    bad = f.gamma(2) + f.gamma(f.p + 1)
    if f.arithmetic != "exact" or bad == f.gamma(2):
        return []
    values = [now, as_typed((bad * 10 - 1) / 10), as_typed(bad)]
    starts = [",".join([value, *rest]) for value in dict.fromkeys(values)]
    broken = build_problem(replace(problem, start=starts[-1])).leading_tables.breakdowns
    return starts if broken else []
