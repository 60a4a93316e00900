"""The class on the lecturer's own matrix, as a deck that is made from the built-in one."""

from dataclasses import replace
from typing import Literal
from urllib.parse import urlencode

from numpy.linalg import LinAlgError

from darboux.base import InputError
from darboux.factor import Factors, network_steps
from pages.course.plan import CLASS
from pages.model import link
from pages.model.built import BuiltProblem, build_problem
from pages.model.deck import Deck, Slide, showing, with_clicks
from pages.model.editing import start_texts
from pages.model.limits import PLAYER_P, TYPED_N
from pages.model.parsers import LAST_STEP
from pages.model.problem import Problem, as_typed
from pages.model.risky_start import risky_start

_FIRST = "How does this A split into bidiagonal factors? An example shows how."
# So many rows and columns of the network are in view at once, together with γ₂.
_ROWS_IN_VIEW, _COLUMNS_IN_VIEW = 5, 6


def can_teach(problem: Problem, built: BuiltProblem) -> bool:
    """The slides need a small matrix that has a table to fill, and factors to solve with."""
    A = built.A
    is_small = A.n <= TYPED_N and max(A.p, A.q) <= PLAYER_P and A is built.matrix.A
    return is_small and A.p > 0 and isinstance(built.outcome, Factors) and link.to_link(problem)[1]


def class_with(problem: Problem) -> Deck | None:
    """Each slide keeps its number. One that makes no sense for this matrix names its example."""
    if problem.n > TYPED_N:
        return None
    built = build_problem(problem)
    if not can_teach(problem, built) or not isinstance(f := built.outcome, Factors):
        return None
    stages = range(f.n, (f.p + max(f.q, 1)) * f.n + 1, f.n)

    def own(number: int, **view: object) -> Slide:
        return showing(CLASS[number - 1], problem, view)

    slides = {
        1: own(1, step=LAST_STEP, tour=0)._replace(caption=_FIRST, stops=(0, *CLASS[0].stops)),
        2: with_clicks(own(2, step=1), 9),
        3: with_clicks(own(3, step=0, predict=1), 7),
        4: own(4)._replace(stops=(*sorted({1, 2, 3, *stages}), LAST_STEP)),
        13: CLASS[12],  # The cost is about no matrix in particular.
    }
    if breakdown := _breakdown(CLASS[4], replace(problem, arithmetic="exact")):
        slides[5] = breakdown
    if f.p > 1:  # The lab is about the starting data.
        nearer = _near_breakdown(problem, built)
        slides |= {number: own(number)._replace(steps=nearer) for number in (8, 9)}
    if _can_transform(f):
        slides[11] = own(11)._replace(stops=(*CLASS[10].stops[:-1], LAST_STEP))
    return tuple(
        slides.get(number) or slide._replace(caption=f"An example: {slide.caption}")
        for number, slide in enumerate(CLASS, start=1)
    )


def _near_breakdown(problem: Problem, built: BuiltProblem) -> tuple[str, ...]:
    """These steps lead from the lecturer's start to one that loses half of the digits."""
    if not (risky := risky_start(built)):
        return ()
    now, *rest = start_texts(problem.start, built.start)
    return tuple(urlencode({"start": ",".join([value, *rest])}) for value in (now, risky.text))


def _can_transform(f: Factors) -> bool:
    try:
        f.transformed()
    except (LinAlgError, InputError):
        return False
    return True


def _breakdown(slide: Slide, problem: Problem) -> Slide | None:
    """The first row adds up to one entry of L, so γ₂ can make its last cell 0: a later divisor."""
    built = build_problem(problem)
    f = built.outcome
    if not isinstance(f, Factors) or f.arithmetic != "exact" or f.p < 2:
        return None
    bad = f.gamma(2) + f.gamma(f.p + 1)
    if bad == f.gamma(2) or f.p > _COLUMNS_IN_VIEW:
        return None
    now, *rest = start_texts(problem.start, built.start)
    values = [now, as_typed((bad * 10 - 1) / 10), as_typed(bad)]
    starts = [",".join([value, *rest]) for value in dict.fromkeys(values)]
    if not build_problem(replace(problem, start=starts[-1])).leading_tables.breakdowns:
        return None
    # From L the upper side would go on past the breakdown, and draw the eye away from it.
    source: Literal["a", "l"] = "a" if f.q > 1 else "l"
    cells = network_steps(built.A, built.leading_tables)[source]
    step = sum(cell.paths.m <= _ROWS_IN_VIEW for cell in cells)
    steps = tuple(urlencode({"start": start}) for start in starts)
    return showing(slide, problem, {"step": step, "from": source})._replace(steps=steps)
