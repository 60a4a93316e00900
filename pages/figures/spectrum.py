"""Eigenvalues in the complex plane, and the correct digits of rival answers."""

from collections.abc import Mapping

import numpy as np

from darboux.base import Array, short
from darboux.spectrum import MOST_DIGITS, Computed
from pages.figures.charts import Spec, axis, figure, markers, series, whole_axis
from pages.figures.palette import ALERT, DARBOUX, LAPACK

# The answer from the γ's comes first. The others are open symbols, through which it shows.
_MARKERS: tuple[Spec, ...] = (
    {"color": DARBOUX, "symbol": "circle", "size": 7},
    {"color": ALERT, "symbol": "x-thin-open", "size": 8, "line": {"width": 1.8}},
    {"color": LAPACK, "symbol": "circle-open", "size": 12, "line": {"width": 1.5}},
)


def complex_plane(answers: Mapping[str, Computed]) -> Spec:
    traces = [
        markers(name, z.real, z.imag, marker, [short(x, 6) for x in z])
        for (name, answer), marker in zip(answers.items(), _MARKERS, strict=True)
        for z in [answer.values]
    ]
    return figure(traces, 340, xaxis=axis("Real part"), yaxis=axis("Imaginary part"))


def by_lapack(values: Array) -> Spec:
    """Plot eigenvalues in the complex plane, or in their order if all are real."""
    texts, marker = [short(x, 6) for x in values], {"color": LAPACK, "size": 7}
    if values.imag.any():
        x, y, axes = values.real, values.imag, (axis("Real part"), axis("Imaginary part"))
    else:
        x, y = np.arange(1, len(values) + 1), values.real
        axes = whole_axis("Eigenvalue, from the smallest", len(values)), axis("Value")
    traces = [markers("By LAPACK", x, y, marker, texts)]
    return figure(traces, 340, xaxis=axes[0], yaxis=axes[1], showlegend=True)


def correct_digits(answers: Mapping[str, Computed], title: str, first: int) -> Spec:
    """Plot the digits of each value, numbered from `first`."""
    traces = [
        series(name, first + np.arange(len(digits)), digits, marker["color"], marker=marker)
        for (name, answer), marker in zip(answers.items(), _MARKERS, strict=False)
        for digits in [answer.digits]
    ]
    yaxis = axis("Correct digits", range=[-0.8, MOST_DIGITS + 0.8], dtick=3)
    return figure(traces, 340, xaxis=whole_axis(title, len(traces[0]["x"])), yaxis=yaxis)
