"""As much of the γ tables as exists, for showing a factorization that may fail."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, Scalar, arithmetic_of, choose_dtype, convert
from darboux.base.banded import BandedMatrix, astype, leading
from darboux.base.errors import BreakdownError, RangeError, ZeroPivotError
from darboux.base.notation import gamma_name
from darboux.factor.lu import band_lu, unit_transpose
from darboux.factor.starts import as_start, start_indices
from darboux.factor.table import GammaTable, fill_table


@dataclass(frozen=True)
class PartialTables:
    """The lower table and, for q > 1, the upper one. There is none if the first pivot fails."""

    tables: tuple[GammaTable, ...]
    breakdowns: tuple[BreakdownError, ...] = ()
    cut: LinAlgError | None = None  # why the tables have fewer rows than A


def partial_tables(
    A: BandedMatrix,
    start: Sequence[Scalar],
    upper_start: Sequence[Scalar],
    arithmetic: str,
    max_digits: int | None = None,
) -> PartialTables:
    """Fill each side as far as it goes, whatever becomes of the other."""
    starts = {"lower": as_start(start, A.p), "upper": as_start(upper_start, A.q, "upper")}
    dtype = choose_dtype(arithmetic, A.ab, *starts.values())
    A = astype(A, choose_dtype(arithmetic_of(dtype), A.ab))

    def fill(rows: Array, pivots: Array, side: str) -> GammaTable | BreakdownError:
        names = [gamma_name(k, side) for k in start_indices(rows.shape[1] - 1)]
        values = convert(starts[side], dtype, lambda index: names[index[0]])
        try:
            return fill_table(rows.astype(dtype), pivots, values, side, "peel", max_digits)
        except BreakdownError as error:
            return error

    cut: LinAlgError | None = None
    while True:
        try:
            L, U = band_lu(A, max_digits)
            sides = [fill(L, U[:, 0], "lower")]
            if A.q > 1:
                sides.append(fill(unit_transpose(U), U[:, 0], "upper"))
        except (ZeroPivotError, RangeError) as error:
            if error.row == 0:
                return PartialTables((), cut=error)
            A, cut = leading(A, error.row), error
        else:
            tables = tuple(s.table if isinstance(s, BreakdownError) else s for s in sides)
            return PartialTables(tables, tuple(s for s in sides if isinstance(s, Exception)), cut)
