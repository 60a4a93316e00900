"""Read the text of cells as numbers, in any common spelling and with either decimal mark."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, Scalar, to_float
from darboux.base.errors import InputError, Spot
from darboux.base.parsing import parse_number, quote

UNSIGNED = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
ERROR_VALUE = r"#(?:N/A|NV\b|[A-ZÄÉ¡/0]{3,12}[!?]|#+(?=[,;\t]|$))"
UNCACHED = "#UNCACHED!"  # stands for a formula that was saved without its value
ELLIPSES = frozenset(("...", "..", "…", "⋮", "⋯", "⋱", r"\dots", r"\cdots", r"\vdots", r"\ddots"))

PLAIN = re.compile(rf"[+-]?{UNSIGNED}")
_NONFINITE = re.compile(r"[+-]?(?:nan|inf|infinity|∞|1\.#\w+)", re.IGNORECASE)
_MISSING = re.compile(rf"{ERROR_VALUE}|Err:\d+|(?i:n/?a|<na>|null|none|missing|true|false|[-—?*])")
_GROUPED = re.compile(r"[+-]?[0-9]{1,3}(?:[ \xa0\u202f\u2009'’][0-9]{3})+(?:[.,][0-9]+)?")
MIXED = re.compile(r"([+-]?)([0-9]{1,15})(?: +([0-9]{1,9}/[1-9][0-9]{0,8})| ?([¼-¾⅐-⅞]))")
_ROW_NUMBER = re.compile(r"[+-]?\d+[):]")
_STARTS_AS_NUMBER = re.compile(r"[-+(\[\s$€£.,=']*\d")
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}(?:[ T].*)?|\d+[-. ]+[A-Z][a-z]{2}|\d+:\d\d.*")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_RESPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=[\d.])`[\d.]*", ""),  # Mathematica's precision mark
        (r"(?<=[\d.])\*\^", "e"),
        (r"(?<=[\d.])\s?[×x*·⋅]\s?10\^[({]?([+-]?\d+)[)}]?", r"e\1"),
        (r"^([+-]?)10\^[({]?([+-]?\d+)[)}]?$", r"\g<1>1e\2"),
        (r"^([+-]?\d*\.\d+)([+-]\d{3})$", r"\1e\2"),  # Fortran drops the E to fit three digits
        (r"(?<=\d)[qQ](?=[+-]?\d)", "e"),
        (r"(?<=\d)//(?=\d)", "/"),
        (r"(?:im|ⅈ)(?=\)?$)", "i"),
        (r"(?<![\d.])(\d+)\*?\s?[Iij]/(\d+)$", r"\1/\2i"),
        (r"(?:^|(?<=[-+ ]))[Iij]/(\d+)$", r"1/\1i"),
        (rf"^\(\s*([+-]?{UNSIGNED})\s*;\s*([+-]?{UNSIGNED})\s*\)$", r"\1+\2i"),
        (r"\+\+", "+"),
    )
]
_SPACED_COMPLEX = re.compile(
    rf"(?<=[\d.]) ++([+-]) ++(?=(?:{UNSIGNED}(?:/\d++)? ?[*⋅]?)?(?:im|[ijIⅈ])(?!\w))"
)
_BY_COMMAS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?")
_BY_POINTS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?")


class Kind(IntEnum):
    BLANK = 0
    WORD = 1
    NUMBER = 2
    MALFORMED = 3  # starts as a number does: 1.2.3, 2024-01-02, 1st
    MISSING = 4  # a placeholder for a number: nan, #REF!, ...


class Decimals(NamedTuple):
    """This is how a table's commas and points are read."""

    spellings: dict[str, str]  # These cells are given a decimal point, and no other mark.
    faults: dict[str, str]
    notes: list[str]
    has_comma: bool = False


