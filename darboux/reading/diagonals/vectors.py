"""Turn vectors into a matrix: by their labels, or by their order, lengths and corners."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.errors import InputError
from darboux.base.notation import count, short
from darboux.base.parsing import quote
from darboux.reading.diagonals.alignment import ALIGNMENTS, Band, align, spread_equations, trim
from darboux.reading.diagonals.labels import IGNORED, RHS, UNKNOWN, Labels
from darboux.reading.model import Entries, ReadContext, counts, is_tolerance

ADVICE = "label the diagonals lower, diag and upper, and the right-hand side rhs"
_FAR_FROM_SQUARE = 3  # With N this far above the number of vectors, it is no damaged dense table.
_MOST_UNEQUAL = 9  # Among more vectors than this, only p = q is tried.


def from_labelled(
    labels: Labels, vectors: Sequence[Array], format: str, ctx: ReadContext
) -> Entries:
    """Build A and b from vectors whose labels give their roles."""
    # Letters over a nearly square table may name the columns of a damaged dense one.
    is_doubtful = ctx.guessing and not labels.certain and len(vectors[0]) < len(vectors) + 2
    ctx.diagonals_seen = "possible" if is_doubtful else "labelled"
    roles = list(zip(labels.names, labels.roles, vectors, strict=True))
    for name, role, _ in roles:
        if role == UNKNOWN or (isinstance(role, int) and labels.roles.count(role) > 1):
            fault = "is not clear" if role == UNKNOWN else "names the same one as another label"
            raise InputError(f"Among the diagonals, {quote(name)} {fault}. Delete it, or {ADVICE}.")
    diagonals = {role: vector for _, role, vector in roles if isinstance(role, int)}
    if 0 not in diagonals:
        raise InputError("The main diagonal is missing. Add it with the label diag.")
    n, rhs = len(trim(diagonals[0])), [vector for _, role, vector in roles if role == RHS]
    filled = [np.flatnonzero(vector == vector) for vector in diagonals.values()]
    if n and np.ptp(np.concatenate(filled)) >= n and max(map(len, filled)) <= n:
        raise InputError("The main diagonal has no number at one end. Write it, even if it is 0.")
    for name, role, vector in roles:
        size, needed = len(trim(vector)), n - abs(role) if isinstance(role, int) else n
        if role != IGNORED and not needed <= size <= n:
            raise InputError(
                f"{quote(name)} has {count(size, 'entry', 'entries')}, but a main diagonal of "
                f"{n:,} calls for {needed:,}. Check the labels, and write the zeros at the ends."
            )
    bands = align(diagonals, ALIGNMENTS)
    fewest = [band for band in bands if band.ignored == bands[0].ignored]
    band = next(iter(fewest), None)
    if is_doubtful and band:
        is_plain = band.alignment == "row" and band.is_uniform and band.diagonals[0].all()
        band = band if is_plain and n > 2 and not band.ignored else None
    if not band or (band.ignored and not _accepts_corners(band, labels.certain)):
        raise InputError(
            "The ends of the diagonals do not show which entries are padding. Give the diagonals "
            f"beside the main one {n - 1:,} entries, the next {max(n - 2, 0):,}, and {ADVICE}."
        )
    meanings = (
        f"{quote(name.strip('=: '))} as {_meaning(r)}" for name, r, _ in roles if r != IGNORED
    )
    ctx.note(f"The diagonals were read by their labels: {', '.join(meanings)}.")
    return band.entries(rhs, format, ctx)


@dataclass(frozen=True, eq=False)
class _Fit:
    """This is one way to read an unlabelled table as diagonals."""

    band: Band
    rhs: list[Array]
    orientation: str
    is_counted: bool  # The first vector counts up, so it may only number the others.
    parameters: tuple[float, ...] = ()  # These numbers stand before and after the table.

    @property
    def is_declared(self) -> bool:
        return self.band.n in self.parameters

    @property
    def rank(self) -> tuple[bool, bool, bool]:
        p, q = -min(self.band.diagonals), max(self.band.diagonals)
        unequal = p != q and (self.band.n, p, q) != self.parameters[:3]
        return self.band.ignored > 0, not self.is_declared, unequal

    @property
    def is_evident(self) -> bool:
        """Tell whether the table itself shows this reading, so that nobody need ask for it."""
        band, vectors = self.band, len(self.band.diagonals) + len(self.rhs)
        if band.n < 3 or not band.is_uniform or not (band.diagonals[0] != 0).all():
            return False
        if band.ignored:
            is_usual = self.is_declared and not self.is_counted and band.is_dominant
            return is_usual and band.n > vectors and _accepts_corners(band, False)
        if band.n >= vectors + _FAR_FROM_SQUARE:
            return True
        # A dense band that lost a row or a number has zeros and short rows too.
        is_textbook = band.alignment == "row" and not self.rank[2]
        return is_textbook and (band.n >= vectors or not len(band.corners))


def from_unlabelled(
    table: Array,
    format: str,
    ctx: ReadContext,
    size: Sequence[int] = (),
    breaks: Sequence[int] = (),
) -> Entries:
    """Build A and b from a table of diagonals. Blank lines stand before the rows in `breaks`."""
    fits = [fit for fit in _fits(table, ctx, size, breaks) if fit.is_evident or not ctx.guessing]
    top = trim(table[0])
    if ctx.guessing and len(top) == 2 and top[0] == top[1] and top[0] in range(2, len(table) + 1):
        fits = [fit for fit in fits if fit.is_declared]  # The first line is the size “N N”.
    # With a given p, the last vector is a diagonal if its corner is empty, even if then p ≠ q.
    fits.sort(key=lambda fit: (fit.rank[: 3 if ctx.band is None else 2], -fit.band.n))
    if ctx.band is not None and fits and fits[0].band.ignored:
        fits.sort(key=lambda fit: fit.rank)
    tied = len({fit.orientation for fit in fits if fit.rank == fits[0].rank}) > 1
    if not fits or (ctx.guessing and tied):
        lengths = [len(trim(row)) for row in table]
        if len(table) >= 3 and (max(lengths) >= 3 or len(breaks) >= 2):
            ctx.diagonals_seen = ctx.diagonals_seen or "possible"
        raise InputError(
            "The numbers do not fit as diagonals, the lowest first and then b. Give the main "
            f"diagonal N entries and those beside it N − 1 or N, or {ADVICE}."
        )
    fit = fits[0]
    p, q = -min(fit.band.diagonals), max(fit.band.diagonals)
    first = "highest" if ctx.reading.highest_first else "lowest"
    ctx.note(
        f"The {fit.orientation} were read as diagonals with p = {p} and q = {q}, the {first} "
        f"first{', and then b' * bool(fit.rhs)}. The other order would give Aᵀ; labels such as "
        "lower, diag and upper would settle it."
    )
    if fit.rhs and any(not (other.rhs or other.band.ignored) for other in fits):
        ctx.note(f"b ends in zeros. If it is one more diagonal, label it upper{q + 1}.")
    if fit.parameters:
        shown = quote(" ".join(short(x) for x in fit.parameters))
        ctx.note(f"Skipped as the size or other parameters: {shown}.")
    return fit.band.entries(fit.rhs, format, ctx)


def suggests_diagonals(table: Array) -> bool:
    """Tell whether a table's corners are zero just where an equation's missing terms would be."""
    fits = _fits(table, ReadContext(), (), ())
    bands = (fit.band for fit in fits if not (fit.parameters or fit.rank[0] or fit.rank[2]))
    return any(band.alignment == "row" and band.diagonals[0].all() for band in bands)


def from_band_storage(table: Array, p: int, format: str, ctx: ReadContext) -> Entries:
    """Read SciPy's band storage, which is aligned by column unless its corners show otherwise."""
    (rows, n), q = table.shape, len(table) - p - 1
    ctx.note(f"The table was read as band storage with p = {p} and q = {q}, top diagonal first.")
    bands = align({q - r: table[r] for r in range(rows)}, ("column", "row"))
    for band in bands:
        if band.n == n and (band.alignment == "column" or not band.ignored):
            return band.entries([], format, ctx)
    holes = np.argwhere(table != table)
    r, c = next((hole for hole in holes if 0 <= hole.sum() - q < n), holes[0])
    raise InputError(
        f"In row {r + 1}, column {c + 1}: the band storage has a placeholder, which is not a "
        "finite number. Replace it with one, or check p."
    )


