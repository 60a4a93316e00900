"""Iterative refinement against the true A, and the test that an answer has to pass."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array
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
    is_strict: bool  # it would pass without that allowance


class _Column(NamedTuple):
    x: Array
    steps: int
    strict: float
    lenient: float


def tolerance(terms: int) -> float:
    """The error that passes, in unit roundoffs: computing a long row of b − Ax costs some."""
    return float(GOAL + terms**0.5)


def refine(system: System, inverse: Inverse) -> Refined:
    limit = tolerance(system.terms) * system.u
    columns = [_refine_column(system, inverse, b, limit) for b in system.b]
    steps = max((column.steps for column in columns), default=0)
    error = max((column.lenient for column in columns), default=0.0)
    is_strict = all(column.strict <= limit for column in columns)
    return Refined([c.x for c in columns], inverse, steps, error, error <= limit, is_strict)


def _refine_column(system: System, inverse: Inverse, b: Array, limit: float) -> _Column:
    """Refine while the error halves. Componentwise errors are blind to the scaling of A."""
    x, r = inverse(b.copy()), system.spare
    strict = lenient = np.inf
    for step in range(MOST_STEPS + 1):
        before, strict = strict, system.residual(x, b, r)
        if strict <= GOAL * system.u or strict == np.inf:
            return _Column(x, step, strict, strict)
        if strict > before / 2 or step == MOST_STEPS:
            before, lenient = lenient, _lenient_error(system, x, b, r)
            if lenient <= limit or lenient > before / 2 or step == MOST_STEPS:
                break
        x += inverse(r)
    return _Column(x, step, strict, lenient)


def _lenient_error(system: System, x: Array, b: Array, r: Array) -> float:
    """The componentwise error, forgiving rows in which every term is next to nothing.

    Where x should be zero it holds rounding noise, which satisfies no equation to full precision.
    "Next to nothing" must hold by two measures, one blind to row scaling and one to column scaling.
    """
    size = system.magnitudes(x) + abs(b)
    floor = np.minimum(system.magnitudes() * abs(x).max(), size.max())
    return largest_ratio(r, size + system.u**0.5 * floor)
