"""A user's own system, with what was read from the file and how it was solved."""

import copy
import io
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple
from uuid import uuid4

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base import (
    Array,
    BandedMatrix,
    InputError,
    Orderings,
    Scalar,
    approximate,
    within_limits,
    zero_band,
)
from darboux.reading import LoadedSystem, ReadOptions, from_rows, read_as, with_own_rhs
from darboux.solving import Attempt, Solution, padded, run_attempts

Rows = tuple[tuple[Scalar, ...], ...]  # These are those of A or [A | B].
ORDERINGS = {"stored": "As in the file", "rcm": "Reverse Cuthill–McKee"}


@dataclass(frozen=True)
class ReadRequest:
    """This holds A and its b as they were given, where each came from, and how to read them.

    Pasted text is a `str`, a file is `bytes`, and a typed matrix or a link gives its `Rows`.
    """

    name: str
    data: bytes | str | Rows = field(repr=False)
    rhs: bytes | str | None = field(default=None, repr=False)
    rhs_name: str = ""
    # The app's own systems are a "sample", or a "form" in which to paste one.
    origin: Literal["file", "paste", "grid", "link", "sample", "form"] = "file"
    symmetric: bool = False
    options: ReadOptions = field(default_factory=ReadOptions)

    @property
    def is_sample(self) -> bool:
        return self.origin in ("sample", "form")

    @property
    def size(self) -> int:
        return len(self.data) + len(self.rhs or "")

    def read(self, exact: bool = False) -> LoadedSystem:
        source = from_rows(self.data) if isinstance(self.data, tuple) else _as_file(self.data)
        rhs = None if self.rhs is None else _as_file(self.rhs)
        mirror = self.symmetric or None
        return with_own_rhs(read_as(source, self.options, rhs=rhs, exact=exact, symmetric=mirror))


def _as_file(data: bytes | str) -> bytes | io.StringIO:
    return io.StringIO(data) if isinstance(data, str) else data


class Correction(NamedTuple):
    """This tells how a system differs from an earlier one of its size."""

    name: str
    changed_in_a: int
    changed_in_b: int
    x: Array | None  # This is the earlier solution, if both can be trusted.


