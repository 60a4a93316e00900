"""Growth or error over the starting data: a curve over one value, a heat map over two."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from darboux.base import Array, gamma_name, short
from darboux.stability import SIDES, Curve, Interval
from pages.figures.charts import STAR, LogScale, Spec, axis, figure, lines, markers, power_of_ten
from pages.figures.palette import ALERT, BREAKDOWN, DARBOUX, HEAT, PIN_SYMBOLS, SAFE, SAFE_ON_MAP

Point = tuple[float, float]
HEIGHT = 380
_MOST_STEMS = 100  # More dotted lines than this would hide a curve.
_BAR_DIGITS = (0, 1, 2, 4, 8, 16)


class Mark(NamedTuple):
    """This is a breakdown value. A click sends back `cell`: its k, its row and its side's index."""

    value: complex
    text: str
    cell: list[int]


def curve(
    xs: Array,
    values: Array,
    names: tuple[str, str],
    marks: Sequence[Mark],
    safe: Sequence[Interval],
    limit: float | None,
    present: Point | None,
) -> Spec:
    """Plot a sweep over one value, with its safe stretches shaded."""
    # A grid point that all but hits a pole would flatten the rest of the curve.
    ceiling = 10 * np.quantile(values[np.isfinite(values)], 0.99)
    levels = [level for level in (limit, present and present[1]) if level is not None]
    scale = LogScale(np.minimum(values, ceiling), np.array(levels))
    top = scale.high + 0.04 * (scale.high - scale.low)
    hover = f"{names[0]} = %{{x}}: %{{customdata:.3~g}}<extra></extra>"
    line = scale.series(names[1], xs, values, DARBOUX, line={"width": 2}, showlegend=False)

    marks = [m for m in marks if not m.value.imag and xs[0] <= m.value.real <= xs[-1]]
    at = [mark.value.real for mark in marks]
    stemmed = at if len(at) <= _MOST_STEMS else []
    stems = np.array([(x, x, np.nan) for x in stemmed]).ravel()
    heights = np.tile([scale.lane, top, np.nan], len(stemmed))
    dotted = {"width": 1, "dash": "dot", "color": ALERT}
    traces = [
        line | {"hovertemplate": hover},
        lines(stems, heights, dotted, hoverinfo="skip", showlegend=False),
        _marks(marks, [top] * len(at), {"symbol": "triangle-down", "size": 11, "color": ALERT}),
    ]
    if limit:
        look: Spec = {"hoverinfo": "skip", "showlegend": not safe}
        traces.append(
            scale.guide(f"Safe: under {short(limit, 3)}", xs[[0, -1]], limit, SAFE, "dash", **look)
        )
    band = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    band["name"] = f"Safe: under {short(limit, 3)}" if limit else "Safe"
    band |= {"fillcolor": SAFE, "opacity": 0.2, "line": {"width": 0}}
    shapes = [
        band | {"x0": low, "x1": high, "showlegend": i == 0}
        for i, (low, high) in enumerate(_within(safe, xs[0], xs[-1]))
    ]
    if present:
        traces.append(_present((present[0], float(scale.place(np.array(present[1]))))))
    yaxis = scale.axis(names[1], fixedrange=True)
    yaxis["range"][1] = top + 0.05 * (scale.high - scale.low)
    xaxis = axis(names[0], range=[xs[0], xs[-1]])
    # Only the pointer's x counts, or a click beside a spike would adopt the spike.
    layout = {
        "hovermode": "x",
        "hoverdistance": 5,
        "showlegend": True,
        "shapes": shapes + scale.shapes(),
    }
    return figure(traces, HEIGHT, xaxis=xaxis, yaxis=yaxis, **layout)


def shade(digits: Array) -> Array:
    """Place a loss of digits on the colour bar, which gives the first few the most room."""
    most = _BAR_DIGITS[-1]
    return np.asarray(np.log1p(2 * np.clip(digits, 0, most)) / math.log1p(2 * most))


def heat(xs: Array, ys: Array, values: Array, unit: float, names: tuple[str, ...]) -> Spec:
    """Colour a sweep by the digits lost, alike on every map. A value of `unit` loses none."""
    with np.errstate(all="ignore"):
        z = shade(np.log10(values / unit)).astype(np.float32)
        z[np.isinf(values)] = np.nan  # A breakdown has no colour on the scale.
        shown = values.astype(np.float32)
    sizes = [power_of_ten(d) if unit == 1 else short(unit * 10.0**d, 1) for d in _BAR_DIGITS]
    bar = {
        "title": {"text": f"{names[2]} (digits lost)", "side": "right"},
        "tickvals": shade(np.array(_BAR_DIGITS)),
        "ticktext": [f"{size} ({d})" for size, d in zip(sizes, _BAR_DIGITS, strict=True)],
    }
    hover = f"{names[0]} = %{{x}}<br>{names[1]} = %{{y}}<br>{names[2]} %{{customdata:.3~g}}"
    return {
        "type": "heatmap",
        "x": xs,
        "y": ys,
        "z": z,
        "zsmooth": "fast",
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[i / (len(HEAT) - 1), colour] for i, colour in enumerate(HEAT)],
        "colorbar": {"thickness": 12, "len": 1, "ypad": 6, **bar},
        "customdata": shown,
        "hovertemplate": f"{hover}<extra></extra>",
    }


