"""Find the runs of rows in a sheet that may be a table, with their headers and row numbers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.cutting import MOST_INDENTED, Cut
from darboux.reading.names import (
    COUNTER_HEADING,
    TOTAL,
    RowNames,
    is_in_order,
    is_known_header,
    joined,
    list_order,
    names_unknowns,
    read_labels,
)
from darboux.reading.outline import DIVIDERS, Outline
from darboux.reading.proposals import Proposal
from darboux.reading.sheets import ALL, Place

_BY_CHANCE = 3  # So many entries of a matrix may well be 1, 2, 3.
_PROSE = re.compile(r"(?i)\b(?:the|for|of|with|and|by|is|solve|find)\b")
_SENTENCE = re.compile(r"[A-Z][a-z]{2,} [a-z]{3,}\b")
_NAMES_ROWS = re.compile(r"(?i)#|n[or]\.?|id|idx|index|node|i")


@dataclass(frozen=True, eq=False)
class Table:
    outline: Outline
    rows: range
    has_counter: bool = False  # The first number of each row only counts the rows.
    is_evident: bool = True  # Its labels are not likely to be entries, nor its entries labels.

    def variants(self) -> Iterator["Table"]:
        """Yield the table as it stands, and without its first column if that may count the rows."""
        outline, top = self.outline, self.rows.start
        counted = replace(self, has_counter=True) if self._may_have_counter else None
        if counted and counted._has_corner:
            yield counted
            return
        is_labels = self._begins_with_labels(in_column=counted is not None)
        is_header_weak = self.has_heading_row and _is_by_chance(outline.grid.numbers(top - 1))
        is_header_weak &= not self.has_labels and top - 1 not in outline.remarks
        yield replace(self, is_evident=False) if is_labels or is_header_weak else self
        if counted:
            yield replace(counted, is_evident=is_labels or not _is_by_chance(self._firsts))

    def judged(self, found: Proposal) -> Proposal:
        """Add what this table says for and against a proposal that lies in it."""
        outline, rows = self.outline, self.rows
        is_stated = found.is_stated and self.is_evident
        found = replace(found, is_stated=is_stated, covers=(*found.covers, outline.place(rows)))
        if self.has_labels or self.has_counter:
            found = replace(found, rows=self._row_names)
        if "diag" in found.parts and not is_in_order(found.rows):
            found = found.doubting("The rows are not in the order of their numbers. Sort them.")
        if self.has_heading_row:
            above = outline.place(range(rows.start - 1, rows.start))
            name = f"{found.name}, under column numbers"
            found = replace(found, name=name, covers=(*found.covers, above))
            found = found.noting(f"The numbers in line {above.lines.start} only label the columns.")
        if self.has_counter:
            found = replace(found, name=f"{found.name}, beside row numbers")
            found = found.noting("The first number of each row only labels it.")
        for r in [r for r in outline.titled if rows.start < r < rows.stop][:1]:
            line = outline.above[r][0]
            doubt = InputError(f"Row {line}, {outline.grid.quoted(line)}, interrupts the table.")
            found = replace(found, is_stated=False).doubting(doubt.at(outline.sheet.spot(line)), 1)
        if outline.is_total(rows[-1]):
            found = found.doubting(f"The row {quote(outline.labels[rows[-1]])} may be a total.", 1)
        return found

    @cached_property
    def counts(self) -> Array:
        counts = self.outline.counts[self.rows.start : self.rows.stop]
        return counts - 1 if self.has_counter else counts

    @property
    def first(self) -> Array:
        return np.asarray(self.outline.first[self.rows.start : self.rows.stop])

    @property
    def last(self) -> Array:
        return np.asarray(self.outline.last[self.rows.start : self.rows.stop])

    @cached_property
    def is_full(self) -> bool:
        return bool(self.counts.min() == len(self.columns))

    @cached_property
    def is_aligned(self) -> bool:
        """Tell whether each cell's position in its line is its column in the table."""
        is_regular = self.is_full and not np.ptp(self.first) and not np.ptp(self.last)
        return is_regular or not self.outline.grid.is_spaced

    @cached_property
    def is_flush_left(self) -> bool:
        """Tell whether no blank cell and no indent puts a row's first number in a later column."""
        outline, rows = self.outline, self.rows
        if not outline.grid.is_spaced:
            return not np.ptp(self.first)
        texts = [outline.grid.text(outline.line(r))[:99].expandtabs() for r in rows[:99]]
        starts = [len(text) - len(text.lstrip()) for text in texts]
        return max(starts) <= min(f"{x} ".find(" ", k) for x, k in zip(texts, starts, strict=True))

    @cached_property
    def bars(self) -> list[int]:
        """These columns of its first row hold a bar."""
        words = self.outline.grid.words.get(self.outline.line(self.rows.start), {})
        return [c for c, word in words.items() if word == "|"]

    @cached_property
    def indents(self) -> Array | None:
        is_short = self.outline.numbers(self.rows) <= MOST_INDENTED
        return Cut(self.place()).indents if is_short else None

    @cached_property
    def is_evenly_labelled(self) -> bool:
        return not np.ptp(self.outline.is_labelled[self.rows.start : self.rows.stop].view(np.int8))

    @cached_property
    def has_labels(self) -> bool:
        return bool(self.outline.is_labelled[self.rows.start]) and self.is_evenly_labelled

    @cached_property
    def columns(self) -> list[int]:
        """These hold its numbers. Between spaces they are those of its longest row."""
        grid, rows = self.outline.grid, self.rows
        longest = self.counts.max() + self.has_counter
        if grid.is_spaced or longest == self.last.max() - self.first.min() + 1:
            top = rows.start + int(self.counts.argmax())
            rows = range(top, top + 1)
        columns = grid.columns[grid.starts[rows.start] : grid.starts[rows.stop]]
        return np.flatnonzero(np.bincount(columns)).tolist()[self.has_counter :]

    @property
    def is_sized(self) -> bool:
        """Tell whether a short line just above gives the number of its rows."""
        above = range(max(self.rows.start - 3, 0), self.rows.start)
        short = (self.outline.grid.numbers(r) for r in above if self.outline.counts[r] <= 3)
        return any(numbers[0] == len(self.rows) for numbers in short)

    @property
    def is_plainly_whole(self) -> bool:
        """Tell whether it is full, with no first row or column that may count, or be a size."""
        first = self.outline.grid.numbers(self.rows.start)
        may_count = is_consecutive(self._firsts) or is_consecutive(first)
        return self.is_full and not may_count and not all(first == len(self.rows))

    @property
    def has_short_row(self) -> bool:
        """Tell whether a line ends before the last column, and has no blank cell for it."""
        grid, last = self.outline.grid, self.columns[-1]
        lines = grid.lines[self.rows.start + np.flatnonzero(self.last < last)].tolist()
        if not grid.separator or grid.is_spaced:
            return grid.is_spaced and bool(lines)
        return any(grid.text(k).count(grid.separator) < last >= len(grid.cells(k)) for k in lines)

    def place(self, first: int | None = None, last: int | None = None) -> Place:
        """This is the table, or its columns from `first` to `last`."""
        if first is None:
            start = int(self.outline.first[self.rows.start]) + 1 if self.has_counter else 0
            return self.outline.place(self.rows, range(start, ALL))
        last = first if last is None else last
        label = self.headings.get(first, "") if first == last else ""
        return self.outline.place(self.rows, range(first, last + 1), label)

    def names(self, columns: list[int]) -> tuple[str, ...]:
        return tuple(self.headings.get(c, "") for c in columns)

    def unused_note(self, c: int) -> str:
        what = "a total" if TOTAL.fullmatch(self.headings[c]) else "the solution"
        return f"The column {quote(self.headings[c])} is headed as {what}, so it was not used."

    @cached_property
    def has_heading_row(self) -> bool:
        """Tell whether the numbers just above only name the columns."""
        outline, r = self.outline, self.rows.start - 1
        if r < 0 or len(self.rows) < 2 or outline.block(r + 1).start > r:
            return False
        if outline.counts[r] > len(self.columns):
            return False
        numbers, line = outline.grid.numbers(r), outline.line(r)
        has_own_labels = self.has_labels and r not in outline.labels and r not in outline.remarks
        is_heading = (
            (is_consecutive(numbers) and (len(numbers) > 1 or numbers[0] == 0))
            or (self.has_counter and np.array_equal(numbers, self._firsts))
            or (has_own_labels and not outline.grid.is_spaced)
            or (len(numbers) == 1 and names_unknowns(outline.labels.get(r, "").split()))
            or (r in outline.sentences and _names_diagonals(self.by_column(line)))
        )
        return is_heading and self.by_column(line).keys() >= set(self.columns)

    @cached_property
    def headings(self) -> dict[int, str]:
        """These name the columns. A last line of units leaves the one above it in force."""
        lines = self.outline.above.get(self.rows.start, [])[-2:]
        if self.has_heading_row:
            lines = [self.outline.line(self.rows.start - 1)]
        found = [self.by_column(line) for line in lines]
        known = [x for x in found if len(x) > 1 and is_known_header(list(x.values()))]
        distinct = [x for x in found if len(set(x.values())) == len(x) >= len(self.columns)]
        return (known or distinct or found or [{}])[-1]

    def by_column(self, line: int) -> dict[int, str]:
        grid, columns = self.outline.grid, self.columns
        cells = {c: x for c, x in enumerate(grid.cells(line)) if x and x not in DIVIDERS}
        if not grid.is_spaced:
            # R writes no heading above the row labels, so all headings stand one too far left.
            # One word above two rows may as well be the title of a 2×2 matrix.
            is_shifted = columns[:1] == [1] and [c + 1 for c in cells] == columns
            is_shifted &= len(cells) > 1 or len(self.rows) > 2
            return {c + is_shifted: cell for c, cell in cells.items()}
        names, text = joined(list(cells.values())), " ".join(cells.values())
        if _PROSE.search(text) or (_SENTENCE.match(text) and not is_known_header(names)):
            return {}
        if len(names) < len(columns):  # In “A x b”, the A stands for all the other columns.
            last = names[1:] if names[:1] == ["A"] else []
            return dict(zip(columns[len(columns) - len(last) :], last, strict=True))
        has_corner = len(names) > len(columns) and (self.has_labels or self.has_counter)
        slots = [columns[0] - 1] if has_corner else []
        slots += [*columns, *range(columns[-1] + 1, columns[-1] + len(names))]
        return dict(zip(slots, names, strict=False))

    @cached_property
    def _row_names(self) -> RowNames:
        if self.has_counter:
            return tuple(self._firsts.real.tolist())
        return tuple(self.outline.labels[r] for r in self.rows)

    @cached_property
    def _firsts(self) -> Array:
        grid = self.outline.grid
        return approximate(grid.values[grid.starts[self.rows.start : self.rows.stop]])

    @property
    def _may_have_counter(self) -> bool:
        outline, top = self.outline, self.rows.start
        if min(len(self.rows), len(self.columns)) < 2 or outline.sheet.array:
            return False
        if np.ptp(self.first):
            return False
        if _NAMES_ROWS.fullmatch(self.headings.get(self.columns[0], "")):
            return not list_order(list(self.names(self.columns)))
        is_like_above = top > 0 and np.array_equal(outline.grid.numbers(top - 1), self._firsts)
        return is_consecutive(self._firsts) or is_like_above

    @property
    def _has_corner(self) -> bool:
        """Tell whether a bar or the header sets the row numbers off from the entries."""
        names = list(self.names(self.columns))
        corner = self.headings.get(self.columns[0] - 1, "")
        if self.columns[0] - 1 in self.bars:
            return True
        is_row_of_list = list_order([corner, *names]) and not list_order(names)
        if not any(names) or not COUNTER_HEADING.fullmatch(corner) or is_row_of_list:
            return False
        is_header = self.has_heading_row or is_known_header(names) or self._firsts[0] == 0
        return all(names) and (is_header or not self.outline.grid.is_spaced)

    def _begins_with_labels(self, in_column: bool) -> bool:
        """pandas writes 0, 1, 2 beside numbers that have decimal marks, or a band's zeros."""
        outline, rows = self.outline, self.rows
        first = self._firsts if in_column else outline.grid.numbers(rows.start)
        if len(rows) < 2 or outline.sheet.array or not is_consecutive(first):
            return False
        cells = [
            list(filter(None, outline.grid.cells(outline.line(r)))) for r in (*rows[:3], rows[-1])
        ]
        if in_column:
            own, rest, corner = [x[0] for x in cells], [x[1:] for x in cells], cells[-1][1:2]
        else:
            own, rest, corner = cells[0], cells[1:], cells[1][-2:-1]
        marks = ["." in cell or "," in cell for row in rest for cell in row]
        if not all(map(str.isdigit, own)):
            return False
        if first[0] == 1 or len(first) < _BY_CHANCE:
            return all(marks)
        return any(marks) or (len(first) > _BY_CHANCE + 1 and corner == ["0"])


