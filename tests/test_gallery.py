from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

import darboux
from darboux import gallery


@pytest.mark.parametrize(("p", "q"), [(0, 0), (1, 1), (3, 1), (2, 4), (12, 12)])
def test_whole_numbers_come_back_from_their_own_start(p, q):
    example = gallery.whole_numbers(20, p, q, 3, True)
    f = darboux.factorize(example.matrix, example.start, example.upper_start)
    assert {abs(step.value) for step in f.steps()} <= {1, 2, 3}
    assert {abs(pivot) for pivot in f.table.values[:, 0]} <= {1, 2, 3}


def test_multiple_laguerre_has_its_known_factors():
    example = gallery.multiple_laguerre(7, 3, True)
    f = darboux.factorize(example.matrix, example.start)
    assert all(step.value == Fraction(step.m, 3) for step in f.steps())
    classical = gallery.multiple_laguerre(4, 1, True).matrix
    assert classical.diagonal().tolist() == [1, 3, 5, 7]
    assert classical.diagonal(-1).tolist() == [1, 4, 9]


def test_named_matrices_are_what_they_are_called():
    second = scipy.linalg.toeplitz([2, -1, 0, 0])
    grid = np.kron(second, np.eye(4)) + np.kron(np.eye(4), second)
    for example, dense in [
        (gallery.pascal(5, False), scipy.linalg.pascal(5)),
        (gallery.hilbert(5, False), scipy.linalg.hilbert(5)),
        (gallery.beam(4, False), second @ second),
        (gallery.poisson(16, 4, False), grid),
    ]:
        np.testing.assert_array_equal(example.matrix.toarray(), dense)


def test_random_matrices_are_dominant_and_keep_their_top_as_n_grows():
    small, large = (
        gallery.diagonally_dominant(n, 3, 2, 7, False).matrix.toarray() for n in (6, 20)
    )
    np.testing.assert_array_equal(small, large[:6, :6])
    assert (2 * np.diag(large) > abs(large).sum(axis=1)).all()
