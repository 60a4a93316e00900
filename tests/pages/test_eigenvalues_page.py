import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.base import short
from pages.player.transformation import transformation_frames
from tests.pages.driving import built, charts, click, downloaded, problem, run, said, visit
from tests.pages.test_residual_and_factors import values


def column(frame, part, j):
    return [row[j][0] for row in frame["parts"][part]["rows"] if row[j]]


def test_a_matrix_without_a_proof_gets_its_own_eigenvalues_from_lapack():
    at = run(visit("eigenvalues"))  # The second run takes them from the cache.
    assert "LAPACK’s, with no proof" in said(at)
    assert "γ₁, in the 1st row, is negative" in said(at)
    (drawn,) = charts(at)[-1]["data"]
    shown = values(drawn["x"]) + 1j * values(drawn["y"])
    assert shown == pytest.approx(np.sort(np.linalg.eigvals(built(at).A.toarray().astype(float))))
    assert downloaded(at, "Eigenvalues as CSV")
    at = click(at, "Hilbert")
    assert problem(at).matrix == "hilbert"
    assert "LAPACK" not in said(at)
    assert downloaded(at, "Eigenvalues as CSV")


def test_the_first_example_opens_on_a_named_example_and_any_other_matrix_on_itself():
    at = visit("eigenvalues")
    assert "An example: the multiple Laguerre matrix with N = 30" in at.markdown[1].value
    shown = charts(at)[:2]
    assert shown == charts(click(at, "Multiple Laguerre"))
    assert "An example" not in said(visit("eigenvalues", "matrix=typed"))


def test_an_eigenvalue_below_float64s_range_leaves_lapacks():
    at = visit("eigenvalues", "matrix=typed&entries=0,1e-200;1e-200,1")
    assert all(words in said(at) for words in ("with no proof", "outside float64’s range"))


def test_zeros_of_a_matrix_in_floats_are_shown_as_zeros():
    A = gallery.poisson(6, 3, False).matrix
    shown = transformation_frames(darboux.factorize(A, [0.3, 0.7, 1.1], [0.3, 0.7, 1.1]))[0]
    texts = [cell[0] for row in shown["parts"][1]["rows"] for cell in row if cell]
    assert set(texts) == {"4", "−1", "0"}


def test_the_slider_grows_the_problem():
    at = visit("eigenvalues", "matrix=laguerre&n=5&p=2")
    assert "complex." not in said(at)
    at.main.slider[0].set_value(40)
    assert problem(run(at)).n == 40
    assert "of the 40 complex" in said(at)


def test_a_long_wait_is_asked_for_and_a_huge_matrix_refused():
    at = visit("eigenvalues", "matrix=spline&n=201")
    assert not at.get("plotly_chart")
    assert downloaded(click(at, "Compute all 201 eigenvalues"), "Eigenvalues as CSV")
    at = click(visit("eigenvalues", "matrix=spline&n=2001"), "Compute all 2,001 eigenvalues")
    assert all(words in said(at) for words in ("LAPACK’s, with no proof", "A has 2,001 rows"))
    assert "too long" in said(visit("eigenvalues", "matrix=convection&n=5000"))


@pytest.mark.parametrize(
    ("query", "reason"),
    [
        ("matrix=typed&entries=1,1;-1,2", "transformation stops"),
        ("matrix=typed&entries=1,2;,3", "no L⁽¹⁾ to move"),
        ("matrix=whittaker&start=golden", "may break down"),
        ("matrix=laguerre&n=4&p=2&start=-3", "may break down"),
    ],
)
def test_a_transformation_that_cannot_go_on_says_why(query, reason):
    at = visit("eigenvalues", query)
    frames = at.session_state.viewer.cache.get("transformation")
    assert reason in (frames[1][0][-1]["caption"] if frames else said(at))


def test_the_frames_show_the_solvers_step_and_unchanged_eigenvalues():
    example = gallery.whole_numbers(8, 3, 1, 1, True)
    f = darboux.factorize(example.matrix, example.start)
    before, moved, after = transformation_frames(f)
    assert [name for name, _ in moved["product"]] == ["L⁽²⁾", "L⁽³⁾", "U", "L⁽¹⁾"]
    assert column(after, 0, 3) == [short(x) for x in f.transformed().lower[-1].off]
    assert column(after, 0, 1) == column(before, 0, 2)
    assert after["parts"][1]["rows"] != before["parts"][1]["rows"]
    assert column(after, 2, 0) == column(before, 2, 0)
