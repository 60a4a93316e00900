"""The present problem's worksheet, for print and for LaTeX."""

from fractions import Fraction

import numpy as np
import pytest

from darboux.base import InputError
from darboux.export import keys_latex
from pages.model.built import build_problem
from pages.model.link import problem_at
from pages.model.worksheets import SHEET_ROWS, latex_exercise, own_exercise
from tests.pages.driving import go, problem, said, upload, visit

OWN = "matrix=typed&entries=5,2,,;3,7,1,;2,4,9,3;,2,3,8&start=1"


def solves_its_system(sheet):
    return (sheet.A.toarray() @ sheet.f.substitute(sheet.b) == sheet.b).all()


def test_a_worksheet_holds_the_present_problem_and_the_lecturers_b():
    own = problem_at(f"{OWN}&rhs=typed&b=1,0.1,-7/3,4&arithmetic=float32")
    for sheet in (own_exercise(own, SHEET_ROWS), latex_exercise(own)):
        assert (sheet.A.toarray() == build_problem(problem_at(OWN)).A.toarray()).all()
        assert sheet.f.start == (1,)
        assert list(sheet.b) == [1, Fraction(1, 10), Fraction(-7, 3), 4]
        assert solves_its_system(sheet)
    assert r"\tfrac{7}{3}" in keys_latex([latex_exercise(own)])


@pytest.mark.parametrize("n", [20, 500])
def test_a_long_matrix_gives_its_leading_block_and_says_so(n):
    own = problem_at(f"matrix=constant&n={n}&diagonals=0.1,1,4,1&start=0.3&rhs=ones")
    sheet = own_exercise(own, SHEET_ROWS)
    assert sheet.name.endswith(f"only its first 10 of {n} rows and columns")
    assert (sheet.A.toarray()[2, 0], sheet.f.start) == (Fraction(1, 10), (Fraction(3, 10),))
    assert list(sheet.b) == [1] * 10
    assert solves_its_system(sheet)


@pytest.mark.parametrize(
    "text",
    [
        "7,2,1,0,0,1\n3,8,-1,2,0,2\n2,4,9,3,1,3\n0,2,-3,11,2,4\n0,0,1,4,9,5",
        "2,1,0,0,1\n0,5,1,0,2\n3,1,6,2,3\n0,1,2,7,4",  # The solver reorders this one.
    ],
)
def test_an_upload_of_whole_numbers_gets_its_worksheet_as_it_is(text):
    at = go(upload(visit("solve"), "mine.csv", text.encode()), "worksheet")
    assert problem(at).arithmetic == "exact"
    assert not at.warning
    sheet = own_exercise(problem(at), SHEET_ROWS)
    rows = np.loadtxt(text.splitlines(), delimiter=",")
    assert (np.column_stack([sheet.A.toarray(), sheet.b]) == rows).all()
    assert solves_its_system(sheet)
    assert latex_exercise(problem(at)).f.start == sheet.f.start


@pytest.mark.parametrize(
    ("query", "reason"),
    [
        ("p=5", "p from 1 to 4"),
        ("n=2", "at least 3 rows"),
        ("q=5", "q up to 4"),
        ("start=golden", "no complex numbers"),
        ("start=2,2,1", "γ₄"),
        ("rhs=typed&b=1,2", "b has 2 values"),
    ],
)
def test_a_problem_that_makes_no_worksheet_says_why(query, reason):
    assert reason in said(visit("worksheet", query), "warning")


def test_long_fractions_are_printed_with_a_word_of_caution_and_refused_for_latex():
    query = "matrix=dominant&start=ones"
    assert "much to do by hand" in said(visit("worksheet", query), "info")
    with pytest.raises(InputError, match="too long"):
        latex_exercise(problem_at(query))
