"""A file is read rightly or gives a question, and a program is never followed."""

import json
import pickle
from pathlib import Path

import pytest

from darboux import AmbiguousInputError, InputError
from tests.reading.planted import (
    as_lists,
    asked,
    cases,
    check,
    offers,
    reaches,
    read,
    readings,
    refused,
)

FOLDER = Path(__file__).parents[1] / "data" / "questions"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
# These files are refused, and the message has to name the cause.
CAUSES = {
    "csr_arrays.txt": "uneven",
    "cjk_separators.txt": "row 1, column 1",
    "worked_sheet.xlsx": "“row = 1” is not a number",
    "list_with_gaps.csv": "cell A3: the list has no number",
    "huge_index.csv": "limit",
}
A, b = [[6, -1, 0], [2, 7, -3], [0, 1, 5]], [4, 9, -2]
PYTHON, MATLAB = (
    f"A = np.array({A})\nb = np.array({b})\n",
    "A = [6 -1 0; 2 7 -3; 0 1 5];\nb = [4; 9; -2];\n",
)


@pytest.mark.parametrize("name", EXPECTED)
def test_sample(name):
    expected, path = EXPECTED[name], FOLDER / name
    options = expected.get("options", {})
    if name in CAUSES:
        assert expected["expect"] in ("not wrong", "never read")
        refused(path, CAUSES[name], **options)
    elif expected["expect"] == "never read":
        asked(path, **options)
    else:
        verify = {"read": check, "must ask": offers}.get(expected["expect"], reaches)
        verify(path, expected["matrix"], expected["rhs"], **options)


@pytest.mark.parametrize(
    "line",
    [
        "x = solve(A, b*h**2)",
        "x = np.linalg.solve(A + np.eye(3), b)",
        "x = solve(A, b, lower=True)",
        "x = solve_triangular(A, b)",
        "print(np.linalg.solve(A, 2 * b))",
        "print(np.linalg.inv(A.T) @ b)",
        "b *= 2",
        "b[0] += 1",
        "b[[0, 1]] = 0",
        "A[0][0] = 3",
        "A.resize((2, 2))",
        "A.shape = (9, 1)",
        "scale(A)",
        "B = A",
        "A, c = A.T, 1",
        "for row in A:",
        "if flip: b = -b",
        "np.negative(b, out=b)",
    ],
)
def test_any_other_use_in_python_is_a_question_that_quotes_its_line(line):
    asked(PYTHON + line, "Line 3", line[:20], "nothing is evaluated")
    assert offers(PYTHON + line, A, b) == 1


@pytest.mark.parametrize(
    "line",
    [
        "b .*= 2",
        "b(1) = 0",
        "x = 2*A\\b",
        "x = A\\b*2",
        "x = A'\\b",
        "x = A\\(h^2*b)",
        "lu!(A)",
        "K = 2A",
    ],
)
def test_any_other_use_in_matlab_or_julia_is_a_question(line):
    asked(MATLAB + line, "Line 3", line)


@pytest.mark.parametrize(
    "line",
    [
        "x = np.linalg.solve(A, b)",
        "print('x =', solve(A, b))",
        "print(A @ x - b)",
        "n = len(b)",
        "x = A \\ b",
        "disp(A)",
        "A",
        "Solve Ax = b by elimination.",
        "# b *= 2",
        '"""\nb = [1, 1, 1]\n"""',
        "/*\nb = [1, 1, 1]\n*/",
        "%{\nA = [9 9 9; 1 2 3; 0 1 1];\n%}",
        "#=\nb .*= 2\n=#",
    ],
)
def test_a_print_a_plain_solve_or_a_comment_is_no_question(line):
    check(PYTHON + line, A, b)
    check(MATLAB + line, A, b)


@cases(
    computed=f"A = {A}\nb = np.ones(3)",
    named_by_the_solve=f"A = {A}\nf = ones(3, 1)\nx = A\\f",
    perhaps_computed=f"A = {A}\nload = np.linspace(0, 1, 3)",
    one_short=f"A = {A}\nf = [4, 9]",
    inline=f"A = {A}\nx = solve(A, {b})",
    empty_column="x1,x2,x3,b\n6,-1,0,\n2,7,-3,\n0,1,5,",
    empty_column_between_spaces="x1 x2 x3 b\n6 -1 0\n2 7 -3\n0 1 5",
    empty_beside_diagonals="lower,diag,upper,rhs\n0,6,-1,\n2,7,-3,\n1,5,0,",
    short_row="6 -1 0\n2 7 -3\n0 1 5\n\nb = 4 9",
    labelled_numbers="6 -1 0\n2 7 -3\n0 1 5\n\nleft = 4\nmiddle = 9\nright = -2",
)
def test_a_times_one_stands_in_for_no_b_that_the_file_may_hold(text):
    refused(text)


def test_a_question_numbers_its_readings_and_an_answer_keeps_the_others():
    path = FOLDER / "band_storage.txt"
    found = asked(
        path, "2. Diagonals as rows, highest first", "A = [11 3 0 …; 2 11 4 …;", "reading=K"
    )
    answered = read(path, reading=2)
    assert (answered.reading, answered.warning) == (found[1].reading, "")
    assert list(map(as_lists, answered.alternatives)) == [as_lists(found[0])]
    for wrong in (0, 3, "2", 1.5, True):
        refused(path, "reading", reading=wrong)


def test_a_question_is_an_input_error_and_crosses_processes():
    with pytest.raises(InputError) as caught:
        read(FOLDER / "thomas_4x4.txt")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert type(copy) is AmbiguousInputError
    assert list(map(as_lists, copy.alternatives)) == list(map(as_lists, caught.value.alternatives))


def test_pointing_at_b_alone_keeps_the_a_of_a_reading():
    text = "3 4 4\n11 11 8 9\n2 4 2\n\nguess 1 2 3 4 5"
    for k, system in enumerate(asked(text)[:2], 1):
        assert (system.matrix.shape, system.rhs) == ((4, 4), None)
        check(text, system.matrix.toarray(), [2, 3, 4, 5], parts={"b": "C5:F5"}, reading=k)
    refused(text, "A is missing", parts={"b": "C5:F5"})


@pytest.mark.parametrize(
    "name", ["solution_row_after_b.txt", "later_scratch_sheet.xlsx", "two_vectors.mat"]
)
def test_the_parts_of_a_reading_give_its_system(name):
    for system in readings(FOLDER / name):
        assert as_lists(system) in map(as_lists, readings(FOLDER / name, parts=system.parts))
