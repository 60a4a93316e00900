"""Divide each row into a label, its numbers and a remark, and tell text from numbers."""

import re
from collections import Counter
from itertools import compress
from typing import NamedTuple

from darboux.reading.model import is_consecutive
from darboux.reading.tables.cells import Kind, is_date, kind
from darboux.reading.tables.labels import (
    MOST_LABELS,
    RHS_NAME,
    header_names,
    is_known_header,
    named_diagonal,
    names_offset,
    names_size,
    names_vector,
    read_labels,
    title_name,
)
from darboux.reading.tables.rows import Row, TableStyle, trimmed

# A line without any of these holds no remark, so its cells need not be judged one by one.
_MAY_BE_REMARK = re.compile(r"[^\W\d_]{3}|[:(\[<;]|--")
_LONG_WORD = re.compile(r"[^\W\d_]{3}")
_REMARK_MARK = re.compile(r"[:(\[<;]|--|(?i:row|line|eq\.?|equation|node)\b")
_EXPRESSION = re.compile(r"\w\(.*\d|\w[*^]\w|/\d")
_UNIT = re.compile(r"[-—]|[(\[]?1/[^\W\d].*|[(\[][-1][)\]]")
_STATED_SIZE = re.compile(r"(?i)(?:n|size|order|dimension) ?[=: ] ?([0-9]{1,9});?")
_WHOLE = re.compile(r"[+-]?[0-9]{1,9}")
_DIVIDERS = {"|", "=", "b=", "b =", "b:"}
_SAMPLE = 300  # This many lines show what is usual in a file.


class Line(NamedTuple):
    """A row whose numbers are `cells[start:stop]`. A row of text has none."""

    row: Row
    start: int = 0
    stop: int = 0

    @property
    def label(self) -> str:
        return " ".join(filter(None, self.row.cells[: self.start]))

    @property
    def numbers(self) -> list[str]:
        return self.row.cells[self.start : self.stop]

    @property
    def remark(self) -> str:
        return " ".join(filter(None, self.row.cells[self.stop :]))

    @property
    def filled(self) -> int:
        return self.stop - self.start - self.numbers.count("")


def split_rows(rows: list[Row], style: TableStyle) -> list[Line]:
    """Return a line for each row. A row with a typing error is never taken for text."""
    if style.entries_only:
        return [Line(row, 0, len(row.cells)) for row in rows]
    lines = [_split(row) for row in rows]
    sample = [line for line in lines[:_SAMPLE] if line.stop]
    labelled = sum(line.filled for line in sample if line.label)
    has_labels = len(sample) > 1 and 2 * labelled > sum(line.filled for line in sample)
    usual = Counter(line.filled for line in reversed(sample)).most_common(1)[0][0] if sample else 0
    first = sample[0] if sample else None
    for k, line in enumerate(lines):
        above = lines[k - 1] if k else Line(Row(0, []))
        below = lines[k + 1] if k + 1 < len(lines) else Line(Row(0, []))
        if not line.stop:
            if _is_spoilt_row(line.row, above, style):
                lines[k] = _whole(line.row)
        elif not above.stop and (_is_units(line, above) or _is_header(line, below)):
            lines[k] = Line(line.row)
        elif not line.start or not line.label:
            continue
        elif _is_caption(line, usual, len(sample), has_labels) or (
            line is first and _is_title_of_diagonals(line, lines[k + 1 : k + _SAMPLE])
        ):
            lines[k] = Line(line.row)
        elif not (
            has_labels
            or is_name(line.label)
            or (usual == 1 and len(sample) < 3)
            or above.label
            or below.label
        ):
            lines[k] = _whole(line.row)._replace(stop=line.stop)  # The word is a mistyped number.
    return lines


def is_name(label: str) -> bool:
    """Tell a label that names all the numbers after it, such as “b =”, from that of one row."""
    is_known = title_name(label) in ("A", "b") or named_diagonal(label) is not None
    return is_known or label.endswith(("=", ":"))


def stated_size(row: Row) -> int | None:
    """Return N if the row of text says no more than “N = 5” or “size: 5”."""
    found = _STATED_SIZE.fullmatch(" ".join(filter(None, row.cells[:20])))
    return int(found[1]) if found else None


def dividers(cells: list[str]) -> list[int]:
    """Find the cells that only divide A from b: a bar, an equals sign, “x1 =” or “b:”."""
    if _DIVIDERS.isdisjoint(cells):
        return []
    found = [c for c, cell in enumerate(cells) if cell in _DIVIDERS]
    return found + [c - 1 for c in found if c and cells[c] == "=" and _is_word(cells[c - 1])]


def _split(row: Row) -> Line:
    cells = row.cells
    filled = list(compress(range(len(cells)), cells))
    start = 0
    for k, c in enumerate(filled):
        if kind(cells[c]) is Kind.NUMBER:
            break
        if _is_word(cells[c]) or cells[c].endswith((":", "=")):
            is_placeholder = cells[c] == "x" and k > 0
            start = start if is_placeholder else k + 1
    else:
        lone = cells[filled[0]] if len(filled) == 1 else ""
        is_title = is_date(lone) or (kind(lone) is Kind.MALFORMED and _LONG_WORD.search(lone))
        is_text = start or not filled or is_title
        return Line(row) if is_text else _whole(row)
    stop = len(filled)
    if _may_hold_remark(" ".join(cells[filled[start] : filled[-1] + 1])):
        stop = start + _find_remark([cells[c] for c in filled[start:]])
    return Line(row, filled[start], filled[stop - 1] + 1)


