"""Diagonals as people write them: a planted system in every combination of forms."""

from contextlib import suppress
from itertools import product

import numpy as np
import pytest
import scipy.io

from darboux import InputError
from tests.reading.planted import (
    cases,
    check,
    offers,
    reaches,
    read,
    readings,
    refused,
    saved,
    workbook,
)

A = np.array([[7, -2, 0, 0], [2, 8, -1, 0], [0, 1, 9, 4], [0, 0, 3, 10]])
b = [3, 15, 45, 49]
NAMES = {
    1: ["lower diag upper rhs", "Sub Main Super b", "a b c d", "dl d du b"],
    2: ["lower2 lower diag upper upper2 rhs", "subsub sub main super supersuper b", "a b c d e f"],
}


UNCLEAR = "2,4,1,6\n2,1,1,6\n2,4,7,6\n" + "2,4,1,6\n" * 4  # No diagonal is dominant.


def planted(n, p, q):
    rng = np.random.default_rng(n + p)
    dense = np.triu(np.tril(rng.integers(2, 20, (n, n)) * rng.choice([-1, 1], (n, n)), q), -p)
    return dense, rng.integers(1, 99, n)


def vectors(dense, rhs, p, q, ends):
    """Return the diagonals as cells, the lowest first. `ends` is the padding, or None."""
    found = []
    for k in range(-p, q + 1):
        cells, padding = list(map(str, dense.diagonal(k))), [ends] * abs(k) * (ends is not None)
        found.append(padding + cells if k < 0 else cells + padding)
    return found + ([] if rhs is None else [list(map(str, rhs))])


def table(found, names, as_columns, separator, short=False):
    if as_columns:
        rows = [[c for c in row if c or not short] for row in zip(*found, strict=True)]
        rows = [names] * bool(names) + rows
    else:
        rows = [names[k : k + 1] + vector for k, vector in enumerate(found)]
    return "".join(separator.join(row) + "\n" for row in rows)


FORMS = [(False, None), (False, "0"), (False, ""), (True, "0"), (True, ""), (True, "short")]
FORMS += [(False, "*"), (True, "-")]


@pytest.mark.parametrize(("as_columns", "ends"), FORMS)
@pytest.mark.parametrize("p", [1, 2])
def test_every_form(p, as_columns, ends):
    for n, has_b, has_size, separator in product((9, 30), (0, 1), (0, 1), ",\t ;"):
        if separator == " " and ends == "":
            continue
        dense, rhs = planted(n, p, p)
        rhs = rhs if has_b else None
        found = vectors(dense, rhs, p, p, "" if ends == "short" else ends)
        size, form = f"{n}\n" * has_size, (as_columns, separator, ends == "short")
        note = "entries of the band" if ends == "short" else "lowest first"
        reaches(size + table(found, [], *form), dense, rhs, note=note)
        order = np.random.default_rng(n).permutation(len(found))
        for names in map(str.split, NAMES[p]):
            shuffled = [found[k] for k in order], [names[k] for k in order]
            # The order of letters is a rival, where the lengths allow it.
            verify = reaches if names[0] == "a" else check
            verify(size + table(*shuffled, *form), dense, rhs, note="labels")


@pytest.mark.parametrize(("as_columns", "ends"), FORMS[:6])
@pytest.mark.parametrize(("p", "q"), [(2, 1), (1, 2), (3, 3), (5, 5)])
@pytest.mark.parametrize("has_b", [False, True])
def test_other_bands(p, q, as_columns, ends, has_b):
    dense, rhs = planted(20, p, q)
    rhs = rhs if has_b else None
    found = vectors(dense, rhs, p, q, "" if ends == "short" else ends)
    text = table(found, [], as_columns, ",", ends == "short")
    if (p, q, ends, has_b) == (1, 2, "0", False):  # It could as well be p = q = 1 with b.
        offers(text, dense, rhs)
    else:
        reaches(text, dense, rhs)
    # An outer diagonal that is padded with zeros could be a b that ends in zeros.
    verify = offers if ends == "0" and q > 1 and not has_b else check
    verify(text, dense, rhs, layout="diagonals", band=p, exact=True)


