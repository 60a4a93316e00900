"""A seeded, bounded search for the starting data of least growth."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base.arithmetic import Array, Scalar, approximate, arithmetic_of, choose_dtype
from darboux.base.banded import BandedMatrix, as_banded, leading
from darboux.factor.factoring import factor_band
from darboux.factor.starts import as_start, preset, start_cells, uneven_start
from darboux.stability.sweep import SweepLU
from darboux.stability.theory import typical_gamma

_ROWS = 1000  # The search looks at these, and tries its finalists on the whole matrix.
_POPULATION, _PARENTS, _FINALISTS = 2048, 48, 6
_GENERATIONS = 24
_EFFORT = 400_000  # This many array operations take a second or two.
_DIGITS = 4  # The result is short enough to type.
TIE = 1.02  # A growth this near to the least counts as equal, and the plainer start wins.
_NUDGE = 1e-3  # A short start must stay good when it moves by this share of a typical γ.


@dataclass(frozen=True)
class BestStart:
    """This is the best start found, which need not be the optimum."""

    start: tuple[Scalar, ...]
    upper_start: tuple[Scalar, ...]
    growth: float


class Tried(NamedTuple):
    place: int
    start: Array
    upper_start: Array
    growth: float
    is_exact: bool


def best_start(
    A: Any,
    arithmetic: str | None = None,
    *,
    allow_complex: bool = False,
    start: Any = None,
    upper_start: Any = None,
    rivals: Sequence[tuple[Any, Any]] = (),
    progress: Callable[[float], object] | None = None,
) -> BestStart:
    """Search both sides for the least growth. The result is never worse than a preset.

    The starts are real unless A is complex or `allow_complex` is set. A side that is given stays
    as it is. `rivals` are further pairs (start, upper_start) to beat. `progress` is told the
    fraction done. If every start breaks down, the first breakdown is raised.
    """
    tried, known = _tried_starts(
        as_banded(A), arithmetic, allow_complex, start, upper_start, rivals, (), progress
    )
    least = min(each.growth for each in tried)

    def preference(each: Tried) -> tuple[int, float]:
        # Presets come first, and rounding must not decide between two that are equally good.
        return (0, round(math.log(each.growth), 12)) if each.place < known else (each.place, 0)

    best = min((each for each in tried if each.growth <= TIE * least), key=preference)
    sides = [v if best.is_exact else approximate(v) for v in (best.start, best.upper_start)]
    return BestStart(tuple(sides[0].tolist()), tuple(sides[1].tolist()), best.growth)


def good_starts(
    A: BandedMatrix,
    arithmetic: str,
    allow_complex: bool,
    others: Sequence[tuple[Any, Any]],
    progress: Callable[[float], object],
) -> list[BestStart]:
    """Return all that `best_start` chooses from, and `others` that do not steer its search."""
    tried, _ = _tried_starts(A, arithmetic, allow_complex, None, None, (), others, progress)
    return [
        BestStart(tuple(each.start.tolist()), tuple(each.upper_start.tolist()), each.growth)
        for each in tried
    ]


def _tried_starts(
    A: BandedMatrix,
    arithmetic: str | None,
    allow_complex: bool,
    start: Any,
    upper_start: Any,
    rivals: Sequence[tuple[Any, Any]],
    others: Sequence[tuple[Any, Any]],
    progress: Callable[[float], object] | None,
) -> tuple[list[Tried], int]:
    """Factor A from the presets and rivals, then the finds, shortest first, and then the others.

    Return those that do not break down, and how many presets and rivals there were.
    """
    given = ((start, A.p, "lower"), (upper_start, A.q, "upper"))
    fixed = [None if values is None else as_start(values, w, side) for values, w, side in given]
    is_complex = allow_complex or A.ab.dtype.kind == "c"
    kinds = [values for values in fixed if values is not None] + [np.array([1j])] * is_complex
    arithmetic = arithmetic_of(choose_dtype(arithmetic, A.ab, *kinds))
    lower, upper = (
        _presets(w, is_complex) if values is None else [values]
        for values, w in zip(fixed, (A.p, A.q), strict=True)
    )
    rivals, others = (
        [(as_start(a, A.p), as_start(b, A.q, "upper")) for a, b in group]
        for group in (rivals, others)
    )
    pairs = [*product(lower, upper), *rivals]
    known = len(pairs)
    report = progress or (lambda fraction: None)
    if allow_complex and not any(np.iscomplexobj(v) for v in (A.ab, *kinds[:-1])):
        # Real starts are complex too, and in half as many dimensions they are found sooner.
        real = [pair for pair in pairs if not any(map(np.iscomplexobj, pair))]
        pairs += _evolve(A, real, fixed, False, lambda fraction: None)
    # A factorization in fractions takes far longer than the search.
    pairs += _evolve(A, pairs, fixed, is_complex, report)[: 4 if arithmetic == "exact" else None]
    pairs += others

    tried, failures = [], []
    for place, pair in enumerate(pairs):
        try:
            f = factor_band(A, *pair, arithmetic)
            tried.append(Tried(place, *pair, f.growth, arithmetic == "exact"))
        except (LinAlgError, ValueError) as error:
            failures.append(error.with_traceback(None))
        report(0.7 + 0.3 * (place + 1) / len(pairs))
    if not tried:
        raise failures[0]
    return tried, known


def _presets(p: int, is_complex: bool) -> list[Array]:
    if p < 2:
        return [np.zeros(0)]
    starts = [preset("zeros", p), preset("ones", p), uneven_start(p)]
    return [as_start(values, p) for values in starts + [preset("golden", p)] * is_complex]


def _evolve(
    A: BandedMatrix,
    pairs: list[tuple[Array, Array]],
    fixed: list[Array | None],
    is_complex: bool,
    report: Callable[[float], object],
) -> list[tuple[Array, Array]]:
    """Keep the best few of each generation, and scatter the next around them at all scales."""
    counts = [len(start_cells(w)) for w in (A.p, A.q)]
    free = np.repeat([values is None for values in fixed], counts)
    per_row = A.p**2 + A.q**2 + 10 * (A.p + A.q) + 1
    rows = min(A.n, _ROWS, max(_EFFORT // (4 * per_row), 2 * max(A.p, A.q)))
    generations = min(_GENERATIONS, _EFFORT // (rows * per_row))
    if not free.any() or not generations:
        return []
    starts = np.array([np.concatenate([approximate(v) for v in pair]) for pair in pairs]).T
    lu = SweepLU(leading(A, rows), "float64", starts, np.array([1j] * is_complex))
    centre, spread = (
        np.repeat(values, counts)[:, None]
        for values in zip(*map(typical_gamma, lu.rows), strict=True)
    )
    random = np.random.RandomState(0)

    def noise(size: int) -> Array:
        real, imag = random.standard_normal((2, len(free), size))
        return np.asarray(real + 1j * imag if is_complex else real)

    def scattered(size: int) -> Array:
        reach = 10 ** random.uniform(-0.7, 0.6, size)
        own_scale = random.rand(size) < 0.75  # The rest are of size 1, like the presets.
        return np.where(own_scale, centre + spread * reach * noise(size), reach * noise(size))

    def offspring(parents: Array, size: int) -> Array:
        mother, father = parents[
            :, (random.rand(2, size) ** 2 * parents.shape[1]).astype(int)
        ].swapaxes(0, 1)
        # The two sides have separate tables, so a good side may be borrowed whole.
        borrowed = (np.arange(len(free)) >= counts[0])[:, None] & (random.rand(size) < 0.2)
        moved = random.rand(len(free), size) < random.choice([0.3, 1.0], size)
        step = spread * 10 ** random.uniform(-3, 0.3, size) * noise(size)
        return np.asarray(np.where(borrowed, father, mother) + moved * step)

    def measured(values: Array) -> Array:
        sides = lu.side(0, list(values[: counts[0]])), lu.side(1, list(values[counts[0] :]))
        return lu.measure("growth", *sides)

    growth = np.zeros(0)
    best = starts[:, :0]
    for generation in range(generations):
        fresh = _POPULATION if generation < generations // 6 + 1 else _POPULATION // 4
        new = np.hstack(
            [scattered(fresh), offspring(best if generation else starts, _POPULATION - fresh)]
        )
        new = np.where(free[:, None], _rounded(new), starts[:, :1])
        new = new if generation else np.hstack([starts, new])
        # Equal growths are copies or a plateau: one of each keeps the parents varied.
        growth, order = np.unique(np.append(growth, measured(new)), return_index=True)
        growth, best = growth[:_PARENTS], np.hstack([best, new])[:, order[:_PARENTS]]
        report(0.7 * (generation + 1) / generations)
    shortened = _shortened(best, spread * free[:, None], measured)
    finalists = [np.split(column, counts[:1]) for column in [*shortened, *best.T[:_FINALISTS]]]
    return [
        (
            _as_decimals(a) if fixed[0] is None else fixed[0],
            _as_decimals(b) if fixed[1] is None else fixed[1],
        )
        for a, b in finalists
    ]


def _shortened(starts: Array, spread: Array, measured: Callable[[Array], Array]) -> list[Array]:
    """Round the starts to one, two and three digits, and keep of each the best when nudged.

    The spread is 0 for a value that is fixed.
    """
    unit = 10 ** np.floor(np.log10(np.where(spread, spread, 1)))
    rounded = [np.round(starts / step) * step for step in (unit, unit / 10, unit / 100)]
    candidates = np.hstack([np.where(spread, values, starts) for values in rounded])
    nudged = np.hstack([candidates + sign * _NUDGE * spread for sign in (-1, 0, 1)])
    worst = measured(nudged).reshape(3, len(rounded), -1).max(axis=0)
    width = starts.shape[1]
    return [candidates[:, i * width + np.argmin(row)] + 0.0 for i, row in enumerate(worst)]


def _rounded(values: Array) -> Array:
    if values.dtype.kind == "c":
        return _rounded(values.real) + 1j * _rounded(values.imag)
    size = np.floor(np.log10(np.maximum(abs(values), 1e-290)))
    scale = 10 ** (_DIGITS - 1 - size)
    return np.asarray(np.round(values * scale) / scale)


def _as_decimals(values: Array) -> Array:
    """Return the decimals that the rounded floats stand for."""
    if values.imag.any():
        return np.array([complex(f"{z:.{_DIGITS}g}") for z in values])
    return np.array([Fraction(f"{x:.{_DIGITS}g}") for x in values.real], dtype=object)
