"""The solutions for all of a file's right-hand sides, under the file's own names."""

from collections.abc import Sequence
from html import escape

import numpy as np

from darboux.base import Array, approximate
from pages.figures.charts import Spec, axis, figure, series, whole_axis
from pages.figures.palette import SYMBOLS, lower_colour

MOST_LINES = 24  # Six colours and four markers tell so many apart.
_MOST_TICKS = 30
_LONGEST = 24


def solutions(
    x: Array, unknowns: Sequence[str], names: Sequence[str], earlier: Array | None = None
) -> Spec:
    """Plot each column of x, over the faint lines of an `earlier` x."""
    n, traces = len(x), []
    for k, name in enumerate(names[:MOST_LINES]):
        traces += _lines(x.reshape(n, -1)[:, k], name, k)
        if earlier is not None:
            faint = {"opacity": 0.35, "showlegend": len(names) == 1}
            lines = _lines(earlier.reshape(n, -1)[:, k], f"{name}, earlier", k)
            traces = [line | faint for line in lines] + traces
    rows = whole_axis("Row", n)
    if unknowns:
        ticks = range(0, n, 1 if n <= _MOST_TICKS else n // 4)
        rows = axis(
            "Unknown", tickvals=list(ticks), ticktext=[_as_text(unknowns[k]) for k in ticks]
        )
    # Rounding errors around a constant solution must not be blown up to fill the plot.
    return figure(traces, 280, xaxis=rows, yaxis=axis("x", rangemode="tozero"))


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
