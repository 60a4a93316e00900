"""The exact tables and breakdowns of tests/data/tables.json, by both algorithms."""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.base.notation import gamma_name

CASES = json.loads((Path(__file__).parents[1] / "data" / "tables.json").read_text("utf-8"))
both_algorithms = pytest.mark.parametrize("algorithm", ["peel", "paper"])


def fractions(values):
    return [fractions(v) if isinstance(v, list) else Fraction(v) for v in values]


@both_algorithms
@pytest.mark.parametrize("case", CASES["tables"], ids=lambda case: case["name"])
def test_table(case, algorithm):
    A, start, upper_start = (fractions(case[key]) for key in ("A", "start", "upper_start"))
    f = darboux.factorize(A, start, upper_start, algorithm=algorithm)
    assert (f.n, f.p, f.q, f.start) == (len(A), case["p"], case["q"], tuple(start))
    gamma = [f.gamma(k) for k in range(1, len(case["gamma"]) + 1)]
    assert gamma == fractions(case["gamma"])
    assert all(type(value) is Fraction for value in gamma)
    upper = [factor.toarray() for factor in f.upper[: f.q]]
    M = [list(np.diag(U, 1) / np.diag(U)[:-1]) for U in reversed(upper)]
    assert fractions(case["M"]) == M


@both_algorithms
@pytest.mark.parametrize("case", CASES["breakdowns"], ids=lambda case: case["start"][0])
def test_breakdown_names_the_cell_and_the_zero_and_keeps_the_table(case, algorithm):
    with pytest.raises(darboux.BreakdownError) as caught:
        darboux.factorize(fractions(case["A"]), fractions(case["start"]), algorithm=algorithm)
    error, k = pickle.loads(pickle.dumps(caught.value)), case["gamma_index"]
    assert (error.gamma_index, error.zeros) == (k, (k - 2,))
    assert gamma_name(k) in str(error)
    assert f"{gamma_name(k - 2)} = 0" in str(error)
    assert error.table.gamma(k - 2) == 0
    for order in ("row", "diagonal"):
        *before, last = error.table.steps(order)
        assert (last.k, last.value) == (k, None)
        assert [step.value for step in before] == [error.table.gamma(step.k) for step in before]
    with pytest.raises(darboux.InputError, match="was not computed"):
        error.table.gamma(k)


@pytest.mark.parametrize("name", ["pascal", "hilbert", "laguerre1_p2", "laguerre1_p3"])
def test_the_gallery_builds_the_same_matrices(name):
    case = next(case for case in CASES["tables"] if case["name"].startswith(name))
    n = len(case["A"])
    if name.startswith("laguerre"):
        example = gallery.multiple_laguerre(n, case["p"], exact=True)
        assert example.start == fractions(case["start"])
    else:
        example = getattr(gallery, name)(n, exact=True)
    assert example.matrix.toarray().tolist() == fractions(case["A"])