def _accepts_corners(band: Band, certain: bool) -> bool:
    """Numbers in the corners are ignored in the textbook's alignment, if little is in doubt."""
    # Letters mean other things in some books, and a zero in only some corners betrays that.
    return band.alignment == "row" and (certain or band.ignored == len(band.corners))


def _meaning(role: int | str) -> str:
    if isinstance(role, str) or role == 0:
        return "b" if role else "the main diagonal"
    return f"{'sub' if role < 0 else 'super'}diagonal {abs(role)}"


def _fits(
    table: Array, ctx: ReadContext, size: Sequence[int], breaks: Sequence[int]
) -> Iterator[_Fit]:
    """Yield every fit, with up to three lines of parameters above the table and one below it."""
    for top, bottom in product(range(4), (len(table), len(table) - 1)):
        body = table[top:bottom]
        if not (body == body).any():
            continue
        body = body[:, : np.flatnonzero((body == body).any(axis=0))[-1] + 1]
        above, below = (
            [x for row in part for x in approximate(trim(row)[:4]).tolist()]
            for part in (table[:top], table[bottom:])
        )
        lengths = [len(trim(row)) for row in (*table[:top], *table[bottom:])]
        if max(lengths, default=0) > min(3, max(body.shape[1] - 1, 1)):
            continue
        wholes = [x for x in (*size, *above) if not is_tolerance(x)]
        if any(x.imag or x.real < 0 or x.real % 1 for x in wholes):
            continue
        for fit in _orientations(body, ctx, [k - top for k in breaks if top < k < bottom]):
            is_sized = fit.band.n in wholes
            if (is_sized or not wholes) and all(
                is_tolerance(x) or (is_sized and not ctx.guessing and x in range(fit.band.n))
                for x in below
            ):
                yield replace(fit, parameters=(*size, *above, *below))


