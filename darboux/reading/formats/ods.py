"""Read LibreOffice's .ods from its XML, so that error values show and repeats are counted."""

from xml.etree.ElementTree import Element

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.reading.formats.workbook import Worksheet, attributes, elements
from darboux.reading.source import reporting_damage
from darboux.reading.tables.cells import UNCACHED
from darboux.reading.unpack import Members


def ods_sheets(members: Members) -> list[Worksheet]:
    sheets, sheet, line, total = [], Worksheet(""), 1, 0
    hiding = set()
    with reporting_damage("workbook"):
        for name, element in elements(members["content.xml"](), "style", "table", "table-row"):
            about = attributes(element)
            if name == "style":  # A sheet is hidden by its style, and the styles come first.
                if any(
                    attributes(x).get("display") == "false"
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
                width = _repeats(attributes(cell), "columns")
                if (value := _value(cell)) != "":
                    if (total := total + height * width) > limits.ODS_CELLS:
                        raise InputError(
                            f"The workbook is past the limit of {limits.ODS_CELLS:,} filled "
                            "cells. Save the matrix as CSV or Matrix Market."
                        )
                    for k in range(height * width):
                        sheet.put(line + k // width, column + k % width, value)
                    # A spreadsheet program saves the text that it shows beside each result.
                    if "formula" in attributes(cell) and cell.find("p") is None:
                        sheet.doubtful.append((line, column))
                column += width
            line += height
    return sheets


def _repeats(about: dict[str, str], what: str) -> int:
    return max(int(about.get(f"number-{what}-repeated", 1)), 1)


def _value(cell: Element) -> str | float:
    about = attributes(cell)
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
