"""The layout, the thinning of long lines and the log scale that all figures share.

A named trace may have "numbers": its true x and y, and for a map its values. They are downloaded.
"""

import math
from typing import Any, TypeAlias

import numpy as np

from darboux.base import Array, short, superscript
from pages.figures.palette import HANDLE, trial_colour

Spec: TypeAlias = dict[str, Any]

START: Spec = {"size": 17, "color": HANDLE, "line": {"color": "#fff", "width": 2}}
MOST_POINTS = 1500  # A longer line is thinned.
# Tied to the plot instead, a legend and the margins can chase each other until it covers the data.
_LEGEND = {"orientation": "h", "xref": "container", "x": 0, "yref": "container", "y": 1}
_LEGEND |= {"yanchor": "top", "traceorder": "normal"}
_MOST_NUMBERS = 10**5  # A download has all points of a line up to this length.
_LABELLED = 400  # Up to this many points, the hover texts are written out.


def figure(traces: list[Spec], height: int, **layout: Any) -> Spec:
    common = {
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "legend": _LEGEND,
        "hovermode": "closest",
    }
    return {"data": traces, "layout": common | layout}


def axis(title: str = "", **more: Any) -> Spec:
    common = {"exponentformat": "power", "automargin": True, "zeroline": False}
    return {"title": {"text": title, "standoff": 10}, **common, **more}


def whole_axis(title: str, last: int, **more: Any) -> Spec:
    """Return an axis of rows or steps, which has no ticks between them."""
    ticks = {"dtick": 1} if last <= 12 else {"tickformat": ",d"}
    return axis(title, **ticks, **more)


def thinned(values: Array) -> Array:
    """Choose the points to draw: the extremes of each stretch, so that no peak is lost."""
    if len(values) <= MOST_POINTS:
        return np.arange(len(values))
    size = math.ceil(len(values) / (MOST_POINTS // 2 - 1))
    stretches = np.pad(np.nan_to_num(values), (0, -len(values) % size), "edge").reshape(-1, size)
    first = np.arange(len(stretches)) * size
    kept = [
        first + stretches.argmin(axis=1),
        first + stretches.argmax(axis=1),
        [0, len(values) - 1],
    ]
    return np.unique(np.minimum(np.concatenate(kept), len(values) - 1))


def series(
    name: str, x: Array, y: Array, colour: str, labels: Array | None = None, **more: Any
) -> Spec:
    """Return a thinned line. `labels` are the values to show on hover, if they are not y."""
    keep, true = thinned(y), y if labels is None else labels
    trace: Spec = {
        "type": "scatter",
        "name": name,
        "x": x[keep],
        "y": y[keep],
        "mode": "lines+markers" if len(y) <= 60 else "lines",
        "line": {"color": colour, "width": 2 if len(y) <= 300 else 1},
        "marker": {"color": colour, "size": 7},
        "numbers": (x, true),
    }
    shown = true[keep]
    if len(y) > _MOST_NUMBERS:
        trace |= {"name": f"{name}, extremes only", "numbers": (x[keep], shown)}
    if len(keep) <= _LABELLED:
        trace |= {"text": [short(value) for value in shown], "hovertemplate": "%{x}: %{text}"}
    else:
        trace |= {"customdata": shown.real, "hovertemplate": "%{x}: %{customdata:.4~g}"}
    return trace | {
        key: trace.get(key, {}) | v if isinstance(v, dict) else v for key, v in more.items()
    }


def markers(name: str, x: Any, y: Any, marker: Spec, texts: Any = None, **more: Any) -> Spec:
    """Draw single points. They show `texts` on hover, or else nothing."""
    hover = {"text": texts, "hovertemplate": "%{text}<extra></extra>"}
    trace = {"type": "scatter", "mode": "markers", "name": name, "x": x, "y": y, "marker": marker}
    trace["numbers"] = x, y
    return trace | ({"hoverinfo": "skip"} if texts is None else hover) | more


def trial_marker(number: int, x: float, y: float) -> Spec:
    """The mark holds the trial's number, and so needs no entry in the legend."""
    look = {"size": 19, "color": trial_colour(number), "line": {"color": "#fff", "width": 1.5}}
    label: Spec = {"mode": "markers+text", "text": [f"<b>{number}</b>"], "showlegend": False}
    label |= {"textfont": {"size": 11, "color": "#fff"}, "cliponaxis": False}
    return markers(f"Trial {number}", [x], [y], look, **label)


def lines(x: Any, y: Any, line: Spec, **more: Any) -> Spec:
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": line, **more}


def power_of_ten(exponent: int) -> str:
    return {0: "1", 1: "10"}.get(exponent, "10" + superscript(exponent))


class LogScale:
    """This log axis has a strip at the bottom for exact zeros, which a log plot drops."""

    def __init__(self, *arrays: Array, ticks: int = 6) -> None:
        values = np.concatenate([np.ravel(array) for array in arrays])
        positive = values[(values > 0) & np.isfinite(values)]
        low, high = np.log10([positive.min(), positive.max()]) if len(positive) else (-17, -15)
        self.step = max(1, math.ceil((math.ceil(high) - math.floor(low)) / ticks))
        self.low = math.floor(low / self.step) * self.step
        self.high = max(math.ceil(high), self.low + 1)
        self.has_zeros = bool((values == 0).any())
        self.lane = self.low - (self.high - self.low) / ticks

    def place(self, values: Array) -> Array:
        """Return the heights of values on this axis. What overflowed is drawn at the top."""
        with np.errstate(all="ignore"):
            return np.where(values == 0, self.lane, np.minimum(np.log10(values), self.high))

    def series(self, name: str, x: Array, values: Array, colour: str, **more: Any) -> Spec:
        return series(name, x, self.place(values), colour, values, **more)

    def guide(self, name: str, x: Array, y: Any, colour: str, dash: str, **more: Any) -> Spec:
        """Draw a reference line through the two ends x."""
        values = np.broadcast_to(y, 2)
        return self.series(name, x, values, colour, mode="lines", line={"dash": dash}, **more)

    def axis(self, title: str = "", **more: Any) -> Spec:
        powers = list(range(self.low, self.high + 1, self.step))
        margin = 0.07 * (self.high - self.low)
        return axis(
            title,
            tickvals=[self.lane] * self.has_zeros + powers,
            ticktext=["exactly 0"] * self.has_zeros + [power_of_ten(k) for k in powers],
            range=[(self.lane if self.has_zeros else self.low) - margin, self.high + margin / 2],
            **more,
        )

    def shapes(self, yref: str = "y") -> list[Spec]:
        half = 0.07 * (self.high - self.low)
        band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "yref": yref, "layer": "below"}
        look = {"fillcolor": "rgba(138,143,152,0.16)", "line": {"width": 0}}
        return [band | look | {"y0": self.lane - half, "y1": self.lane + half}] * self.has_zeros
