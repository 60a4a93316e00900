"""Account for the numbers around a table: as its size, as b, or as set aside with a note."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.model import Entries, ReadContext, Reading
from darboux.reading.ranking import Distance, Rarity
from darboux.reading.sizes import with_size
from darboux.reading.tables.counters import Variant
from darboux.reading.tables.frames import Frame, is_explained
from darboux.reading.tables.grid import BAD
from darboux.reading.tables.labels import SOLUTION_NAME, names_vector, title_name
from darboux.reading.tables.lines import stated_size
from darboux.reading.tables.vector import read_vector, wrong_length

_MOST_RHS = 12  # No more blocks than this are tried as b.


class _Rhs(NamedTuple):
    lines: range
    entries: Entries | None = None
    notes: tuple[str, ...] = ()
    fault: str = ""


_NO_RHS = _Rhs(range(0))


def accounted(reading: Reading, frame: Frame, variant: Variant) -> Iterator[Reading]:
    """Yield the reading with each way to account for the rest of the file, if there is any."""
    table = variant.table
    is_matrix = reading.layouts == ("matrix",)
    reading = replace(
        reading,
        name=reading.name + (variant.name if is_matrix else ""),
        detail=reading.detail + ("" if is_matrix else variant.name),
        fault=reading.fault or table.first_fault(table.kinds == BAD),
        set_aside=variant.set_aside + frame.counts_below,
        parameters=_parameters_aside(frame),
        rarity=reading.rarity + variant.rarity,
        keeps_counters=variant.keeps_counters,
    )
    # A miss is worth a message only if it is about the table as a whole.
    is_whole = not frame.rest and not frame.below
    if reading.miss:
        if is_whole:
            # The message counts rows and columns without those that only number the others.
            yield _as_miss(replace(reading, miss=" ".join([*variant.notes, reading.miss])), frame)
        return
    for rhs in _choices_of_b(reading, frame):
        unused = [block for block in frame.blocks if block != rhs.lines]
        is_allowed = _may_set_aside(reading, frame, rhs, unused)
        # One more line of N numbers below [A | b] may be a first guess at x.
        has_guess = is_matrix and reading.has_b and unused == [frame.rest]
        if not is_allowed and not (has_guess and frame.grid.count(frame.rest) == reading.n):
            continue
        replaced = reading.n if reading.has_b and rhs.lines else 0
        system = replace(
            reading,
            build=partial(_build, reading, frame, variant, rhs, unused),
            has_b=reading.has_b or bool(rhs.lines),
            set_aside=reading.set_aside + replaced + sum(map(frame.grid.count, unused)),
            detail=reading.detail + (_lines(frame, rhs) if unused or replaced else ""),
            is_evident=reading.is_evident and is_allowed,
            is_last_resort=not is_allowed,
        )
        if rhs.fault:
            system = replace(system, miss=rhs.fault, distance=Distance.ONLY_B_IS_WRONG)
        elif frame.size and reading.layouts != ("entries",):  # A list knows its own size lines.
            system = with_size(system, frame, rhs.entries)
        if frame.rest:
            system = _with_b_right_below(system, frame)
        if not system.miss or (is_whole and reading.is_evident):
            yield replace(system, doubt=system.doubt or _doubt(system, frame, unused))


def _lines(frame: Frame, rhs: _Rhs) -> str:
    """Tell readings of a file with several blocks apart by where they begin."""
    table = f", from line {frame.grid.row(frame.body.start).line}"
    return table + (f", b from line {frame.grid.row(rhs.lines.start).line}" if rhs.lines else "")


def _as_miss(reading: Reading, frame: Frame) -> Reading:
    """A miss is nearer if it leaves fewer numbers out, and if it takes a size line for one."""
    grid = frame.grid
    unused = [block for block in frame.blocks if grid.count(block) != len(frame.body)]
    has_size_line = len(frame.head) == 1 and grid.counts[frame.head[0]] < frame.table.shape[1]
    skipped = Distance.PER_SKIPPED_LINE * len(frame.head)
    return replace(
        reading,
        set_aside=sum(map(grid.count, unused)),
        parameters=0,
        distance=reading.distance + (Distance.BELOW_A_SIZE_LINE if has_size_line else skipped),
        size="none",
        is_near_miss=reading.is_near_miss and set(frame.size) <= set(frame.table.shape),
    )


def _parameters_aside(frame: Frame) -> int:
    """Count the parameters that could be rows of the table. A size line is judged on its own."""
    grid = frame.grid
    if frame.table.is_full and (grid.first[frame.below] <= frame.table.columns[0]).all():
        return frame.counts_below
    lines = sum(not is_explained(grid, k) for k in frame.below)
    if frame.has_tolerance:
        lines += len(frame.head) - 1 if frame.size else len(frame.head)
    return lines


def _choices_of_b(reading: Reading, frame: Frame) -> list[_Rhs]:
    """A table that has its own b may only trade it for a block that is named b."""
    if not reading.has_b:
        return list(_right_hand_sides(frame, reading.n)) or [_NO_RHS]
    if not any(frame.grid.titles.get(block.start) == "b" for block in frame.blocks):
        return [_NO_RHS]
    return [_NO_RHS, *(rhs for rhs in _right_hand_sides(frame, reading.n) if not rhs.fault)]


def _right_hand_sides(frame: Frame, n: int) -> Iterator[_Rhs]:
    """Yield the block named b, or else each block of N numbers that is not named as a solution."""
    grid = frame.grid
    named = [block for block in frame.blocks if grid.titles.get(block.start) == "b"]
    # A size line may give the number of right-hand sides.
    widths = {1, *(x for x in frame.size[1:] if x != n)}
    unnamed = (block for block in frame.blocks if _may_be_b(frame, block, n))
    for block in islice(named or unnamed, _MOST_RHS):
        ctx = ReadContext()
        try:
            entries = read_vector(grid, block, n, ctx)
        except InputError as error:
            if named or grid.count(block) == n:
                yield _Rhs(block, fault=str(error))
            continue
        if entries.shape[0] == n and (named or entries.shape[1] in widths):
            yield _Rhs(block, entries, tuple(ctx.notes))
        elif named:
            yield _Rhs(block, fault=wrong_length(entries.shape, n))


def _may_be_b(frame: Frame, block: range, n: int) -> bool:
    if SOLUTION_NAME.fullmatch(frame.grid.titles.get(block.start, "")):
        return False
    if block.start < frame.body.start and len(block) == 1:
        return False  # A line above the table may be its first row.
    return len(block) == n or n / 2 <= frame.grid.count(block) <= 2 * n + 2


def _may_set_aside(reading: Reading, frame: Frame, rhs: _Rhs, unused: list[range]) -> bool:
    """Numbers are never set aside if they could be the size, or the rest of the table or of b."""
    grid = frame.grid
    for block in unused:
        is_stray = block.start not in grid.titles and grid.count(block) < max(reading.n - 1, 2)
        if is_stray or block == frame.rest:
            return False
    return not frame.counts_below or reading.has_b or len(rhs.lines) == 1


def _with_b_right_below(reading: Reading, frame: Frame) -> Reading:
    """Without a size, a remark or a label, nothing but its length tells b from one more row."""
    grid, first = frame.grid, frame.rest.start
    label = grid.labels.get(first, "")
    is_labelled = title_name(label) == "b" or (label and first - 1 not in grid.labels)
    is_sized = reading.size != "none" and "matrix" in reading.layouts
    if is_sized or is_labelled or first - 1 in grid.remarks:
        return reading
    is_rectangle = frame.table.is_full or reading.layouts == ("band storage",)
    is_like_a_row = is_rectangle and grid.counts[first] == frame.table.shape[1]
    is_indented = grid.first[first] > frame.table.columns[0]
    is_evident = reading.is_evident and reading.n > 1 and not (is_like_a_row or is_indented)
    rarity = reading.rarity + Rarity.B_WITHOUT_GAP
    return replace(reading, is_evident=is_evident, is_regular=False, rarity=rarity)


def _doubt(reading: Reading, frame: Frame, unused: list[range]) -> str:
    """Say what in the rest of the file speaks against the reading, if anything does."""
    grid = frame.grid
    for row in (row for rows in grid.text.values() for row in rows):
        if stated_size(row) not in (None, reading.n):
            return f"The file says {row.quoted}, but the system has {count(reading.n, 'row')}."
    for k, remark in grid.remarks.items():
        is_short = k in frame.body and grid.counts[k] < frame.table.shape[1]
        if is_short and remark.isalpha() and not names_vector(remark):
            return (
                f"In line {grid.row(k).line}, {quote(remark)} was taken for a remark. "
                "Check that it does not stand for a number."
            )
    for block in unused:
        title = grid.titles.get(block.start, "")
        may_be_size = grid.count(block) < reading.n and block.start < frame.body.start
        may_be_system = len(block) > 1 and grid.count(block) >= len(block) ** 2
        if title == "b" or (not title and (may_be_size or may_be_system or not reading.has_b)):
            return f"{grid.describe(block).capitalize()} fit neither A nor b, and were not used."
    return ""


def _build(
    reading: Reading,
    frame: Frame,
    variant: Variant,
    rhs: _Rhs,
    unused: list[range],
    ctx: ReadContext,
) -> Entries:
    grid = frame.grid
    if not reading.uses_labels:
        ctx.note_list("Skipped as the rows' labels", list(map(quote, frame.table.labels)))
    ctx.note_list("Skipped as titles or headers", [x.quoted for v in grid.text.values() for x in v])
    ctx.note_list("Skipped as remarks", list(map(quote, grid.remarks.values())))
    parameters = [grid.row(k).quoted for k in (*frame.above, *frame.below)]
    ctx.note_list("Skipped as the size or other parameters", parameters)
    for k in frame.totals:
        ctx.note(f"The last row, {grid.row(k).quoted}, adds up the others, so it was skipped.")
    entries, notes = reading.built
    ctx.notes += [*variant.notes, *notes]
    if rhs.entries:
        ctx.notes += [f"b was taken from {grid.describe(rhs.lines)}.", *rhs.notes]
    ctx.note_list("Not used", list(map(grid.describe, unused)))
    return replace(entries, rhs=rhs.entries or entries.rhs, declared=True)
