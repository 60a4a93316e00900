"""Check the entries that were built, and turn them into the system for the solver."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, approximate, first_nonfinite, ones
from darboux.base.banded import BandedMatrix, from_entries, leading
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.ordering import Orderings, within_limits
from darboux.reading.entries import Entries, check_count, check_shape, mirrored
from darboux.reading.formats.problem_comments import SavedProblem

_SMALL_N = 10**4  # Up to this N, a matrix with empty rows is left to the solver.


@dataclass(frozen=True, eq=False)
class LoadedSystem:
    """The matrix and right-hand side in a file, with notes on how they were read."""

    matrix: Any  # a scipy.sparse.csr_array, or a BandedMatrix of fractions
    rhs: Array | None  # (N,) or (N, k)
    notes: tuple[str, ...]  # plain text, which may quote the file
    format: str
    triangle: bool  # The file holds one triangle, perhaps of a symmetric matrix.
    orderings: Orderings = field(repr=False)  # Sharing this saves reordering the matrix again.
    unknowns: tuple[str, ...] = ()  # These are the file's names for them, if it has any.
    rhs_names: tuple[str, ...] = ()  # These name the columns of `rhs` likewise.
    reading: str = "A matrix"  # This names the way in which the file was read,
    number: int = 1  # and this is its number in the question, if there was one.
    parts: Mapping[str, str] = field(default_factory=dict)  # These are the places that it uses.
    doubts: tuple[str, ...] = ()  # These sentences speak against the reading.
    warning: str = ""  # This holds them too, for as long as the user has not chosen it.
    saved: SavedProblem | None = None  # This is what else a problem file holds.
    alternatives: tuple["LoadedSystem", ...] = field(default=(), repr=False)

    @property
    def remarks(self) -> tuple[str, ...]:
        """The notes without the first one, which only sums up the matrix's size and format."""
        return self.notes[1:]

    @property
    def doubt(self) -> str:
        return " ".join(self.doubts)

    def doubts_besides(self, reason: str) -> str:
        """Return what speaks against this reading, apart from the reason for the question."""
        return " ".join(doubt for doubt in self.doubts if doubt != reason)

    def corner(self, size: int) -> Array:
        """Return the first rows and columns of A."""
        if isinstance(self.matrix, BandedMatrix):
            return leading(self.matrix, min(size, self.orderings.n)).toarray()
        return np.asarray(self.matrix[:size, :size].toarray())

    def rhs_or_row_sums(self) -> Array:
        """Return the file's b or, if it has none, A·1, for which x is all ones."""
        if self.rhs is not None:
            return self.rhs
        with np.errstate(all="ignore"):
            b: Array = self.matrix @ ones(self.orderings.n, self.orderings.values.dtype)
        if first_nonfinite(b) is not None:
            raise InputError("The file has no b, and A·1 overflows float64. Give a b as well.")
        return b

    def is_same(self, other: "LoadedSystem") -> bool:
        if self.orderings.n != other.orderings.n or not np.array_equal(self.rhs, other.rhs):  # type: ignore[arg-type]
            return False
        if isinstance(self.matrix, BandedMatrix):
            A, B = self.matrix, other.matrix
            return (A.p, A.q) == (B.p, B.q) and np.array_equal(A.ab, B.ab)
        return not (self.matrix != other.matrix).nnz


def assemble(
    A: Entries, b: Entries | None, format: str, exact: bool, symmetric: bool | None = None
) -> LoadedSystem:
    check_shape(A.shape)
    A = _checked(A, exact, "")
    A = A if (keep := A.values != 0).all() else A.select(keep)
    below, above = bool((A.i > A.j).any()), bool((A.i < A.j).any())
    if below != above and symmetric:
        A = mirrored(A, "symmetric")
    elif below != above:
        A = A.noting(
            f"Only the {'lower' if below else 'upper'} triangle is filled, and it was kept "
            "so. If it stands for a symmetric matrix, read it as symmetric."
        )
    elif below and symmetric:
        A = A.noting("Both triangles are filled, so nothing was mirrored.")
    matrix, n = _as_matrix(A, exact), A.shape[0]
    _check_band(orderings := Orderings(matrix))
    kind = "complex matrix" if A.values.dtype.kind == "c" else "matrix"
    notes = f"Read a {n:,}×{n:,} {kind} with {_nonzeros(A)} ({format}).", *A.notes
    system = LoadedSystem(matrix, None, notes, format, below != above, orderings, _names(A))
    return _with_rhs(system, _checked(b, exact, " of b")) if b else system


