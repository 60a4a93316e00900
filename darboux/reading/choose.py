"""Choose A and b among a file's variables, sheets, tables or archive members."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.reading.layouts.alignment import Vector
from darboux.reading.layouts.labelled import from_labelled
from darboux.reading.model import Entries, LayoutError, ReadContext, ShapeError
from darboux.reading.spare_b import with_spare_b
from darboux.reading.tables.grid import is_present
from darboux.reading.tables.labels import IGNORED, SOLUTION_NAME, UNKNOWN, read_labels
from darboux.reading.weighing import choose_reading

_MATRIX_NAMES = ("A", "(?i:a|ab|aug|augmented|(?:matrix|mat)(?:[ _]a)?|a[ _]matrix|coefficients)")
_RHS_NAMES = ("b", "(?i:b|rhs|right[- _]hand[- _]sides?|vector[ _]b|b[ _]vector)")
ANY_LENGTH = -1  # In place of n, this asks for a vector of any length.
AS_WRITTEN = -2  # This asks for the numbers in their rows and columns, whatever they are.


@dataclass(frozen=True)
class Candidate:
    """A variable, sheet or member of a file, not yet read.

    `load(None)` reads it as the matrix, and `load(n)` as a right-hand side of n rows.
    """

    name: str
    label: str  # in a sentence: the sheet “Data”
    load: Callable[[int | None], Entries]
    numbers: int = 0  # roughly how many it holds, if that is known
    struct: str = ""  # It is a field of this variable.
    doubt: str = ""  # The user is warned with this sentence if it is taken for A.


class _Loaded(NamedTuple):
    candidate: Candidate
    entries: Entries
    notes: list[str]


def choose(
    candidates: list[Candidate], ctx: ReadContext, n: int | None, in_order: bool = False
) -> Entries:
    """Return A with its b or, given n, b alone. With `in_order`, the first that fits is A."""
    if not 0 < len(candidates) <= limits.CANDIDATES:
        raise InputError(
            f"The file has {len(candidates):,} parts, past the limit of {limits.CANDIDATES:,}. "
            "Save A and b alone."
            if candidates
            else "The file holds no matrix of numbers. Save A in it, and b if there is one."
        )
    candidates = _without_fields(candidates, ctx) if n is None else candidates
    if len(candidates) == 1:
        ctx.doubt = candidates[0].doubt
        return candidates[0].load(n)
    if n is not None:
        if (found := _rhs(candidates, ctx, n)) is None:
            raise InputError(
                f"None of {_listed(candidates)} is clearly a vector of {n:,} numbers. Name one b."
            )
        _accept(found, "b", ctx)
        return found.entries
    if diagonals := _diagonals(candidates, ctx):
        return diagonals
    matrix = _matrix(candidates, ctx, in_order)
    _accept(matrix, "A", ctx)
    ctx.doubt = matrix.candidate.doubt
    entries, rest = matrix.entries, [c for c in candidates if c is not matrix.candidate]
    augmented = ctx.options.band is None and entries.shape[0] != entries.shape[1]
    if entries.rhs is None and not augmented:
        if found := _rhs(rest, ctx, entries.shape[1]):
            _accept(found, "b", ctx)
            entries = replace(entries, rhs=found.entries)
    elif found := _vector_named_b(rest, ctx):
        entries = with_spare_b(entries, found.entries, found.candidate.label, ctx)
    if found:
        rest.remove(found.candidate)
    if rest:
        ctx.note(f"Not used: {_listed(rest)}.")
    return entries


def _without_fields(candidates: list[Candidate], ctx: ReadContext) -> list[Candidate]:
    """Beside a variable that is a matrix, a struct holds settings. At most its b is used."""
    variables = [c for c in candidates if not c.struct]
    fields = [c for c in candidates if c.struct]
    if not fields or all(min(x.entries.shape) < 2 for x in _load_all(variables, ctx, None)[0]):
        return candidates
    if not _named(variables, _RHS_NAMES) and (found := _vector_named_b(fields, ctx)):
        variables.append(found.candidate)
        fields.remove(found.candidate)
    if fields:
        ctx.note(f"Skipped as the fields of a struct: {_listed(fields)}.")
    return variables


def _vector_named_b(candidates: list[Candidate], ctx: ReadContext) -> _Loaded | None:
    """A b that is one number or has to be computed is no evidence of a right-hand side."""
    with suppress(InputError):
        named = _named(candidates, _RHS_NAMES)
        if named and 1 == min((found := _load(named, ctx, ANY_LENGTH)).entries.shape) < max(
            found.entries.shape
        ):
            return found
    return None


def _diagonals(candidates: list[Candidate], ctx: ReadContext) -> Entries | None:
    """Build A from vectors that are named like diagonals, unless a matrix A is there too."""
    named = [c for c in candidates if c.name and not SOLUTION_NAME.fullmatch(c.name)]
    labels = read_labels([c.name for c in named])
    if not (labels and labels.kind == "words"):
        # Other variables, such as a tolerance, may stand beside the letters.
        named = [c for c in named if len(c.name) < 3 or c.name.lower() == "rhs"]
        named = [c for c in named if c.name not in ("h", "m", "N", "p", "q", "t", "dx", "dt")]
        labels = read_labels([c.name for c in named])
    if not labels or ctx.options.layout in ("matrix", "entries"):
        return None
    used = [k for k, role in enumerate(labels.roles) if role not in (IGNORED, UNKNOWN)]
    has_matrix = labels.kind == "words" and any(c.name == "A" for c in named)
    loaded, errors = _load_all([named[k] for k in used], ctx, ANY_LENGTH)
    if has_matrix or any(min(found.entries.shape) != 1 for found in loaded):
        return None
    if errors:
        if any(c.name == "A" for c in named):
            return None
        raise errors[0][1]
    if labels.kind != "words" and max(max(found.entries.shape) for found in loaded) < 2:
        return None
    labels = labels._replace(
        names=[labels.names[k] for k in used], roles=[labels.roles[k] for k in used]
    )
    vectors = [_vector(found.entries) for found in loaded]
    ctx.notes += [note for found in loaded for note in found.notes]
    format = loaded[0].entries.format
    readings = (x for way in labels.with_rival() for x in from_labelled(way, vectors, format))
    entries = replace(choose_reading(readings, ctx), declared=True)
    if rest := [c for c in candidates if not any(c is found.candidate for found in loaded)]:
        ctx.note(f"Not used: {_listed(rest)}.")
    return entries


def _vector(entries: Entries) -> Vector:
    """NaN at either end of an array is padding."""
    values = entries.toarray().ravel()
    present = np.flatnonzero(is_present(values))
    start, stop = (int(present[0]), int(present[-1]) + 1) if len(present) else (0, 0)
    return Vector(values[start:stop], start, len(present) < stop - start)


def _matrix(candidates: list[Candidate], ctx: ReadContext, in_order: bool) -> _Loaded:
    if named := _named(candidates, _MATRIX_NAMES):
        return _load(named, ctx, None)
    others = [candidate for candidate in candidates if candidate.name != "b"] or candidates
    loaded, errors = _load_all(others, ctx, None)
    shapes = [(found, *found.entries.shape) for found in loaded]
    if ctx.options.layout in (None, "matrix"):
        fits = [a for a, m, n in shapes if 1 < m == n or (in_order and 1 < m == n - 1)]
        fits = fits or [a for a, m, n in shapes if 1 < m == n - 1]
    else:
        fits = [a for a, m, n in shapes if min(m, n) > 1]
    if fits:
        errors = [failure for failure in errors if not isinstance(failure[1], ShapeError)]
    if errors:
        candidate, error = max(errors, key=lambda failure: failure[0].numbers)
        # A fault in the largest part must not hand its role to a smaller one.
        if not fits or candidate.numbers >= max(fits[0].candidate.numbers, 1):
            raise error
    if len(fits) == 1 or (fits and in_order):
        return fits[0]
    if fits:
        raise LayoutError(
            f"The matrix could be any of {_listed([a.candidate for a in fits])}. "
            "Name it A, or save it alone."
        )
    sizes = ", ".join(f"{a.candidate.label} ({m:,}×{n:,})" for a, m, n in shapes[:5])
    raise LayoutError(f"No square matrix is among {sizes}. Give N rows of N numbers.")


def _rhs(candidates: list[Candidate], ctx: ReadContext, n: int) -> _Loaded | None:
    if named := _named(candidates, _RHS_NAMES):
        return _load(named, ctx, n)
    others = [candidate for candidate in candidates if not SOLUTION_NAME.fullmatch(candidate.name)]
    loaded, errors = _load_all(others, ctx, n)
    fits = [a for a in loaded if a.entries.shape in ((n, 1), (1, n))]
    for candidate, error in errors:
        if not fits and n - 1 <= candidate.numbers <= n + 1 and candidate.numbers:
            raise error  # It is very likely b, with a fault.
    return fits[0] if len(fits) == 1 else None


def _named(candidates: list[Candidate], patterns: tuple[str, ...]) -> Candidate | None:
    for pattern in patterns:
        named = [c for c in candidates if re.fullmatch(pattern, c.name.strip())]
        if len(named) > 1:
            raise LayoutError(f"The same name is on {_listed(named)}. Keep one of them.")
        if named:
            return named[0]
    return None


def _load_all(
    candidates: list[Candidate], ctx: ReadContext, n: int | None
) -> tuple[list[_Loaded], list[tuple[Candidate, InputError]]]:
    loaded, errors = [], []
    for candidate in candidates:
        try:
            loaded.append(_load(candidate, ctx, n))
        except InputError as error:
            errors.append((candidate, error))
    return loaded, errors


def _load(candidate: Candidate, ctx: ReadContext, n: int | None) -> _Loaded:
    """Load the candidate, keeping its notes aside until it is chosen."""
    start = len(ctx.notes)
    try:
        return _Loaded(candidate, candidate.load(n), ctx.notes[start:])
    except InputError as error:
        raise type(error)(f"{error} (This is in {candidate.label}.)") from None
    finally:
        del ctx.notes[start:]


def _accept(found: _Loaded, role: str, ctx: ReadContext) -> None:
    ctx.notes += [f"{role} was taken from {found.candidate.label}.", *found.notes]


def _listed(candidates: list[Candidate]) -> str:
    more = f" and {len(candidates) - 5:,} more" if len(candidates) > 5 else ""
    return ", ".join(candidate.label for candidate in candidates[:5]) + more
