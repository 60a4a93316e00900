import numpy as np
import pytest

from darboux import gallery
from darboux.stability.accuracy import measure_answer

A = gallery.diagonally_dominant(12, 3, 2, 4, False).matrix
B = np.linspace(1, 2, 12)


def test_the_backward_error_is_its_dense_definition():
    x = np.cos(np.arange(12))
    residual = abs(B - A.toarray() @ x)
    answer = measure_answer(A, x, B)
    np.testing.assert_allclose(answer.residual, residual)
    size = np.linalg.norm(A.toarray(), np.inf) * abs(x).max() + 2
    assert answer.backward_error == pytest.approx(residual.max() / size)
