"""Split CSV, TSV, Markdown and space-separated text into rows of cells."""

import csv
import re
import unicodedata
from fractions import Fraction
from functools import partial
from itertools import islice

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.choose import Candidate
from darboux.reading.diagonals.labels import named_diagonal, read_labels
from darboux.reading.model import ReadContext, check_count, counts
from darboux.reading.tables import headers
from darboux.reading.tables.cells import ERROR_VALUE, UNSIGNED, Kind, kind, ungrouped, words
from darboux.reading.tables.meaning import interpret
from darboux.reading.tables.sections import find_tables
from darboux.reading.tables.table import Row, Table, TableStyle, name_cell
from darboux.reading.tables.triplets import named_order
from darboux.reading.text.bulk import LARGE, read_bulk
from darboux.reading.text.displays import Line, plain_rows

_FORMATS = {
    "\t": "tab-separated table",
    ";": "semicolon-separated table",
    ",": "comma-separated table",
    "|": "table with bars",
    ":": "colon-separated table",
    " ": "space-separated table",
}
_COMMENT = re.compile(rf'(?:^"?|(?<=\s))(?!{ERROR_VALUE}|#[,;\t])(?:#|%|//|!)(?<!\d %).*')
_RULE = re.compile(r"[\s|:+]*+(?:[-=_─━]{2}|:-|\| ?- ?\|)[-=_─━┼\s|:+]*|\s*```\w*\s*|\s*sep=.\s*")
_IN_BRACKETS = re.compile(r"\( *+[-+\d./]++(?: ++[-+]?[\d.][\d./]*+)++ *+\)")
_TIBBLE_TYPES = re.compile(r"(?:\s*+<[a-z]{3,4}>)++\s*")
_NUMBERED = re.compile(r" *+([A-Za-z]++\.? ++|)\(?(\d{1,9})([.:)]?) ++(?=[^\t]*$)")
_FORTRAN_PAIR = re.compile(rf"\( *(?=-?\d*\.)(-?{UNSIGNED}) *, *(?=-?\d*\.)(-?{UNSIGNED}) *\)")
_THOUSANDS = re.compile(r"(?<![\w.])[1-9]\d{0,2},0\d\d(?!\d)")
# In fixed-width output a minus sign may take the only space: 4.000E+00-1.000E+00.
_TOUCHING = re.compile(r"\.\d{3,}+(?:[eEdD][+-]\d++)?(?=-\d*+\.\d{3})")
_MIXED = re.compile(r"([+-]?)([0-9]{1,15})(?: +([0-9]{1,9}/[1-9][0-9]{0,8})| ?([¼-¾⅐-⅞]))")
_HEAD = 60  # This many lines settle the separator.


def delimited_candidates(text: str, ctx: ReadContext, n: int | None) -> list[Candidate]:
    if len(text) > LARGE and not ctx.exact and (table := _bulk_table(text, ctx)):
        ctx.has_table = True
        return [Candidate("", "the table", partial(interpret, table, ctx))]
    if len(text) > limits.TEXT_CHARACTERS or text.count("\n") > limits.TEXT_LINES:
        raise InputError(
            "The text is past the limit for a table with anything but plain numbers in it, "
            f"{limits.TEXT_CHARACTERS // 10**6} MB or {limits.TEXT_LINES:,} lines. "
            "Save it as Matrix Market, or as numbers only."
        )
    return line_candidates(list(enumerate(text.split("\n"), 1)), ctx, n)


def line_candidates(lines: list[Line], ctx: ReadContext, n: int | None) -> list[Candidate]:
    lines = _without_numbering(plain_rows(_without_comments(lines), ctx), ctx)
    if n is None:
        lines = _unquoted(lines)
    filled = [line for _, line in lines if line.strip()]
    one_line = len(filled) == 1 and re.search(r"\d[ ,]+[-+\d.].*;.*\d", filled[0][:1000])
    if one_line and (n is None or re.search(r"\d,? +[-+\d.]", filled[0])):
        # Rows as MATLAB writes them, without the brackets.
        filled = [row for row in filled[0].split(";") if row.strip()]
        lines = [(0, row) for row in filled]
        ctx.note("The semicolons in the one line were read as the ends of rows.")
    separator = _separator(filled[:_HEAD] + filled[_HEAD:][-_HEAD:])
    if separator == "," and n is not None and _is_one_column(filled, ctx):
        separator = " "
    check_count(sum(line.count(separator) for line in filled if separator != " "), "cells")
    if separator == ",":
        _refuse_unquoted_thousands(lines)
    rows = [Row(number, _split(line, separator)) for number, line in lines]
    if separator != " " and any("/" in line or not line.isascii() for line in filled):
        rows = _with_improper_fractions(rows, ctx)
    if separator == "\t":
        rows = _without_alignment(rows)
    if separator == "," and n and n > 1 and all(re.fullmatch(r"-?\d+,\d+", s) for s in filled):
        ctx.note("The commas in the right-hand side separate two columns; they are not decimals.")
    return find_tables(rows, _style(separator), ctx, n)


