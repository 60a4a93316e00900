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


def count(n: int, noun: str, plural: str = "") -> str:
    """Write a number with its noun, such as "1 row" or "2,000 rows"."""
    return f"{n:,} {noun if n == 1 else plural or noun + 's'}"


def short(value: Any, digits: int = 4) -> str:
    """Write a number for display: 7/3, −0.3333, 1.2·10⁻⁸. A rounded fraction starts with ≈."""
    if isinstance(value, Fraction | int):
        small = max(abs(value.numerator), value.denominator) < 10**_LONGEST_FRACTION
        if small and len(str(abs(value))) <= _LONGEST_FRACTION:
            return str(value).replace("-", "−")
        context = Context(prec=digits + 20, Emax=MAX_EMAX, Emin=MIN_EMIN)
        return "≈" + _rounded(context.divide(value.numerator, value.denominator), digits)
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
