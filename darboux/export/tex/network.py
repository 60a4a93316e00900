"""The γ table as wires and ramps, in TikZ. Wire i is at height −i, and column s ends at x = s."""

from collections.abc import Collection, Sequence

from darboux.base.arithmetic import Array, Scalar
from darboux.export.cells import cell_rows
from darboux.export.tex.document import colour
from darboux.export.tex.numbers import gamma, number
from darboux.factor.table import GammaTable

PREAMBLE = r"""\usepackage{tikz}
\tikzset{
  wire/.style={black!45, line width=0.5pt},
  ramp/.style={line width=0.9pt},
  marked/.style={alert, line width=1.8pt, line join=round, line cap=round},
  cell/.style={draw=black!45, fill=white, rounded corners=2pt, inner sep=0pt,
    minimum width=11.8mm, minimum height=5.8mm},
  start/.style={cell, draw=black, line width=1pt, sharp corners, fill=black!6},
  entry/.style={cell, minimum width=9.4mm},
  head/.style={anchor=base, yshift=5mm}}
% The arguments are the style, the place, k and the value.
\newcommand{\cell}[4]{\node[#1] (cell) at (#2) {};
  \node[right, inner sep=1.5pt] at (cell.west) {\faint{$\gamma_{#3}$}};
  \node[left, inner sep=2pt] at (cell.east) {$#4$};}
% A fraction needs all of its box, so the name stands above.
\newcommand{\fullcell}[4]{\node[#1] (cell) at (#2) {$#4$};
  \node[above right, inner sep=0.5pt] at (cell.north west) {\footnotesize\faint{$\gamma_{#3}$}};}
"""
# These are in millimetres.
_TABLE_WIDTH, _WIDEST_COLUMN, _VECTOR_WIDTH = 84, 36, 10.2
# These are in points: the room for a value beside its name, in a whole cell, and in a vector.
_BESIDE_NAME, _IN_CELL, _IN_VECTOR = 18, 31, 24


def table_picture(
    table: GammaTable, row_height: float, shown: Collection[int], marked: Sequence[int] = ()
) -> str:
    """Draw the table with the values of the starting data and the cells `shown`, and one path."""
    n, p = table.n, table.p
    width = min(_TABLE_WIDTH / p, _WIDEST_COLUMN)
    pivots, row_numbers = f"{-11.5 / width:.3f}", f"{-20.5 / width:.3f}"
    lines = [
        rf"\node[head] at ({row_numbers},0) {{\faint{{$m$}}}};",
        rf"\node[head] at ({pivots},0) {{$U$}};",
        *(
            rf"\node[head, {colour(s)}] at ({s - 0.5},0) {{$L^{{({s})}}$}};"
            for s in range(1, p + 1)
        ),
        *_wires_and_ramps(n, p, "ramp"),
        rf"\foreach \i in {{0,...,{n - 1}}} \path (0,-\i) node[left] {{\i}} "
        rf"({p},-\i) node[right] {{\i}};",
    ]
    if marked:
        lines.append(_path(table, marked))
    is_short = all(
        x.denominator == 1 and number(x).width <= _BESIDE_NAME for x in table.values.flat
    )
    command = "cell" if is_short else "fullcell"
    for row in cell_rows(table):
        y = 0.5 - row[0].m
        lines.append(rf"\node at ({row_numbers},{y}) {{\faint{{{row[0].m}}}}};")
        for cell in row:
            style = "start" if cell.kind == "start" else "cell"
            value = _fitted(cell.value, _IN_CELL) if cell.kind == "start" or cell.k in shown else ""
            x = cell.s - 0.5 if cell.s else pivots
            lines.append(rf"\{command}{{{style}}}{{{x},{y}}}{{{cell.k}}}{{{value}}}")
    return _picture(width, row_height, lines)


def path_picture(table: GammaTable, cells: Sequence[int], wires: int) -> str:
    """Draw one path across the top wires, over the product of its ramps."""
    p = table.p
    first = table.position(cells[0])[0]
    product = "".join(gamma(k).tex for k in cells)
    lines = [
        *_wires_and_ramps(wires, p, "opacity=0.5"),
        _path(table, cells),
        rf"\node[left, inner sep=2pt] at (0,{-first}) {{\small {first}}};",
        rf"\node[right, inner sep=2pt] at ({p},{len(cells) - first}) "
        rf"{{\small {first - len(cells)}}};",
        rf"\node[below] at ({p / 2},{1 - wires}) {{${product}$}};",
    ]
    return _picture(19 / p, 4, lines)


def vectors_picture(vectors: dict[str, Array], row_height: float, shown: Collection[str]) -> str:
    """Draw vectors as columns of boxes, with entry i at the height of wire i."""
    lines = []
    for x, (name, values) in enumerate(vectors.items()):
        lines.append(rf"\node[head] at ({x},0) {{${name}$}};")
        for i, value in enumerate(values):
            text = f"${_fitted(value, _IN_VECTOR)}$" if name in shown else ""
            style = "entry" if x else "entry, draw=none"
            lines.append(rf"\node[{style}] at ({x},{-i}) {{{text}}};")
    return _picture(_VECTOR_WIDTH, row_height, lines)


def _fitted(value: Scalar, room: float) -> str:
    """Write a number that stays inside its box: a fraction is small, and a long one smaller."""
    tex, width = number(value)
    if r"\ratio" in tex:
        tex, width = tex.replace(r"\ratio", r"\tfrac"), 0.85 * width
    return tex if width <= room else rf"\scalebox{{{room / width:.2f}}}{{${tex}$}}"


def _wires_and_ramps(n: int, p: int, style: str) -> list[str]:
    lines = [rf"\foreach \i in {{0,...,{n - 1}}} \draw[wire] (0,-\i) -- ({p},-\i);"]
    for s in range(1, p + 1):
        ramp = rf"\draw[{style}, {colour(s)}] ({s - 1},-\m) -- ({s},1-\m);"
        lines.append(rf"\foreach \m in {{1,...,{n - 1}}} {ramp}")
    return lines


def _path(table: GammaTable, cells: Sequence[int]) -> str:
    """Draw the path that takes these ramps, from left to right, and is level elsewhere."""
    ramps = [table.position(k) for k in cells]
    corners = [(0, ramps[0][0])]
    for m, s in ramps:
        corners += [(s - 1, m), (s, m - 1)]
    corners.append((table.p, corners[-1][1]))
    return rf"\draw[marked] {' -- '.join(f'({x},{-i})' for x, i in dict.fromkeys(corners))};"


def _picture(column_width: float, row_height: float, lines: list[str]) -> str:
    options = f"x={column_width:.2f}mm, y={row_height:.2f}mm, baseline=0pt"
    return "\n".join([rf"\begin{{tikzpicture}}[{options}]", *lines, r"\end{tikzpicture}"])
