"""Tables and solutions as HTML for a notebook. The styles are inline, and suit any theme."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

from darboux.base.arithmetic import Array
from darboux.base.notation import gamma_name, short
from darboux.export.cells import Cell, cell_rows, column_names
from darboux.factor.table import GammaTable

ROWS, COLUMNS = 10, 9  # More are cut off.
_LOOKS = {"start": "border: 2px solid", "breakdown": "background: #e0245e44"}


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def table_html(table: GammaTable) -> str:
    """Show a γ table's first rows, or those up to its breakdown."""
    n, names = table.n, column_names(table)
    last = table.position(table.broken)[0] if table.broken else min(ROWS, table.n)
    first = max(last - ROWS, 0) + 1
    column = table.position(table.broken)[1] if table.broken else 0
    shown = slice(left := max(column + 1 - COLUMNS, 0), left + COLUMNS)
    if table.broken and table.n <= ROWS:
        last = table.n
    rows = [
        [f"<th>{row[0].m:,}</th>", *(_cell(cell, table.side) for cell in row[shown])]
        for row in islice(cell_rows(table, first), last - first + 1)
    ]
    notes = [f"The γ table of the {table.side} side"]
    if last - first + 1 < n:
        notes.append(f"rows {first:,} to {last:,} of {n:,}")
    if len(names) > COLUMNS:
        notes.append(f"{COLUMNS} of {len(names):,} columns")
    boxed = " Starting data are boxed." if table.p > 1 and first == 1 else ""
    return _table(f"{', '.join(notes)}.{boxed}", ["m", *names[shown]], rows)


def vector_html(x: Array) -> str:
    """Show the first rows of a solution, with a column for each right-hand side."""
    columns = x.reshape(len(x), -1) if x.ndim == 1 else x
    n, width = columns.shape
    names = ["x"] if x.ndim == 1 else [f"x[:, {j}]" for j in range(min(width, COLUMNS))]
    rows = [
        [f"<th>{i}</th>", *(f"<td>{short(value, 12)}</td>" for value in row)]
        for i, row in enumerate(columns[:ROWS, :COLUMNS].tolist())
    ]
    notes = [f"The first {ROWS} of {n:,} rows."] if n > ROWS else []
    notes += [f"The first {COLUMNS} of {width:,} columns."] if width > COLUMNS else []
    return _table(" ".join(notes), ["Row", *names], rows)


def _cell(cell: Cell, side: str) -> str:
    text = {"breakdown": "breakdown", "unknown": ""}.get(cell.kind)
    text = short(cell.value) if text is None else text
    name = f'<small style="opacity: 0.7">{gamma_name(cell.k, side)}</small>'
    return f'<td style="white-space: nowrap; {_LOOKS.get(cell.kind, "")}">{name}&ensp;{text}</td>'


def _table(caption: str, heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f"<th>{name}</th>" for name in heads)
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in rows)
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return table + paragraph(caption) if caption else table
