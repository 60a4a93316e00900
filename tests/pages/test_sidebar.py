from fractions import Fraction

import numpy as np
import pytest

from pages.model.problem import PRESETS
from tests.pages.driving import (
    built,
    click,
    enter,
    go,
    problem,
    query,
    said,
    visit,
    widget,
)


def test_the_first_table_can_be_checked_by_hand():
    at = visit()
    f = built(at).outcome
    assert (f.n, f.p, f.q, f.arithmetic) == (8, 3, 1, "exact")
    assert {abs(step.value) for step in f.steps()} <= {1, 2, 3}


def test_starting_data_never_change_the_matrix():
    at = visit()
    A, starts = built(at).A.toarray(), set()
    for preset in [*PRESETS][::-1]:
        enter(at, "preset", preset)
        assert (built(at).A.toarray() == A).all()
        assert query(at)["start"] == preset
        starts.add(tuple(built(at).start))
    assert len(starts) == len(PRESETS)


@pytest.mark.parametrize(
    ("text", "value"), [("7/3", Fraction(7, 3)), ("-0.5", -0.5), ("1+2i", 1 + 2j)]
)
def test_a_typed_value_reaches_its_cell_on_every_page(text, value):
    at = enter(visit(), "start-3", text)
    assert built(go(at, "factors")).outcome.start == (1, value, 1)
    assert built(go(go(at, "method"), "residual")).start == [1, value, 1]
    assert widget(at, "start-3").value == text


def test_a_typing_mistake_is_named_and_loses_nothing():
    at = enter(visit(), "start-2", "5")
    enter(at, "start-6", "1,5")
    assert "γ₆: “1,5” is not a number. Use a decimal point: 1.5." in said(at.sidebar, "error")
    enter(at, "start-3", "4")
    assert widget(at, "start-6").value == "1,5"
    assert built(at).start == [5, 4, 1]


def test_typed_values_keep_their_cells_when_p_changes():
    at = enter(visit(query="start=5,6,7"), "p", 4)
    assert built(at).start == [5, 6, 1, 7, 1, 1]


def test_an_example_that_fixes_the_band_shows_it():
    at = enter(visit(), "matrix", "beam")
    assert (widget(at, "p").value, widget(at, "p").disabled) == (2, True)
    assert "This matrix fixes p = 2 and q = 2." in said(at.sidebar)
    enter(at, "matrix", "whole")
    assert (built(at).A.p, built(at).A.q) == (3, 1)


def test_typed_diagonals_decide_the_matrix():
    at = enter(visit(query="matrix=constant&n=4"), "diagonals", "2 3 1")
    np.testing.assert_array_equal(built(at).A.toarray()[3], [0, 2, 3, 1])
    enter(at, "diagonals", "2, x, 1")
    assert "Value 2: “x” is not a number" in said(at.sidebar, "error")
    assert problem(at).diagonals == "2,3,1"


def test_a_breakdown_offers_another_start():
    at = visit("factors", "matrix=constant&diagonals=2,3,1&start=3")
    assert "γ₅" in said(at, "warning")
    assert not click(at, "Try ones").warning
