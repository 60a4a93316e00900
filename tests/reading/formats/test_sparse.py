"""Matrix Market, Harwell-Boeing, triplets, band storage and the lone triangle."""

import io
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from tests.reading.planted import A, Z, b, cases, check, offers, read, refused, saved

S = np.array([[4, -2, 0], [-2, 5, 1], [0, 1, 6]])
SKEW = np.array([[0, 2, 0], [-2, 0, -1], [0, 1, 0]])
HERMITIAN = S + 1j * SKEW
ENTRIES = [(i, j, A[i, j]) for i, j in np.argwhere(A)]


def market(kind, *lines):
    return "\n".join([f"%%MatrixMarket matrix {kind}", *lines])


def boeing(kind, size, formats, *cards, rhs=0):
    counts = "".join(f"{k:14}" for k in (len(cards), 1, 1, int(kind[0].lower() != "p"), rhs))
    sizes = "".join(f"{k:14}" for k in (*size, 0))
    return "\n".join([f"{'A title':72}KEY", counts, f"{kind:14}{sizes}", formats, *cards, ""])


@pytest.mark.parametrize("layout", [np.asarray, scipy.sparse.coo_array])
@pytest.mark.parametrize(
    ("matrix", "field", "symmetry"),
    [
        (A, "real", "general"),
        (Z, "complex", "general"),
        (np.triu(S), "integer", "general"),
        (S / 4, "real", "symmetric"),
        (S, "integer", "symmetric"),
        (S * (1 + 2j), "complex", "symmetric"),
        (SKEW / 4, "real", "skew-symmetric"),
        (SKEW, "integer", "skew-symmetric"),
        (SKEW * (1 + 2j), "complex", "skew-symmetric"),
        (HERMITIAN, "complex", "hermitian"),
    ],
)
def test_market(layout, matrix, field, symmetry):
    data = saved(scipy.io.mmwrite, layout(matrix), field=field, symmetry=symmetry)
    assert f"{field} {symmetry}".encode() in data
    check(data, matrix)


def test_market_copied_from_a_web_page():
    check(market("coordinate real general", "1 1 1", "1 1 4").replace(" ", "\xa0"), [[4]])


def test_market_pattern():
    check(market("coordinate pattern general", "2 2 2", "1 2", "2 1"), [[0, 1], [1, 0]])
    check(market("coordinate pattern symmetric", "2 2 2", "1 1", "2 1"), [[1, 1], [1, 0]])


@pytest.mark.parametrize("padding", [0, 250_000], ids=["small", "large"])
def test_what_mmread_misreads(padding):
    def one(value):
        return market("coordinate real general", "%" + "-" * padding, "1 1 1", f"1 1 {value}")

    check(one("1.5D+02"), [[150]])
    check(one("7/2"), [[3.5]])
    refused(one("1,5"), "line 4", "row 1, column 1", "“1,5”")
    refused(one("1.5x"), "“1.5x”")
    refused(one("1.5 2"), "has 4 numbers")


def test_symmetric_file_with_both_triangles():
    lines = ["2 2 4", "1 1 4", "2 1 3", "2 2 5"]
    check(market("coordinate real symmetric", *lines, "1 2 3"), [[4, 3], [3, 5]], note="once")
    refused(market("coordinate real symmetric", *lines, "1 2 9"), "row 2, column 1", "holds 9")


def test_repeated_entries_are_added():
    check(market("coordinate real general", "1 1 2", "1 1 4", "1 1 0.5"), [[4.5]], note="added")


def test_market_in_exact_mode():
    check(market("array real general", "1 1", "0.1"), [[Fraction(1, 10)]], exact=True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (market("coordinate quaternion general", "1 1 1", "1 1 1"), ["banner"]),
        (market("coordinate real general"), ["size line is missing"]),
        (market("coordinate real general", "2 2 1", "3 1 1"), ["line 3", "index 3"]),
        (market("coordinate real general", "2 2 1", "0 1 1"), ["line 3", "index 0"]),
        (market("coordinate real general", "2 2 1", "1.5 1 1"), ["line 3", "index 1.5"]),
        (market("coordinate real general", "2 2 1", "1 1 1", "2 2 1"), ["1 entry", "2 found"]),
        (market("coordinate real general", "3 2 1", "1 1 1"), ["3 rows and 2 columns"]),
        (market("coordinate real skew-symmetric", "2 2 1", "1 1 1"), ["diagonal"]),
        (market("coordinate complex hermitian", "1 1 1", "1 1 1 1"), ["diagonal"]),
    ],
)
def test_market_refusals(text, words):
    refused(text, *words)


