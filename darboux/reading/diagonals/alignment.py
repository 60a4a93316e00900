"""Place vectors on the diagonals of A, whichever way their missing ends were written.

Diagonal k has |k| entries fewer than the main one. A file leaves them out, or pads the vector to N
cells. The padding forms the table's corners. NaN stands for an end that is blank or absent.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.reading.model import Entries, ReadContext, from_dense

ALIGNMENTS = ("row", "column", "start", "end")


@dataclass(frozen=True, eq=False)
class Band:
    """These are the entries of each diagonal, by its offset, and the corners left over."""

    n: int
    diagonals: dict[int, Array]
    corners: Array
    alignment: str

    @property
    def ignored(self) -> int:
        """This is the number of corner cells that hold a number other than zero."""
        return int(np.count_nonzero(self.corners != 0))

    @property
    def is_uniform(self) -> bool:
        """Tell whether the missing ends are either all left out or all padded."""
        return len(self.corners) in (0, sum(map(abs, self.diagonals)))

    @property
    def is_dominant(self) -> bool:
        """Tell whether the main diagonal outweighs the others in every row."""
        rest = np.zeros(self.n)
        for k, values in self.diagonals.items():
            rest[max(-k, 0) :][: len(values)] += abs(approximate(values)) * (k != 0)
        return bool((abs(approximate(self.diagonals[0])) >= rest).all())

    def entries(self, rhs: Sequence[Array], format: str, ctx: ReadContext) -> Entries:
        if self.ignored:
            ctx.note(
                "The unused corners of the diagonals hold numbers, which were ignored. If the "
                "system is periodic, give it as a whole matrix or as a list of entries."
            )
        elif len(self.corners) and self.alignment in ("row", "column"):
            ctx.note(f"The diagonals are padded with zeros and aligned by {self.alignment} of A.")
        i = np.concatenate([np.arange(len(v)) + max(-k, 0) for k, v in self.diagonals.items()])
        j = np.concatenate([np.arange(len(v)) + max(k, 0) for k, v in self.diagonals.items()])
        values = np.concatenate(list(self.diagonals.values()))
        b = from_dense(np.column_stack([trim(v) for v in rhs]), format) if rhs else None
        layout = "doubtful diagonals" if self.ignored else "diagonals"
        return Entries((self.n, self.n), i, j, values, format, b, True, layout)


def trim(vector: Array) -> Array:
    """Drop the absent cells at both ends."""
    present = np.flatnonzero(vector == vector)
    return vector[present[0] : present[-1] + 1] if len(present) else vector[:0]


def align(vectors: dict[int, Array], alignments: Sequence[str]) -> list[Band]:
    """List the alignments that the vectors' lengths allow, the emptiest corners first."""
    bands = []
    for alignment in alignments:
        if band := _aligned(vectors, alignment):
            if not band.ignored:
                return [band]
            bands.append(band)
    return sorted(bands, key=lambda band: band.ignored)


def spread_equations(table: Array, offsets: Sequence[int | None], *alignments: str) -> Array:
    """Move the numbers of short first and last lines into the columns that they belong to.

    `offsets` names the diagonal in each column, or has None. Every end must have been left out.
    """
    n, width = table.shape
    reach = max(abs(k or 0) for k in offsets)
    for alignment in alignments:
        spread = table.copy()
        for i in {*range(min(reach, n)), *range(max(n - reach, 0), n)}:
            inside = np.array(
                [0 <= i - _front(k or 0, alignment) < n - abs(k or 0) for k in offsets]
            )
            present, used = table[i] == table[i], int(inside.sum())
            if (present == (np.arange(width) < used)).all():
                spread[i], spread[i, inside] = np.nan, table[i, :used]
            elif (present != inside).any():
                break
        else:
            return spread
    return table


def _front(k: int, alignment: str) -> int:
    """Count the cells of padding in front of diagonal k."""
    return {"row": max(-k, 0), "column": max(k, 0), "start": 0, "end": abs(k)}[alignment]


def _aligned(vectors: dict[int, Array], alignment: str) -> Band | None:
    n = len(trim(vectors[0]))
    diagonals, corners = {}, [vectors[0][:0]]
    for k, vector in vectors.items():
        size, front = max(n - abs(k), 0), _front(k, alignment)
        if len(values := trim(vector)) != size:
            if (vector[n:] == vector[n:]).any():
                return None
            values = vector[front : front + size]
            corners += [vector[:front], vector[front + size : n]]
        if len(values) != size or (values != values).any():
            return None
        diagonals[k] = values
    padding = np.concatenate(corners)
    return Band(n, diagonals, padding[padding == padding], alignment) if n else None
