"""What the readers of all formats share: the job, its limits, and the shape of their results."""

import lzma
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TypeAlias
from xml.parsers.expat import ExpatError

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array
from darboux.base.errors import InputError

CellPlace: TypeAlias = Callable[[int, int], str]  # names a cell, given its row and column from 0

_DAMAGE = (
    *(ArithmeticError, EOFError, LookupError, OSError, RuntimeError, TypeError, ValueError),
    *(ExpatError, lzma.LZMAError, struct.error, tarfile.TarError, zipfile.BadZipFile, zlib.error),
)


@dataclass
class Job:
    """The user's options, and what has been learnt and spent so far."""

    exact: bool = False
    band: int | None = None
    notes: list[str] = field(default_factory=list)
    unpacked: int = 0
    decimal_comma: bool = False

    def note(self, sentence: str) -> None:
        self.notes.append(sentence)

    def check_room(self, size: int) -> None:
        if self.unpacked + size > limits.UNPACKED_BYTES:
            raise InputError(
                f"The file unpacks to more than the limit of {limits.UNPACKED_BYTES // 10**6} MB. "
                "Store the nonzero entries only, as Matrix Market does."
            )

    def spend(self, size: int) -> None:
        self.check_room(size)
        self.unpacked += size


@dataclass(frozen=True, eq=False)
class Block:
    """A rectangle of numbers as its entries, counted from 0. No place is listed twice."""

    shape: tuple[int, int]
    i: Array
    j: Array
    values: Array
    format: str
    rhs: "Block | None" = None
    declared: bool = False  # the shape is that of A itself, so a spare column is not b

    def columns(self, start: int, stop: int) -> "Block":
        keep = (start <= self.j) & (self.j < stop)
        shape = self.shape[0], stop - start
        return Block(shape, self.i[keep], self.j[keep] - start, self.values[keep], self.format)

    def augmented(self) -> "Block":
        """The leading square as A, and the other columns as b."""
        m, width = self.shape
        return replace(self.columns(0, m), rhs=self.columns(m, width))


@dataclass(frozen=True)
class Item:
    """A variable, sheet or member of a file, not yet read.

    `load(None)` reads it as the matrix, and `load(n)` as a right-hand side of n rows.
    """

    name: str
    label: str  # in a sentence: the sheet “Data”
    load: Callable[[int | None], Block]
    numbers: int = 0  # roughly how many it holds, if that is known


def from_dense(array: Array, format: str) -> Block:
    if array.ndim > 2:
        if sum(length != 1 for length in array.shape) > 2:
            shape = "×".join(map(str, array.shape))
            raise InputError(f"The array is {shape}. Save one two-dimensional matrix.")
        array = array.squeeze()
    if array.ndim < 2:
        array = array.reshape(-1, 1)
    check_count(int(np.count_nonzero(array)))
    i, j = np.nonzero(array) if array.size else np.zeros((2, 0), np.intp)
    return Block((array.shape[0], array.shape[1]), i, j, array[i, j], format)


def check_count(entries: int, what: str = "entries") -> None:
    if entries > limits.BAND_ENTRIES:
        shown = f"{entries:,}" if entries < 10**30 else "over 10³⁰"
        raise InputError(
            f"The file has {shown} {what}, past the limit of {limits.BAND_ENTRIES:,} on band "
            "storage. Use a smaller matrix, or list its nonzero entries only."
        )


@contextmanager
def damaged(kind: str) -> Iterator[None]:
    """Report whatever a binary structure trips over as damage to the file."""
    try:
        yield
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(
            f"The {kind} is damaged or cut short. Save or download it again."
        ) from None
