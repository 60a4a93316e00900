"""Everything that the player shows, taken from the solver's steps. The browser only lays it out."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

from numpy.linalg import LinAlgError

from darboux.base import EXACT_DIGITS, BandedMatrix, InputError, Scalar, forms, leading, short
from darboux.factor import difference, factor_band, partial_tables, preset, start_cells
from pages.model.built import BuiltProblem
from pages.model.limits import PLAYER_P, TYPED_N
from pages.model.own_matrix import typed_rows
from pages.model.problem import as_typed
from pages.player.network import network_data

_CORNER = 8  # The factors of so many rows are multiplied out at the end.
# These starts are tried after a breakdown. Whole numbers keep the table fit for a blackboard.
_REMEDIES = {
    "ones": "Start from ones",
    "zeros": "Start from zeros",
    "2": "Start from twos",
    "3": "Start from threes",
    "golden": "Use the golden start",
}


def has_network(built: BuiltProblem) -> bool:
    return bool(built.leading_tables.tables) and max(built.A.p, built.A.q) <= PLAYER_P


def player_data(built: BuiltProblem) -> dict[str, Any]:
    """Without a network to play, a small A stands alone, so that the cause can be mended."""
    content: dict[str, Any] = {"entries": _entries(built)}
    if not has_network(built):
        return content
    partial = built.leading_tables
    A = leading(built.A, partial.n)
    return content | {
        "network": network_data(A, partial),
        "arithmetic": built.arithmetic,
        "remedies": {error.side: _remedy(built, A, error.side) for error in partial.breakdowns},
        "hasSolver": built.problem.matrix in ("typed", "upload"),
        "closing": _closing(built, A),
    }


def _entries(built: BuiltProblem) -> dict[str, Any] | None:
    A = built.matrix.A
    if A.n > TYPED_N:
        return None
    typed = typed_rows(built.problem, built)
    rows = zip(A.toarray().tolist(), typed, strict=True)
    values = [list(map(_as_spelled, row, texts)) for row, texts in rows]
    return {"values": values, "typed": typed, "p": A.p, "q": A.q}


def _as_spelled(value: Scalar, typed: str) -> list[str]:
    """A decimal stays one in exact arithmetic too."""
    is_decimal = isinstance(value, Fraction) and "." in typed and "." in as_typed(value)
    return forms(float(value) if is_decimal else value)


def _remedy(built: BuiltProblem, A: BandedMatrix, side: str) -> dict[str, str] | None:
    """Find a start with which this side of the table is complete."""
    width = A.p if side == "lower" else A.q
    for name, label in _REMEDIES.items():
        values = [int(name)] * len(start_cells(width)) if name.isdigit() else preset(name, width)
        arithmetic = "float64" if name == "golden" else built.arithmetic
        starts = {"lower": built.start, "upper": built.upper_start} | {side: values}
        with suppress(InputError):
            tried = partial_tables(A, starts["lower"], starts["upper"], arithmetic, EXACT_DIGITS)
            if all(error.side != side for error in tried.breakdowns) and tried.n == A.n:
                return {"preset": name, "label": label}
    return None


def _closing(built: BuiltProblem, A: BandedMatrix) -> str:
    """Multiply out a corner's factors. Nothing is claimed for the rest of A."""
    if built.leading_tables.breakdowns or built.leading_tables.cut:
        return ""
    corner = leading(A, max(_CORNER, A.p + 1, A.q + 1))
    try:
        f = factor_band(corner, built.start, built.upper_start, built.arithmetic)
    except LinAlgError:
        return ""
    _, error = difference(corner, f)
    whole = "A" if corner.n == built.A.n else f"A’s top left {corner.n}×{corner.n} corner"
    if not error:
        return f"Multiplied out, the factors give exactly {whole}."
    miss = f"miss {whole} by {short(error, 1)} of its size"
    return f"Multiplied out in {f.arithmetic}, the factors {miss}."
