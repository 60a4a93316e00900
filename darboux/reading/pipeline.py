"""The stages of reading, in order: source, unpack, detect, choose and assemble."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any, cast

import numpy as np

from darboux.base.arithmetic import Array, first_nonfinite, ones
from darboux.base.banded import BandedMatrix
from darboux.base.errors import AmbiguousInputError, InputError
from darboux.base.ordering import Orderings
from darboux.base.parsing import quote
from darboux.reading.assemble import as_matrix, as_rhs, check_band, nonzero, square
from darboux.reading.detect import open_contents, read_entries
from darboux.reading.model import Entries, Layout, LayoutError, ReadContext, Reading, ReadOptions
from darboux.reading.parts import checked_parts
from darboux.reading.ranking import alternatives, offered, reason
from darboux.reading.sheets import Sheet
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
    reading: str = "A matrix"  # This names the way in which the table was read.
    doubt: str = ""  # Something in the file speaks against this reading.
    reason: str = ""  # This says why it was preferred to the first alternative.
    alternatives: tuple["LoadedSystem", ...] = field(default=(), repr=False)
    unknowns: tuple[str, ...] = ()  # These are the file's names for them, if it has any.
    rhs_names: tuple[str, ...] = ()  # These name the columns of `rhs` likewise.

    @property
    def warning(self) -> str:
        """This tells of any doubt, and of the alternatives. A clean file has none."""
        if not self.alternatives:
            return self.doubt
        others = "; ".join(quote(other.reading, 100) for other in self.alternatives)
        return (
            f"The file can be read in {len(self.alternatives) + 1} ways. It was read as "
            f"{quote(self.reading, 100)}. {self.reason} It also fits: {others}. {self.doubt}"
        ).strip()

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
    parts: Mapping[str, str] | None = None,
    reading: int | None = None,
) -> LoadedSystem:
    """Read A, and b if there is one, from a path, bytes or an open file.

    `rhs` is a second source that holds b. `exact` keeps the numbers as fractions. `symmetric`
    mirrors a lone triangle. `layout` says that a table is a "matrix", a list of "entries", or
    "diagonals" with the lowest first. `band` is p; alone, it means SciPy's band storage.
    `parts` says where A and b are, as in {"A": "B2:E5", "b": "G:G"}, and then nothing is guessed.
    """
    options = read_options(layout, band, parts)
    try:
        system = read_as(source, options, rhs=rhs, exact=exact, symmetric=symmetric)
    except LayoutError as error:
        remedy = 'Or point at A and b, as in parts={"A": "B2:E5", "b": "G2:G5"}.'
        raise InputError(f"{error} {remedy}") from None
    return answered(system, reading, "Choose one with reading=K.")


def answered(first: LoadedSystem, reading: int | None, remedy: str) -> LoadedSystem:
    """Return the reading with this number. Without a number, ask if there is any doubt."""
    systems = [replace(first, alternatives=()), *first.alternatives]
    if reading is None and not first.warning:
        return first
    if reading is not None and 1 <= reading <= len(systems):
        return replace(systems[reading - 1], doubt="")
    reason = first.doubt or f"The file can be read in {len(systems)} ways."
    reason = reason if reading is None else f"There is no reading {reading}."
    listed = "".join(
        f"\n  {k}. {x.reading}: A begins with {x.matrix.toarray()[0, :4].tolist()}"
        if x.orderings.n < 100
        else f"\n  {k}. {x.reading}"
        for k, x in enumerate(systems, 1)
    )
    error = AmbiguousInputError(f"{reason} {remedy}{listed}")
    error.alternatives, error.reason = tuple(systems), reason
    raise error


def read_options(
    layout: str | None, band: int | None, parts: Mapping[str, str] | None = None
) -> ReadOptions:
    pairs = () if parts is None else checked_parts(parts)
    if band is not None and (isinstance(band, bool) or not isinstance(band, Integral) or band < 0):
        raise InputError(
            f"band is {quote(repr(band))}. Give the number p ≥ 0 of subdiagonals, or None."
        )
    if layout is not None and not (isinstance(layout, str) and layout in LAYOUTS):
        raise InputError(f"layout is {quote(repr(layout))}. Use {', '.join(LAYOUTS)} or None.")
    if band is None:
        return ReadOptions(cast(Layout | None, layout), parts=pairs)
    if layout in ("matrix", "entries"):
        raise InputError(
            f"band is for diagonals, but the layout is {layout}. Leave one of them out."
        )
    return ReadOptions("diagonals" if layout else "band storage", int(band), parts=pairs)


def read_as(
    source: Source,
    options: ReadOptions,
    *,
    rhs: Source | None = None,
    exact: bool = False,
    symmetric: bool | None = None,
) -> LoadedSystem:
    """Read as `read_system` does, but leave the warning to the caller."""
    # A value that is not finite is refused by its place, so NumPy need not warn of it.
    with np.errstate(all="ignore"):
        ctx = ReadContext(options, bool(exact))
        entries = square(read_entries(contents(source), ctx, None), ctx)
        rhs_data = None if rhs is None else _rhs_contents(rhs)
        if not entries.readings:
            return _system(entries, None, ctx, rhs_data, symmetric)
        return _with_alternatives(entries, ctx, rhs_data, symmetric)


def _with_alternatives(
    entries: Entries, ctx: ReadContext, rhs: bytes | str | None, symmetric: bool | None
) -> LoadedSystem:
    first = entries.readings[0]
    # A b that is not the table's own came from another sheet or variable.
    outer_b = None if entries.rhs is first.entries.rhs else entries.rhs
    systems: dict[Reading, LoadedSystem] = {}
    errors = []
    for reading in [first, *([] if ctx.options.choice else alternatives(entries.readings))]:
        b = outer_b if ctx.options.parts and outer_b else reading.entries.rhs or outer_b
        own = replace(reading.entries, rhs=b)
        try:
            system = _system(own, reading, ctx, rhs, symmetric)
        except InputError as error:
            errors.append(error)
            continue
        if not any(_is_same_system(system, known) for known in systems.values()):
            systems[reading] = system
    # Only the length of a separate b may rule the first reading out.
    if not systems or (first not in systems and rhs is None):
        raise errors[0]
    (first, system), *others = systems.items()
    if not others:
        return system
    why = reason(first, others[0][0])
    return replace(system, reason=why, alternatives=tuple(other for _, other in others))


def reading_names(data: bytes | str) -> list[str]:
    """Name the readings that the user may choose among, even if the file is refused."""
    ctx = ReadContext()
    with np.errstate(all="ignore"):
        try:
            entries = square(read_entries(data, ctx, None), ctx)
        except InputError:
            return [reading.name for reading in offered(ctx.refused, is_refused=True)]
        return [x.name for x in offered(entries.readings, is_refused=False)] or ["A matrix"]


def file_sheets(data: bytes | str) -> list[Sheet]:
    """Lay the file out for the user to point at. A file that cannot be opened has no sheets."""
    try:
        return open_contents(data, ReadContext()).sheets()
    except InputError:
        return []


def _system(
    entries: Entries,
    reading: Reading | None,
    shared: ReadContext,
    rhs: bytes | str | None,
    symmetric: bool | None,
) -> LoadedSystem:
    ctx = replace(shared, notes=[*shared.notes, *(reading.built[1] if reading else [])])
    entries = nonzero(entries, ctx)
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
        b, names = (None, ()) if entries.rhs is None else as_rhs(entries.rhs, n, ctx)
    else:
        if entries.rhs is not None:
            ctx.note("The separate right-hand side replaces the one that came with A.")
        b, names = _separate_rhs(rhs, n, ctx)
    notes = tuple(dict.fromkeys(ctx.notes))
    system = LoadedSystem(matrix, b, notes, entries.format, below != above, orderings)
    system = replace(system, unknowns=entries.names, rhs_names=names, doubt=ctx.doubt)
    if reading is None:
        return system
    return replace(system, reading=reading.name, doubt=f"{ctx.doubt} {reading.doubt}".strip())


def _is_same_system(a: LoadedSystem, b: LoadedSystem) -> bool:
    """Mirroring a triangle, or a separate b, may make two readings one."""
    if a.orderings.n != b.orderings.n or not np.array_equal(a.rhs, b.rhs):  # type: ignore[arg-type]
        return False
    if isinstance(a.matrix, BandedMatrix):
        x, y = a.matrix, b.matrix
        return (x.p, x.q) == (y.p, y.q) and np.array_equal(x.ab, y.ab)
    return not (a.matrix != b.matrix).nnz


def _rhs_contents(source: Source) -> bytes | str:
    try:
        return contents(source)
    except InputError as error:
        raise InputError(f"{error} (This is in the file for b.)") from None


def _separate_rhs(data: bytes | str, n: int, ctx: ReadContext) -> tuple[Array, tuple[str, ...]]:
    own = ReadContext(exact=ctx.exact, decimal_comma=ctx.decimal_comma)
    try:
        entries = read_entries(data, own, n)
        b = as_rhs(entries.rhs or entries, n, own)
    except InputError as error:
        raise InputError(f"{error} (This is in the file for b.)") from None
    ctx.note(f"b was read separately ({entries.format}).")
    ctx.notes += [f"For b: {note}" for note in own.notes]
    return b
