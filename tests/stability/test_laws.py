"""The growth against N and p, and the laws that are read from it."""

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.base import leading
from darboux.stability import growth_by_size, law_in_size, law_in_width, random_growth
from darboux.stability.laws import random_starts

SIZES = np.array([10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000])
WIDTHS = np.arange(2, 13)


@pytest.mark.parametrize(("p", "q"), [(2, 0), (3, 1), (2, 3), (1, 2), (0, 3)])
def test_each_size_has_the_growth_of_its_own_factorization(p, q):
    A, sizes = gallery.diagonally_dominant(30, p, q, 2, False).matrix, [4, 11, 30]
    starts, found = random_starts(p if p > 1 else q, 2), random_growth(A, sizes, 2)
    for i, n in enumerate(sizes):
        for kind in (0, 1):
            varied = starts[:, kind, 7]
            sides = (varied, "golden") if p > 1 else ("golden", varied)
            expected = darboux.factorize(leading(A, n), *sides).growth
            assert found[i, kind, 7] == pytest.approx(expected, rel=1e-9)
            assert growth_by_size(A, *sides, sizes)[i] == pytest.approx(expected, rel=1e-9)


def test_a_start_has_a_growth_only_above_its_breakdown():
    A = gallery.constant_diagonals(9, 2, [2, 3, 1], False).matrix
    assert np.isfinite(growth_by_size(A, [3], [], [2, 3, 9])).tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("values", "law"),
    [
        (5 - 10 / SIZES, ("bounded", 0)),
        (0.3 * SIZES, ("power", 1)),
        (7.0 * SIZES**2, ("power", 2)),
        (SIZES**0.5, None),
        (np.log(SIZES) ** 2, None),
        (np.where(SIZES < 500, 1.0, 1000), None),
        (np.where(SIZES < 5000, 1.0, np.inf), None),
    ],
)
def test_a_law_in_n_is_named_only_where_it_fits(values, law):
    found = law_in_size(SIZES, values)
    assert (found and found[:2]) == law
    assert law_in_size(SIZES[:4], values[:4]) is None


def test_an_early_jump_is_no_power_law():
    sizes, values = np.array([10, 20, 50, 100, 200, 300]), np.array([32, 91, 340, 447, 496, 595])
    assert law_in_size(sizes, values) is None


def test_a_law_in_p_is_named_only_where_it_fits():
    law = law_in_width(WIDTHS, 0.5 * 3.0**WIDTHS)
    assert law.kind == "geometric"
    assert law.at(WIDTHS) == pytest.approx(0.5 * 3.0**WIDTHS)
    assert law_in_width(WIDTHS, 2 + 0.01 * WIDTHS).kind == "bounded"
    assert law_in_width(WIDTHS, np.where(WIDTHS % 2, 1.0, 100)) is None
    assert law_in_width(WIDTHS[:3], 3.0 ** WIDTHS[:3]) is None
