import math
from fractions import Fraction

import pytest

import darboux
from darboux import gallery
from darboux.factor import leading_product, substitutions


@pytest.mark.parametrize(("p", "q"), [(3, 1), (2, 3), (0, 2), (2, 0), (0, 0)])
@pytest.mark.parametrize("rows", [4, 9])
def test_each_step_is_its_formula_with_the_gammas_that_it_names(p, q, rows):
    A = gallery.diagonally_dominant(7, p, q, 4, True).matrix
    f = darboux.factorize(A, "ones", upper_start="ones")
    b = A @ (A.diagonal() + Fraction(1, 3))
    tables, steps = {"lower": f.table, "upper": f.upper_table}, substitutions(f, b, rows)
    assert len(steps) == min(rows, 7) * len(f.lower + f.upper)
    for step in steps:
        known = 0 if step.off is None else step.off * step.neighbour
        assert step.value == (step.given - known) / (step.pivot or 1)
        assert step.pivot in (None, f.gamma(step.pivot_index))
        assert bool(step.off_gammas) == (step.off is not None and (step.factor < p or q > 1))
        if step.off_gammas:
            assert step.off == math.prod(tables[side].gamma(k) for side, k in step.off_gammas)
    x = f.solve(b)
    assert [step.value for step in steps[::-1][: min(rows, 7)]] == list(x[:rows])
    assert list(leading_product(A, x, rows)) == list(b[:rows])
