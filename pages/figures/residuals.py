"""Figures of a solve: the residual by row, the error, the refinement, the solution."""

from collections.abc import Sequence

import numpy as np

from darboux.base import Array
from darboux.stability import Answer
from pages.figures.charts import LogScale, Spec, figure, whole_axis
from pages.figures.palette import DARBOUX, LAPACK, ROUNDING


def by_row(
    title: str,
    ours: Array | None,
    lapack: Array | None,
    level: Array | None = None,
    height: int = 300,
) -> Spec:
    """Plot sizes by row on a log scale, for Darboux and LAPACK, with the rounding level."""
    given = [values for values in (ours, lapack, level) if values is not None]
    scale, rows = LogScale(*given), np.arange(len(given[0]))
    size = 9 if len(rows) <= 60 else 4
    traces: list[Spec] = []
    if lapack is not None:
        look = {
            "symbol": "diamond-open",
            "size": size + 3,
            "line": {"width": 1.5 if size > 4 else 1},
        }
        traces.append(
            scale.series("LAPACK", rows, lapack, LAPACK, mode="markers", marker=look, legendrank=2)
        )
    if ours is not None:
        traces.append(
            scale.series(
                "Darboux", rows, ours, DARBOUX, mode="markers", marker={"size": size}, legendrank=1
            )
        )
    if level is not None:
        # The level of a badly scaled matrix jumps from row to row, and would paint the plot over.
        first = rows[:: -(-len(rows) // 60)]
        name = "Rounding level" + ", highest nearby" * (len(first) < len(rows))
        edges, highest = np.append(first, len(rows)) - 0.5, np.maximum.reduceat(level, first)
        steps: Spec = {"mode": "lines", "line": {"shape": "hv"}, "hovertemplate": "%{text}"}
        traces.insert(
            0, scale.series(name, edges, np.append(highest, highest[-1]), ROUNDING, **steps)
        )
    return figure(
        traces,
        height,
        xaxis=whole_axis("Row", len(rows)),
        yaxis=scale.axis(title),
        shapes=scale.shapes(),
        showlegend=True,
    )


def refinement(
    answers: Sequence[Answer], lapack: Answer | None, u: float, errors: Array | None = None
) -> Spec:
    """Plot the backward error after each step of refinement, and the error if x is known."""
    steps = np.arange(len(answers))
    backward = np.array([answer.backward_error for answer in answers])
    guides = [("Unit roundoff u", u, ROUNDING, "dash")] * (u > 0)
    if lapack:
        guides.append(("LAPACK", lapack.backward_error, LAPACK, "dot"))
    scale = LogScale(
        backward, np.array([g[1] for g in guides]), backward if errors is None else errors
    )
    ends = np.array([-0.3, max(len(answers) - 1, 1) + 0.3])
    traces = [scale.series("Backward error", steps, backward, DARBOUX, marker={"size": 9})]
    if errors is not None:
        look = {"symbol": "square-open", "size": 12}
        traces.append(
            scale.series("Error of x", steps, errors, DARBOUX, line={"dash": "dot"}, marker=look)
        )
    traces += [scale.guide(name, ends, y, colour, dash) for name, y, colour, dash in guides]
    return figure(
        traces,
        300,
        xaxis=whole_axis("Steps of refinement", 5),
        yaxis=scale.axis(),
        shapes=scale.shapes(),
        showlegend=True,
    )
