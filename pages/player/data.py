"""Everything that the player shows, taken from the solver's steps. The browser only lays it out."""

from contextlib import suppress
from typing import Any

from numpy.linalg import LinAlgError

from darboux.base import (
    EXACT_DIGITS,
    BandedMatrix,
    InputError,
    by_rows,
    factor_name,
    leading,
    short,
)
from darboux.factor import (
    Factors,
    PartialTables,
    difference,
    elimination_terms,
    factor_band,
    partial_product,
    partial_tables,
    preset,
    start_cells,
)
from pages.figures.palette import DARBOUX, factor_colours
from pages.model.built import BuiltProblem
from pages.player.table import table_data

_WINDOW = 8  # The player shows this many rows of a matrix at a time.
# These starts are tried after a breakdown. Whole numbers keep the table fit for a blackboard.
REMEDIES = {
    "ones": "Start from ones",
    "zeros": "Start from zeros",
    "2": "Start from twos",
    "3": "Start from threes",
    "golden": "Use the golden start",
}


def player_data(built: BuiltProblem) -> dict[str, Any]:
    partial = built.leading_tables
    messages = {error.side: str(error) for error in partial.breakdowns}
    A = leading(built.A, partial.tables[0].n)
    assert partial.U is not None
    content: dict[str, Any] = {
        "tables": [
            table_data(table, messages.get(table.side, ""), A if A.q <= 1 else None)
            | {"remedy": _remedy(built, A, table.side) if table.broken else None}
            for table in partial.tables
        ],
        "U": [list(map(short, row)) for row in partial.U.tolist()],
        "eliminated": [list(elimination_terms(A.p, A.q, below)) for below in range(A.p + 1)],
        "arithmetic": built.arithmetic,
        "isCut": bool(partial.cut),
        "A": _band(A) | {"name": "A", "colour": DARBOUX},
        "factors": _factors(partial, A.p, A.q),
    }
    if not partial.breakdowns:
        # The closing product shows a corner, for which a corner's factors are enough.
        block = leading(A, max(_WINDOW, A.p + 1, A.q + 1))
        with suppress(LinAlgError):
            f = factor_band(block, built.start, built.upper_start, built.arithmetic)
            content["product"] = _product(block, f, built.A.n, not partial.cut)
    return content


def _remedy(built: BuiltProblem, A: BandedMatrix, side: str) -> dict[str, str] | None:
    """Find a start with which this side of the table is complete."""
    width = A.p if side == "lower" else A.q
    for name, label in REMEDIES.items():
        values = [int(name)] * len(start_cells(width)) if name.isdigit() else preset(name, width)
        arithmetic = "float64" if name == "golden" else built.arithmetic
        starts = {"lower": built.start, "upper": built.upper_start} | {side: values}
        with suppress(InputError):
            tried = partial_tables(A, starts["lower"], starts["upper"], arithmetic, EXACT_DIGITS)
            if all(error.side != side for error in tried.breakdowns) and not tried.cut:
                return {"preset": name, "label": label}
    return None


def _band(A: BandedMatrix) -> dict[str, Any]:
    """Row i holds the texts of A[i, i − p … i + q]."""
    return {"p": A.p, "q": A.q, "rows": [list(map(short, row)) for row in by_rows(A).tolist()]}


def _factors(partial: PartialTables, p: int, q: int) -> list[dict[str, Any]]:
    """Say which column of which table lies beside each factor's diagonal."""
    lower = [{"name": factor_name("L", s), "side": "lower", "s": s} for s in range(1, p + 1)]
    first = partial.first_upper_factor()
    pivots = {"name": first.name, "side": "upper", "s": q * (q > 1), "hasPivots": True}
    pivots["off"] = [short(x) for x in first.off.tolist()] if q else []
    rest = [{"name": factor_name("U", j), "side": "upper", "s": q + 1 - j} for j in range(2, q + 1)]
    factors = zip([*lower, pivots, *rest], factor_colours(p, q), strict=True)
    return [factor | {"colour": colour} for factor, colour in factors]


def _product(A: BandedMatrix, f: Factors, n: int, is_complete: bool) -> dict[str, Any]:
    """A may be a corner of a matrix of n rows, and then nothing is claimed for the rest."""
    factors, (_, error) = f.lower + f.upper, difference(A, f)
    names = [factor.name for factor in factors]
    name = "".join(names if len(names) <= 5 else [names[0], " ⋯ ", names[-1]])
    corner = f"{A.n}×{A.n} corner"
    whole = "A" if A.n == n else f"A’s top left {corner}"
    rounding = f"Multiplied out in {f.arithmetic}, the factors miss {whole} by {short(error, 1)}"
    return _band(partial_product(f, len(factors), A.n) if error else A) | {
        "name": f"{name} {'≈' if error else '='} {'A' if is_complete else f'A’s {corner}'}",
        "colour": DARBOUX,
        "about": f"{rounding} of its size."
        if error
        else f"Multiplied out, the factors give exactly {whole}.",
    }
