"""The page Solve your matrix solves the A and the b that it shows, and no others."""

import numpy as np
import pytest

from pages.model import problem_file as file_module
from pages.model.link import problem_at
from pages.model.problem_file import problem_file, saved_problem
from pages.widgets import sharing
from tests.pages.driving import (
    built,
    charts,
    click,
    downloaded,
    enter,
    go,
    problem,
    said,
    shared,
    steer,
    upload,
    visit,
    widget,
)

A = np.array([[4, 1, 0], [2, 5, 1], [1, 2, 7]])
ROWS = b"4,1,0\n2,5,1\n1,2,7\n"
# This is how the releases wrote A, whatever its b.
RELEASED = """%%MatrixMarket matrix coordinate real general
%darboux-problem 1
%darboux-options arithmetic=exact&start={start}&upper_start=zeros&start_seed=1&{rhs}&seed=1
{size}
"""
ENTRIES = "3 3 8\n3 1 1\n2 1 2\n3 2 2\n1 1 4\n2 2 5\n3 3 7\n1 2 1\n2 3 1"


def x(at):
    return at.session_state.viewer.cache["system"][1].outcome.x


def paste(at, text, rhs=None):
    widget(at, "matrix-text").set_value(text)
    if rhs is not None:
        widget(at, "rhs-text").set_value(rhs)
    return click(at, "Solve")


def with_rhs_file():
    return upload(upload(visit("solve"), "a.csv", ROWS), "b.csv", b"6\n15\n26\n", "rhs-file")


@pytest.mark.parametrize(
    ("text", "expected"),
    [("4,1,0,9\n2,5,1,10\n1,2,7,11\n", [2, 1, 1]), ("2,1,4\n1,3,7\n", [1, 2]), ("2,1\n1,3\n", 1)],
)
def test_a_new_matrix_brings_its_own_b_or_none(text, expected):
    at = with_rhs_file()
    np.testing.assert_allclose(x(at), [1, 2, 3])
    np.testing.assert_allclose(x(upload(at, "next.csv", text.encode())), expected)
    assert widget(at, "rhs-file").value is None
    at = paste(paste(visit("solve"), ROWS.decode(), "6 15 26"), text)
    np.testing.assert_allclose(x(at), expected)
    assert widget(at, "rhs-text").value == ""


def test_a_corrected_paste_keeps_the_b_that_stands_beside_it():
    at = paste(paste(paste(visit("solve"), "2 1; 1 9", "4 7"), "2 1; 1 x3"), "2 1; 1 3")
    np.testing.assert_allclose(x(at), [1, 2])
    assert widget(at, "rhs-text").value == "4 7"


def test_b_may_come_first_and_may_be_taken_away():
    at = upload(visit("solve"), "b.csv", b"6\n15\n26\n", "rhs-file")
    assert "“b.csv” waits for its matrix" in said(at)
    np.testing.assert_allclose(x(upload(at, "a.csv", ROWS)), [1, 2, 3])
    assert "b is from “b.csv”" in said(at)
    assert "b is from “b.csv”" in said(enter(at, "rhs-file", None))  # The next file may follow.
    assert "“b.csv” is set aside" in said(click(at, "Go on without this b"), "info")
    assert problem(at).upload.b is None


def test_b_goes_to_the_matrix_that_the_form_names_and_leaves_its_start():
    at = paste(upload(visit("solve"), "a.csv", ROWS), "5 1 0; 1 5 1; 1 1 5")
    assert widget(at, "matrix-file").value is None
    upload(steer(at, "start-2", "9"), "b.csv", b"6\n7\n7\n", "rhs-file")
    np.testing.assert_allclose(x(at), 1)
    assert problem(at).start == "9"


def test_a_refused_b_is_named_and_the_next_one_is_taken():
    at = upload(upload(visit("solve"), "a.csv", ROWS), "short.csv", b"1\n2\n", "rhs-file")
    assert "“short.csv” does not go with “a.csv”. The file for b has 2 entries" in said(at, "error")
    np.testing.assert_allclose(x(upload(at, "b.csv", b"6\n15\n26\n", "rhs-file")), [1, 2, 3])


