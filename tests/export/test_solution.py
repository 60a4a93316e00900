"""x leaves under the user's names, which stay text, and its numbers stay numbers."""

import csv
import io
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from darboux import InputError, cli
from darboux.export import NamedSolution, column_csv

NAMES = ["=cmd|'x'!A1", "Maß\t1", "-x", "101"]
X = np.array([[0.1 + 0.2, 1], [-5.95e-5, 2], [1 / 3, 3], [1e300, 4]])


def sheets(data):
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def test_names_stay_text_and_numbers_keep_every_digit():
    named = NamedSolution(X, NAMES, ["@Wind", "Snow"])
    header, *rows = csv.reader(io.StringIO(named.csv().removeprefix("\ufeff")))
    assert header == ["Unknown", "'@Wind", "Snow"]
    assert [row[0] for row in rows] == ["'=cmd|'x'!A1", "Maß 1", "'-x", "101"]
    assert [list(map(float, row[1:])) for row in rows] == X.tolist()
    assert [line.split("\t") for line in named.to_paste(True).splitlines()] == [header, *rows]
    assert np.loadtxt(io.StringIO(named.to_paste(False))).tolist() == X.tolist()

    data = named.workbook([("System", "=1+1"), ("Condition number", float("inf")), ("Digits", 3)])
    (header, *rows), verdict = sheets(data)
    assert [row[0] for row in rows] == [NAMES[0], "Maß 1", "-x", "101"]
    assert [row[1:] for row in rows] == X.tolist()
    assert verdict == [["System", "=1+1"], ["Condition number", "inf"], ["Digits", 3]]
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


@pytest.mark.parametrize(
    ("unknowns", "b", "header"),
    [((), (), "x"), (("0", "1"), ("2",), "x"), (("u", "v"), ("load",), "Unknown,x for load")],
)
def test_a_header_that_only_counts_names_nothing(unknowns, b, header):
    assert NamedSolution(np.ones(2), unknowns, b).csv().splitlines()[0] == header


def test_complex_numbers_and_fractions_open_as_numbers():
    assert sheets(NamedSolution(np.array([1 - 2j])).workbook([]))[0][1] == [1, -2]
    assert sheets(NamedSolution(np.array([Fraction(1, 4)])).workbook([]))[0][1] == [0.25, "1", "4"]
    assert column_csv(np.array([-2 + 0j, 1 + 1j]), "λ").split() == ["λ", "-2.0", "1.0+1.0j"]


def test_an_x_that_no_sheet_holds_is_refused():
    with pytest.raises(InputError, match="as CSV"):
        NamedSolution(np.zeros(2**20)).workbook([])


def test_the_shell_writes_names_into_files_and_numbers_into_a_pipe(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.csv").write_text("u,v,|,Summer,Winter\n2,0,|,6,4\n0,4,|,2,1\n")
    (tmp_path / "a.csv").write_text("2,0\n0,4\n")
    for command in ("s.csv", "s.csv -o x.csv", "s.csv -o X.XLSX", "a.csv -o test.xlsx"):
        assert cli.main(["solve", *command.split()]) == 0
    assert capsys.readouterr().out == "3.0,2.0\n0.5,0.25\n"
    assert (tmp_path / "x.csv").read_text() == "Unknown,Summer,Winter\nu,3.0,2.0\nv,0.5,0.25\n"
    x, verdict = sheets((tmp_path / "X.XLSX").read_bytes())
    assert x == [["Unknown", "Summer", "Winter"], ["u", 3, 2], ["v", 0.5, 0.25]]
    assert verdict[0][1].startswith("Solved by the Darboux factors")
    assert "No b was given" in sheets((tmp_path / "test.xlsx").read_bytes())[1][0][1]
    for command in ("table a.csv", "eigenvalues a.csv", "solve a.csv --json"):
        assert cli.main([*command.split(), "-o", "text.xlsx"]) == 2
    assert not (tmp_path / "text.xlsx").exists()
