"""Outline a sheet: the length and the words of each row, and the blocks that the rows form."""

import re
from bisect import bisect_right
from functools import cached_property

import numpy as np

from darboux.base.arithmetic import approximate
from darboux.base.errors import InputError
from darboux.reading.names import TOTAL, Meaning, meaning, names_size
from darboux.reading.sheets import ALL, Place, Sheet

DIVIDERS = ("|", "=")
_MOST_EDGES = 24  # More gaps or changes of length than this do not part one table from the next.


class Outline:
    """These facts about each row of a sheet are gathered once. A block ends at a gap or a title."""

    def __init__(self, sheet: Sheet, is_one_table: bool = False) -> None:
        self.sheet, self.grid = sheet, sheet.grid
        self.is_one_table = is_one_table or sheet.array is not None
        grid, self.height = self.grid, len(self.grid.lines)
        self.counts = np.diff(grid.starts)
        self.first, self.last = grid.columns[grid.starts[:-1]], grid.columns[grid.starts[1:] - 1]
        self.width = int(self.last.max(initial=-1)) + 1 - int(self.first.min(initial=0))
        self.labels: dict[int, str] = {}  # These words stand in front of a row's numbers,
        self.remarks: dict[int, str] = {}  # these after them,
        self.sentences: set[int] = set()  # and these rows have words between their numbers.
        self.above: dict[int, list[int]] = {}  # These lines of text stand above a row.
        rows = np.searchsorted(grid.lines, list(grid.words)).tolist()
        for r, (line, words) in zip(rows, grid.words.items(), strict=True):
            if r < self.height and grid.lines[r] == line:
                self._sort_words(r, {c: x for c, x in words.items() if x not in DIVIDERS})
            else:
                self.above.setdefault(r, []).append(line)
        self.is_labelled = np.zeros(self.height, bool)
        self.is_labelled[[r for r in self.labels if not self._names_the_table(r)]] = True
        self.titled = sorted(r for r in self.above if r < self.height and self._has_title(r))
        self.breaks = sorted({0, *self.titled, *self._gaps()})

    def _sort_words(self, r: int, words: dict[int, str]) -> None:
        first, last = int(self.first[r]), int(self.last[r])
        if label := [word for c, word in words.items() if c < first]:
            self.labels[r] = " ".join(label)
        if remark := [word for c, word in words.items() if c > last]:
            self.remarks[r] = " ".join(remark)
        if len(label) + len(remark) < len(words):
            self.sentences.add(r)

    def _names_the_table(self, r: int) -> bool:
        """An “A =” in front of one row is no label of that row."""
        is_alone = r + 1 not in self.labels and r - 1 not in self.labels
        return is_alone and meaning(self.labels[r]) == "A"

    def _has_title(self, r: int) -> bool:
        return not self.grid.comments.issuperset(self.above[r]) or bool(meaning(self.title(r)))

    def _gaps(self) -> list[int]:
        """Return the rows below an empty line. In a double-spaced text it takes two."""
        empty = np.diff(self.grid.lines) - 1
        texts = self.grid.comments.union(*self.above.values())
        rows = np.searchsorted(self.grid.lines, list(texts))
        np.subtract.at(empty, rows[(rows > 0) & (rows < self.height)] - 1, 1)
        gaps = np.flatnonzero(empty > (empty.min() if len(empty) > 1 else 0)) + 1
        return gaps.tolist() if len(gaps) <= 4 * _MOST_EDGES else []

    def line(self, r: int) -> int:
        return int(self.grid.lines[r])

    def title(self, r: int) -> str:
        """This is the text right above the row."""
        return " ".join(self.grid.words[self.above[r][-1]].values()) if r in self.above else ""

    def block(self, r: int) -> range:
        k = bisect_right(self.breaks, r)
        return range(self.breaks[k - 1], self.breaks[k] if k < len(self.breaks) else self.height)

    def meaning(self, r: int) -> Meaning:
        """Tell what the row's label says that it is, or else the title of its block."""
        return meaning(self.labels.get(r, "")) or meaning(self.title(self.block(r).start))

    def numbers(self, rows: range) -> int:
        return int(self.grid.starts[rows.stop] - self.grid.starts[rows.start])

    def place(self, rows: range, columns: range = range(ALL), label: str = "") -> Place:
        lines = range(self.line(rows.start), self.line(rows.stop - 1) + 1)
        return Place(self.sheet, lines, columns, label)

    def about(self, r: int, says: str) -> InputError:
        """Make a sentence about a row, which carries its place."""
        line = self.line(r)
        where = f" of {self.sheet.label}" if self.sheet.is_default and self.sheet.name else ""
        sentence = f"Line {line}{where}, {self.grid.quoted(line)}, {says}."
        return InputError(sentence).at(self.sheet.spot(line))

    def is_title(self, r: int) -> bool:
        """Tell a line such as “Exercise 3” or “tol = 1e-6” from a row with a mistyped number."""
        label = self.labels.get(r, "")
        is_worded = re.search(r"[^\W\d]{3}|[:=]$", label) or names_size(label)
        is_assigned = label and "=" in self.grid.words[self.line(r)].values()
        return bool(is_worded or is_assigned) and (self.counts[r] <= 2 or r in self.sentences)

    def is_total(self, r: int) -> bool:
        """An equation may be called “sum” too, so such a row has to add up."""
        label = self.labels.get(r, "")
        return bool(TOTAL.fullmatch(label)) and (label.lower() != "sum" or self.adds_up(r))

    def adds_up(self, r: int) -> bool:
        """Tell whether the row holds the sums of those above it, with or without the first."""
        tops = [self.block(max(r - 1, 0)).start + k for k in (0, 1)]
        sums = [
            approximate(self.grid.values[self.grid.starts[top] : self.grid.starts[r]]).sum()
            for top in tops
        ]
        return bool(np.isclose(sums, approximate(self.grid.numbers(r)).sum(), rtol=0.01).any())

    @cached_property
    def edges(self) -> tuple[list[int], list[int]]:
        """A table begins and ends near a gap, or where the rows change their length."""
        if self.is_one_table:
            return [0], [self.height]
        changes = np.flatnonzero(np.diff(self.counts) | np.diff(self.is_labelled)) + 1
        half = _MOST_EDGES // 2
        breaks = [*self.breaks[:half], *self.breaks[-half:]]
        edges = {*breaks, *changes[:half].tolist(), *changes[-half:].tolist(), self.height}
        tops = {r + k for r in edges for k in (0, 1)} | {r + k for r in breaks for k in (2, 3)}
        bottoms = {r + k for r in edges for k in (-2, -1, 0, 1)}
        return sorted(r for r in tops if r < self.height), sorted(bottoms)
