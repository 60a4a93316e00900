"""Read the numbers after a size line one after another, as a program does that ignores lines."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from darboux.base.arithmetic import Array, approximate
from darboux.reading.model import Entries, ReadContext, Reading, from_dense
from darboux.reading.tables.grid import BLANK, NUMBER, Grid


def as_stream(grid: Grid) -> Iterator[Reading]:
    """Yield the systems that N² numbers after the size N could be, or N² + N with b."""
    if grid.style.entries_only or len(grid) < 2 or grid.counts[0] > 2:
        return
    size = approximate(grid.numbers(0, 1)).tolist()
    is_plain = ((grid.kinds == NUMBER) | (grid.kinds == BLANK)).all()
    if not is_plain or grid.labels or len(set(size)) != 1:
        return
    numbers = grid.numbers(1, len(grid))
    n = int(len(numbers) ** 0.5)
    if n < 2 or size[0] != n or len(numbers) not in (n * n, n * n + n):
        return
    A, b = numbers[: n * n].reshape(n, n), numbers[n * n :]
    then_b = ", then b" if len(b) else ""
    forms = [(f"A row by row{then_b}", A, b), (f"A column by column{then_b}", A.T, b)]
    if len(b):
        rows = numbers.reshape(n, n + 1)
        forms.insert(1, ("[A | b] row by row", rows[:, :n], rows[:, n]))
    for form, A, b in forms:
        yield Reading(
            f"Number after number: {form}",
            ("matrix",),
            n,
            partial(_build, A, b, grid.style.format),
            has_b=bool(len(b)),
            doubt=f"The lines below the size are not rows of {n:,} numbers, so the line breaks "
            "were ignored. Check that no number is out of place.",
            is_last_resort=True,
        )


def _build(A: Array, b: Array, format: str, ctx: ReadContext) -> Entries:
    ctx.note("The first line was read as the size.")
    return replace(
        from_dense(A, format), rhs=from_dense(b, format) if len(b) else None, declared=True
    )
