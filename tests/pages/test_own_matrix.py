"""Editing A in place, and teaching with it."""

import re
from fractions import Fraction
from urllib.parse import parse_qsl, urlencode

import pytest

from darboux.factor.cost import printed_operations
from pages.course.own_class import class_with
from pages.course.plan import CLASS
from pages.model.built import build_problem
from pages.model.catalogue import CATALOGUE
from pages.model.editing import edited
from pages.model.link import problem_at
from pages.model.own_matrix import with_entries
from pages.model.problem import Problem
from pages.model.rhs import right_hand_side
from pages.model.upload import ReadRequest, Upload
from pages.model.upload_problem import problem_from_upload
from pages.player.data import player_data
from pages.player.transformation import transformation_frames
from pages.state import events, slides
from pages.state.links import open_link, return_from_deck
from pages.state.state import State
from pages.upload.events import load
from tests.pages.driving import ROOT, address, said, visit

OWN = "matrix=typed&entries=2,1,,,;4,3,1,,;2,5,5,1,;,3,7,5,1;,,1,2,6&start=1"


@pytest.mark.parametrize("matrix", CATALOGUE)
def test_an_edit_changes_one_entry_of_any_example_and_keeps_its_start(matrix):
    problem = problem_at(f"matrix={matrix}&n=6" if matrix != "typed" else "matrix=typed")
    before, after = map(build_problem, (problem, with_entries(problem, [(2, 2, "70/3")])))
    expected = before.A.toarray()
    expected[2, 2] = Fraction(70, 3)
    assert (after.A.toarray() == expected).all()
    assert (after.start, after.upper_start) == (before.start, before.upper_start)


def test_an_entry_outside_the_band_widens_it_and_the_start_keeps_its_cells():
    after = build_problem(with_entries(problem_at("start=5,6,7"), [(4, 0, "1"), (0, 2, "3")]))
    assert (after.A.p, after.A.q, after.start) == (4, 2, [5, 6, 1, 7, 1, 1])


def test_an_edited_upload_keeps_its_b():
    given = Upload(ReadRequest("pasted text", "4 1 0 6\n2 5 1 15\n1 1 6 21"))
    problem = with_entries(problem_from_upload(given, Problem()), [(0, 0, "5")])
    after = build_problem(problem)
    assert after.A.toarray().tolist() == [[5, 1, 0], [2, 5, 1], [1, 1, 6]]
    assert right_hand_side(problem, after)[0].tolist() == [6, 15, 21]


@pytest.mark.parametrize(("corner", "arithmetic"), [("1/3", "exact"), ("0.3", "float64")])
def test_a_small_matrix_of_whole_numbers_and_fractions_opens_exactly(corner, arithmetic):
    given = Upload(ReadRequest("pasted text", f"{corner} 1 0\n2 5 1\n1 1 6", origin="paste"))
    given.solve()
    assert build_problem(load(State(), given, None).problem).arithmetic == arithmetic


def taught(query=OWN, number=1):
    state = open_link(State(), "", parse_qsl(query))
    return slides.open_slide(state, class_with(state.problem), number)


def test_the_class_begins_with_the_lecturers_matrix_and_names_each_example():
    state = taught()
    A, own = build_problem(problem_at(OWN)).A.toarray().tolist(), []
    for number in range(1, len(CLASS) + 1):
        state = slides.go_to_slide(state, number, at_end=True)
        shown = build_problem(state.problem)
        if shown.A.toarray().tolist() == A:
            own.append(number)
        is_named = slides.current_slide(state).caption.startswith("An example: ")
        assert is_named == (number not in [*own, 13])
        assert bool(shown.leading_tables.breakdowns) == (number == 5)
    assert own == [1, 2, 3, 4, 5, 8, 9, 11]
    assert slides.leave_deck(state).problem == problem_at(OWN)


@pytest.mark.parametrize("query", [OWN, "matrix=dominant", "matrix=poisson&n=9&p=3"])
def test_each_slide_opens_at_its_end_without_a_complaint(query):
    state = taught(query)
    for number in (1, 2, 3, 4, 5, 8, 9, 11):
        state = slides.go_to_slide(state, number, at_end=True)
        at = visit(state.page or "gamma_table", urlencode(address(state)))
        assert "The link" not in said(at)


