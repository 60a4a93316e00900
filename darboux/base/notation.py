"""How names and numbers are written, in messages and on every page."""

import math
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

_SUB = str.maketrans("0123456789-", "₀₁₂₃₄₅₆₇₈₉₋")
_SUPER = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_LONGEST_FRACTION = 9  # This many characters fit a cell of the table.


def subscript(k: int) -> str:
    return str(k).translate(_SUB)


def superscript(k: int) -> str:
    return str(k).translate(_SUPER)


def gamma_name(k: int, side: str = "lower") -> str:
    """Name a cell: γ₅ in the table of L, and γ′₅ in the table of the upper side."""
    return ("γ" if side == "lower" else "γ′") + subscript(k)


def factor_name(letter: str, s: int) -> str:
    """Name a factor, such as L⁽²⁾."""
    return f"{letter}⁽{superscript(s)}⁾"


def column_name(side: str, width: int, s: int) -> str:
    """Name the factor whose γ's stand in column s of a table. The upper table begins at the end."""
    return factor_name("L", s) if side == "lower" else factor_name("U", width + 1 - s)


def count(n: int, noun: str, plural: str = "") -> str:
    """Write a number with its noun, such as "1 row" or "2,000 rows"."""
    return f"{n:,} {noun if n == 1 else plural or noun + 's'}"


def short(value: Any, digits: int = 4) -> str:
    """Write a number for display: 7/3, −0.3333, 1.2·10⁻⁸. A rounded fraction starts with ≈."""
    if isinstance(value, Fraction | int):
        small = max(abs(value.numerator), value.denominator) < 10**_LONGEST_FRACTION
        if small and len(str(abs(value))) <= _LONGEST_FRACTION:
            return str(value).replace("-", "−")
        return _rounded_fraction(value, digits)
    if isinstance(value, float) and 1e-3 <= abs(value) < 10**digits - 1:  # A table has thousands.
        return f"{value:.{digits}g}".replace("-", "−")
    if np.iscomplexobj(value):
        if value.imag == 0:
            return short(value.real, digits)
        digits = max(digits - 1, 2)
        imag = short(value.imag, digits) + "i"
        if value.real == 0:
            return imag
        return short(value.real, digits) + ("" if value.imag < 0 else "+") + imag
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return _rounded(Decimal(float(value)), digits)


def short_all(values: NDArray[Any], digits: int = 4) -> list[str]:
    """Write a vector of floats as `short` does, but faster. A number that is not finite is ""."""
    # Python's own format rounds as Decimal does, and writes ordinary sizes in the same way.
    is_ordinary = (values.imag == 0) & (abs(values) >= 1e-3) & (abs(values) < 10**digits - 1)
    written = (f"%.{digits}g " * len(values)) % tuple(values.real.tolist())
    texts = written.replace("-", "−").split()
    for k in np.flatnonzero(~is_ordinary).tolist():
        texts[k] = short(values[k].item(), digits) if np.isfinite(values[k]) else ""
    return texts


def marked(value: Any, digits: int = 4) -> str:
    """Write a number as `short` does, but begin a rounded float with ≈ too."""
    text = short(value, digits)
    if isinstance(value, Fraction | int):
        return text
    digits = max(digits - 1, 2) if value.imag else digits
    return text if _is_short(value.real, digits) and _is_short(value.imag, digits) else f"≈{text}"


def marked_all(values: NDArray[Any]) -> list[str]:
    """Write a vector of floats as `marked` does, but faster. A number that is not finite is ""."""
    written = (("%.4g " * len(values)) % tuple(values.real.tolist())).split()
    is_rounded = np.array(written, float) != values
    # Only a complex or a large number can have a short form that four digits miss.
    for k in np.flatnonzero((values.imag != 0) | (abs(values) >= 10**4)).tolist():
        is_rounded[k] = marked(values[k]).startswith("≈")
    pairs = zip(short_all(values), is_rounded.tolist(), strict=True)
    return [f"≈{text}" if text and is_marked else text for text, is_marked in pairs]


def forms(value: Any) -> list[str]:
    """List the ways to write a number: without loss, as usual, and then with fewer digits.

    One that is short enough has only the first. Each rounded form begins with ≈.
    """
    usual = marked(value)
    if len(usual) <= 4 and not usual.startswith("≈"):
        return [usual]
    whole = usual
    if usual.startswith("≈"):
        whole = full(value if value.imag else value.real).replace("-", "−").replace("j", "i")
    found = [whole, usual]
    for digits in (4, 3, 2):
        if isinstance(value, Fraction | int):
            text = _rounded_fraction(value, digits)
        else:
            text = marked(value, digits)
        if len(text) < len(found[-1]):
            found.append(text)
    return found


def equation(name: str, value: Any) -> str:
    """Write γ₂ = 7/3, or γ₂ ≈ 2.333 if the fraction is too long."""
    return f"{name} = {short(value)}".replace("= ≈", "≈ ")


def full(value: Any) -> str:
    """Write a number without loss, in ASCII that `Fraction`, `float` or `complex` reads back."""
    if isinstance(value, Fraction | int):
        # Decimal is exempt from Python's cap on the digits of str(int).
        top = str(Decimal(value.numerator))
        return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator)}"
    if np.iscomplexobj(value):
        return f"{full(value.real)}{'-' if value.imag < 0 else '+'}{full(abs(value.imag))}j"
    return repr(float(value) + 0.0)


def _is_short(x: Any, digits: int) -> bool:
    """Tell whether `short` writes this real float without loss."""
    is_whole = abs(float(x)) < 10 ** (digits + 2) and x == int(x)
    return bool(is_whole or float(x) == float(f"{x:.{digits}g}"))


def _rounded_fraction(value: Fraction | int, digits: int) -> str:
    context = Context(prec=digits + 20, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return "≈" + _rounded(context.divide(value.numerator, value.denominator), digits)


def _rounded(value: Decimal, digits: int) -> str:
    if value == 0:
        return "0"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if digits <= int(power) < digits + 2:
        text = f"{value:.0f}"  # This is as short as a power of ten, and pads no zeros.
    elif -3 <= int(power) < digits:
        text = f"{Decimal(f'{mantissa}e{power}').normalize():f}"
    else:
        text = f"{Decimal(mantissa).normalize():f}·10{superscript(int(power))}"
        text = text.removeprefix("1·")
    return text.replace("-", "−")
