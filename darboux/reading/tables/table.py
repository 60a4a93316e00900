"""Some lines of a grid as a rectangle, with its header, its bar and its blank cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from darboux.base.arithmetic import Array, zeros
from darboux.base.notation import count
from darboux.reading.model import ReadContext, check_count
from darboux.reading.tables.grid import BAD, BLANK, DIVIDER, NUMBER, PLACEHOLDER, UNWRITTEN, Grid
from darboux.reading.tables.labels import RHS_NAME, SOLUTION_HEADING, header_names, read_labels
from darboux.reading.tables.rows import describe_uneven, name_cell

_SAMPLE = 100  # So many rows show whether a table is banded.
_MOST_ALIGNED = 50_000  # Finding where each number stands in its line is slow.
_SHORT_NAME = re.compile(r"|\w|[\w.]*\d|\w+_\w+|(?i:rhs)")
_REMARKS_NAME = re.compile(r"[^\W\d_]{3,}|[inx]")


@dataclass(frozen=True, eq=False)
class Table:
    """Its rows are the grid's lines from `top` on. A cell that holds no number has the value 0."""

    grid: Grid
    top: int
    values: Array
    kinds: Array
    columns: Array  # These are the columns' positions in the file.
    header: list[str]  # It has a name for each column, or is empty.
    bar: int | None = None  # This many columns stand left of a dividing line.
    empty_columns: tuple[int, ...] = ()  # Each was left out, in front of the column named here.

    @property
    def shape(self) -> tuple[int, int]:
        return self.values.shape[0], self.values.shape[1]

    @property
    def bottom(self) -> int:
        return self.top + len(self.values)

    @property
    def format(self) -> str:
        return self.grid.style.format

    @cached_property
    def is_number(self) -> Array:
        return self.kinds >= BAD

    @property
    def is_word(self) -> Array:
        return np.asarray((self.kinds == PLACEHOLDER) | (self.kinds == DIVIDER))

    @cached_property
    def lengths(self) -> Array:
        return np.asarray(np.count_nonzero(self.kinds >= PLACEHOLDER, axis=1))

    @cached_property
    def is_full(self) -> bool:
        return bool(self.is_number.all())

    @cached_property
    def looks_banded(self) -> bool:
        """Tell whether its leading square is triangular, or has zeros in both far corners."""
        n = min(*self.shape, _SAMPLE)
        square = self.values[:n, :n]
        is_triangular = not (np.tril(square, -1).any() and np.triu(square, 1).any())
        return bool(n > 2 and (is_triangular or square[0, -1] == 0 == square[-1, 0]))

    @property
    def writes_zeros(self) -> bool:
        return bool((self.is_number & (self.values == 0)).any())

    @property
    def labels(self) -> list[str]:
        """These are the rows' labels, if every row has one."""
        labels, rows = self.grid.labels, range(self.top, self.bottom)
        return [labels[k] for k in rows] if all(k in labels for k in rows) else []

    def names(self, columns: Iterable[int]) -> list[str]:
        """Return the headings. Between spaces they must be short, or they may be a title."""
        names = [self.header[c] for c in columns] if self.header else []
        is_title = self.grid.style.spaces and not all(map(_SHORT_NAME.fullmatch, self.header))
        return [] if is_title else names

    def place(self, r: int, c: int) -> str:
        k, style = self.top + r, self.grid.style
        shift = self.grid.line(k).start if style.spaces else 0
        return name_cell(r, self.columns[c] + shift, self.grid.row(k).line, style)

    def first_fault(self, is_faulty: Array) -> str:
        if not is_faulty.any():
            return ""
        r, c = divmod(int(is_faulty.argmax()), self.shape[1])
        return self.grid.cell_fault(self.top + r, self.columns[c], self.top)

    def uneven(self) -> str:
        """Name a row that has another length than the others, if there is one."""
        if np.ptp(self.lengths) == 0:
            return ""
        return describe_uneven(self.lengths.tolist(), lambda r: self.grid.row(self.top + r))

    def note_blanks(self, is_blank: Array, ctx: ReadContext) -> None:
        if blanks := int(np.count_nonzero(is_blank)):
            first = self.place(*divmod(int(is_blank.argmax()), self.shape[1]))
            ctx.note(f"{count(blanks, 'blank cell')}, first in {first}, read as 0.")

    def blank_doubt(self) -> str:
        first = self.place(*divmod(int(self.is_number.argmin()), self.shape[1]))
        return f"Blank cells, first in {first}, were read as 0. Check that no number is missing."

    def without_first_row(self) -> "Table":
        rest = replace(self, top=self.top + 1, values=self.values[1:], kinds=self.kinds[1:])
        return replace(rest, header=[])

    def without_first_column(self) -> "Table":
        return replace(
            self,
            values=self.values[:, 1:],
            kinds=self.kinds[:, 1:],
            columns=self.columns[1:],
            header=self.header[1:],
            bar=self.bar - 1 if self.bar and self.bar > 1 else None,
            empty_columns=tuple(c - 1 for c in self.empty_columns if c > 1),
        )

    def without_columns(self, dropped: list[int]) -> "Table":
        kept = np.delete(np.arange(self.shape[1]), dropped)
        return replace(
            self,
            values=self.values[:, kept],
            kinds=self.kinds[:, kept],
            columns=self.columns[kept],
            header=[self.header[c] for c in kept],
            bar=self.bar and int(np.searchsorted(kept, self.bar)),
            empty_columns=tuple(np.searchsorted(kept, self.empty_columns).tolist()),
        )

    def aligned(self) -> "Table | None":
        """Place the cells in the columns that their spacing shows, if that leaves gaps."""
        if not self.grid.style.spaces or self.is_full or self.bottom > len(self.grid.lines):
            return None
        if self.lengths.sum() > _MOST_ALIGNED:
            return None
        rows, at = np.nonzero(self.kinds > BLANK)
        spans = [self._spans(r) for r in range(len(self.values))]
        if not all(spans):
            return None
        starts, stops = np.array(
            [spans[r][self.columns[c]] for r, c in zip(rows, at, strict=True)]
        ).T
        # A column ends where every row has a space.
        order = np.argsort(starts)
        is_new = starts[order][1:] > np.maximum.accumulate(stops[order])[:-1]
        columns = np.empty_like(order)
        columns[order] = np.concatenate([[0], np.cumsum(is_new)])
        overlaps = ((np.diff(columns) == 0) & (np.diff(rows) == 0)).any()
        if overlaps or (columns == at).all() or columns.max() > len(self.values) + 50:
            return None
        values = zeros((len(self.values), columns.max() + 1), self.values.dtype)
        kinds = np.full(values.shape, UNWRITTEN, np.int8)
        values[rows, columns], kinds[rows, columns] = self.values[rows, at], self.kinds[rows, at]
        kinds[(kinds == UNWRITTEN) & (np.cumsum(kinds[:, ::-1], axis=1)[:, ::-1] > 0)] = BLANK
        return _with_columns(self.grid, self.top, values, kinds, 0, self.top)

    def _spans(self, r: int) -> list[tuple[int, int]]:
        """Return where each number begins and ends in its text, if all can be found there."""
        line = self.grid.line(self.top + r)
        text, spans, end = line.row.text.expandtabs(), [], 0
        for cell in line.row.cells[: line.stop]:
            if (start := text.find(cell, end)) < 0:
                return []
            spans.append((start, end := start + len(cell)))
        return spans[line.start :]


