"""The types and size checks that all stages of the reader share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, zeros
from darboux.base.errors import InputError

Layout: TypeAlias = Literal["matrix", "entries", "diagonals", "band storage"]


class LayoutError(InputError):
    """It is not clear which numbers are A and b, so the user may have to point at them."""


class ShapeError(LayoutError):
    """A table has no fault but its shape, so it may be b or other data beside the matrix."""


@dataclass(frozen=True)
class ReadOptions:
    """These options say how to read a table. Whatever is None is decided by the file."""

    layout: Layout | None = None
    band: int | None = None  # This is p.
    choice: str | None = None  # This is the name of one of the table's readings.
    parts: tuple[tuple[str, str], ...] = ()  # Each is a role and its place.


class Clues(NamedTuple):
    """A layout knows these things besides the table."""

    options: ReadOptions
    size: Sequence[int] = ()  # These whole numbers stand above it.
    is_numbered: bool = False  # A column that numbers its rows has been taken off.
    has_row_below: bool = False  # One line follows it at once, and is taken for b.


@dataclass
class ReadContext:
    """The user's options for reading a file, and its notes and unpacked bytes so far."""

    options: ReadOptions = ReadOptions()
    exact: bool = False
    notes: list[str] = field(default_factory=list)
    doubt: str = ""  # This speaks against every reading of the file.
    unpacked: int = 0
    decimal_comma: bool = False
    refused: tuple["Reading", ...] = ()  # These fit a refused table, if the user chooses one.

    def note(self, sentence: str) -> None:
        self.notes.append(sentence)

    def note_list(self, heading: str, items: Sequence[str], most: int = 6) -> None:
        if items:
            more = f" and {len(items) - most:,} more" if len(items) > most else ""
            self.note(f"{heading}: {', '.join(items[:most])}{more}.")

    def check_unpacked(self, size: int) -> None:
        if self.unpacked + size > limits.UNPACKED_BYTES:
            raise InputError(
                f"The file unpacks to more than the limit of {limits.UNPACKED_BYTES // 10**6} MB. "
                "Store the nonzero entries only, as Matrix Market does."
            )

    def add_unpacked(self, size: int) -> None:
        self.check_unpacked(size)
        self.unpacked += size


@dataclass(frozen=True, eq=False)
class Entries:
    """A matrix as the lists i, j and values. Indices count from 0, and no place repeats."""

    shape: tuple[int, int]
    i: Array
    j: Array
    values: Array
    format: str
    rhs: "Entries | None" = None
    declared: bool = False  # The shape is that of A itself, so a spare column is not b.
    readings: tuple["Reading", ...] = ()  # These fit a table, in rank. The first gave the entries.
    names: tuple[str, ...] = ()  # The file gives each column this name, or none at all.

    def select(self, keep: Array) -> "Entries":
        return replace(self, i=self.i[keep], j=self.j[keep], values=self.values[keep])

    def columns(self, start: int, stop: int) -> "Entries":
        keep = (start <= self.j) & (self.j < stop)
        shape = self.shape[0], stop - start
        i, j, values = self.i[keep], self.j[keep] - start, self.values[keep]
        return Entries(shape, i, j, values, self.format, names=self.names[start:stop])

    def transposed(self) -> "Entries":
        return replace(self, shape=self.shape[::-1], i=self.j, j=self.i, names=())

    def augmented(self) -> "Entries":
        """Split [A | b]: the leading square is A, and the other columns are b."""
        m, width = self.shape
        return replace(self.columns(0, m), rhs=self.columns(m, width))

    def toarray(self) -> Array:
        check_count(self.shape[0] * self.shape[1], "cells")
        dense = zeros(self.shape, self.values.dtype)
        dense[self.i, self.j] = self.values
        return dense


