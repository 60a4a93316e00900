"""Cut the numbers out of a place, as a rectangle or as a vector. Words are skipped."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, zeros
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.model import ReadContext
from darboux.reading.places import Place
from darboux.reading.tables.cells import PLACEHOLDERS, Kind, fix_decimals, kind, read_cells


class Rectangle(NamedTuple):
    values: Array  # A blank cell is 0.
    names: list[str]
    fault: str = ""  # A word stands where it needs a number, and must not pass for a blank.


class Cut:
    """These are the numbers of a place in reading order, each with its row and column there."""

    def __init__(self, place: Place, ctx: ReadContext, may_be_padded: bool = False) -> None:
        self.place, self.style, self.rows = place, place.sheet.cells.style, place.rows()
        filled = [
            (r, c, x) for r, row in enumerate(self.rows) for c, x in enumerate(row.cells) if x
        ]
        self.words = [cell for cell in filled if kind(cell[2]) is Kind.WORD]
        numbers = [cell for cell in filled if kind(cell[2]) is not Kind.WORD]
        if may_be_padded:  # A mark such as * or nan may stand for a diagonal's missing end.
            real = [k for k, cell in enumerate(numbers) if cell[2] not in PLACEHOLDERS]
            numbers = numbers[real[0] : real[-1] + 1] if real else []
        if not numbers:
            raise InputError("It holds no numbers. Give the cells in which they stand.")
        self.r, self.c = (np.array([cell[k] for cell in numbers]) for k in (0, 1))
        texts = fix_decimals([cell[2] for cell in numbers], ctx, self.name, self.style)
        self.values = read_cells(texts, ctx, self.name)

    def name(self, k: int) -> str:
        return self.place.cell_name(self.rows[self.r[k]].line, int(self.c[k]))

    @property
    def span(self) -> str:
        return f"from {self.name(0)} to {self.name(-1)}"

    def typing_error(self, at_ends: bool, label: str) -> str:
        """Name a word that stands in line with the numbers: between them, or also at an end."""
        first, last = (self.r[0], self.c[0]), (self.r[-1], self.c[-1])
        row, column = (None if np.ptp(k) else k[0] for k in (self.r, self.c))
        # The last such word is the least likely to be a heading.
        for r, c, word in reversed(self.words):
            is_in_line = word != label and (r == row or c == column)
            if is_in_line and (at_ends or first < (r, c) < last):
                return self._not_a_number(r, c, word)
        return ""

    @cached_property
    def headings(self) -> dict[int, str]:
        """These are the words right above the first numbers, by their columns."""
        return {c: word for r, c, word in self.words if r == self.r[0] - 1}

    @property
    def is_wrapped(self) -> bool:
        """Tell N² numbers in uneven lines from a matrix, which has blanks before some numbers."""
        lengths = np.unique(self.r, return_counts=True)[1]
        is_packed = (self.c[np.cumsum(lengths) - 1] - self.c.min() + 1 == lengths).all()
        is_triangle = (lengths == np.arange(len(lengths)) + 1).all()
        is_square = math.isqrt(len(self.values)) ** 2 == len(self.values)
        return bool(is_square and is_packed and np.ptp(lengths) and not is_triangle)

    def vector(self, with_ends: bool = False) -> Array:
        """In one row or column, a blank between numbers is 0. With `with_ends`, any blank is."""
        is_row = not np.ptp(self.r) and len(self.place.columns) > 1
        if self.style.spaces or (np.ptp(self.c) and not is_row):
            return self.values
        if is_row:
            cells, at = self.rows[self.r[0]].cells, self.c
        else:
            c, at = int(self.c[0]), self.r
            cells = ["".join(row.cells[c : c + 1]) for row in self.rows]
        values = zeros((len(cells),), self.values.dtype)
        values[at] = self.values
        is_kept = np.array([not cell for cell in cells])
        is_kept[at] = True
        span = slice(None) if with_ends else slice(at[0], at[-1] + 1)
        return np.asarray(values[span][is_kept[span]])

    def rectangles(self) -> Iterator[Rectangle]:
        """Yield the numbers as a table: with any empty columns inside it, and then without."""
        lines = np.unique(self.r)
        if self.style.spaces:
            if np.ptp(np.bincount(self.r)[lines]) == 0:
                yield Rectangle(self.values.reshape(len(lines), -1), list(self.headings.values()))
            return
        filled = np.unique(self.c)
        inside = set(lines.tolist())
        labels = {c for r, c, _ in self.words if r in inside} - set(filled.tolist())
        for columns in (np.setdiff1d(np.arange(filled[0], filled[-1] + 1), list(labels)), filled):
            if len(lines) * len(columns) > limits.BAND_ENTRIES:
                continue
            values = zeros((len(lines), len(columns)), self.values.dtype)
            values[np.searchsorted(lines, self.r), np.searchsorted(columns, self.c)] = self.values
            names = [self.headings.get(c, "") for c in columns.tolist()]
            yield Rectangle(values, names, self._word_among(inside, set(columns.tolist())))

    def _word_among(self, rows: set[int], columns: set[int]) -> str:
        found = (word for word in self.words if word[0] in rows and word[1] in columns)
        return next((self._not_a_number(*word) for word in found), "")

    def _not_a_number(self, r: int, c: int, word: str) -> str:
        name = self.place.cell_name(self.rows[r].line, c)
        return (
            f"In {name}: {quote(word)} is not a number. Correct it in the file. "
            "If it is only a label, leave it out of the range."
        )
