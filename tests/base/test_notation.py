from fractions import Fraction

import numpy as np
import pytest

from darboux.base import forms, marked, marked_all, short, short_all
from tests.shown import read_shown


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


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (Fraction(-7, 3), ["−7/3"]),
        (Fraction(938, 1723), ["938/1723", "938/1723", "≈0.5444", "≈0.544", "≈0.54"]),
        (Fraction(13631, 1723), ["13631/1723", "≈7.911", "≈7.91", "≈7.9"]),
        (0.1 + 0.2, ["0.30000000000000004", "≈0.3"]),
        (123456.0, ["123456", "123456"]),
        (np.float32(0.1), ["0.10000000149011612", "≈0.1"]),
        (0.12345 - 2j, ["0.12345−2.0i", "≈0.123−2i", "≈0.12−2i"]),
    ],
)
def test_a_numbers_forms_begin_without_loss_and_mark_each_rounding(value, expected):
    assert forms(value) == expected


def test_a_float_is_marked_just_when_its_text_is_another_number():
    rng = np.random.default_rng(0)
    values = np.round(rng.normal(size=3000), 3) * 10.0 ** rng.integers(-6, 8, 3000)
    texts = marked_all(values)
    assert texts == list(map(marked, values))
    for x, text in zip(values, texts, strict=True):
        assert text.startswith("≈") == (read_shown(text) != x), text
