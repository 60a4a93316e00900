"""Iterative refinement against the true A, and the test that an answer has to pass."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from darboux.arithmetic import Array
from darboux.solving.inverses import Inverse
from darboux.solving.system import System, largest_ratio

MOST_STEPS = 5
GOAL = 4  # unit roundoffs of componentwise backward error, at which refinement stops


@dataclass(frozen=True, eq=False)
class Refined:
    """An x for each right-hand side of a system, and the factors that gave them."""

    x: Sequence[Array]
    inverse: Inverse
    steps: int
    error: float  # componentwise, with the allowance for entries of x that should be zero
    passed: bool


def tolerance(terms: int) -> float:
    """The error that passes, in unit roundoffs: computing a long row of b − Ax costs some."""
    return float(GOAL + terms**0.5)


def refine(system: System, inverse: Inverse) -> Refined:
    columns = [_refine_column(system, inverse, b) for b in system.b]
    steps = max((steps for _, steps, _ in columns), default=0)
    error = max((error for *_, error in columns), default=0.0)
    passed = error <= tolerance(system.terms) * system.u
    return Refined([x for x, *_ in columns], inverse, steps, error, passed)


def _refine_column(system: System, inverse: Inverse, b: Array) -> tuple[Array, int, float]:
    """Refine while the error halves. Componentwise errors are blind to the scaling of A."""
    goal, x = GOAL * system.u, inverse(b)
    strict = lenient = np.inf
    for step in range(MOST_STEPS + 1):
        r, error = system.residual(x, b)
        if error <= goal or error == np.inf:
            break
        is_stuck, strict = error > strict / 2, error
        if is_stuck or step == MOST_STEPS:
            error = _lenient_error(system, x, b, r)
            if error <= tolerance(system.terms) * system.u:
                break
            if error > lenient / 2 or step == MOST_STEPS:
                break
            lenient = error
        x += inverse(r)
    return x, step, error


def _lenient_error(system: System, x: Array, b: Array, r: Array) -> float:
    """The componentwise error, forgiving rows in which every term is next to nothing.

    Where x should be zero it holds rounding noise, which satisfies no equation to full precision.
    "Next to nothing" must hold by two measures, one blind to row scaling and one to column scaling.
    """
    size = system.magnitudes(x) + abs(b)
    floor = np.minimum(system.magnitudes() * abs(x).max(), size.max())
    return largest_ratio(r, size + system.u**0.5 * floor)
