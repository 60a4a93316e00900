"""Explain the whole γ table by the entries of A, and L and the pivots by elimination.

With U at the right end of the network, A[i, j] is the sum over the paths from wire i to wire j.
The pivot of row j lies on wire j, and A[j−1, j] is a ramp down to it. This needs q ≤ 1.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from darboux.base.arithmetic import Scalar
from darboux.base.banded import BandedMatrix
from darboux.factor.steps import Step, gamma_index
from darboux.factor.table import GammaTable

Path = tuple[int, ...]


@dataclass(frozen=True)
class MatrixStep:
    """γ_k = (a − the products `terms` − A[j−1, j] times the products `descents`) / `divisor`.

    This is the formula of the paper's section 2, whose δ is the product of `divisor`. A pivot has
    s = 0, and its own path is level, so it has no divisor.
    """

    p: int = field(repr=False)
    q: int = field(repr=False)
    m: int
    s: int
    a: Scalar = None
    numerator: Scalar = None
    denominator: Scalar = None
    value: Scalar | None = None

    @property
    def k(self) -> int:
        return gamma_index(self.p, self.m, self.s)

    @property
    def entry(self) -> tuple[int, int]:
        """This is the row and column of `a` in A."""
        return self._in_l(self.m, self.s).entry if self.s else (self.m - 1, self.m - 1)

    @property
    def terms(self) -> tuple[Path, ...]:
        """These are the other paths that end through the pivot."""
        others = self._in_l(self.m, self.s).terms if self.s else ()
        return tuple((*path, self._pivot) for path in others)

    @property
    def descents(self) -> tuple[Path, ...]:
        """These paths climb one wire too high, and then take the ramp down."""
        i, j = self.entry
        if not self.q or j == 0 or i - j == self.p:
            return ()
        higher = self._in_l(i, self.p - (i - j))
        return *higher.terms, (higher.k, *higher.divisor)

    @property
    def divisor(self) -> Path:
        return (*self._in_l(self.m, self.s).divisor, self._pivot) if self.s else ()

    @property
    def _pivot(self) -> int:
        return gamma_index(self.p, self.entry[1] + 1, 0)

    def _in_l(self, m: int, s: int) -> Step:
        return Step(self.p, m, s, None, None, None, None)


def steps_from_a(A: BandedMatrix, table: GammaTable, steps: Sequence[Step]) -> Iterator[MatrixStep]:
    """Yield the pivots and the table's `steps` by rising k, up to any breakdown."""
    by_k = {step.k: step for step in steps}
    for k in range(1, (table.broken or table.size) + 1):
        m, s = table.position(k)
        if s == 0:
            pivot = table.gamma(k)
            yield MatrixStep(A.p, A.q, m, 0, A.ab[A.q, m - 1], pivot, 1, pivot)
        elif step := by_k.get(k):
            j = step.entry[1]
            with np.errstate(all="ignore"):
                # Each path of the cell's entry of L goes on through the pivot.
                top, bottom = (x * table.values[j, 0] for x in (step.numerator, step.denominator))
            yield MatrixStep(A.p, A.q, m, s, A.ab[A.q + m - j, j], top, bottom, step.value)


def elimination_terms(p: int, q: int, below: int) -> range:
    """Say what elimination subtracts from an entry A[i, j] with i − j = `below`.

    It is L[i, j−e]·U[j−e, j] for each of these e with e ≤ j. What is left is the pivot, if i = j,
    and otherwise L[i, j] times the pivot of column j.
    """
    return range(min(q, p - below), 0, -1)
