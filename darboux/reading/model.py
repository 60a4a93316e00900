"""The types and size checks that all stages of the reader share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, zeros
from darboux.base.errors import InputError

CellPlace: TypeAlias = Callable[[int, int], str]  # names a cell, given its row and column from 0


@dataclass(frozen=True)
class Reading:
    """These options say how to read a table. Whatever is None is decided by the file."""

    layout: str | None = None  # It is "matrix", "entries" or "diagonals".
    band: int | None = None  # This is p. Without a layout it means SciPy's band storage.
    highest_first: bool = False
    orientation: str | None = None  # The diagonals are the table's "rows" or its "columns".
    base: int | None = None  # A list of entries counts from this.
    counters: str | None = None  # The first "row" or "column" numbers the others, or "neither".


@dataclass
class ReadContext:
    """The user's options for one reading, and its notes and unpacked bytes so far."""

    reading: Reading = Reading()
    exact: bool = False
    guessing: bool = False  # Nobody asked for diagonals, so the table itself has to show them.
    notes: list[str] = field(default_factory=list)
    unpacked: int = 0
    decimal_comma: bool = False
    has_table: bool = False
    diagonals_seen: str = ""  # A refused table was "labelled" as diagonals, or that is "possible".

    @property
    def band(self) -> int | None:
        return self.reading.band

    def note(self, sentence: str) -> None:
        self.notes.append(sentence)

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
    layout: str = "matrix"  # Diagonals are "doubtful diagonals" if numbers in corners were ignored.

    def select(self, keep: Array) -> "Entries":
        return replace(self, i=self.i[keep], j=self.j[keep], values=self.values[keep])

    def columns(self, start: int, stop: int) -> "Entries":
        keep = (start <= self.j) & (self.j < stop)
        shape = self.shape[0], stop - start
        return Entries(shape, self.i[keep], self.j[keep] - start, self.values[keep], self.format)

    def transposed(self) -> "Entries":
        return replace(self, shape=self.shape[::-1], i=self.j, j=self.i)

    def augmented(self) -> "Entries":
        """Split [A | b]: the leading square is A, and the other columns are b."""
        m, width = self.shape
        return replace(self.columns(0, m), rhs=self.columns(m, width))

    def toarray(self) -> Array:
        check_count(self.shape[0] * self.shape[1], "cells")
        dense = zeros(self.shape, self.values.dtype)
        dense[self.i, self.j] = self.values
        return dense


def from_dense(array: Array, format: str) -> Entries:
    if array.ndim > 2:
        if sum(length != 1 for length in array.shape) > 2:
            shape = "×".join(map(str, array.shape))
            raise InputError(f"The array is {shape}. Save one two-dimensional matrix.")
        array = array.squeeze()
    if array.ndim < 2:
        array = array.reshape(-1, 1)
    check_count(int(np.count_nonzero(array)))
    i, j = np.nonzero(array) if array.size else np.zeros((2, 0), np.intp)
    return Entries((array.shape[0], array.shape[1]), i, j, array[i, j], format)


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


def counts(values: Sequence[object] | Array) -> bool:
    """Tell whether the values are 0, 1, 2, … or 1, 2, 3, …"""
    if not len(values) or values[0] not in (0, 1):
        return False
    return bool((np.asarray(values) == np.arange(len(values)) + (values[0] == 1)).all())


def is_tolerance(value: complex) -> bool:
    return not value.imag and 0 < value.real <= 0.01
