"""Matrices as numbers when they are small, and as pictures when they are not."""

import base64
from collections.abc import Callable
from html import escape

import numpy as np

from darboux.base import Array, BandedMatrix, approximate, diagonals, leading, short
from darboux.factor import Bidiagonal, as_band
from pages.figures.charts import Spec, axis, figure, power_of_ten, series, whole_axis
from pages.figures.palette import DARBOUX, GUIDE

NUMBERS_N = 13  # Up to this N, a matrix is written out.
PICTURE_N = 60  # A heat map shows this many rows.
_THUMBNAIL_N = 16
_EQUATION_CHARACTERS = 140  # At 1366 pixels, more would need type below 11 pixels.


def numbers(
    A: BandedMatrix,
    colour: str,
    label: str,
    look: Callable[[int, int], tuple[str, str]] = lambda i, j: ("", ""),
) -> str:
    """Draw A as an HTML table. `look` gives the CSS classes and the name of an entry."""

    def cell(i: int, j: int, value: object) -> str:
        if not -A.p <= j - i <= A.q:
            return '<td class="outside">·</td>'
        classes, name = look(i, j)
        return (
            f'<td class="band {classes}">{f"<small>{name}</small>" * bool(name)}{short(value)}</td>'
        )

    rows = ("".join(cell(i, j, x) for j, x in enumerate(row)) for i, row in enumerate(A.toarray()))
    return framed("".join(f"<tr>{row}</tr>" for row in rows), label, "bracketed", colour)


def corner(dense: Array, shape: tuple[int, int], label: str, colour: str) -> str:
    """Draw the top left of a matrix of this shape as an HTML table."""
    height, width = dense.shape
    dots = '<td class="outside">⋯</td>' * (width < shape[1])
    rows = [
        "".join(f'<td class="{"band" if x else "outside"}">{short(x)}</td>' for x in row) + dots
        for row in dense
    ]
    rows += ['<td class="outside">⋮</td>' * width] * (height < shape[0])
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return framed(body, label, "bracketed compact", colour)


def framed(rows: str, label: str, classes: str = "", colour: str = GUIDE) -> str:
    return (
        f'<div class="matrix-frame" tabindex="0" role="group" aria-label="{escape(label)}">'
        f'<table class="matrix {classes}" style="--tint: {colour}">{rows}</table></div>'
    )


def equation(named: list[tuple[str, BandedMatrix, str]], picked: int) -> str | None:
    """Write A = L⁽¹⁾ ⋯ U in numbers, unless that is too wide. Each has its name and colour."""
    characters, parts = 3.0, []
    for position, (name, A, colour) in enumerate(named):
        texts = [
            [short(x) if -A.p <= j - i <= A.q else "" for j, x in enumerate(row)]
            for i, row in enumerate(A.toarray())
        ]
        widths = (max(map(len, column)) for column in zip(*texts, strict=True))
        characters += 3 + sum(max(2.2, width + 0.7) for width in widths)
        cells = ("".join(f'<td class="{"band" * bool(x)}">{x}</td>' for x in row) for row in texts)
        rows = "".join(f"<tr>{row}</tr>" for row in cells)
        table = framed(rows, f"{name} in the product", "bracketed compact", colour)
        look = "picked" * (position == picked)
        parts.append(f'<figure class="{look}">{table}<figcaption>{name}</figcaption></figure>')
    if characters > _EQUATION_CHARACTERS:
        return None
    row = f'<div style="--characters: {characters}">{parts[0]}<span>=</span>{"".join(parts[1:])}'
    return f'<div class="whole-equation">{row}</div></div>'


def strip(
    A: BandedMatrix,
    factors: tuple[Bidiagonal, ...],
    colours: list[str],
    picked: int,
    name: str = "A",
) -> str:
    """Draw A = L⁽¹⁾ ⋯ U⁽ᑫ⁾ as a row of small patterns."""
    parts = [_thumbnail(leading(A, _THUMBNAIL_N), name, DARBOUX, False), "<span>=</span>"]
    for position, (factor, colour) in enumerate(zip(factors, colours, strict=True)):
        parts.append(
            _thumbnail(as_band(factor, _THUMBNAIL_N), factor.name, colour, position == picked)
        )
    return (
        '<div class="strip" tabindex="0" role="group" '
        f'aria-label="The factors">{"".join(parts)}</div>'
    )


