import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import darboux
from pages.model.built import build_problem
from pages.model.link import from_options, problem_at, to_link
from pages.model.problem_file import open_file, problem_file, restore_problem
from pages.model.rhs import right_hand_side
from pages.model.upload import ReadRequest
from pages.upload.samples import FORMS, SAMPLES
from tests.pages.driving import (
    PAGES,
    ROOT,
    built,
    click,
    enter,
    go,
    problem,
    query,
    run,
    said,
    shared,
    state,
    steer,
    upload,
    visit,
    widget,
)
from tests.public_matrices import FOLDER, needs_public_matrices
from tests.reading.planted import as_lists

SYSTEM = b"4,1,0,6\n2,5,1,15\n0.1,2,6,22.1\n"
DATA = Path(__file__).parents[1] / "data"

READINGS = ROOT / "tests" / "data" / "readings" / "expected.json"


def solution(at):
    return at.session_state.viewer.cache["system"][1].outcome


def choose(at, words):
    system = next(x for x in state(at).form.refusal.alternatives if words in x.reading)
    return click(at, f"Use reading {system.number}")


def reopened(text):
    found, complaints = restore_problem(*open_file(ReadRequest("problem.mtx", text.encode())))
    assert not complaints
    return found


def test_an_upload_is_solved_and_becomes_the_problem_on_every_page():
    at = upload(visit("solve"), "system.csv", SYSTEM)
    np.testing.assert_allclose(solution(at).x, [1, 2, 3])
    assert "N = 3, p = 2, q = 1" in said(at)
    assert "Solved from the Darboux factors" in said(at, "success")
    for page in PAGES:
        assert problem(run(go(at, page))).matrix == "upload"
    assert "N = 3, p = 2, q = 1" in said(go(at, "solve"))
    steer(at, "arithmetic", "exact")
    assert built(at).A.toarray()[2, 0] == Fraction(1, 10)


def test_without_b_it_solves_for_ones_until_b_comes():
    at = upload(visit("solve"), "a.csv", b"2,1\n1,3\n")
    assert "No b was given. Upload it, or paste its 2 numbers" in said(at, "info")
    assert "A test, not your answer" in said(at)
    assert not at.success
    np.testing.assert_allclose(solution(at).x, [1, 1])
    upload(at, "b.csv", b"4\n7\n", key="rhs-file")
    np.testing.assert_allclose(solution(at).x, [1, 2])
    assert "b = A·1" not in said(at)


def test_a_link_to_this_page_shows_the_answer_again():
    at = visit("solve", shared(upload(visit("solve"), "system.csv", SYSTEM)))
    np.testing.assert_allclose(solution(at).x, [1, 2, 3])
    assert "Solved from the Darboux factors" in said(at, "success")
    assert problem(go(visit(query="matrix=typed"), "solve")).matrix == "typed"


def test_a_link_never_shows_x_in_another_order():
    at = steer(upload(visit("solve"), "system.csv", SYSTEM), "ordering", "rcm")
    np.testing.assert_allclose(solution(visit("solve", shared(at))).x, [1, 2, 3])
    older = visit("solve", "matrix=typed&entries=5,2;1,4&reordered=1")
    assert not older.metric
    assert "Open your file again" in said(older, "info")


def test_an_x_without_a_trusted_digit_is_not_called_solved_and_fractions_settle_it():
    at = upload(visit("solve"), "a.txt", b"0.1 0.2 0.3 1\n0.4 0.5 0.6 0\n0.7 0.8 0.9 0")
    assert "no solution" in said(at, "error")
    assert "solved" not in said(at).lower()
    assert not at.main.dataframe


def test_fractions_solve_what_float64_takes_for_singular():
    at = upload(visit("solve"), "a.txt", b"1 1 2\n1 1.00000000000000000003 2.00000000000000000001")
    assert "but not as you gave it" in said(at, "error")
    click(at, "Solve it in exact arithmetic")
    assert not at.error
    assert at.main.dataframe[0].value["As a fraction"].tolist() == ["5/3", "1/3"]


def test_pasted_text_and_band_storage():
    at = visit("solve")
    widget(at, "matrix-text").set_value("[0 1 1; 4 5 6; 2 3 0]")
    assert problem(click(at, "Solve")).upload is None
    choose(at, "SciPy")
    assert problem(at).upload.matrix.toarray().tolist() == [[4, 1, 0], [2, 5, 1], [0, 3, 6]]
    upload(at, "next.csv", b"0,1,1\n4,5,6\n2,3,0\n")
    assert problem(choose(at, "A matrix")).upload.matrix[0, 0] == 0


