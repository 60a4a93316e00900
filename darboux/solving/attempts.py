"""The plan says which attempts to make, in which order, and when to give up."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, arithmetic_of, choose_dtype, scalars, widened
from darboux.base.ordering import Orderings
from darboux.factor.starts import PRESETS, as_start, uneven_start
from darboux.kernels.payoff import LARGE, operations
from darboux.solving.padding import has_gaps
from darboux.solving.results import Attempt, Start

PADDINGS = (1e-8, 1e-4)
_UNCOMPILED = 500  # An operation in fractions or float16 costs this many compiled ones.


def plan_for(
    A: Orderings, b: Array, start: Any, upper_start: Any, arithmetic: str | None
) -> "AttemptPlan":
    """Check the arguments of `solve`, and return its plan."""
    given: dict[str, Start] = {}
    typed = []
    asked = {"lower": start, "upper": upper_start}
    for (side, value), width in zip(asked.items(), A.widths("stored"), strict=True):
        if value is not None:
            A.require("stored")
            typed.append(as_start(value, width, side))
            is_preset = isinstance(value, str) and value in PRESETS
            given[side] = value if is_preset else tuple(scalars(typed[-1]))
    chosen = arithmetic_of(choose_dtype(arithmetic, A.values, b, *typed))
    return AttemptPlan(A, arithmetic or widened(chosen, b.dtype), given)


class AttemptPlan:
    """This yields the attempts for one matrix. A side whose start was `given` always keeps it."""

    def __init__(self, A: Orderings, arithmetic: str, given: Mapping[str, Start] = {}) -> None:
        self._A, self.arithmetic, self.given = A, arithmetic, given
        self._zero_pivot_orderings: set[str] = set()

    def __iter__(self) -> Iterator[Attempt]:
        spent = 0
        seen: set[Attempt] = set()
        cost_factor = _UNCOMPILED if self.arithmetic in ("exact", "float16") else 1
        for name, padding in self._starts():
            for ordering in self._orderings():
                attempt = self._attempt(ordering, name, padding)
                if attempt in seen or ordering in self._zero_pivot_orderings:
                    continue
                cost = self._work(ordering) * (4 if name == "golden" else cost_factor)
                is_wide = cost_factor == 1 and max(self._A.widths(ordering)) > limits.WIDE_BAND
                budget = limits.WIDE_ATTEMPTS_WORK if is_wide else limits.ATTEMPTS_WORK
                if seen and spent + cost > budget:
                    continue
                if padding and not has_gaps(self._A.band(ordering)):
                    continue
                spent += cost
                seen.add(attempt)
                yield attempt
        narrowest = min(self._orderings(), key=self._work)
        yield Attempt("lapack", narrowest, exact=self.arithmetic == "exact")

    def abandon(self, ordering: str) -> None:
        """Skip an ordering in which A = LU has failed, since no start can mend that."""
        self._zero_pivot_orderings.add(ordering)

    def _starts(self) -> list[tuple[str, float]]:
        first = [start for start in self.given.values() if isinstance(start, str)]
        if self.arithmetic in ("exact", "float16"):  # These have no complex numbers.
            return [(name, 0.0) for name in (*first, "zeros", "ones", "uneven") if name != "golden"]
        unpadded = [(name, 0.0) for name in (*first, "zeros", "golden", "ones")]
        return unpadded + [("golden", delta) for delta in PADDINGS if not self.given]

    def _attempt(self, ordering: str, name: str, padding: float) -> Attempt:
        def side(which: str, width: int) -> Start:
            if width < 2:
                return ()
            return self.given.get(which, tuple(uneven_start(width)) if name == "uneven" else name)

        p, q = self._A.widths(ordering)
        exact = self.arithmetic == "exact"
        return Attempt(
            "darboux", ordering, side("lower", p), side("upper", q), padding, exact=exact
        )

    def _orderings(self) -> Iterator[str]:
        """Yield the likelier ordering first. The other is not looked at until that has failed."""
        if self.given or max(self._A.widths("stored")) < 2:
            yield "stored"
        else:
            yield self._first
            yield from self._second("rcm" if self._first == "stored" else "stored", self._first)

    def _second(self, ordering: str, first: str) -> list[str]:
        """List the other ordering too, unless it is costly and far costlier than the first."""
        is_cheap = self._work(ordering) <= max(LARGE, 8 * self._work(first))
        return [ordering] if is_cheap and self._A.fits(ordering) else []

    @cached_property
    def _first(self) -> str:
        return first_ordering(self._A)

    def _work(self, ordering: str) -> int:
        return _work(self._A, ordering)


def first_ordering(A: Orderings) -> str:
    """Reorder at once only a band that is past the limits, or mostly empty and so made narrower."""
    p, q = A.widths("stored")
    if max(p, q) < 2:
        return "stored"
    if not A.fits("stored"):
        return "rcm"
    is_mostly_empty = 2 * np.count_nonzero(A.values) < A.n * (p + q + 1)
    return "rcm" if is_mostly_empty and 2 * _work(A, "rcm") < _work(A, "stored") else "stored"


def _work(A: Orderings, ordering: str) -> int:
    return operations(A.n, sum(A.widths(ordering)) + 1)
