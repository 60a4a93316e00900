"""A solve with the factors, written out entry by entry so that it can be shown."""

from dataclasses import dataclass

from darboux.base.arithmetic import Array, Scalar, approximate
from darboux.base.banded import BandedMatrix, leading
from darboux.factor.factors import Factors, cascade_rows
from darboux.factor.steps import gamma_index

Gamma = tuple[str, int]  # A cell is named by the side of its table and its k.


@dataclass(frozen=True)
class Substitution:
    """One row of a bidiagonal solve: value = (given − off·neighbour) / pivot.

    The row that a solve begins with has no neighbour, and only U⁽¹⁾ has pivots.
    """

    factor: int  # This counts from 0 in product order.
    row: int
    given: Scalar
    value: Scalar
    pivot: Scalar | None
    pivot_index: int  # The row's pivot is the γ with this k.
    neighbour_row: int | None = None
    neighbour: Scalar | None = None
    off: Scalar | None = None
    off_gammas: tuple[Gamma, ...] = ()  # These multiply to `off`. With q = 1, U's are no γ's.


def substitutions(f: Factors, b: Array, rows: int) -> list[Substitution]:
    """List the steps of the whole solve that fall in the leading rows, in the order taken."""
    stages, steps = cascade_rows(f, b, rows + 1), []
    for index, factor in enumerate(f.lower + f.upper):
        given, solved = stages[index], stages[index + 1]
        for i in range(min(rows, f.n))[factor.direction]:
            pivot = factor.diagonal[i] if index == f.p else None
            own = index, i, given[i], solved[i], pivot, gamma_index(f.p, i + 1, 0)
            j = i - 1 if factor.is_lower else i + 1
            if 0 <= j < f.n and (factor.is_lower or f.q):
                off = factor.off[min(i, j)]
                steps.append(Substitution(*own, j, solved[j], off, _off_gammas(f, index, i)))
            else:
                steps.append(Substitution(*own))
    return steps


def leading_product(A: BandedMatrix, x: Array, rows: int) -> Array:
    """Return the leading rows of Ax, exactly if x is in fractions and else in double precision."""
    block = leading(A, rows + A.q)
    if x.dtype != object:
        block, x = BandedMatrix(block.p, block.q, approximate(block.ab)), approximate(x)
    return (block @ x[: block.n])[:rows]


def _off_gammas(f: Factors, index: int, row: int) -> tuple[Gamma, ...]:
    if index < f.p:
        return (("lower", gamma_index(f.p, row, index + 1)),)
    if f.q == 1:
        return ()
    cell = "upper", gamma_index(f.q, row + 1, f.p + f.q - index)
    return (("lower", gamma_index(f.p, row + 1, 0)), cell) if index == f.p else (cell,)
