"""The solutions for all of a file's right-hand sides, under the file's own names."""

from collections.abc import Sequence
from html import escape

import numpy as np

from darboux.base import Array, approximate
from pages.figures import residuals
from pages.figures.charts import Spec, axis, series
from pages.figures.palette import SYMBOLS, lower_colour

MOST_LINES = 24  # Six colours and four markers tell so many apart.
_MOST_TICKS = 30
_LONGEST = 24


def solutions(x: Array, chosen: int, unknowns: Sequence[str], names: Sequence[str]) -> Spec:
    """Plot each column of x. The chosen one is always among them."""
    spec, (n, width) = residuals.solution(x[:, chosen]), x.shape
    if width > 1:
        shown = sorted({*range(min(width, MOST_LINES) - (chosen >= MOST_LINES)), chosen})
        spec["data"] = [
            line for place, k in enumerate(shown) for line in _lines(x[:, k], names[k], place)
        ]
    if 0 < len(unknowns) <= _MOST_TICKS:
        ticks = {"tickvals": list(range(n)), "ticktext": list(map(_as_text, unknowns))}
        spec["layout"]["xaxis"] = axis("Unknown", **ticks)
    return spec


def _lines(x: Array, name: str, place: int) -> list[Spec]:
    values, rows, name = approximate(x), np.arange(len(x)), _as_text(name)
    colour, marker = lower_colour(place + 1), {"symbol": SYMBOLS[place // 6]}
    if values.dtype.kind != "c":
        return [series(name, rows, values, colour, marker=marker)]
    return [
        series(f"{name}, real part", rows, values.real, colour, marker=marker),
        series(
            f"{name}, imaginary part",
            rows,
            values.imag,
            colour,
            marker=marker,
            line={"dash": "dot"},
        ),
    ]


def _as_text(name: str) -> str:
    """Plotly would take tags in a name for its own markup."""
    return escape(name if len(name) <= _LONGEST else f"{name[: _LONGEST - 1]}…", quote=False)
