"""Both γ tables as one network, in which A[i, j] is the sum over the paths from wire i to wire j.

Its columns x = 0 … p + q are the ramps of L⁽¹⁾ … L⁽ᵖ⁾ going up, the pivots, and the ramps of
U⁽¹⁾ … U⁽ᑫ⁾ going down. The ramps of row m lie between wires m and m − 1, and its pivot on wire
m − 1. The paths that end before the pivots add up to L, and those that begin there to U.

With q = 1 the ramp down is the entry A[m − 1, m] itself, which takes the place of the pivot.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from math import comb
from typing import Literal, NamedTuple

import numpy as np

from darboux.base.arithmetic import Scalar
from darboux.base.banded import BandedMatrix
from darboux.factor.sides import PartialTables
from darboux.factor.table import GammaTable

Place = tuple[int, int]  # These are a cell's row m and its column x.
Path = tuple[Place, ...]
Source = Literal["a", "l"]  # The cells follow from A, or from L and U.


@dataclass(frozen=True)
class Paths:
    """These are the paths between the two wires whose entry fixes the cell (m, x).

    Only one of them uses the cell. So the cell is the entry less the other paths, divided by the
    rest of its own. From A that is the formula of the paper's section 2, and from L its (17).
    """

    p: int
    q: int
    source: Source
    m: int
    x: int

    @property
    def entry(self) -> tuple[int, int]:
        if self.x < self.p:
            return self.m, self.m - (self.p - self.x)
        if self.x > self.p:
            return self.m - (self.x - self.p), self.m
        return self.m - 1, self.m - 1

    @property
    def own(self) -> Path:
        """This path runs straight between the cell and the pivots."""
        return self._path(min(self.entry), range(self.x, self.p), range(self.p + 1, self.x + 1))

    def others(self) -> Iterator[Path]:
        """Yield the lowest first, so that a row near the top has the first of a later row's."""
        (i, j), own = self.entry, self.own
        for top in self._tops():
            ups = combinations(range(self.p), i - top)
            downs = combinations(range(self.p + 1, self.p + self.q + 1), j - top)
            paths = (self._path(top, up, down) for up, down in product(ups, downs))
            yield from (path for path in paths if path != own)

    @property
    def count(self) -> int:
        """Count all paths without listing them, since a wide band has millions."""
        i, j = self.entry
        return sum(comb(self.p, i - top) * comb(self.q, j - top) for top in self._tops())

    @property
    def reads(self) -> list[Place]:
        """List the other cells that lie on any of the paths."""
        (i, j), cells = self.entry, set[Place]()
        for top in self._tops():
            ups, downs = i - top, j - top
            # Each ramp of the leftmost path can move to the right, as far as its side has room.
            for m, x in self._path(top, range(ups), range(self.p + 1, self.p + 1 + downs)):
                room = self.p - ups if x < self.p else self.q - downs if x > self.p else 0
                cells.update((m, x + shift) for shift in range(room + 1))
        return sorted(cells - {(self.m, self.x)})

    def _tops(self) -> range:
        """A path climbs to one of these wires, and from there only descends."""
        i, j = self.entry
        highest = max(i - self.p, j - self.q, 0) if self.source == "a" else min(i, j)
        return range(min(i, j), highest - 1, -1)

    def _path(self, top: int, ups: Sequence[int], downs: Sequence[int]) -> Path:
        up = [(top + len(ups) - k, x) for k, x in enumerate(ups)]
        down = [(top + 1 + k, x) for k, x in enumerate(downs)]
        is_of_l = self.source == "l" and self.x < self.p
        pivot = [] if is_of_l or (self.q == 1 and down) else [(top + 1, self.p)]
        return *up, *pivot, *down


class NetworkStep(NamedTuple):
    """The cell is `numerator` / `denominator`. Past a breakdown of its side, both are None."""

    paths: Paths
    given: Scalar  # This is the entry of A, L or U.
    numerator: Scalar | None
    denominator: Scalar | None


def network_column(p: int, table: GammaTable, s: int) -> int:
    """Return the column x of a table's column s. The upper table is the lower one's mirror."""
    return p if s == 0 else s - 1 if table.side == "lower" else p + table.p + 1 - s


@np.errstate(all="ignore")
def network_steps(A: BandedMatrix, partial: PartialTables) -> dict[Source, list[NetworkStep]]:
    """List the cells that are not given, in the order in which they fill from L and from A.

    From L, one side fills by rows and then the other. From A, each row of the band is read up to
    the diagonal, then the column above it, and then the diagonal entry.
    """
    assert partial.U is not None
    p, q, U = A.p, A.q, partial.U
    from_l, from_a = list[NetworkStep](), list[NetworkStep]()
    for table in partial.tables:
        worked = {(step.m, step.s): step for step in table.steps()}
        for m, s in product(range(1, table.n), range(1, table.p + 1)):
            if m + s <= table.p:
                continue
            x, step = network_column(p, table, s), worked.get((m, s))
            paths = Paths(p, q, "a", m, x)
            i, j = paths.entry
            # A table's own steps leave out the pivot, through which the cell's path passes.
            pivot = U[min(i, j), 0]
            bare = (step.numerator, step.denominator) if step else (None, None)
            whole = (step.numerator * pivot, step.denominator * pivot) if step else bare
            from_a.append(NetworkStep(paths, A.ab[q + i - j, j], *whole))
            given, quotient = (table.L[i, i - j], bare) if i > j else (U[i, j - i], whole)
            from_l.append(NetworkStep(Paths(p, q, "l", m, x), given, *quotient))
    for i, pivot in enumerate(U[:, 0]):
        from_a.append(NetworkStep(Paths(p, q, "a", i + 1, p), A.ab[q, i], pivot, 1))
    from_a.sort(key=lambda step: (max(step.paths.entry), step.paths.x == p))
    return {"l": from_l, "a": from_a}


def elimination_terms(p: int, q: int, offset: int) -> range:
    """Say what elimination subtracts from an entry A[i, j] with j − i = `offset`.

    It is L[i, t]·U[t, j] with t = min(i, j) − e, for each of these e that leaves t ≥ 0. What is
    left is U[i, j] or, below the diagonal, L[i, j] times the pivot of column j.
    """
    return range(min(p + min(offset, 0), q - max(offset, 0)), 0, -1)
