"""What Jupyter shows."""

import re
from fractions import Fraction

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.base import gamma_name, short


def cells(html):
    return dict(re.findall(r"<small[^>]*>(.*?)</small>&ensp;(.*?)</td>", html))


def test_a_small_factorization_shows_both_tables_and_its_growth():
    f = darboux.factorize(gallery.diagonally_dominant(7, 3, 2, 1, True).matrix, "ones")
    expected = {
        gamma_name(k, table.side): short(table.gamma(k))
        for table in (f.table, f.upper_table)
        for k in range(1, table.size + 1)
    }
    assert cells(f._repr_html_()) == expected
    assert f"The growth is {short(f.growth, 3)}." in f._repr_html_()


def test_a_large_one_is_cut_short():
    f = darboux.factorize(gallery.diagonally_dominant(60_000, 2, 2, 1, False).matrix, "ones")
    html = f._repr_html_()
    assert "rows 1 to 10 of 60,000" in html
    assert cells(html)["γ₂₉"] == short(f.gamma(29))
    assert f"The growth is {short(f.growth, 3)}." in html


def test_a_breakdown_is_shown_even_far_down():
    A = gallery.constant_diagonals(50, 2, [2, 3, 1], True).matrix
    with pytest.raises(darboux.BreakdownError) as caught:
        darboux.factorize(A, [Fraction(2**21 - 1, 2**20 - 1)])
    html = caught.value.table._repr_html_()
    assert cells(html)[gamma_name(caught.value.gamma_index)] == "breakdown"
    assert "rows 12 to 21 of 50" in html


def test_a_solution_shows_x_its_method_and_its_digits():
    s = darboux.solve(np.eye(30) * 4, np.arange(30 * 12).reshape(30, 12))
    html = s._repr_html_()
    assert re.findall("<td>(.*?)</td>", html) == [short(x) for x in s.x[:10, :9].flat]
    assert f"the Darboux factors. About {int(s.digits)} digits" in html
    assert "The first 10 of 30 rows. The first 9 of 12 columns." in html
    assert "It is exact" in darboux.solve([[3]], [1], arithmetic="exact")._repr_html_()
    assert "LAPACK" in darboux.solve([[0, 1], [1, 0]], [1, 2])._repr_html_()
