"""The solver tries the Darboux factors, refines and checks x, and uses LAPACK as a last resort."""

from darboux.solving.estimates import describe_condition, estimate_condition
from darboux.solving.exact import has_solutions, minor_bits, solve_exactly
from darboux.solving.factorization import Factorization
from darboux.solving.factorized import factorized
from darboux.solving.history import refinement_history
from darboux.solving.padding import padded
from darboux.solving.refinement import GOAL, MAX_STEPS
from darboux.solving.report import summary, verdict_rows
from darboux.solving.results import Attempt, Solution
from darboux.solving.singularity import is_singular, singular
from darboux.solving.solve_banded import solve_banded
from darboux.solving.solver import run_attempts
