"""Parameters, units, titles and mixed fractions around and in a dense table."""

import pytest

from tests.reading.planted import asked, cases, check, offers, refused, workbook

A, b = [[7, -2, 0], [2, 8, -1], [0, 1, 9]], [3, 15, 29]
SQUARE, AUGMENTED = "7 -2 0\n2 8 -1\n0 1 9\n", "7 -2 0 3\n2 8 -1 15\n0 1 9 29\n"


@cases(
    beside=f"3 1e-6\n{AUGMENTED}",
    before=f"0.001\n\n3\n\n{SQUARE}\n3 15 29\n",
    alone=f"1e-8\n{AUGMENTED}",
    bandwidth=f"3 1\n{SQUARE}3 15 29\n",
    two_bandwidths=f"3\n1 1\n{SQUARE}3\n15\n29\n",
    after=f"3\n{SQUARE}3 15 29\n0.0001\n",
    bandwidth_after=f"3\n{AUGMENTED}1\n",
    no_size=f"{SQUARE}\n3 15 29\n\n1e-6\n",
    columns_first=f"4 3\n{AUGMENTED}",
    commas="3,0.001,,\n" + AUGMENTED.replace(" ", ","),
    sheet=workbook(Data=[[3, 1e-6], *([*row, x] for row, x in zip(A, b, strict=True))]),
)
def test_parameters_are_skipped_and_quoted(text):
    check(text, A, b, note="Skipped as the size or other parameters: “")


@cases(
    cut_short=f"{AUGMENTED}1\n",
    long_b=f"3\n{SQUARE}3\n15\n29\n4\n",
    wrong_size=f"4 1e-6\n{AUGMENTED[:-1]} 1\n",
    short_row=f"3 -1\n{AUGMENTED}",
)
def test_a_number_that_may_belong_to_the_system_is_not_skipped(text):
    refused(text, "")


def test_a_tolerance_after_a_column_that_begins_like_its_size_is_a_question():
    offers(f"3\n{SQUARE}3\n15\n29\n1e-5\n", A, b)
    check(f"3\n{SQUARE}2\n15\n29\n1e-5\n", A, [2, 15, 29], note="“1e-5”")


def test_a_first_line_that_may_show_a_lost_number_is_a_question():
    offers(f"3 0.0001 100\n{AUGMENTED}", A, b)
    asked(f"3 4\n{SQUARE}", "“3 4”")


@pytest.mark.parametrize(
    "title", ["Vector b:", "vector b =", "Right-hand side b:", "RHS vector:", "The vector b is"]
)
@pytest.mark.parametrize("numbers", [" 3 15 29", "\n3 15 29", "\n3\n15\n29"])
@pytest.mark.parametrize("gap", ["", "\n"])
def test_a_titled_b_is_kept(title, numbers, gap):
    check(f"Matrix A:\n{SQUARE}{gap}{title}{numbers}\n", A, b)
    check(f"Matrix A:\n{SQUARE}{gap}{title}{numbers}\n".replace("Matrix A:\n", "3\n"), A, b)


@pytest.mark.parametrize("units", ["-,-,-,-", "kN,m,m,m", "[N],[-],[1/s],(m^2)", "kN,,,"])
def test_units_leave_the_header_in_force(units):
    check(f"b,x1,x2,x3\n{units}\n3,7,-2,0\n15,2,8,-1\n29,0,1,9", A, b)


@pytest.mark.parametrize(
    "text", ["Exercise 3", "Homework 2 1", "Problem,4", "size: 3", "3 equations"]
)
def test_a_title_alone_is_no_matrix(text):
    refused(text, "")


@pytest.mark.parametrize("separator", ["\t", ",", ";", " | "])
def test_mixed_fractions(separator):
    text = "4 1/2\t-1 1/4\n1/2\t2½".replace("\t", separator)
    check(text, [[4.5, -1.25], [0.5, 2.5]], note="“4 1/2” is 9/2")
    check("4 1/2\t1 1/2\n1 1/4\t3 1/2".replace("\t", separator), [[4.5, 1.5], [1.25, 3.5]])
    check("4 1/2\n1 1/4", [[4, 0.5], [1, 0.25]])


@cases(
    word_in_a_labelled_row="left 7 S 0\nmiddle 2 8 -1\nright 0 1 9",
    word_in_the_first_cell="four,1,,\n1,4,1,\n,1,4,1\n,,1,4",
    row_of_errors="r1,7,-2,0\nr2,2,8,-1\nr3,#REF!,#REF!,#REF!",
    blank_among_zeros="7,-2,0\n2,,-1\n0,1,9",
    blank_b_among_zeros="7,-2,0,3\n2,8,-1,\n0,1,9,29",
)
def test_a_damaged_row_never_passes_for_a_title_nor_a_lost_number_for_a_zero(text):
    refused(text)


@pytest.mark.parametrize("line", [1, 2])
def test_an_empty_line_inside_a_matrix_changes_nothing(line):
    rows = AUGMENTED.splitlines()
    check("\n".join([*rows[:line], "", *rows[line:]]), A, b)
