"""Split CSV, TSV, Markdown and space-separated text into rows of cells."""

import csv
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial
from itertools import islice

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array
from darboux.base.parsing import quote
from darboux.reading.bulk import LARGE, read_bulk
from darboux.reading.entries import check_count
from darboux.reading.formats.cells import grid_of
from darboux.reading.names import is_known_header, names_offset
from darboux.reading.numbers import (
    ERROR_VALUE,
    MIXED,
    UNSIGNED,
    Kind,
    is_date,
    kind,
    ungrouped,
    words,
)
from darboux.reading.sheets import Fault, Grid, Sheet, listed
from darboux.reading.source import Context, check_text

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
_WORDS = r"(?:[:(\[]|<-*|--+) ?[^\W\d]|[^\W\d_]{3}"
_MAY_HAVE_REMARK = re.compile(_WORDS)
_NUMBER_AND_REMARK = re.compile(rf"([-+\d.]\S*?)(?: +|(?=:))((?:{_WORDS}).*)")
_REMARK = re.compile(rf"(?<=[\d.])(?: +|(?=:))(?:{_WORDS})[^\d]*$|(?<=[\d.]) +: ?[^\W\d].*")
_MARKED_REMARK = re.compile(
    r"(?<=[\d.]) +(?::|<-+|--+) ?[^\W\d].*|(?<=[\d.]) +\([^\W\d]{2}[^()]*\)$"
)
_LABEL_AND_NUMBER = re.compile(
    r"(?!(?:k|offset) ?=)((?:[^\W\d][^:=]{0,60}|[+-]?\d+(?=: ))[:=]) *([-+]?\.?\d[^\s:=]*)"
)
_PUNCTUATION = re.compile(r"[\[\]{},;&=]|\\\\|(?<=\w)\(|\)(?<![ij]\))")
_DANGLING = re.compile(r"[-+]?\d+,")
_SHAPE = re.compile(r"\s*(\d{1,9}) ?[x×] ?(\d{1,9})[\s,;]*")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+(,\d+(?:[eE][+-]?\d+)?)?")
_END_ROWS = 6  # In a large table, so many rows at each end are read cell by cell.
_HEAD = 60  # So many lines at each end settle the separator.


def text_sheet(text: str, ctx: Context, separator: str = "", is_code: bool = False) -> Sheet:
    """Every line of the text keeps its place, and so does every cell in its line."""
    if not separator:
        lines = text[: 10**6].split("\n", _HEAD)
        ends = [
            *lines[:_HEAD],
            *(text[-(10**6) :].rsplit("\n", _HEAD)[1:] if lines[_HEAD:] else []),
        ]
        separator = " " if is_code else _separator_of(ends)
    load = partial(_text_grid, text, separator, ctx, is_code)
    return Sheet("", "the text", _FORMATS[separator], load, is_default=True)


def block_sheet(name: str, label: str, lines: Sequence[tuple[int, str]], ctx: Context) -> Sheet:
    """Make a sheet of some lines of a text, which keep their numbers."""
    separator = _separator_of([line for _, line in lines[:_HEAD]])
    return Sheet(name, label, _FORMATS[separator], lambda: _grid(dict(lines), separator, ctx))


def column_sheets(text: str, ctx: Context) -> list[Sheet]:
    """Lines such as “7,5” are two columns, or one with decimal commas. Offer what they may be."""
    lines = [line.strip() for line in text.split("\n", 1000)[:1000]]
    found = [_DECIMAL_COMMA.fullmatch(line) for line in lines if line and not line[0].isalpha()]
    marks = [bool(match and match[1]) for match in found]
    has_two_names = any(line[:1].isalpha() and re.search(r",\S", line) for line in lines)
    if not all(found) or not any(marks) or len(found) < 2 or has_two_names:
        return [text_sheet(text, ctx)]
    column = text_sheet(text, ctx, " ")
    if ctx.decimal_mark == "," or not all(marks):
        return [column]
    if ctx.decimal_mark:
        return [text_sheet(text, ctx, ",")]
    label = "one column with decimal commas"
    return [
        replace(column, name="column", label=label, is_default=False),
        replace(text_sheet(text, ctx, ","), label="two columns"),
    ]


