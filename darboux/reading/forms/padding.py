"""Place vectors on the diagonals of A, whichever way their missing ends were written.

Diagonal k has |k| entries fewer than the main one. A file leaves them out, or pads the vector to N
cells. The padding forms the table's corners.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from darboux.base.notation import short
from darboux.reading.cutting import Cut, Vector
from darboux.reading.proposals import (
    Alignment,
    Proposal,
    diagonal_role,
    diagonals_in,
    padding_before,
)
from darboux.reading.sheets import Place

ALIGNMENTS: dict[Alignment, str] = {
    "row": "aligned by row",
    "column": "aligned by column",
    "start": "padded at the end",
    "end": "padded at the start",
}


class Band:
    """These vectors are to be the diagonals with these offsets."""

    def __init__(self, vectors: Mapping[int, Vector]) -> None:
        self.vectors, self.n = vectors, len(vectors[0].values)
        self.padded = [k for k, x in vectors.items() if k and len(x.values) == self.n]

    @property
    def fits(self) -> bool:
        """Each vector has its own entries alone, or is padded to N."""
        n = self.n
        return all(len(x.values) in (n, max(n - abs(k), 0)) for k, x in self.vectors.items())

    def outside(self, k: int, alignment: Alignment) -> list[int]:
        """These positions of a padded vector lie outside A."""
        front = min(padding_before(k, alignment), self.n)
        return [*range(front), *range(front + max(self.n - abs(k), 0), self.n)]

    def is_clean(self, alignment: Alignment) -> bool:
        """All that lies outside A is 0 or a mark, and no mark lies inside."""
        for k in self.padded:
            vector, outside = self.vectors[k], self.outside(k, alignment)
            if any(vector.values[i] for i in outside) or not vector.marks.keys() <= set(outside):
                return False
        return True

    @cached_property
    def clean(self) -> list[Alignment]:
        return list(filter(self.is_clean, ALIGNMENTS)) if self.padded else ["row"]


def band_at(places: Mapping[int, Place]) -> Band:
    main = Cut(places[0])
    cuts = {k: Cut(place) if k else main for k, place in places.items()}
    return Band({k: vector_of(cut, main if k else None) for k, cut in cuts.items()})


def vector_of(cut: Cut, main: Cut | None = None) -> Vector:
    return cut.vector(beside=main) if len(cut) else Vector(cut.values, {})


def aligned(found: Proposal, band: Band, alignments: Sequence[Alignment]) -> Iterator[Proposal]:
    for k, vector in band.vectors.items():
        # With its zero at the far end left blank, a padded diagonal has the length of a bare one.
        is_bare = k != 0 and k not in band.padded and len(vector.values) > 0
        if band.padded and is_bare and vector.values[0 if k < 0 else -1] == 0:
            found = found.doubting(
                f"Unlike the others, {diagonal_role(k)} was taken to have no padding."
            )
    for alignment in alignments:
        own = replace(found, way=alignment)
        if alignment != alignments[0]:
            own = replace(own, name=f"{found.name}, {ALIGNMENTS[alignment]}")
        note = f"The corners are padding: the diagonals are {ALIGNMENTS[alignment]}."
        yield own.noting(note) if band.padded else own


def with_corners(found: Proposal, band: Band) -> Iterator[Proposal]:
    """Numbers where the padding should be are ignored, or wrap around."""
    corners = ((k, band.vectors[k].values[band.outside(k, "row")]) for k in band.padded)
    k, values = next(((k, x[x != 0]) for k, x in corners if x.any()), (0, np.zeros(0)))
    if not k:  # Only a mark is at fault, and the builder names it.
        yield found
        return
    found, end = replace(found, is_stated=False), "start" if k < 0 else "end"
    ignored = found.noting("The numbers in the corners of the diagonals were ignored.")
    yield replace(ignored, name=f"{found.name}, corners ignored").doubting(
        f"The diagonal {diagonal_role(k)} has {band.n:,} numbers, and no zero for its padding. "
        f"Aligning it by row leaves out the {short(values[0])} at its {end}, which is ignored."
    )
    if len(band.padded) == len(band.vectors) - 1 and band.n > 2 * max(map(abs, band.vectors)):
        yield replace(found, name=f"{found.name}, periodic", way="periodic").doubting(
            "The numbers in the corners of the diagonals wrap around, as in a periodic system."
        )


def pointed_diagonals(found: Proposal) -> Iterator[Proposal]:
    """The user's diagonals are aligned by row, unless that would leave a number out."""
    band = band_at(diagonals_in(found.parts))
    if not band.fits or "row" in band.clean:
        yield found
    else:
        yield from with_corners(found, band)
        for alignment in band.clean:
            name = f"{found.name}, {ALIGNMENTS[alignment]}"
            own = replace(found, name=name, way=alignment, is_stated=False)
            yield own.doubting("Diagonals that are pointed at are usually aligned by row.")