def _may_hold_remark(text: str) -> bool:
    # A search through a million plain numbers would take as long as reading them.
    is_plain = text.isascii() and not text.encode().translate(None, b"0123456789+-.eE ")
    return not is_plain and bool(_MAY_BE_REMARK.search(text))


def _whole(row: Row) -> Line:
    filled = list(compress(range(len(row.cells)), row.cells))
    return Line(row, filled[0], filled[-1] + 1)


def _is_word(cell: str) -> bool:
    return kind(cell) is Kind.WORD


def _find_remark(cells: list[str]) -> int:
    """Return where the remark begins. Words that may be mistyped numbers stay with the numbers."""
    skipped = dividers(cells)
    words = [c for c, cell in enumerate(cells) if _is_word(cell) and c not in skipped]
    if not words:
        return len(cells)
    first = words[0]
    if first > 1 and cells[first - 1] in ("-", "—"):
        first -= 1
    rest = cells[first:]
    numbers = sum(kind(cell) is Kind.NUMBER for cell in rest)
    is_prose = len(words) > numbers and any(_LONG_WORD.search(cell) for cell in rest)
    is_remark = is_prose or _REMARK_MARK.match(rest[0])
    return first if is_remark and not _EXPRESSION.search(rest[0]) else len(cells)


def _is_caption(line: Line, usual: int, height: int, has_labels: bool) -> bool:
    """Tell a title or a parameter, such as “Exercise 3” or “n = 5”, from a labelled row."""
    label, numbers = line.label, line.filled
    if title_name(label) in ("A", "b") or named_diagonal(label) is not None:
        return bool(line.remark) and numbers == 1 < usual
    if names_offset(label) or _EXPRESSION.search(label.split()[0]):
        return False
    if names_size(label) and numbers == 1:
        return True
    cells = line.row.cells[:200]
    words = sum(_is_word(cell) and cell != "=" for cell in cells)
    numbers = min(
        numbers,
        sum(kind(cell) in (Kind.NUMBER, Kind.MISSING) for cell in cells)
        + len(line.row.cells[200:]),
    )
    if not _LONG_WORD.search(label) and "=" not in label:
        return words > numbers + 1 and (not has_labels or numbers < usual)
    if has_labels or (label[-1].isdigit() and words == 1):
        return numbers < usual and (numbers == 1 or words > numbers)
    if words == numbers and words + numbers == usual:
        return height > usual  # It is as long as a row, and the table may need it as one.
    return words >= numbers or height == 1 or (numbers <= 3 and words + numbers < usual)


def _is_title_of_diagonals(line: Line, below: list[Line]) -> bool:
    """Above labelled diagonals, a word and one number are a title unless they name a vector."""
    if line.filled > 1 or names_vector(line.label) or not _LONG_WORD.search(line.label):
        return False
    names = (x.label if x.stop else " ".join(x.row.cells[:5]) for x in below)
    return any(named_diagonal(name) == 0 for name in names)


def _is_units(line: Line, above: Line) -> bool:
    """Tell a row of units below a header, such as 1/s or a dash for none."""
    is_below_header = sum(map(bool, above.row.cells)) > 1
    cells = filter(None, line.row.cells)
    return is_below_header and all(_is_word(cell) or _UNIT.fullmatch(cell) for cell in cells)


def _is_header(line: Line, below: Line) -> bool:
    """Tell a header such as “0, 1, 2, b” or “-1, 0, 1, b”."""
    if line.label and 2 <= line.filled <= 2 * MOST_LABELS:
        names = header_names([line.row.cells], spaces=True)
        if all(kind(name) is Kind.WORD for name in names) and read_labels(names):
            return True  # In “diagonal -1  diagonal 0” the numbers belong to the names.
    cells = list(filter(None, line.row.cells[line.start :]))
    names = [cell for cell in cells[-9:] if RHS_NAME.fullmatch(cell) or cell in ("y", "f")]
    numbers = cells[: len(cells) - len(names)]
    if not names or not numbers or not all(map(_WHOLE.fullmatch, numbers)):
        return False
    values = list(map(int, numbers))
    are_offsets = min(values) < 0 in values and len(set(values)) == len(values)
    reaches_b = below.filled >= len(cells) or below.stop == len(trimmed(line.row.cells))
    return (is_consecutive(values) or are_offsets) and reaches_b and not below.remark


def _is_spoilt_row(row: Row, above: Line, style: TableStyle) -> bool:
    """Words that fill a row right below a row of numbers are a fault in the table, not a note."""
    fills_row = not style.spaces and sum(map(bool, row.cells)) == above.filled > 1
    return fills_row and not is_known_header(trimmed(row.cells))