def test_boeing_as_scipy_writes_it():
    scipy.io.hb_write(file := io.StringIO(), scipy.sparse.csc_array(A))
    check(file.getvalue())


@pytest.mark.parametrize(
    ("kind", "form", "values", "matrix"),
    [
        ("RUA", "(3D8.1)", " 0.4D+01-0.2D+01 0.5D+01", [[4, 0], [-2, 5]]),
        ("RSA", "(1P3E8.1)", " 4.0E+00-2.0E+00 5.0E+00", [[4, -2], [-2, 5]]),
        ("RSA", "(1P,3F5.1)", " 40.0-20.0 50.0", [[4, -2], [-2, 5]]),
        ("isa", "(3I2)", " 4-2 5", [[4, -2], [-2, 5]]),
        ("RZA", "(3F4.1)", " 0.0-2.0 0.0", [[0, 2], [-2, 0]]),
        ("CHA", "(6F4.1)", " 4.0 0.0-2.0 1.0 5.0 0.0", [[4, -2 - 1j], [-2 + 1j, 5]]),
        ("PSA", "", "", [[1, 1], [1, 1]]),
    ],
)
def test_boeing_types(kind, form, values, matrix):
    check(boeing(kind, (2, 2, 3), f"(3I1) (3I1) {form}", "134", "122", values), matrix)


def test_boeing_with_its_own_b():
    cards = ["F             1             0", "134", "122", " 4.0-2.0 5.0", " 7.0 8.5"]
    text = boeing("RSA", (2, 2, 3), "(3I1) (3I1) (3F4.1) (2F4.1)", *cards, rhs=1)
    check(text, [[4, -2], [-2, 5]], [7, 8.5])


def test_boeing_refusals():
    formats = "(3I1) (3I1) (3F4.1)"
    refused(boeing("RUA", (2, 2, 3), formats, "134", "122", " 4.0-2.0"), "3 values", "2 found")
    refused(boeing("RUA", (2, 2, 3), formats, "143", "122", " 4.0-2.0 5.0"), "pointers")
    refused(boeing("RSE", (2, 2, 3), formats, "134", "122", " 4.0-2.0 5.0"), "not assembled")


@pytest.mark.parametrize("base", [0, 1])
@pytest.mark.parametrize("separator", [" ", ",", "\t"])
@pytest.mark.parametrize("top", ["", "3 3 7", "3 3", "row col value", "#i j v"])
def test_triplets(base, separator, top):
    lines = [top, *(f"{i + base} {j + base} {value}" for i, j, value in ENTRIES)]
    check("\n".join(lines).replace(" ", separator), note=f"counted from {base}")


@cases(
    pandas=pd.DataFrame(ENTRIES, columns=["row", "col", "data"]).to_csv(),
    other_order=pd.DataFrame(ENTRIES, columns=["i", "j", "x"])[["x", "j", "i"]].to_csv(index=False),
    savetxt=saved(np.savetxt, ENTRIES),
    octave="# name: A\n# type: sparse matrix\n# nnz: 7\n# rows: 3\n# columns: 3\n"
    + "".join(f"{i + 1} {j + 1} {value}\n" for i, j, value in ENTRIES),
)
def test_triplets_from_tools(text):
    check(text)


def test_three_triplets_may_be_a_dense_matrix_until_a_header_says_otherwise():
    text = "1 1 4\n2 2 5\n3 3 6"
    assert offers(text, [[1, 1, 4], [2, 2, 5], [3, 3, 6]]) == 1
    assert offers(text, np.diag([4, 5, 6])) == 2
    check(f"row column value\n{text}", np.diag([4, 5, 6]))


