"""One colour for each factor, on every page. All of them show on light and dark backgrounds.

The first six are Okabe and Ito's, for colour-blind viewers. A colour never stands alone: a name,
a marker or a dash goes with it.
"""

import colorsys

_LOWER = ("#1a82c4", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
_UPPER = ("#7d8597", "#9467bd", "#a9744f", "#8f9a27")

DARBOUX = "#5b5fe0"
LAPACK = "#8a8f98"
ALERT = "#e0245e"
GUIDE = "#8a8f98"
ROUNDING = "#c98a00"

HANDLE = "#2f66e0"
SAFE, BREAKDOWN = "#12a150", "#d9602b"
# Each colour stands out more than the last, on a light page, on a dark one and in grey print.
CLEAR = "rgba(245,170,60,0)"
DANGER = ("rgba(245,170,60,0.35)", "rgba(240,130,50,0.62)", "rgba(232,78,45,0.85)", "#dc1442")
SYMBOLS = ("square", "diamond", "triangle-up", "cross")
DASHES = ("dash", "dot", "dashdot", "longdash")
_GOLDEN_TURN = 0.381966  # Hues this far apart never repeat, and neighbours differ the most.


def trial_colour(number: int) -> str:
    hue, lightness = (0.08 + _GOLDEN_TURN * (number - 1)) % 1, (0.52, 0.44, 0.35)[number % 3]
    channels = colorsys.hls_to_rgb(hue, lightness, 0.75)
    return "#" + bytes(round(255 * channel) for channel in channels).hex()


def lower_colour(s: int) -> str:
    """Return the colour of L⁽ˢ⁾."""
    return _LOWER[(s - 1) % len(_LOWER)]


def upper_colour(j: int) -> str:
    """Return the colour of U⁽ʲ⁾."""
    return _UPPER[(j - 1) % len(_UPPER)]


def factor_colours(p: int, q: int) -> list[str]:
    """Return the colours of all factors, in product order."""
    return [*map(lower_colour, range(1, p + 1)), *map(upper_colour, range(1, max(q, 1) + 1))]


def column_colours(side: str, p: int) -> list[str]:
    """Return the columns' colours. The upper table begins with U⁽ᑫ⁾, and U⁽¹⁾ has the pivots."""
    columns = range(1, p + 1)
    rest = map(lower_colour, columns) if side == "lower" else map(upper_colour, reversed(columns))
    return [upper_colour(1), *rest]
