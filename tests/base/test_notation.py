import numpy as np
import pytest

from darboux.base import short, short_all


@pytest.mark.parametrize("digits", [2, 3, 4])
def test_many_floats_are_written_as_each_alone(digits):
    rng = np.random.default_rng(0)
    ties = np.arange(-4000, 4000) / 32
    edges = [0, -0.0, 1e-3, 9.9996e-4, 99.5, 999.5, 9998.7, 9999.5, 99999.7, 1e8, 1 + 2j, -0.5j]
    spread = rng.normal(size=2000) * 10.0 ** rng.integers(-9, 9, 2000)
    for values in (ties, np.array(edges), spread, spread.astype(np.float32)):
        assert short_all(values, digits) == [short(x, digits) for x in values]


def test_a_tie_goes_to_the_even_digit_and_a_missing_number_has_no_text():
    assert short_all(np.array([1.0625, -1.1875, np.nan, np.inf])) == ["1.062", "−1.188", "", ""]