@cases(
    matlab="a = [0 2 1 3];\nb = [7 8 9 10];\nc = [-2 -1 4 0];\nd = [3; 15; 45; 49];\ntol = 1e-6;",
    python="n = 4\n"
    "a = np.array([2, 1, 3])\nb = np.array([7, 8,\n 9, 10])\nc = [-2, -1, 4]\n"
    "d = [3, 15, 45, 49]\nx = [1, 2, 3, 4]",
    words="upper = [-2,-1,4]\nlower = [2,1,3]\nmain_diag = [7,8,9,10]\nrhs = [3,15,45,49]",
    json='{"sub": [2,1,3], "diag": [7,8,9,10], "sup": [-2,-1,4], "b": [3,15,45,49]}',
    bare="a = 2 1 3\nb = 7 8 9 10\nc = -2 -1 4\nd = 3 15 45 49",
    colons="a: 2, 1, 3\nb: 7, 8, 9, 10\nc: -2, -1, 4\nd: 3, 15, 45, 49",
    titles="Exercise 3\nn = 4\nUpper diagonal:\n-2 -1 4\nMain diagonal:\n7 8 9 10\n"
    "Lower diagonal:\n2 1 3\nRight-hand side:\n3 15 45 49\n1e-6\n",
    long_labels="Sub-diagonal (a): 2 1 3\nMain diagonal (b): 7 8 9 10\n"
    "Super-diagonal (c): -2 -1 4\n"
    "RHS (d): 3 15 45 49",
    comments="# upper\n-2 -1 4\n# diag\n7 8 9 10\n# lower\n2 1 3\n# rhs\n3 15 45 49",
    end_comments="4 ! size\n7 8 9 10 ! diagonal\n-2 -1 4 ! upper\n2 1 3 ! lower\n3 15 45 49 ! rhs",
    savetxt="# upper diag lower rhs\n-2 7 0 3\n-1 8 2 15\n4 9 1 45\n0 10 3 49",
    pandas=",lower,diag,upper,rhs\n0,,7,-2,3\n1,2,8,-1,15\n2,1,9,4,45\n3,3,10,,49",
    printed="   lower  diag  upper  rhs\n0 NaN 7 -2 3\n1 2 8 -1 15\n2 1 9 4 45\n3 3 10 NaN 49",
    remarks="sub,diag,sup,b,note\n0,7,-2,3,wall\n2,8,-1,15,\n1,9,4,45,\n3,10,0,49,end",
    room_for_x="lower,diag,upper,rhs,x\n0,7,-2,3,\n2,8,-1,15,\n1,9,4,45,\n3,10,0,49,",
    from_the_top="lower,diag,upper,rhs\n2,7,-2,3\n1,8,-1,15\n3,9,4,45\n,10,,49",
    zeros_last="lower,2,1,3,0\ndiag,7,8,9,10\nupper,-2,-1,4,0\nrhs,3,15,45,49",
    by_column="upper,0,-2,-1,4\ndiag,7,8,9,10\nlower,2,1,3,0\nrhs,3,15,45,49",
    numbered="i,1,2,3,4\nlower,0,2,1,3\ndiag,7,8,9,10\nupper,-2,-1,4,0\nrhs,3,15,45,49",
    units="i,lower,diag,upper,rhs\n-,1/s,1/s,1/s,K\n1,0,7,-2,3\n2,2,8,-1,15\n3,1,9,4,45\n4,3,10,0,49",
    markdown="|i|sub|main|super|b|\n|-|-|-|-|-|\n|1|-|7|-2|3|\n|2|2|8|-1|15|\n|3|1|9|4|45|\n|4|3|10|-|49|",
    sheet=workbook(
        Data=[
            [],
            ["", "Thomas"],
            ["", "lower", None, 2, 1, 3],
            ["", "diag", 7, 8, 9, 10],
            ["", "upper", -2, -1, 4],
            ["", "rhs", *b],
        ]
    ),
    sheets=workbook(lower=[[2], [1], [3]], diag=[[7, 8, 9, 10]], upper=[[-2, -1, 4]], b=[b]),
    npz=saved(np.savez, a=[2, 1, 3], b=A.diagonal(), c=[-2, -1, 4], d=b),
    mat=saved(scipy.io.savemat, {"dl": [2, 1, 3], "d": A.diagonal(), "du": [-2, -1, 4], "b": b}),
)
def test_labels_and_surroundings(text):
    check(text, A, b)
    check(text, A, b, exact=True)


