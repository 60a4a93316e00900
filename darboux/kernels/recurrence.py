"""The recurrences, over plain arithmetic: fractions, floats, or whole grids of starting data.

A matrix is given by its rows. For L, `row[d]` is L[m, m−d], so `row[0]` is 1.
g(m, s) is the entry (m, m−1) of L⁽ˢ⁾: row m, column s of the γ table. Numbers in brackets are
the paper's equations.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import combinations
from operator import mul
from typing import TypeAlias

from darboux.base.arithmetic import Scalar

Row: TypeAlias = Sequence[Scalar]
Start: TypeAlias = Mapping[tuple[int, int], Scalar]  # g(m, s) for m + s ≤ p
Divide: TypeAlias = Callable[[int, int, Scalar, Scalar], Scalar]  # m, s, numerator, divisor → g


def eliminate(A: Iterable[Row], p: int, q: int) -> Iterator[list[Scalar]]:
    """A = LU, which is (2). Each row holds columns i−p … i+q: L's part, then U's."""
    U: deque[Row] = deque(maxlen=p)
    for row in A:
        a = list(row)
        for d, u in enumerate(U, start=p - len(U)):
            a[d] = l = a[d] / u[0]
            for e in range(1, q + 1):
                a[d + e] = a[d + e] - l * u[e]
        yield a
        U.append(a[p:])


def peel(L: Iterable[Row], p: int, start: Start, divide: Divide) -> Iterator[list[Scalar]]:
    """Split off L = L⁽¹⁾T, then T = L⁽²⁾T′, …, to reach (12). Yield g(m, 1…p) for m = 1, 2, …"""
    rows = iter(L)
    above = [next(rows)] * p  # row m−1 of each stage's T; row 0 is the identity's in all of them
    for m, row in enumerate(rows, start=1):
        g = []
        for s in range(1, p + 1):
            w = p - s + 1  # the subdiagonals that are left
            T = above[s - 1]
            g.append(start[m, s] if m < w else divide(m, s, row[w], T[w - 1]))
            row = above[s - 1] = [row[0], *(row[d] - g[-1] * T[d - 1] for d in range(1, w))]
        yield g


def paper(L: Iterable[Row], p: int, start: Start, divide: Divide) -> Iterator[list[Scalar]]:
    """The paper's algorithm: g(m, s) = (l − sum of products) / Γ is (17), and Γ is (16)."""
    rows = iter(L)
    one = next(rows)[0]
    g: deque[list[Scalar]] = deque(maxlen=max(p, 1))  # g[j] is row m−j of the table

    def product(columns: Iterable[int], first: int) -> Scalar:
        factors = [g[j][sigma - 1] for j, sigma in enumerate(columns, start=first)]
        return reduce(mul, factors) if factors else one

    for m, row in enumerate(rows, start=1):
        g.appendleft([])
        for s in range(1, p + 1):
            if m + s <= p:
                g[0].append(start[m, s])
                continue
            numerator = row[p - s + 1]
            for sigma in paths(p, s):
                numerator = numerator - product(sigma, 0)
            g[0].append(divide(m, s, numerator, product(range(s + 1, p + 1), 1)))
        yield g[0]


def paths(p: int, s: int) -> Iterator[tuple[int, ...]]:
    """The columns σ₁ < σ₂ < … of each product in the sum of (17), in rows m, m−1, …

    The paper's condition σ₁ ≠ s leaves σ₁ < s, since p − s + 1 rising columns must fit below p.
    """
    for first in range(1, s):
        for rest in combinations(range(first + 1, p + 1), p - s):
            yield first, *rest


def substitute(diagonal: Row, off: Row, b: Row) -> Iterator[Scalar]:
    """Yield x for a lower bidiagonal matrix. Reversed, it is an upper one. See (14)."""
    yield (x := b[0] / diagonal[0])
    for i in range(1, len(b)):
        yield (x := (b[i] - off[i - 1] * x) / diagonal[i])


ALGORITHMS = {"peel": peel, "paper": paper}
