"""Backward error against growth, for the starts of one matrix and for all trials."""

from collections.abc import Collection, Sequence

import numpy as np

from darboux.base import UNIT_ROUNDOFF, Array, short
from pages.figures.charts import START, LogScale, Spec, figure, lines, markers, trial_marker
from pages.figures.palette import DARBOUX, DASHES, LAPACK, ROUNDING
from pages.model.trials import Trial


class _Plane:
    """Both axes are logarithmic. For each arithmetic a line shows the error u·ρ."""

    def __init__(self, growth: Array, errors: Array, arithmetics: Collection[str]) -> None:
        self.ends = np.array([1, growth[np.isfinite(growth)].max(initial=10)])
        bounds = {name: UNIT_ROUNDOFF[name] * self.ends for name in arithmetics}
        self.across, self.up = LogScale(self.ends), LogScale(errors, *bounds.values())
        self.bounds = [
            self.line(f"u·growth in {name}", bound, ROUNDING, dash)
            for (name, bound), dash in zip(bounds.items(), DASHES, strict=False)
        ]

    def line(self, name: str, errors: Array | float, colour: str, dash: str) -> Spec:
        look: Spec = {"hovertemplate": "%{text}", "numbers": (self.ends, errors)}
        return self.up.guide(name, self.across.place(self.ends), errors, colour, dash, **look)

    def placed(self, trace: Spec) -> Spec:
        growth, error = np.array(trace["x"]), np.array(trace["y"])
        return trace | {"x": self.across.place(growth), "y": self.up.place(error)}

    def points(self, name: str, growth: Array, error: Array, marker: Spec) -> Spec:
        texts = [
            f"growth {short(rho, 3)}, backward error {short(e, 2)}"
            for rho, e in zip(growth, error, strict=True)
        ]
        return self.placed(markers(name, growth, error, marker, texts))

    def figure(self, traces: list[Spec]) -> Spec:
        axes = {"xaxis": self.across.axis("Growth"), "yaxis": self.up.axis("Backward error")}
        return figure([*self.bounds, *traces], 380, shapes=self.up.shapes(), **axes)


def cause_and_effect(
    growth: Array,
    error: Array,
    present: tuple[float, float],
    arithmetic: str,
    lapack: tuple[str, float] | None,
) -> Spec:
    errors = np.append(error, [present[1], *(lapack[1:] if lapack else ())])
    plane = _Plane(np.append(growth, present[0]), errors, [arithmetic])
    dot = {"color": DARBOUX, "size": 6, "opacity": 0.5}
    traces = [plane.points("A seeded start", growth, error, dot)]
    if lapack:
        traces.append(plane.line(*lapack, LAPACK, "dot"))
    if np.isfinite(present).all():
        traces.append(
            plane.points("This start", np.array(present[:1]), np.array(present[1:]), START)
        )
    return plane.figure(traces)


def all_trials(trials: Sequence[Trial]) -> Spec:
    """A stem joins each trial to band LU's error for the same A and b."""
    growth, error, lapack = np.array(
        [[float(x or "nan") for x in (t.growth, t.backward_error, t.lapack_error)] for t in trials]
    ).T
    plane = _Plane(growth, np.append(error, lapack), sorted({t.arithmetic for t in trials}))
    gaps = np.full(len(trials), np.nan)
    x, y = np.ravel([growth, growth, gaps], "F"), np.ravel([error, lapack, gaps], "F")
    stems = lines(x, y, {"color": LAPACK, "width": 1}, hoverinfo="skip", showlegend=False)
    diamond = {"symbol": "diamond-open", "size": 12, "color": LAPACK, "line": {"width": 2}}
    has_lapack = ~np.isnan(lapack)
    baseline = plane.points("Band LU", growth[has_lapack], lapack[has_lapack], diamond)
    marks = map(trial_marker, (trial.number for trial in trials), growth, error)
    return plane.figure([plane.placed(stems), baseline, *map(plane.placed, marks)])