def _text_grid(text: str, separator: str, ctx: Context, is_code: bool) -> Grid:
    is_bulk = len(text) > LARGE and not ctx.exact and not is_code
    if is_bulk and (grid := _bulk_grid(text, separator, ctx)):
        return grid
    check_text(text)
    lines = text.rstrip().split("\n")
    if is_code:
        lines = [_PUNCTUATION.sub(" ", line) for line in lines]
    return _grid(dict(enumerate(lines, 1)), separator, ctx)


def _grid(lines: dict[int, str], separator: str, ctx: Context) -> Grid:
    if _are_quoted(lines.values()):
        lines = {k: line.strip('"') for k, line in lines.items()}
    numbering = _numbering(lines)
    cell = rf"(?:-?{UNSIGNED})" + ("" if separator in " |" else "?+")
    plain = re.compile(rf"{cell}(?:{re.escape(separator)}{cell})*+")
    comments, remarks = set(), {}

    @lru_cache(maxsize=16)  # The few long lines of a file are asked for again and again.
    def cells(k: int) -> list[str]:
        line = lines.get(k, "")
        if plain.fullmatch(line) and not numbering:  # A long file has little else.
            return line.split(separator)
        if _RULE.fullmatch(line) or _TIBBLE_TYPES.fullmatch(line):
            comments.add(k)
            return []
        remark = []
        if comment := _comment(line):
            line, remark = line[: comment.start()].rstrip(" "), [comment[0]]
            if not line.strip():
                comments.add(k)
            if re.search(r"\b\d", comment[0]):
                remarks[k] = quote(comment[0].lstrip("#%/! "))
            elif not line.strip():
                line, remark = comment[0].lstrip("#%/! "), []  # It may name the columns.
        label = []
        if start := numbering.get(k):
            number = start[2] + (":" if start[3] == ":" else ")")
            label = [*start[1].split(), number] if separator == " " else [start[1] + number]
            line = line[start.end() :]
        return [*label, *_line_cells(line, separator, lines.get(k + 1, "")), *remark]

    grid = grid_of(((k, cells(k)) for k in lines), ctx.exact, separator, ctx.decimal_mark == ",")
    notes = [f"Skipped as comments: {listed(list(remarks.values()))}."] if remarks else []
    return replace(
        grid,
        faults={**grid.faults, **_unquoted_thousands(grid, lines)},
        comments=frozenset(comments),
        cells=cells,
        text=lambda k: lines.get(k, ""),
        shown=list(lines),
        notes=(*grid.notes, *notes),
    )


def _comment(line: str) -> re.Match[str] | None:
    return _COMMENT.search(line) if any(mark in line for mark in ("#", "%", "//", "!")) else None


def _line_cells(line: str, separator: str, below: str) -> list[str]:
    if not line.strip():
        return []
    if shape := _SHAPE.fullmatch(line):
        return list(shape.groups())
    line = _FORTRAN_PAIR.sub(r"\1+\2i", line) if "(" in line else line
    cells = _cells(line, separator)
    # A line may have a separator of its own, as b or a size line often has.
    may_differ = (separator == " " or separator not in line) and re.search(r"\d", line)
    if may_differ and not any(kind(cell) is Kind.NUMBER for cell in cells):
        own = _cells(line, _separator([line]))
        numbers = [kind(cell) is Kind.NUMBER for cell in own]
        # A title such as “Exercise 3” stays in one piece.
        if all(numbers) or (len(own) > 2 and all(numbers[1:])) or own[0].endswith(":"):
            return own
    if len(cells) == 1 and kind(cells[0]) is Kind.WORD:  # A header may be typed with spaces.
        names = line.split()
        if len(names) == len(_cells(below, separator)) and is_known_header(names):
            return names
    return cells


def _are_quoted(lines: Iterable[str]) -> bool:
    """A spreadsheet quotes each line that it took for one cell."""
    rows = [line for line in islice(lines, _HEAD) if line.strip() and not line[0].isalpha()]
    are_rows = len(rows) > 1 and all(re.fullmatch(r'"[^"]*"', line) for line in rows)
    return are_rows and not all(kind(line[1:-1]) is Kind.NUMBER for line in rows)


