"""A file is read rightly or gives a question, and a program is never followed."""

import json
import pickle
from pathlib import Path

import numpy as np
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


T, ROWS = [[4, 1, 0], [2, 5, 1], [0, 3, 6]], "p,4,1,0\nq,2,5,1\nr,0,3,6\n"
LITERAL = "A = [4 1 0; 2 5 1; 0 3 6];\n"


@pytest.mark.parametrize("row", ["Total,6,9,7", "Sum,6,9,7", "\nInitial guess:,1,1,1"])
def test_a_row_that_is_called_a_total_or_a_guess_is_not_b(row):
    check(ROWS + row, T)


@pytest.mark.parametrize("row", ["Total,7,8,9", "\nEigenvalues:,7,8,9", "\nReadings\n,7,8,9"])
def test_a_row_with_another_name_may_or_may_not_be_b(row):
    offers(ROWS + row, T, [7, 8, 9])
    offers(ROWS + row, T)


def test_a_column_of_totals_is_b_if_nothing_else_is():
    check("Adults,Children,Seniors,Total\n4,1,0,7\n2,5,1,8\n0,3,6,9", T, [7, 8, 9])
    check("u,v,w,b,Total\n4,1,0,7,12\n2,5,1,8,16\n0,3,6,9,18", T, [7, 8, 9])
    offers("u,v,w,Answer\n4,1,0,7\n2,5,1,8\n0,3,6,9", T, [7, 8, 9])


def test_a_side_table_is_a_question_that_offers_the_system_without_it():
    offers("4,1,0,,,E,210\n2,5,1,,,L,3.5\n0,3,6,,,h,0.1", T)
    offers("4,1,0,7,,,\n2,5,1,8,,E,210\n0,3,6,9,,L,3.5", T, [7, 8, 9])
    worked = "A,,,,b\n4,1,0,,7\n2,5,1,,8\n0,3,6,,9\n\nInverse,,,,x\n" + "0.5,0.25,0.1,,1.5\n" * 3
    offers(worked, T, [7, 8, 9])


@pytest.mark.parametrize(
    "rhs", ["node,load\n3,9\n1,7\n2,8", "r,9\np,7\nq,8", "b(3) = 9\nb(1) = 7\nb(2) = 8"]
)
def test_labels_of_b_in_another_order_are_a_question(rhs):
    asked(ROWS, "another order", rhs=rhs)


def test_labels_in_order_are_no_question():
    for rhs in (
        "node,load\n1,7\n2,8\n3,9",
        "p,7\nq,8\nr,9",
        "0  7.0\n1  8.0\n2  9.0\ndtype: float64",
    ):
        check(ROWS, T, [7, 8, 9], b_file=rhs)
    asked("i,lower,diag,upper\n3,0,6,1\n2,2,5,1\n1,3,4,0", "not in the order")


@pytest.mark.parametrize(
    "rest", ["x = A\\f", "b = [7;8;9]; x = K\\b", "b = [7;8;9]; x = A\\f", "b = [7;8;9]; x = b\\A"]
)
def test_a_solve_with_what_is_not_written_out_is_a_question(rest):
    asked(LITERAL + rest, "Line 2")


@cases(
    inverse=f"{LITERAL}b = [7; 8; 9];\nx = inv(A)*b",
    c="int main(void) {\n double A[3][3] = {{4,1,0},{2,5,1},{0,3,6}};\n double b[3] = {7,8,9};\n}",
    comments="a = [1 1]; % upper\nb = [4 5 6]; % main\nc = [2 3]; % below\nd = [7 8 9]; % rhs",
    annotated=f"A: list = {T}\nb: list[int] = [7, 8, 9]",
)
def test_programs_as_people_write_them(text):
    check(text, T, [7, 8, 9])


def test_a_vector_that_may_be_the_missing_diagonal_is_a_question():
    asked("lower = [2, 3]\ndiag = [4, 5, 6]\noben = [1, 1]\nrhs = [7, 8, 9]", "“oben”")


@pytest.mark.parametrize("first", [0, 1])
def test_a_b_that_begins_like_a_column_number_is_read_whole(first):
    column = f"{first}\n9.75\n0.25"
    check(ROWS, T, [first, 9.75, 0.25], b_file=column)
    check(f"4,1,0\n2,5,1\n0,3,6\n\n{column}", T, [first, 9.75, 0.25])


def test_a_row_called_x_among_labelled_rows_is_a_question_that_offers_the_matrix():
    assert offers(ROWS + "x,1,2,3", T) == 1


def test_every_table_is_offered_although_its_rows_would_fit_another_as_b():
    tables = [np.arange(n * n + n).reshape(n, n + 1) + 10 * k for k, n in enumerate((4, 5, 4), 1)]
    text = "\n\n".join("\n".join(" ".join(map(str, row)) for row in table) for table in tables)
    for table in tables:
        offers(text, table[:, :-1], table[:, -1])


def test_a_labelled_diagonal_ends_at_a_gap_so_that_b_may_follow():
    check("lower\n2\n3\n\ndiag\n4\n5\n6\n\nupper\n1\n1\n\n7 8 9", T, [7, 8, 9])


@pytest.mark.parametrize("label", ["{}", "T{}"])
def test_two_rows_out_of_order_are_a_question_however_far_down(label):
    n = 1200
    order = [*range(1, n - 3), n - 2, n - 3, n - 1, n]

    def diagonals(order):
        rows = [f"{label.format(i)},{int(i > 1)},{4 + i},{int(i < n)}" for i in order]
        return "\n".join(["node,lower,diag,upper", *rows])

    asked(diagonals(order), "not in the order")
    b = "\n".join(["node,load", *(f"{label.format(i)},{i}.5" for i in order)])
    asked(diagonals(sorted(order)), "another order", rhs=b)
