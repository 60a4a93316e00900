"""The frames of the Darboux transformation's player: one step slowly, and then many."""

from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from darboux.base import Array, InputError, Scalar, approximate, count, short
from darboux.factor import Factors
from darboux.spectrum import Stage, has_one_sign, stages
from pages.figures.palette import DARBOUX, GUIDE, factor_colours
from pages.player.equation import matrix_part

Frame = dict[str, Any]
Column = tuple[str, str, Array]  # a factor's name, its colour and its γ's


def transformation_frames(f: Factors) -> list[Frame]:
    """Describe each frame. If a transformation fails, the last caption says why."""
    seen: list[Stage] = []
    failure = ""
    try:
        for stage in stages(f):
            seen.append(stage)
    except (LinAlgError, InputError) as error:
        if not seen or not f.p:
            raise
        failure = f" {error}"
    frames = _first_step(f, seen) + [_repeated(f, stage, seen[0]) for stage in seen[2:]]
    if len(seen) > 2 and not failure:
        frames[-1]["caption"] = f"After {seen[-1].count:,} transformations " + (
            "L has faded, and the pivots are the eigenvalues, to six digits."
            if seen[-1].is_settled
            else "the pivots are still on their way. Close eigenvalues make this slow."
        )
    frames[-1]["caption"] += failure
    return frames


def _first_step(f: Factors, seen: list[Stage]) -> list[Frame]:
    before = _columns(f, seen[0])
    U, first, *rest = before
    opening = "L⁽¹⁾ is about to move from the front of the product to its back."
    if len(seen) > 1:
        opening += " The next step moves it."
    frames = [_frame(f, seen[0], "A", before, [first, *rest, U], opening)]
    if len(seen) == 1:
        return frames
    after = seen[1]
    moved = (
        "Now L⁽¹⁾ stands at the back. The product is (L⁽¹⁾)⁻¹ A L⁽¹⁾: "
        "a new matrix with the same band and the same eigenvalues."
    )
    frames.append(_frame(f, after, "A′", [U, *rest, first], [*rest, U, first], moved))
    frames[-1]["shifts"] = True
    U, last = ("U′", U[1], after.pivots), ("L′", first[1], after.lower[-1].off)
    swapped = "Rewriting U L⁽¹⁾ as L′U′ gives the γ table of A′, with two new columns. " + (
        "That is one Darboux transformation. Play on to repeat it."
        if len(seen) > 2
        else "That is one Darboux transformation."
        if has_one_sign(f)
        else "With signs like these, repeating it may break down or never settle."
    )
    return [*frames, _frame(f, after, "A′", [U, *rest, last], [*rest, last, U], swapped)]


def _repeated(f: Factors, stage: Stage, first: Stage) -> Frame:
    columns, done = _columns(f, stage), count(stage.count, "transformation")
    caption = f"After {done}: the columns of L fade, and the pivots approach the eigenvalues."
    frame = _frame(f, stage, f"A after {done}", columns, [*columns[1:], columns[0]], caption)
    # A cell's tint is gone once it is a millionth of the table's first size.
    size = max(abs(approximate(factor.off)).max() for factor in first.lower)
    for s, (_, colour, values) in enumerate(columns[1:], start=1):
        with np.errstate(all="ignore"):
            shares = np.clip(np.nan_to_num(1 + np.log10(abs(values) / size) / 6), 0, 1)
        for row, share in zip(frame["parts"][0]["rows"], shares, strict=False):
            row[s][1] = f"color-mix(in srgb, {colour} {share:.0%}, var(--panel))"
    return frame


def _columns(f: Factors, stage: Stage) -> list[Column]:
    colours = factor_colours(f.p, f.q)
    lower = [(L.name, colour, L.off) for L, colour in zip(stage.lower, colours, strict=False)]
    return [("U", colours[f.p], stage.pivots), *lower]


def _frame(
    f: Factors, stage: Stage, name: str, table: list[Column], product: list[Column], text: str
) -> Frame:
    rows = [
        [
            [_brief(values[i]) if s else short(values[i], 5), colour, False]
            if i < len(values)
            else None
            for s, (_, colour, values) in enumerate(table)
        ]
        for i in range(f.n)
    ]
    eigenvalues = {
        "name": "Eigenvalues" if has_one_sign(f) else "Eigenvalues, by NumPy",
        "heads": ["λ"],
        "rows": [[[short(x, 5), GUIDE, False]] for x in stage.eigenvalues],
    }
    return {
        "name": "A′" if stage.count else "A",
        "product": [[title, colour] for title, colour, _ in product],
        "parts": [
            {"name": "The γ table", "heads": [title for title, _, _ in table], "rows": rows},
            matrix_part(name, stage.matrix, DARBOUX, write=_brief),
            eigenvalues,
        ],
        "caption": text,
    }


def _brief(x: Scalar) -> str:
    """A number that is fading needs only its size, and leaves room for larger type."""
    return short(x, 1 if abs(x) < 1e-3 else 3)
