"""The table's columns against the row, and the cobweb."""

from collections.abc import Mapping, Sequence

import numpy as np

from darboux.base import Array, short
from darboux.stability import distance, row_map, settles
from pages.figures.charts import START, LogScale, Spec, axis, figure, markers, series, whole_axis
from pages.figures.palette import (
    ALERT,
    DASHES,
    GUIDE,
    ROUNDING,
    SYMBOLS,
    trial_colour,
)

COBWEB_ROWS = 60


def columns(
    g: Array,
    others: Mapping[int, Array],
    shown: Sequence[tuple[int, str, str]],
    limits: Array | None,
    height: int = 440,
    mark: tuple[int, int, str] | None = None,
) -> Spec:
    """Draw a panel for each (column, name, colour), then the distance to each other start.

    `others` holds the columns of trials, by their numbers. `mark` names the γ in a row and column.
    A drag in the lab moves the lines by their "meta", and hides those that are "still".
    """
    rows, traces, shapes, notes = np.arange(1, len(g) + 1), [], [], []
    panels = len(shown) + bool(others)
    gap, small = 0.045, {"size": 5}
    layout: Spec = {
        "xaxis": whole_axis("Row m", len(g), anchor=f"y{panels}" if panels > 1 else "y")
    }

    def panel(i: int) -> tuple[str, Spec]:
        return str(i + 1) * (i > 0), {
            "domain": [1 - (i + 1) / panels + gap * (i + 1 < panels), 1 - i / panels]
        }

    def trial_look(trial: int) -> Spec:
        return {
            "line": {"dash": DASHES[trial % len(DASHES)], "width": 1.5},
            "marker": {"symbol": f"{SYMBOLS[trial % len(SYMBOLS)]}-open", **small},
            "legendgroup": str(trial),
        }

    for i, (s, name, colour) in enumerate(shown):
        number, place = panel(i)
        on: Spec = {"yaxis": f"y{number}"}
        for trial, other in others.items():
            look: Spec = trial_look(trial) | on | {"showlegend": i == 0}
            title, column, tone = f"Trial {trial}", other[:, s], trial_colour(trial)
            traces.append(series(title, rows[: len(column)], column.real, tone, column, **look))
        look = on | {"marker": small, "showlegend": bool(others) and i == 0, "meta": f"real{s}"}
        traces.append(series("This start", rows, g[:, s].real, colour, g[:, s], **look))
        if np.nan_to_num(g[:, s].imag).any():
            look = on | {"mode": "lines", "line": {"width": 1, "dash": "dot"}, "showlegend": i == 0}
            look["meta"] = f"imag{s}"
            traces.append(series("Imaginary part", rows, g[:, s].imag, colour, **look))
        if mark and mark[1] == s + 1 and mark[0] <= len(g) and np.isfinite(g[mark[0] - 1, s]):
            ring = {"symbol": "circle-open", "size": 14, "color": ALERT, "line": {"width": 2}}
            traces.append(markers(mark[2], [mark[0]], [g[mark[0] - 1, s].real], ring, **on))
            traces[-1]["meta"] = "still"
        layout[f"yaxis{number}"] = axis(name, nticks=4, **place)
        low, high = place["domain"]
        box = {"x0": 0, "x1": 1, "y0": low, "y1": high, "xref": "paper", "yref": "paper"}
        tint = {"fillcolor": colour, "opacity": 0.07, "line": {"width": 0}, "layer": "below"}
        shapes.append({"type": "rect", **box, **tint})
        if limits is not None and settles(limits)[s]:
            level, across = float(limits[s].real), {"xref": "paper", "yref": f"y{number}"}
            line = {"line": {"color": ROUNDING, "width": 1.5, "dash": "dash"}, "layer": "below"}
            shapes.append({"type": "line", **box, "y0": level, "y1": level, **line, **across})
            text = f"limit {short(np.real_if_close(limits[s], 1e6)[()], 3)}"
            anchors = {"xanchor": "right", "yanchor": "bottom", "showarrow": False}
            notes.append({"text": text, "x": 1, "y": level, **anchors, **across})
    if others:
        apart = {trial: distance(g[: len(other)], other) for trial, other in others.items()}
        scale, (number, place) = LogScale(*apart.values(), ticks=2), panel(len(shown))
        for trial, values in apart.items():
            look = trial_look(trial) | {"showlegend": False, "yaxis": f"y{number}"}
            look["meta"] = "still"
            tone = trial_colour(trial)
            traces.append(scale.series(f"Trial {trial}", rows[: len(values)], values, tone, **look))
        layout[f"yaxis{number}"] = scale.axis("Distance", **place)
        shapes += scale.shapes(f"y{number}")
    return figure(traces, height, shapes=shapes, annotations=notes, showlegend=True, **layout)


def cobweb(L: Array, g: Array, colour: str, limits: tuple[float, float]) -> Spec:
    """Draw the cobweb for p = 2: up to the curve for the next γ, then to the diagonal."""
    finite = g[np.isfinite(g)][: COBWEB_ROWS - 1]
    low, high = limits
    x = np.linspace(low, high, 601)
    curves = {(L[m, 2], L[m - 1, 1]): m for m in range(2, min(len(L), COBWEB_ROWS))}
    ends, dashed = x[[0, -1]], {"dash": "dash", "width": 1}
    traces = [series("g(m+1) = g(m)", ends, ends, GUIDE, mode="lines", line=dashed)]
    early = list(curves.values())[:-1][:8]
    for m in [*early, *list(curves.values())[-1:]]:
        y = row_map(L, m, x)
        y[abs(y - (low + high) / 2) > high - low] = np.nan  # No line crosses the pole.
        faint = m in early
        last = "The last row’s map" if early else "The map from row to row"
        look: Spec = {"line": {"width": 1 if faint else 2.5}, "opacity": 0.4 if faint else 1}
        look["showlegend"] = not faint or m == early[0]
        traces.append(series("Early rows’ maps" if faint else last, x, y, GUIDE, **look))
    web = np.repeat(finite, 2)
    traces.append(
        series("The column", web[:-1], web[1:], colour, mode="lines", line={"width": 1.5})
    )
    traces.append(series("Start", finite[:1], finite[:1], colour, mode="markers", marker=START))
    return figure(
        traces,
        400,
        xaxis=axis("γ in row m", range=[low, high]),
        yaxis=axis("γ in row m + 1", range=[low, high]),
    )
