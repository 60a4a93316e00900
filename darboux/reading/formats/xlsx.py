"""Read Excel's .xlsx from its XML.

Calamine shows an error value or an uncomputed formula as an empty cell, which would be read as
zero, and it ends the process when two cells lie far apart.
"""

import posixpath
import re
from datetime import date, timedelta
from xml.etree.ElementTree import Element

from darboux.reading.formats.workbook import Sheet, attributes, elements, stored
from darboux.reading.source import reporting_damage
from darboux.reading.tables.cells import UNCACHED
from darboux.reading.unpack import Members

_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}  # built in
_ADDRESS = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")


def xlsx_sheets(members: Members) -> list[Sheet]:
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
                sheets[path] = Sheet(about["name"], about.get("state", "visible") != "visible")
                _fill(sheets[path], members[path](), strings, dates, stale)
        return list(sheets.values())


def _asks_to_recalculate(options: Element) -> bool:
    """Tell whether the writer left the formulas to Excel, as XlsxWriter does, which saves 0."""
    on_load, on_save = options.get("fullCalcOnLoad"), options.get("calcOnSave")
    return on_load in ("1", "true") or on_save in ("0", "false")


def _fill(sheet: Sheet, data: bytes, strings: list[str], dates: set[int], stale: bool) -> None:
    line = 0
    for _, row in elements(data, "row"):
        line = int(row.get("r", line + 1))
        column = -1
        for cell in row.iterfind("c"):
            column += 1
            if address := _ADDRESS.fullmatch(cell.get("r", "")):
                column = -1
                for letter in address[1]:
                    column = 26 * (column + 1) + ord(letter) - ord("A")
            sheet.put(line, column, _value(cell, strings, dates))
            if stale and cell.find("f") is not None:
                sheet.doubtful.append((line, column))


def _value(cell: Element, strings: list[str], dates: set[int]) -> str:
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
    return stored(value)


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
