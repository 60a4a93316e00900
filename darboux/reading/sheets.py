"""A file as its user sees it: sheets of cells, in which nothing is known to be A or b."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError, Spot
from darboux.base.parsing import quote
from darboux.reading.entries import Entries
from darboux.reading.formats.problem_comments import SavedProblem

ALL = 10**10  # An open range ends here.


class Fault(NamedTuple):
    """This says why a cell that stands for a number is none."""

    message: str
    is_mark: bool = False  # It is a mark such as * or nan, which may pad a diagonal.


@dataclass(frozen=True, eq=False)
class Grid:
    """These are a sheet's words, and its numbers in reading order with their rows and columns.

    Row r is the r-th line that holds numbers. A faulty cell counts as a number until it is used.
    """

    lines: Array  # This is the line of each row, counted from 1.
    starts: Array  # Row r holds the numbers from starts[r] up to starts[r + 1].
    columns: Array
    values: Array
    faults: Mapping[int, Fault] = field(default_factory=dict)
    words: Mapping[int, Mapping[int, str]] = field(default_factory=dict)  # by line and column
    comments: frozenset[int] = frozenset()  # These lines neither end a table nor interrupt it.
    cells: Callable[[int], list[str]] = lambda line: []  # This splits any line, when it is asked.
    text: Callable[[int], str] = lambda line: ""
    shown: Sequence[int] = ()  # These lines have cells.
    separator: str = ""  # Between spaces, no cell can be blank. A workbook has no separator.
    has_decimal_comma: bool = False
    notes: tuple[str, ...] = ()

    @property
    def is_spaced(self) -> bool:
        return self.separator == " "

    def rows_in(self, lines: range) -> range:
        top, bottom = np.searchsorted(self.lines, [lines.start, lines.stop]).tolist()
        return range(top, bottom)

    def numbers(self, r: int) -> Array:
        return self.values[self.starts[r] : self.starts[r + 1]]

    def quoted(self, line: int) -> str:
        return quote(" ".join(filter(None, self.cells(line)[:50])))


@dataclass(frozen=True, eq=False)
class Sheet:
    """This is a text, a workbook's sheet, a variable or a file in an archive."""

    name: str
    label: str  # in a sentence: the variable “A”
    format: str
    load: Callable[[], Grid | Entries]
    title: str = ""  # This is what the file calls it, if that is not its name.
    struct: str = ""  # It is a field of this variable.
    is_default: bool = False  # A range without a name is on the first such sheet.
    is_source: bool = False  # Other sheets were made from this text, so it is only pointed at.
    doubt: InputError | None = None  # The file may mean other numbers than these.
    saved: SavedProblem | None = None  # It is one of the app's problem files.
    notes: tuple[str, ...] = ()

    @cached_property
    def _loaded(self) -> Grid | Entries | InputError:
        try:
            return self.load()
        except InputError as error:
            where = f" (This is in {self.label}.)" if self.name else ""
            return InputError(f"{error}{where}").at(error.spot)

    @property
    def error(self) -> InputError | None:
        return self._loaded if isinstance(self._loaded, InputError) else None

    @property
    def content(self) -> Grid | Entries:
        if isinstance(self._loaded, InputError):
            raise self._loaded
        return self._loaded

    @property
    def array(self) -> Entries | None:
        return self.content if isinstance(self.content, Entries) else None

    @cached_property
    def grid(self) -> Grid:
        """An array is made dense for this, so a large one is cut to a place first."""
        content = self.content
        return content if isinstance(content, Grid) else array_grid(content.toarray())

    @property
    def size(self) -> int:
        """This is the number of its numbers, or 0 if it cannot be loaded."""
        if self.error:
            return 0
        return self.array.shape[0] * self.array.shape[1] if self.array else len(self.grid.values)

    @property
    def called(self) -> str:
        return self.title or self.name

    @property
    def is_vector(self) -> bool:
        """Tell whether its numbers stand in one row or one column."""
        if self.array:
            return min(self.array.shape) == 1
        return len(self.grid.lines) in (1, len(self.grid.values))

    @property
    def lines(self) -> Sequence[int]:
        return range(1, self.array.shape[0] + 1) if self.array else self.grid.shown

    def cells(self, line: int) -> list[str]:
        if not self.array:
            return self.grid.cells(line)
        row, cells = self.array.select(self.array.i == line - 1), ["0"] * self.array.shape[1]
        for j, value in zip(row.j.tolist(), row.values.tolist(), strict=True):
            cells[j] = cell_text(value)
        return cells

    def spot(self, line: int, column: int | None = None) -> Spot:
        """Name a line, or a cell as the sheet's owner would count."""
        if column is None:
            return Spot(f"line {line}", line, None, self.name)
        words = f"row {line}, column {column + 1}"
        if not self.array and not self.grid.separator:
            words += f" (cell {column_letters(column)}{line} of {quote(self.name)})"
        elif not self.array and (r := self.grid.rows_in(range(line, line)).start + 1) != line:
            words = f"row {r}, column {column + 1} (line {line})"
        if self.name and not self.is_default:
            words += f" of {self.label}"
        return Spot(words, line, column, self.name)


