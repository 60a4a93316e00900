"""The text of one cell: whether it is meant as a number, and which number."""

import math
import re
import unicodedata
from collections.abc import Callable
from enum import Enum
from fractions import Fraction
from functools import lru_cache

import numpy as np

from darboux.base.arithmetic import Array, Scalar, to_float
from darboux.base.errors import InputError
from darboux.base.parsing import parse_number, quote
from darboux.reading.model import Job

UNSIGNED = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
ERROR_VALUE = r"#(?:N/A|NV\b|[A-ZÄÉ¡/0]{3,12}[!?]|#+(?=[,;\t]|$))"
UNCACHED = "#UNCACHED!"  # stands for a formula that was saved without its value
ELLIPSES = frozenset(("...", "..", "…", "⋮", "⋯", "⋱", r"\dots", r"\cdots", r"\vdots", r"\ddots"))

_PLAIN = re.compile(rf"[+-]?{UNSIGNED}")
_NONFINITE = re.compile(r"[+-]?(?:nan|inf|infinity|∞|1\.#\w+)", re.IGNORECASE)
_MISSING = re.compile(rf"{ERROR_VALUE}|Err:\d+|(?i:n/?a|<na>|null|none|missing|true|false|[-—?*])")
_GROUPED = re.compile(r"[+-]?[0-9]{1,3}(?:[ \xa0\u202f\u2009'’][0-9]{3})+(?:[.,][0-9]+)?")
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


class Kind(Enum):
    BLANK = 0
    NUMBER = 1
    GARBLED = 2  # starts as a number does: 1.2.3, 2024-01-02, 1st
    MISSING = 3  # a placeholder for a number: nan, #REF!, ...
    WORD = 4


class Stored(str):
    """A number that a spreadsheet holds as such, so that no locale applies to it."""


@lru_cache(maxsize=4096)
def kind(cell: str) -> Kind:
    if not cell:
        return Kind.BLANK
    if _PLAIN.fullmatch(cell):
        return Kind.NUMBER
    if cell in ELLIPSES or _NONFINITE.fullmatch(cell) or _MISSING.fullmatch(cell):
        return Kind.MISSING
    if cell[0].isalpha() or len(cell) > 2100:
        return Kind.WORD if cell[0].isalpha() else Kind.GARBLED
    if re.fullmatch(r"[+-]?[0-9]+(?:[.,][0-9]+)+(?:[eE][+-]?[0-9]+)?", cell):
        lone = cell.count(",") == 1 or re.search(r"\d([.,])\d{3}(?:\1\d{3})*(?:[.,]\d+)?$", cell)
        return Kind.NUMBER if lone and not _DATE.fullmatch(cell) else Kind.GARBLED
    try:
        parse_number(_respelled(cell).replace(",", "."))
    except InputError:
        return Kind.GARBLED if _STARTS_AS_NUMBER.match(cell) else Kind.WORD
    return Kind.NUMBER


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def ungrouped(cell: str) -> str:
    """1 234,5 and 1'234.5 without the marks between their thousands."""
    return re.sub(r"[^-+.,0-9]", "", cell) if _GROUPED.fullmatch(cell) else cell


def words(line: str) -> list[str]:
    """Split at white space, but keep 1 + 2i in one piece."""
    if " + " in line or " - " in line:
        line = _SPACED_COMPLEX.sub(r"\1", line)
    if "j" in line:
        line = re.sub(r"(?<=\d[+-]) +(?=[\d.]++j)", "", line)  # pandas pads 5.0+ 0.0j
    return line.split()


def read_cells(cells: list[str], job: Job, place: Callable[[int], str]) -> Array:
    """The numbers in `cells`, as floats or, for an exact job, as fractions."""
    numbers: dict[str, Scalar] = dict.fromkeys(cells)
    for cell in numbers:
        try:
            numbers[cell] = number(cell, job.exact)
        except InputError as error:
            raise InputError(f"In {place(cells.index(cell))}: {error}") from None
    is_complex = any(isinstance(value, complex) for value in numbers.values())
    dtype = object if job.exact else complex if is_complex else float
    return np.fromiter(map(numbers.__getitem__, cells), dtype, len(cells))


def number(cell: str, exact: bool) -> Scalar:
    if not exact and _PLAIN.fullmatch(cell):
        value = float(cell)
        if value and math.isfinite(value):
            return value
        return _in_range(value, cell, is_zero=not cell.lower().partition("e")[0].strip("+-0."))
    if fault := problem(cell):
        raise InputError(fault)
    try:
        parsed = parse_number(_respelled(cell))
    except InputError:
        parsed = parse_number(cell)  # fails too, and quotes the user's own spelling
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


def problem(cell: str) -> str:
    """What is wrong with a cell that only stands in for a number, or nothing."""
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
    """Another program's spelling of a number, in the form that `parse_number` reads."""
    if len(cell) > 2100:
        return cell
    if not cell.isascii():
        cell = re.sub("[⁰¹²³⁴-⁹⁻⁺]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), cell)
        if re.fullmatch("[+-]?[¼-¾⅐-⅞]", cell):
            return unicodedata.normalize("NFKC", cell)
        cell = re.sub("⋅(?=[iⅈ])", "", cell)
    for pattern, replacement in _RESPELLINGS:
        cell = pattern.sub(replacement, cell)
    return cell