@dataclass(frozen=True, eq=False)
class Reading:
    """One system that a table could be, with the facts by which `ranking.RULES` judge it.

    A reading with a `miss` does not fit. Its message is shown if no reading ranks higher.
    """

    name: str
    layouts: tuple[Layout, ...]  # It answers to these values of the option `layout`.
    n: int = 0
    build: Callable[[ReadContext], Entries] | None = None  # This also writes the notes.
    detail: str = ""  # This is added to the name if another reading has the same.
    has_b: bool = False
    uses_labels: bool = False  # Otherwise the labels of the rows are noted as skipped.
    miss: str = ""
    is_near_miss: bool = False  # One number more or less would make it fit.
    fault: str = ""  # The shape fits, but a cell or a line in it cannot be read.
    doubt: str = ""  # If this reading is used, the user is warned with this sentence.

    is_labelled: bool = False  # Words in the file name this layout.
    is_evident: bool = True  # Otherwise it is used only if the user chooses it.
    is_last_resort: bool = False  # It ignores lines. It counts only if no plain reading does.
    has_empty_diagonal: bool = False  # The outermost diagonal that it finds holds only zeros.
    set_aside: int = 0
    parameters: int = 0  # So many skipped parameters, such as a tolerance, could be rows.
    keeps_counters: bool = False  # It takes for entries what is clearly written as labels.
    has_gaps: bool = False  # An empty line runs through the table.
    size: Literal["none", "possible", "certain"] = "none"  # A line above the table gives it.
    repeats: int = 0  # A list names so many places again, and does not look assembled.
    corners: int = 0  # So many cells of padding hold a number.
    rarity: int = 0  # This adds up what is unusual in it, by `ranking.Rarity`.
    distance: int = 0  # For a miss, this adds up how far off it is, by `ranking.Distance`.
    is_regular: bool = True  # Its short rows and blank cells are those of a band matrix.
    has_blank_b: bool = False
    padding: int = 0  # So many zeros are explained as padding.
    has_fixed_ends: bool = False  # Each line is an equation, and the first and last fix x.

    @cached_property
    def built(self) -> tuple[Entries, list[str]]:
        """The entries and their notes. Most readings lose before anyone needs these."""
        assert self.build
        ctx = ReadContext()
        return self.build(ctx), ctx.notes

    @property
    def entries(self) -> Entries:
        return self.built[0]


def given_reading(name: str, entries: Entries, notes: Sequence[str] = ()) -> Reading:
    """Make a reading of a system that is built already. The option `layout` does not concern it."""

    def build(ctx: ReadContext) -> Entries:
        ctx.notes += notes
        return replace(entries, declared=True)

    return Reading(name, get_args(Layout), entries.shape[0], build)


def from_dense(array: Array, format: str, names: Sequence[str] = ()) -> Entries:
    if array.ndim > 2:
        if sum(length != 1 for length in array.shape) > 2:
            size = "×".join(map(str, array.shape))
            raise InputError(f"The array is {size}. Save one two-dimensional matrix.")
        array = array.squeeze()
    if array.ndim < 2:
        array = array.reshape(-1, 1)
    check_count(int(np.count_nonzero(array)))
    i, j = np.nonzero(array) if array.size else np.zeros((2, 0), np.intp)
    shape = array.shape[0], array.shape[1]
    are_names = len(set(names) - {""}) == len(names) == shape[1]
    return Entries(
        shape, i, j, array[i, j], format, names=tuple(map(str, names if are_names else ()))
    )


def check_count(entries: int, what: str = "entries") -> None:
    if entries > limits.BAND_ENTRIES:
        shown = f"{entries:,}" if entries < 10**30 else "over 10³⁰"
        raise InputError(
            f"The file has {shown} {what}, past the limit of {limits.BAND_ENTRIES:,} on band "
            "storage. Use a smaller matrix, or list its nonzero entries only."
        )


def check_shape(shape: tuple[int, int]) -> None:
    check_count(shape[0], "rows")
    check_count(shape[1], "columns")


def is_consecutive(values: Sequence[object] | Array) -> bool:
    """Tell whether the values are 0, 1, 2, … or 1, 2, 3, …"""
    if not len(values) or values[0] not in (0, 1):
        return False
    return bool((np.asarray(values) == np.arange(len(values)) + (values[0] == 1)).all())
