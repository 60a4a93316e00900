"""The stages of reading, in order: source, unpack, detect, choose and assemble."""

from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, first_nonfinite, ones
from darboux.base.errors import InputError
from darboux.base.ordering import Orderings
from darboux.base.parsing import quote
from darboux.reading.assemble import as_matrix, as_rhs, check_band, square
from darboux.reading.detect import read_entries
from darboux.reading.model import ReadContext
from darboux.reading.source import Source, contents
from darboux.reading.sparse import mirrored


@dataclass(frozen=True, eq=False)
class LoadedSystem:
    """The matrix and right-hand side in a file, with notes on how they were read."""

    matrix: Any  # a scipy.sparse.csr_array, or a BandedMatrix of fractions
    rhs: Array | None  # (N,) or (N, k)
    notes: tuple[str, ...]  # plain text, which may quote the file
    format: str
    triangle: bool  # The file holds one triangle, perhaps of a symmetric matrix.
    orderings: Orderings = field(repr=False)  # Sharing this saves reordering the matrix again.

    @property
    def remarks(self) -> tuple[str, ...]:
        """The notes without the first one, which only sums up the matrix's size and format."""
        return self.notes[1:]

    def rhs_or_row_sums(self) -> Array:
        """Return the file's b or, if it has none, A·1, for which x is all ones."""
        if self.rhs is not None:
            return self.rhs
        with np.errstate(all="ignore"):
            b: Array = self.matrix @ ones(self.orderings.n, self.orderings.values.dtype)
        if first_nonfinite(b) is not None:
            raise InputError("The file has no b, and A·1 overflows float64. Give a b as well.")
        return b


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
    ctx = ReadContext(exact=bool(exact), band=None if band is None else int(band))
    # A value that is not finite is refused by its place, so NumPy need not warn of it.
    with np.errstate(all="ignore"):
        entries = square(read_entries(contents(source), ctx, None), ctx)
        below, above = bool((entries.i > entries.j).any()), bool((entries.i < entries.j).any())
        if below != above and symmetric:
            entries = mirrored(entries, "symmetric", ctx)
        elif below != above:
            ctx.note(
                f"Only the {'lower' if below else 'upper'} triangle is filled, and it was kept "
                "so. If it stands for a symmetric matrix, read it as symmetric."
            )
        elif below and symmetric:
            ctx.note("Both triangles are filled, so nothing was mirrored.")
        matrix, n = as_matrix(entries, ctx), entries.shape[0]
        check_band(orderings := Orderings(matrix))
        if rhs is None:
            b = None if entries.rhs is None else as_rhs(entries.rhs, n, ctx)
        else:
            if entries.rhs is not None:
                ctx.note("The separate right-hand side replaces the one that came with A.")
            b = _separate_rhs(rhs, n, ctx)
    return LoadedSystem(
        matrix, b, tuple(dict.fromkeys(ctx.notes)), entries.format, below != above, orderings
    )


def _separate_rhs(source: Source, n: int, ctx: ReadContext) -> Array:
    own = ReadContext(exact=ctx.exact, decimal_comma=ctx.decimal_comma)
    try:
        entries = read_entries(contents(source), own, n)
        b = as_rhs(entries.rhs or entries, n, own)
    except InputError as error:
        raise InputError(f"{error} (This is in the file for b.)") from None
    ctx.note(f"b was read separately ({entries.format}).")
    ctx.notes += [f"For b: {note}" for note in own.notes]
    return b
