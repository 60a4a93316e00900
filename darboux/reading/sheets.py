"""A file as the user sees it: sheets of cells, in which nothing has been guessed to be A or b."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, Scalar
from darboux.base.errors import InputError
from darboux.reading.choose import AS_WRITTEN, Candidate
from darboux.reading.model import Entries, check_shape
from darboux.reading.tables.rows import TableStyle


class Cells(NamedTuple):
    """`row(line)` gives the cells of one of these lines, so that a long file is split lazily."""

    lines: Sequence[int]
    row: Callable[[int], list[str]]
    style: TableStyle
    array: Entries | None = None  # The cells only show this, and it may be far larger.


@dataclass(frozen=True, eq=False)
class Sheet:
    """This is a text, a workbook's sheet, a variable or a file in an archive."""

    name: str
    label: str  # in a sentence: the variable “A”
    load: Callable[[], Cells]
    is_default: bool = False  # A range without a name is on the first such sheet.

    @cached_property
    def cells(self) -> Cells:
        try:
            return self.load()
        except InputError as error:
            raise InputError(f"{error} (This is in {self.label}.)") from None


def array_sheet(name: str, label: str, load: Callable[[], Entries], exact: bool) -> Sheet:
    return Sheet(name, label, lambda: _array_cells(load(), exact))


def variable_sheets(candidates: list[Candidate], exact: bool) -> Iterator[Sheet]:
    for each in candidates:
        if each.name:
            name = f"{each.struct}.{each.name}" if each.struct else each.name
            yield array_sheet(name, each.label, partial(each.load, AS_WRITTEN), exact)


def _array_cells(entries: Entries, exact: bool) -> Cells:
    @cache
    def by_rows() -> tuple[Array, Array]:
        order = np.argsort(entries.i, kind="stable")
        return order, np.searchsorted(entries.i[order], np.arange(entries.shape[0] + 1))

    def row(line: int) -> list[str]:
        order, starts = by_rows()
        own, cells = order[starts[line - 1] : starts[line]], ["0"] * entries.shape[1]
        for j, value in zip(entries.j[own].tolist(), entries.values[own].tolist(), strict=True):
            cells[j] = _as_text(value, exact)
        return cells

    check_shape(entries.shape)
    return Cells(range(1, entries.shape[0] + 1), row, TableStyle(entries.format), entries)


def _as_text(value: Scalar, exact: bool) -> str:
    """Write the number so that it is read back the same. Exact mode takes a float as stored."""
    if isinstance(value, float) and exact and math.isfinite(value):
        return str(Fraction(value))
    return str(int(value) if isinstance(value, bool) else value).removesuffix(".0").strip("()")
