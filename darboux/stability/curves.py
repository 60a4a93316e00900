"""The curves on which the table breaks down, when two real starting values vary."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, Scalar
from darboux.factor.steps import gamma_index
from darboux.stability.breakdowns import (
    FLOAT_PROBES,
    ROUNDING,
    first_irregular_row,
    numerators,
)
from darboux.stability.theory import typical_gamma

Window = tuple[float, float, float, float]
_POINTS = 61  # A curve is sampled this often along each axis.
_FLAT = 1e-9  # A smaller coefficient is rounding error.


class Curve(NamedTuple):
    """On these points the table breaks down at γ_k. A NaN parts two branches."""

    k: int
    row: int
    x: Array
    y: Array


def breakdown_curves(
    L: Array, start: Sequence[Scalar], across: int | None, up: int | None, window: Window, most: int
) -> tuple[list[Curve], int]:
    """List one side's curves in a window by rising k, and the row before which that is complete.

    The list ends with the row that brings it to `most` curves.
    `across` and `up` are places in `start`, or None for an axis that belongs to the other side.
    A column's product of numerators is bilinear in the two values, so four tables fix it.
    """
    p, (centre, spread) = L.shape[1] - 1, typical_gamma(L)
    probes = [centre + spread * z for z in FLOAT_PROBES]
    corners = [(x, y) for x in probes[:2] for y in probes[1:]]
    tables = [
        numerators(L, [{across: x, up: y}.get(i, complex(v)) for i, v in enumerate(start)])[0]
        for x, y in corners
    ]
    rows = first_irregular_row(tables[0]) or len(L)
    # In these coordinates the window runs from −1 to 1 both ways.
    x0, x1, y0, y1 = window
    middle, half = np.array([x1 + x0, y1 + y0]) / 2, np.array([x1 - x0, y1 - y0]) / 2
    to_window = np.kron(*map(_interpolation, (probes[:2], probes[1:]), middle, half))

    curves, seen, products = list[Curve](), set(), dict[int, Array]()
    for m, s in tables[0]:
        if len(curves) >= most and m >= curves[-1].row:
            return curves, m + 1
        values = np.array([table.get((m, s), 0) for table in tables])
        if s == 1 or m + 1 >= rows or not values.all():
            continue
        product = products[s] = products.get(s, 1) * values / values[0]
        if not tables[0].get((m + 1, s - 1)) or abs(product - 1).max() <= ROUNDING:
            continue
        coefficients = to_window @ product
        coefficients = coefficients / coefficients[np.argmax(abs(coefficients))]
        if abs(coefficients.imag).max() > 1e-6:  # A complex equation has no real curve.
            continue
        for form in _irreducible(coefficients.real):
            key = tuple(np.round(form / form[np.argmax(abs(form))], 3))
            if key not in seen and len(points := _points(*form)):
                seen.add(key)
                x, y = (middle + half * points).T
                curves.append(Curve(gamma_index(p, m + 1, s - 1), m + 1, x, y))
    return curves, rows


def _interpolation(probes: Sequence[complex], middle: float, half: float) -> Array:
    """Return the matrix that takes an affine function's two values to its two coefficients."""
    a, b = probes
    return np.asarray(np.array([[b - middle, middle - a], [-half, half]]) / (b - a))


def _irreducible(coefficients: Array) -> Iterator[Array]:
    """Split a + b·y + c·x + d·x·y into a vertical and a level line, if it is their product."""
    a, b, c, d = coefficients
    if abs(a * d - b * c) > _FLAT:
        yield coefficients
        return
    first, slope = max((a, c), (b, d), key=np.linalg.norm)
    yield np.array([first, 0, slope, 0])
    first, slope = max((a, b), (c, d), key=np.linalg.norm)
    yield np.array([first, slope, 0, 0])


def _points(a: float, b: float, c: float, d: float) -> Array:
    """Sample a + b·y + c·x + d·x·y = 0 in the square from −1 to 1, from left to right."""
    grid = np.linspace(-1, 1, _POINTS)
    with np.errstate(all="ignore"):
        x = np.concatenate([grid, -(a + b * grid) / (c + d * grid)])
        y = np.concatenate([-(a + c * grid) / (b + d * grid), grid])
    inside = (abs(x) <= 1) & (abs(y) <= 1)
    points = np.column_stack([x, y])[inside][np.argsort(x[inside], kind="stable")]
    branches = np.flatnonzero(np.diff(b + d * points[:, 0] > 0)) + 1
    return np.insert(points, branches, np.nan, axis=0)
