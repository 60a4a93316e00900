"""Growth or error over the starting data: a curve over one value, a heat map over two."""

import math
from collections.abc import Callable, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from darboux.base import Array, gamma_name, short
from darboux.stability import SIDES, Curve, Interval
from pages.figures.charts import STAR, LogScale, Spec, axis, figure, lines, markers, power_of_ten
from pages.figures.palette import (
    ALERT,
    BREAKDOWN,
    DARBOUX,
    GUIDE,
    HEAT,
    SAFE,
    SAFE_ON_MAP,
    trial_colour,
)

Point = tuple[float, float]
HEIGHT = 380
_MOST_STEMS = 100  # More dotted lines than this would hide a curve.
_LABELLED_SHARE = 0.14  # A stretch with this share of the width has room for its ends.
_BAR_DIGITS = (0, 1, 2, 4, 8, 16)


class Mark(NamedTuple):
    """This is a breakdown value. A click sends back `cell`: its k, its row and its side's index."""

    value: complex
    text: str
    cell: list[int]


class TrialMark(NamedTuple):
    """A trial that differs in a value which the picture holds fixed is drawn white."""

    number: int
    point: Point
    is_in_picture: bool


def curve(
    xs: Array,
    values: Array,
    names: tuple[str, str],
    marks: Sequence[Mark],
    safe: Sequence[Interval],
    limit: float | None,
    present: Point | None,
    trials: Sequence[TrialMark],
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
        _marks(marks, [top] * len(at), {"symbol": "triangle-down", "size": 11, "color": ALERT})
        | {"numbers": (at,)},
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
    points = [*_trials(trials), *([_present(present)] if present else [])]
    traces += [point | {"y": scale.place(np.array(point["y"]))} for point in points]
    yaxis = scale.axis(names[1], fixedrange=True)
    yaxis["range"][1] = top + 0.05 * (scale.high - scale.low)
    xaxis = axis(names[0], range=[xs[0], xs[-1]])
    # Only the pointer's x counts, or a click beside a spike would adopt the spike.
    layout = {
        "hovermode": "x",
        "hoverdistance": 5,
        "showlegend": True,
        "shapes": shapes + scale.shapes(),
        "annotations": [
            label | {"y": 0.7, "yref": "paper"} for label in stretch_labels(safe, (xs[0], xs[-1]))
        ],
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
        "name": names[2],
        "numbers": (xs, ys[:, None], values),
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
    legend = {"name": f"Growth = {short(limit, 3)}", "showlegend": True}
    return [{**grid, "contours": level, **look, **legend}]


def _filtered(values: Array, extreme: Callable[..., Array]) -> Array:
    """Replace each value by the extreme of the 3×3 block around it."""
    return extreme(sliding_window_view(np.pad(values, 1, "edge"), (3, 3)), axis=(2, 3))


def stretches(
    safe: Sequence[Interval], y: float, ends: tuple[float, float], name: str
) -> list[Spec]:
    """Underline the safe stretches of the level line through the present start."""
    x = np.array([(low, high, np.nan) for low, high in _within(safe, *ends)]).ravel()
    look = {"color": SAFE_ON_MAP, "width": 4}
    line = lines(x, np.full(len(x), y), look, hoverinfo="skip", name=name)
    return [line | {"numbers": (x[np.isfinite(x)], y)}]


def stretch_labels(safe: Sequence[Interval], ends: tuple[float, float]) -> list[Spec]:
    """Write its ends on each safe stretch that has the room."""
    labels, look = [], {"showarrow": False, "yanchor": "bottom"}
    for stretch in safe:
        for low, high in _within([stretch], *ends):
            if high - low > _LABELLED_SHARE * (ends[1] - ends[0]):
                labels.append({"text": " to ".join(inner_ends(*stretch)), "x": (low + high) / 2})
    # Neighbours stand at two heights, so that they cannot run into each other on a phone.
    return [label | look | {"yshift": 8 + 24 * (i % 2)} for i, label in enumerate(labels)]


def inner_ends(low: float, high: float) -> tuple[str, str]:
    """Round a stretch's ends inwards, to about a hundredth of its length or of their size."""
    if math.isinf(high):
        return "−∞", "∞"
    texts = []
    for end, way in ((low, ROUND_CEILING), (high, ROUND_FLOOR)):
        size = min((high - low) / 10, max(abs(end) / 100, (high - low) / 1e4))
        unit = Decimal(1).scaleb(math.floor(math.log10(size)))
        rounded = Decimal(end).quantize(unit, way).normalize()
        texts.append(short(float(rounded), max(len(rounded.as_tuple().digits), 4)))
    return texts[0], texts[1]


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
    across, up = np.array(x), np.array(y)
    more["numbers"] = across[np.isfinite(across)], up[np.isfinite(across)]
    return [lines(across, up, look, **more)] if cells else []


def crosses(marks: Sequence[Mark]) -> list[Spec]:
    """Mark the breakdown values in the complex plane."""
    cross = {"symbol": "x-thin", "size": 7, "line": {"color": BREAKDOWN, "width": 2}}
    return [_marks(marks, [mark.value.imag for mark in marks], cross)] if marks else []


def plane(
    layers: list[Spec],
    names: Sequence[str],
    grid: tuple[Array, Array],
    present: Point | None,
    trials: Sequence[TrialMark],
    labels: list[Spec],
) -> Spec:
    """Put the layers of a map under the trials and the present start."""
    traces = [*layers, *_trials(trials)]
    traces += [_present(present)] if present else []
    xaxis, yaxis = (
        axis(name, range=[v[0], v[-1]], showgrid=False) for name, v in zip(names, grid, strict=True)
    )
    look = {"font": {"color": SAFE_ON_MAP}, "bgcolor": "rgba(11,7,36,0.6)"}
    layout: Spec = {"annotations": [label | look for label in labels], "hoverdistance": 5}
    return figure(traces, HEIGHT, xaxis=xaxis, yaxis=yaxis, showlegend=True, **layout)


def _marks(marks: Sequence[Mark], heights: Sequence[float], marker: Spec) -> Spec:
    x, texts = [mark.value.real for mark in marks], [mark.text for mark in marks]
    return markers("Breakdown", x, heights, marker, texts, customdata=[m.cell for m in marks])


def _within(intervals: Sequence[Interval], first: float, last: float) -> list[Interval]:
    return [(max(a, first), min(b, last)) for a, b in intervals if a < last and b > first]


def _trials(trials: Sequence[TrialMark]) -> list[Spec]:
    """Each mark holds its number, so that the legend needs only one entry for all."""
    traces = []
    for number, (x, y), is_in_picture in trials:
        colour = trial_colour(number)
        look = {"size": 19, "color": colour, "line": {"color": "#fff", "width": 1.5}}
        if not is_in_picture:
            look |= {"color": "#fff", "line": {"color": colour, "width": 3.5}}
        label: Spec = {"mode": "markers+text", "text": [f"<b>{number}</b>"], "showlegend": False}
        label["cliponaxis"] = False
        label["textfont"] = {"size": 11, "color": "#fff" if is_in_picture else "#000"}
        traces.append(markers(f"Trial {number}", [x], [y], look, **label))
    key = {"type": "scatter", "mode": "markers", "name": "Trials", "x": [np.nan], "y": [np.nan]}
    return [*traces, key | {"marker": {"size": 13, "color": GUIDE}}] if traces else []


def _present(point: Point) -> Spec:
    return markers("This start", [point[0]], [point[1]], STAR)
