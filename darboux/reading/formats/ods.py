"""Read LibreOffice's .ods from its XML.

Calamine shows an error value or an uncomputed formula as a blank, which would be read as 0.
"""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, XMLPullParser

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.reading.formats.workbook import Worksheet, check_xml
from darboux.reading.numbers import UNCACHED
from darboux.reading.source import reporting_damage


def read_ods(content: bytes) -> list[Worksheet]:
    sheets, sheet, line, total = [], Worksheet(""), 1, 0
    hiding = set()
    with reporting_damage("workbook"):
        for name, element in _elements(content, "style", "table", "table-row"):
            about = _attributes(element)
            if name == "style":  # A sheet is hidden by its style, and the styles come first.
                if any(
                    _attributes(x).get("display") == "false"
                    for x in element.iterfind("table-properties")
                ):
                    hiding.add(about.get("name"))
                continue
            if name == "table":
                sheet.name, sheet.hidden = (
                    about.get("name", ""),
                    about.get("style-name", "") in hiding,
                )
                sheets.append(sheet)
                sheet, line = Worksheet(""), 1
                continue
            height, column = _repeats(about, "rows"), 0
            for cell in element:
                width = _repeats(_attributes(cell), "columns")
                if (value := _value(cell)) != "":
                    if (total := total + height * width) > limits.ODS_CELLS:
                        raise InputError(
                            f"The workbook is past the limit of {limits.ODS_CELLS:,} filled "
                            "cells. Save the matrix as CSV or Matrix Market."
                        )
                    for k in range(height * width):
                        sheet.put(line + k // width, column + k % width, value)
                    # A spreadsheet program saves the text that it shows beside each result.
                    if "formula" in _attributes(cell) and cell.find("p") is None:
                        sheet.doubtful.append((line, column))
                column += width
            line += height
    return sheets


def _elements(data: bytes, *names: str) -> Iterator[tuple[str, Element]]:
    """Yield each XML element with one of these names when it ends, without its namespace."""
    check_xml(data)
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    depth = 0
    for start in range(0, len(data), 2**16):
        parser.feed(data[start : start + 2**16])
        for event, element in parser.read_events():  # type: ignore[misc]
            assert isinstance(element, Element)
            depth += 1 if event == "start" else -1
            if depth > limits.XML_DEPTH:
                raise ValueError("nested too deep")
            if event == "end":
                element.tag = element.tag.rpartition("}")[2]
                if element.tag in names:
                    yield element.tag, element
                    element.clear()
    parser.close()


def _attributes(element: Element) -> dict[str, str]:
    # Reversed, so that the first of two that share a local name wins.
    return {key.rpartition("}")[2]: value for key, value in reversed(element.attrib.items())}


def _repeats(about: dict[str, str], what: str) -> int:
    return max(int(about.get(f"number-{what}-repeated", 1)), 1)


def _value(cell: Element) -> str | float:
    about = _attributes(cell)
    types = {value for key, value in cell.attrib.items() if key.endswith("}value-type")}
    text = " ".join("".join(paragraph.itertext()) for paragraph in cell.iterfind("p"))
    if "error" in types:
        return text or "#N/A"
    if "formula" in about and not text and not any(key.endswith("value") for key in about):
        return "" if cell.find("p") is not None and types <= {"string"} else UNCACHED
    if types & {"float", "percentage", "currency"}:
        return text if text.startswith(("#", "Err:")) else float(about["value"])
    if "boolean" in types:
        return about.get("boolean-value", "true").upper()
    return about.get("date-value") or text or about.get("string-value", "")
