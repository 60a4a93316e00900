"""Every value of one starting cell at which the table breaks down, found from two tables.

The numerator of cell (m, s) is the divisor of cell (m + 1, s − 1). Down a column, the running
product of these numerators is a determinant, and so is affine in each single starting value t.
Two values of t therefore tell where each divisor vanishes.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, Scalar, choose_dtype, has_more_digits, scalars
from darboux.base.banded import BandedMatrix, as_banded, astype, leading
from darboux.base.errors import BreakdownError, InputError, RangeError, ZeroPivotError
from darboux.base.limits import BREAKDOWN_WORK
from darboux.base.notation import gamma_name, short
from darboux.factor.sides import first_start
from darboux.factor.starts import as_start, round_start, start_cells, start_indices
from darboux.factor.steps import gamma_index
from darboux.factor.table import fill_table
from darboux.kernels.recurrence import peel
from darboux.stability.theory import check_side, side_rows, typical_gamma

Cell = tuple[int, int]

# No one's breakdown values are these fractions. In floats, complex values keep clear of real ones.
EXACT_PROBES = (Fraction(746773, 1299709), Fraction(-1046527, 1114111), Fraction(2750159, 1398269))
FLOAT_PROBES = (0.57 + 0.82j, -0.94 + 0.61j, 0.23 - 1.13j)
ROUNDING = 1e-12  # Floats that differ by less than this share are taken to be equal.
SHORT_DIGITS = 200  # Fractions of this length cost little more than floats.
_EXACT_WORK = 8000  # At this N·(p+q)², the rows in fractions take a tenth of a second.


class BreakdownValue(NamedTuple):
    """From this starting value, the table first breaks down at γ_k, in this row."""

    k: int
    row: int
    value: Scalar


def breakdown_values(
    A: Any,
    side: str = "lower",
    max_digits: int | None = None,
    *,
    start: Any = None,
    vary: int | None = None,
) -> dict[int, Scalar]:
    """Map each k to the value of γ_vary from which the table first breaks down at γ_k.

    The side's other starting values are held at `start`, and `vary=None` is γ₂. The values are
    exact fractions unless A or the start is complex. `max_digits` caps the fractions of A = LU.
    Without it, a matrix whose fractions would take more than some seconds is refused at once.

    >>> values = breakdown_values([[1, 0, 0, 0], [3, 1, 0, 0], [2, 3, 1, 0], [0, 2, 3, 1]])
    >>> print(values[5], values[8])
    3 7/3
    """
    A = as_banded(A)
    width = A.p if check_side(side) == "lower" else A.q
    position = start_position(width, vary, side)
    given = [] if start is None else [as_start(start, width, side)]
    is_exact = _is_real(A, *(np.delete(values, position) for values in given))
    if is_exact and max_digits is None:
        _check_work(A, side, given[0] if given else as_start("zeros", width), position)
    L = side_rows(_rounded(A, is_exact), side, max_digits)
    held = given[0] if given else first_start(L) if width > 2 else np.zeros(1)
    found, _ = _breakdowns(L, held, position, side)
    return {k: value for k, _, value in found}


def _check_work(A: BandedMatrix, side: str, held: Array, position: int) -> None:
    """Refuse fractions that would take long. Their length grows by about as much in each row."""
    L = _short_rows(A, side)
    found, rows = _breakdowns(L, held, position, side, SHORT_DIGITS)
    numbers = [*L[rows - 1], *(breakdown.value for breakdown in found)]
    digits = math.log10(max(max(abs(x.numerator), x.denominator) for x in numbers)) * A.n / rows
    if rows > 1 and A.n * ((L.shape[1] - 1) * digits) ** 2 > BREAKDOWN_WORK:
        raise InputError(
            f"In {A.n:,} rows the exact values would reach about {short(digits, 1)} digits, which "
            "takes too long. Give the leading rows of A, or A as a complex array to compute in "
            "floats. Giving max_digits lifts this limit."
        )


def quick_breakdowns(
    A: BandedMatrix, side: str, start: Sequence[Scalar], position: int, exact: bool = True
) -> list[BreakdownValue]:
    """List the values in fractions for as many rows as those stay short, and then in floats."""
    held = as_start(start, A.p if side == "lower" else A.q, side)
    first: list[BreakdownValue] = []
    rows = 0
    if exact and _is_real(A, np.delete(held, position)):
        first, rows = _breakdowns(_short_rows(A, side), held, position, side, SHORT_DIGITS)
    if rows == A.n:
        return first
    rest, _ = _breakdowns(side_rows(_rounded(A, False), side), held, position, side)
    return first + [found for found in rest if found.row >= rows]


def start_position(width: int, vary: int | None, side: str) -> int:
    """Return the place of γ_vary in a side's starting data."""
    indices = start_indices(width)
    if not indices:
        raise InputError(
            f"The {side} side has no starting value to vary, since that takes two diagonals or "
            f"more, and it has {width}. Choose the other side, or a wider band."
        )
    if vary is None:
        return 0
    if not isinstance(vary, Integral) or vary not in indices:
        raise InputError(
            f"vary is {vary!r}, which is not the k of a starting value such as "
            f"{gamma_name(2, side)}. Choose one of {', '.join(map(str, indices[:15]))}."
        )
    return indices.index(vary)


