"""Each formula that explains a cell by its paths, or by elimination, is evaluated in fractions."""

from fractions import Fraction
from itertools import product
from math import prod

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.factor import (
    Paths,
    elimination_terms,
    gamma_index,
    network_steps,
    partial_tables,
    trimmed_product,
)


def start(p, shift=2):
    return [Fraction(k + shift, 3) for k in range(p * (p - 1) // 2)]


def dense_lu(f):
    L = trimmed_product(f, f.p, f.n).toarray() if f.p else np.eye(f.n, dtype=int)
    return L, trimmed_product(f, f.p + max(f.q, 1), f.n, skip=f.p).toarray()


@pytest.mark.parametrize(("p", "q"), list(product(range(5), repeat=2)))
def test_each_cell_follows_from_one_entry_and_earlier_cells(p, q):
    A = gallery.diagonally_dominant(max(p, q) + 4, p, q, 1, True).matrix
    f, dense = darboux.factorize(A, start(p), start(q, 5), "exact"), A.toarray()
    L, U = dense_lu(f)

    def value(place):
        m, x = place
        if x <= p:
            return f.gamma(gamma_index(p, m, (x + 1) % (p + 1)))
        return dense[m - 1, m] if q == 1 else f.upper_table.values[m - 1, p + q + 1 - x]

    every = network_steps(A, partial_tables(A, start(p), start(q, 5), "exact"))
    for source, steps in every.items():
        unknown = {(step.paths.m, step.paths.x) for step in steps}
        for paths, given, numerator, denominator in steps:
            (i, j), cell, others = paths.entry, (paths.m, paths.x), list(paths.others())
            unknown.remove(cell)
            read = {place for path in (*others, paths.own) for place in path} - {cell}
            assert not read & unknown
            assert (paths.reads, paths.count) == (sorted(read), len(others) + 1)
            assert given == (dense if source == "a" else L if i > j else U)[i, j]
            assert numerator == given - sum(prod(map(value, path)) for path in others)
            assert denominator == prod(value(place) for place in paths.own if place != cell)
            assert numerator / denominator == value(cell)
    band = [(i, j) for i, j in np.ndindex(dense.shape) if -p <= j - i <= (q if q > 1 else 0)]
    assert sorted(step.paths.entry for step in every["a"]) == band


def test_from_a_a_row_is_read_then_a_column_and_then_the_diagonal():
    A = gallery.diagonally_dominant(3, 2, 2, 1, True).matrix
    steps = network_steps(A, partial_tables(A, [1], [1], "exact"))
    rows = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (2, 1), (0, 2), (1, 2), (2, 2)]
    assert [step.paths.entry for step in steps["a"]] == rows
    sides = [(1, 0), (2, 0), (2, 1), (0, 1), (0, 2), (1, 2)]
    assert [step.paths.entry for step in steps["l"]] == sides


def test_the_paths_of_a_wide_band_are_counted_without_listing_them():
    paths = Paths(12, 12, "a", 20, 12)
    assert paths.count == 2_704_156
    assert len(next(paths.others())) == 3


def test_a_side_has_no_working_past_its_breakdown():
    A = gallery.constant_diagonals(6, 2, [2, 3, 1], True).matrix
    steps = network_steps(A, partial_tables(A, [Fraction(7, 3)], [], "exact", 100))["l"]
    assert [step.denominator for step in steps[2:5]] == [1, 0, None]


@pytest.mark.parametrize(("p", "q"), list(product((0, 1, 3), (0, 1, 2, 4))))
def test_the_terms_of_elimination_give_l_and_u(p, q):
    A = gallery.diagonally_dominant(7, p, q, 1, True).matrix
    L, U = dense_lu(darboux.factorize(A, "ones", arithmetic="exact"))
    for i, j in product(range(7), repeat=2):
        if -p <= j - i <= q:
            between = [min(i, j) - e for e in elimination_terms(p, q, j - i)]
            left = A.toarray()[i, j] - sum(L[i, t] * U[t, j] for t in between if t >= 0)
            assert left == (L[i, j] * U[j, j] if i > j else U[i, j])
