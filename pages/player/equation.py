"""An equation of small matrices, as `equation.js` draws it."""

from collections.abc import Callable, Collection
from typing import Any

from darboux.base import BandedMatrix, Scalar, short

Part = dict[str, Any] | str  # A part of an equation is a matrix, or a sign between two.


def matrix_part(
    name: str,
    A: BandedMatrix,
    colour: str,
    boxed: Collection[tuple[int, int]] = (),
    is_unit: bool = False,
    write: Callable[[Scalar], str] = short,
) -> dict[str, Any]:
    """Each cell is its text, its colour and whether it is boxed, or None outside the band."""
    rows = [
        [
            [write(x), "" if is_unit and i == j else colour, (i, j) in boxed]
            if -A.p <= j - i <= A.q
            else None
            for j, x in enumerate(row)
        ]
        for i, row in enumerate(A.toarray().tolist())
    ]
    return {"name": name, "rows": rows}
