"""For each rule of the ranking, a table that is read otherwise without it."""

import pytest

from darboux import InputError
from darboux.reading import ranking
from tests.reading.planted import read

# Each table has the names of its reading and of the alternatives.
CASES = {
    "labels": (
        "lower 1 9 4 -9\ndiag 2 1 1 8\nupper -7 -4 5 4",
        ["Diagonals, by their labels, corners ignored", "Diagonals, by their labels, periodic"],
    ),
    "fit": ("5,4,4\n2,5,5\n,5,5", ["A matrix"]),
    "lines": ("3\n4 1 0 5\n1 4 1 6\n0 1 4 5", ["[A | b]"]),
    "set aside": (
        "3 3 2 3\n2 5 2\n4 4 5",
        ["Diagonals as rows, main first, then lower", "Diagonals as rows, main first, then upper"],
    ),
    "parameters": ("3,,,\n1e-06,,,\n3,,,9\n9,4,,9\n3,1,1,2", ["A matrix", "[A | b]"]),
    "counters": ("0 2 1 0\n1 0 2 1\n2 0 0 2", ["A matrix, beside row numbers"]),
    "gaps": ("5\n4, 1\n5, 5, 1\n\n1, 1, 5", ["Rows of a band with p = 2, q = 0"]),
    "sized list": ("3 3 4\n1 1 4\n2 2 5\n3 3 6\n1 2 1", ["A list of entries, counted from 1"]),
    "certain size": (
        "5\n1 4 1\n2 1 1\n3 2 3\n4 5 5\n5 3 0",
        [
            "Diagonals as columns, symmetric",
            "Diagonals as columns, upper bidiagonal",
            "Diagonals as columns, lower bidiagonal",
            "A list of entries, counted from 1",
        ],
    ),
    "nearest miss": (
        "4\n4.5 1 0\n1 4 1\n0 1 4.5",
        ["Line 1, “4”, is not the size of the 3×3 table below it"],
    ),
    "repeats": (
        "0;4;2\n3;2;5\n5;4;5\n5;2;5\n4;1;3\n1;4;1\n1;5;3\n4;2;4\n5;4;5\n2;3;3\n4;2;1\n3;4;0",
        ["Diagonals as columns, lowest first"],
    ),
    "corners": ("diag upper lower\n3 0 0\n3 9 1\n9 6 2", ["Diagonals, by their labels"]),
    "convention": ("2,,\n1,4,\n,1,5", ["A matrix"]),
    "possible size": ("3\n1,5,,5\n1,5,1\n,1,5,5", ["[A | b]", "A matrix"]),
    "regular": ("1,2,\n-2,5,9\n,1,1", ["A matrix"]),
    "written b": (
        "4;4;;;\n5;2;5;1;\n2;5;2;2;1\n3;3;3;2;4\n1;4;3;1;",
        ["A matrix", "Rows of a band with p = 2, q = 2 and b"],
    ),
    "padding": (
        "0 -2 1 -1\n4 0 2 0\n2 0 9 3\n8 8 9 9\n8 8 4 3\n8 6 1 4\n7 2 3 7\n5 1 0 7",
        ["Diagonals, by their labels"],
    ),
    "fixed ends": (
        "a,b,c,d\n0,1,0,20\n-1,7,-4,1\n-2,8,-2,2\n-3,9,-1,3\n0,1,0,50",
        ["Diagonals, by their labels"],
    ),
    "larger": (
        "6 9 1\n7 9 4 6\n7 4 1",
        [
            "Diagonals as rows, lowest first",
            "Rows of a band with p = 1, q = 1 and b",
            "Diagonals as rows, highest first",
        ],
    ),
    "dominance": (
        "1 9 9\n2 9 -1\n3 4 -6\n4 9 0",
        [
            "Diagonals as columns, symmetric",
            "Diagonals as columns, lower bidiagonal",
            "Diagonals as columns, upper bidiagonal",
        ],
    ),
}


def outcome(text):
    try:
        system = read(text)
    except InputError as error:
        return [str(error).partition(". ")[0]]
    return [x.reading for x in (system, *system.alternatives)]


@pytest.mark.parametrize("rule", ranking.RULES, ids=lambda rule: rule.name)
def test_the_rule_decides_its_table(rule, monkeypatch):
    text, names = CASES[rule.name]
    assert outcome(text) == names
    monkeypatch.setattr(ranking, "RULES", [other for other in ranking.RULES if other is not rule])
    assert outcome(text) != names
