"""A column of the table that does not settle: its size by row, and its path in the plane."""

import numpy as np

from darboux.base import Array, short
from pages.figures.charts import LogScale, Spec, axis, figure, markers, whole_axis
from pages.figures.palette import ROUNDING

_POINTS = 400
_LEFT = 0.46  # The first panel takes this share of the width.


def wandering(g: Array, roots: Array, name: str, colour: str) -> Spec:
    """Plot the column `g`, and the complex pair `roots` that it cannot reach."""
    scale, z = LogScale(abs(g), np.array([0.1, 10])), g[:_POINTS]
    reach = 1.5 * abs(roots).max()
    centre = float(roots.real.mean())

    def points(title: str, values: Array, marker: Spec) -> Spec:
        texts = [short(value) for value in values]
        return markers(title, values.real, values.imag, marker, texts, xaxis="x2", yaxis="y2")

    traces = [
        scale.series(name, np.arange(1, len(g) + 1), abs(g), colour, showlegend=False),
        points(f"The first {len(z)} γ’s of {name}", z, {"color": colour, "size": 4}),
        points("The roots", roots, {"color": ROUNDING, "size": 11, "symbol": "x"}),
    ]
    return figure(
        traces,
        340,
        xaxis=whole_axis("Row m", len(g), domain=[0, _LEFT]),
        yaxis=scale.axis("Size of γ"),
        xaxis2=axis(
            "Real part", domain=[0.66, 1], anchor="y2", range=[centre - reach, centre + reach]
        ),
        yaxis2=axis("Imaginary part", anchor="x2", scaleanchor="x2"),
        shapes=[lane | {"x1": _LEFT} for lane in scale.shapes()],
    )
