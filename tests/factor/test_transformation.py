import random
from fractions import Fraction

import numpy as np
import pytest

from darboux import InputError, ZeroPivotError, factorize, gallery
from darboux.base import UNIT_ROUNDOFF, approximate
from darboux.factor import partial_product


def product(f):
    return partial_product(f, len(f.lower + f.upper), f.n).toarray()


def positive(n, p, q, seed):
    """Return a matrix of fractions, with starts from which its factors are positive."""
    draw = random.Random(seed)

    def bidiagonal(k):
        off = [Fraction(draw.randint(1, 9), draw.randint(1, 4)) for _ in range(n - abs(k))]
        return np.diag(np.array(off, object), k) + abs(k) * np.eye(n, dtype=int)

    A = np.eye(n, dtype=int)
    for k in [-1] * p + [0] + [1] * q:
        A = A @ bidiagonal(k)
    return A


@pytest.mark.parametrize("seed", range(40))
def test_it_is_the_similarity_exactly_and_shifts_the_columns(seed):
    draw = random.Random(seed)
    p, q = draw.randint(1, 4), draw.randint(0, 3)
    A = positive(draw.randint(max(p, q) + 1, 8), p, q, seed)
    f = factorize(A, start=Fraction(-1, 7), upper_start=Fraction(-2, 11))
    for _ in range(2):
        L = f.lower[0].toarray()
        try:
            g = f.transformed()
        except ZeroPivotError as error:  # Then the similar matrix must really have no LU.
            similar = factorize(L).solve(product(f) @ L)
            with pytest.raises(ZeroPivotError) as expected:
                factorize(similar)
            assert error.row == expected.value.row  # noqa: PT017
            return
        assert (g.n, g.p, g.q, g.arithmetic) == (f.n, p, q, "exact")
        assert (L @ product(g) == product(f) @ L).all()
        assert (g.table.values[:, 1:-1] == f.table.values[:, 2:]).all()
        f = g


@pytest.mark.parametrize(("p", "q"), [(1, 1), (3, 1), (2, 3)])
def test_the_result_is_a_whole_factorization(p, q):
    g = factorize(positive(7, p, q, 1), start=-1, upper_start=-1).transformed()
    again = factorize(product(g), start=g.start, upper_start=g.upper_start)
    assert (g.table.values == again.table.values).all()
    assert g.steps() == again.steps()
    assert g.growth == again.growth
    assert q < 2 or (g.upper_table.values == again.upper_table.values).all()
    assert list(product(g) @ g.solve(range(7))) == list(range(7))


@pytest.mark.parametrize("arithmetic", ["float64", "float32", "float16"])
@pytest.mark.parametrize(("p", "q"), [(1, 1), (2, 2)])
def test_it_keeps_the_arithmetic_and_loses_only_roundings(arithmetic, p, q):
    f = factorize(positive(4, p, q, 2) / 4, arithmetic=arithmetic)
    g, L = f.transformed(), approximate(f.lower[0].toarray())
    assert {factor.off.dtype.name for factor in g.lower + g.upper} == {arithmetic}
    assert L @ product(g) == pytest.approx(product(f) @ L, rel=20 * UNIT_ROUNDOFF[arithmetic])


def test_a_complex_start_gives_a_complex_similar_matrix():
    f = factorize(gallery.whittaker(9, False).matrix, start="golden")
    g, L = f.transformed(), f.lower[0].toarray()
    assert L @ product(g) == pytest.approx(product(f) @ L, abs=1e-10)
    assert product(g) @ g.solve(np.ones(9)) == pytest.approx(np.ones(9))


def test_a_band_wider_than_the_matrix():
    f = factorize(gallery.beam(1, True).matrix)
    assert product(f.transformed()) == product(f)


def test_a_zero_divisor_is_named():
    with pytest.raises(ZeroPivotError, match=r"1st row.*γ₂") as error:
        factorize([[1, 1], [-1, 2]], arithmetic="exact").transformed()
    assert error.value.row == 0


def test_an_overflow_is_named():
    with pytest.raises(OverflowError, match="float16"):
        factorize([[60000, 30000], [30000, 60000]], arithmetic="float16").transformed()


def test_without_a_lower_factor_there_is_nothing_to_move():
    with pytest.raises(InputError, match="transpose"):
        factorize([[1, 2], [0, 3]]).transformed()
