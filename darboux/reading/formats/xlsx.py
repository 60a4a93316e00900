"""Read Excel's .xlsx from its XML.

Calamine shows an error value or an uncomputed formula as an empty cell, which would be read as
zero, and it ends the process when two cells lie far apart.
"""

import posixpath
import re
from datetime import date, timedelta
from itertools import compress
from xml.etree.ElementTree import Element

from darboux.reading.formats.workbook import Worksheet, attributes, elements
from darboux.reading.source import reporting_damage
from darboux.reading.tables.cells import UNCACHED
from darboux.reading.tables.rows import column_number
from darboux.reading.unpack import Members

_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}  # built in
_ADDRESS = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
# This is how spreadsheet programs write a number or a blank. The gap is for the date styles.
_PLAIN_CELL = (
    rb'<c r="[A-Z]{1,3}+[0-9]{1,7}+"(?: s="(?!(?:%b)")(?:0|[1-9][0-9]{0,8}+)")?+(?: t="n")?+'
    rb"(?:><v>[-+.0-9eE]++</v></c>| ?/>|></c>)"
)
_LETTERS_AND_VALUE = re.compile(r'<c r="([A-Z]++)[^>]*+>(?:<v>([^<]++)</v></c>)?+')


def xlsx_sheets(members: Members) -> list[Worksheet]:
    def part(path: str) -> bytes:
        return members[path]() if path in members else b"<none/>"

    with reporting_damage("workbook"):
        links = {}
        for _, link in elements(members["xl/_rels/workbook.xml.rels"](), "Relationship"):
            path = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]
            links[link.attrib["Id"]] = links[link.attrib["Type"].rpartition("/")[2]] = path
        strings = [_text(si) for _, si in elements(part(links.get("sharedStrings", "")), "si")]
        dates = _date_styles(part(links.get("styles", "")))
        sheets, book = {}, members["xl/workbook.xml"]()
        stale = any(_asks_to_recalculate(options) for _, options in elements(book, "calcPr"))
        for _, element in elements(book, "sheet"):
            about = attributes(element)
            if (path := links[about["id"]]) not in sheets:
                sheets[path] = Worksheet(about["name"], about.get("state", "visible") != "visible")
                _fill(sheets[path], members[path](), strings, dates, stale)
        return list(sheets.values())


def _asks_to_recalculate(options: Element) -> bool:
    """Tell whether the writer left the formulas to Excel, as XlsxWriter does, which saves 0."""
    on_load, on_save = options.get("fullCalcOnLoad"), options.get("calcOnSave")
    return on_load in ("1", "true") or on_save in ("0", "false")


def _fill(sheet: Worksheet, data: bytes, strings: list[str], dates: set[int], stale: bool) -> None:
    line = 0
    data, runs = _without_plain_runs(data, dates)
    for _, row in elements(data, "row"):
        line = int(row.get("r", line + 1))
        column = -1
        for cell in row:
            if runs and cell.tag == "plain-run":
                column = _put_run(sheet, line, runs[int(cell.attrib["k"])])
            elif cell.tag == "c":
                address = _ADDRESS.fullmatch(cell.get("r", ""))
                column = column_number(address[1]) if address else column + 1
                sheet.put(line, column, _value(cell, strings, dates))
                if stale and cell.find("f") is not None:
                    sheet.doubtful.append((line, column))


def _without_plain_runs(data: bytes, dates: set[int]) -> tuple[bytes, list[bytes]]:
    """Replace each run of plain numbers and blanks by one element, and return the runs as well.

    Parsing XML cell by cell is slow. The parser still decides where a run stands, and it sees
    every cell that holds anything else or is spelled in another way.
    """
    runs: list[bytes] = []

    def set_aside(run: re.Match[bytes]) -> bytes:
        runs.append(run[0])
        return b'<plain-run k="%d"/>' % (len(runs) - 1)

    # In CDATA a run would be text, and a cell that names no style has style 0.
    if 0 in dates or b"[CDATA[" in data or b"plain-run" in data:
        return data, runs
    cell = _PLAIN_CELL % b"|".join(b"%d" % style for style in dates)
    return re.sub(b"%b(?:%b)*+" % (cell, cell), set_aside, data), runs


def _put_run(sheet: Worksheet, line: int, run: bytes) -> int:
    """Put a run's numbers in the sheet, and return the column of its last cell."""
    parts = _LETTERS_AND_VALUE.split(run.decode())
    letters, values = parts[1::3], parts[2::3]
    sheet.put_numbers(
        line, map(column_number, compress(letters, values)), list(filter(None, values))
    )
    return column_number(letters[-1])


def _value(cell: Element, strings: list[str], dates: set[int]) -> str | float:
    type_, value = cell.get("t", "n"), cell.findtext("v")
    if type_ == "inlineStr":
        return "".join(map(_text, cell.iterfind("is")))
    if not value:
        computed_blank = type_ == "str" and value is not None
        return UNCACHED if cell.find("f") is not None and not computed_blank else ""
    if type_ == "s":
        return strings[int(value)]
    if type_ == "b":
        return "TRUE" if value == "1" else "FALSE"
    if type_ != "n":
        return value
    if int(cell.get("s", 0)) in dates:
        return str(date(1899, 12, 30) + timedelta(min(max(float(value), 0), 2_900_000)))
    return float(value)


def _text(element: Element) -> str:
    return "".join(t.text or "" for t in (*element.iterfind("t"), *element.iterfind("r/t")))


def _date_styles(data: bytes) -> set[int]:
    """Find the cell styles that show a number as a date, as Excel does with a typed 1/2."""
    formats, styles = set(_DATE_FORMATS), set()
    for name, element in elements(data, "numFmts", "cellXfs"):
        for k, child in enumerate(element):
            number = int(child.get("numFmtId", 0))
            if name == "cellXfs":
                styles |= {k} if number in formats else set()
                continue
            code = re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", child.get("formatCode", "")[:300])
            formats.discard(number)
            if re.search("[dmyhs]", code.lower().replace("standard", "")):
                formats.add(number)
    return styles