@cases(
    rows="2 1 3\n7 8 9 10\n-2 -1 4\n3 15 45 49",
    blocks="4\n\n2\n1\n3\n\n7\n8\n9\n10\n\n-2\n-1\n4\n\n3\n15\n45\n49\n",
    parameters="4 1e-8\n2 1 3\n7 8 9 10\n-2 -1 4\n3 15 45 49\n0.001",
)
def test_without_labels_the_lowest_first_is_reading_1_and_its_transpose_2(text):
    assert (offers(text, A, b), offers(text, A.T, b)) == (1, 2)


def test_b_may_stand_below_the_columns_or_in_its_own_file():
    dense, rhs = planted(7, 1, 1)
    text = table(vectors(dense, None, 1, 1, "0"), [], True, " ")
    line = " ".join(map(str, rhs))
    # The transpose of SciPy's band storage has these very columns, for Aᵀ.
    offers(f"{text}\n{line}", dense, rhs)
    offers(text, dense, rhs, b_file=line)
    check(f"lower diag upper\n{text}\nb: {line}", dense, rhs)


@pytest.mark.parametrize("header", ["", "upper,diag,lower,rhs\n"])
@pytest.mark.parametrize("ends", ["0", "short"])
def test_a_long_table_of_small_whole_numbers_is_no_list(header, ends):
    n = 30_000
    columns = np.random.default_rng(0).integers(1, 9, (n, 4))
    columns[0, 0] = columns[-1, 2] = 0
    lines = [",".join(str(x) for x in row if x or ends == "0") for row in columns.tolist()]
    header = header if ends == "0" else header.replace("upper,diag,lower", "lower,diag,upper")
    system = read(header + "\n".join(lines))
    assert (system.matrix.diagonal(1 if header[:1] == "u" else -1) == columns[1:, 0]).all()
    assert (system.rhs == columns[:, 3]).all()


def test_a_square_table_with_padding_is_a_question():
    rows = [[0, 7, -2, 3], [2, 8, -1, 15], [1, 9, 4, 45], [3, 10, 0, 49]]
    text, array = table([list(map(str, r)) for r in rows], [], False, " "), saved(np.save, rows)
    for data in (text, array):
        assert (offers(data, rows), offers(data, A, b)) == (1, 2)
        check(data, A, b, layout="diagonals")
    check("4 1 0\n1 4 1\n0 1 4", [[4, 1, 0], [1, 4, 1], [0, 1, 4]])


def test_an_array_is_never_guessed_since_it_may_be_scipys():
    storage = saved(np.save, [[0, -2, -1, 4, 5], [7, 8, 9, 10, 3], [2, 1, 3, 1, 0]])
    refused(storage, "lowest first", "band storage")
    lowest, highest = (read(storage, **o).matrix for o in ({"layout": "diagonals"}, {"band": 1}))
    assert (highest[0, 1], lowest[1, 0]) == (-2, -2)
    assert (lowest.toarray() == highest.toarray().T).all()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lower,2,1\ndiag,7,8,9,10\nupper,-2,-1,4", ["“lower” has 2 entries", "calls for 3"]),
        ("lower,2,1,3\ndiag,7,8,9,10\nupper,-2,-1,4\nrhs,1,2,3", ["“rhs” has 3"]),
        ("lower,2,1,3\ndiag,7,8,S,10\nupper,-2,-1,4", ["row 2, column 4", "“S”"]),
        ("lower,2,nan,3\ndiag,7,8,9,10\nupper,-2,-1,4", ["“nan”"]),
        ("lower,diag,upper\n,,-2\n2,8,-1\n1,9,4\n3,10,", ["no number at one end"]),
        ("lower,2,1,3\nupper,-2,-1,4", ["main diagonal"]),
        ("diag,offdiag,upper\n4,1,1\n4,0,0", ["“offdiag”"]),
        ("5\nlower 2 1 3\ndiag 7 8 9 10\nupper -2 -1 4", ["Line 1", "size"]),
        ("lower,diag,upper,rhs\n0,7,-2,3\n2,8,-1,15\n1,9,0", ["“rhs” has 2"]),
        ("a = [7 8 9 10]; b = [-2 -1 4]; c = [2 1 3];", ["“a” has 4"]),
        ("a = [7 8 9 10]; b = [-2 -1 4 0]; c = [0 2 1 3];", ["padding"]),
        (UNCLEAR, ["corners ignored", "periodic"]),
    ],
)
def test_what_is_in_doubt_is_refused(text, words):
    refused(text, *words)