@lru_cache(maxsize=4096)
def kind(cell: str) -> Kind:
    if not cell:
        return Kind.BLANK
    if PLAIN.fullmatch(cell):
        return Kind.NUMBER
    if cell in ELLIPSES or _NONFINITE.fullmatch(cell) or _MISSING.fullmatch(cell):
        return Kind.MISSING
    if cell[0].isalpha() or _ROW_NUMBER.fullmatch(cell):
        return Kind.WORD
    if len(cell) > 2100:
        return Kind.MALFORMED
    if marked := re.fullmatch(r"[+-]?[0-9]+((?:[.,][0-9]+)+)(?:[eE][+-]?[0-9]+)?", cell):
        is_grouped = _BY_COMMAS.fullmatch(cell) or _BY_POINTS.fullmatch(cell)
        return Kind.NUMBER if marked[1][1:].isdigit() or is_grouped else Kind.MALFORMED
    spelled = _respelled(ungrouped(cell))
    try:  # A cell has one kind of decimal mark, so 1,5/2.5 is no number.
        parse_number(spelled if "." in spelled else spelled.replace(",", "."))
    except InputError:
        return Kind.MALFORMED if _STARTS_AS_NUMBER.match(cell) else Kind.WORD
    return Kind.NUMBER


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def is_lost_number(cell: str) -> bool:
    """Tell what a program writes where it could not compute a number."""
    return bool(re.fullmatch(rf"{ERROR_VALUE}|Err:\d+|NA|(?i:nan)", cell))


def ungrouped(cell: str) -> str:
    """Remove the spaces or apostrophes between thousands, as in 1 234,5 and 1'234.5."""
    return re.sub(r"[^-+.,0-9]", "", cell) if _GROUPED.fullmatch(cell) else cell


def words(line: str) -> list[str]:
    """Split at white space, but keep 1 + 2i in one piece."""
    if " + " in line or " - " in line:
        line = _SPACED_COMPLEX.sub(r"\1", line)
    if "j" in line:
        line = re.sub(r"(?<=\d[+-]) +(?=[\d.]++j)", "", line)  # pandas pads 5.0+ 0.0j
    return line.split()


def read_cells(cells: list[str], exact: bool, spot: Callable[[int], Spot]) -> Array:
    """Return the numbers in `cells` as floats or, in exact mode, as fractions."""
    numbers: dict[str, Scalar] = dict.fromkeys(cells)
    for cell in numbers:
        try:
            numbers[cell] = number(cell, exact)
        except InputError as error:
            raise spot(cells.index(cell)).error(str(error)) from None
    is_complex = any(isinstance(value, complex) for value in numbers.values())
    dtype = object if exact else complex if is_complex else float
    return np.fromiter(map(numbers.__getitem__, cells), dtype, len(cells))


def number(cell: str, exact: bool) -> Scalar:
    if not exact and PLAIN.fullmatch(cell):
        value = float(cell)
        if value and math.isfinite(value):
            return value
        return _in_range(value, cell, is_zero=not cell.lower().partition("e")[0].strip("+-0."))
    if fault := _cell_error(cell):
        raise InputError(fault)
    try:
        parsed = parse_number(_respelled(cell))
    except InputError:
        parsed = parse_number(cell)  # This fails too, quoting the user's own spelling.
    if isinstance(parsed, Fraction):
        return parsed if exact else _in_range(to_float(parsed), cell, is_zero=parsed == 0)
    if exact:
        raise InputError(
            f"{quote(cell)} is complex, and exact arithmetic is for real numbers. Use float64."
        )
    return parsed


def _in_range(value: float, cell: str, is_zero: bool) -> float:
    if math.isinf(value) or (value == 0 and not is_zero):
        size, bound = ("large", "1.8e308") if value else ("small", "5e-324")
        raise InputError(
            f"{quote(cell)} is too {size} for float64, which ends at {bound}. "
            "Scale the system, or use exact arithmetic."
        )
    return value


def _cell_error(cell: str) -> str:
    """Explain why a placeholder such as nan or #REF! is no number. Other cells give ""."""
    if cell == UNCACHED:
        return "the formula has no saved value. Open the workbook, recalculate it and save it."
    if cell in ELLIPSES:
        return (
            f"{quote(cell)} stands for entries that were left out. "
            "Write them all out, or save the matrix to a file."
        )
    if _NONFINITE.fullmatch(cell):
        return f"{quote(cell)} is not a finite number. Replace it with one."
    if re.fullmatch(ERROR_VALUE, cell):
        return f"{quote(cell)} is a spreadsheet's error value, not a number. Mend its formula."
    if is_date(cell):
        return (
            f"{quote(cell)} is a date or a time, not a number. "
            "Format the cell as a number and type it again."
        )
    if re.fullmatch(r"\(\s*[0-9.,]+\s*\)", cell):
        return (
            f"{quote(cell)} may be an accountant's negative number. "
            "Remove the brackets, and write a minus sign if it is."
        )
    if cell in ("I", "J"):
        return f"{quote(cell)} is not a number. Write 1, or 1i for the imaginary unit."
    return ""


