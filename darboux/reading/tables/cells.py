"""Read the text of cells as numbers, in any common spelling and with either decimal mark."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from enum import Enum
from fractions import Fraction
from functools import lru_cache

import numpy as np

from darboux.base.arithmetic import Array, Scalar, to_float
from darboux.base.errors import InputError
from darboux.base.parsing import parse_number, quote
from darboux.reading.model import ReadContext
from darboux.reading.tables.rows import TableStyle
from darboux.reading.text.bulk import read_column

UNSIGNED = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
ERROR_VALUE = r"#(?:N/A|NV\b|[A-ZÄÉ¡/0]{3,12}[!?]|#+(?=[,;\t]|$))"
PLACEHOLDERS = frozenset(("*", "x", "-", "nan", "NaN", "NA"))  # These mark an unused corner.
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
_BY_COMMAS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?")
_BY_POINTS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?")
_MARK = re.compile(r"[, \xa0\u202f\u2009'’]|\..*\.")


class Kind(Enum):
    BLANK = 0
    NUMBER = 1
    MALFORMED = 2  # starts as a number does: 1.2.3, 2024-01-02, 1st
    MISSING = 3  # a placeholder for a number: nan, #REF!, ...
    WORD = 4


class TypedText(str):
    """A cell that a spreadsheet holds as text. No locale applies to its other cells."""


@lru_cache(maxsize=4096)
def kind(cell: str) -> Kind:
    if not cell:
        return Kind.BLANK
    if _PLAIN.fullmatch(cell):
        return Kind.NUMBER
    if cell in ELLIPSES or _NONFINITE.fullmatch(cell) or _MISSING.fullmatch(cell):
        return Kind.MISSING
    if cell[0].isalpha() or len(cell) > 2100:
        return Kind.WORD if cell[0].isalpha() else Kind.MALFORMED
    if re.fullmatch(r"[+-]?[0-9]+(?:[.,][0-9]+)+(?:[eE][+-]?[0-9]+)?", cell):
        lone = cell.count(",") == 1 or re.search(r"\d([.,])\d{3}(?:\1\d{3})*(?:[.,]\d+)?$", cell)
        return Kind.NUMBER if lone and not _DATE.fullmatch(cell) else Kind.MALFORMED
    try:
        parse_number(_respelled(cell).replace(",", "."))
    except InputError:
        return Kind.MALFORMED if _STARTS_AS_NUMBER.match(cell) else Kind.WORD
    return Kind.NUMBER


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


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


def read_cells(cells: list[str], ctx: ReadContext, place: Callable[[int], str]) -> Array:
    """Return the numbers in `cells` as floats or, in exact mode, as fractions."""
    if not ctx.exact and (values := read_column(cells)) is not None:
        return values
    numbers: dict[str, Scalar] = dict.fromkeys(cells)
    for cell in numbers:
        try:
            numbers[cell] = number(cell, ctx.exact)
        except InputError as error:
            raise InputError(f"In {place(cells.index(cell))}: {error}") from None
    is_complex = any(isinstance(value, complex) for value in numbers.values())
    dtype = object if ctx.exact else complex if is_complex else float
    return np.fromiter(map(numbers.__getitem__, cells), dtype, len(cells))


def number(cell: str, exact: bool) -> Scalar:
    if not exact and _PLAIN.fullmatch(cell):
        value = float(cell)
        if value and math.isfinite(value):
            return value
        return _in_range(value, cell, is_zero=not cell.lower().partition("e")[0].strip("+-0."))
    if fault := cell_error(cell):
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


def cell_error(cell: str) -> str:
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
    if not cell.isascii():
        cell = re.sub("[⁰¹²³⁴-⁹⁻⁺]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), cell)
        if re.fullmatch("[+-]?[¼-¾⅐-⅞]", cell):
            return unicodedata.normalize("NFKC", cell)
        cell = re.sub("⋅(?=[iⅈ])", "", cell)
    for pattern, replacement in _RESPELLINGS:
        cell = pattern.sub(replacement, cell)
    return cell


def fix_decimals(
    cells: list[str], ctx: ReadContext, place: Callable[[int], str], style: TableStyle
) -> list[str]:
    """Give the cells decimal points and no thousands separators, judging them all together."""
    semicolons = style.semicolons
    texts = [cell for cell in cells if type(cell) is TypedText] if style.sheet else cells
    if not semicolons and not _MARK.search("\n".join(texts)):
        return cells
    typed = {cell: ungrouped(cell) for cell in dict.fromkeys(texts)}
    typed = {cell: text for cell, text in typed.items() if kind(text) is Kind.NUMBER}
    commas = [text for text in typed.values() if "," in text]
    points = [text for text in typed.values() if "." in text]
    for_comma = [t for t in commas if not _BY_COMMAS.fullmatch(t)]
    for_comma += [t for t in points if t.count(".") > 1 and _BY_POINTS.fullmatch(t)]
    for_point = [t for t in points if not _BY_POINTS.fullmatch(t)]
    for_point += [t for t in commas if t.count(",") > 1 and _BY_COMMAS.fullmatch(t)]

    def where(text: str) -> str:
        return place(cells.index(next(cell for cell in typed if typed[cell] == text)))

    if for_comma and for_point:
        raise InputError(
            f"In {where(for_comma[0])}, {quote(for_comma[0])} has a decimal comma, but "
            f"{quote(for_point[0])} in {where(for_point[0])} has not. Use points throughout."
        )
    if commas and not for_comma and not for_point:
        padded = _padded(commas, typed.values())
        if (semicolons or ctx.decimal_comma) and not points and not padded:
            for_comma = commas
        elif semicolons or points or not padded:
            raise _ambiguous(where(commas[0]), commas[0], "comma")
    ctx.decimal_comma |= bool(for_comma) or (semicolons and not points)
    if for_comma:
        changed = {c: t.replace(".", "").replace(",", ".") for c, t in typed.items()}
        grouped = points
        if commas:
            ctx.note(f"Commas were read as decimal marks, as in {quote(commas[0])}.")
    else:
        changed = {c: t.replace(",", "") for c, t in typed.items()}
        grouped = commas
        if semicolons and points and not for_point:
            if _padded(points, typed.values()):
                raise _ambiguous(where(points[0]), points[0], "point")
            ctx.note(f"Points were read as decimal marks, as in {quote(points[0])}.")
    if grouped := grouped or [cell for cell, text in typed.items() if cell != text]:
        ctx.note(f"Thousands separators were dropped, as in {quote(grouped[0])}.")
    return [c if style.sheet and type(c) is not TypedText else changed.get(c, c) for c in cells]


def _padded(marked: list[str], numbers: Iterable[str]) -> bool:
    """Tell whether 1,500 stands beside a plain 4, which suggests that it means 1500."""
    bare = any(text.lstrip("-0").isdigit() for text in numbers)
    return bare and any(text.endswith("0") for text in marked)


def _ambiguous(place: str, text: str, mark: str) -> InputError:
    return InputError(
        f"In {place}: the {mark} in {quote(text)} may mark decimals or thousands. "
        "Save the numbers with decimal points, without thousands separators or padding zeros."
    )