class Place(NamedTuple):
    """This is a range of a sheet. Lines count from 1 and columns from 0."""

    sheet: Sheet
    lines: range = range(1, ALL)
    columns: range = range(ALL)
    label: str = ""  # The file names these numbers so.
    is_pointed: bool = False  # The user gave this range, and so thinks in its letters.

    @property
    def is_whole(self) -> bool:
        return self.lines == range(1, ALL) and self.columns == range(ALL)

    def block(self) -> Entries | None:
        """Cut the range out of an array. A sheet of cells gives None."""
        rows = range(self.lines.start - 1, self.lines.stop - 1)
        return self.sheet.array.within(rows, self.columns) if self.sheet.array else None

    def row_labels(self) -> tuple[str, ...]:
        """Return the words in front of its rows, if it has several and each has some."""
        if self.sheet.error or self.sheet.array:
            return ()
        grid, labels = self.sheet.grid, []
        for r in grid.rows_in(self.lines):
            first, words = grid.columns[grid.starts[r]], grid.words.get(int(grid.lines[r]), {})
            labels.append(" ".join(word for c, word in words.items() if c < first).strip(":| "))
            if not labels[-1]:
                return ()
        return tuple(labels) if labels[1:] else ()

    def spot(self, line: int, column: int) -> Spot:
        spot = self.sheet.spot(line, column)
        if not self.is_pointed:
            return spot
        sheet = f" of {quote(self.sheet.name)}" if self.sheet.name else ""
        return spot._replace(words=f"cell {column_letters(column)}{line}{sheet}")


def raising(error: InputError) -> Callable[[], Entries]:
    """Load a sheet that is known to fail. The file's other sheets may still be of use."""

    def load() -> Entries:
        raise error

    return load


def line_spot(line: int) -> Spot:
    return Spot(f"line {line}", line)


def array_grid(array: Array, line: int = 1, column: int = 0) -> Grid:
    """Lay out an array whose first entry stands in this line and column."""
    (m, n), values = array.shape, array.ravel()
    faults = {}
    if values.dtype.kind in "fc" and not (is_finite := np.isfinite(values)).all():
        for k in np.flatnonzero(~is_finite).tolist():
            message = f"“{values[k]}” is not a finite number. Replace it with one."
            faults[k] = Fault(message, is_mark=bool(np.isnan(values[k])))
        values = np.where(is_finite, values, 1)
    columns = np.tile(np.arange(column, column + n, dtype=np.int32), m)
    grid = Grid(np.arange(line, line + m), np.arange(m + 1) * n, columns, values, faults)
    return replace(grid, cells=lambda k: list(map(cell_text, array[k - line].tolist())))


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value
    return str(int(value) if isinstance(value, bool) else value).removesuffix(".0").strip("()")


def column_letters(c: int) -> str:
    """Name column c, counted from 0, as a spreadsheet does."""
    letters, k = "", c + 1
    while k:
        k, letter = divmod(k - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def listed(items: Sequence[str], most: int = 6) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more
