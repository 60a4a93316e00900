"""`solve` returns the answer, how far to trust it, and the attempts that led to it."""

import math
from dataclasses import dataclass, field
from typing import TypeAlias

from darboux.base.arithmetic import Array, Scalar
from darboux.base.notation import count, short

Start: TypeAlias = str | tuple[Scalar, ...]  # a preset's name or the values, as `factorize` takes

_NAMES = {"zeros": "zeros", "ones": "ones", "golden": "the golden start"}
_TIMES = ("without refinement", "after one refinement")
_WORDS = {2: "two", 3: "three", 4: "four", 5: "five"}


@dataclass(frozen=True)
class Attempt:
    """This is one try at the system. `str(attempt)` describes it in a sentence."""

    method: str  # "darboux", or "lapack" for elimination with row exchanges
    ordering: str = "stored"  # or "rcm", for reverse Cuthill–McKee
    start: Start = ()
    upper_start: Start = ()
    padding: float = 0.0
    refinements: int = 0
    backward_error: float = math.inf  # ∞ if it gave no x
    solved: bool = False
    failure: str = ""  # what stopped it, as in "broke down at γ₁₇"
    exact: bool = False  # It ran in fractions, where LAPACK itself takes no part.

    def __str__(self) -> str:
        return f"{self.subject} {self._outcome()}."

    @property
    def subject(self) -> str:
        """This names the start and the matrix, as in “Zeros on the reordered matrix”."""
        changes = ["reordered"] * (self.ordering == "rcm") + ["padded"] * (self.padding > 0)
        text = self._method_name()
        if changes:
            text += f" on the {' and '.join(changes)} matrix"
        if self.padding:
            text += f" (δ = {short(self.padding)})"
        return text[0].upper() + text[1:]

    @property
    def is_golden(self) -> bool:
        return "golden" in (self.start, self.upper_start)

    def _method_name(self) -> str:
        if self.method == "lapack":
            if self.exact:
                return "exact elimination with row exchanges"
            return "LAPACK's band LU with row exchanges"
        lower, upper = (_name(start) for start in (self.start, self.upper_start))
        if lower and upper and lower != upper:
            return f"{lower}, with {upper} for the upper side,"
        return lower or upper or "the Darboux factors"

    def _outcome(self) -> str:
        if self.failure:
            return self.failure
        k = self.refinements
        after = _TIMES[k] if k < 2 else f"after {_WORDS.get(k, k)} refinements"
        if self.solved:
            return "worked" if self.exact else f"worked {after}"
        return f"left a backward error of {short(self.backward_error, 2)} {after}"


@dataclass(frozen=True, eq=False)
class Solution:
    """This holds x and how far it can be trusted. Of several right-hand sides, the worst counts."""

    x: Array = field(repr=False)
    method: str
    backward_error: float  # ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞)
    condition: float  # an estimate of ‖A‖∞‖A⁻¹‖∞
    error_bound: float  # on ‖x − A⁻¹b‖∞ / ‖x‖∞
    digits: float  # a whole number, counted from x's largest entry; ∞ in exact arithmetic
    attempts: tuple[Attempt, ...] = field(repr=False)
    warning: str | None = None


def _name(start: Start) -> str:
    if isinstance(start, str):
        return _NAMES[start]
    if not start:
        return ""
    shown = [short(value) for value in start[:3]] + ["…"] * (len(start) > 3)
    values = f" ({count(len(start), 'value')})" if len(start) > 3 else ""
    return f"the start {', '.join(shown)}{values}"
