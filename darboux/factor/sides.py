"""A matrix and its starting data give a γ table for the lower side, and for the upper if q > 1."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, arithmetic_of, choose_dtype
from darboux.base.banded import BandedMatrix, astype, leading
from darboux.base.errors import BreakdownError, InputError, RangeError, ZeroPivotError
from darboux.base.limits import PAPER_FORMULA_P
from darboux.factor.bidiagonal import Bidiagonal, upper_factors
from darboux.factor.lu import band_lu, unit_transpose
from darboux.factor.starts import PRESETS, as_start, round_start, uneven_start
from darboux.factor.table import GammaTable, fill_table
from darboux.kernels.recurrence import ALGORITHMS


class FactorInput:
    """This holds the checked arguments of `factorize`, with A rounded to the arithmetic.

    `starts` lists the starting data to try for each side. A given start is the only one.
    """

    def __init__(
        self,
        A: BandedMatrix,
        start: Any,
        upper_start: Any,
        arithmetic: str | None,
        algorithm: str = "peel",
        max_digits: int | None = None,
    ) -> None:
        _check_algorithm(algorithm, A)
        lower = [] if start is None else [as_start(start, A.p)]
        upper = [] if upper_start is None else [as_start(upper_start, A.q, "upper")]
        self.starts = {
            "lower": lower or _default_starts(A.p),
            "upper": upper or _default_starts(A.q),
        }
        if not upper and isinstance(start, str) and start in PRESETS:
            self.starts["upper"].insert(0, as_start(start, A.q))
        complex_starts = [values for values in self.starts["upper"] if values.dtype.kind == "c"]
        self.dtype = choose_dtype(arithmetic, A.ab, *lower, *upper, *complex_starts)
        # A real matrix keeps a real LU, whatever the starting data.
        self.A = astype(A, choose_dtype(arithmetic_of(self.dtype), A.ab))
        self.algorithm, self.max_digits = algorithm, max_digits

    def tables(self, L: Array, U: Array, side: str) -> Iterator[GammaTable]:
        """Yield a side's table from each start that works. If none does, raise the breakdown."""
        rows = (L if side == "lower" else unit_transpose(U)).astype(self.dtype, copy=False)
        failures = []
        for values in self.starts[side]:
            values = round_start(values, self.dtype, rows.shape[1] - 1, side)
            try:
                yield fill_table(rows, U[:, 0], values, side, self.algorithm, self.max_digits)
            except BreakdownError as error:
                failures.append(error)
        if len(failures) == len(self.starts[side]):
            if len(failures) > 1:
                failures[0].add_note(f"So did the {len(failures) - 1} other default starts.")
            raise failures[0]


@dataclass(frozen=True)
class PartialTables:
    """These are the tables as far as they exist. A zero pivot is their last cell."""

    tables: tuple[GammaTable, ...]
    breakdowns: tuple[BreakdownError, ...] = ()
    cut: LinAlgError | None = None  # This is why the tables end early.
    U: Array | None = None

    @property
    def n(self) -> int:
        """Count the rows. There is none if the first row is out of the arithmetic's range."""
        return self.tables[0].n if self.tables else 0

    def first_upper_factor(self) -> Bidiagonal:
        assert self.U is not None
        M = self.tables[1].values[:-1, 1:] if len(self.tables) > 1 else None
        return upper_factors(self.U, M)[0]


def partial_tables(
    A: BandedMatrix, start: Any, upper_start: Any, arithmetic: str, max_digits: int | None = None
) -> PartialTables:
    """Fill each side as far as it goes, whatever becomes of the other."""
    given = FactorInput(A, start, upper_start, arithmetic, max_digits=max_digits)
    A = given.A
    cut: LinAlgError | None = None
    while True:
        tables, breakdowns = [], []
        try:
            L, U = band_lu(A, max_digits, isinstance(cut, ZeroPivotError))
            for side in ("lower", "upper") if A.q > 1 else ("lower",):
                try:
                    tables.append(next(given.tables(L, U, side)))
                except BreakdownError as error:
                    tables.append(error.table)
                    breakdowns.append(error)
        except ZeroPivotError as error:
            A, cut = leading(A, error.row + 1), error
        except RangeError as error:
            if error.row == 0:
                return PartialTables((), cut=error)
            A, cut = leading(A, error.row), error
        else:
            return PartialTables(tuple(tables), tuple(breakdowns), cut, U)


def first_start(rows: Array, preset: str | None = None) -> Array:
    """Choose the first of a side's default starts that does not break down."""
    p = rows.shape[1] - 1
    starts = ([as_start(preset, p)] if preset in PRESETS else []) + _default_starts(p)
    for values in starts:
        dtype = np.result_type(rows, complex) if values.dtype.kind == "c" else rows.dtype
        with suppress(BreakdownError):
            fill_table(rows.astype(dtype), rows[:, 0], round_start(values, dtype, p, "lower"))
            return values
    return starts[0]


def _default_starts(p: int) -> list[Array]:
    starts = ("zeros", "ones", uneven_start(p)) if p > 1 else ("zeros",)
    return [as_start(start, p) for start in starts]


def _check_algorithm(algorithm: str, A: BandedMatrix) -> None:
    if not isinstance(algorithm, str) or algorithm not in ALGORITHMS:
        raise InputError(f'There is no algorithm {algorithm!r}. Use "peel" or "paper".')
    if algorithm == "paper" and max(A.p, A.q) > PAPER_FORMULA_P:
        raise InputError(
            f"The paper's formula doubles its work with each diagonal, so its limit is "
            f'p, q ≤ {PAPER_FORMULA_P}; here p = {A.p}, q = {A.q}. Use algorithm="peel".'
        )