def _with_rhs(system: LoadedSystem, b: Entries) -> LoadedSystem:
    n, columns = b.shape
    check_count(n * columns, "entries in b")
    rhs = b.toarray()
    if columns > 1:
        b = b.noting(f"There are {columns:,} right-hand sides, one in each column of b.")
    notes = *system.notes, *b.notes
    return replace(system, rhs=rhs if columns > 1 else rhs[:, 0], rhs_names=_names(b), notes=notes)


def _names(entries: Entries) -> tuple[str, ...]:
    """Names count only if each column has one of its own."""
    names = entries.names[: entries.shape[1]]
    return names if len(set(names) - {""}) == entries.shape[1] else ()


def _nonzeros(A: Entries) -> str:
    return count(len(A.i), "nonzero entry", "nonzero entries")


def _as_matrix(entries: Entries, exact: bool) -> Any:
    n, i, j = entries.shape[0], entries.i, entries.j
    if n > _SMALL_N and len(i) < n:
        raise InputError(
            f"The matrix has {n:,} rows but {_nonzeros(entries)}, "
            "so it has empty rows and is singular. Check its size and its indices."
        )
    if exact:
        p, q = int((i - j).max(initial=0)), int((j - i).max(initial=0))
        if not within_limits(n, p, q):
            raise _too_wide(n, p, q, "Use float64, in which the matrix may be reordered.")
        return from_entries(n, i, j, entries.values)
    from scipy.sparse import csr_array

    return csr_array((entries.values, (i.astype(np.int32), j.astype(np.int32))), shape=(n, n))


def _check_band(A: Orderings) -> None:
    """Refuse a matrix whose band is past the limits in both orderings."""
    if not any(within_limits(A.n, *A.widths(name)) for name in ("stored", "rcm")):
        p, q = min(A.widths("stored"), A.widths("rcm"), key=sum)
        raise _too_wide(A.n, p, q, "Reordering does not help: use a general sparse solver.")


def _checked(entries: Entries, exact: bool, of: str) -> Entries:
    """Convert the values to floats or fractions, and refuse any that cannot be converted."""

    def refuse(found: Array, problem: str) -> None:
        for k in np.flatnonzero(found)[:1]:
            place = f"row {entries.i[k] + 1}, column {entries.j[k] + 1}{of}"
            raise InputError(f"In {place}: “{entries.values[k]!s}” {problem}")

    values = entries.values
    is_fraction = values.dtype == object and all(isinstance(x, Fraction | int) for x in values)
    if values.dtype == object and not is_fraction:
        rest = [0 if isinstance(x, Fraction | int) else x for x in values]
        _checked(replace(entries, values=np.array(rest)), exact, of)
    if values.dtype != object:
        refuse(~np.isfinite(values), "is not a finite number. Replace it with one.")
    if not exact:
        rounded = approximate(values)
        if values.dtype != rounded.dtype:
            lost = np.isinf(rounded) | ((rounded == 0) & (values != 0))
            refuse(lost, "is outside the range of float64. Scale the system.")
        return replace(entries, values=rounded)
    if values.dtype.kind == "c":
        refuse(values.imag, "is complex, and exact arithmetic is for real numbers. Use float64.")
    fractions = [Fraction(*x.real.as_integer_ratio()) for x in values.tolist()]
    if values.dtype != object and any(x.denominator > 2**20 for x in fractions):
        note = "Binary floating-point numbers were taken exactly as stored: 0.1 is not 1/10."
        entries = entries.noting(note)
    return replace(entries, values=np.array(fractions, dtype=object))


def _too_wide(n: int, p: int, q: int, remedy: str) -> InputError:
    storage = n * (p + q + 1)
    past = f"work N·p·q = {n * p * q:,} is past the limit of {limits.BAND_WORK:,}"
    if storage > limits.BAND_ENTRIES:
        past = f"storage N·(p+q+1) = {storage:,} is past the limit of {limits.BAND_ENTRIES:,}"
    return InputError(f"With N = {n:,}, p = {p:,} and q = {q:,}, the band {past}. {remedy}")
