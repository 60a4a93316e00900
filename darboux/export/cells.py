"""The γ table cell by cell, as every view of it needs it."""

from collections.abc import Iterator
from typing import NamedTuple

from darboux.base.arithmetic import Scalar
from darboux.base.notation import column_name
from darboux.factor.steps import gamma_index
from darboux.factor.table import GammaTable


class Cell(NamedTuple):
    k: int
    m: int
    s: int
    kind: str  # "pivot", "start", "computed", "breakdown" or "unknown"
    value: Scalar | None


def column_names(table: GammaTable) -> list[str]:
    factors = [column_name(table.side, table.p, s) for s in range(1, table.p + 1)]
    return ["U" if table.side == "lower" else "D", *factors]


def cell_rows(table: GammaTable, first: int = 1) -> Iterator[list[Cell]]:
    for m in range(first, table.n + 1):
        yield [_cell(table, m, s) for s in range(table.p + 1 if m < table.n else 1)]


def _cell(table: GammaTable, m: int, s: int) -> Cell:
    k = gamma_index(table.p, m, s)
    if not table.is_known(k):
        return Cell(k, m, s, "breakdown" if k == table.broken else "unknown", None)
    kind = "pivot" if s == 0 else "start" if m + s <= table.p else "computed"
    return Cell(k, m, s, kind, table.values[m - 1, s])
