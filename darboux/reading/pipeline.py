"""The stages of reading, in order: source, unpack, detect, choose and assemble."""

from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, first_nonfinite, ones
from darboux.base.errors import InputError
from darboux.base.ordering import Orderings
from darboux.base.parsing import quote
from darboux.reading.assemble import as_matrix, as_rhs, check_band, square
from darboux.reading.detect import read_entries
from darboux.reading.diagonals.vectors import ADVICE
from darboux.reading.model import Entries, ReadContext, Reading
from darboux.reading.source import Source, contents
from darboux.reading.sparse import mirrored

LAYOUTS = ("matrix", "entries", "diagonals")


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
    layout: str | None = None,
) -> LoadedSystem:
    """Read A, and b if there is one, from a path, bytes or an open file.

    `rhs` is a second source that holds b. `exact` keeps the numbers as fractions. `symmetric`
    mirrors a lone triangle. `layout` says that a table is a "matrix", a list of "entries", or
    "diagonals" with the lowest first. `band` is p; alone, it means SciPy's band storage.
    """
    if band is not None and (isinstance(band, bool) or not isinstance(band, Integral) or band < 0):
        raise InputError(
            f"band is {quote(repr(band))}. Give the number p ≥ 0 of subdiagonals, or None."
        )
    if layout is not None and not (isinstance(layout, str) and layout in LAYOUTS):
        raise InputError(f"layout is {quote(repr(layout))}. Use {', '.join(LAYOUTS)} or None.")
    if band is not None and layout in ("matrix", "entries"):
        raise InputError(
            f"band is for diagonals, but the layout is {layout}. Leave one of them out."
        )
    reading = Reading(layout, None if band is None else int(band))
    return read_as(source, reading, rhs=rhs, exact=exact, symmetric=symmetric)


def read_as(
    source: Source,
    reading: Reading,
    *,
    rhs: Source | None = None,
    exact: bool = False,
    symmetric: bool | None = None,
) -> LoadedSystem:
    """Read as `read_system` does, with all the options of a `Reading`."""
    # A value that is not finite is refused by its place, so NumPy need not warn of it.
    with np.errstate(all="ignore"):
        entries, ctx = read_square(contents(source), ReadContext(reading, bool(exact)))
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


def read_square(data: bytes | str, ctx: ReadContext) -> tuple[Entries, ReadContext]:
    """Read A. A table that fits no other reading gets a second one, as diagonals."""
    try:
        return square(read_entries(data, ctx, None), ctx), ctx
    except InputError as error:
        if ctx.reading.layout or ctx.band is not None or ctx.diagonals_seen or not ctx.has_table:
            raise
        first = error
    guess = ReadContext(replace(ctx.reading, layout="diagonals"), ctx.exact, guessing=True)
    try:
        entries = read_entries(data, guess, None)
        if entries.layout.endswith("diagonals"):
            return square(entries, guess), guess
    except InputError:
        if guess.diagonals_seen == "labelled":
            raise
    if guess.diagonals_seen:
        raise InputError(f"{first} If the numbers are diagonals, {ADVICE}.")
    raise first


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
