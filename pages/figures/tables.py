"""Numbers in rows and columns, in the one format of all pages."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
import pandas as pd

from darboux.base import Array, approximate, equation, factor_name, gamma_name, short
from darboux.export import Cell, cell_rows, column_names
from darboux.factor import GammaTable
from pages.figures.matrices import framed
from pages.figures.palette import ALERT, GUIDE, column_colours


def table_frame(table: GammaTable) -> pd.DataFrame:
    """Tabulate a γ table that is too wide for the player."""
    rows = [
        [equation(gamma_name(c.k, table.side), c.value) if c.value is not None else "" for c in row]
        + [""] * (table.p + 1 - len(row))
        for row in cell_rows(table)
    ]
    return pd.DataFrame(rows, pd.RangeIndex(1, table.n + 1, name="m"), column_names(table))


def gamma_table(table: GammaTable, other: GammaTable | None = None) -> str:
    """Draw a small finished γ table as HTML. The cells that differ from the `other` are marked."""
    colours = column_colours(table.side, table.p)
    differing = differing_cells(table, other) if other else {}

    def cell(c: Cell) -> str:
        look = {"start": "boxed", "breakdown": "fresh"}.get(c.kind, "band")
        tint = ALERT if c.kind == "breakdown" else colours[c.s]
        name = gamma_name(c.k, table.side)
        mark = f' data-changed title="In the other: {differing[c.k]}"' if c.k in differing else ""
        return (
            f'<td class="{look}" style="--tint: {tint}"{mark}><small>{name}</small>{_text(c)}</td>'
        )

    head = "".join(f"<th>{name}</th>" for name in column_names(table))
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in cell_rows(table))
    return framed(f"<tr>{head}</tr>{body}", "The γ table", "roomy")


def differing_cells(table: GammaTable, other: GammaTable) -> dict[int, str]:
    """Return the other table's text for each cell that both have, and that looks different."""

    def look(cell: Cell) -> str:
        return (
            cell.kind if cell.value is None else short(complex(approximate(np.array(cell.value))))
        )

    pairs = zip(*(chain.from_iterable(cell_rows(each)) for each in (table, other)), strict=False)
    return {
        a.k: _text(b) for a, b in pairs if "unknown" not in (a.kind, b.kind) and look(a) != look(b)
    }


def _text(cell: Cell) -> str:
    return {"breakdown": "✕"}.get(cell.kind, "") if cell.value is None else short(cell.value)


def solutions_table(true: Array, computed: Array) -> str:
    """Draw a computed x beside the true one."""
    head = '<th class="outside">Row, from 0</th><th>True x</th><th>Computed x</th>'
    body = "".join(
        f'<tr><td class="outside">{i}</td><td class="band">{short(right)}</td>'
        f'<td class="band">{short(found)}</td></tr>'
        for i, (right, found) in enumerate(zip(true, computed, strict=True))
    )
    return framed(f"<tr>{head}</tr>{body}", "The true x and the computed x", "roomy")


def cascade_table(stages: Sequence[Array], names: Sequence[str], colours: Sequence[str]) -> str:
    """Draw b → X⁽¹⁾ → … → x as columns, with the factor of each step over its arrow."""
    titles = ["b", *(factor_name("X", s) for s in range(1, len(names))), "x"]
    head = '<th class="outside">Row, from 0</th><th>b</th>' + "".join(
        f'<th class="arrow" style="--tint: {colour}"><small>{name}</small>→</th><th>{title}</th>'
        for name, colour, title in zip(names, colours, titles[1:], strict=True)
    )
    tints = [GUIDE, *colours]
    body = "".join(
        f'<tr><td class="outside">{i}</td>'
        + "<td></td>".join(
            f'<td class="band" style="--tint: {tint}">{short(stage[i])}</td>'
            for stage, tint in zip(stages, tints, strict=True)
        )
        + "</tr>"
        for i in range(len(stages[0]))
    )
    return framed(f"<tr>{head}</tr>{body}", "The cascade from b to x", "compact")
