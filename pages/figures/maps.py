"""Growth or error over the starting data: a curve over one value, a heat map over two."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from darboux.base import Array, Scalar, equation, gamma_name, short, to_float
from darboux.stability import Sweep
from pages.figures.charts import STAR, LogScale, Spec, axis, figure, lines, markers, power_of_ten
from pages.figures.palette import ALERT, BREAKDOWN, DARBOUX, HEAT, PIN_SYMBOLS

Point = tuple[float, float]
HEIGHT = 380
_COVERED = 0.06  # Breakdown lines may hide this share of a map.
_MOST_STEMS = 100  # More dotted lines than this would hide a curve.


def curve(
    xs: Array,
    swept: Sweep,
    names: tuple[str, str],
    poles: Mapping[int, Scalar] | None,
    side: str,
    present: Point | None,
) -> Spec:
    """Plot a sweep over one value. `poles` are the exact breakdown values, if known."""
    # A grid point that all but hits a pole would flatten the rest of the curve.
    finite = swept.values[np.isfinite(swept.values)]
    ceiling = 10 * np.quantile(finite, 0.99) if finite.size else 1
    scale = LogScale(np.minimum(swept.values, ceiling), np.array([present[1]] if present else []))
    line = scale.series(names[1], xs, swept.values, DARBOUX, line={"width": 2}, showlegend=False)
    traces = [line | {"hovertemplate": f"{names[0]} = %{{x}}: %{{customdata:.3~g}}<extra></extra>"}]
    if poles is None:
        between = swept.crossings(0) > 0
        at = [*((xs[1:] + xs[:-1]) / 2)[between], *xs[np.isinf(swept.values)]]
        texts, keys = [f"A breakdown near {short(x, 3)}" for x in at], [0] * len(at)
    else:
        inside = {k: x for k, x in poles.items() if xs[0] <= to_float(x) <= xs[-1]}
        at, keys = [to_float(x) for x in inside.values()], list(inside)
        texts = [
            f"{equation(names[0], x)} breaks down at {gamma_name(k, side)}"
            for k, x in inside.items()
        ]
    top = scale.high + 0.04 * (scale.high - scale.low)
    marked = at if len(at) <= _MOST_STEMS else []
    stems = np.array([(x, x, np.nan) for x in marked]).ravel()
    heights, dotted = np.tile([scale.lane, top, np.nan], len(marked)), {"width": 1, "dash": "dot"}
    triangle, clicks = {"symbol": "triangle-down", "size": 11}, [{"pole": k} for k in keys]
    colour = {"color": ALERT}
    traces += [
        lines(stems, heights, dotted | colour, opacity=0.55, hoverinfo="skip", showlegend=False),
        markers("Breakdown", at, [top] * len(at), triangle | colour, texts, customdata=clicks),
    ]
    if present:
        traces.append(_present((present[0], float(scale.place(np.array(present[1]))))))
    yaxis = scale.axis(names[1], fixedrange=True)
    yaxis["range"][1] = top + 0.05 * (scale.high - scale.low)
    xaxis = axis(names[0], range=[xs[0], xs[-1]])
    layout = {"hoverdistance": -1, "showlegend": True, "shapes": scale.shapes()}
    return figure(traces, HEIGHT, xaxis=xaxis, yaxis=yaxis, **layout)


def breakdown_lines(swept: Sweep) -> tuple[Array, int | None]:
    """Return a mask of the breakdown lines, twice as fine as the map, and its last row.

    The last row is None if every line is drawn, and 0 if even the first would cover the map.
    """
    across, up = swept.crossings(1), swept.crossings(0)
    rows = np.sort(np.concatenate([across[across > 0], up[up > 0]]))
    most = int(_COVERED * 2 * swept.values.size)
    last = int(rows[most]) - 1 if len(rows) > most else None
    if last is not None and last < rows[0]:
        last = 0
    limit = np.inf if last is None else last
    across, up = ((first > 0) & (first <= limit) for first in (across, up))
    mask = np.zeros(2 * np.array(swept.values.shape) - 1, np.uint8)
    mask[::2, ::2], mask[::2, 1::2], mask[1::2, ::2] = np.isinf(swept.values), across, up
    # Fill each gap between two marks, so that they join into lines.
    near = np.pad(mask, 1)
    mask |= near[:-2, 1:-1] + near[2:, 1:-1] + near[1:-1, :-2] + near[1:-1, 2:] > 1
    return (np.zeros_like(mask), 0) if mask.mean() > 4 * _COVERED else (mask, last)


def heat(
    xs: Array,
    ys: Array,
    values: Array,
    mask: Array,
    names: tuple[str, str, str],
    poles: Sequence[Point],
    present: Point | None,
    pins: Mapping[int, Point],
) -> Spec:
    """Draw a sweep over a plane. `mask` marks breakdown lines, and `poles` single points."""
    usable = values[np.isfinite(values) & (values > 0)]
    low, high = np.log10(np.quantile(usable, [0, 0.985])) if usable.size else (0, 1)
    high = max(high, low + 1)
    with np.errstate(all="ignore"):
        z = np.clip(np.log10(values), low, high).astype(np.float32)
        z[np.isinf(values)] = np.nan  # A breakdown has no colour on the scale.
        shown = values.astype(np.float32)
    title = {"text": names[2], "side": "right"}
    hover = f"{names[0]} = %{{x}}<br>{names[1]} = %{{y}}<br>{names[2]} %{{customdata:.3~g}}"
    colours = {
        "colorscale": [[i / (len(HEAT) - 1), colour] for i, colour in enumerate(HEAT)],
        "colorbar": {"thickness": 12, "len": 1, "ypad": 0, "title": title, **_ticks(low, high)},
        "customdata": shown,
        "hovertemplate": f"{hover}<extra></extra>",
    }
    traces = [_heat_layer(z, low, high, x=xs, y=ys, **colours)]
    if mask.any():
        dx, dy = (xs[-1] - xs[0]) / (mask.shape[1] - 1), (ys[-1] - ys[0]) / (mask.shape[0] - 1)
        clear = [[0, "rgba(0,0,0,0)"], [1, BREAKDOWN]]
        look: Spec = {"colorscale": clear, "showscale": False, "hoverinfo": "skip"}
        traces.append(_heat_layer(mask, 0, 1, x0=xs[0], dx=dx, y0=ys[0], dy=dy, **look))
    if poles:
        x, y = zip(*poles, strict=True)
        cross = {"symbol": "x-thin", "size": 7, "line": {"color": BREAKDOWN, "width": 2}}
        traces.append(markers("Breakdown", x, y, cross))
    elif mask.any():
        traces.append(lines([None], [None], {"color": BREAKDOWN, "width": 3}, name="Breakdown"))
    for number, pin in pins.items():
        look = {"size": 10, "color": "#c9ced8", "line": {"color": "#000", "width": 1}}
        look["symbol"] = PIN_SYMBOLS[number - 1]
        traces.append(markers(f"Pin {number}", [pin[0]], [pin[1]], look, showlegend=False))
    traces += [_present(present)] if present else []
    xaxis, yaxis = (
        axis(name, range=[v[0], v[-1]], showgrid=False)
        for name, v in zip(names, (xs, ys), strict=False)
    )
    return figure(traces, HEIGHT, xaxis=xaxis, yaxis=yaxis, showlegend=True)


def _heat_layer(z: Array, low: float, high: float, **more: object) -> Spec:
    return {"type": "heatmap", "z": z, "zsmooth": "fast", "zmin": low, "zmax": high, **more}


def _present(point: Point) -> Spec:
    return markers("The present start", [point[0]], [point[1]], STAR)


def _ticks(low: float, high: float) -> Spec:
    powers = range(math.floor(low), math.ceil(high) + 1, max(1, round((high - low) / 5)))
    mantissas = (1,) if high - low > 2.5 else (1, 3) if high - low > 1.3 else (1, 2, 3, 5)
    ticks = {
        k + math.log10(m): power_of_ten(k) if m == 1 and abs(k) > 3 else short(m * 10.0**k)
        for k in powers
        for m in mantissas
    }
    return {"tickvals": list(ticks), "ticktext": list(ticks.values())}
