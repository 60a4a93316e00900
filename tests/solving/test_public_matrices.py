"""Public matrices, which are kept beside the project and not in it."""

import numpy as np
import pytest

import darboux
from darboux.solving import run_attempts
from tests.public_matrices import EXPECTED, FOLDER, needs_public_matrices
from tests.solving.oracle import lapack_ratio

pytestmark = needs_public_matrices


@pytest.mark.parametrize("name", EXPECTED)
def test_public_matrix(name):
    expected, matrix = EXPECTED[name], darboux.read_system(FOLDER / name).matrix
    A = matrix.toarray()
    b = A @ np.ones(len(A))
    if expected["expect"] == "singular":
        with pytest.raises(darboux.SingularMatrixError):
            darboux.solve(matrix, b)
        return
    s = run_attempts(matrix, b)
    assert s.method == "darboux" or expected["expect"] == "either"
    assert lapack_ratio(A, b, s.x) < 30
    assert abs(s.x - 1).max() <= s.error_bound < 1