class Upload:
    """An uploaded system belongs to one viewer's session, and is equal only to itself.

    A link may fix the `permutation`.
    """

    def __init__(self, request: ReadRequest, permutation: Array | None = None) -> None:
        self.request, self.name, self.system = request, request.name, request.read()
        self.matrix, self.b = self.system.matrix, self.system.rhs
        self.n = int(self.matrix.shape[0])
        self.A = (
            self.system.orderings if permutation is None else Orderings(self.matrix, permutation)
        )
        self.bands = {name: self.A.widths(name) for name in ORDERINGS}
        saved = self.system.saved
        self.is_problem_file = saved is not None
        self.title = (saved and saved.name) or self.name
        self.id = uuid4().hex
        self.correction: Correction | None = None
        self._chosen_b: Array | None = None
        self.outcome: Solution | LinAlgError | InputError | None = None

    def widen(self, p: int, q: int) -> None:
        """Take the band of a stored problem, whose outer diagonals may be zeros."""
        own_p, own_q = self.bands["stored"]
        self.bands["stored"] = max(own_p, min(p, self.n - 1)), max(own_q, min(q, self.n - 1))

    def with_rhs(self, b: Array) -> "Upload":
        """Return the same A with another b, not solved yet."""
        other = copy.copy(self)
        other.__dict__.pop("exact", None)
        other._chosen_b, other.b, other.outcome = b, approximate(b), None
        other.system, other.correction = replace(self.system, rhs=other.b, rhs_names=()), None
        return other

    def solve(self, progress: Callable[[str], object] = lambda sentence: None) -> None:
        try:
            self.outcome = run_attempts(self.A, self.system.rhs_or_row_sums(), progress=progress)
        except (LinAlgError, InputError) as error:
            self.outcome = error.with_traceback(None)

    def compare_with(self, old: "Upload") -> None:
        """Note what has changed since a system with the same shapes."""
        in_a = int((self.matrix != old.matrix).nnz)
        in_b = 0 if self.b is None else int(np.count_nonzero(self.b != old.b))
        is_comparable = self.b is not None and self.trusted_x is not None
        self.correction = Correction(old.name, in_a, in_b, old.trusted_x if is_comparable else None)

    @property
    def trusted_x(self) -> Array | None:
        """This is the solution, if a digit of it can be trusted."""
        found = self.outcome
        return found.x if isinstance(found, Solution) and found.digits else None

    @property
    def columns(self) -> int:
        """This is the number of right-hand sides."""
        return 0 if self.b is None else self.b.size // self.n

    @property
    def size(self) -> int:
        """This estimates the bytes that it takes once every page has worked on it."""
        band = self.n * (sum(self.bands[self.narrowest]) + 1)
        rows = self.n * (100 + 30 * self.columns)
        return 80 * int(self.matrix.nnz) + 10 * band + rows + self.request.size

    @property
    def rhs_names(self) -> list[str]:
        """Each right-hand side has the file's name for it, or else its number."""
        return list(self.system.rhs_names) or [f"b {k + 1}" for k in range(self.columns)]

    @property
    def zero_diagonals(self) -> dict[str, str]:
        """These options give the p or q of a side whose outermost diagonal holds only zeros."""
        sides = zip("pq", self.bands["stored"], self.A.widths("stored"), strict=True)
        return {name: str(width) for name, width, filled in sides if width > filled}

    @property
    def attempts(self) -> tuple[Attempt, ...]:
        return tuple(getattr(self.outcome, "attempts", ()))

    @property
    def successful_attempt(self) -> Attempt | None:
        return next((a for a in self.attempts if a.solved and a.method == "darboux"), None)

    @property
    def orderings(self) -> list[str]:
        allowed = [name for name, band in self.bands.items() if within_limits(self.n, *band)]
        return allowed or ["stored"]

    @property
    def narrowest(self) -> str:
        return min(self.orderings, key=lambda name: sum(self.bands[name]))

    def arranged(
        self, ordering: str, padding: float, exact: bool
    ) -> tuple[BandedMatrix, BandedMatrix, Array | None]:
        """Return A in that order, the padded matrix to factor, and the permutation if any."""
        order = self.A.permutation(ordering)
        if exact and self.exact and not padding:
            A = Orderings(self.exact.matrix, order).band(ordering)
        else:
            A = self.A.band(ordering)
        A = _widened(A, *self.bands[ordering])
        return A, padded(A, padding), order

    def rhs(self, exact: bool) -> Array:
        b = self.exact.rhs if exact and self.exact else self.b
        assert b is not None
        return b

    def starts(self, ordering: str) -> tuple[Any, Any]:
        """Return the starting data that solved the system in this ordering, or else zeros."""
        attempt = self.successful_attempt
        if not attempt or attempt.ordering != ordering or self.zero_diagonals:
            return "zeros", "zeros"
        return attempt.start, attempt.upper_start

    @cached_property
    def exact(self) -> LoadedSystem | None:
        """Read the file again in fractions, so that 0.1 is 1/10. Complex files give None."""
        try:
            system = self.request.read(exact=True)
        except InputError:
            return None
        if self._chosen_b is None:
            return system
        if self._chosen_b.dtype.kind == "c":
            return None
        return replace(system, rhs=np.array([Fraction(str(x)) for x in self._chosen_b.tolist()]))


def _widened(A: BandedMatrix, p: int, q: int) -> BandedMatrix:
    if p <= A.p and q <= A.q:
        return A
    wide = zero_band(A.n, p, q, A.ab.dtype)
    wide.ab[q - A.q : q + A.p + 1] = A.ab
    return wide
