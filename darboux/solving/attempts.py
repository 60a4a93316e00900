"""Which attempts to make, in which order, and when to give up."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, arithmetic_of, choose_dtype, scalars
from darboux.factor.starts import PRESETS, as_start, uneven_start
from darboux.kernels.dispatch import LARGE, work
from darboux.solving.arranging import Orderings, has_gaps
from darboux.solving.results import Attempt, Start

PADDINGS = (1e-8, 1e-4)
_EFFORT = 10**10  # operations, after which no further attempt is begun
_UNCOMPILED = 500  # how much dearer an operation is in fractions or float16


class Remedies:
    """The attempts for one matrix. A side whose start was given keeps it in all of them."""

    def __init__(
        self, A: Orderings, b: Array, start: Any, upper_start: Any, arithmetic: str | None
    ) -> None:
        self._A = A
        self._hopeless: set[str] = set()
        asked = {"lower": start, "upper": upper_start}
        if any(_is_named(value, "best") for value in asked.values()):
            asked = _with_best(A, asked, arithmetic)
        self.given: dict[str, Start] = {}
        typed = []
        for (side, value), width in zip(asked.items(), A.widths("stored"), strict=True):
            if value is not None:
                A.require("stored")
                typed.append(as_start(value, width, side))
                self.given[side] = (
                    value if _is_named(value, *PRESETS) else tuple(scalars(typed[-1]))
                )
        self.arithmetic = arithmetic_of(choose_dtype(arithmetic, A.values, b, *typed))

    def __iter__(self) -> Iterator[Attempt]:
        spent = 0
        seen: set[Attempt] = set()
        dearness = _UNCOMPILED if self.arithmetic in ("exact", "float16") else 1
        for name, padding in self._starts():
            for ordering in self._orderings():
                attempt = self._attempt(ordering, name, padding)
                if attempt in seen or ordering in self._hopeless:
                    continue
                cost = self._work(ordering) * (4 if name == "golden" else dearness)
                if seen and spent + cost > _EFFORT:
                    continue
                if padding and not has_gaps(self._A.band(ordering)):
                    continue
                spent += cost
                seen.add(attempt)
                yield attempt

    def abandon(self, ordering: str) -> None:
        """A = LU failed in this ordering, which no start can mend."""
        self._hopeless.add(ordering)

    @property
    def narrowest(self) -> str:
        return min(self._orderings(), key=self._work)

    def _starts(self) -> list[tuple[str, float]]:
        first = [start for start in self.given.values() if isinstance(start, str)]
        if self.arithmetic in ("exact", "float16"):  # these have no complex numbers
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
        """The likelier ordering first. A full band is not reordered until it has failed."""
        if self.given or max(self._A.widths("stored")) < 2:
            yield "stored"
        elif self._is_reordered_first:
            yield "rcm"
            yield from self._second("stored", "rcm")
        else:
            yield "stored"
            yield from self._second("rcm", "stored")

    def _second(self, ordering: str, first: str) -> list[str]:
        """The other ordering too, unless it is both dear and far dearer than the first."""
        is_cheap = self._work(ordering) <= max(LARGE, 8 * self._work(first))
        return [ordering] if is_cheap and self._A.fits(ordering) else []

    @cached_property
    def _is_reordered_first(self) -> bool:
        A = self._A
        if not A.fits("stored"):
            return True
        is_hollow = 2 * np.count_nonzero(A.values) < A.n * (sum(A.widths("stored")) + 1)
        return bool(is_hollow) and 2 * self._work("rcm") < self._work("stored")

    def _work(self, ordering: str) -> int:
        return work(self._A.n, sum(self._A.widths(ordering)) + 1)


def _is_named(start: Any, *names: str) -> bool:
    return isinstance(start, str) and start in names


def _with_best(A: Orderings, asked: dict[str, Any], arithmetic: str | None) -> dict[str, Any]:
    from darboux.stability import best_start

    lower, upper = (None if _is_named(value, "best") else value for value in asked.values())
    try:
        best = best_start(A.band("stored"), arithmetic, start=lower, upper_start=upper)
    except LinAlgError:
        # No start works, so one is as good as another, and its attempt will tell why.
        return {side: "zeros" if _is_named(v, "best") else v for side, v in asked.items()}
    return {"lower": best.start, "upper": best.upper_start}
