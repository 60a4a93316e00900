"""The tour tells the method in six steps, on one example that can be checked by hand."""

from functools import cache
from math import prod
from typing import Any

from darboux import gallery
from darboux.base import BandedMatrix, factor_name, leading, short
from darboux.factor import (
    Factors,
    Paths,
    cascade_rows,
    factor_band,
    gamma_index,
    partial_tables,
    trimmed_product,
)
from darboux.stability import known_solution
from pages.figures.palette import DARBOUX, GUIDE, factor_colours
from pages.player.equation import Part, matrix_part
from pages.player.network import cell_id, network_data

_N, _P = 6, 3
_TRACED = Paths(_P, 1, "l", m=5, x=1)  # None of this cell’s three paths equals their sum.
_OTHER_STARTS = (-2, 4)  # These values of γ₂ give short numbers too.
_STEPS = (
    (
        "Elimination gives A = LU",
        "In this example A has p = 3 diagonals below the main one. We want it as a product of "
        "bidiagonal matrices, since those are solved in one sweep, and can give eigenvalues that "
        "other methods lose. U is bidiagonal already. What remains is to split L into three.",
    ),
    (
        "A bidiagonal factor is one column of ramps",
        "Draw a level wire for each row of the matrix, numbered from 0. Each entry below the "
        "diagonal is a ramp up to the next wire, with its value on it. The values are called γ’s. "
        "With the pivots they make a table, whose cells are numbered along its rows m.",
    ),
    (
        "A product is a sum over paths",
        "Row times column adds up one product for each index in between. Here that index is the "
        "wire between two columns, and each product is a path, worth the product of its ramps. So "
        "entry (i, j) of L = L⁽¹⁾L⁽²⁾L⁽³⁾ is the sum over all paths from wire i to wire j.",
    ),
    (
        "Three unknowns, and one equation",
        "Now go backwards: L is known, and the γ’s are wanted. The first row has three unknowns "
        "and only one equation, so you may choose two: they are boxed. That leaves γ₄. From there "
        "on, each entry of L brings just one new cell.",
    ),
    (
        "The corner is yours to choose",
        "Row 2 has two equations for its three cells, so one more is free. These three are the "
        "starting data. Each other cell lies on a straight line to the right edge, a secondary "
        "diagonal, whose wire picks its entry of L. The boxed cells’ lines run off the top.",
    ),
    (
        "What the factors are for",
        "A bidiagonal system is easy to solve, row by row. To solve Ax = b, undo one factor after "
        "another: b becomes X⁽¹⁾, X⁽²⁾, X⁽³⁾ and at last x. If all γ’s are positive, they also "
        "give very accurate eigenvalues. Now watch the table fill, or try it with Predict.",
    ),
)
STEPS = len(_STEPS)


def example() -> tuple[BandedMatrix, Factors]:
    """Return the top left corner of the app's first matrix, and its factors."""
    whole = gallery.whole_numbers(8, _P, 1, 1, exact=True)
    A = leading(whole.matrix, _N)
    return A, factor_band(A, whole.start, None, "exact")


@cache
def tour() -> dict[str, Any]:
    A, f = example()
    colours = factor_colours(f.p, f.q)
    L = matrix_part("L", trimmed_product(f, f.p, _N), GUIDE, is_unit=True)
    U = matrix_part("U", trimmed_product(f, f.p + 1, _N, skip=f.p), colours[f.p])
    paths = [
        {
            "cells": [cell_id(_P, 1, place) for place in path],
            "text": short(prod(f.gamma(gamma_index(_P, m, x + 1)) for m, x in path)),
        }
        for path in (*_TRACED.others(), _TRACED.own)
    ]
    starts = [f.start, *([value, *f.start[1:]] for value in _OTHER_STARTS)]
    return {
        "steps": [{"title": title, "text": text} for title, text in _STEPS],
        "elimination": [matrix_part("A", A, DARBOUX), "=", L, U],
        "networks": [network_data(A, partial_tables(A, start, [], "exact")) for start in starts],
        "traced": paths,
        "cascade": _cascade(A, f, colours),
    }


def _cascade(A: BandedMatrix, f: Factors, colours: list[str]) -> list[Part]:
    factors = f.lower + f.upper
    b, *stages = cascade_rows(f, A @ known_solution(_N, exact=True), _N)
    names = [*(factor_name("X", s) for s in range(1, len(factors))), "x"]
    parts: list[Part] = [{"name": "b", "rows": [[[short(x), DARBOUX, False]] for x in b]}]
    for factor, name, stage, colour in zip(factors, names, stages, colours, strict=True):
        parts.append({"arrow": f"undo {factor.name}", "colour": colour})
        parts.append({"name": name, "rows": [[[short(x), colour, False]] for x in stage]})
    return parts