def heat_map(A: BandedMatrix, colour: str, height: int = 380) -> Spec:
    """Draw the sizes of the entries, on a log scale. Zeros are left blank."""
    dense = A.toarray()
    with np.errstate(divide="ignore"):
        z = np.log10(abs(approximate(dense)))
    z[~np.isfinite(z)] = np.nan
    low, high = (np.nanmin(z), np.nanmax(z)) if not np.isnan(z).all() else (0, 1)
    low, high = int(np.floor(low)), max(int(np.ceil(high)), int(np.floor(low)) + 1)
    ticks = list(range(low, high + 1, max(1, (high - low) // 5)))
    red, green, blue = bytes.fromhex(colour[1:])
    rows, columns = np.nonzero(dense)
    trace = {
        "type": "heatmap",
        "name": "Entry",
        "numbers": (columns, rows, dense[rows, columns]),
        "z": z,
        "text": [[short(x) if x else "" for x in row] for row in dense.tolist()],
        "hovertemplate": "(%{y}, %{x}): %{text}<extra></extra>",
        "hoverongaps": False,
        "zmin": low,
        "zmax": high,
        "colorscale": [[0, f"rgba({red},{green},{blue},0.2)"], [1, colour]],
        "colorbar": {
            "title": {"text": "Size"},
            "tickvals": ticks,
            "ticktext": list(map(power_of_ten, ticks)),
            "thickness": 12,
        },
    }
    frame = {
        "showgrid": False,
        "constrain": "domain",
        "showline": True,
        "mirror": True,
        "linecolor": GUIDE,
    }
    return figure(
        [trace],
        height,
        xaxis=axis("Column", **frame),
        yaxis=axis("Row", autorange="reversed", scaleanchor="x", **frame),
    )


def factor_lines(factor: Bidiagonal, colour: str) -> Spec:
    """Plot a factor's entries against their row."""
    rows, traces = np.arange(len(factor.diagonal)), []
    parts = [
        (
            "Below the diagonal" if factor.is_lower else "Above the diagonal",
            rows[1:] if factor.is_lower else rows[:-1],
            factor.off,
            colour,
        )
    ]
    if (factor.diagonal != 1).any():
        parts.append(("Pivots", rows, factor.diagonal, DARBOUX))
    for name, x, values, tint in parts:
        y = approximate(values)
        is_complex = bool(y.imag.any())
        dash = {"dash": "dash" if name == "Pivots" else "solid"}
        traces.append(series(name + ", real part" * is_complex, x, y.real, tint, line=dash))
        if is_complex:
            traces.append(series(f"{name}, imaginary part", x, y.imag, tint, line={"dash": "dot"}))
    return figure(traces, 380, xaxis=whole_axis("Row", len(rows)), yaxis=axis(), showlegend=True)


def pattern(i: Array, j: Array, n: int, label: str) -> str:
    """Draw the nonzero pattern. In a large matrix one square stands for a block."""
    size = min(n, 120)
    filled = np.zeros((size, size), bool)
    filled[i.astype(np.int64) * size // n, j.astype(np.int64) * size // n] = True
    path = "".join(f"M{x} {y}h1v1h-1z" for y, x in np.argwhere(filled))
    return _figure(f'<path d="{path}" fill="{DARBOUX}"/>', size, label, DARBOUX, False)


def _thumbnail(A: BandedMatrix, name: str, colour: str, picked: bool) -> str:
    squares = (
        f'<rect x="{columns.start + t + 0.06}" y="{rows.start + t + 0.06}" width=".88" '
        f'height=".88" rx=".15" opacity="{1 if value else 0.15}"/>'
        for rows, columns, values in diagonals(A)
        for t, value in enumerate(values)
    )
    return _figure(f'<g fill="{colour}">{"".join(squares)}</g>', A.n, name, colour, picked)


def _figure(body: str, size: int, caption: str, colour: str, picked: bool) -> str:
    # Streamlit strips inline SVG, but not an image of one.
    edge = size / 30
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{-edge} '
        f'{-edge} {size + 2 * edge} {size + 2 * edge}">{body}</svg>'
    )
    return (
        f'<figure class="{"picked" * picked}" style="--tint: {colour}"><img alt="" '
        f'src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}">'
        f"<figcaption>{escape(caption)}</figcaption></figure>"
    )