def test_the_slides_on_a_start_lead_to_a_breakdown_and_to_lost_digits():
    state = taught("matrix=poisson&n=9&p=3")
    broken, spoiled = (slides.go_to_slide(state, number, at_end=True) for number in (5, 8))
    assert broken.view["from"] == "a"  # From A the player ends at the breakdown.
    assert build_problem(broken.problem).leading_tables.breakdowns
    assert build_problem(spoiled.problem).outcome.growth > 10**6


def test_a_reload_at_the_breakdown_leaves_the_later_slides_their_start():
    broken = slides.go_to_slide(taught(), 5, at_end=True)
    reloaded = open_link(State(), "", list(address(broken).items()))
    assert reloaded.problem == broken.problem != problem_at(OWN)
    assert slides.go_to_slide(reloaded, 8).problem == problem_at(OWN)


def test_an_old_link_to_the_class_with_a_matrix_keeps_its_slide_and_goes_on_with_that_matrix():
    state = open_link(State(), "", parse_qsl(f"{OWN}&slide=2&own=1&present=1&step=4"))
    assert (state.problem, state.view["step"]) == (problem_at(OWN), "4")
    assert slides.current_slide(state).caption == CLASS[1].caption
    assert slides.go_to_slide(state, 4).problem == problem_at(OWN)


def test_an_entry_changed_on_a_slide_stays_unless_it_ends_the_class():
    state = slides.go_to_slide(events.set_entries(taught(number=2), [(1, 1, "7")]), 3)
    state = slides.go_to_slide(events.set_entries(state, [(0, 0, "0")]), 4)
    corrected = with_entries(problem_at(OWN), [(1, 1, "7")])
    assert state.problem == corrected
    state = return_from_deck(slides.go_to_slide(state, 13), "", parse_qsl(OWN), is_own=True)
    assert state.problem == corrected
    assert events.undo(state).problem == problem_at(OWN)


def test_a_matrix_that_cannot_be_transformed_leaves_that_slide_its_example():
    link = "matrix=typed&entries=2,1,1,,;4,5,-1,2,;-2,5,1,2,1;,3,3,4,1;,,-2,1,5"
    assert class_with(problem_at(link))[10].query == CLASS[10].query
    frames = transformation_frames(build_problem(problem_at(link)).outcome)
    assert "next step" not in frames[0]["caption"]


def test_the_way_out_of_a_breakdown_keeps_whole_numbers_if_it_can():
    link = "matrix=typed&entries=2,1,,,;,5,-1,,;-2,5,1,2,;6,,3,4,1;,3,-2,1,5"
    remedy = player_data(build_problem(problem_at(link)))["remedies"]["lower"]
    mended = build_problem(edited(problem_at(link), start=remedy["preset"]))
    assert (mended.outcome.arithmetic, mended.outcome.start) == ("exact", (2, 2, 2))


def test_without_a_table_the_page_does_not_describe_one():
    text = said(visit("gamma_table", "matrix=typed&entries=2,1,;4,2,1;1,1,5"))
    assert "is zero" in text
    assert "the first 1 row" not in text


def test_the_map_of_the_paper_has_every_equation_and_its_links_open():
    text = (ROOT / "pages" / "course" / "method.md").read_text("utf-8")
    cited = " ".join(re.findall(r"^\| (.*?) \|", text, re.M))
    assert set(re.findall(r"\((\d+)\)", cited)) == {str(k) for k in range(1, 18)}
    for page, query in set(re.findall(r"\]\(\./(\w*)\?(.*?)\)", text)):
        assert "The link" not in said(visit(page or "gamma_table", query))


def test_the_errata_give_the_corrected_count():
    n, p = 10, 3
    first = p * (p + 1 + (p - 3) * 2 ** (p - 1)) // 2
    second = (n - p) * (p + 1 + (p - 2) * 2 ** (p - 1))
    assert first + second == printed_operations(n, p) + p * (n - p)
    assert f"is then {first + second}, and not {printed_operations(n, p)}" in said(visit("method"))
