"""The parts that the user names are read, and nothing else."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from darboux import InputError
from tests.reading.planted import (
    A,
    asked,
    b,
    cases,
    check,
    offers,
    read,
    refused,
    saved,
    workbook,
    zipped,
)

SHEET = """Rod 7,nan,1.2.3
,T1,T2,T3,,Summer,Winter
left,4,1.5,,,7,1
mid,-2,5,1,,11,
right,,0.25,6,,18.5,3
total,2,6.75,7,,36.5,4"""
DIAGONALS = {"lower": "l", "diag": "m", "upper": "u", "b": "f"}
VECTORS = {"l": [-2, 0.25], "m": [4, 5, 6], "u": [1.5, 1], "f": b.tolist()}


@pytest.mark.parametrize("place", ["B3:D5", "A2:D5", "$b$3:$e$5", "D5:B3", " B2 : D5 "])
@pytest.mark.parametrize("exact", [False, True])
def test_a_range_is_read_whatever_stands_around_it(place, exact):
    check(SHEET, A, b, parts={"A": place, "b": "F3:F5"}, exact=exact)


def test_names_in_the_ranges_are_kept():
    system = check(SHEET, A, [[7, 1], [11, 0], [18.5, 3]], parts={"A": "A2:D5", "b": "F2:G5"})
    assert (system.unknowns, system.rhs_names) == (("T1", "T2", "T3"), ("Summer", "Winter"))


@pytest.mark.parametrize(
    ("text", "unknowns", "rhs_names"),
    [
        ("x2,x1,b\n1,4,5\n5,2,7", ("x1", "x2"), ("b",)),
        ("u,v,|,Day,Night\n4,1,|,5,1\n2,5,|,7,2", ("u", "v"), ("Day", "Night")),
        ("4T + P = 5\n2T + 5P = 7", ("P", "T"), ()),
        ("Heated rod\n4 1\n2 5", (), ()),
        ("u,u\n4,1\n2,5", (), ()),
    ],
)
def test_names_in_a_whole_file_are_kept(text, unknowns, rhs_names):
    system = read(text)
    assert (system.unknowns, system.rhs_names) == (unknowns, rhs_names)


def test_a_separate_b_brings_its_own_names():
    assert read("u,v,b\n4,1,5\n2,5,7", rhs="Day,Night\n5,1\n7,2").rhs_names == ("Day", "Night")


@cases(
    one_line="4 1.5 0 -2 5 1 0 0.25 6",
    like_augmented="4,1.5,0,-2\n5,1,0,0.25\n6",
    padded="4;1,5;0;-2\n5;1;0;0,25\n6;;;",
    remarks="4 1.5 0 first row\n\n# 3 more\n-2 5 1 # 2\n0 1/4 6",
    code="A = f([4, 1.5, 0], [-2, 5, 1],\n [0, 0.25, 6])",
)
def test_a_is_rows_or_else_n_squared_numbers(text):
    check(text, A, parts={"A": "1:9"})


def test_a_line_may_have_its_own_separator():
    check("4,1.5,0\n-2,5,1\n0,0.25,6\nb: 7 11 18.5", A, b, parts={"A": "1:3", "b": "4:4"})


@cases(
    code="\n".join(f"{name} = {x}" for name, x in VECTORS.items()) + "\nA = [[1, 2], [3, 4]]",
    npz=saved(np.savez, **VECTORS),
    mat=saved(scipy.io.savemat, VECTORS),
    sheets=workbook(**{name: [x] for name, x in VECTORS.items()}),
    archive=zipped({f"run/{name}": " ".join(map(str, x)) for name, x in VECTORS.items()}),
    columns="m;f;l;u\n4;7;;1,5\n5;11;-2;1\n6;18,5;0,25;",
    comment="# l m u f\n0 4 1.5 7\n-2 5 1 11\n0.25 6 0 18.5",
    marks="l m u f\n* 4 1.5 7\n-2 5 1 11\n0.25 6 nan 18.5",
)
@pytest.mark.parametrize("exact", [False, True])
def test_a_place_may_be_a_name(text, exact):
    check(text, A, b, parts=DIAGONALS, exact=exact)


def test_a_range_may_be_on_a_sheet_a_variable_or_a_file():
    rows, parts = np.column_stack([b, A]), {"A": "M!B:D", "b": "M!A1:A3"}
    check(f"M = {rows.tolist()}", A, b, parts=parts)
    check(saved(np.savez, M=rows, other=A), A, b, parts=parts)
    check(zipped({"M": saved(np.save, rows), "other": "1"}), A, b, parts=parts)
    book = workbook(**{"First": A, "Joe's loads": [["b"], *b[:, None]]})
    check(book, A, b, parts={"A": "A1:C3", "b": "'Joe''s loads'!A:A"})


def test_a_large_sparse_variable_is_not_cut_cell_by_cell():
    K = scipy.sparse.eye_array(10**5, format="csc")
    assert read(saved(scipy.io.savemat, {"K": K, "M": K}), parts={"A": "M"}).matrix.nnz == 10**5


def test_exact_numbers_are_as_typed_or_as_stored():
    assert read("0.1", parts={"diag": "1:1"}, exact=True).matrix.toarray() == Fraction(1, 10)
    stored = read(saved(np.savez, d=[0.1]), parts={"diag": "d"}, exact=True)
    assert stored.matrix.toarray() == Fraction(0.1)


def test_outer_diagonals_and_complex_numbers():
    parts = {"diag": "1:1", "lower2": "2:2", "upper": "3:3"}
    check("4 5 6i\n0 0 7\n1+2j 2", [[4, 1 + 2j, 0], [0, 5, 2], [7, 0, 6j]], parts=parts)


def test_a_number_that_falls_outside_a_is_a_doubt():
    text, parts = "4 5 6\n7 8 0", {"diag": "1:1", "lower": "2:2"}
    assert offers(text, [[4, 0, 0], [8, 5, 0], [0, 0, 6]], parts=parts) == 1
    asked(text, "leaves out the 7 at its start", parts=parts)
    offers("4 1 9\n2 5 9\n7 8", [[4, 1], [2, 5]], [7, 8], parts={"A": "1:2", "b": "3:3"})


def test_layout_band_and_the_other_options_apply_to_a():
    text, parts = "run 5\n* 1.5 1\n4 5 6\n-2 0.25 *\n7 11 18.5", {"A": "2:4", "b": "5:5"}
    check(text, A, b, parts=parts, band=1)
    check(
        "9\n-2 0.25\n4 5 6\n1.5 1\n1 1 1\n7 11 18.5",
        A,
        b,
        parts={"A": "2:5", "b": "6:6"},
        layout="diagonals",
    )
    check("9\n1 1 4\n2 2 5", [[4, 0], [0, 5]], parts={"A": "2:3"}, layout="entries")
    check("4,0\n1,5", [[4, 1], [1, 5]], [1, 2], parts={"A": "A:B"}, symmetric=True, b_file="1 2")


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"A": "B3"}, "A range has a colon"),
        ({"A": "Loads!A:B"}, "Nothing is named “Loads”"),
        ({"A": "B3:C6"}, "7 numbers in 4 rows"),
        ({"A": "A1:C3"}, "cell B1: “nan”"),
        ({"A": "H1:J9"}, "holds no numbers"),
        ({"A": "B3:D5", "b": "F3:F6"}, "4 entries, from cell F3 to cell F6, but A has 3 rows"),
        ({"b": "F3:F5"}, "A is missing"),
        ({"lower": "B3:B4"}, "main diagonal is missing"),
        ({"diag": "F3:F6", "upper": "B3:B4"}, "calls for 3, or for 4"),
        ({"row": "G3:G3", "value": "F3:F3"}, "lacks its columns"),
        ({"row": "B3:B4", "column": "B3:B4", "value": "F3:F4"}, "cell B4: the index −2"),
        ({"row": "G3:G3", "column": "G3:G3", "value": "F3:F4"}, "1, 1 and 2 numbers"),
        ({"A": "B3:D5", "diag": "B3:B5"}, "Keep one"),
        ({"lower1": "B3:B5"}, "no part of a system"),
        ({"A": 3}, "Map each part"),
        ("A=B3:D5", "Map each part"),
    ],
)
def test_a_wrong_part_is_named(parts, words):
    refused(SHEET, words, parts=parts)


def test_a_word_among_the_numbers_of_a_never_passes_for_a_blank():
    refused("4,1\nS,5", "cell A2", "“S”", parts={"A": "A1:B2"})


@pytest.mark.parametrize("line", [2, 3, 4, 5])
@pytest.mark.parametrize(("role", "column"), [("lower", "A"), ("upper", "C")])
def test_a_mistyped_number_never_shifts_a_padded_diagonal(role, column, line):
    rows = [["w", "m", "e"], ["0", "9", "1"], ["2", "9", "3"], ["4", "9", "5"], ["6", "9", "0"]]
    parts, clean = {"diag": "B:B", role: f"{column}:{column}"}, "\n".join(map(",".join, rows))
    c = "ABC".index(column)
    is_padding, rows[line - 1][c] = rows[line - 1][c] == "0", "-l"
    text = "\n".join(map(",".join, rows))
    if is_padding:
        check(text, read(clean, parts=parts).matrix.toarray(), parts=parts)
    else:
        refused(text, f"cell {column}{line}: “-l”", parts=parts)


def test_a_heading_is_not_used_if_its_column_is_not_clear():
    refused("  m  f\n0 4 7\n1 5 8", "fewer headings", parts={"diag": "m"})
    refused("m,m\n4,7", "cell A1 and cell B1", parts={"diag": "m"})


@pytest.mark.parametrize(
    ("data", "place"),
    [
        ("Title\n\n4,1\n2,S", ("", 4, 1)),
        ("4 1 0 0\n1 4\n0 1 4 1\n0 0 1 4", ("", 2, None)),
        ("# A\nA = [[4, 1],\n     [2, 1.2.3]]", ("", 3, None)),
        ("x + y = 1\nx*y = 2", ("", 2, None)),
        (workbook(Notes=[[1]], A=[[], [None, 4, 1], [None, 2, "5o"]]), ("A", 3, 2)),
    ],
)
def test_a_refusal_leads_to_its_cell(data, place):
    with pytest.raises(InputError) as caught:
        read(data)
    spot = caught.value.spot
    assert (spot.sheet, spot.line, spot.column) == place