def _orientations(table: Array, ctx: ReadContext, breaks: list[int]) -> Iterator[_Fit]:
    blocks = [table[a:b] for a, b in pairwise([0, *breaks, len(table)])]
    wanted = [name for name in ("columns", "rows") if ctx.reading.orientation in (None, name)]
    for name in wanted:
        yield from _splits(table, name, [], ctx)
        if len(blocks) == 2:  # A table of diagonals may have b below it.
            first = blocks[0][:, (blocks[0] == blocks[0]).any(axis=0)]
            yield from _splits(first, name, [blocks[1][blocks[1] == blocks[1]]], ctx)
    if 2 < len(blocks) < min(len(table), 2 * _MOST_UNEQUAL):
        vectors = [block[block == block] for block in blocks]
        padded = np.full((len(vectors), max(map(len, vectors))), np.nan, table.dtype)
        for row, vector in zip(padded, vectors, strict=True):
            row[: len(vector)] = vector
        yield from _splits(padded, "blocks", [], ctx)


def _splits(table: Array, orientation: str, rhs: list[Array], ctx: ReadContext) -> Iterator[_Fit]:
    """Yield the ways to divide the vectors into counters, diagonals and b."""
    vectors = table.T if orientation == "columns" else table
    if not 0 < len(vectors) <= 2 * vectors.shape[1] + 1:
        return
    is_counted = vectors.shape[1] > 3 and counts(vectors[0])
    order = -1 if ctx.reading.highest_first else 1
    alignments = ("column", "row", "start", "end") if order < 0 else ALIGNMENTS
    for skipped, has_b in product((1, 0) if is_counted else (0,), (0,) if rhs else (0, 1)):
        total = len(vectors) - skipped - has_b
        for p in _lower_widths(total, ctx):
            offsets = list(range(-p, total - p))[::order]
            placed = vectors
            if orientation == "columns":
                placed = spread_equations(
                    table, [*[None] * skipped, *offsets, *[None] * has_b], "row"
                ).T
            b = rhs or [placed[-1]] * has_b
            bands = align(dict(zip(offsets, placed[skipped:], strict=False)), alignments)
            band = next((x for x in bands if not x.ignored or x.alignment == alignments[0]), None)
            if not band or (ctx.band is None and 2 * p + 1 != total and band.ignored):
                continue
            if max(map(abs, offsets)) < max(band.n, 2) and all(
                len(trim(v)) == band.n == np.count_nonzero(v == v) for v in b
            ):
                yield _Fit(band, b, orientation, is_counted and not skipped)


def _lower_widths(total: int, ctx: ReadContext) -> Sequence[int]:
    if ctx.band is not None:
        return [ctx.band] * (ctx.band < total)
    return range(1, total - 1) if total <= _MOST_UNEQUAL else [total // 2] * (total % 2)
