"""Without a given start, `factorize` returns factors that multiply to A, or says that it cannot."""

from contextlib import suppress
from functools import reduce

import numpy as np
import pytest
from numpy.linalg import LinAlgError

import darboux
from darboux import gallery, stability
from tests.solving.oracle import HIDDEN_BREAKDOWN, in_tenths


def miss(f, A):
    """Return the most by which the product misses a row of A, relative to that row."""
    product = reduce(np.matmul, [F.toarray().astype(complex) for F in f.lower + f.upper])
    return (abs(product - A).sum(axis=1) / abs(A).sum(axis=1)).max()


@pytest.mark.parametrize("algorithm", ["peel", "paper"])
@pytest.mark.parametrize("A", [HIDDEN_BREAKDOWN, HIDDEN_BREAKDOWN.T], ids=["lower", "upper"])
def test_it_moves_on_from_a_breakdown_that_rounding_hides(A, algorithm):
    assert miss(darboux.factorize(A, algorithm=algorithm), A) < 1e-13


def test_a_given_start_is_kept_whatever_it_loses():
    f = darboux.factorize(HIDDEN_BREAKDOWN, "zeros")
    assert f.start == (0, 0, 0)
    assert miss(f, HIDDEN_BREAKDOWN) > 0.01


def test_the_side_without_a_given_start_still_moves_on():
    A = HIDDEN_BREAKDOWN.T + 0.3 * np.eye(5, k=-2)
    f = darboux.factorize(A, [0.5])
    assert f.start == (0.5,)
    assert miss(f, A) < 1e-12


def test_roundings_that_cancel_in_the_product_do_not_hide_a_tiny_pivot():
    with pytest.raises(LinAlgError, match="If a pivot is tiny, no start helps"):
        darboux.factorize([[1e-14, 0.9, 0], [-0.7, 0.5, 0], [-0.5, 0.5, -0.2]])


def test_the_transformation_refuses_a_zero_pivot_that_rounding_hides():
    rows = [[".8", ".4", "0"], [".6", ".4", ".6"], ["-.1", ".7", ".3"]]
    for arithmetic in ("exact", "float64"):
        with pytest.raises(darboux.ZeroPivotError):
            darboux.factorize(rows, arithmetic=arithmetic).transformed()


def test_a_small_row_counts_as_much_as_a_large_one():
    A = HIDDEN_BREAKDOWN * [[1], [1], [1], [1], [2.0**-70]]
    assert miss(darboux.factorize(A, "zeros"), A) > 0.01
    assert miss(darboux.factorize(A), A) < 1e-13


@pytest.mark.parametrize(("arithmetic", "half"), [("float64", 2e-8), ("float32", 4e-4)])
def test_matrices_in_tenths_keep_half_of_the_digits(arithmetic, half):
    rng, moved, refused = np.random.default_rng(0), 0, 0
    for _ in range(1500):
        A = in_tenths(rng)
        try:
            f = darboux.factorize(A, arithmetic=arithmetic)
        except LinAlgError:
            refused += 1
            continue
        assert miss(f, A) < half
        with suppress(darboux.BreakdownError):
            moved += miss(darboux.factorize(A, "zeros", "zeros", arithmetic), A) > half
    assert moved > 0
    assert refused < 150


def test_the_line_lies_at_half_of_the_digits():
    def with_pivot(pivot):
        return darboux.factorize([[pivot, 0.7], [0.3, 0.9]])

    assert with_pivot(1e-7).growth > 1e6
    with pytest.raises(LinAlgError, match=r"over half.*2nd row.*pivot is too small"):
        with_pivot(1e-11)


def test_if_every_start_loses_the_error_names_remedies_that_work():
    A = gallery.poisson(400, 20, False).matrix
    with pytest.raises(LinAlgError, match=r"every default start.*“golden” or “best”.*use solve"):
        darboux.factorize(A)
    assert miss(darboux.factorize(A, "golden"), A.toarray()) < 2e-8
    assert darboux.solve(A, np.ones(400)).digits > 10


def test_safe_intervals_hold_the_start_that_factorize_chooses():
    chosen = darboux.factorize(HIDDEN_BREAKDOWN).start
    found = stability.safe_intervals(HIDDEN_BREAKDOWN)
    assert found == stability.safe_intervals(HIDDEN_BREAKDOWN, start=chosen)
    assert found != stability.safe_intervals(HIDDEN_BREAKDOWN, start="zeros")
