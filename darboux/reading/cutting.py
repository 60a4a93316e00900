"""Cut the numbers out of a place, as a rectangle or as a vector. Words are skipped."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, zeros
from darboux.base.errors import InputError, LayoutError, Misfit, Spot
from darboux.base.parsing import quote
from darboux.reading.entries import Entries
from darboux.reading.sheets import Fault, Grid, Place, Sheet, array_grid

_DENSE_BLOCK = 10**6  # A larger block of an array is only a matrix, and is not made dense.
MOST_INDENTED = 50_000  # Indents show the columns of so many numbers.


class Vector(NamedTuple):
    """A mark such as * or nan has the value 0, and its error is raised if it is no padding."""

    values: Array
    marks: dict[int, InputError]
    blanks: int = 0


class Cut:
    """These are the numbers of a place in reading order, each with its row and column."""

    def __init__(self, place: Place, left_out: range = range(0)) -> None:
        self.place, self.grid, self.left_out = place, _grid_at(place), left_out
        self.r, cells = self._find()
        self.c, self.values = self.grid.columns[cells], self.grid.values[cells]
        self.faults: dict[int, Fault] = {}
        if self.grid.faults:
            own = np.arange(cells.start, cells.stop) if isinstance(cells, slice) else cells
            found = np.flatnonzero(np.isin(own, list(self.grid.faults))).tolist()
            self.faults = {k: self.grid.faults[own[k]] for k in found}

    def _find(self) -> tuple[Array, Array | slice]:
        """Return the row of each number, and its position in the grid."""
        grid, wanted = self.grid, self.place.columns
        rows = grid.rows_in(self.place.lines)
        starts = grid.starts[rows.start : rows.stop + 1]
        r = np.arange(rows.start, rows.stop, dtype=np.int32)
        if len(wanted) == 1 and rows:  # In a long table, each row has it in the same position.
            cells = starts[:-1] + np.searchsorted(grid.columns[starts[0] : starts[1]], wanted[0])
            if (cells < starts[1:]).all() and (grid.columns[cells] == wanted[0]).all():
                return r, cells
        r, c = np.repeat(r, np.diff(starts)), grid.columns[starts[0] : starts[-1]]
        keep = (wanted.start <= c) & (c < wanted.stop)
        if self.left_out:
            keep &= (c < self.left_out.start) | (self.left_out.stop <= c)
        if keep.all():
            return r, slice(starts[0], starts[-1])
        return r[keep], np.flatnonzero(keep) + starts[0]

    def __len__(self) -> int:
        return len(self.values)

    def spot(self, k: int) -> Spot:
        return self.place.spot(int(self.grid.lines[self.r[k]]), int(self.c[k]))

    @property
    def span(self) -> str:
        """This says where the numbers are, unless they are all that a sheet has."""
        if self.place.is_whole:
            return ""
        return f", from {self.spot(0).words} to {self.spot(-1).words}"

    @cached_property
    def counts(self) -> Array:
        """This is the length of each row that holds any of the numbers."""
        ends = np.searchsorted(self.r, np.arange(self.r[0], self.r[-1] + 2, dtype=self.r.dtype))
        counts = np.diff(ends)
        return counts[counts > 0]

    @cached_property
    def words(self) -> list[tuple[int, int, str]]:
        lines, columns = self.place.lines, self.place.columns
        rows = ((line, own) for line, own in self.grid.words.items() if line in lines)
        return [(line, c, x) for line, own in rows for c, x in own.items() if c in columns]

    def check(self, allows_marks: bool = False) -> None:
        """Refuse a place that holds no numbers, or a cell that is none."""
        if not len(self):
            raise Misfit("holds no numbers. Give the cells in which they stand.")
        for k, fault in self.faults.items():
            if not (allows_marks and fault.is_mark):
                raise self.spot(k).error(fault.message)

    def as_sheet(self) -> Sheet:
        """Make a sheet that holds nothing but this place."""
        words: dict[int, dict[int, str]] = {}
        for line, c, word in self.words:
            words.setdefault(line, {})[c] = word
        grid = replace(
            self.grid,
            lines=self.grid.lines[np.unique(self.r)],
            starts=np.concatenate([[0], np.cumsum(self.counts)]),
            columns=self.c,
            values=self.values,
            faults=self.faults,
            words=words,
        )
        return replace(self.place.sheet, load=lambda: grid, doubt=None)

    def vector(self, with_ends: bool = False, beside: "Cut | None" = None) -> Vector:
        """In one row or column, a blank between numbers is 0. With `with_ends`, any blank is.

        A word in the column is a mark if it stands beside one of the other cut's numbers.
        """
        is_row = self.r[0] == self.r[-1] and len(self.place.columns) > 1
        is_column = not is_row and not np.ptp(self.c)
        marks: dict[int, InputError] = {}
        if is_column:
            at, slots, marks = self._slots_in_column(beside)
        elif is_row and not self.grid.is_spaced:
            at, slots = self.c, self._slots_in_row()
        else:
            at = slots = np.arange(len(self))
        if not with_ends and len(slots) > len(at):
            slots = slots[(min([at[0], *marks]) <= slots) & (slots <= max([at[-1], *marks]))]
        values = self.values
        if len(slots) > len(at) or self.faults:
            values = zeros(len(slots), values.dtype)
            values[np.searchsorted(slots, at)] = self.values
        blanks = len(slots) - len(at) - len(marks)
        for k, fault in self.faults.items():
            if fault.is_mark and len(marks) < MOST_INDENTED:
                marks[at[k]] = self.spot(k).error(fault.message)
        marks = {int(np.searchsorted(slots, slot)): error for slot, error in marks.items()}
        if marks:
            values[list(marks)] = 0
        return Vector(values, marks, blanks)

    def rectangles(self) -> Iterator[Entries]:
        """Yield the numbers as a table: with any empty columns inside it, and then without."""
        rows = len(self.counts)
        i = np.repeat(np.arange(rows, dtype=np.int32), self.counts)
        if self.grid.is_spaced:
            if (j := self.indents) is None:
                if np.ptp(self.counts) and not is_triangle(self.counts):
                    return
                j = ranks(self.counts)
            names = tuple(self.headings.values())
            yield Entries((rows, int(j.max()) + 1), i, j, self.values, names=names)
            return
        filled = np.flatnonzero(np.bincount(self.c))
        lines = set(self.grid.lines[self.r[0] : self.r[-1] + 1].tolist())
        words = [word for word in self.words if word[0] in lines]
        labels = {c for _, c, _ in words} - set(filled.tolist())
        spanned = np.setdiff1d(np.arange(filled[0], filled[-1] + 1), [*labels, *self.left_out])
        for columns in (spanned, filled):
            places = np.zeros(filled[-1] + 1, np.int32)
            places[columns] = np.arange(len(columns))
            names = tuple(self.headings.get(c, "") for c in columns.tolist())
            yield Entries((rows, len(columns)), i, places[self.c], self.values, names=names)

    def check_words(self) -> None:
        """Refuse a word that stands where the table needs a number, lest it pass for a blank."""
        if self.words and not self.grid.is_spaced:
            lines = set(self.grid.lines[np.unique(self.r)].tolist())
            columns = set(np.unique(self.c).tolist())
            for line, c, word in self.words:
                if line in lines and c in columns:
                    raise not_a_number(self.place.spot(line, c), word)

    @cached_property
    def headings(self) -> dict[int, str]:
        """These are the words right above the first numbers, by their columns."""
        top = int(self.grid.lines[self.r[0]])
        if self.place.is_pointed and not self.grid.is_spaced:  # A range leaves its header out.
            words = self.grid.words.get(top - 1, {})
            return {c: word for c, word in words.items() if c in self.place.columns}
        above = max((line for line, _, _ in self.words if line < top), default=0)
        return {c: word for line, c, word in self.words if line == above}

    @cached_property
    def indents(self) -> Array | None:
        """Return each number's column, if a typist has lined them up and left the zeros out."""
        if not self.grid.is_spaced or len(self) > MOST_INDENTED or not np.ptp(self.counts):
            return None
        texts = {r: self.grid.text(int(self.grid.lines[r])) for r in np.unique(self.r).tolist()}
        if not any("  " in text or "\t" in text for text in texts.values()):
            return None
        cells = {r: list(re.finditer(r"\S+", text.expandtabs())) for r, text in texts.items()}
        places = list(zip(self.r.tolist(), self.c.tolist(), strict=True))
        if any(c >= len(cells[r]) for r, c in places):
            return None
        left, right = np.array([cells[r][c].span() for r, c in places]).T
        order = np.argsort(left, kind="stable")
        is_new = left[order][1:] >= np.maximum.accumulate(right[order])[:-1]
        columns = np.empty(len(self), np.intp)
        columns[order] = np.concatenate([[0], np.cumsum(is_new)])
        are_apart = ((np.diff(columns) > 0) | (np.diff(self.r) > 0)).all()
        has_diagonal = np.count_nonzero(columns == self.r - self.r[0]) == len(cells)
        is_square = columns.max() + 1 - len(cells) in (0, 1)
        has_gaps = (columns != ranks(self.counts)).any()
        return columns if are_apart and has_diagonal and is_square and has_gaps else None

    def _slots_in_column(self, beside: "Cut | None") -> tuple[Array, Array, dict[int, InputError]]:
        """Return the lines of the numbers, those of all the vector's entries, and its marks."""
        grid, at, column = self.grid, self.grid.lines[self.r], self.c[0]
        words = {line: word for line, c, word in self.words if c == column}
        marks = {}
        if words and beside and beside.place.sheet is self.place.sheet and not np.ptp(beside.c):
            for line in words.keys() & set(grid.lines[beside.r].tolist()):
                marks[line] = not_a_number(self.place.spot(line, column), words[line])
        slots, others = at, list(marks)
        if not grid.is_spaced:  # A line that has other cells, but none here, has a blank.
            rows = grid.rows_in(self.place.lines)
            slots = grid.lines[rows.start : rows.stop]
            others += [line for line in grid.words.keys() - grid.comments if at[0] < line < at[-1]]
        if others or words:
            slots = np.setdiff1d([*slots.tolist(), *others], list(words.keys() - marks.keys()))
        return at, slots, marks

    def _slots_in_row(self) -> Array:
        line = int(self.grid.lines[self.r[0]])
        columns = range(max(len(self.grid.cells(line)), self.c[-1] + 1))
        columns = columns[self.place.columns.start : self.place.columns.stop]
        slots = np.arange(columns.start, columns.stop)
        return np.asarray(slots[~np.isin(slots, list(self.grid.words.get(line, ())))])


def ranks(counts: Array) -> Array:
    """Number the cells of each row from 0."""
    return np.asarray(np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts))


def is_triangle(counts: Array) -> bool:
    return len(counts) > 1 and bool((counts == np.arange(len(counts)) + 1).all())


def not_a_number(spot: Spot, word: str) -> InputError:
    message = f"In {spot.words}: {quote(word)} is not a number. Correct it in the file."
    return LayoutError(message).at(spot)


def _grid_at(place: Place) -> Grid:
    if (block := place.block()) is None:
        return place.sheet.grid
    m, n = block.shape
    if m * n > _DENSE_BLOCK and min(m, n) > 1:
        raise Misfit(f"is a block of {m:,}×{n:,} numbers. Give one row or one column.")
    return array_grid(block.toarray(), place.lines.start, place.columns.start)
