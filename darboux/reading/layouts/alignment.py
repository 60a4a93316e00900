"""Place vectors on the diagonals of A, whichever way their missing ends were written.

Diagonal k has |k| entries fewer than the main one. A file leaves them out, or pads the vector to N
cells. The padding forms the table's corners.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Literal, TypeAlias

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.reading.model import Entries, ReadContext, Reading, from_dense
from darboux.reading.ranking import Rarity
from darboux.reading.tables.grid import BAD, BLANK, Grid
from darboux.reading.tables.table import Table

Alignment: TypeAlias = Literal["row", "column", "start", "end"]
ALIGNMENTS: dict[Alignment, str] = {
    "row": "aligned by row",
    "column": "aligned by column",
    "start": "padded at the end",
    "end": "padded at the start",
}
_SAMPLE = 1000  # This many rows show whether the main diagonal is dominant.


@dataclass(frozen=True, eq=False)
class Vector:
    """These are a row's or column's numbers, after `start` cells that hold none."""

    values: Array
    start: int = 0
    has_holes: bool = False  # A cell between its numbers is neither a number nor blank.
    is_column: bool = False
    name: str = ""

    @cached_property
    def nonzero(self) -> range:
        """These are the positions from the first to the last number that is not 0."""
        is_nonzero = self.values != 0
        if not is_nonzero.any():
            return range(0)
        return range(is_nonzero.argmax(), len(is_nonzero) - is_nonzero[::-1].argmax())


def vectors_of(values: Array, kinds: Array, is_number: Array) -> list[Vector]:
    """Return a vector for each row of these arrays. A blank between numbers is 0."""
    vectors = []
    for row, cells, present in zip(values, kinds, is_number, strict=True):
        start, stop = int(present.argmax()), len(row) - int(present[::-1].argmax())
        span = slice(start, stop if present[start] else start)
        vectors.append(Vector(row[span], start, not (present | (cells == BLANK))[span].all()))
    return vectors


def block_vector(grid: Grid, top: int, bottom: int) -> Vector:
    """Join the numbers of these lines, over which one vector is written."""
    cells = slice(grid.starts[top], grid.starts[bottom])
    kinds = grid.kinds[cells][None]
    return vectors_of(grid.values[cells][None], kinds, kinds >= BAD)[0]


def table_vectors(table: Table, orientation: Literal["rows", "columns"]) -> list[Vector]:
    arrays = table.values, table.kinds, table.is_number
    if orientation == "rows":
        return vectors_of(*arrays)
    return [replace(x, is_column=True) for x in vectors_of(*(array.T for array in arrays))]


@dataclass(frozen=True, eq=False)
class Band:
    """These are the entries of each diagonal, by its offset, and the padding around them."""

    n: int
    diagonals: dict[int, Array]
    ends: dict[int, Array]
    alignment: Alignment

    @cached_property
    def padding(self) -> int:
        return sum(map(len, self.ends.values()))

    @cached_property
    def corners(self) -> int:
        """This is the number of cells of padding that hold a number other than zero."""
        return sum(int(np.count_nonzero(end != 0)) for end in self.ends.values())

    @cached_property
    def zeros(self) -> int:
        """This is the number of zeros on the main diagonal."""
        return self.n - int(np.count_nonzero(self.diagonals[0]))

    def is_empty(self, k: int) -> bool:
        return k != 0 and not self.diagonals[k].any()

    @property
    def is_uniform(self) -> bool:
        """Tell whether the missing ends are either all left out or all padded."""
        return self.padding in (0, sum(map(abs, self.diagonals)))

    @property
    def has_fixed_ends(self) -> bool:
        """Tell whether it is aligned by row, and its first and last rows each fix one unknown."""
        ends = [
            values[0 if k > 0 else -1] for k, values in self.diagonals.items() if k and len(values)
        ]
        return self.alignment == "row" and len(ends) > 1 and not any(ends)

    @cached_property
    def is_dominant(self) -> bool:
        """Tell whether the main diagonal outweighs the others in every row."""
        rest = np.zeros(min(self.n, _SAMPLE))
        for k, values in self.diagonals.items():
            rows = rest[max(-k, 0) :][: len(values)]
            rows += abs(approximate(values[: len(rows)])) if k else 0
        return bool((abs(approximate(self.diagonals[0][:_SAMPLE])) >= rest * (1 - 1e-12)).all())


def align(
    vectors: dict[int, Vector], alignments: Sequence[Alignment], filled: Sequence[Alignment]
) -> Iterator[Band]:
    """Yield each alignment that the vectors allow. Those in `filled` may pad with numbers."""
    n = len(vectors[0].values)
    if not n or any(vector.has_holes for vector in vectors.values()):
        return
    if all(len(vector.values) == max(n - abs(k), 0) for k, vector in vectors.items()):
        # Nothing is padded, and only blanks in front of the vectors can show an alignment.
        shown = (x for x in alignments if not any(_padding_in(vectors, k, x) for k in vectors))
        diagonals = {k: vector.values for k, vector in vectors.items()}
        yield Band(n, diagonals, {}, next(shown, "end"))
        return
    for alignment in alignments:
        spans = {}
        for k, vector in vectors.items():
            size, length, nonzero = max(n - abs(k), 0), len(vector.values), vector.nonzero
            front = 0 if length == size else _padding_in(vectors, k, alignment)
            is_clean = not nonzero or front <= nonzero.start < nonzero.stop <= front + size
            if not (
                0 <= front <= length - size and length <= n and (is_clean or alignment in filled)
            ):
                break
            spans[k] = slice(front, front + size)
        else:
            diagonals = {k: vectors[k].values[span] for k, span in spans.items()}
            ends = {
                k: np.concatenate([vectors[k].values[: span.start], vectors[k].values[span.stop :]])
                for k, span in spans.items()
            }
            yield Band(n, diagonals, ends, alignment)


def _padding_in(vectors: dict[int, Vector], k: int, alignment: Alignment) -> int:
    """Count the numbers at the front of vector k that are padding."""
    return padding_before(k, alignment) + vectors[0].start - vectors[k].start


def padding_before(k: int, alignment: Alignment) -> int:
    return {"row": max(-k, 0), "column": max(k, 0), "start": 0, "end": abs(k)}[alignment]


def band_readings(
    band: Band,
    rhs: Sequence[Vector],
    format: str,
    reading: Reading,
    note: str,
    mirror: bool = False,
) -> Iterator[Reading]:
    """Complete the reading. Numbers in the corners give two: ignored, or wrapped around."""
    if any(len(b.values) != band.n or b.has_holes for b in rhs):
        return
    build = partial(_build, band, rhs, format, note, mirror)
    reading = replace(
        reading,
        detail=f", {ALIGNMENTS[band.alignment]}" if band.padding and not band.corners else "",
        has_fixed_ends=bool(rhs) and rhs[0].is_column and band.has_fixed_ends,
        n=band.n,
        build=partial(build, False),
        has_b=bool(rhs),
        corners=band.corners,
        padding=band.padding,
        is_regular=reading.is_labelled or band.padding > 0,
    )
    if not band.corners:
        yield reading
        return
    ignored = replace(reading, name=f"{reading.name}, corners ignored")
    if band.is_uniform and band.n > 2 * max(map(abs, band.diagonals)):
        yield ignored
        yield replace(
            reading,
            name=f"{reading.name}, periodic",
            build=partial(build, True),
            rarity=reading.rarity + Rarity.PERIODIC,
        )
    else:
        yield replace(ignored, doubt="The diagonals' corners hold numbers, which were ignored.")


def _build(
    band: Band,
    rhs: Sequence[Vector],
    format: str,
    note: str,
    mirror: bool,
    is_periodic: bool,
    ctx: ReadContext,
) -> Entries:
    ctx.note(note)
    if is_periodic:
        ctx.note(
            "The numbers in the corners of the diagonals wrap around, as in a periodic system."
        )
    elif band.corners:
        ctx.note("The unused corners of the diagonals hold numbers, which were ignored.")
    elif band.padding:
        ctx.note(
            f"The zeros in the corners are padding: the diagonals are {ALIGNMENTS[band.alignment]}."
        )
    diagonals = band.diagonals
    if is_periodic:
        diagonals = {k: np.concatenate([values, band.ends[k]]) for k, values in diagonals.items()}
    if mirror:
        diagonals = diagonals | {-k: values for k, values in diagonals.items()}
    names = [vector.name for vector in rhs]
    b = from_dense(np.column_stack([x.values for x in rhs]), format, names) if rhs else None
    return replace(diagonal_entries(band.n, diagonals, format), rhs=b)


def diagonal_entries(n: int, diagonals: dict[int, Array], format: str) -> Entries:
    """Place each diagonal by its offset. One that is too long for it wraps around."""
    rows = {k: (np.arange(len(values)) + max(-k, 0)) % n for k, values in diagonals.items()}
    i = np.concatenate(list(rows.values()))
    j = np.concatenate([(own + k) % n for k, own in rows.items()])
    return Entries((n, n), i, j, np.concatenate(list(diagonals.values())), format)
