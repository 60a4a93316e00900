"""The γ table: the paper's Table 1, filled from L and the starting data."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from numbers import Integral

import numpy as np

from darboux.base.arithmetic import Array, Scalar, arithmetic_of, scalars, zeros
from darboux.base.banded import by_rows
from darboux.base.errors import BreakdownError, InputError
from darboux.base.notation import column_name, gamma_name
from darboux.factor.bidiagonal import lower_factors, multiply
from darboux.factor.starts import start_cells
from darboux.factor.steps import Step, divisor_cells, gamma_index
from darboux.kernels import dispatch
from darboux.kernels.recurrence import ALGORITHMS, Start


@dataclass(frozen=True, eq=False)
class GammaTable:
    """`values[m − 1, s]` is the cell in row m and column s; column 0 holds the pivots.

    The upper side's table has q in place of p and Vᵀ in place of L.
    """

    side: str
    algorithm: str
    start: tuple[Scalar, ...]
    L: Array = field(repr=False)
    values: Array = field(repr=False)
    broken: int | None = None  # The table broke down at this k.

    @property
    def n(self) -> int:
        return len(self.values)

    @property
    def p(self) -> int:
        return int(self.values.shape[1]) - 1

    @property
    def size(self) -> int:
        """This is the number of cells. Row N has its pivot only."""
        return gamma_index(self.p, self.n, 0)

    def position(self, k: int) -> tuple[int, int]:
        """Return the row m and the column s of γ_k."""
        row, s = divmod(k - 1, self.p + 1)
        return row + 1, s

    def is_known(self, k: int) -> bool:
        m, s = self.position(k)
        return self.broken is None or k < self.broken or s == 0 or m + s <= self.p

    def gamma(self, k: int) -> Scalar:
        if not isinstance(k, Integral) or not 1 <= int(k) <= self.size:
            raise InputError(f"The table has no cell {k!r}. Choose k from 1 to {self.size}.")
        if not self.is_known(k):
            raise InputError(
                f"{gamma_name(k, self.side)} was not computed. Choose k below {self.broken}."
            )
        return self.values.flat[k - 1]

    def steps(self, order: str = "row") -> list[Step]:
        """List the computed cells in "row" or "diagonal" order, up to any breakdown."""
        if order not in ("row", "diagonal"):
            raise InputError(f'There is no order {order!r}. Use "row" or "diagonal".')
        steps: list[Step] = []

        def record(m: int, s: int, numerator: Scalar, denominator: Scalar) -> Scalar:
            broken = gamma_index(self.p, m, s) == self.broken
            value = None if broken else self.values[m - 1, s]
            l = self.L[m, self.p - s + 1]
            steps.append(Step(self.p, m, s, l, numerator, denominator, value))
            if broken:
                raise BreakdownError
            return value

        with suppress(BreakdownError), np.errstate(all="ignore"):
            recurrence = ALGORITHMS[self.algorithm]
            for _ in recurrence(map(scalars, self.L), self.p, _start_by_cell(self), record):
                pass
        if order == "row" or not steps:
            return steps
        last = (steps[-1].diagonal, steps[-1].m)
        by_diagonal = sorted(steps, key=lambda step: (step.diagonal, step.m))
        return [step for step in by_diagonal if (step.diagonal, step.m) <= last]


def fill_table(
    L: Array,
    pivots: Array,
    start: Array,
    side: str = "lower",
    algorithm: str = "peel",
    max_digits: int | None = None,
) -> GammaTable:
    """Fill the table row by row, or raise a BreakdownError that holds the part before it."""
    table = GammaTable(side, algorithm, tuple(scalars(start)), L, zeros(L.shape, L.dtype))
    table.values[:, 0] = pivots
    for (m, s), value in zip(start_cells(table.p), start, strict=True):
        if m < table.n:
            table.values[m - 1, s] = value
    if stop := dispatch.peel(L, table.values, _start_by_cell(table), algorithm, max_digits):
        raise _breakdown(table, stop.m, stop.s, stop.divisor)
    return table


def table_of(pivots: Array, columns: list[Array], side: str, algorithm: str) -> GammaTable:
    """Lay out γ's that are known already."""
    n, p = len(pivots), len(columns)
    values = zeros((max(n, p), p + 1), pivots.dtype)  # A small N has starting cells below it.
    values[:n, 0], values[: n - 1, 1:] = pivots, np.column_stack(columns)
    start = np.array([values[m - 1, s] for m, s in start_cells(p)], pivots.dtype)
    L = by_rows(multiply(lower_factors(values[: n - 1, 1:]), p, 0, pivots))[:, ::-1]
    return GammaTable(side, algorithm, tuple(scalars(start)), L, values[:n])


def _breakdown(table: GammaTable, m: int, s: int, denominator: Scalar) -> BreakdownError:
    """Explain why cell (m, s) has no value."""
    k, side = gamma_index(table.p, m, s), table.side
    line, factor = "row" if side == "lower" else "column", column_name(side, table.p, s)
    place = f"{gamma_name(k, side)} ({line} {m} of {factor}) cannot be computed"
    other = "other starting data" if side == "lower" else "other upper starting data"
    zero_cells: tuple[int, ...] = ()
    if denominator == 0:
        zero_cells = tuple(j for j in divisor_cells(table.p, m, s) if table.gamma(j) == 0)
    if zero_cells:
        names = [gamma_name(j, side) for j in zero_cells]
        zero = " = ".join(names if len(names) <= 6 else [*names[:2], "…", names[-1]])
        message = f"{place}: a number other than 0 would be divided by zero, because {zero} = 0. "
        message += f"Choose {other}."
        if table.L[m - 1, -1] == 0 and m > table.p:
            message += " A's outermost diagonal has a zero here, so there may be none that work."
    else:
        cause = "its divisor underflows" if denominator == 0 else "it overflows"
        arithmetic = arithmetic_of(table.L.dtype)
        message = f"{place}: {cause} {arithmetic}. Choose {other}, or a wider arithmetic."
    error = BreakdownError(message)
    error.gamma_index, error.zeros, error.side = k, zero_cells, side
    error.table = replace(table, broken=k)
    return error


def _start_by_cell(table: GammaTable) -> Start:
    return dict(zip(start_cells(table.p), table.start, strict=True))
