"""Typed numbers, such as 3, -0.5, 1.5D+02, 7/3 and 1+2i, are read here without loss."""

import cmath
import re
from fractions import Fraction

from darboux.base.errors import InputError
from darboux.base.limits import EXACT_DIGITS

_TYPESET = str.maketrans({"−": "-", "–": "-", "‒": "-", "﹣": "-", "－": "-", "⁄": "/", "∕": "/"})
_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[ed][+-]?[0-9]+)?"
_UNSIGNED = rf"{_DECIMAL}(?:\s*/\s*[+-]?{_DECIMAL})?"
_REAL = re.compile(rf"(?:[+-]\s*)?{_UNSIGNED}")
_COMPLEX = re.compile(
    rf"(?:(?P<real>(?:[+-]\s*)?{_UNSIGNED})\s*(?=[+-]))?"
    rf"(?P<sign>\+\s*-|[+-])?\s*(?:(?P<imag>{_UNSIGNED})\s*\*?\s*)?[ij]"
)


def parse_number(text: str) -> Fraction | complex:
    """Read a real number as an exact fraction and a complex one as a pair of floats."""
    body = text.strip().translate(_TYPESET).lower()
    if body.startswith("(") and body.endswith(")"):
        body = body[1:-1].strip()
    if len(body) > 2 * EXACT_DIGITS + 10:
        raise _too_long(text)
    if _REAL.fullmatch(body):
        return _fraction(body, text)
    if not (match := _COMPLEX.fullmatch(body)):
        raise InputError(f"{quote(text)} is not a number. {_advice(body)}")
    real = _fraction(match["real"] or "0", text)
    imag = _fraction(match["imag"] or "1", text) * (-1 if "-" in (match["sign"] or "") else 1)
    if imag == 0:
        return real
    try:
        value = complex(real, imag)
    except OverflowError:
        value = cmath.infj
    if not cmath.isfinite(value):
        raise InputError(f"{quote(text)} is too large. Keep each part under 1e308.")
    return value


def split_list(text: str) -> list[str]:
    """Split a typed list at its semicolons, or else at its commas, or else at its spaces."""
    body = text.strip().removeprefix("[").removesuffix("]").strip().rstrip(",;")
    if ";" in body:  # Then “1,5; 2” has a decimal comma, and is not three numbers.
        return [item.strip() for item in body.split(";")]
    return [item.strip() for item in re.split("[,\n]", body)] if "," in body else body.split()


def quote(text: str, most: int = 40) -> str:
    """Show a user's text in a message: short, on one line and without control characters."""
    shown = "".join(c if c.isprintable() else "�" for c in " ".join(text[: 4 * most].split()))
    return f"“{shown[:most]}…”" if len(shown) > most else f"“{shown}”"


def _fraction(body: str, text: str) -> Fraction:
    top, _, bottom = "".join(body.split()).replace("d", "e").partition("/")
    for part in (top, bottom):
        digits, _, exponent = part.partition("e")
        # Fraction("1e999999999") would build the whole integer.
        if len(digits.lstrip("+-")) + abs(int(exponent or 0)) > EXACT_DIGITS + 1:
            raise _too_long(text)
    if bottom and Fraction(bottom) == 0:
        raise InputError(f"{quote(text)} divides by zero. Change its denominator.")
    return Fraction(top) / Fraction(bottom or 1)


def _too_long(text: str) -> InputError:
    return InputError(f"{quote(text)} needs more than {EXACT_DIGITS:,} digits. Use a shorter one.")


def _advice(body: str) -> str:
    if re.fullmatch(r"[+-]?[0-9]+,[0-9]+", body):
        return f"Use a decimal point: {body.replace(',', '.')[:40]}."
    return "Write it like 3, -0.5, 7/3 or 1+2i."
