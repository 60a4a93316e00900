"""Find each run of lines that may be the table, with parameters, b and other blocks around it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import approximate
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.tables.grid import NUMBER, Grid
from darboux.reading.tables.labels import MOST_LABELS, named_diagonal, names_size
from darboux.reading.tables.rows import describe_uneven
from darboux.reading.tables.table import Table, first_cells, table_of

_TOTAL = re.compile(r"(?:grand )?(?:totals?|sums?|summe|all|σ):?", re.IGNORECASE)
_MATRIX_TITLES = ("A", "a", "Ab", "augmented")
_LINES_ABOVE, _LINES_BELOW = 4, 2  # So many lines of parameters may stand around a table.
_PARAMETERS = 5  # A line holds no more of them.
_FEW_BLOCKS = 4  # A table that spans blocks leaves fewer than this many out at either end.
_MANY_BLOCKS = 20
_RAGGED = 20  # The longest line is more than this many times as long as the mean.


@dataclass(frozen=True, eq=False)
class Frame:
    """These ranges of a grid's lines account for all of them."""

    grid: Grid
    above: range  # the size and other parameters
    body: range
    blocks: tuple[range, ...]  # b and whatever else the file holds
    below: range  # more parameters
    totals: range

    @cached_property
    def is_ragged(self) -> bool:
        """Many short lines and a long one are no rectangle, and would make a huge one."""
        lengths = np.diff(self.grid.starts[self.body.start : self.body.stop + 1])
        return len(lengths) > MOST_LABELS and bool(lengths.max() > _RAGGED * lengths.mean())

    def uneven(self) -> str:
        lengths = self.grid.counts[self.body.start : self.body.stop].tolist()
        return describe_uneven(lengths, lambda r: self.grid.row(self.body.start + r))

    @cached_property
    def table(self) -> Table:
        if self.is_ragged:  # Only labelled vectors fit, and they are read from the grid.
            return first_cells(self.grid, self.body)
        header_line = self.body.start if self.body.start in self.grid.text else 0
        is_first = self.body.start == self.above.stop
        return table_of(self.grid, self.body, header_line if is_first else self.body.start)

    @cached_property
    def head(self) -> list[int]:
        """These are the lines above the table, unless a remark says that they are not the size."""
        return [k for k in self.above if not is_explained(self.grid, k)]

    @cached_property
    def size(self) -> list[int]:
        return [int(x) for k in self.head for x in _numbers(self.grid, k) if not is_tolerance(x)]

    @property
    def has_tolerance(self) -> bool:
        return any(is_tolerance(x) for k in self.head for x in _numbers(self.grid, k))

    @property
    def counts_below(self) -> int:
        """This is the number of whole numbers below the table that no remark explains."""
        lines = (k for k in self.below if not is_explained(self.grid, k))
        return sum(not is_tolerance(x) for k in lines for x in _numbers(self.grid, k))

    @cached_property
    def rest(self) -> range:
        """If the table ends in the middle of a block, these are the lines left. They must be b."""
        following = (block for block in self.blocks if block.start == self.body.stop)
        return range(0) if self.body.stop in self.grid.breaks else next(following, range(0))

    @cached_property
    def inner_text(self) -> list[int]:
        """These lines of the table have text or a name of their own above them."""
        return [k for k in sorted(self.grid.titles) if k in self.body[1:] and k in self.grid.breaks]


def frames(grid: Grid) -> Iterator[Frame]:
    if grid.style.entries_only:
        yield Frame(grid, range(0), range(len(grid)), (), range(0), range(0))
        return
    end = len(grid) - 1 if _ends_in_totals(grid) else len(grid)
    heads = _count_parameters(grid, range(min(_LINES_ABOVE, end - 1)))
    tails = _count_parameters(grid, range(end - 1, max(end - 1 - _LINES_BELOW, 0), -1))
    for start, stop in product(range(heads + 1), range(end - tails, end + 1)):
        edges = [start, *(k for k in grid.breaks if start < k < stop), stop]
        for body in _bodies(grid, edges) if start < stop else []:
            cuts = sorted({*(k for k in edges if k not in body), body.start, body.stop})
            blocks = tuple(range(a, b) for a, b in pairwise(cuts) if a != body.start)
            frame = Frame(grid, range(start), body, blocks, range(stop, end), range(end, len(grid)))
            if _is_possible(frame):
                yield frame


def is_tolerance(value: float) -> bool:
    return 0 < value <= 0.01


def is_explained(grid: Grid, k: int) -> bool:
    """Tell a lone number with a remark, such as “0.25 step” or “2024 exam”, that is not a size."""
    remark = grid.remarks.get(k, "")
    return bool(remark) and grid.counts[k] == 1 and not names_size(remark)


def _numbers(grid: Grid, k: int) -> list[float]:
    return list(approximate(grid.numbers(k, k + 1)).real.tolist())


