"""Hold the whole numbers above a table against a reading: are they its size, or its first row?"""

from dataclasses import replace
from typing import Literal

from darboux.reading.model import Entries, Reading
from darboux.reading.ranking import Distance, Rarity
from darboux.reading.tables.frames import Frame
from darboux.reading.tables.labels import names_size, read_labels

_SMALL_N = 9  # An entry may well equal a size up to this by chance.
_NO_CHANCE = 5  # Several numbers that describe so many rows do not do so by chance.


def with_size(reading: Reading, frame: Frame, rhs: Entries | None) -> Reading:
    """Record how well the size agrees with the reading. If it does not, the reading is a miss."""
    size, first = frame.size, frame.grid.row(frame.head[0])
    agreement = _agreement(reading, frame, rhs)
    is_named = _is_named(frame)
    is_like_a_row = not is_named and _is_like_a_row(reading, frame)
    if agreement == "none" or (agreement == "loose" and is_like_a_row):
        m, width = frame.table.shape
        return replace(
            reading,
            distance=Distance.SIZE_IS_A_ROW if is_like_a_row else Distance.ONLY_SIZE_IS_WRONG,
            is_near_miss=len(size) > 1 and set(size) <= {m, width, width + 1} and width - m < 2,
            miss=f"Line {first.line or 1}, {first.quoted}, is not the size of the {m:,}×{width:,} "
            "table below it. Correct the size, or complete the table.",
        )
    if is_named:
        return replace(reading, size="certain")
    if is_like_a_row:
        # The line loses to any reading that uses it.
        doubt = f"The first line, {first.quoted}, was read as the size, and not as a row."
        reading = replace(reading, set_aside=reading.set_aside + len(size))
        return (
            reading if reading.doubt or reading.n >= _NO_CHANCE else replace(reading, doubt=doubt)
        )
    if reading.layouts == ("matrix",) and _may_be_row_with_blanks(reading, frame):
        is_usual = agreement == "exact" and _is_usual_size(reading, frame)
        rarity = 0 if is_usual else Rarity.SIZE_LIKE_A_ROW
        return replace(reading, size="possible", rarity=reading.rarity + rarity)
    # Among rows of unequal lengths, one or two small numbers may well be the first row.
    is_telling = frame.has_tolerance or reading.n > _SMALL_N or len(size) == 3
    # A spreadsheet pads the line with blanks, so it then takes more than one number to tell.
    is_padded = _ends_in_blanks(frame) and (len(size) == 1 or reading.n < _NO_CHANCE)
    stands_out = frame.table.is_full or (is_telling and not is_padded)
    # Above one number to a line, anything short of N, p and q may be the first of them.
    stands_out = stands_out and (frame.table.shape[1] > 1 or len(size) > 2)
    return replace(reading, size="certain" if agreement == "exact" and stands_out else "possible")


def _agreement(
    reading: Reading, frame: Frame, rhs: Entries | None
) -> Literal["none", "loose", "exact"]:
    """It is exact if each number is one of the system's figures, and loose if each could be one."""
    size, n, table = frame.size, reading.n, frame.table
    if size in ([n], [n, n]):
        return "exact"
    if n not in size or (n == 1 and size != [1, 2]):
        return "none"
    entries = reading.entries
    b = rhs or entries.rhs
    k = b.shape[1] if b else 0
    offsets = (entries.j - entries.i)[entries.values != 0]
    p, q = -int(offsets.min(initial=0)), int(offsets.max(initial=0))
    if size[0] not in (n, n + k, table.shape[0]):
        return "loose" if size == [p, q, n] and "matrix" not in reading.layouts else "none"
    figures = {1, n, n + k, k or n, p, q, p + q + 1, len(offsets), n * n, *table.shape}
    if set(size) <= figures and (table.is_full or len(size) < 3 or size[1:3] == [p, q]):
        return "exact"
    if size[:2] == [n, n] and len(size) == 3:
        return "loose"  # The third counts the stored entries.
    if len(size) == 3 and "diagonals" in reading.layouts and not frame.has_tolerance:
        return "none"  # The lengths of the lines show p and q, and these are others.
    # Beside a tolerance, a large number is a limit on the steps.
    others = [x for x in set(size) - figures if not (frame.has_tolerance and x > 2 * n)]
    return "loose" if max(others, default=0) <= n else "none"


def _is_named(frame: Frame) -> bool:
    """Tell whether a remark, a header below it or the labels of the rows set the line apart."""
    grid, table = frame.grid, frame.table
    has_remark = any(names_size(grid.remarks.get(k, "")) for k in frame.head)
    return has_remark or bool(table.labels) or (bool(table.header) and table.top in grid.text)


def _is_like_a_row(reading: Reading, frame: Frame) -> bool:
    """Tell whether the line is as long as a row, or stands where only the first row can."""
    grid, table, top = frame.grid, frame.table, frame.head[0]
    length, width = grid.counts[top], table.shape[1]
    if table.is_full and length == width > 1 and frame.size != [2, 2]:
        return True
    if reading.layouts != ("matrix",):
        return read_labels(table.header) is not None
    is_left_of_table = grid.first[top] < table.columns[0] and not grid.style.spaces
    is_rectangle = table.is_full and reading.n > 1
    return bool(length > max(width, 2) or (is_left_of_table and not is_rectangle))


def _may_be_row_with_blanks(reading: Reading, frame: Frame) -> bool:
    """Where zeros are left blank, a short first line may as well be the first row."""
    if frame.has_tolerance and _has_full_b(reading, frame):
        return False
    is_tiny = reading.n <= 2 and _ends_in_blanks(frame)
    return not frame.grid.style.spaces and (is_tiny or not frame.table.is_full)


def _is_usual_size(reading: Reading, frame: Frame) -> bool:
    """Such a line is taken for a row, unless it has no blanks or the table has a full b."""
    if reading.has_blank_b or frame.has_tolerance or reading.n == 1:
        return False
    return frame.table.is_full or _has_full_b(reading, frame) or not _ends_in_blanks(frame)


def _has_full_b(reading: Reading, frame: Frame) -> bool:
    return reading.has_b and reading.n > 2 and bool(frame.table.is_number[:, -1].all())


def _ends_in_blanks(frame: Frame) -> bool:
    line = frame.grid.line(frame.head[0])
    return line.stop < len(line.row.cells) and not line.remark