@pytest.mark.parametrize("top", ["", "7\n", "a b c d\n", "sub diag super rhs\n"])
def test_numbers_in_the_corners_are_ignored_and_may_be_periodic(top):
    dense = 4 * np.eye(7) + np.eye(7, k=-1) + 2 * np.eye(7, k=1)
    text = top + "1 4 2 6\n" * 7
    assert offers(text, dense, [6] * 7, note="ignored") == 1
    assert offers(text, dense + np.eye(7, k=6) + 2 * np.eye(7, k=-6), [6] * 7) == 2


def test_an_off_diagonal_is_symmetric_or_on_one_side():
    text = "diag,offdiag\n4,1\n5,0"
    offers(text, [[4, 1], [1, 5]])
    offers(text, [[4, 1], [0, 5]])
    offers(text, [[4, 0], [1, 5]])


def test_a_size_line_does_not_make_a_list():
    refused("5\n1 2 3 4\n2 9 1 1\n3 4 5 6\n1 1 1 1\n7 2 0 1")
    refused("4\n1 2 1\n2 4 2\n3 6 3\n4 8 5")


def test_the_layout_is_checked_and_obeyed():
    refused("1", "layout is", layout="rows")
    refused("1", "Leave one", layout="matrix", band=1)
    check("1 1 4\n2 2 5\n1 2 3", [[4, 3], [0, 5]], layout="entries")
    check(
        "lower,diag,upper\n0,4,1\n2,5,1\n3,6,0", [[0, 4, 1], [2, 5, 1], [3, 6, 0]], layout="matrix"
    )
    refused("1 1 4\n2 2 5\n1 2 3\n2 1 1\n3 3 2\n3 2 1\n2 3 4", "square", layout="matrix")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("4.5 1 0 5\n1 4 1 6\n0.5 1 4 5", ["[A | b]"]),
        (
            "2 1 3 1\n7 8 9 10 11\n-2 -1 4 3",
            ["Diagonals as rows, lowest first", "Diagonals as rows, highest first"],
        ),
        ("lower 2 1 3 1\ndiag 7 8 9 10 11\nupper -2 -1 4 3", ["Diagonals, by their labels"]),
        ("1 1 4\n2 2 5\n1 2 3\n2 1 1", ["A matrix, and b", "A list of entries, counted from 1"]),
        ("1 4 -1\n2 3 5", ["[A | b]"]),
        ("1 2 3\n4.5 1 5\n2 3 5", ["A matrix"]),
    ],
)
def test_the_readings_that_fit(text, names):
    assert [system.reading for system in readings(text)] == names
    assert [read(text, reading=k + 1).reading for k in range(len(names))] == names
    refused(text, f"no reading {len(names) + 1}", reading=len(names) + 1)


def test_a_table_with_filled_corners_still_has_readings():
    system = read(UNCLEAR, reading=1)
    assert system.reading == "Diagonals as columns, lowest first, then b, corners ignored"
    assert system.matrix.diagonal().tolist() == [4, 1, 4, 4, 4, 4, 4]


@pytest.mark.parametrize("top", ["", "{n}\n", "{n} {n}\n", "{letters}\n"])
@pytest.mark.parametrize("p", [1, 2])
def test_a_damaged_dense_band_does_not_pass_for_diagonals(top, p):
    for n, has_b in product(range(3, 8), (False, True)):
        dense, rhs = planted(n, p, p)
        rows = (np.column_stack([dense, rhs]) if has_b else dense).tolist()
        head = top.format(n=n, letters=" ".join("abcdefgh"[: len(rows[0])]))
        damaged = [rows[:k] + rows[k + 1 :] for k in range(n)] + [[*rows[:-1], rows[-1][:1]]]
        damaged += [[*rows[:k], rows[k][:-1], *rows[k + 1 :]] for k in range(n)]
        for lines in [*damaged, [row[:-1] for row in rows]]:
            with suppress(InputError):
                system = read(head + "\n".join(" ".join(map(str, row)) for row in lines))
                assert not system.reading.startswith("Diagonals"), lines
