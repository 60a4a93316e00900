"""Checked solves: the Darboux factors, refinement, the remedies, and LAPACK as the last resort."""

from darboux.solving.arranging import arranged
from darboux.solving.exact import exchanging_inverse, minor_bits
from darboux.solving.results import Attempt, Solution
from darboux.solving.solve import solve, solve_quietly
from darboux.solving.solve_banded import solve_banded

__all__ = [
    "Attempt",
    "Solution",
    "arranged",
    "exchanging_inverse",
    "minor_bits",
    "solve",
    "solve_banded",
    "solve_quietly",
]
