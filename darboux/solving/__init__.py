"""Checked solves: the Darboux factors, refinement, the remedies, and LAPACK as the last resort."""

from darboux.solving.arranging import arranged
from darboux.solving.checked import solve, solve_quietly
from darboux.solving.results import Attempt, Solution
from darboux.solving.standin import solve_banded

__all__ = ["Attempt", "Solution", "arranged", "solve", "solve_banded", "solve_quietly"]