def _respelled(cell: str) -> str:
    """Rewrite another program's spelling of a number in the form that `parse_number` reads."""
    if len(cell) > 2100:
        return cell
    if mixed := MIXED.fullmatch(cell):  # This is how a spreadsheet shows a fraction.
        sign, whole, typed, glyph = mixed.groups()
        part = Fraction(typed or unicodedata.normalize("NFKC", glyph).replace("⁄", "/"))
        return f"{sign}{int(whole) + part}" if part < 1 else cell
    if not cell.isascii():
        cell = re.sub("[⁰¹²³⁴-⁹⁻⁺]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), cell)
        if re.fullmatch("[+-]?[¼-¾⅐-⅞]", cell):
            return unicodedata.normalize("NFKC", cell)
        cell = re.sub("⋅(?=[iⅈ])", "", cell)
    for pattern, replacement in _RESPELLINGS:
        cell = pattern.sub(replacement, cell)
    return cell


def judge_decimals(numbers: list[str], expects_comma: bool) -> Decimals:
    """Judge the marks in all of a table's numbers together. Semicolons let one expect a comma."""
    typed = {cell: ungrouped(cell) for cell in numbers}
    commas = [cell for cell in typed if "," in cell]
    points = [cell for cell in typed if "." in cell]
    for_comma = [x for x in commas if not _BY_COMMAS.fullmatch(typed[x])]
    for_comma += [x for x in points if x.count(".") > 1 and _BY_POINTS.fullmatch(x)]
    for_point = [x for x in points if not _BY_POINTS.fullmatch(typed[x])]
    for_point += [x for x in commas if x.count(",") > 1 and _BY_COMMAS.fullmatch(x)]
    has_comma = len(for_comma) > len(for_point)
    faults = {}
    if for_comma and for_point:
        sure = set(for_comma if has_comma else for_point)
        faults = {x: _mixed(for_comma[0], for_point[0]) for x in commas + points if x not in sure}
    elif commas and not for_comma and not for_point:
        is_padded = _is_padded(commas, typed)
        has_comma = expects_comma and not points and not is_padded
        if not has_comma and (expects_comma or points or not is_padded):
            faults = {x: _unclear(x, "comma") for x in commas}
    elif expects_comma and not for_comma and not for_point and _is_padded(points, typed):
        faults = {x: _unclear(x, "point") for x in points}

    notes = []
    if has_comma:
        spellings = {x: text.replace(".", "").replace(",", ".") for x, text in typed.items()}
        notes += [f"Commas were read as decimal marks, as in {quote(x)}." for x in commas[:1]]
    else:
        spellings = {x: text.replace(",", "") for x, text in typed.items()}
        if expects_comma and points and not for_point:
            notes.append(f"Points were read as decimal marks, as in {quote(points[0])}.")
    grouped = (points if has_comma else commas) or [x for x in typed if x != typed[x]]
    notes += [f"Thousands separators were dropped, as in {quote(x)}." for x in grouped[:1]]
    for cell in [x for x in typed if MIXED.fullmatch(x)][:1]:
        notes.append(
            f"Mixed fractions were read as one number: {quote(cell)} is {_respelled(cell)}."
        )
    return Decimals(spellings, faults, notes, has_comma)


def _is_padded(marked: list[str], numbers: Iterable[str]) -> bool:
    """Tell whether 1,500 stands beside a plain 4, which suggests that it means 1500."""
    bare = any(text.lstrip("-0").isdigit() for text in numbers)
    return bare and any(text.endswith("0") for text in marked)


def _mixed(comma: str, point: str) -> str:
    return f"{quote(comma)} has a decimal comma, but {quote(point)} has not. Use points throughout."


def _unclear(text: str, mark: str) -> str:
    return (
        f"the {mark} in {quote(text)} may mark decimals or thousands. "
        "Save the numbers with decimal points, without thousands separators or padding zeros."
    )