def table_of(grid: Grid, lines: range, header_line: int) -> Table:
    """Lay out these lines. Their header, if any, is the text above `header_line`."""
    top, bottom = lines.start, lines.stop
    cells = slice(grid.starts[top], grid.starts[bottom])
    lengths, first = np.diff(grid.starts[top : bottom + 1]), grid.first[top:bottom]
    left = int(first.min())
    shape = bottom - top, int((first + lengths).max()) - left
    check_count(shape[0] * shape[1], "cells")
    if (lengths == shape[1]).all():
        values, kinds = grid.values[cells].reshape(shape), grid.kinds[cells].reshape(shape)
        return _with_columns(grid, top, values, kinds, left, header_line)
    columns = np.arange(shape[1]) + left
    is_inside = (first[:, None] <= columns) & (columns < (first + lengths)[:, None])
    written = first + lengths
    if not grid.style.spaces:
        own = [len(line.row.cells) for line in grid.lines[top:bottom]]
        written[: len(own)] = own
    kinds = np.where(columns < written[:, None], np.int8(BLANK), np.int8(UNWRITTEN))
    values = zeros(shape, grid.values.dtype)
    values[is_inside], kinds[is_inside] = grid.values[cells], grid.kinds[cells]
    if not grid.style.spaces:
        # A word in one of the table's columns is no blank, so it must not be read as 0.
        for k in grid.labels.keys() | grid.remarks.keys():
            if top <= k < bottom:
                texts = grid.lines[k].row.cells[left : left + shape[1]]
                words = [c for c, cell in enumerate(texts) if cell and not is_inside[k - top, c]]
                kinds[k - top, words] = DIVIDER
    return _with_columns(grid, top, values, kinds, left, header_line)


