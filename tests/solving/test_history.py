from fractions import Fraction

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.base.arithmetic import UNIT_ROUNDOFF
from darboux.factor import factor_band
from darboux.solving import GOAL, refinement_history
from darboux.stability.accuracy import known_solution, lapack_answer


@pytest.mark.parametrize(
    ("arithmetic", "offset"), [("float64", 1e-8), ("float32", 1e-4), ("float16", 3e-3)]
)
def test_refinement_repairs_a_start_near_a_pole(arithmetic, offset):
    near = gallery.constant_diagonals(6, 2, [2, 3, 4], False).matrix  # its first pole is 3/4
    f = factor_band(near, 0.75 + offset, None, arithmetic)
    answers = refinement_history(near, f, near @ known_solution(6))
    level = GOAL * UNIT_ROUNDOFF[arithmetic]
    assert answers[0].backward_error > level >= answers[-1].backward_error
    assert answers[-1].x.dtype == arithmetic


def test_an_exact_solve_has_nothing_to_refine_and_lapack_declines_a_singular_matrix():
    exact = gallery.hilbert(6, True).matrix
    (answer,) = refinement_history(exact, darboux.factorize(exact), np.full(6, Fraction(1)))
    assert answer.backward_error == 0
    assert answer.x[0] == -6
    singular = darboux.BandedMatrix(1, 1, np.ones((3, 2)))
    assert lapack_answer(singular, np.ones(2), "float64") is None


@pytest.mark.parametrize("offset", [1, 1e-3, 1e-6, 1e-9, 1e-12])
def test_the_history_stops_where_the_solver_does_unless_more_is_asked_for(offset):
    near = gallery.constant_diagonals(6, 2, [2, 3, 4], False).matrix
    f, b = factor_band(near, 0.75 + offset, None, None), np.cos(np.arange(6))
    answers, solution = refinement_history(near, f, b), darboux.solve(near, b, f.start)
    assert len(answers) == 1 + solution.attempts[0].refinements
    assert (answers[-1].x == solution.x).all()
    longer = refinement_history(near, f, b, min_steps=len(answers))
    assert len(longer) == len(answers) + (answers[-1].backward_error > 0)
