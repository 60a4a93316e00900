"""The curve through the present start: what the factors do as one starting value moves."""

import base64
import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from darboux.base import Array, Scalar, marked, short_all
from darboux.stability import (
    Frames,
    leaves_digits,
    sweep,
    sweep_frames,
    tidy_values,
    with_exact_breakdowns,
)
from pages.lab.problem import LabProblem
from pages.lab.view import View
from pages.model.built import matrix_key
from pages.model.limits import CURVE_NUMBERS, CURVE_POINTS
from pages.model.problem import as_typed
from pages.widgets import session

_LONGEST = 10  # A value with more characters is shown rounded.


@dataclass(frozen=True, eq=False)
class Sweep:
    """A drag stops at each of the `starts`, which share one imaginary part."""

    starts: Array
    frames: Frames
    values: Array  # These are in the view's measure.


def current_sweep(lab: LabProblem, view: View) -> Sweep:
    held = tuple(start_at(lab, view, 0))
    key = matrix_key(session.problem()), view, held
    return session.cached("curve", key, lambda: _sweep(lab, view))


def start_at(lab: LabProblem, view: View, x: Any) -> list[Any]:
    """Return the start at x on the curve. Above the complex plane, only the real part moves."""
    values, position = list(lab.values), view.x.position
    lift = values[position].imag if view.plane == "complex" else 0
    values[position] = x + 1j * lift if lift else x
    return values


def measured(lab: LabProblem, view: View, xs: Array) -> Array:
    starts = lab.sides(start_at(lab, view, xs))
    return sweep(lab.A, *starts, measure=view.measure, arithmetic=lab.arithmetic).values


def _sweep(lab: LabProblem, view: View) -> Sweep:
    low, high = view.window[:2]
    xs = tidy_values(low, high, CURVE_POINTS)
    xs = xs[(low <= xs) & (xs <= high)]
    starts, held = start_at(lab, view, xs)[view.x.position], lab.sides(start_at(lab, view, 0))
    cell = int(view.x.side == "upper"), lab.place_in_side(view.x)
    (frames,) = sweep_frames(lab.A, held, lab.arithmetic, {cell: starts})
    if lab.built.arithmetic == "exact":
        exact = [Fraction(as_typed(x)) for x in xs.tolist()]
        frames = with_exact_breakdowns(frames, lab.leading_block, held, cell, exact)
    values = frames.growth if view.measure == "growth" else measured(lab, view, xs)
    return Sweep(starts, frames, np.where(np.isinf(frames.growth), np.inf, values))


def readings(lab: LabProblem, starts: list[Scalar], growth: Array) -> list[list[str]]:
    """Write each start with its growth, the digits that it can lose, and the verdict."""
    rows = []
    for start, text, rho in zip(starts, short_all(growth, 3), growth.tolist(), strict=True):
        digits = f"{math.log10(max(rho, 1)):.1f}" if leaves_digits(rho, lab.arithmetic) else "all"
        verdict = "Safe" if rho < lab.limit else "Not safe" if text else "No factors"
        rows.append([_written(start), text or "∞", digits, verdict])
    return rows


def _written(value: Scalar) -> str:
    text = as_typed(value)
    return text.replace("-", "−") if len(text) <= _LONGEST else marked(value)


def stops(lab: LabProblem, swept: Sweep, columns: range) -> dict[str, Any]:
    """Return what the browser shows at each stop, with these columns of the moving side's γ's."""
    rows = readings(lab, swept.starts.tolist(), swept.frames.growth)
    if lab.is_cut:  # The leading rows cannot tell that a start is safe.
        rows = [[*row[:3], f"First {lab.A.n} rows"] for row in rows]
    g = swept.frames.g[:, :, columns].transpose(0, 2, 1)
    parts = np.stack([g.real, g.imag] if g.dtype.kind == "c" else [g], axis=2)
    # A long column keeps the largest γ of each stretch of rows, so that no spike is lost.
    size, length = max(math.ceil(parts.size / CURVE_NUMBERS), 1), parts.shape[-1]
    padded = np.pad(parts, [(0, 0)] * 3 + [(0, -length % size)], "edge")
    stretches = padded.reshape(*parts.shape[:3], math.ceil(length / size), size)
    largest = np.take_along_axis(stretches, abs(stretches).argmax(axis=4, keepdims=True), axis=4)
    with np.errstate(over="ignore"):
        packed = largest.astype("<f4").tobytes()
    return {
        "xs": swept.starts.real.tolist(),
        "readings": rows,
        "rows": np.minimum(np.arange(0, length, size) + (size + 1) // 2, length).tolist(),
        "lines": [f"{part}{s}" for s in columns for part in ("real", "imag")[: parts.shape[2]]],
        "gammas": base64.b64encode(packed).decode(),
    }
