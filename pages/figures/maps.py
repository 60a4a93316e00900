"""Growth or error over the starting data: a curve over one value, and a map under it.

The curve has the axis y, and the map y2.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from darboux.base import Array, gamma_name, short
from darboux.stability import SIDES, BreakdownValue, Curve
from pages.figures.charts import START, LogScale, Spec, axis, figure, lines, markers, trial_marker
from pages.figures.palette import BREAKDOWN, CLEAR, DANGER, DARBOUX, GUIDE, SAFE

Point = tuple[float, float]
_HEIGHT = 465
_MOST_SPIKES = 30  # More than these earliest breakdowns would hide the curve.
_BREAKS_DOWN = "The table breaks down at %{customdata[3]}, in row %{customdata[1]}<extra></extra>"


class Marks(NamedTuple):
    """These starts lie in a picture: the present one, and trials by their numbers."""

    present: Point | None
    trials: Mapping[int, Point]


def curve(
    xs: Array,
    values: Array,
    names: tuple[str, str],
    breakdowns: Sequence[BreakdownValue],
    side: str,
    limit: float | None,
    marks: Marks,
) -> Spec:
    """Plot a sweep over one value. Under the `limit`, if there is one, a start is safe."""
    finite = values[np.isfinite(values)]
    # A grid point that all but hits a pole would flatten the rest of the curve.
    ceiling = 10 * np.quantile(finite, 0.99) if finite.size else 10
    levels = [1, 9 * limit] if limit else []
    if marks.present:
        levels.append(marks.present[1])
    # Only rounding takes a growth below 1, and that must not add a power of ten to the axis.
    scale = LogScale(1.0001 * np.append(np.minimum(values, ceiling), levels), ticks=4)
    top = scale.high + 0.12 * (scale.high - scale.low)
    at = [float(found.value.real) for found in breakdowns]
    # Between two grid points the curve would pass under a breakdown, as if that were safe.
    poles = np.setdiff1d(at[:_MOST_SPIKES], xs)
    places = np.searchsorted(xs, poles)
    along, values = np.insert(xs, places, poles), np.insert(values, places, np.inf)
    line = scale.series(f"Along {names[0]}", along, values, DARBOUX, line={"width": 1.6})
    # The browser reads the heights of a drag from this line.
    line |= {"x": along.tolist(), "y": scale.place(values).tolist(), "meta": "curve"}
    line |= {"showlegend": False, "hovertemplate": f"{names[0]} = %{{x}}<extra></extra>"}
    ticks = {"symbol": "triangle-down", "size": 8, "color": BREAKDOWN}
    traces = [
        line,
        _breakdown_marks(breakdowns, side, [top] * len(at), ticks) | {"numbers": (at,)},
        *(mark | {"y": scale.place(np.array(mark["y"]))} for mark in _starts(marks)),
    ]
    yaxis = scale.axis(names[1], fixedrange=True)
    yaxis["range"][1] = top + 0.05 * (scale.high - scale.low)
    shapes, hints = scale.shapes(), []
    if limit:
        band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": -9, "layer": "below"}
        # In grey print, the dashes tell this band from the map's colours.
        band |= {"y1": math.log10(limit), "fillcolor": "rgba(18,161,80,0.18)"}
        band["line"] = {"color": SAFE, "width": 1, "dash": "dash"}
        shapes.append(band | {"name": f"Safe: under {short(limit, 3)}", "showlegend": True})
    if marks.present:
        hint = {"name": "hint", "text": "<b>◂ drag ▸</b>", "showarrow": False}
        hint |= {"font": {"color": "#fff"}, "bgcolor": START["color"], "yshift": 23}
        hints.append(hint | {"x": marks.present[0], "y": float(traces[-1]["y"][0])})
    layout: Spec = {"shapes": shapes, "annotations": hints, "showlegend": True, "hoverdistance": 5}
    xaxis = axis(names[0], range=[xs[0], xs[-1]])
    return figure(traces, _HEIGHT, xaxis=xaxis, yaxis=yaxis, **layout)


def with_map(
    above: Spec, layers: list[Spec], names: Sequence[str], ys: Array, marks: Marks
) -> Spec:
    """Put a map under a curve. A dotted line shows where the curve runs through the map."""
    layout = dict(above["layout"])
    layout["xaxis"] = axis(names[0], range=layout["xaxis"]["range"], anchor="y2", showgrid=False)
    layout["yaxis"] = layout["yaxis"] | {"domain": [0.57, 1]}
    layout["yaxis2"] = axis(names[1], range=[ys[0], ys[-1]], domain=[0, 0.54], showgrid=False)
    frame = {"type": "rect", "xref": "paper", "yref": "paper", "x0": 0, "x1": 1, "y0": 0}
    layout["shapes"] = [*layout["shapes"], frame | {"y1": 0.54, "line": {"color": "#8886"}}]
    if marks.present:
        dotted, level = {"color": GUIDE, "width": 1, "dash": "dot"}, [marks.present[1]] * 2
        layers = [*layers, lines(layout["xaxis"]["range"], level, dotted, hoverinfo="skip")]
    layers = [*layers, *_starts(marks)]
    traces = [trace | {"yaxis": "y2", "showlegend": False} for trace in layers]
    return {"data": [*above["data"], *traces], "layout": layout}


def heat(
    xs: Array, ys: Array, values: Array, unit: float, limit: float, names: tuple[str, ...]
) -> Spec:
    """Colour a sweep by the digits lost, of which a value of `unit` loses none.

    Up to `limit` times that, the page shows through.
    """
    with np.errstate(all="ignore"):
        digits, shown = np.log10(values / unit), values.astype(np.float32)
    finite, edge = digits[np.isfinite(digits)], math.log10(limit)
    least, most = np.quantile(finite, [0, 0.98]) if finite.size else (0, 0)
    low, high = max(math.floor(least), 0), math.ceil(max(most, edge + 1, least + 0.5))
    clear = max((edge - low) / (high - low), 0)
    scale = list(zip(np.linspace(clear, 1, len(DANGER)).tolist(), DANGER, strict=True))
    if clear:
        scale = [(0, CLEAR), (clear, CLEAR), *scale]
    ticks = list(range(high, low - 1, -math.ceil((high - low) / 5)))
    bar = {"title": {"text": "Digits lost", "side": "right"}, "thickness": 12}
    bar |= {"outlinewidth": 1, "outlinecolor": "#8886"}
    bar |= {"tickvals": ticks, "ticktext": [f"{high}+", *map(str, ticks[1:])]}
    hover = f"{names[0]} = %{{x}}<br>{names[1]} = %{{y}}<br>{names[2]} %{{customdata:.3~g}}"
    return {
        "type": "heatmap",
        "name": names[2],
        "numbers": (xs, ys[:, None], values),
        "x": xs,
        "y": ys,
        "z": np.clip(digits, low, high).astype(np.float32),
        "zsmooth": "fast",
        "zmin": low,
        "zmax": high,
        "colorscale": scale,
        "colorbar": bar | {"len": 0.54, "y": 0, "yanchor": "bottom", "ypad": 0},
        "customdata": shown,
        "hovertemplate": f"{hover}<extra></extra>",
    }


def breakdown_lines(by_side: Mapping[str, Sequence[Curve]]) -> Spec:
    """Draw the breakdown curves as one line, whose points name their cells."""
    x, y, cells = [], [], []
    for side, found in by_side.items():
        for k, row, xs, ys in found:
            x += [*xs, np.nan]
            y += [*ys, np.nan]
            cells += [_cell(k, row, side)] * (len(xs) + 1)
    across, up = np.array(x), np.array(y)
    more: Spec = {"name": "Breakdown", "customdata": cells, "hovertemplate": _BREAKS_DOWN}
    more["numbers"] = across[np.isfinite(across)], up[np.isfinite(across)]
    return lines(across, up, {"color": BREAKDOWN, "width": 0.8}, opacity=0.55, **more)


def crosses(breakdowns: Sequence[BreakdownValue], side: str) -> Spec:
    """Mark the breakdown values in the complex plane."""
    cross = {"symbol": "x-thin", "size": 5, "line": {"color": BREAKDOWN, "width": 1}}
    return _breakdown_marks(breakdowns, side, [float(b.value.imag) for b in breakdowns], cross)


def _breakdown_marks(
    breakdowns: Sequence[BreakdownValue], side: str, heights: Sequence[float], marker: Spec
) -> Spec:
    x = [float(found.value.real) for found in breakdowns]
    texts = [short(found.value) for found in breakdowns]
    cells = [_cell(found.k, found.row, side) for found in breakdowns]
    hover = f"%{{text}}: {_BREAKS_DOWN}"
    return markers("Breakdown", x, heights, marker, texts, customdata=cells, hovertemplate=hover)


def _cell(k: int, row: int, side: str) -> list[int | str]:
    """A click on a breakdown sends this back."""
    return [k, row, SIDES.index(side), gamma_name(k, side)]


def _starts(marks: Marks) -> list[Spec]:
    """A drag finds the present start's dot as the last trace of its panel."""
    traces = [trial_marker(number, *point) for number, point in marks.trials.items()]
    if marks.present:
        x, y = marks.present
        traces.append(markers("This start", [x], [y], START, cliponaxis=False, meta="start"))
    return traces
