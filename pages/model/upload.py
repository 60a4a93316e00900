"""A user's own system, with what was read from the file and how it was solved."""

import io
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base import Array, BandedMatrix, InputError, Orderings, within_limits
from darboux.reading import LoadedSystem, ReadOptions, read_as
from darboux.solving import Attempt, Solution, padded, run_attempts

ORDERINGS = {"stored": "As in the file", "rcm": "Reverse Cuthill–McKee"}


@dataclass(frozen=True)
class ReadRequest:
    """This says what to read and how. Pasted text is a `str`, and a file is `bytes`."""

    name: str
    data: bytes | str = field(repr=False)
    rhs: bytes | str | None = field(default=None, repr=False)
    symmetric: bool = False
    options: ReadOptions = field(default_factory=ReadOptions)

    def read(self, exact: bool = False) -> LoadedSystem:
        data, rhs = (io.StringIO(x) if isinstance(x, str) else x for x in (self.data, self.rhs))
        assert data is not None
        return read_as(data, self.options, rhs=rhs, exact=exact, symmetric=self.symmetric or None)


class Upload:
    """An uploaded system belongs to one viewer's session, and is equal only to itself."""

    def __init__(self, request: ReadRequest, permutation: Array | None = None) -> None:
        self.request, self.name, self.system = request, request.name, request.read()
        self.matrix, self.b = self.system.matrix, self.system.rhs
        self.n = int(self.matrix.shape[0])
        if permutation is not None and not np.array_equal(np.sort(permutation), np.arange(self.n)):
            raise InputError(
                f"The problem file’s permutation does not list the {self.n:,} rows once each. "
                "Download the file again."
            )
        self.A = (
            self.system.orderings if permutation is None else Orderings(self.matrix, permutation)
        )
        self.bands = {name: self.A.widths(name) for name in ORDERINGS}
        self.is_problem_file = False
        self.outcome: Solution | LinAlgError | InputError | None = None

    def solve(self, progress: Callable[[str], object]) -> None:
        try:
            self.outcome = run_attempts(self.A, self.system.rhs_or_row_sums(), progress=progress)
        except (LinAlgError, InputError) as error:
            self.outcome = error.with_traceback(None)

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
        return A, padded(A, padding), order

    def rhs(self, exact: bool) -> Array:
        b = self.exact.rhs if exact and self.exact else self.b
        assert b is not None
        return b

    def starts(self, ordering: str) -> tuple[Any, Any]:
        """Return the starting data that solved the system in this ordering, or else zeros."""
        attempt = self.successful_attempt
        if not attempt or attempt.ordering != ordering:
            return "zeros", "zeros"
        return attempt.start, attempt.upper_start

    @cached_property
    def exact(self) -> LoadedSystem | None:
        """Read the file again in fractions, so that 0.1 is 1/10. Complex files give None."""
        try:
            return self.request.read(exact=True)
        except InputError:
            return None