def _count_parameters(grid: Grid, lines: range) -> int:
    """Count how many of these lines, from the first on, hold only whole numbers and tolerances."""
    for found, k in enumerate(lines):
        kinds = grid.kinds[grid.starts[k] : grid.starts[k + 1]]
        is_row = not names_size(grid.labels.get(k, "size")) or _is_vector(grid, k)
        if len(kinds) > _PARAMETERS or (kinds != NUMBER).any() or is_row:
            return found
        values = approximate(grid.numbers(k, k + 1))
        are_plain = all(is_tolerance(x) or (0 <= x < 1e15 and x % 1 == 0) for x in values.real)
        are_plain &= sum(map(is_tolerance, values.real)) < 2 and not values.imag.any()
        if not (are_plain or is_explained(grid, k)):
            return found
    return len(lines)


def _is_vector(grid: Grid, k: int) -> bool:
    """Tell whether the title right above the line names b or a diagonal."""
    titles = (" ".join(filter(None, row.cells)) for row in grid.text.get(k, [])[-1:])
    return grid.titles.get(k) == "b" or any(named_diagonal(x) is not None for x in titles)


def _bodies(grid: Grid, edges: list[int]) -> list[range]:
    """List the runs of lines that hold the block named A, or else one of the largest blocks."""
    blocks = list(pairwise(edges))
    sizes = np.add.reduceat(grid.counts[: edges[-1]], edges[:-1])
    named = [block for block in blocks if grid.titles.get(block[0]) in _MATRIX_TITLES]
    largest = [blocks[k] for k in np.flatnonzero(sizes == sizes.max())]
    if len(blocks) > _MANY_BLOCKS and not named:
        # So many gaps run through one table, unless one block stands out among the first.
        lone = largest if len(largest) == 1 and largest[0] in blocks[:_MANY_BLOCKS] else []
        largest = [*lone, (edges[_FEW_BLOCKS - 1], edges[-_FEW_BLOCKS])]
    bodies = []
    for first, last in (named or largest)[:_FEW_BLOCKS]:
        tops = [first, *(k for k in edges[:_FEW_BLOCKS] if k < first)]
        ends = [last, *(k for k in edges[-_FEW_BLOCKS:] if k > last)]
        for top, end in product(tops, ends):
            bodies += [range(top, bottom) for bottom in _bottoms(grid, top, end) if bottom > first]
    return list(dict.fromkeys(bodies))


def _bottoms(grid: Grid, top: int, end: int) -> list[int]:
    """List where the table may end: at `end`, or above a b that follows it without a gap."""
    counts = grid.counts[top:end]
    # b is one line, or as many lines as the table, or the last lines that are alike.
    others = np.flatnonzero(counts != counts[-1])
    heights = [len(counts) - 1, len(counts) // 2, int(counts.max())]
    heights += [int(others[-1]) + 1] if len(others) else []
    return [end, *(top + height for height in heights if 0 < height < len(counts))]


def _is_possible(frame: Frame) -> bool:
    """Rule out, without looking at its numbers, a frame that no reading could account for."""
    grid, body = frame.grid, frame.body
    counts = grid.counts[body.start : body.stop]
    widest = int(counts.max())
    if len(frame.blocks) > limits.CANDIDATES:
        return False
    # Only a single size line may be as long as the table's rows.
    is_size_line = len(frame.head) == 1 and (widest == 1 or not frame.has_tolerance)
    others = [*([] if is_size_line else frame.head), *frame.below]
    if grid.counts[others].max(initial=0) >= max(widest, 2):
        return False
    if len(frame.size) >= _PARAMETERS:
        return False
    if frame.counts_below and not frame.size:
        return False
    if len(frame.below) and grid.counts[frame.below].max() > 3:
        return False
    if rest := frame.rest:
        numbers = grid.count(rest)
        is_one_b = len(body) <= numbers**2 and numbers <= max(len(body), widest)
        return is_one_b or (len(rest) == len(body) and len(frame.size) > 1)
    return True


def _ends_in_totals(grid: Grid) -> bool:
    """Tell whether the last row is labelled as the sum of those above it, and is that sum."""
    label = grid.labels.get(len(grid) - 1, "")
    top = grid.breaks[-1] if grid.breaks else 0
    if not _TOTAL.fullmatch(label) or len(grid) - top < 3:
        return False
    table = table_of(grid, range(top, len(grid)), top)
    if _TOTAL.fullmatch("".join(table.header[-1:])):
        raise InputError(
            f"Row {grid.row(len(grid) - 1).line} and the last column are headed {quote(label)}. "
            "Delete the totals, or rename them if they belong to the system."
        )
    values = approximate(table.values)
    return np.allclose(values[:-1].sum(axis=0), values[-1], 1e-9, 0)
