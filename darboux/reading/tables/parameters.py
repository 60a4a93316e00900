"""Coursework files keep a tolerance or a bandwidth beside the size or after b. Skip those."""

import re
from itertools import product

from darboux.base.parsing import quote
from darboux.reading.model import ReadContext, is_tolerance
from darboux.reading.tables.cells import Kind, kind
from darboux.reading.tables.table import Row

_PLAIN = re.compile(r"[0-9]{0,9}[.,]?[0-9]{1,20}(?:[eEdD][+-]?[0-9]{1,3})?")


def without_parameters(rows: list[Row], ctx: ReadContext) -> list[Row]:
    """Drop the short lines around a complete system, and leave a plain size line in their place."""
    data = [row for row in rows if kind(next(filter(None, row.cells), "")) is Kind.NUMBER]
    lengths = [len(row.cells) - row.cells.count("") for row in data]
    for top, extra in product(range(4), range(3)):
        bottom = len(data) - extra
        if not 0 < top + extra < len(data) or not (shape := _shape(lengths[top:bottom])):
            continue
        n, b = shape
        if max(lengths[:top] + lengths[bottom:]) > min(3, lengths[top] - 1):
            continue
        above, below = _values(data[:top]), _values(data[bottom:])
        wholes = [x for x in above if not is_tolerance(x)]
        if not extra and top == 1 and _is_size_line(above, n, b):
            break
        if (wholes and not _declares(wholes, n, b, len(wholes) < len(above))) or not all(
            # Without these conditions, the number could be the rest of a row that was cut short.
            is_tolerance(x) or (x % 1 == 0 < x and bool(wholes) and b in ("row", "beside"))
            for x in below
        ):
            continue
        skipped = data[:top] + data[bottom:]
        shown = ", ".join(quote(" ".join(filter(None, row.cells))) for row in skipped)
        ctx.note(f"Skipped as the size or other parameters: {shown}.")
        size = [Row(data[0].line, [str(n)])] * bool(wholes)
        kept = [row for row in rows if not any(row is other for other in skipped)]
        first = next(k for k, row in enumerate(kept) if row is data[top])
        return kept[:first] + size + kept[first:]
    return rows


def _shape(lengths: list[int]) -> tuple[int, str] | None:
    """Return N and where b stands, if rows of these lengths make a whole system."""
    n = lengths[0]
    if n > 2 and lengths == [n] * (n - 1):
        return n - 1, "beside"
    if n > 1 and lengths[:n] == [n] * n:
        places = {(): "", (n,): "row", (1,) * n: "column"}
        return (n, places[rest]) if (rest := tuple(lengths[n:])) in places else None
    return None


def _values(rows: list[Row]) -> list[float]:
    """Return the rows' numbers, with −1 for any that cannot be a parameter."""
    cells = [cell for row in rows for cell in row.cells if cell]
    plain = str.maketrans(",dD", ".ee")
    return [float(cell.translate(plain)) if _PLAIN.fullmatch(cell) else -1 for cell in cells]


def _is_size_line(numbers: list[float], n: int, b: str) -> bool:
    """Tell the usual size lines, which the reader of tables knows."""
    has_bands = len(numbers) == 3 and numbers[0] == n and all(x in range(n) for x in numbers[1:])
    with_b = b == "beside" and numbers in ([n, n + 1], [n, 1])
    return numbers in ([n], [n, n]) or with_b or (has_bands and b in ("", "beside"))


def _declares(wholes: list[float], n: int, b: str, has_tolerance: bool) -> bool:
    """Tell whether the numbers are N with bandwidths, the width of [A | b] or a step limit."""
    sizes = (n, n + 1) if b else (n,)
    fit = all(x % 1 == 0 <= x and (x <= sizes[-1] or (has_tolerance and x > 2 * n)) for x in wholes)
    return fit and n in wholes and wholes[0] in sizes
