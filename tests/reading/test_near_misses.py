"""Files that invite a wrong guess are read rightly, offered rightly or refused."""

import json
import random
from pathlib import Path

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse

from tests.reading.near_misses import NEAR_MISSES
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
    workbook,
)

FOLDER = Path(__file__).parents[1] / "data" / "near-misses"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
CAUSES = {"wrapped_5.txt": "uneven"}
T = [[4, 1, 0], [7, 5, 2], [0, 8, 6]]


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize("exact", [False, True])
def test_sample(name, exact):
    expected, path = EXPECTED[name], FOLDER / name
    system = expected["matrix"], expected["rhs"]
    if "parts" in expected:
        check(path, *system, parts=expected["parts"], exact=exact)
    if expected["expect"] == "read":
        check(path, *system, exact=exact)
    elif name in CAUSES:
        refused(path, CAUSES[name], "parts=", exact=exact)
    elif expected["expect"] != "parts only":
        assert system in map(as_lists, readings(path, exact=exact))


@pytest.mark.parametrize("kind", NEAR_MISSES)
def test_no_file_of_the_kind_is_misread_and_its_parts_are_right(kind):
    for seed in range(25):
        planted, text, parts = NEAR_MISSES[kind](random.Random(seed))
        if parts:
            check(text, planted.A, planted.b, parts=parts)
        assert (planted.A, planted.b) in map(as_lists, readings(text)), text


@cases(
    variable="A = [4 1 5; 2 5 7]\nb = [1; 2]",
    block="A =\n4 1 5\n2 5 7\n\nb =\n1 2",
    sheet=workbook(Data=[[4, 1, 5], [2, 5, 7]], b=[[1], [2]]),
)
def test_a_b_beside_an_augmented_matrix_is_an_alternative(text):
    offers(text, [[4, 1], [2, 5]], [1, 2])
    offers(text, [[4, 1], [2, 5]], [5, 7])


@pytest.mark.parametrize("top", ["3\t2", "3\t1\t", "3\t9"])
def test_a_spare_number_above_a_plain_list_is_a_doubt(top):
    lines = [f"{i + 1}\t{j + 1}\t{x}" for (i, j), x in np.ndenumerate(T) if x]
    offers("\n".join([top, *lines]), T)


def test_an_indented_band_keeps_a_first_row_that_could_be_a_size():
    rows = ["4 1", "2 1 4", "  7 2 2", "    2 5 3", "      2 4"]
    A = scipy.sparse.diags([[2.0, 7, 2, 2], [4, 1, 2, 5, 4], [1, 4, 2, 3]], [-1, 0, 1]).toarray()
    check("\n".join(rows), A)


def test_rows_of_a_band_are_offered_although_minus_signs_shift_them_into_columns():
    offers("4  7\n2  9  -5\n-6  1\n\n4\n9\n5", [[4, 7, 0], [2, 9, -5], [0, -6, 1]], [4, 9, 5])


def test_a_size_above_a_matrix_and_a_row_of_b_does_not_pass_for_a_band():
    rows = [[4], [40, 3], [9, 42, 9], [4, 9, 43, 2], [9, 5, 6, 40], [7, 5, 8, 9]]
    A = [[40, 3, 0, 0], [9, 42, 9, 0], *rows[3:5]]
    offers("\n".join("".join(f"{x:7}" for x in row) for row in rows), A, rows[5])


@cases(
    blanks="3\n1e-6\n4,1,,5\n7,5,2,6\n1,8,6,7",
    padded="3,,,\n1e-6,,,\n4,1,,5\n7,5,2,6\n1,8,6,7",
    band="3\n1e-6\n4 1 5\n7 5 2 6\n1 8 6 7",
)
def test_a_tolerance_on_its_own_line_is_never_a_first_row_in_silence(text):
    reaches(text, [[4, 1, 0], [7, 5, 2], [1, 8, 6]], [5, 6, 7])


def test_the_header_that_a_refusal_asks_for_mends_it():
    lines = "4 1 1\n1 1 2\n7 2 1\n5 2 2\n2 2 3\n8 3 2\n6 3 3"
    refused(lines, "“value, row, column”")
    check(f"value, row, column\n{lines}", T)


def test_a_b_that_agrees_is_no_doubt_and_one_that_fits_nothing_is_refused():
    check("A = [4 1 5; 2 5 7]\nb = [5; 7]", [[4, 1], [2, 5]], [5, 7])
    refused("A = [4 1 5; 2 5 7]\nb = [1 2 3 4 5]", "2 rows", "“b” has 5 entries")


