"""No setting shows a traceback."""

import random
from itertools import product

import pytest

from darboux.base.arithmetic import UNIT_ROUNDOFF
from pages.model.catalogue import CATALOGUE
from tests.pages.driving import PAGES, go, said, visit


@pytest.mark.parametrize(("matrix", "arithmetic"), list(product(CATALOGUE, UNIT_ROUNDOFF)))
def test_pages_by_gallery_by_arithmetic(matrix, arithmetic):
    draw = random.Random(matrix + arithmetic).choice
    options = {"n": draw([1, 2, 3, 8, 13]), "p": draw([1, 2, 3, 12]), "q": draw([0, 1, 2, 12])}
    query = "".join(
        f"&{k}={v}" for k, v in options.items() if k in ("n", *CATALOGUE[matrix].options)
    )
    start = draw(["own", "zeros", "ones", "random", "golden", "1e5", "1e200", "7/3"])
    at = visit(query=f"matrix={matrix}&arithmetic={arithmetic}&start={start}{query}")
    for page in PAGES[1:]:
        assert "The link has" not in said(at)
        assert go(at, page).title


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("n=201", "Exact arithmetic ends at N = 200"),
        ("matrix=constant&n=200&diagonals=1/997,1/991,4,1/983", "pass 1,000 digits"),
        ("matrix=laguerre&n=200&p=4&arithmetic=float16", "too large for float16"),
        ("matrix=constant&n=9&diagonals=1,1,0,1", "pivot"),
        ("matrix=typed&entries=1,0,0;1,0,0;1,1,1", "singular"),
        ("matrix=constant&n=9&diagonals=2,3,1&start=7/3", "γ₈"),
        ("matrix=constant&n=9&diagonals=1e200,1,1e-200,1e200&arithmetic=float64", "overflows"),
        ("matrix=constant&n=9&diagonals=2i,1,4,1", "Complex numbers do not work in exact"),
    ],
)
def test_extreme_settings_are_explained(query, words):
    at = visit(query=query)
    for page in ("factors", "residual", "stability"):
        assert words in said(go(at, page))


@pytest.mark.parametrize(("p", "arithmetic", "factors"), [(12, "float64", 24), (0, "exact", 1)])
def test_the_widest_and_the_narrowest_band_are_factored(p, arithmetic, factors):
    at = visit("factors", f"n=200&p={p}&q={p}&arithmetic={arithmetic}")
    assert f"product of {factors} bidiagonal" in said(at)
    assert ("exactly zero" if p == 0 else "backward error") in said(go(at, "residual"))
    assert ("nothing to choose" in said(go(at, "stability"))) == (p == 0)
