"""Split CSV, TSV, Markdown and space-separated text into rows of cells."""

import csv
import re
import unicodedata
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.model import Entries, ReadContext, check_count, is_consecutive
from darboux.reading.sheets import Cells
from darboux.reading.tables.cells import (
    ERROR_VALUE,
    UNSIGNED,
    Kind,
    is_date,
    kind,
    ungrouped,
    words,
)
from darboux.reading.tables.grid import Grid, from_rows
from darboux.reading.tables.labels import (
    RHS_NAME,
    list_order,
    named_diagonal,
    names_offset,
    read_labels,
)
from darboux.reading.tables.rows import Row, TableStyle
from darboux.reading.tabular import read_rows, read_table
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
_WORDS = r"(?:[:(\[]|<-*|--+) ?[^\W\d]|[^\W\d_]{3}"
_MAY_HAVE_REMARK = re.compile(_WORDS)
_NUMBER_AND_REMARK = re.compile(rf"([-+\d.]\S*?)(?: +|(?=:))((?:{_WORDS}).*)")
_REMARK = re.compile(rf"(?<=[\d.])(?: +|(?=:))(?:{_WORDS})[^\d]*$|(?<=[\d.]) +: ?[^\W\d].*")
_LABEL_AND_NUMBER = re.compile(
    r"(?!(?:k|offset) ?=)((?:[^\W\d][^:=]{0,60}|[+-]?\d+(?=: ))[:=]) *([-+]?\.?\d[^\s:=]*)"
)
_PUNCTUATION = re.compile(r"[\[\]{},;&=]|\\\\|(?<=\w)\(|\)(?<![ij]\))")
_DANGLING = re.compile(r"[-+]?\d+,")
_FIRST_ROWS = 6  # In a large table, this many lines are read cell by cell, for their labels.
_FEW_GAPS = 20
_HEAD = 60  # This many lines settle the separator.


def read_delimited(text: str, ctx: ReadContext, n: int | None) -> Entries:
    if len(text) > LARGE and not ctx.exact and (grid := _bulk_grid(text, ctx)):
        return read_table(grid, ctx, n)
    if len(text) > limits.TEXT_CHARACTERS or text.count("\n") > limits.TEXT_LINES:
        raise InputError(
            "The text is past the limit for a table with anything but plain numbers in it, "
            f"{limits.TEXT_CHARACTERS // 10**6} MB or {limits.TEXT_LINES:,} lines. "
            "Save it as Matrix Market, or as numbers only."
        )
    return read_lines(list(enumerate(text.split("\n"), 1)), ctx, n)


def read_lines(lines: list[Line], ctx: ReadContext, n: int | None) -> Entries:
    lines = _without_numbering(plain_rows(_without_comments(lines, ctx), ctx), ctx)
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
    rows = [Row(number, _cells(line, separator), line) for number, line in lines]
    if separator != " " and any("/" in line or not line.isascii() for line in filled):
        rows = _with_improper_fractions(rows, ctx)
    if separator == "\t":
        rows = _without_alignment(rows)
    if separator == "," and n and n > 1 and all(re.fullmatch(r"-?\d+,\d+", s) for s in filled):
        ctx.note("The commas in the right-hand side separate two columns; they are not decimals.")
    return read_rows(rows, _style(separator), ctx, n)


def text_cells(text: str, is_code: bool) -> Cells:
    """Split each line as it is asked for, and leave every line in its place."""
    lines = text.rstrip().split("\n")
    ends = lines[:_HEAD] + lines[_HEAD:][-_HEAD:]
    separator = (
        " "
        if is_code
        else _separator([x for line in ends if (x := _COMMENT.sub("", line).strip())])
    )

    plain = re.compile(rf"-?{UNSIGNED}(?:{re.escape(separator)}-?{UNSIGNED})*+")

    def row(number: int) -> list[str]:
        line, remark = lines[number - 1], ""
        if plain.fullmatch(line):  # A long file has little else, and this is much quicker.
            return line.split(separator)
        if comment := _COMMENT.search(line):
            line, remark = line[: comment.start()].rstrip(" "), comment[0]
            if not line.strip() and not re.search(r"\b\d", remark):
                line, remark = remark.lstrip("#%/! "), ""  # It may name the columns.
        line = _PUNCTUATION.sub(" ", line) if is_code else _FORTRAN_PAIR.sub(r"\1+\2i", line)
        cells = _cells(line, separator) if line.strip() else []
        # A line may have a separator of its own, as b or a size line often has.
        may_differ = (separator == " " or separator not in line) and re.search(r"\d", line)
        if may_differ and not any(kind(cell) is Kind.NUMBER for cell in cells):
            cells = _cells(line, _separator([line]))
        elif len(cells) == 1 and number < len(lines):  # A header may be typed with spaces.
            is_header = len(line.split()) == len(_cells(lines[number], separator))
            cells = line.split() if is_header and kind(cells[0]) is Kind.WORD else cells
        if separator != " " and "/" in line:
            cells = _with_improper_fractions([Row(number, cells)], ReadContext())[0].cells
        return [*cells, remark] if remark else cells

    return Cells(range(1, len(lines) + 1), row, _style(separator))


def _style(separator: str) -> TableStyle:
    return TableStyle(_FORMATS[separator], spaces=separator == " ", semicolons=separator == ";")


