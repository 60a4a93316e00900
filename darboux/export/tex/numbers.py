"""Numbers and names as formulas, with the room that they take."""

import re
from fractions import Fraction
from typing import NamedTuple

from darboux.base.arithmetic import Scalar
from darboux.base.notation import short

EXACT_DIGITS, REAL_DIGITS, COMPLEX_DIGITS = 15, 6, 4
_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−⁽⁾", "0123456789--()")
# These are widths in points, in 10-point type. No other character is wider than a digit.
_DIGIT = 5.0
_WIDTHS = {".": 2.8, "i": 3.5, "⁻": 6.8, "·": 7.3, "∞": 10.0, "M": 11.0}
_WIDTHS |= dict.fromkeys("−+≈", 7.8) | dict.fromkeys("LUD", 8.6)
_WIDTHS |= dict.fromkeys("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾", 4.5)
_AROUND_SIGN, _EQUALS, _BOX = 4.5, 13.4, 5.0


class Formula(NamedTuple):
    """This is LaTeX for math mode, and at least its width in points."""

    tex: str
    width: float


BLANK = Formula("", 0)


def number(value: Scalar) -> Formula:
    """Write a fraction as it is, unless it is very long, and round anything else."""
    if isinstance(value, Fraction | int):
        top, bottom = abs(value.numerator), value.denominator
        if max(top, bottom) < 10**EXACT_DIGITS:
            sign = symbols("−" if value < 0 else "")
            digits = str(top) if bottom == 1 else rf"\ratio{{{top}}}{{{bottom}}}"
            width = _DIGIT * len(str(max(top, bottom))) + (0 if bottom == 1 else 2.4)
            return Formula(sign.tex + digits, sign.width + width)
    if value.imag == 0:
        return symbols(short(value, REAL_DIGITS))
    formula = symbols(short(value, COMPLEX_DIGITS + 1))  # It gives each part one digit less.
    return Formula(formula.tex, formula.width + _AROUND_SIGN)


def number_lines(value: Scalar) -> list[Formula]:
    """Write a complex number on two lines, which halves its width."""
    if value.imag == 0 or value.real == 0:
        return [number(value)]
    imaginary = ("+" if value.imag > 0 else "") + short(value.imag, COMPLEX_DIGITS) + "i"
    return [symbols(short(value.real, COMPLEX_DIGITS)), symbols(imaginary)]


def symbols(text: str) -> Formula:
    """Convert the package's own notation, such as L⁽²⁾ or ≈1.5·10⁻⁸."""
    tex = re.sub("[⁰¹²³⁴-⁹⁻⁽⁾]+", lambda power: f"^{{{power[0]}}}", text).translate(_PLAIN)
    tex = tex.replace("·", r"\cdot ").replace("∞", r"\infty ")
    tex = tex.replace("≈-", "≈{-}").replace("≈", r"{\approx}")
    return Formula(tex, sum(_WIDTHS.get(character, _DIGIT) for character in text))


def gamma(k: int, side: str = "lower") -> Formula:
    prime = "" if side == "lower" else "'"
    return Formula(rf"\gamma{prime}_{{{k}}}", 6.2 + 4 * len(str(k)))


def equation(name: Formula, value: Formula) -> Formula:
    tex = f"{name.tex} = {value.tex}".replace(r"= {\approx}", r"\approx ")
    return Formula(tex, name.width + _EQUALS + value.width)


def stacked(lines: list[Formula]) -> Formula:
    if len(lines) == 1:
        return lines[0]
    tex = r" \\ ".join(line.tex for line in lines)
    return Formula(rf"\stack{{{tex}}}", max(line.width for line in lines))


def boxed(formula: Formula) -> Formula:
    return Formula(rf"\boxed{{{formula.tex}}}", formula.width + _BOX)


def faint(formula: Formula) -> Formula:
    return Formula(rf"\faint{{{formula.tex}}}", formula.width)