@pytest.mark.parametrize(
    ("rhs", "b"),
    [
        ("rhs=typed&b=1,1/2,-3", [1, 0.5, -3]),
        ("rhs=ones&b=", [1, 1, 1]),
        ("rhs=random&b=", np.random.RandomState(1).randint(-100, 101, 3) / 100),
        ("rhs=known&b=", A @ [1, 2, 3]),
    ],
)
def test_a_problem_file_opens_with_its_b_and_so_does_its_link(rhs, b):
    saved = problem_file(problem_at(f"matrix=typed&entries=4,1,;2,5,1;1,2,7&{rhs}"))
    for text in (saved, RELEASED.format(start="0", rhs=rhs, size=ENTRIES)):
        at = upload(visit("solve"), "problem.mtx", text.encode())
        for shown in (at, visit("solve", shared(at))):
            assert "No b was given" not in said(shown)
            np.testing.assert_allclose(A @ x(shown), b)
    np.testing.assert_allclose(x(upload(at, "b.csv", b"9\n10\n11\n", "rhs-file")), [2, 1, 1])


def test_a_b_chosen_on_another_page_is_named_and_the_files_own_is_one_click_away():
    at = go(enter(go(with_rhs_file(), "residual"), "rhs", "ones"), "solve")
    np.testing.assert_allclose(A @ x(at), 1)
    assert "b is all ones" in said(at)
    assert "b.csv" not in said(at)
    np.testing.assert_allclose(x(click(at, "Use the b that came with A")), [1, 2, 3])


def test_a_chosen_b_of_a_reordered_matrix_is_solved_in_the_files_order():
    at = steer(upload(visit("solve"), "a.csv", ROWS), "arithmetic", "float64")
    at = go(steer(at, "ordering", "rcm"), "residual")
    go(enter(enter(at, "rhs", "typed"), "b", "6, 15, 26"), "solve")
    np.testing.assert_allclose(x(at), [1, 2, 3])
    order = built(at).matrix.permutation
    go(enter(go(at, "residual"), "rhs", "known"), "solve")
    np.testing.assert_allclose(x(at)[order], [1.1, 2.1, 3.1])


def test_a_link_keeps_every_right_hand_side_and_the_one_that_is_shown():
    at = upload(with_rhs_file(), "three.txt", b"6 9 5\n15 10 8\n26 11 10\n", "rhs-file")
    again = visit("solve", shared(enter(at, "column", 2)))
    np.testing.assert_allclose(x(again).T, [[1, 2, 3], [2, 1, 1], [1, 1, 1]])
    assert widget(again, "column").value == 2


@pytest.mark.parametrize(("options", "expected"), [("", 1), ("&rhs=typed&b=6,15,26", [1, 2, 3])])
def test_an_older_link_to_this_page_shows_the_same_x(options, expected):
    at = visit("solve", f"matrix=typed&n=3&entries=4,1,;2,5,1;1,2,7&arithmetic=float64{options}")
    np.testing.assert_allclose(x(at), expected)


@pytest.mark.parametrize(
    "damage", ["entries=1,2;3", "file_b=1,2,3", "file_b=1,x", "permutation=0,0", "p=99"]
)
def test_a_damaged_link_of_an_upload_is_refused(damage):
    at = visit("solve", f"matrix=upload&file=a.csv&entries=2,1;1,3&{damage}")
    assert "“a.csv” is damaged" in said(at, "warning")
    assert not at.metric


def test_a_problem_file_keeps_a_diagonal_of_zeros_and_names_its_matrix():
    name, data = saved_problem(problem_at("matrix=constant&p=3&diagonals=0,1,2,5,1&start=ones"))
    assert name == "darboux-constant-diagonals.mtx"
    at = upload(visit("solve"), name, data)
    assert "a problem file of “Constant diagonals”" in said(at)
    assert (built(at).A.p, built(at).start) == (3, [1, 1, 1])
    size = "4 4 7\n1 1 5\n2 2 5\n3 3 5\n4 4 5\n2 1 2\n3 1 1\n4 2 1"
    upload(at, "older.mtx", RELEASED.format(start="1,2,3", rhs="rhs=known", size=size).encode())
    assert (built(at).A.p, built(at).start) == (3, [1, 2, 3])