def test_a_triangle_can_be_switched_to_symmetric_and_back():
    at = upload(visit("solve"), "half.csv", b"4,0\n1,3\n")
    for mirrored in (True, False):
        assert problem(enter(at, "symmetric", mirrored)).upload.matrix[0, 1] == mirrored


def test_a_bad_file_is_refused_by_place_and_leaves_the_problem():
    at = upload(visit("solve"), "good.csv", SYSTEM)
    upload(at, "bad.csv", b"1,2,3\n4,oops,6\n7,8,9\n")
    assert "“oops”" in said(at, "error")
    assert "column 2" in said(at, "error")
    assert problem(at).upload.name == "good.csv"


def test_a_singular_matrix_gets_a_reason_and_no_answer():
    at = upload(visit("solve"), "singular.csv", b"1,2\n2,4\n")
    assert "singular" in said(at, "error")
    assert not at.success
    assert not at.metric


@pytest.mark.parametrize(
    ("sample", "kind", "words"),
    [
        ("A loaded beam", "success", "Solved from the Darboux factors"),
        ("A shuffled grid", "markdown", "reordered"),
        ("Zeros on the diagonal", "warning", "LAPACK solved this system"),
        ("Ill-conditioned", "warning", "digit"),
    ],
)
def test_each_sample_shows_its_point(sample, kind, words):
    at = click(visit("solve"), sample)
    assert words in said(at, kind)
    attempt = problem(at).upload.successful_attempt
    f = built(click(at, "Open in the stability lab")).outcome
    assert isinstance(f, Exception) == (attempt is None)
    assert len(SAMPLES) == 4


def test_one_viewer_never_sees_another_viewers_upload():
    first = click(visit("solve"), "A loaded beam")
    second = visit("solve", shared(first))
    assert problem(second).upload is None
    assert "“beam.csv” is no longer in memory" in said(second, "warning")
    assert not second.metric


def test_a_small_upload_travels_in_the_link():
    at = go(upload(visit("solve"), "system.csv", SYSTEM), "residual")
    other = visit("residual", shared(at))
    np.testing.assert_array_equal(built(other).outcome.table.values, built(at).outcome.table.values)
    assert right_hand_side(problem(other), built(other))[0].tolist() == [6, 15, 22.1]


@pytest.mark.parametrize(
    "text",
    [
        "n=6&p=3&q=2&start=7/3,1,-0.5&rhs=random&seed=9",
        "matrix=hilbert&n=4&arithmetic=float32&rhs=typed&b=1,2,3,1/3",
        "matrix=constant&n=5&diagonals=2i,1,4,1&start=golden&arithmetic=float64",
        "matrix=dominant&n=300&start=random&start_seed=5&arithmetic=float64",
        "matrix=constant&n=1&p=0&diagonals=5",
    ],
)
def test_a_problem_file_restores_an_example(text):
    before = problem_at(text)
    after = reopened(problem_file(before))
    a, b = build_problem(before), build_problem(after)
    np.testing.assert_array_equal(a.outcome.table.values, b.outcome.table.values)
    assert (a.arithmetic, a.upper_start) == (b.arithmetic, b.upper_start)
    np.testing.assert_array_equal(right_hand_side(before, a)[0], right_hand_side(after, b)[0])


def test_a_problem_file_restores_an_upload_on_the_page():
    at = click(visit("solve"), "A shuffled grid")
    steer(at, "start-2", "0.25+1i")
    assert not to_link(problem(at))[1]
    other = upload(visit("solve"), "problem.mtx", problem_file(problem(at)).encode())
    click(other, "Open in the γ table")
    assert built(other).start[0] == 0.25 + 1j
    np.testing.assert_array_equal(built(other).outcome.table.values, built(at).outcome.table.values)


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_problem_file_opens_whole(version):
    text = (DATA / f"problem-{version}.mtx").read_text()
    found = reopened(text)
    c = build_problem(found)
    assert c.A.toarray().tolist() == [[6, 0, 1], [1, 4, 0], [Fraction(1, 10), Fraction(7, 3), 5]]
    assert (c.start, c.upper_start, c.arithmetic) == ([Fraction(1, 2)], [3], "exact")
    assert right_hand_side(found, c)[0].tolist() == [9, 7, 8]
    assert problem_file(found) == (DATA / "problem-2.mtx").read_text()
    assert darboux.read_system(DATA / f"problem-{version}.mtx").rhs.tolist() == [7, 8, 9]
    assert build_problem(reopened("\ufeff" + text.replace("\n", "\r\n"))).start == c.start


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [("problem 1", "problem 3", "newer"), ("permutation 2 0 1", "permutation 2 2 1", "once each")],
)
def test_a_problem_file_that_cannot_be_trusted_is_refused(old, new, words):
    with pytest.raises(darboux.InputError, match=words):
        reopened((DATA / "problem-1.mtx").read_text().replace(old, new))


