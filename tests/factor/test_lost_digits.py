"""`f.solve` warns once if its factors lose over half of the digits, and not otherwise."""

import numpy as np
import pytest
from scipy.linalg import LinAlgWarning, hilbert

import darboux
from darboux import gallery
from darboux.factor import factor_band


def near_breakdown(distance, scale=1.0):
    A = scale * np.array([[1.1, 0, 0, 0], [3.3, 1, 0, 0], [2, 3, 1.3, 0], [0, 2, 3, 1]])
    return darboux.factorize(A, start=3 + distance)


@pytest.mark.parametrize("has_lucky_start", [False, True])
def test_poissons_factors_warn_once_and_before_any_bad_x(has_lucky_start):
    A = gallery.poisson(900, 30, False).matrix
    f, b = darboux.factorize(A), np.ones(900)
    if has_lucky_start:
        assert not f.solve(0 * b).any()
    with pytest.warns(LinAlgWarning, match=r"over half.*darboux\.factorized") as caught:
        x = f.solve(b)
    assert [w.filename for w in caught] == [__file__]
    assert f.solve(b).tobytes() == x.tobytes()
    factor_band(A, None, None, None).solve(b)  # The app's factors never warn.


@pytest.mark.parametrize("scale", [1e-290, 1, 1e290])
def test_the_line_lies_at_half_of_the_digits(scale):
    near_breakdown(1e-6, scale).solve(np.full(4, scale))
    with pytest.warns(LinAlgWarning):
        near_breakdown(1e-11, scale).solve(np.full(4, scale))


@pytest.mark.parametrize("arithmetic", ["exact", "float64", "float32", "float16"])
def test_good_factors_do_not_warn(arithmetic):
    A = 1000 * gallery.beam(30, False).matrix.toarray()[:4, :4] + 2000 * np.eye(4)
    f = darboux.factorize(A, arithmetic=arithmetic)
    assert abs(A @ f.solve(A[0]).astype(float) - A[0]).max() < 1e-2 * A.max()


def test_the_condition_of_the_matrix_is_not_blamed_on_the_factors():
    f = darboux.factorize(hilbert(11))
    assert f.growth < 1.001
    f.solve(np.ones(11))