def test_a_large_problem_file_is_compressed_and_one_that_stays_too_large_says_so(monkeypatch):
    large = problem_at("matrix=dominant&n=300&start=7&arithmetic=float32")
    monkeypatch.setattr(file_module, "UPLOAD_BYTES", 10_000)
    name, data = saved_problem(large)
    assert name.endswith(".mtx.gz")
    assert len(data) < 10_000
    at = upload(visit("solve"), name, data)
    assert (problem(at).n, problem(at).start, problem(at).arithmetic) == (300, "7", "float32")
    at = visit(query="handouts=1")
    assert "Even compressed" not in said(click(at, "Problem file"))
    monkeypatch.setattr(sharing, "UPLOAD_BYTES", 100)
    assert downloaded(at, "Problem file")
    assert "Even compressed" in said(at, "warning")


def test_a_corrected_file_keeps_its_b_and_says_what_moved():
    at = upload(with_rhs_file(), "a.csv", ROWS.replace(b"7", b"x7"))
    at = upload(at, "a.csv", ROWS.replace(b"7", b"9"))
    new = np.linalg.solve(A + np.diag([0, 0, 2]), [6, 15, 26])
    np.testing.assert_allclose(x(at), new)
    assert f"1 entry of A changed. x moved by up to {abs(new - [1, 2, 3]).max():.3}," in said(at)
    faint, line = charts(at)[0]["data"]
    assert (faint["name"], "opacity" in faint, "opacity" in line) == ("x, earlier", True, False)
    assert "changed" not in said(upload(at, "a.csv", b"2,1,4\n1,3,7\n"))


def test_a_new_b_of_the_same_size_waits_for_one_new_a():
    at = upload(with_rhs_file(), "b2.csv", b"2\n3\n4\n", "rhs-file")
    np.testing.assert_allclose(x(upload(at, "a2.csv", b"9,-7,0\n-4,9,-2\n0,-5,9\n")), 1)
    assert "“b2.csv” is set aside" in said(upload(at, "a3.csv", ROWS))
    assert "set aside" not in said(click(at, "Drop it"))


def test_an_as_own_b_wins_over_one_that_waits_and_a_sample_uses_none_up():
    at = click(upload(visit("solve"), "b.csv", b"4\n7\n", "rhs-file"), "A loaded beam")
    assert "“b.csv” waits" in said(at)
    np.testing.assert_allclose(x(upload(at, "a.csv", b"2,1,3\n1,3,4\n")), [1, 1])
    np.testing.assert_allclose(x(click(at, "Use this b")), [1, 2])


def test_dropping_a_refused_b_keeps_the_one_in_use():
    at = click(upload(with_rhs_file(), "short.csv", b"1\n2\n", "rhs-file"), "Drop it")
    assert not at.error
    np.testing.assert_allclose(x(at), [1, 2, 3])


def test_a_typed_b_is_set_aside_and_one_can_be_pasted_for_a_file():
    at = upload(visit("solve", "matrix=typed&entries=1,;,1&rhs=typed&b=4,7"), "a.csv", b"2,1\n1,3")
    np.testing.assert_allclose(x(click(at, "Use this b")), [1, 2])
    upload(at, "next.csv", ROWS).text_area(key="asked-b").set_value("6 15 26")
    np.testing.assert_allclose(x(click(at, "Solve for this b")), [1, 2, 3])
    np.testing.assert_allclose(x(paste(at, "", "9 10 11")), [2, 1, 1])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (".1,.2,.3,.6\n.4,.5,.6,1.5\n.7,.8,.9,2.4", "has infinitely many solutions."),
        ("0,1,2\n0,3,6.000000000000000000001", "has no solution"),
        (
            "u,v,|,Sun,Rain\n1,2,|,3,1\n2,4,|,6,1",
            "many solutions for “Sun”, and no solution for “Rain”",
        ),
        ("1,2\n2,4", "Give b"),
    ],
)
def test_a_small_singular_system_says_how_many_solutions_it_has(text, words):
    assert words in said(upload(visit("solve"), "s.csv", text.encode()), "error")


def test_a_b_that_was_undone_does_not_come_back():
    at = paste(paste(visit("solve"), "2 1; 1 9", "4 7"), "2 1; 1 9", "5 5")
    np.testing.assert_allclose(x(paste(click(at, "Undo"), "2 1; 1 3")), [1, 2])