def first_cells(grid: Grid, lines: range) -> Table:
    """Lay out only the first cell of each line."""
    cells = grid.starts[lines.start : lines.stop, None]
    return Table(
        grid, lines.start, grid.values[cells], grid.kinds[cells], grid.first[lines.start :][:1], []
    )


def _with_columns(
    grid: Grid, top: int, values: Array, kinds: Array, left: int, header_line: int
) -> Table:
    """Name the columns, and leave out those that hold no numbers."""
    names = _names(grid, header_line, top in grid.labels, left, values.shape[1])
    highest = kinds.max(axis=0)
    is_kept = highest >= PLACEHOLDER
    for c in np.flatnonzero(highest < NUMBER).tolist() if names else []:
        if _REMARKS_NAME.fullmatch(names[c]) and not RHS_NAME.fullmatch(names[c]):
            is_kept[c] &= highest[c] != BAD
    if is_kept.all() or not is_kept.any():
        return Table(grid, top, values, kinds, np.arange(len(is_kept)) + left, names)
    kept, before = np.flatnonzero(is_kept), np.cumsum(is_kept)
    bars = set(before[highest == DIVIDER].tolist()) - {0, len(kept)}
    empty = [] if bars else before[highest <= BLANK].tolist()
    header = [names[c] for c in kept] + names[len(is_kept) :] if names else []
    bar = bars.pop() if len(bars) == 1 else None
    return Table(grid, top, values[:, kept], kinds[:, kept], kept + left, header, bar, tuple(empty))


def _names(grid: Grid, line: int, has_label: bool, left: int, width: int) -> list[str]:
    """Find the names of the columns in the text above the table."""
    names = header_names([row.cells for row in grid.text.get(line, [])], grid.style.spaces)
    if len(names) > left + width and not has_label and read_labels(names[left:]):
        return names[left:]  # In a small band, no row is as long as the header.
    if grid.style.spaces and names[:1] == ["A"] and _are_headings(names) and len(names) < width:
        names[1:1] = [""] * (width - len(names))  # One heading A stands over all its columns.
    elif grid.style.spaces:
        names = names[-width:] if has_label else names
        if len(names) not in (width - 1, width):
            return []
    else:
        # R's header has no cell above the labels.
        lacks_corner = has_label and len(names) == left + width - 1 and names[:1] != [""]
        names = names[left - 1 if lacks_corner else left :][:width]
    is_sparse = len(names) - names.count("") < max(width - 2, min(width - 1, 2), 1)
    if is_sparse and not _are_headings(names):
        return []
    return names + [""] * (width - len(names))


def _are_headings(names: list[str]) -> bool:
    """Tell headings such as A, x and b, which leave the other columns of A without a name."""
    headings = [name for name in names if name not in ("", "=")]
    has_solution = any(map(SOLUTION_HEADING.fullmatch, headings))
    return len(headings) > 1 and (has_solution or {"A", "b"} <= set(headings))
