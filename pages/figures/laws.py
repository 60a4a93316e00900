"""The growth against N or p, for random starts and the present one."""

import numpy as np

from darboux.base import Array
from pages.figures.charts import START, LogScale, Spec, axis, figure, lines, whole_axis
from pages.figures.palette import GUIDE, lower_colour
from pages.model.laws import KINDS, Study, law_name

_LOOKS = ((lower_colour(2), "circle"), (lower_colour(1), "square-open"))


def growth_law(study: Study, height: int, with_present: bool = True) -> Spec:
    """A power of N is straight on two log axes. A power with exponent p is straight on one."""
    x, spread = study.x, _finite(study.spread)
    present = _finite(study.present) if with_present else np.ones(0)
    scale, traces = LogScale(spread, present, np.array([1, 10])), []
    for kind, (colour, symbol), (low, median, high) in zip(
        KINDS, _LOOKS, spread.transpose(1, 2, 0), strict=True
    ):
        for name, y, fill in (("10%", low, "none"), ("90%", high, "tonexty")):
            edge = lines(x, scale.place(y), {"width": 0}, fill=fill, fillcolor=_faint(colour))
            look = {"name": f"{kind.title()} starts, {name}", "showlegend": False}
            traces.append(edge | look | {"hoverinfo": "skip", "numbers": (x, y)})
        marker = {"symbol": symbol, "size": 8 if kind == "real" else 11}
        traces.append(scale.series(f"{kind.title()} starts", x, median, colour, marker=marker))
    # If both kinds follow one law, the real starts place its line.
    laws = {law_name(law): (law, i) for i in (1, 0) if (law := study.laws[i])}
    for name, (law, i) in laws.items():
        ends = np.array([law.first, x[-1]])
        guide = scale.guide(name, ends, law.at(ends), GUIDE, ("dash", "dot")[i])
        traces.append(guide | {"y": np.log10(law.at(ends))})  # It may leave the picture.
    if with_present:
        look = {"marker": START | {"size": 11}, "line": {"width": 1}}
        traces.append(scale.series("This start", x, present, GUIDE, **look))
    xaxis = whole_axis("p, the diagonals below the main one", int(x[-1]))
    if study.variable == "N":
        ticks = x[:: 1 + len(x) // 13]
        texts = [f"{n:,}" for n in ticks]
        xaxis = axis("N, the number of rows", type="log", tickvals=ticks, ticktext=texts)
    return figure(traces, height, xaxis=xaxis, yaxis=scale.axis("Growth"), showlegend=True)


def _finite(values: Array) -> Array:
    """Only rounding takes a growth below 1, and that must not extend the axis."""
    return np.where(np.isfinite(values), np.maximum(values, 1), np.nan)


def _faint(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},0.18)"
