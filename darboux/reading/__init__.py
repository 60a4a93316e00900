"""One reader for every file and pasted text. It goes by content, never by the name."""

from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.assembly import as_matrix, as_rhs, square
from darboux.reading.coordinates import mirrored
from darboux.reading.formats import read_block
from darboux.reading.model import Job
from darboux.reading.sources import Source, contents

__all__ = ["LoadedSystem", "read_system"]


@dataclass(frozen=True, eq=False)
class LoadedSystem:
    """What a file holds, and how it was understood."""

    matrix: Any  # a scipy.sparse.csr_array, or a BandedMatrix of fractions
    rhs: Array | None  # (N,) or (N, k)
    notes: tuple[str, ...]  # plain text, which may quote the file
    format: str
    triangle: bool  # the file holds one triangle, perhaps of a symmetric matrix

    @property
    def remarks(self) -> tuple[str, ...]:
        """The notes without the first one, which only sums up the matrix's size and format."""
        return self.notes[1:]


def read_system(
    source: Source,
    *,
    rhs: Source | None = None,
    exact: bool = False,
    symmetric: bool | None = None,
    band: int | None = None,
) -> LoadedSystem:
    """Read A, and b if there is one, from a path, bytes or an open file.

    `rhs` is a second source that holds b. `exact` keeps the numbers as fractions. `symmetric`
    mirrors a lone triangle. `band` is p, for a file in `scipy.linalg.solve_banded`'s layout.
    """
    if band is not None and (isinstance(band, bool) or not isinstance(band, Integral) or band < 0):
        raise InputError(
            f"band is {quote(repr(band))}. Give the number p ≥ 0 of subdiagonals, or None."
        )
    job = Job(exact=bool(exact), band=None if band is None else int(band))
    # A value that is not finite is refused by its place, so NumPy need not warn of it.
    with np.errstate(all="ignore"):
        block = square(read_block(contents(source), job, None), job)
        below, above = bool((block.i > block.j).any()), bool((block.i < block.j).any())
        if below != above and symmetric:
            block = mirrored(block, "symmetric", job)
        elif below != above:
            job.note(
                f"Only the {'lower' if below else 'upper'} triangle is filled, and it was kept "
                "so. If it stands for a symmetric matrix, read it as symmetric."
            )
        elif below and symmetric:
            job.note("Both triangles are filled, so nothing was mirrored.")
        matrix, n = as_matrix(block, job), block.shape[0]
        if rhs is None:
            b = None if block.rhs is None else as_rhs(block.rhs, n, job)
        else:
            if block.rhs is not None:
                job.note("The separate right-hand side replaces the one that came with A.")
            b = _separate_rhs(rhs, n, job)
    return LoadedSystem(matrix, b, tuple(dict.fromkeys(job.notes)), block.format, below != above)


def _separate_rhs(source: Source, n: int, job: Job) -> Array:
    own = Job(exact=job.exact, decimal_comma=job.decimal_comma)
    try:
        block = read_block(contents(source), own, n)
        b = as_rhs(block.rhs or block, n, own)
    except InputError as error:
        raise InputError(f"{error} (This is in the file for b.)") from None
    job.note(f"b was read separately ({block.format}).")
    job.notes += [f"For b: {note}" for note in own.notes]
    return b
