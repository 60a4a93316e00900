"""Sort rows of cells into words and numbers, and read the numbers."""

from array import array
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from darboux.base.arithmetic import Array, Scalar
from darboux.base.errors import InputError
from darboux.reading.entries import check_count
from darboux.reading.numbers import (
    PLAIN,
    Decimals,
    Kind,
    is_lost_number,
    judge_decimals,
    kind,
    number,
)
from darboux.reading.sheets import Fault, Grid

Cell: TypeAlias = str | float  # A workbook stores its numbers, so no locale applies to them.

_MARKS = ("*", "-", "nan", "NaN", "NA")  # These may stand in a diagonal's unused corner.
_DASHES = ("-", "—")  # An accountant's format shows 0 so.


def grid_of(
    rows: Iterable[tuple[int, Sequence[Cell]]],
    exact: bool,
    separator: str = "",
    expects_comma: bool = False,
) -> Grid:
    """Each row comes with its line. Each distinct cell is looked at only once."""
    index: dict[Cell, int] = {}
    lines, lengths, found = array("q"), array("q"), array("i")
    for line, cells in rows:
        check_count(len(found) + len(cells), "cells")
        lines.append(line)
        lengths.append(len(cells))
        found.extend([index.setdefault(cell, len(index)) for cell in cells])
    distinct, codes = list(index), np.asarray(found)
    is_plain = np.array([isinstance(x, float) or bool(PLAIN.fullmatch(x)) for x in distinct], bool)
    kinds = np.full(len(distinct), Kind.NUMBER, np.int8)
    kinds[~is_plain] = [kind(str(distinct[k])) for k in np.flatnonzero(~is_plain).tolist()]

    filled = np.flatnonzero((kinds != Kind.BLANK)[codes])
    owners = np.repeat(np.arange(len(lines), dtype=np.int32), np.asarray(lengths))[filled]
    columns = (filled - (np.cumsum(lengths) - lengths)[owners]).astype(np.int32)
    codes = codes[filled]
    is_dash = np.isin(codes, [index[dash] for dash in _DASHES if dash in index])
    missing = np.flatnonzero(kinds == Kind.MISSING).tolist()
    is_lost = np.isin(codes, [k for k in missing if is_lost_number(str(distinct[k]))])
    is_word = _words_among(kinds[codes], is_dash, is_lost, owners)
    words: dict[int, dict[int, str]] = {}
    for k in np.flatnonzero(is_word).tolist():
        words.setdefault(lines[owners[k]], {})[int(columns[k])] = str(distinct[codes[k]])

    codes, columns = codes[~is_word], columns[~is_word]
    counts = np.bincount(owners[~is_word], minlength=len(lines))
    used = np.flatnonzero(np.bincount(codes, minlength=len(distinct)))
    codes = np.searchsorted(used, np.arange(len(distinct))).astype(np.int32)[codes]
    numbers = [distinct[k] for k in used.tolist()]
    values, faults, decimals = _read(numbers, is_plain[used], exact, separator, expects_comma)
    faulty = np.flatnonzero(np.isin(codes, list(faults)))
    return Grid(
        np.asarray(lines)[counts > 0],
        np.concatenate([[0], np.cumsum(counts[counts > 0])]),
        columns,
        values[codes],
        {k: faults[codes[k]] for k in faulty.tolist()},
        words,
        separator=separator,
        has_decimal_comma=decimals.has_comma,
        notes=tuple(decimals.notes),
    )


def _words_among(kinds: Array, is_dash: Array, is_lost: Array, owners: Array) -> Array:
    """In a line of text, such as a row of units, a dash or 1/s is a word too."""

    def has(cells: Array) -> Array:
        return np.bincount(owners[cells], minlength=owners.max(initial=0) + 1) > 0

    is_word = kinds == Kind.WORD
    is_text = ~has((kinds == Kind.NUMBER) | is_lost) & (has(is_word) | ~has(~is_dash))
    return np.asarray(is_word | is_text[owners])


def _read(
    cells: list[Cell], is_plain: Array, exact: bool, separator: str, expects_comma: bool
) -> tuple[Array, dict[int, Fault], Decimals]:
    """Return the cells' values, with 1 in place of each that has a fault."""
    decimals, expects_comma = Decimals({}, {}, []), expects_comma or separator == ";"
    if expects_comma or not is_plain.all():
        texts = [x for x in cells if isinstance(x, str) and kind(x) is Kind.NUMBER]
        decimals = judge_decimals(texts, expects_comma)
    elif not exact and (quick := _in_range(cells)) is not None:
        return quick, {}, decimals
    values: list[Scalar] = []
    faults = {}
    for k, cell in enumerate(cells):
        text = decimals.spellings.get(cell, cell) if isinstance(cell, str) else repr(cell)
        if cell in _DASHES and separator != " ":  # Between spaces it may be a stray sign.
            text = "0"
            decimals.notes.append("A dash in place of a number was read as 0.")
        try:
            if isinstance(cell, str) and cell in decimals.faults:
                raise InputError(decimals.faults[cell])
            values.append(number(text, exact))
        except InputError as error:
            values.append(number("1", exact))
            faults[k] = Fault(str(error), is_mark=cell in _MARKS)
    return np.array(values, object if exact else None), faults, decimals


def _in_range(cells: list[Cell]) -> Array | None:
    """Return plain numbers at once, unless one is too large or too small for float64."""
    values = np.array(cells, float)
    is_lost = any(str(cells[k]).strip("+-0.eE") for k in np.flatnonzero(values == 0))
    return values if np.isfinite(values).all() and not is_lost else None