@needs_public_matrices
@pytest.mark.parametrize(
    "name", ["olm500.mtx", "bcsstk03.mtx", "pores_1.mtx", "494_bus.mat", "west0067.rua"]
)
def test_a_public_matrix_opens_everywhere_as_it_was_solved(name):
    at = upload(visit("solve"), name, (FOLDER / name).read_bytes())
    assert solution(at).backward_error < 1e-15
    go(at, "residual")
    is_refined = "to the rounding level" in said(at, "info")
    assert bool(at.success) or is_refined or solution(at).method == "lapack"
    for page in ("gamma_table", "factors", "stability"):
        go(at, page)


MATRIX_PAGES = ("gamma_table", "factors", "residual", "stability")


@pytest.mark.parametrize("title", FORMS)
def test_every_form_is_the_same_system(title):
    system = ReadRequest("example", FORMS[title]).read()
    A = np.diag([4, 5, 6, 7, 8]) + 2 * np.eye(5, k=-1) + np.eye(5, k=1)
    np.testing.assert_array_equal(system.matrix.toarray(), A)
    if "list" not in title:
        np.testing.assert_array_equal(system.rhs, A @ [1, 2, 3, 4, 5])


def test_fractions_the_link_and_the_problem_file_follow_the_chosen_reading():
    at = upload(visit("solve"), "diagonals.csv", b"2,2,2,2\n4,5,6,7,8\n0.1,1,1,1\n")
    lowest_first = state(at).form.refusal.alternatives[0].matrix.toarray()
    chosen = problem(choose(at, "highest first"))
    linked = problem_at(shared(at))
    np.testing.assert_array_equal(chosen.upload.matrix.toarray(), lowest_first.T)
    assert chosen.upload.exact.matrix.toarray()[1, 0] == Fraction(1, 10)
    for other in (linked, reopened(problem_file(chosen))):
        np.testing.assert_array_equal(build_problem(other).A.toarray(), lowest_first.T)


def test_a_file_with_filled_corners_is_offered_the_readings_that_fit():
    at = upload(visit("solve"), "corners.csv", b"2,1,7,6\n" * 7)
    assert problem(at).upload is None
    assert problem(choose(at, "columns, lowest first, then b, corners ignored")).upload.n == 7
    assert not at.error


def test_a_singular_upload_is_singular_on_every_page_and_in_its_link():
    at = upload(visit("solve"), "singular.csv", b"1,2,0\n2,4,0\n1,1,1\n")
    for page in MATRIX_PAGES:
        for shown in (go(at, page), visit(page, shared(at))):
            assert "singular" in said(shown, "error")
            assert "exchange" not in said(shown, "warning", "info")


def test_every_page_says_that_the_matrix_is_reordered_or_padded():
    at = upload(visit("solve"), "system.csv", SYSTEM)
    assert "reordered" not in said(go(at, "factors"), "info")
    enter(at, "ordering", "rcm")
    linked = shared(at)
    at = upload(go(at, "solve"), "gaps.csv", b"4,1,0,0\n1,4,1,0\n1,1,4,1\n0,0,1,4\n")
    steer(at, "padding", 1e-4)
    for page in MATRIX_PAGES:
        assert "reordered" in said(visit(page, linked), "info")
        assert "padded" in said(go(at, page), "info")


def test_the_link_of_one_large_upload_does_not_show_another():
    at = click(visit("solve"), "A loaded beam")
    for first in (query(at), to_link(problem(at))[0]):
        found, complaints = from_options(first, [problem(click(at, "A shuffled grid"))])
        assert found.matrix != "upload"
        assert "again on the page" in complaints[0] or "beam.csv" in complaints[0]


@pytest.mark.parametrize(("name", "expected"), json.loads(READINGS.read_text()).items())
def test_each_kind_of_table_is_solved_or_one_click_away(name, expected):
    A = np.array(expected["matrix"])
    x = np.linalg.solve(A, expected["rhs"] or A.sum(axis=1))
    at = upload(visit("solve"), name, (READINGS.parent / name).read_bytes())
    others = [button.label for button in at.button if button.label.startswith("Use reading")]
    assert bool(others) == expected.get("ambiguous", False)
    if others:
        wanted = expected["matrix"], expected["rhs"]
        click(at, others[list(map(as_lists, state(at).form.refusal.alternatives)).index(wanted)])
    np.testing.assert_allclose(solution(at).x, x)


def test_an_exact_x_past_float64_keeps_the_condition_number_of_a():
    at = upload(visit("solve"), "a.txt", b"1e-300 0 1e300\n1e-300 1e-300 1\n")
    assert click(at, "Solve it in exact arithmetic").metric[1].value == "about 4"
