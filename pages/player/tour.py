"""The tour tells the method in six steps, with the top left corner of the current matrix."""

from typing import Any

from darboux.base import BandedMatrix, count, factor_name, leading, short
from darboux.factor import Factorization, as_band, cascade_rows, trimmed_product
from darboux.stability import known_solution
from pages.figures.palette import DARBOUX, GUIDE, factor_colours
from pages.player.equation import Part, matrix_part

STEPS = 6


def tour_size(A: BandedMatrix) -> int:
    return max(6, A.p + 2, A.q + 2)


def tour(A: BandedMatrix, f: Factorization, rows: int) -> list[dict[str, Any]]:
    """Describe each step. f factors the leading block A of a matrix with this many rows."""
    n, p, q = min(A.n, tour_size(A)), f.p, f.q
    factors, colours = f.lower + f.upper, factor_colours(p, q)
    a = matrix_part("A", leading(A, n), DARBOUX)
    L = matrix_part("L", trimmed_product(f, p, n), GUIDE, is_unit=True)
    U = matrix_part("U", trimmed_product(f, len(factors), n, skip=p), colours[p])
    boxed = [{(m, m - 1) for m in range(1, p - s + 1)} for s in range(1, p + 1)]
    lower = [
        matrix_part(factor.name, as_band(factor, n), colour, cells, is_unit=True)
        for factor, colour, cells in zip(f.lower, colours, boxed, strict=False)
    ]
    free = count(len(f.start), "entry", "entries")
    steps: list[tuple[str, str, list[Part]]] = [
        (
            "A is banded",
            f"Its nonzero entries lie in a band, with p = {count(p, 'diagonal')} below the main "
            f"one and q = {q} above. Differential equations and splines give such matrices. "
            "The goal is to write A as a product of bidiagonal matrices, with two diagonals each.",
            [a],
        ),
        (
            "Elimination gives A = LU",
            f"Gaussian elimination keeps the band: L gets the {count(p, 'diagonal')} below, and U "
            "those above. "
            + ("U is bidiagonal already." if q < 2 else "U will be split in the same way as L."),
            [a, "=", L, U],
        ),
        (
            "One factor peels off L",
            f"Take a bidiagonal factor L⁽¹⁾ out of L, and the band narrows: the rest, T, has "
            f"{count(p - 1, 'diagonal')} below the main one in place of {p}. Repeat that on T "
            "until the rest is bidiagonal too."
            if p > 1
            else "With a wider band, bidiagonal factors would now peel off L, one for each "
            f"diagonal. With p = {p} there is nothing to peel: try a larger p.",
            [
                L,
                "=",
                lower[0],
                matrix_part("T", trimmed_product(f, p, n, skip=1), GUIDE, is_unit=True),
            ]
            if p > 1
            else [L],
        ),
        (
            "Some entries were free",
            f"The {p} factors hold more numbers than L does, so {free} can be chosen: the boxed "
            "starting data. They sit at the top, where L’s band is cut short. "
            "Almost any choice gives factors of the same L, but a poor one makes "
            "huge numbers that rounding spoils."
            if p > 1
            else f"From p = 2 on, some entries of the factors can be chosen freely. With p = {p} "
            "the factors are unique.",
            [L, "=", *(lower if p < 5 else [*lower[:2], "⋯", lower[-1]])] if p else [L],
        ),
        (
            "Side by side, the factors are the γ table",
            "Apart from its ones, each factor of L is one diagonal of numbers, and that is one "
            "column of the table. The first column holds U’s diagonal, the pivots. The cells are "
            "called γ₁, γ₂, … along the rows, and each follows from one entry of L and the "
            "cells before it.",
            [*lower[:3], *["⋯"] * (p > 3), *["→"] * (p > 0), _table(f, n, colours)],
        ),
        (
            "What the factors are good for",
            "A bidiagonal system is solved in one sweep, with two terms in each row. So b passes "
            "through one factor after another, and comes out as the solution of Ax = b. Positive "
            "factors also give eigenvalues to full accuracy, where standard routines lose them.",
            _cascade(A, f, n, colours),
        ),
    ]
    corner = f"This is the top left corner: A goes on to {rows:,} rows and columns." * (n < rows)
    return [{"title": t, "text": text, "parts": parts, "note": corner} for t, text, parts in steps]


def _table(f: Factorization, n: int, colours: list[str]) -> dict[str, Any]:
    tints = [colours[f.p], *colours[: f.p]]
    rows = [
        [
            [short(x), tints[s], 0 < s <= f.p - m] if m < n or not s else None
            for s, x in enumerate(row)
        ]
        for m, row in enumerate(f.table.values[:n].tolist(), start=1)
    ]
    heads = ["U", *(factor.name for factor in f.lower)]
    return {"name": "The γ table", "rows": rows, "heads": heads}


def _cascade(A: BandedMatrix, f: Factorization, n: int, colours: list[str]) -> list[Part]:
    factors = f.lower + f.upper
    try:
        stages = cascade_rows(f, A @ known_solution(A.n, exact=f.arithmetic == "exact"), n)
    except (ValueError, OverflowError):  # A narrow arithmetic may not hold these numbers.
        return ["b → x"]
    names = ["b", *(factor_name("X", s) for s in range(1, len(factors))), "x"]
    parts: list[Part] = []
    for k, (name, stage, colour) in enumerate(zip(names, stages, [DARBOUX, *colours], strict=True)):
        parts += [{"arrow": f"undo {factors[k - 1].name}", "colour": colour}] * (k > 0)
        parts.append({"name": name, "rows": [[[short(x), colour, False]] for x in stage.tolist()]})
    return parts