@cases(
    spaces="A x b\n4 1 0 1 6\n7 5 2 2 23\n0 8 6 3 34",
    names="A,,,x,=,b\n4,1,0,x1,=,6\n7,5,2,x2,=,23\n0,8,6,x3,=,34",
    x_last="a1 a2 a3 b x\n4 1 0 6 1\n7 5 2 23 2\n0 8 6 34 3",
    b_first="b,,A,,\n6,,4,1,0\n23,,7,5,2\n34,,0,8,6",
    unknown="x,y,z,b\n4,1,0,6\n7,5,2,23\n0,8,6,34",
)
def test_the_column_headed_b_is_b(text):
    check(text, T, [6, 23, 34])


def test_a_column_headed_x_is_never_b():
    check("A,,,,x\n4,1,0,,1\n7,5,2,,2\n0,8,6,,3", T, note="headed as the solution")
    rows = ["p,q,r,x", "0,4,1,9", *["1,4,1,9"] * 5, "1,4,0,9"]
    check("\n".join(rows), scipy.linalg.toeplitz([4, 1, 0, 0, 0, 0, 0]), note="as the solution")


@cases(
    inline="x = solve_banded((1, 1), [[0, 1, 2], [4, 5, 6], [7, 8, 0]], [1, 2, 3])",
    printed="M = np.array([[9, 1, 2], [4, 5, 6], [7, 8, 9]])\nf = [1, 2, 3]\nk = 1\n"
    "print(la.solve_banded((k, k), ab=M, b=f, check_finite=False))",
    julia="l = [7, 8]; m = [4, 5, 6]; b = [1, 2]\nA = Tridiagonal(l, m, b)\nrhs = [1, 2, 3]",
    diags="a = [7, 8]\nb = [4, 5, 6]\nc = [1, 2]\nd = [1, 2, 3]\n"
    "K = scipy.sparse.diags([c, b, a], offsets=[1, 0, -1], format='csr').toarray()",
)
@pytest.mark.parametrize("exact", [False, True])
def test_a_call_names_its_parts(text, exact):
    check(text, T, [1, 2, 3], exact=exact)


@pytest.mark.parametrize(
    ("diagonals", "offsets", "shape"),
    [
        ([1.0, -2.0, 3.0], [-1, 0, 2], (4, 4)),
        ([[4.0, 5.0, 6.0], [1.0, 2.0, 9.0]], [0, -1], None),
        ([1.0, 2.0, 3.0], 0, None),
        ([1.0, 2.0], 1, None),
    ],
)
def test_diags_is_read_as_scipy_reads_it(diagonals, offsets, shape):
    expected = scipy.sparse.diags(diagonals, offsets, shape).toarray()
    check(f"diags({diagonals}, {offsets}, shape={shape})", expected)


@pytest.mark.parametrize("storage", ["2 * ab", "ab.copy()", "np.array(ab)", "scaled"])
@pytest.mark.parametrize(
    "ab", [[[0, 1, 2], [4, 5, 6], [7, 8, 0]], [[0, 1, 2, 3], [4, 5, 6, 7], [7, 8, 9, 0]]]
)
def test_storage_that_a_call_computes_never_passes_for_a_matrix_in_silence(ab, storage):
    text = f"ab = np.array({ab})\nscaled = ab / h\nx = solve_banded((1, 1), {storage}, f)"
    refused(text, "nothing is evaluated")


@cases(matrix=f"A = np.array({T})", diagonals="lower = [7, 8]\ndiag = [4, 5, 6]\nupper = [1, 2]")
def test_what_a_script_builds_the_storage_from_is_clean(text):
    check(f"{text}\nb = [1, 2, 3]\nx = solve_banded((1, 1), storage(), b)", T, [1, 2, 3])


SCRIPT = f"A = {T}\nb = [1, 2, 3]\nf = [4, 5, 6]\n"


@pytest.mark.parametrize(
    "solve", ["A'\\b", "A \\ f", "np.linalg.solve(A, f)", "solve(A.T, b)", "A\\f\ny = A\\b"]
)
def test_code_that_solves_another_system_is_in_doubt(solve):
    asked(f"{SCRIPT}x = {solve}")


@pytest.mark.parametrize(
    "solve", ["A\\b'", "np.linalg.solve(A, b)", "U\\(L\\b)", "lu_solve(lu, f)"]
)
def test_code_that_solves_the_system_read_is_clean(solve):
    check(f"{SCRIPT}x = {solve}", T, [1, 2, 3])