def outline(xs: Array, ys: Array, growth: Array, limit: float) -> list[Spec]:
    """Draw the edge of the safe regions, if the map has one."""
    # A spike that is thinner than three points would be outlined in dashes. Its curve shows it.
    growth = _filtered(_filtered(growth, np.min), np.max)
    if not growth.min() < limit < growth.max():
        return []
    # A byte for each point is enough to place one level, and keeps the page small.
    z = np.rint(np.clip(100 * np.log10(growth / limit) + 127.5, 0, 255)).astype(np.uint8)
    level = {"start": 127.5, "end": 127.5, "size": 1, "coloring": "none"}
    look = {"line": {"color": SAFE_ON_MAP, "width": 1.5}, "hoverinfo": "skip", "showscale": False}
    grid = {"type": "contour", "x": xs, "y": ys, "z": z, "autocontour": False}
    legend = {"name": f"Growth {short(limit, 3)}: darker is safe", "showlegend": True}
    return [{**grid, "contours": level, **look, **legend}]


def _filtered(values: Array, extreme: Callable[..., Array]) -> Array:
    """Replace each value by the extreme of the 3×3 block around it."""
    return extreme(sliding_window_view(np.pad(values, 1, "edge"), (3, 3)), axis=(2, 3))


def stretches(
    safe: Sequence[Interval], y: float, ends: tuple[float, float], name: str
) -> list[Spec]:
    """Underline the safe stretches of the level line that the lab's sentence speaks of."""
    x = np.array([(low, high, np.nan) for low, high in _within(safe, *ends)]).ravel()
    look = {"color": SAFE_ON_MAP, "width": 4}
    return [lines(x, np.full(len(x), y), look, hoverinfo="skip", name=name)]


def curves(by_side: Mapping[str, Sequence[Curve]]) -> list[Spec]:
    """Draw the breakdown curves as one line, whose points name their cells."""
    x, y, cells = [], [], []
    for side, found in sorted(by_side.items()):
        for k, row, xs, ys in found:
            x += [*xs, np.nan]
            y += [*ys, np.nan]
            cells += [[k, row, SIDES.index(side), gamma_name(k, side)]] * (len(xs) + 1)
    hover = "The table breaks down at %{customdata[3]}, in row %{customdata[1]}<extra></extra>"
    look = {"color": BREAKDOWN, "width": 1.2}
    more: Spec = {"name": "Breakdown", "customdata": cells, "hovertemplate": hover}
    return [lines(np.array(x), np.array(y), look, **more)] if cells else []


def crosses(marks: Sequence[Mark]) -> list[Spec]:
    """Mark the breakdown values in the complex plane."""
    cross = {"symbol": "x-thin", "size": 7, "line": {"color": BREAKDOWN, "width": 2}}
    return [_marks(marks, [mark.value.imag for mark in marks], cross)] if marks else []


def plane(
    layers: list[Spec],
    names: Sequence[str],
    grid: tuple[Array, Array],
    present: Point | None,
    pins: Mapping[int, Point],
) -> Spec:
    """Put the layers of a map under the pins and the present start."""
    traces = list(layers)
    for number, pin in pins.items():
        look = {"size": 10, "color": "#c9ced8", "line": {"color": "#000", "width": 1}}
        look["symbol"] = PIN_SYMBOLS[number - 1]
        traces.append(markers(f"Pin {number}", [pin[0]], [pin[1]], look, showlegend=False))
    traces += [_present(present)] if present else []
    xaxis, yaxis = (
        axis(name, range=[v[0], v[-1]], showgrid=False) for name, v in zip(names, grid, strict=True)
    )
    return figure(traces, HEIGHT, xaxis=xaxis, yaxis=yaxis, showlegend=True, hoverdistance=5)


def _marks(marks: Sequence[Mark], heights: Sequence[float], marker: Spec) -> Spec:
    x, texts = [mark.value.real for mark in marks], [mark.text for mark in marks]
    return markers("Breakdown", x, heights, marker, texts, customdata=[m.cell for m in marks])


def _within(intervals: Sequence[Interval], first: float, last: float) -> list[Interval]:
    return [(max(a, first), min(b, last)) for a, b in intervals if a < last and b > first]


def _present(point: Point) -> Spec:
    return markers("The present start", [point[0]], [point[1]], STAR)
