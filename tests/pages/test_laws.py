"""The lab's views against N and p."""

import numpy as np
import pytest

import darboux
from darboux.base import leading
from pages.model.built import build_problem
from pages.model.laws import against_n, against_p, finding
from pages.model.limits import LAW_WORK, row_work
from pages.model.link import problem_at
from tests.pages.driving import built, charts, enter, go, query, said, upload, visit


def study(link, against=against_n):
    return against(build_problem(problem_at(link)))


# The medians at N = 10, 100, 1,000 and 10,000 come from 200 other starts.
@pytest.mark.parametrize(
    ("link", "real", "other", "sentence"),
    [
        ("matrix=constant&diagonals=2,3,1", [1] * 4, [1] * 4, "stays bounded, whether"),
        (
            "matrix=whittaker",
            [2.9, 22, 240, 3200],
            [3.9, 7.6, 20, 20],
            "real starts rises about like N, and that of complex starts stays bounded",
        ),
        ("matrix=dominant&p=2", [10, 18, 77, 1400], [10, 18, 77, 1400], "about like N, whether"),
    ],
)
def test_the_laws_in_n_are_reproduced(link, real, other, sentence):
    found = study(link)
    medians = found.spread[np.isin(found.x, [10, 100, 1000, 10000]), :, 1]
    np.testing.assert_allclose(medians.T, [real, other], rtol=0.25)
    assert sentence in finding(found)


def test_each_diagonal_of_a_dominant_matrix_about_triples_the_growth():
    studies = [study(f"matrix=dominant&n=40&seed={seed}", against_p) for seed in range(1, 10)]
    medians = np.median([found.spread[[0, 1, 2, 4, 6, 10], 0, 1] for found in studies], axis=0)
    assert abs(np.log2(medians / [9, 45, 120, 1200, 8700, 6e5])).max() < 1
    assert all(2.5 < found.laws[0].rate < 3.5 for found in studies)


def test_where_no_law_fits_that_is_said():
    assert "no simple law fits" in finding(study("matrix=typed&entries=1,1,;3,1,1;2,3,1"))
    assert "no simple law fits" in finding(study("matrix=whole"))


@pytest.mark.parametrize(("n", "rows", "widest"), [(8, 8, 7), (100, 100, 12), (5000, 300, 12)])
def test_against_p_has_the_users_n_where_that_is_quick(n, rows, widest):
    at = visit("stability", f"matrix=dominant&n={n}&start=ones&arithmetic=float64&law=p")
    found = against_p(built(at))
    assert found.x[-1] == widest
    assert found.present[1] == pytest.approx(
        darboux.factorize(leading(built(at).A, rows), 1).growth
    )
    assert f"Growth against p at N = {rows}." in said(at)
    assert ("Your N = 5,000 would take too long" in said(at)) == (n > rows)


def test_the_present_start_ends_at_a_breakdown_that_rounding_would_miss():
    at = visit("stability", "matrix=constant&diagonals=2,3,1&start=7/3&law=n")
    assert "Where this start is not drawn, it breaks down" in said(at)
    assert not np.isfinite(study("matrix=constant&diagonals=2,3,1&start=7/3").present).any()


def test_the_verdict_above_a_law_names_its_n_and_one_point_makes_no_chart():
    assert "At N = 8, this start is safe" in said(visit("stability", "matrix=whittaker&law=n"))
    at = visit("stability", "matrix=pascal&n=13&law=n")
    assert "only one point, at N = 13" in said(at)
    assert [chart["layout"]["xaxis"]["title"]["text"] for chart in charts(at)] == ["Growth"]


def test_an_upload_is_studied_by_its_leading_blocks_and_has_no_view_against_p():
    cells = [(i, j) for i in range(1, 151) for j in range(max(i - 2, 1), i + 1)]
    text = "\n".join(f"{i} {j} {9 if i == j else 1 + (i * j) % 3}" for i, j in cells)
    at = enter(visit("stability", "matrix=dominant"), "law", "p")
    assert query(at)["law"] == "p"
    at = go(upload(go(at, "solve"), "band.txt", text.encode()), "stability")
    assert charts(at)[0]["layout"]["xaxis"]["ticktext"] == ["10", "20", "50", "100", "150"]
    problem = built(at)
    expected = darboux.factorize(leading(problem.A, 50), problem.start).growth
    assert against_n(problem).present[2] == pytest.approx(expected)


@pytest.mark.parametrize("link", ["p=12&q=12&n=200000", "p=2&q=0&n=1000000", "p=1&q=2&n=3"])
def test_the_work_is_bounded_whatever_the_size(link):
    (case,) = study(f"matrix=dominant&arithmetic=float64&{link}").cases
    assert LAW_WORK / 3 < case.A.n * row_work(case.A) <= LAW_WORK


def test_a_zero_pivot_further_down_ends_the_study_there():
    assert study("matrix=constant&n=3&p=2&diagonals=1,2,2,1").x[-1] == 3
