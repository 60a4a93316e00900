"""The names of the unknowns and of the right-hand sides, and a b of the wrong length."""

import pytest

import darboux
from tests.reading.planted import workbook

A = [[9, 1, 0, 0, 0], [2, 9, 1, 0, 0], [0, 2, 9, 1, 0], [0, 0, 2, 9, 1], [0, 0, 0, 2, 9]]
NODES, CASES = ("top", "left", "mid", "right", "foot"), ("Dead", "Wind", "Snow")
B = [[0.5 + k, 7.5, -k - 0.25] for k in range(5)]


def labelled(*tables):
    return [
        [name, *(x for row in rows for x in row)]
        for name, *rows in zip(NODES, *tables, strict=True)
    ]


BAND = [[2 if k else None, 9, 1 if k < 4 else None] for k in range(5)]
LOADS = [["Node", *CASES], *labelled(B)]
BOOKS = {
    "one sheet": (workbook(K=[["Node", *NODES, *CASES], *labelled(A, B)]), {"reading": 1}),
    "pointed": (
        workbook(K=[["Node", *NODES, *CASES], *labelled(A, B)]),
        {"parts": {"A": "B2:F6", "b": "G2:I6"}},
    ),
    "a sheet of loads": (workbook(K=[["", *NODES], *labelled(A)], Loads=LOADS), {"reading": 1}),
    "row labels": (workbook(A=labelled(A), b=LOADS), {}),
    "diagonals": (
        workbook(K=[["Node", "lower", "diag", "upper", *CASES], *labelled(BAND, B)]),
        {"reading": 1},
    ),
}


@pytest.mark.parametrize("layout", BOOKS)
def test_a_workbook_gives_its_names_and_all_load_cases(layout):
    data, options = BOOKS[layout]
    system = darboux.read_system(data, **options)
    assert (system.matrix.toarray().tolist(), system.rhs.tolist()) == (A, B)
    assert (system.unknowns, system.rhs_names) == (NODES, CASES)
    assert "skipped" not in " ".join(system.notes).lower()
    if "reading" in options:
        with pytest.raises(darboux.AmbiguousInputError):
            darboux.read_system(data)


@pytest.mark.parametrize(
    ("text", "unknowns"),
    [("eq1 4 1 6\neq2 2 5 1\n", ()), ("u,v,load\nm,m,kN\n4,1,6\n2,5,1\n", ("u", "v"))],
)
def test_numbers_of_equations_and_units_are_no_names(text, unknowns):
    assert darboux.read_system(text.encode()).unknowns == unknowns


@pytest.mark.parametrize("length", [2, 4, 6])
def test_a_b_of_the_wrong_length_is_called_that(length):
    b = "".join(f"{k}.5\n" for k in range(length)).encode()
    with pytest.raises(darboux.InputError, match=f"has {length} entries, but A has 3 rows"):
        darboux.read_system(b"4,1,0\n2,5,1\n1,2,7\n", rhs=b)


def test_a_first_column_of_loads_is_not_taken_for_a_part_of_a():
    with pytest.raises(darboux.AmbiguousInputError, match="“Load” may be b"):
        darboux.read_system(b"Load,u,v\n6,4,1\n12,2,5\n")


@pytest.mark.parametrize("labels", [sorted(NODES), ["foot", "top", "mid", "rihgt", "left"]])
@pytest.mark.parametrize("parts", [None, {"A": "A!B1:F5", "b": "b!B1:B5"}])
def test_a_b_whose_labels_are_in_another_order_is_a_question(labels, parts):
    data = workbook(A=labelled(A), b=[[name, 1.5 + k] for k, name in enumerate(labels)])
    with pytest.raises(darboux.AmbiguousInputError, match="another order"):
        darboux.read_system(data, parts=parts)


def test_load_cases_in_rows_can_be_pointed_at():
    data = workbook(A=A, Loads=[[name, *row] for name, *row in zip(CASES, *B, strict=True)])
    system = darboux.read_system(data, parts={"A": "A", "b": "Loads!B1:F3"})
    assert (system.rhs.tolist(), system.rhs_names) == (B, CASES)


def test_a_blank_among_load_cases_in_rows_is_noted():
    data = workbook(A=A, Loads=[[1, 2, None, 4, 5], [6, 7, 8, 9, 1]])
    system = darboux.read_system(data, parts={"A": "A", "b": "Loads!A1:E2"})
    assert system.rhs[2].tolist() == [0, 8]
    assert "Read as 0: 1 blank cell." in system.notes