def _numbering(lines: dict[int, str]) -> dict[int, re.Match[str]]:
    """Find “1.”, “(1)” or “Row 1:” at the start of each row."""
    starts = ((k, _NUMBERED.match(line)) for k, line in lines.items())
    found = {k: match for k, match in starts if match and (match[1] or match[3])}
    styles = {(match[1].strip(), match[3]) for match in found.values()}
    numbers = [int(match[2]) for match in found.values()]
    counts = any(numbers == list(range(first, first + len(found))) for first in (0, 1))
    if len(found) < 2 or len(styles) > 1 or not counts:
        return {}
    word, mark = styles.pop()
    if word:
        return {} if names_offset(f"{word} 0") else found
    # In “1. 4. 0.5” and “1: 4: 0” the mark belongs to the numbers or separates them.
    return {} if any(mark in match.string[match.end() :] for match in found.values()) else found


def _unquoted_thousands(grid: Grid, lines: dict[int, str]) -> dict[int, Fault]:
    """Find an unquoted 1,000, which has been split into 1 and 0."""
    for r, k in enumerate(grid.lines.tolist() if grid.separator == "," else []):
        line = lines[k]
        is_suspect = '"' not in line and re.search(r",0\d\d", line)
        if is_suspect and (found := _THOUSANDS.search(_COMMENT.sub("", line))):
            message = (
                f"the comma in {quote(found[0])} in line {k} seems to mark thousands, but commas "
                "also separate the columns. Save the numbers without thousands separators."
            )
            return dict.fromkeys(range(grid.starts[r], grid.starts[r + 1]), Fault(message))
    return {}


def _separator_of(lines: list[str]) -> str:
    if _are_quoted(lines):
        lines = [line.strip('"') for line in lines]
    lines = [bare for line in lines if (bare := _COMMENT.sub("", line[:2001]).rstrip(" ")).strip()]
    separator = _separator([line for line in lines if not _RULE.fullmatch(line)])
    return " " if separator == "\t" and _are_aligned_by_tabs(lines) else separator


def _separator(lines: list[str]) -> str:
    """Choose the separator that gives the most numbers and the fewest malformed cells."""
    sample = [_REMARK.sub("", line[:2000]) for line in lines]

    def score(separator: str) -> float:
        total = 0.0
        for line in sample:
            cells = _cells(line, separator)[: None if len(line) < 2000 else -1][:200]
            if separator in ";\t":
                # 1 234 is one number here, and must outweigh the two that spaces make of it.
                grouped = [cell for cell in cells if len(cells) > 1 and ungrouped(cell) != cell]
                total += sum(len(cell.split()) - 1 for cell in grouped)
                cells = [ungrouped(cell) for cell in cells]
            if len(cells) - cells.count("") > 1:  # The same holds for 4 1/2.
                total += sum(bool(MIXED.fullmatch(cell)) for cell in cells)
                cells = ["1" if MIXED.fullmatch(cell) else cell for cell in cells]
            # In “4, 1, 0” the commas are separators, and no decimal marks.
            kinds = [Kind.MALFORMED if _DANGLING.fullmatch(x) else kind(x) for x in cells]
            if kinds.count(Kind.WORD) <= max(kinds.count(Kind.NUMBER) - 1, 1):
                total += kinds.count(Kind.NUMBER) - kinds.count(Kind.MALFORMED) / 2
        return total

    numeric = [line for line in sample if re.search(r"\d", line)]
    # A separator stands in most lines; a comma in a title is none.
    present = [s for s in _FORMATS if s == " " or 3 * sum(s in x for x in numeric) >= len(numeric)]
    if present[1:] and not any(re.search(r"\S\s", line) for line in sample):
        present.pop()  # There is no white space to split at.
    return max(present, key=score) if present[1:] else present[0]