def _style(separator: str) -> TableStyle:
    return TableStyle(_FORMATS[separator], spaces=separator == " ", semicolons=separator == ";")


def _without_comments(lines: list[Line]) -> list[Line]:
    kept, labelled = [], False
    for number, line in lines:
        if comment := _COMMENT.search(line):
            line = line[: comment.start()].rstrip(" ")
            text = comment[0].lstrip("#%/! ")[:200]
            names = re.split(r"[\s,;]+", text.strip())
            if isinstance(named_diagonal(text), int) or (
                labelled and headers.RHS_NAME.fullmatch(text)
            ):
                kept.append((number, text))  # It labels the numbers beside or below it.
                labelled = True
            if not line.strip():
                if not (named_order(names) or read_labels(names)):
                    continue
                line = text
        if not _RULE.fullmatch(line) and not _TIBBLE_TYPES.fullmatch(line):
            kept.append((number, _FORTRAN_PAIR.sub(r"\1+\2i", line) if "(" in line else line))
    return kept


def _without_numbering(lines: list[Line], ctx: ReadContext) -> list[Line]:
    """Take “1.”, “(1)” or “Row 1:” off the start of each row."""
    found = {k: match for k, (_, line) in enumerate(lines) if (match := _NUMBERED.match(line))}
    styles = {(match[1].strip(), match[3]) for match in found.values()}
    if len(found) < 2 or len(styles) > 1 or not counts([int(m[2]) for m in found.values()]):
        return lines
    word, mark = styles.pop()
    rests = {k: match.string[match.end() :] for k, match in found.items()}
    # In “1. 4. 0.5” and “1: 4: 0” the mark belongs to the numbers or separates them.
    shared = {".": r"\.", ":": ":", ")": r"\)", "": ""}[mark]
    if not word and any(re.search(shared, rest) for rest in rests.values()):
        return lines
    ctx.note("The numbers that start the rows count them, so they were read as labels.")
    return [(number, rests.get(k, line)) for k, (number, line) in enumerate(lines)]


def _unquoted(lines: list[Line]) -> list[Line]:
    """Remove the quotes that a spreadsheet adds when it took each line for one cell."""
    rows = [line for _, line in lines if line.strip() and not line[0].isalpha()]
    if len(rows) < 2 or not all(re.fullmatch(r'"[^"]*"', line) for line in rows):
        return lines
    return [(number, line.strip('"')) for number, line in lines]


def _separator(lines: list[str]) -> str:
    """Choose the separator that gives the most numbers and the fewest malformed cells."""
    sample = [line[:2000] for line in lines]

    def score(separator: str) -> float:
        total = 0.0
        for line in sample:
            cells = _split(line, separator)[: 200 if len(line) < 2000 else -1]
            if separator in ";\t":
                # 1 234 is one number here, and must outweigh the two that spaces make of it.
                grouped = [cell for cell in cells if len(cells) > 1 and ungrouped(cell) != cell]
                total += sum(len(cell.split()) - 1 for cell in grouped)
                cells = [ungrouped(cell) for cell in cells]
            if len(cells) - cells.count("") > 1:  # The same holds for 4 1/2.
                total += sum(bool(_MIXED.fullmatch(cell)) for cell in cells)
                cells = ["1" if _MIXED.fullmatch(cell) else cell for cell in cells]
            kinds = [kind(cell) for cell in cells]
            if kinds.count(Kind.WORD) <= kinds.count(Kind.NUMBER) + 1:
                total += kinds.count(Kind.NUMBER) - kinds.count(Kind.MALFORMED) / 2
        return total

    numeric = [line for line in sample if re.search(r"\d", line)]
    # A separator stands in most lines; a comma in a title is none.
    present = [s for s in _FORMATS if s == " " or 3 * sum(s in x for x in numeric) >= len(numeric)]
    return max(present, key=score)


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.strip().removesuffix(";")
        if line[:1] == "|" == line[-1:] or _IN_BRACKETS.fullmatch(line):
            line = line[1:-1]
        if '"' in line:
            return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
        if _TOUCHING.search(line) and not re.search("[ijI]", line):
            line = _TOUCHING.sub(r"\g<0> ", line)
        return words(line.replace("|", " | "))
    if separator == "|":
        line = line.strip().removeprefix("|").removesuffix("|")
        return [cell.strip().strip("*$`") for cell in line.split("|")]
    if "|" in line:
        line = re.sub(f"{separator}? ?\\| ?{separator}?", f"{separator}|{separator}", line)
    if separator != ";":
        line = line.removesuffix(";")
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = line.split(separator)
    else:
        cells = line.split(separator)
    if "'" in line or "=" in line:
        cells = [re.sub(r"""^\s*(?:'([^']*)'?|="(.*)")\s*$""", r"\1\2", cell) for cell in cells]
    return list(map(str.strip, cells))