def _without_comments(lines: list[Line], ctx: ReadContext) -> list[Line]:
    kept, labelled, numeric = [], False, []
    for number, line in lines:
        if comment := _COMMENT.search(line):
            line = line[: comment.start()].rstrip(" ")
            text = comment[0].lstrip("#%/! ")[:200]
            names = re.split(r"[\s,;]+", text.strip())
            if re.search(r"\d", text):
                numeric.append(text)
            if isinstance(named_diagonal(text), int) or (labelled and RHS_NAME.fullmatch(text)):
                kept.append((number, text))  # It labels the numbers beside or below it.
                labelled = True
            if not line.strip():
                if not (list_order(names) or read_labels(names)):
                    continue
                line = text
        if not _RULE.fullmatch(line) and not _TIBBLE_TYPES.fullmatch(line):
            kept.append((number, _FORTRAN_PAIR.sub(r"\1+\2i", line) if "(" in line else line))
    ctx.note_list("Skipped as comments", list(map(quote, numeric)))
    return kept


def _without_numbering(lines: list[Line], ctx: ReadContext) -> list[Line]:
    """Take “1.”, “(1)” or “Row 1:” off the start of each row."""
    found = {k: match for k, (_, line) in enumerate(lines) if (match := _NUMBERED.match(line))}
    styles = {(match[1].strip(), match[3]) for match in found.values()}
    if len(found) < 2 or len(styles) > 1 or not is_consecutive([int(m[2]) for m in found.values()]):
        return lines
    word, mark = styles.pop()
    if word and names_offset(f"{word} 0"):
        return lines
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
    sample = [_REMARK.sub("", line[:2000]) for line in lines]

    def score(separator: str) -> float:
        total = 0.0
        for line in sample:
            cells = _cells(line, separator)[: 200 if len(line) < 2000 else -1]
            if separator in ";\t":
                # 1 234 is one number here, and must outweigh the two that spaces make of it.
                grouped = [cell for cell in cells if len(cells) > 1 and ungrouped(cell) != cell]
                total += sum(len(cell.split()) - 1 for cell in grouped)
                cells = [ungrouped(cell) for cell in cells]
            if len(cells) - cells.count("") > 1:  # The same holds for 4 1/2.
                total += sum(bool(_MIXED.fullmatch(cell)) for cell in cells)
                cells = ["1" if _MIXED.fullmatch(cell) else cell for cell in cells]
            # In “4, 1, 0” the commas are separators, and no decimal marks.
            kinds = [Kind.MALFORMED if _DANGLING.fullmatch(x) else kind(x) for x in cells]
            if kinds.count(Kind.WORD) <= max(kinds.count(Kind.NUMBER) - 1, 1):
                total += kinds.count(Kind.NUMBER) - kinds.count(Kind.MALFORMED) / 2
        return total

    numeric = [line for line in sample if re.search(r"\d", line)]
    # A separator stands in most lines; a comma in a title is none.
    present = [s for s in _FORMATS if s == " " or 3 * sum(s in x for x in numeric) >= len(numeric)]
    return max(present, key=score)


def _cells(line: str, separator: str) -> list[str]:
    """Split the line. A label or a remark that touches a number gets a cell of its own."""
    cells = _split(line, separator)
    if cells and (label := _LABEL_AND_NUMBER.fullmatch(cells[0])) and separator != ":":
        cells[:1] = label.groups()
    if _MAY_HAVE_REMARK.search(line):
        for c, cell in enumerate(cells):
            parts = _NUMBER_AND_REMARK.fullmatch(cell)
            if parts and kind(parts[1]) is Kind.NUMBER and not is_date(cell):
                cells[c : c + 1] = parts.groups()
                break
    return cells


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
    return [row._replace(cells=[improper.get(cell, cell) for cell in row.cells]) for row in rows]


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


def _bulk_grid(text: str, ctx: ReadContext) -> Grid | None:
    """Read a large table quickly, if it holds only plain numbers below its first lines."""
    matches = list(islice(re.finditer(r".*\n", text[: text.rfind("\n", 0, 10**7) + 1]), _HEAD))
    own = replace(ctx, notes=[])
    lines = _without_comments([(k, match[0][:-1]) for k, match in enumerate(matches, 1)], own)
    numeric = [(k, line) for k, line in lines if re.match(r"[\W_]*\d", line)]
    if len(numeric) <= _FIRST_ROWS:
        return None
    separator = _separator([line for _, line in lines if line.strip()])
    last, sample = numeric[_FIRST_ROWS]
    start = matches[last - 1].start()
    head, body = [(k, line) for k, line in lines if k < last], text[start:]
    # A few empty lines may part A from b, or one diagonal from the next.
    if (
        0 < body.count("\n\n", 0, len(body.rstrip())) <= _FEW_GAPS
        and len(text) <= limits.TEXT_CHARACTERS
    ):
        return None
    if separator != "," and "." not in body and re.search(r",(?:\d\d?|\d{4,})\b", body):
        body, head = body.replace(",", "."), [(k, line.replace(",", ".")) for k, line in head]
        own.decimal_comma = True
        own.note("Commas were read as decimal marks.")
    if '"' in body:
        body = re.sub(r'(?m)^"(\d+)"', r"\1", body)  # R's row names
    if (values := read_bulk(body, separator, len(_split(sample, separator)))) is None:
        return None
    style = replace(_style(separator), semicolons=False)
    grid = from_rows([Row(k, _cells(line, separator)) for k, line in head], style, own)

    def find_row(r: int) -> Row:
        found = next(islice(re.compile(r"(?m)^.*\S").finditer(text, start), r, None))
        return Row(text.count("\n", 0, found.start()) + 1, _split(found[0], separator))

    ctx.notes += own.notes
    ctx.decimal_comma = own.decimal_comma
    return grid.above(values, find_row)
