"""All the numbers of a text, a sheet or an array, converted once, each with its place."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import repeat

import numpy as np

from darboux.base.arithmetic import Array, zeros
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.model import ReadContext
from darboux.reading.tables.cells import PLACEHOLDERS, fix_decimals, number, read_cells
from darboux.reading.tables.labels import title_name
from darboux.reading.tables.lines import Line, dividers, is_name, split_rows
from darboux.reading.tables.rows import Row, TableStyle, name_cell

# A cell is one of these. From BAD on it counts as a number in a table's shape.
UNWRITTEN, BLANK, DIVIDER, PLACEHOLDER, BAD, NUMBER = range(6)
_KINDS = {"": BLANK, "|": DIVIDER} | dict.fromkeys(PLACEHOLDERS, PLACEHOLDER)


@dataclass(frozen=True, eq=False)
class Grid:
    """Line k of numbers has the cells `starts[k]:starts[k + 1]`, from column `first[k]` on."""

    style: TableStyle
    values: Array
    kinds: Array
    starts: Array
    first: Array
    lines: list[Line] = field(default_factory=list)  # Lines that were read in bulk are not here.
    text: dict[int, list[Row]] = field(default_factory=dict)  # the rows of text above line k
    gaps: dict[int, list[Row]] = field(default_factory=dict)  # the empty rows above line k
    find_row: Callable[[int], Row] = lambda k: Row(0, [])  # for lines that were read in bulk
    exact: bool = False

    def __len__(self) -> int:
        return len(self.first)

    def line(self, k: int) -> Line:
        return self.lines[k] if k < len(self.lines) else Line(Row(0, []))

    def row(self, k: int) -> Row:
        return self.lines[k].row if k < len(self.lines) else self.find_row(k)

    def numbers(self, top: int, bottom: int) -> Array:
        cells = slice(self.starts[top], self.starts[bottom])
        return self.values[cells][self.kinds[cells] >= PLACEHOLDER]

    def count(self, lines: range) -> int:
        return int(self.counts[lines.start : lines.stop].sum())

    def describe(self, lines: range) -> str:
        where = "row" if self.style.sheet else "line"
        return f"the numbers from {where} {self.row(lines.start).line}"

    @cached_property
    def counts(self) -> Array:
        """This is the number of filled cells in each line."""
        is_filled = self.kinds >= PLACEHOLDER
        if is_filled.all():
            return np.diff(self.starts)
        return np.diff(np.concatenate([[0], np.cumsum(is_filled)])[self.starts])

    @cached_property
    def labels(self) -> dict[int, str]:
        return {k: label for k, line in enumerate(self.lines) if (label := line.label)}

    @cached_property
    def remarks(self) -> dict[int, str]:
        ends = ((k, line) for k, line in enumerate(self.lines) if line.stop < len(line.row.cells))
        return {k: remark for k, line in ends if (remark := line.remark)}

    @cached_property
    def titles(self) -> dict[int, str]:
        """These are the names, such as A or b, that text or a label gives the lines from k on."""
        titles = {}
        for k, rows in self.text.items():
            names = (title_name(" ".join(filter(None, row.cells))) for row in rows[:-3:-1])
            titles[k] = next(filter(None, names), "")
        for k, label in self.labels.items():
            # Among rows that all have labels, such as a, b and c, a label names only its row.
            is_alone = k - 1 not in self.labels or title_name(self.labels[k - 1]) == "A"
            if is_alone and self.labels.get(k + 1, "=").endswith(("=", ":")) and is_name(label):
                titles[k] = title_name(label) or label
        return titles

    @cached_property
    def breaks(self) -> list[int]:
        """These lines begin a new block. In a double-spaced file one empty row begins none."""
        gaps = {k: len(rows) for k, rows in self.gaps.items() if 0 < k < len(self)}
        spacing = min(gaps.values()) if len(gaps) == len(self) - 1 > 0 else 0
        found = {k for k, size in gaps.items() if size > spacing}
        found |= {k for k, title in self.titles.items() if k in self.text or title != "A"}
        return sorted(found - {0, len(self)})

    def cell_fault(self, k: int, column: int, top: int) -> str:
        """Say what is wrong with a cell that is no number, in a table that begins at line `top`."""
        line = self.line(k)
        column += line.start if self.style.spaces else 0
        cell = line.row.cells[column] if line.row.cells else "nan"
        fault = _fault(cell, self.exact) or _fault(cell.replace(",", "."), self.exact)
        fault = fault or f"{quote(cell)} is not a number. Write it like 3, -0.5, 7/3 or 1+2i."
        return f"In {name_cell(k - top, column, line.row.line, self.style)}: {fault}"

    def first_fault(self, lines: range) -> str:
        """Say what is wrong with the first cell in these lines that fails to be a number."""
        start = self.starts[lines.start]
        for index in start + np.flatnonzero(self.kinds[start : self.starts[lines.stop]] == BAD)[:1]:
            k = int(np.searchsorted(self.starts, index, "right")) - 1
            return self.cell_fault(k, self.first[k] + index - self.starts[k], lines.start)
        return ""

    def above(self, rest: Array, find_row: Callable[[int], Row]) -> "Grid":
        """Add the lines that were read in bulk. `find_row` counts them from 0."""
        below = from_array(rest, self.style)
        return replace(
            self,
            values=np.concatenate([self.values, below.values]),
            kinds=np.concatenate([self.kinds, below.kinds]),
            starts=np.concatenate([self.starts, below.starts[1:] + self.starts[-1]]),
            first=np.concatenate([self.first, below.first]),
            gaps={k: rows for k, rows in self.gaps.items() if len(self.gaps) < len(self) - 1},
            find_row=lambda k: find_row(k - len(self)),
        )


def from_array(array: Array, style: TableStyle) -> Grid:
    (m, width), values = array.shape, array.ravel()
    kinds = np.where(is_present(values), np.int8(NUMBER), np.int8(PLACEHOLDER))
    return Grid(style, values, kinds, np.arange(m + 1) * width, np.zeros(m, np.intp))


def from_rows(rows: list[Row], style: TableStyle, ctx: ReadContext) -> Grid:
    lines: list[Line] = []
    text: dict[int, list[Row]] = {}
    gaps: dict[int, list[Row]] = {}
    cells: list[str] = []
    for line in split_rows(rows, style):
        if not line.stop:
            (text if any(line.row.cells) else gaps).setdefault(len(lines), []).append(line.row)
            continue
        numbers = line.numbers
        for c in dividers(numbers):
            numbers[c] = "|"
        if len(numbers) == 1 and numbers[0][:-1].isdigit() and line.remark:
            numbers = [numbers[0].removesuffix(".")]  # In “1. Solve” the point marks no decimals.
        cells += numbers
        lines.append(line)
    starts = np.cumsum([0] + [line.stop - line.start for line in lines])
    first = np.array([0 if style.spaces else line.start for line in lines], np.intp)
    kinds = np.fromiter(map(_KINDS.get, cells, repeat(NUMBER)), np.int8, len(cells))
    filled = np.flatnonzero(kinds == NUMBER)

    def place(index: int) -> str:
        k = int(np.searchsorted(starts, filled[index], "right")) - 1
        return name_cell(k, lines[k].start + filled[index] - starts[k], lines[k].row.line, style)

    texts = cells if len(filled) == len(cells) else [cells[index] for index in filled.tolist()]
    texts = fix_decimals(texts, ctx, place, style)
    try:
        numbers_read = read_cells(texts, ctx, place)
    except InputError:
        # A bad cell is reported once the table around it is known.
        bad = {cell for cell in set(texts) if _fault(cell, ctx.exact)}
        kinds[filled[[cell in bad for cell in texts]]] = BAD
        numbers_read = read_cells(["1" if cell in bad else cell for cell in texts], ctx, place)
    values = zeros((len(cells),), numbers_read.dtype)
    values[filled] = numbers_read
    return Grid(style, values, kinds, starts, first, lines, text, gaps, exact=ctx.exact)


def is_present(values: Array) -> Array:
    """Mark the values that are not NaN. Unlike `np.isnan`, this also takes fractions."""
    return np.asarray(values == values)


def _fault(cell: str, exact: bool) -> str:
    try:
        number(cell, exact)
    except InputError as error:
        return str(error)
    return ""