def _cells(line: str, separator: str) -> list[str]:
    """Split the line. A label or a remark that touches a number gets a cell of its own."""
    if separator == " " and (remark := _MARKED_REMARK.search(line, max(len(line) - 300, 0))):
        return [*_cells(line[: remark.start()], separator), remark[0].strip()]
    cells = _split(line, separator)
    if cells and (label := _LABEL_AND_NUMBER.fullmatch(cells[0])) and separator != ":":
        cells[:1] = label.groups()
    if _MAY_HAVE_REMARK.search(line, max(len(line) - 300, 0)):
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
        if _TOUCHING.search(line, 0, 10**4) and not re.search("[ijI]", line):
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


def _are_aligned_by_tabs(lines: list[str]) -> bool:
    """Tell whether a typist used more tabs to line up the columns, so that no cell is blank."""
    rows = [cells for line in lines if Kind.NUMBER in map(kind, cells := _cells(line, "\t"))]
    filled = {len(cells) - cells.count("") for cells in rows}
    is_uneven = len({len(cells) for cells in rows}) > 1
    are_plain = not any(" " in cell or kind(cell) is Kind.WORD for row in rows for cell in row)
    return is_uneven and filled in ({len(rows)}, {len(rows) + 1}) and are_plain


def _bulk_grid(text: str, separator: str, ctx: Context) -> Grid | None:
    """Read a large table quickly, if all but its first and last lines hold plain numbers."""
    rows = re.compile(r"(?m)^[^\w\n#%!]*\d.*").finditer(text, 0, 10**7)
    first = next(islice(rows, _END_ROWS, None), None)
    start, stop = first.start() if first else len(text), len(text)
    for _ in range(_END_ROWS):
        stop = text.rfind("\n", 0, max(stop - 1, 0)) + 1
    if not first or stop <= first.end() or text.count("\n", 0, start) > limits.TEXT_LINES:
        return None
    width, height = len(_split(first[0], separator)), text.count("\n", start, stop)
    check_count(width * height, "cells")
    head = dict(enumerate(text[:start].split("\n")[:-1], 1))
    below = len(head) + height + 1
    ends = _grid(head | dict(enumerate(text[stop:].split("\n"), below)), separator, ctx)
    body = text[start:stop]
    if ends.has_decimal_comma:
        if separator == "," or "." in body:
            return None
        body = body.replace(",", ".")
    if '"' in body:
        body = re.sub(r'(?m)^"(\d+)"', r"\1", body)  # These are R's row names.
    if (ends.faults and separator == ";") or (values := read_bulk(body, separator, width)) is None:
        return None

    @cache
    def offsets() -> Array:
        """A body that is read in bulk is ASCII, so its bytes count its characters."""
        data = np.frombuffer(text[start:stop].encode(), np.uint8)
        return np.concatenate([[start], start + 1 + np.flatnonzero(data == ord("\n"))])

    def cells(k: int) -> list[str]:
        if not len(head) < k < below:
            return ends.cells(k)
        left, right = offsets()[k - len(head) - 1 :][:2]
        return _split(text[left : right - 1], separator) if right - left > 1 else []

    lines = np.arange(len(head) + 1, below)
    if len(values) < height and len(lines := lines[np.diff(offsets()) > 1]) != len(values):
        return None
    grid = _spliced(ends, lines, values)
    return replace(grid, cells=cells, shown=range(1, ends.shown[-1] + 1))


def _spliced(ends: Grid, lines: Array, block: Array) -> Grid:
    """Put full rows of numbers between the first and the last rows of a grid."""
    (height, width), r = block.shape, int(np.searchsorted(ends.lines, lines[0]))
    k = int(ends.starts[r])
    starts = k + width * np.arange(height)
    columns = np.tile(np.arange(width, dtype=np.int32), height)
    return replace(
        ends,
        lines=np.concatenate([ends.lines[:r], lines, ends.lines[r:]]),
        starts=np.concatenate([ends.starts[:r], starts, ends.starts[r:] + block.size]),
        columns=np.concatenate([ends.columns[:k], columns, ends.columns[k:]]),
        values=np.concatenate([ends.values[:k], block.ravel(), ends.values[k:]]),
        faults={at if at < k else at + block.size: x for at, x in ends.faults.items()},
    )