def _with_improper_fractions(rows: list[Row], ctx: ReadContext) -> list[Row]:
    """Write a cell such as 4 1/2, which is how a spreadsheet shows a fraction, as 9/2."""
    found = {cell: match for row in rows for cell in row.cells if (match := _MIXED.fullmatch(cell))}
    improper = {}
    for cell, (sign, whole, typed, glyph) in ((c, match.groups()) for c, match in found.items()):
        part = Fraction(typed or unicodedata.normalize("NFKC", glyph).replace("⁄", "/"))
        if part < 1:
            improper[cell] = f"{sign}{int(whole) + part}"
    for cell in list(improper)[:1]:
        ctx.note(f"Mixed fractions were read as one number: {quote(cell)} is {improper[cell]}.")
    return [Row(row.line, [improper.get(cell, cell) for cell in row.cells]) for row in rows]


def _refuse_unquoted_thousands(lines: list[Line]) -> None:
    """Refuse an unquoted 1,000, which would be split into 1 and 0."""
    for number, line in lines:
        if '"' not in line and (found := _THOUSANDS.search(line)):
            raise InputError(
                f"In line {number}: the comma in {quote(found[0])} seems to mark thousands, but "
                "commas also separate the columns. Save the numbers without thousands separators."
            )


def _is_one_column(lines: list[str], ctx: ReadContext) -> bool:
    """Tell whether the commas in lines such as “7” and “16,5” are decimal marks."""
    numbers = [line.strip() for line in lines if not line.strip()[0].isalpha()]
    if not all(re.fullmatch(r"[+-]?\d+(?:,\d+(?:[eE][+-]?\d+)?)?", line) for line in numbers):
        return False
    return len(numbers) > 1 and (ctx.decimal_comma or any("," not in line for line in numbers))


def _without_alignment(rows: list[Row]) -> list[Row]:
    """Drop the blank cells where a typist used more tabs to line up the columns."""
    numeric = [row.cells for row in rows if any(kind(cell) is Kind.NUMBER for cell in row.cells)]
    filled = {len(cells) - cells.count("") for cells in numeric}
    uneven = len({len(cells) for cells in numeric}) > 1
    square = filled in ({len(numeric)}, {len(numeric) + 1})
    if uneven and square and all(kind(cell) is not Kind.WORD for row in numeric for cell in row):
        return [Row(row.line, list(filter(None, row.cells))) for row in rows]
    return rows


def _bulk_table(text: str, ctx: ReadContext) -> Table | None:
    """Read a large table quickly, if it holds only plain numbers below its first lines."""
    matches = list(islice(re.finditer(r".*\n", text[: text.rfind("\n", 0, 10**7) + 1]), _HEAD))
    lines = _without_comments([(k, match[0][:-1]) for k, match in enumerate(matches, 1)])
    lines = [(k, line) for k, line in lines if line.strip()]
    separator = _separator([line for _, line in lines])
    rows = [Row(k, _split(line, separator)) for k, line in lines]
    above = []
    while rows and {kind(cell) for cell in rows[0].cells} <= {Kind.WORD, Kind.BLANK}:
        above.append(rows.pop(0))
    if len(rows) < 3 or "|" in rows[1].cells:
        return None
    if ctx.reading.layout == "diagonals" and len(rows[1].cells) < 3:
        return None  # The blank lines between the diagonals matter.
    first, width = rows[0], len(rows[1].cells)
    heading = headers.find_heading(above, rows, 0, None)
    rows = rows if heading.first_row == "data" else rows[1:]
    start = matches[rows[0].line - 1].start()
    body = text[start:]
    commas = separator != "," and "." not in body and re.search(r",(?:\d\d?|\d{4,})\b", body)
    if commas:
        body = body.replace(",", ".")
    if '"' in body:
        body = re.sub(r'(?m)^"(\d+)"', r"\1", body)  # R's row names
    if (values := read_bulk(body, separator, width)) is None:
        return None
    headers.note_text(above, ctx)
    headers.note_heading(heading, first, ctx)
    if commas:
        ctx.decimal_comma = True
        ctx.note("Commas were read as decimal marks.")
    style = _style(separator)

    def place(r: int, c: int) -> str:
        found = next(islice(re.compile(r"(?m)^.*\S").finditer(text, start), r, None))
        return name_cell(r, c, text.count("\n", 0, found.start()) + 1, style)

    names = ["", *heading.names] if len(heading.names) == width - 1 else heading.names
    table = Table(values, place, style.format, names if len(names) == width else [], heading.size)
    headers.mark_integer_counters(table, [row.cells for row in rows], slice(1, 2))
    return table
