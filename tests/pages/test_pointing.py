"""Pointing at A and b on the page, and the names in the answer."""

import shlex

import pytest

from darboux import cli
from darboux.reading import ReadOptions, file_sheets, find_fault
from pages.figures.sheet import sheet_table
from pages.model import pointing
from pages.model.upload import ReadRequest
from pages.state.loading import read_again
from pages.widgets import upload_form
from tests.pages.driving import charts, click, problem, run, said, state, upload, visit
from tests.reading.planted import workbook

MESSY = b"7,7,7,7,7,7\n9,4,1,9,6,9\n9,2,5,9,12,9\n"


def point(at, role, place):
    """Do what the sheet's script does, which these tests cannot run."""
    viewer = at.session_state.viewer
    request = viewer.state.form.request or viewer.state.problem.upload.request
    options = pointing.with_part(request.options, role, place)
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
        options = pointing.with_part(options, role, pointing.prefix(sheet, sheets) + cells)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-a; b.xlsx").write_bytes(data)
    words = shlex.split(pointing.command(ReadRequest("-a; b.xlsx", data, options=options)))
    assert cli.main(words[1:]) == 0
    assert list(map(float, capsys.readouterr().out.split())) == pytest.approx([1, 2])


def test_a_long_file_shows_its_ends_and_its_fault():
    sheets = file_sheets("".join(f"{k} {'oops' if k == 2500 else 1}\n" for k in range(1, 5001)))
    fault = find_fault("In row 2500, column 2: “oops” is not a number.", sheets)
    html = sheet_table(sheets[0], {}, fault)
    assert all(f'data-line="{k}"' in html for k in (1, 2500, 5000))
    assert html.count("<tr") < 60
    assert 'aria-invalid="true">oops' in html


def test_at_most_three_readings_get_a_card():
    at = upload(visit("solve"), "a.txt", b"1 0 9 2\n2 1 8 3\n3 4 9 2\n4 1 6 0\n")
    assert len(problem(at).upload.system.alternatives) > 2
    assert sum((button.key or "").startswith("use-reading") for button in at.button) == 3


def test_the_answer_keeps_the_names_as_text():
    text = "T_in,<b>out</b>,|,Summer,<i>Winter\n4,1,|,6,4\n2,5,|,12,2\n"
    at = upload(visit("solve"), "a.csv", text.encode())
    table, plot = at.dataframe[0].value, charts(at)[0]
    assert (list(table.index), list(table)) == (["T_in", "<b>out</b>"], ["x for Summer"])
    assert [line["name"] for line in plot["data"]] == ["Summer", "&lt;i&gt;Winter"]
    assert plot["layout"]["xaxis"]["ticktext"] == ["T_in", "&lt;b&gt;out&lt;/b&gt;"]


def test_a_fault_of_the_reader_is_a_refusal_and_does_not_stay(monkeypatch):
    def fail(request):
        raise IndexError

    with monkeypatch.context() as patch:
        patch.setattr(upload_form, "open_file", fail)
        at = upload(visit("solve"), "a.csv", b"4,1\n2,5")
    assert "fault in Darboux" in said(at, "error")
    assert problem(upload(at, "b.csv", b"4,1\n2,6")).upload.name == "b.csv"