def _is_by_chance(numbers: Array) -> bool:
    return len(numbers) <= _BY_CHANCE and bool(numbers[0] == 1)


def _names_diagonals(headings: dict[int, str]) -> bool:
    labels = read_labels(list(headings.values()))
    return labels is not None and labels.kind == "words"


def tables_in(outline: Outline) -> Iterator[Table]:
    tops, bottoms = outline.edges
    for top, bottom in product(tops, reversed(bottoms)):
        table = Table(outline, range(top, bottom))
        if top < bottom <= outline.height and _stands_out(table):
            yield from table.variants()


def _stands_out(table: Table) -> bool:
    """A table is most of its block, unless its size is above it."""
    outline, rows = table.outline, table.rows
    first, last = outline.block(rows.start), outline.block(rows[-1])
    around = first if first == last else range(outline.height)
    is_most = 2 * outline.numbers(rows) >= outline.numbers(around)
    return (is_most or table.is_sized) and not _cuts_a_run(table)


def _cuts_a_run(table: Table) -> bool:
    """Of rows of one length, it may leave out a header above it, and b or x below a square."""
    outline, top, bottom = table.outline, table.rows.start, table.rows.stop
    counts, is_tall = outline.counts, len(table.rows) > outline.width + 1
    goes_on = bottom < outline.block(bottom - 1).stop and counts[bottom] == counts[bottom - 1] > 2
    if is_tall and goes_on and not outline.is_labelled[bottom]:
        return True
    above = [r for r in (top - 1, top - 2) if r >= outline.block(top).start]
    if not above or counts[top - 1] != counts[top] or counts[top] < 3:
        return False
    if above[1:] and counts[top - 2] == counts[top] and not outline.is_labelled[top - 2]:
        return True
    header = outline.grid.numbers(top - 1).tolist()
    may_be_offsets = 0 in header and len(set(header)) == len(header)
    may_be_header = may_be_offsets or top - 1 in outline.labels or table.has_heading_row
    return len(header) > 3 and not may_be_header


def is_consecutive(values: Array) -> bool:
    """Tell whether the values are 0, 1, 2, … or 1, 2, 3, …"""
    if not len(values) or values[0] not in (0, 1):
        return False
    return bool((values == np.arange(len(values)) + (values[0] == 1)).all())
