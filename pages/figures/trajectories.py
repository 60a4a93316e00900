"""The table's columns against the row."""

from collections.abc import Mapping, Sequence

import numpy as np

from darboux.base import Array, short
from darboux.stability import distance, settles
from pages.figures.charts import LogScale, Spec, axis, figure, markers, series, whole_axis
from pages.figures.palette import (
    ALERT,
    DASHES,
    ROUNDING,
    SYMBOLS,
    trial_colour,
)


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
        # Without a least range, the axis of a constant column would magnify its rounding errors.
        last = float(np.nan_to_num(g[-1, s].real, posinf=0, neginf=0)) if len(g) else 0
        least = {"autorangeoptions": {"include": [0.99 * last, 1.01 * last]}} if last else {}
        layout[f"yaxis{number}"] = axis(name, nticks=4, **place, **least)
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