@cases(
    zeros="0 1.5 1\n4 5 6\n-2 0.25 0",
    stars="* 1.5 1\n4 5 6\n-2 0.25 *",
    blanks=",1.5,1\n4,5,6\n-2,0.25,",
    python="ab = np.array([[0, 1.5, 1], [4, 5, 6], [-2, 0.25, 0]])",
    npy=saved(np.save, [[np.nan, 1.5, 1], [4, 5, 6], [-2, 0.25, np.nan]]),
)
def test_band_storage(text):
    check(text, A, b, band=1, b_file="7 11 18.5", note="p = 1 and q = 1")


def test_band_storage_is_never_guessed():
    text = "4 5 6\n1 2 0\n3 0 0"
    check(text, [[4, 5, 6], [1, 2, 0], [3, 0, 0]])
    check(text, [[4, 0, 0], [1, 5, 0], [3, 2, 6]], band=2)
    refused(text, "at least 4 rows", band=3)
    for p in (-1, 1.5, True):
        refused(text, "band is", band=p)


@pytest.mark.parametrize("part", [np.tril, np.triu])
def test_lone_triangle(part):
    data = saved(np.savetxt, part(S))
    assert check(data, part(S), note="read it as symmetric").triangle
    assert check(data, S, symmetric=True, note="mirrored").triangle


def test_triangle_without_its_zeros():
    check("4\n-2 5\n0 1 6", np.tril(S))
    check("4\n-2 5\n0 1 6", S, symmetric=True)


def test_a_full_matrix_is_not_mirrored():
    assert not check(saved(np.savetxt, A), symmetric=True, note="nothing was mirrored").triangle
    assert not read("4 0\n0 5").triangle


@pytest.mark.parametrize(
    ("form", "lines"),
    [
        ("(1X,3F4.1)", ["*4.00-2.05.00"]),
        ("(3(1X,F4.1))", ["*4.00*-2.0*5.00"]),
        ("(1P,3(F5.1,1X))", ["40.00*-20.0*50.00"]),
        ("(T3,F4.1,TR1,2F4.1)", ["**4.00*-2.05.00"]),
        ("(3EN9.3)", ["4.000E+00-2.00E+00500.0E-02"]),
        ("(3ES9.1E3)", [" 4.0E+000-2.0E+000 5.0E+000"]),
        ("(2X,2(F4.1))", ["**4.00-2.0", "5.00"]),
    ],
)
def test_boeing_fields_are_where_the_format_says(form, lines):
    text = boeing("RSA", (2, 2, 3), f"(1X,3I1) (3(I1)) {form}", " 134", "122", *lines)
    text = text.replace(f"{1:14}{0:14}\n", f"{len(lines):14}{0:14}\n", 1)
    check(text, [[4, -2], [-2, 5]])


@pytest.mark.parametrize("form", ["(3A4)", "(3(F4.1)", "(1X)", "(999(999(999F4.1)))"])
def test_boeing_formats_that_are_not_understood(form):
    text = boeing("RSA", (2, 2, 3), f"(3I1) (3I1) {form}", "134", "122", " 4.0-2.0 5.0")
    refused(text, "line 4", "not understood")


@pytest.mark.parametrize(
    ("dtype", "powers"), [(float, (-300, 300)), (float, (0, 1)), (int, (0, 8))]
)
@pytest.mark.parametrize("sign", [np.positive, np.abs])
def test_boeing_round_trips_through_scipy(dtype, powers, sign):
    rng = np.random.default_rng(0)
    for n in range(1, 12):
        matrix = sign(rng.normal(size=(n, n)) * 10.0 ** rng.integers(*powers, (n, n))).astype(dtype)
        matrix[0, 0] = 1
        scipy.io.hb_write(file := io.StringIO(), scipy.sparse.csc_array(matrix))
        check(file.getvalue(), matrix)


@pytest.mark.parametrize("values", ["     4.0             5.0", "     4.0     0.0     5.0        "])
def test_a_blank_field_of_harwell_boeing_is_zero(values):
    cards = "   1   3   4", "   1   2   2"
    check(boeing("RUA", (2, 2, 3), "(3I4) (3I4) (4F8.1)", *cards, values), [[4, 0], [0, 5]])
    refused(boeing("RUA", (2, 2, 3), "(3I4) (3I4) (4F8.1)", *cards, values[:12]), "cut short")
