"""However an .xlsx spells its XML, that changes neither numbers nor refusals."""

import datetime
import io
import re
import zipfile

import pytest

from darboux.reading import reporting
from darboux.reading.formats import excel
from tests.reading.planted import A, check, refused, workbook, zipped

SHEET = "xl/worksheets/sheet1.xml"
SPELLINGS = {
    "plain": lambda xml: xml,
    "prefixes": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "apostrophes": lambda xml: xml.replace('"', "'"),
    "white space": lambda xml: xml.replace("><", ">\n <").replace(' t="', '\tt = "'),
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml),
    "some addresses": lambda xml: re.sub(r' r="B\d"', "", xml),
    "references": lambda xml: xml.replace("<v>4", "<v>&#52;").replace('t="e"', 't="&#101;"'),
    "comments": lambda xml: xml.replace("</row>", '<!--<c r="A1"><v>9</v></c>--></row>'),
    "instructions": lambda xml: xml.replace("</row>", '<?x <c r="A1"><v>9</v></c>?></row>'),
    "extensions": lambda xml: xml.replace("</row>", '<ext><c r="A1"><v>9</v></c></ext></row>'),
    "same name": lambda xml: xml.replace("</row>", '<plain-run k="0"/></row>'),
    "CDATA": lambda xml: xml.replace("<v>4<", "<v><![CDATA[4]]><"),
    "Latin-1": lambda xml: f'<?xml version="1.0" encoding="latin1"?><!--é-->{xml}'.encode("latin1"),
}


def respelled(rows, change):
    with zipfile.ZipFile(io.BytesIO(workbook(Data=rows))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(parts | {SHEET: change(parts[SHEET].decode())})


@pytest.mark.parametrize("change", SPELLINGS.values(), ids=list(SPELLINGS))
def test_numbers_and_guards_hold_in_every_spelling(change):
    check(respelled(A, change))
    faults = {"#N/A": "error value", "=1+1": "no saved value", datetime.date(2024, 1, 2): "date"}
    for cell, cause in faults.items():
        refused(respelled([[4, 1, 0], [2, cell, 1], [0, 1, 6]], change), "B2", cause)


def test_far_apart_cells_are_refused():
    far = '<row r="9999"><c r="XFD9999"><v>1</v></c></row></sheetData>'
    refused(respelled([[1]] * 4000, lambda xml: xml.replace("</sheetData>", far)), "limit")


def test_a_cell_without_an_address_follows_a_blank_one():
    def change(xml):
        return re.sub(r'<c r="A3".*?<c r="B3"', '<c r="A3" s="0"/><c', xml)

    check(respelled(A, change), note="1 blank cell")


@pytest.mark.parametrize("cell", ["1e-400", "1e400", "1e", "1-2", "nan"])
def test_a_bad_cell_among_very_many_is_named(cell):
    rows = [["2"] * 320 for _ in range(320)]
    rows[0][0], rows[200][7] = "", cell
    rows[300][:9] = [""] * 9
    refused("\n".join(map(",".join, rows)), "row 201, column 8")


def test_a_large_workbook_reports_its_progress(monkeypatch):
    monkeypatch.setattr(excel, "_PROGRESS_CELLS", 6)
    with reporting((told := []).append):
        check(workbook(Data=A))
    assert told == ["Reading row 2 of the sheet “Data”."]
