"""What holds for every factorization, on seeded matrices from N = 1 to bands as wide as N."""

from fractions import Fraction
from functools import reduce
from math import prod

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.base.arithmetic import UNIT_ROUNDOFF
from darboux.base.banded import leading
from darboux.factor.starts import start_indices

SHAPES = [(n, p, q) for n in (1, 2, 3, 4) for p in range(n) for q in range(n)]
SHAPES += [(7, 6, 6), (9, 3, 1), (9, 5, 0), (9, 0, 4), (12, 4, 3)]
shapes = pytest.mark.parametrize(("n", "p", "q"), SHAPES)


def problem(n, p, q):
    """Generic fractions, so that no start breaks down by accident."""
    rng = np.random.default_rng([n, p, q])

    def draw(size):
        return [Fraction(int(k), 10007) for k in rng.integers(-20000, 20000, size)]

    A = np.tril(np.triu(np.array(draw(n * n)).reshape(n, n), -p), q)
    A += np.diag([Fraction(2 * (p + q) + 3)] * n)
    return A, draw(p * (p - 1) // 2), draw(q * (q - 1) // 2)


def product(factors, n):
    return reduce(np.matmul, (factor.toarray() for factor in factors), np.eye(n, dtype=int))


@shapes
def test_bidiagonal_factors_multiply_back_and_solve(n, p, q):
    A, start, upper_start = problem(n, p, q)
    f = darboux.factorize(A, start, upper_start)
    assert (len(f.lower), len(f.upper)) == (p, max(q, 1))
    assert (product(f.lower + f.upper, n) == A).all()
    for L in (factor.toarray() for factor in f.lower):
        assert (np.eye(n, dtype=int) + np.diag(np.diag(L, -1), -1) == L).all()
    for U in (factor.toarray() for factor in f.upper):
        assert (np.diag(np.diag(U)) + np.diag(np.diag(U, 1), 1) == U).all()
    x = np.arange(2 * n).reshape(n, 2)
    assert (f.solve(A @ x) == x).all()
    assert (f.solve(A @ x[:, 1]) == x[:, 1]).all()


@shapes
def test_the_algorithms_agree(n, p, q):
    peel, paper = (darboux.factorize(*problem(n, p, q), algorithm=a) for a in ("peel", "paper"))
    assert peel.steps() == paper.steps()
    for a, b in zip(peel.lower + peel.upper, paper.lower + paper.upper, strict=True):
        assert (a.toarray() == b.toarray()).all()


@pytest.mark.parametrize("seed", range(60))
def test_the_algorithms_agree_where_zeros_abound(seed):
    rng = np.random.default_rng(seed)
    L = np.tril(np.triu(rng.integers(-1, 2, (7, 7)), -3), -1) + np.eye(7, dtype=int)
    outcomes = []
    for algorithm in ("peel", "paper"):
        try:
            f = darboux.factorize(L, seed % 2, arithmetic="exact", algorithm=algorithm)
            assert (product(f.lower, 7) == L).all()
            outcomes.append(f.steps())
        except darboux.BreakdownError as error:
            outcomes.append((error.gamma_index, error.zeros, error.table.steps()))
    assert outcomes[0] == outcomes[1]


@shapes
def test_a_leading_block_has_the_top_of_the_table(n, p, q):
    A, start, upper_start = problem(n, p, q)
    whole = darboux.factorize(A, start, upper_start)
    for size in range(1, n + 1):
        top = darboux.factorize(leading(darboux.base.as_banded(A), size), start, upper_start)
        cells = range(1, (size - 1) * (p + 1) + 2)
        assert [top.gamma(k) for k in cells] == [whole.gamma(k) for k in cells]


@shapes
def test_each_secondary_diagonal_multiplies_to_its_entry_of_l(n, p, q):
    f = darboux.factorize(*problem(n, p, q))
    L = product(f.lower, n)
    for i in range(1, n - p + 1):
        cells = [step.value for step in f.steps("diagonal") if step.diagonal == i]
        assert len(cells) == p
        assert prod(cells) == L[i + p - 1, i - 1]


@shapes
@pytest.mark.parametrize("order", ["row", "diagonal"])
def test_steps_evaluate_to_their_values_from_known_cells(n, p, q, order):
    f = darboux.factorize(*problem(n, p, q))
    L, known = product(f.lower, n), set(start_indices(p))
    steps = f.steps(order)
    for step in steps:
        assert set(step.reads) == {k for term in (*step.terms, step.divisor) for k in term}
        assert set(step.reads) <= known
        numerator = L[step.entry] - sum(prod(map(f.gamma, term)) for term in step.terms)
        assert (step.l, step.numerator) == (L[step.entry], numerator)
        assert step.value == f.gamma(step.k) == numerator / prod(map(f.gamma, step.divisor))
        known.add(step.k)
    assert len(known) == (n - 1) * p
    keys = [step.k if order == "row" else (step.diagonal, step.m) for step in steps]
    assert keys == sorted(keys)


@shapes
@pytest.mark.parametrize("arithmetic", ["float64", "float32", "float16"])
def test_floats_keep_their_width_and_multiply_back_within_u_rho(n, p, q, arithmetic):
    example = gallery.pascal(n, False) if p == q == n - 1 else None
    example = example or gallery.diagonally_dominant(n, p, q, 0, False)
    A = example.matrix.toarray()
    f = darboux.factorize(A, "ones" if p < n - 1 else 0, 1 if q < n - 1 else 0, arithmetic)
    factors = [factor.toarray() for factor in f.lower + f.upper]
    assert {factor.dtype.name for factor in factors} == {arithmetic}
    factors = [factor.astype(float) for factor in factors]
    norm = np.linalg.norm(A, np.inf)
    dense_growth = np.linalg.norm(reduce(np.matmul, map(abs, factors)), np.inf) / norm
    assert f.growth == pytest.approx(dense_growth, rel=2 * UNIT_ROUNDOFF[arithmetic] + 1e-14)
    error = np.linalg.norm(A - reduce(np.matmul, factors), np.inf) / norm
    assert error <= 3 * (p + q + 1) * UNIT_ROUNDOFF[arithmetic] * f.growth


@pytest.mark.parametrize("algorithm", ["peel", "paper"])
@pytest.mark.parametrize("dtype", [np.complex128, np.complex64])
def test_complex_matrices(algorithm, dtype):
    A = (problem(9, 3, 2)[0].astype(float) + 1j * problem(9, 2, 2)[0].astype(float)).astype(dtype)
    f = darboux.factorize(A, algorithm=algorithm)
    x = f.solve(A @ np.ones(9, dtype))
    assert x.dtype == dtype
    np.testing.assert_allclose(x, 1, atol=30 * np.finfo(dtype).eps * f.growth)


def test_a_complex_start_gives_a_real_system_a_real_solution():
    A = gallery.whittaker(10_000, exact=False).matrix
    f = darboux.factorize(A, "golden")
    assert f.upper_start == f.start == (pytest.approx(np.exp(1j * np.pi * (5**0.5 - 1))),)
    assert f.growth < 11
    x = f.solve(A @ np.ones(A.n))
    assert x.dtype == np.float64
    np.testing.assert_allclose(x, 1, atol=1e-11)


@shapes
def test_the_whole_number_example_gives_back_its_small_factors(n, p, q):
    example = gallery.whole_numbers(n, p, q, 5, exact=True)
    f = darboux.factorize(example.matrix, example.start, example.upper_start)
    assert {abs(f.gamma(k)) for k in range(1, f.table.size + 1)} <= {1, 2, 3}
    assert all(set(abs(factor.off)) <= {1, 2, 3} for factor in f.upper[1:])
