"""Decimal commas and thousands separators, decided for a whole table at once."""

import re
from collections.abc import Callable, Iterable

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.cells import Kind, Stored, kind, ungrouped
from darboux.reading.model import Job

_BY_COMMAS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?")
_BY_POINTS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?")
_MARK = re.compile(r"[, \xa0\u202f\u2009'’]|\..*\.")


def with_points(
    cells: list[str], job: Job, place: Callable[[int], str], semicolons: bool
) -> list[str]:
    """The cells with decimal points and nothing between the thousands."""
    if not semicolons and not _MARK.search("\n".join(cells)):
        return cells
    typed = {c: ungrouped(c) for c in dict.fromkeys(c for c in cells if type(c) is not Stored)}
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
        if (semicolons or job.decimal_comma) and not points and not padded:
            for_comma = commas
        elif semicolons or points or not padded:
            raise _ambiguous(where(commas[0]), commas[0], "comma")
    job.decimal_comma |= bool(for_comma) or (semicolons and not points)
    if for_comma:
        changed = {c: t.replace(".", "").replace(",", ".") for c, t in typed.items()}
        grouped = points
        if commas:
            job.note(f"Commas were read as decimal marks, as in {quote(commas[0])}.")
    else:
        changed = {c: t.replace(",", "") for c, t in typed.items()}
        grouped = commas
        if semicolons and points and not for_point:
            if _padded(points, typed.values()):
                raise _ambiguous(where(points[0]), points[0], "point")
            job.note(f"Points were read as decimal marks, as in {quote(points[0])}.")
    if grouped := grouped or [cell for cell, text in typed.items() if cell != text]:
        job.note(f"Thousands separators were dropped, as in {quote(grouped[0])}.")
    return [c if type(c) is Stored else changed.get(c, c) for c in cells]


def _padded(marked: list[str], numbers: Iterable[str]) -> bool:
    """A format that kept the zeros of 1,500 as decimals would not have written a bare 4."""
    bare = any(text.lstrip("-0").isdigit() for text in numbers)
    return bare and any(text.endswith("0") for text in marked)


def _ambiguous(place: str, text: str, mark: str) -> InputError:
    return InputError(
        f"In {place}: the {mark} in {quote(text)} may mark decimals or thousands. "
        "Save the numbers with decimal points, without thousands separators or padding zeros."
    )
