"""The starting data are the p(p−1)/2 cells of the γ table that may be chosen freely."""

import cmath
import math
from fractions import Fraction
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, Scalar, as_numbers, convert
from darboux.base.errors import InputError
from darboux.base.notation import count, gamma_name
from darboux.base.parsing import quote
from darboux.factor.steps import gamma_index

PRESETS = ("zeros", "ones", "golden")


def start_cells(p: int) -> list[tuple[int, int]]:
    """List the cells (m, s) with m + s ≤ p, by rising k."""
    return [(m, s) for m in range(1, p) for s in range(1, p - m + 1)]


def start_indices(p: int) -> list[int]:
    return [gamma_index(p, m, s) for m, s in start_cells(p)]


def preset(name: str, p: int) -> list[Scalar]:
    if name == "golden":
        turn = (math.sqrt(5) - 1) / 2
        return [cmath.exp(2j * math.pi * s * turn) for _, s in start_cells(p)]
    return [{"zeros": 0, "ones": 1}[name]] * (p * (p - 1) // 2)


def random_start(p: int, seed: int) -> list[Fraction]:
    """Draw tenths from −3 to 3, none of them zero. Links depend on these exact numbers."""
    draws = np.random.RandomState(seed).randint(0, 60, len(start_cells(p)))
    return [Fraction(int(t) - 30 + int(t >= 30), 10) for t in draws]


def uneven_start(p: int) -> list[Fraction]:
    """Return values from ½ to 1½ in no simple ratio, for when zeros and ones break down."""
    return [Fraction(49 + 60 * k % 97, 97) for k in start_indices(p)]


def as_start(start: Any, p: int, side: str = "lower") -> Array:
    """Check a preset's name, one number or a sequence, and give one value for each cell."""
    argument, width = ("start", "p") if side == "lower" else ("upper_start", "q")
    if isinstance(start, str) and start in PRESETS:
        return np.array(preset(start, p))
    if isinstance(start, str) and start.isalpha() and start not in ("i", "j"):
        raise InputError(
            f"There is no {argument} called {quote(start)}. Use {', '.join(PRESETS)} or best, "
            "one number, or a sequence of numbers."
        )
    values = as_numbers(start, argument)
    if values.ndim == 0:
        return np.full(p * (p - 1) // 2, values[()], dtype=values.dtype)
    if values.shape != (p * (p - 1) // 2,):
        names = [gamma_name(k, side) for k in start_indices(p)]
        given = count(len(values), "value") if values.ndim == 1 else f"shape {values.shape}"
        listed = ", ".join(names if len(names) <= 10 else [*names[:4], "…", names[-1]])
        remedy = f"Give {listed} in a flat list, or one number for all" if names else "Leave it out"
        raise InputError(
            f"{argument} has {given}, but {width} = {p} takes "
            f"{count(len(names), 'starting value')}. {remedy}."
        )
    return values.copy()  # A large factorization reads them later, when the caller's may differ.


def round_start(values: Array, dtype: np.dtype[Any], p: int, side: str) -> Array:
    """Round checked starting values to `dtype`. One that does not fit is named by its γ."""
    return convert(values, dtype, lambda index: gamma_name(start_indices(p)[index[0]], side))
