"""What a handout is about: its matrix, its start and its arithmetic, in words."""

from collections.abc import Sequence
from typing import NamedTuple

from darboux.base.arithmetic import Scalar
from darboux.base.banded import BandedMatrix
from darboux.base.notation import equation, gamma_name
from darboux.factor.starts import preset, start_indices

_LISTED = 6  # This many starting values are written out.
_ROUNDING = 1e-6  # The golden start is still recognised after rounding to float32.


class Subject(NamedTuple):
    """The words are plain text, and may come from a user."""

    name: str
    A: BandedMatrix
    start: str
    arithmetic: str

    def facts(self) -> dict[str, str]:
        """Return one line of text for each label."""
        A = self.A
        return {
            "Matrix": f"{printable(self.name)}; N = {A.n:,}, p = {A.p}, q = {A.q}",
            "Start": self.start,
            "Arithmetic": "exact fractions" if self.arithmetic == "exact" else self.arithmetic,
        }


def printable(text: str) -> str:
    """Keep a user's text on one line."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def describe_starts(A: BandedMatrix, start: Sequence[Scalar], upper_start: Sequence[Scalar]) -> str:
    """Name the starting data of each side that has any."""
    sides = []
    if start:
        sides.append(_describe(start, A.p, "lower"))
    if upper_start:
        sides.append(f"on the upper side, {_describe(upper_start, A.q, 'upper')}")
    return "; ".join(sides) or "none is needed"


def _describe(values: Sequence[Scalar], p: int, side: str) -> str:
    for name in ("zeros", "ones"):
        if len(values) > 1 and list(values) == preset(name, p):
            return name
    if _is_golden(values, p):
        return "golden"
    cells = zip(start_indices(p)[:_LISTED], values, strict=False)
    listed = ", ".join(equation(gamma_name(k, side), value) for k, value in cells)
    return listed if len(values) <= _LISTED else f"{listed} and {len(values) - _LISTED} more"


def _is_golden(values: Sequence[Scalar], p: int) -> bool:
    # A fraction may be too large for a float, so its imaginary part is looked at first.
    pairs = zip(values, preset("golden", p), strict=True)
    return all(value.imag != 0 and abs(value - golden) < _ROUNDING for value, golden in pairs)
