"""Pointing at A and b on the page, and the names in the answer."""

import shlex

import pytest

from darboux import cli
from darboux.base import Spot
from darboux.reading import ReadOptions, file_sheets, prefix
from pages.model.upload import ReadRequest
from pages.upload import form
from pages.upload import parts as pointing
from pages.upload.events import read_again
from pages.upload.sheet import sheet_table
from tests.pages.driving import charts, click, problem, run, said, state, upload, visit
from tests.reading.planted import workbook

MESSY = b"7,7,7,7,7,7,7,7\n9,4,1,9,6,9\n9,2,5,9,12,9\n"


def point(at, role, place):
    """Do what the sheet's script does, which these tests cannot run."""
    viewer = at.session_state.viewer
    request = viewer.state.form.request or viewer.state.problem.upload.request
    in_use = viewer.state.problem.upload
    system = in_use.system if in_use and in_use.request.data == request.data else None
    options = pointing.with_part(request.options, role, place, system)
    viewer.state = read_again(viewer.state, request, options=options)
    return run(at)


def test_parts_add_up_are_replaced_and_are_removed():
    at = upload(visit("solve"), "messy.csv", MESSY)
    assert "point at A and b below" in said(at, "error")
    at = point(at, "b", "E2:E3")
    assert "A is missing" in said(at, "info")
    assert not at.error
    at = point(at, "diag", "B2:C2")
    assert problem(at).upload.matrix.toarray().tolist() == [[4, 0], [0, 1]]
    at = point(at, "A", "B2:C3")
    assert problem(at).upload.outcome.x == pytest.approx([1, 2])
    assert at.code[0].value == "darboux solve messy.csv --part b=E2:E3 --part A=B2:C3"
    at = point(at, "b", "E1:E3")
    assert "3 entries, from cell E1 to cell E3" in said(at, "error")
    at = click(at, "b = E1:\u2060E3")
    assert problem(at).upload.b is None
    assert state(at).form.refusal is None


def test_a_corrected_file_can_take_the_last_parts_and_undo_withdraws_its_refusal():
    at = upload(visit("solve"), "messy.csv", MESSY)
    assert "previous problem" not in said(at, "error")
    at = point(point(at, "A", "B2:C3"), "b", "E2:E3")
    corrected = MESSY.replace(b"12", b"30")
    at = click(upload(at, "again.csv", corrected), "Undo")
    assert state(at).form.refusal is None
    assert problem(at).upload.outcome.x == pytest.approx([1, 2])
    at = upload(at, "again.csv", corrected)
    at = click(at, "As last time: A = B2:\u2060C3, b = E2:\u2060E3")
    assert problem(at).upload.outcome.x == pytest.approx([0, 6])


def test_the_command_repeats_the_choice(tmp_path, monkeypatch, capsys):
    data = workbook(**{"K": [[9, 4, 1], [9, 2, 5]], "Joe's $loads": [[6], [12]]})
    sheets, options = file_sheets(data), ReadOptions()
    for role, sheet, cells in (("A", sheets[0], "B1:C2"), ("b", sheets[1], "A:A")):
        options = pointing.with_part(options, role, prefix(sheet, sheets) + cells)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-a; b.xlsx").write_bytes(data)
    request = ReadRequest("-a; b.xlsx", data, options=options)
    words = shlex.split(pointing.command(request, request.read()))
    assert cli.main(words[1:]) == 0
    assert list(map(float, capsys.readouterr().out.split())) == pytest.approx([1, 2])


def test_a_long_file_shows_its_ends_and_its_fault():
    sheets = file_sheets("".join(f"{k} {'oops' if k == 2500 else 1}\n" for k in range(1, 5001)))
    fault = Spot("row 2500, column 2", 2500, 1)
    html = sheet_table(sheets[0], {}, fault)
    assert all(f'data-line="{k}"' in html for k in (1, 2500, 5000))
    assert html.count("<tr") < 60
    assert 'aria-invalid="true">oops' in html


THOMAS = b"0 7 1 5\n2 9 4 7\n-1 8 -2 1\n3 6 0 6\n"


def test_a_question_shows_no_x_and_marks_each_reading_on_the_sheet():
    at = upload(upload(visit("solve"), "first.csv", b"4,1\n2,5"), "a.txt", THOMAS)
    assert "can be read in 2 ways" in said(at, "info")
    assert not any([at.metric, at.main.dataframe, charts(at), at.error])
    matrix, diagonals = (x.proto.body for x in at.get("html") if 'class="marked"' in x.proto.body)
    assert matrix.count('data-part="A"') == 16
    assert [diagonals.count(f'data-part="{x}"') for x in ("lower", "diag", "upper", "b")] == [4] * 4
    assert problem(click(at, "Use reading 2")).upload.b.tolist() == [5, 7, 1, 6]
    assert "Read as: Diagonals as columns" in said(at)
    assert not click(at, "Choose another reading").metric
    assert problem(click(at, "Use reading 1")).upload.b is None


def test_pointing_starts_from_the_chosen_reading(tmp_path, monkeypatch, capsys):
    at = click(upload(visit("solve"), "a.txt", THOMAS), "Use reading 2")
    A = problem(at).upload.matrix.toarray()
    found = problem(point(at, "b", "B1:B4")).upload
    assert (found.matrix.toarray().tolist(), found.b.tolist()) == (A.tolist(), [7, 9, 8, 6])
    assert at.code[0].value == "darboux solve a.txt --reading 2 --part b=B1:B4"
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_bytes(THOMAS)
    assert cli.main(at.code[0].value.split()[1:]) == 0
    assert list(map(float, capsys.readouterr().out.split())) == found.outcome.x.tolist()
    found = problem(point(at, "diag", "D1:D4")).upload
    assert (found.matrix.diagonal().tolist(), found.b.tolist()) == ([5, 7, 1, 6], [7, 9, 8, 6])
    assert found.matrix.diagonal(1).tolist() == A.diagonal(1).tolist()


def test_pointing_at_b_keeps_an_a_that_no_range_could_name():
    at = point(upload(visit("solve"), "a.txt", b"3 1\n2 5 1\n2 6 1\n2 7 1\n2 8\n"), "b", "A1:A5")
    assert problem(at).upload.matrix.diagonal().tolist() == [3, 5, 6, 7, 8]
    assert problem(at).upload.b.tolist() == [3, 2, 2, 2, 2]


def test_the_answer_keeps_the_names_as_text():
    text = "T_in,<b>out</b>,|,Summer,<i>Winter\n4,1,|,6,4\n2,5,|,12,2\n"
    at = upload(visit("solve"), "a.csv", text.encode())
    table, plot = at.dataframe[0].value, charts(at)[0]
    assert (list(table.index), list(table)) == (["T_in", "<b>out</b>"], ["Summer", "<i>Winter"])
    assert [line["name"] for line in plot["data"]] == ["Summer", "&lt;i&gt;Winter"]
    assert plot["layout"]["xaxis"]["ticktext"] == ["T_in", "&lt;b&gt;out&lt;/b&gt;"]


def test_a_fault_of_the_reader_is_a_refusal_and_does_not_stay(monkeypatch):
    def fail(request):
        raise IndexError

    with monkeypatch.context() as patch:
        patch.setattr(form, "open_file", fail)
        at = upload(visit("solve"), "a.csv", b"4,1\n2,5")
    assert "fault in Darboux" in said(at, "error")
    assert problem(upload(at, "b.csv", b"4,1\n2,6")).upload.name == "b.csv"
