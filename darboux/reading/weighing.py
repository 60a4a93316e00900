"""Read a table: collect every reading of its cells, rank them, and use the first."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import get_args

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.reading.accounting import accounted
from darboux.reading.layouts.band import as_band_rows
from darboux.reading.layouts.diagonals import as_band_storage, as_diagonals
from darboux.reading.layouts.entries import as_entries
from darboux.reading.layouts.labelled import as_labelled_columns, as_labelled_rows, as_offsets
from darboux.reading.layouts.matrix import NOT_SQUARE, as_matrix
from darboux.reading.layouts.stream import as_stream
from darboux.reading.model import (
    Clues,
    Entries,
    Layout,
    LayoutError,
    ReadContext,
    Reading,
    ReadOptions,
    ShapeError,
)
from darboux.reading.ranking import Distance, Rarity, alternatives, fills_every_row, ranked
from darboux.reading.tables.counters import Variant, variants
from darboux.reading.tables.frames import Frame, frames
from darboux.reading.tables.grid import Grid, from_array
from darboux.reading.tables.labels import ADVICE, SOLUTION_NAME
from darboux.reading.tables.rows import TableStyle

_IF_DIAGONALS = (
    f" If the numbers are diagonals, {ADVICE}, or read them as diagonals or as band storage."
)
_SEVERAL_BLOCKS = "The file has several blocks of numbers, which do not add up to one system."
# Readings that tie on every rule keep this order.
_LAYOUTS = (
    as_matrix,
    as_entries,
    as_labelled_columns,
    as_offsets,
    as_band_rows,
    as_diagonals,
    as_band_storage,
)


def read_grid(grid: Grid, ctx: ReadContext) -> Entries:
    readings = (x for frame in frames(grid) for x in _readings(frame, ctx.options))
    return choose_reading(chain(readings, as_stream(grid)), ctx)


def read_array(array: Array, format: str, ctx: ReadContext) -> Entries:
    """Read an array, which has no labels, and holds diagonals only if the user says so."""
    # Integers have no NaN, and floats would round the large ones.
    values = array.astype(object) if array.dtype.kind in "biu" else array
    return read_grid(from_array(values, TableStyle(format, entries_only=True)), ctx)


def choose_reading(readings: Iterable[Reading], ctx: ReadContext) -> Entries:
    """Return the entries of the best reading that the options allow, or raise its message."""
    layout = ctx.options.layout
    allowed = ranked(x for x in readings if layout is None or layout in x.layouts)
    fitting = _named_apart([x for x in allowed if not x.miss])
    chosen = next((x for x in fitting if x.name == ctx.options.choice), None)
    best = chosen or next(x for x in allowed if x.miss or x.is_evident)
    if best.fault or best.miss:
        ctx.refused = tuple(fitting)
        raise _refusal(best, fitting)
    first = chosen or _doubted(fitting, allowed, ctx)
    return replace(first.entries, readings=(first, *(x for x in fitting if x.name != first.name)))


def _doubted(fitting: list[Reading], readings: list[Reading], ctx: ReadContext) -> Reading:
    """Return the best reading, with a doubt if the file holds evidence that it leaves unused.

    A table that is one number off a plain one may fit an unusual layout by chance. If that gives
    an empty row or diagonal, and there is no other reading to offer, the table is refused.
    """
    first = next(x for x in fitting if x.is_evident)
    if first.is_labelled:
        return first
    near = None if _is_plain(first) else _near_miss(readings)
    if near and not first.doubt:
        first = replace(first, doubt=f"A number may be missing or spare. {near.miss}")
    if first.has_empty_diagonal and not first.doubt:
        first = replace(first, doubt="The outermost diagonal holds only zeros, so it may be none.")
    if near and _is_hollow(first) and not alternatives([first, *fitting]):
        ctx.refused = tuple(fitting)
        raise LayoutError(near.miss)
    return first


def _is_plain(reading: Reading) -> bool:
    """Tell whether more than its shape speaks for the reading."""
    if reading.size == "certain":
        return reading.rarity < Rarity.RARE
    return reading.size == "none" and (reading.is_regular or not reading.rarity)


def _is_hollow(reading: Reading) -> bool:
    return reading.rarity > 0 and (reading.has_empty_diagonal or not fills_every_row(reading))


def _near_miss(readings: list[Reading]) -> Reading | None:
    return next((x for x in readings if x.is_near_miss and not x.set_aside), None)


def _readings(frame: Frame, options: ReadOptions) -> Iterator[Reading]:
    grid, whole = frame.grid, Variant(frame.table)
    names = (grid.titles.get(block.start, grid.labels.get(block.start)) for block in frame.blocks)
    if all(name is None or SOLUTION_NAME.fullmatch(name) for name in names):
        for reading in as_labelled_rows(frame.table, Clues(options)):
            fault = grid.first_fault(frame.body) if frame.is_ragged else ""
            yield from accounted(replace(reading, fault=fault), frame, whole)
    if frame.is_ragged:
        yield Reading("A matrix", get_args(Layout), miss=frame.uneven(), distance=Distance.RAGGED)
        return
    if any(grid.titles[k] for k in frame.inner_text):
        return  # A name such as b begins something else.
    fault = ""
    for k in frame.inner_text[:1]:
        row = grid.text[k][0]
        fault = (
            f"Row {row.line}, {row.quoted}, interrupts the table. "
            "Delete it, or make it a comment with #."
        )
    has_gaps = any(k in frame.body[1:] for k in grid.breaks)
    for variant in variants(frame.table, marked_only=options.layout == "band storage"):
        clues = Clues(options, frame.size, variant.is_numbered, len(frame.rest) == 1)
        for layout in _LAYOUTS:
            for reading in layout(variant.table, clues):
                # Only the table as a whole has readings that the user alone may choose.
                if reading.is_evident or not (frame.rest or frame.below):
                    reading = replace(reading, fault=fault, has_gaps=has_gaps)
                    yield from accounted(reading, frame, variant)


def _named_apart(readings: list[Reading]) -> list[Reading]:
    """Make the names unique, since the user chooses a reading by its name."""
    close = Counter(x.name for x in [*readings[:1], *alternatives(readings)])
    best = {reading.name: reading for reading in reversed(readings)}
    seen: Counter[str] = Counter()
    named = []
    for reading in readings:
        name = reading.name
        if close[name] > 1 or reading.detail != best[name].detail:
            name += reading.detail
        if reading.n != best[reading.name].n:
            name += f", N = {reading.n:,}"
        seen[name] += 1
        name += f" ({seen[name]})" if seen[name] > 1 else ""
        named.append(reading if name == reading.name else replace(reading, name=name))
    return named


def _refusal(nearest: Reading, fitting: list[Reading]) -> InputError:
    if nearest.fault:
        return LayoutError(nearest.fault)
    may_be_diagonals = any(
        x.layouts == ("diagonals",) and x.n > 3 and not x.set_aside for x in fitting
    )
    advice = _IF_DIAGONALS if may_be_diagonals else ""
    message = nearest.miss + ("" if nearest.is_labelled or ADVICE in nearest.miss else advice)
    if nearest.has_gaps and not nearest.is_labelled:
        message = f"{_SEVERAL_BLOCKS} {message}"
    return ShapeError(message) if NOT_SQUARE in message else LayoutError(message)