@pytest.mark.parametrize(
    ("header", "is_doubted"),
    [
        ("row,col,value,sigma", True),
        ("i,j,im,re", True),
        ("row,col,real,imag", False),
        ("i,j,Re(a),Im(a)", False),
    ],
)
def test_a_fourth_column_of_a_list_is_imaginary_in_silence_only_by_its_heading(header, is_doubted):
    lines = [f"{i + 1},{j + 1},{x},1" for (i, j), x in np.ndenumerate(T)]
    verify = offers if is_doubted else check
    verify("\n".join([header, *lines]), np.add(T, 1j))


@pytest.mark.parametrize(
    ("header", "is_doubted"),
    [("F,u1,u2,u3", True), ("u0,u1,F,u2", True), ("u1,u2,u3,F", False), ("V1,V2,V3,V4", False)],
)
def test_a_last_column_that_is_headed_like_an_unknown_is_a_doubtful_b(header, is_doubted):
    verify = offers if is_doubted else check
    verify(f"{header}\n4,1,0,6\n7,5,2,23\n0,8,6,34", T, [6, 23, 34])


def test_a_symmetric_call_is_mirrored():
    check("SymTridiagonal([4, 5], [1])", [[4, 1], [1, 5]])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A = 2*diags([1, 2, 3])", "nothing is evaluated"),
        ("A = diags([1, 2, 3])/2", "nothing is evaluated"),
        ("A = Tridiagonal([1], [4, 5, 6], [7, 8])", "diagonal -1 has 1 entry"),
        ("ab = [[0, 1], [4, 5]]\nsolve_banded((0, 1), ab, np.ones(2))", "np.ones(2)"),
        ("ab = [[0, 1], [4, 5]]\nl, u = 0, 1\nsolve_banded((l, u), ab, b)", "widths"),
        ("ab = [[0, 1], [4, 5]]\nsolve_banded((1, 1), ab, [1, 2])", "2 rows of band storage"),
    ],
)
def test_a_call_that_would_have_to_be_evaluated_or_is_wrong_is_refused(text, words):
    refused(text, words)


@cases(
    mixed="1. 2x + y = 3\n2. x - y = 0",
    touching="1.x + x + y = 3\n2.x - y = 0",
    later="7. 2x + y = 3\n8. x - y = 0",
    mathematica="2. x + 1. y = 3.\n1. x - 1. y = 0.",
    one_coefficient="2. x + y = 3\nx - y = 0",
    right="1. y = 3 - 2x\n2. x = y",
)
def test_numbering_is_told_from_a_coefficient(text):
    check(text, [[2, 1], [1, -1]], [3, 0])


def test_an_e_is_doubtful_only_if_it_may_be_an_unknown():
    check("1e-3x + y = 1\nx + y = 2", [[0.001, 1], [1, 1]], [1, 2])
    offers("2e+3f = 5\ne - f = 0", [[2, 3], [1, -1]], [5, 0])
    offers("2e1 + 3e2 = 5\ne1 - e2 = 0", [[2, 3], [1, -1]], [5, 0])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A,,,x,b\nNaN,1,0,1,6\n2,5,1,2,15\n0,1,6,3,20", "“NaN”"),
        ("4 1\n1 4 1\n  1 nan\n", "“nan”"),
        ("4 1 0\n1 4 1\n0 1 4 5", "row 3 has 4 entries"),
    ],
)
def test_a_damaged_matrix_is_refused_by_its_fault(text, words):
    refused(text, words)


@cases(
    r="matrix(c(4,7,1,1),2,2)",
    bound="rbind(c(4,1),c(7,1))",
    title="Problem 3\nlower 7\ndiag 4 1\nupper 1",
    titles="Problem 3,\nsub,\n7,\nmain,\n4,1\nsuper,\n1,",
)
def test_a_tiny_system(text):
    check(text, [[4, 1], [7, 1]])


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
@pytest.mark.parametrize("n", [30, 8000])
def test_a_long_last_row_below_many_short_ones_is_b(n, gap):
    rows = [
        [f"{i + 1} {j + 1} {j - i + 2.5}" for j in (i - 1, i, i + 1) if 0 <= j < n]
        for i in range(n)
    ]
    system = read(gap.join(map("\n".join, rows)) + "\n\n\n" + "1.5 " * n)
    expected = scipy.sparse.diags([1.5, 2.5, 3.5], [-1, 0, 1], (n, n))
    assert not (system.matrix != expected).nnz
    assert np.array_equal(system.rhs, [1.5] * n)


def test_a_typing_error_in_a_long_row_below_labelled_columns_is_named():
    text = "diag\n" + "4\n" * 300 + "lower\n" + "1\n" * 299 + "rhs\n" + "2 " * 299
    assert read(text + "3").rhs.tolist() == [2] * 299 + [3]
    refused(text + "1.2.3", "column 300", "“1.2.3”")
