"""An estimate of κ is stated only as far as the arithmetic can know it."""

import numpy as np
import pytest

from darboux import gallery
from darboux.base import BandedMatrix
from darboux.solving import describe_condition, estimate_condition


@pytest.mark.parametrize(
    ("condition", "arithmetic", "text"),
    [
        (1e10, "float64", "about 10¹⁰"),
        (1e10, "float32", "more than 1.7·10⁷"),
        (8.7e21, "float64", "more than 9·10¹⁵"),
        (np.inf, "float64", "more than 9·10¹⁵"),
        (2.8e53, "exact", "about 2.8·10⁵³"),
    ],
)
def test_an_estimate_past_one_over_u_is_only_a_bound(condition, arithmetic, text):
    assert describe_condition(condition, arithmetic) == text


@pytest.mark.parametrize("scale", [1, 1e300, 1j])
def test_the_estimate_is_close_to_the_dense_condition_number(scale):
    A = gallery.whole_numbers(12, 3, 1, 1, False).matrix
    true = np.linalg.cond(A.toarray(), np.inf)
    assert true / 3 <= estimate_condition(BandedMatrix(A.p, A.q, scale * A.ab)) <= 1.001 * true