def numerators(
    L: Array, start: Sequence[Scalar], max_digits: int | None = None
) -> tuple[dict[Cell, Scalar], int]:
    """Fill a table, and return each numerator before any breakdown.

    The second result is the row where the fractions grew too long, or else N.
    """
    p, found = L.shape[1] - 1, dict[Cell, Scalar]()

    def divide(m: int, s: int, numerator: Scalar, divisor: Scalar) -> Scalar:
        g = numerator if numerator == 0 else numerator / divisor
        if L.dtype != object and not cmath.isfinite(g):
            raise OverflowError
        found[m, s] = numerator
        return g

    cells = dict(zip(start_cells(p), start, strict=True))
    with suppress(ArithmeticError):
        for m, row in enumerate(peel(map(scalars, L), p, cells, divide), start=1):
            if max_digits and any(has_more_digits(g, max_digits) for g in row):
                return found, m + 1
    return found, len(L)


def _breakdowns(
    L: Array, held: Array, position: int, side: str, max_digits: int | None = None
) -> tuple[list[BreakdownValue], int]:
    """Return the breakdown values by rising k, and the row before which they are complete."""
    p, is_exact = L.shape[1] - 1, L.dtype == object
    held = held.copy()
    held[position] = 0
    is_real = _is_real(BandedMatrix(0, p, L.T), held)
    dtype = np.dtype(object if is_exact else complex)
    start = scalars(round_start(held.real if is_real else held, dtype, p, side))
    centre, spread = (0.0, 1.0) if is_exact else typical_gamma(L)
    probes = EXACT_PROBES if is_exact else [centre + spread * z for z in FLOAT_PROBES]

    def start_at(t: Scalar) -> list[Scalar]:
        return [*start[:position], t, *start[position + 1 :]]

    table, rows = numerators(L, start_at(probes[0]), max_digits)
    L = L[:rows]
    tables = [table, numerators(L, start_at(probes[1]))[0]]
    if first_irregular_row(table) is not None:
        tables.append(numerators(L, start_at(probes[2]))[0])
    zeros = dict(_zeros(tables, probes, 0 if is_exact else ROUNDING))

    found: dict[Scalar, BreakdownValue | None] = {}
    for (m, s), numerator in table.items():
        t = zeros.get((m - 1, s + 1))
        if t is None or numerator == 0:
            continue
        t = t.real if is_real else t
        key = t if is_exact else complex(np.round(t / spread, 12))
        if key in found:
            continue
        found[key] = BreakdownValue(gamma_index(p, m, s), m, t)
        if is_exact and zeros.get((m, s)) == t:  # This 0/0 is taken as 0, and the table goes on.
            found[key] = _by_filling(L, start_at(t), t)
    return sorted(filter(None, found.values()), key=lambda item: item.k), rows


def first_irregular_row(table: dict[Cell, Scalar]) -> int | None:
    """Find the first row from which the products need not be affine.

    That is where a cell beyond the first column is 0/0 for every t, and so starts afresh from 0.
    """
    return next((m + 1 for (m, s), numerator in table.items() if s > 2 and numerator == 0), None)


def _zeros(
    tables: list[dict[Cell, Scalar]], probes: Sequence[Scalar], tolerance: float
) -> Iterator[tuple[Cell, Scalar]]:
    """Yield each numerator that depends on t, with the t at which it is zero."""
    (t0, t1, t2), irregular = probes, first_irregular_row(tables[0])
    ratios: dict[int, Scalar] = {}
    for m, s in tables[0]:
        values = [table.get((m, s), 0) for table in tables]
        if s == 1 or 0 in values:
            continue
        step = values[1] / values[0]
        ratio = ratios[s] = ratios.get(s, 1) * step
        if abs(step - 1) <= tolerance / 1000:
            continue
        if irregular is not None and m >= irregular:
            # The numerator alone is still a quotient of affine functions, fixed by three values.
            other = values[2] / values[0]
            if abs(other - step) <= tolerance**0.5:
                continue
            ratio = step * (1 - other) / (step - other) * (t1 - t2) / (t0 - t2)
        if abs(ratio - 1) > tolerance:
            yield (m, s), (t0 * ratio - t1) / (ratio - 1)


def _by_filling(L: Array, start: list[Scalar], t: Scalar) -> BreakdownValue | None:
    try:
        fill_table(L, L[:, 0], np.array(start, object))
    except BreakdownError as error:
        return BreakdownValue(error.gamma_index, error.table.position(error.gamma_index)[0], t)
    return None


def _short_rows(A: BandedMatrix, side: str) -> Array:
    """Return the side's leading rows, as far as A = LU has short fractions."""
    A = leading(A, max(_EXACT_WORK // (A.p + A.q) ** 2, 1))
    while True:
        try:
            return side_rows(_rounded(A, True), side, SHORT_DIGITS)
        except (RangeError, ZeroPivotError) as error:
            if error.row == 0:
                return np.full((1, (A.p if side == "lower" else A.q) + 1), Fraction(1))
            A = leading(A, error.row)


def _is_real(A: BandedMatrix, *starts: Array) -> bool:
    return A.ab.dtype.kind != "c" and not any(np.iscomplex(values).any() for values in starts)


def _rounded(A: BandedMatrix, is_exact: bool) -> BandedMatrix:
    return astype(A, choose_dtype("exact" if is_exact else "float64", A.ab))
