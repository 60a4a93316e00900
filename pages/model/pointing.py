"""Pointing at the parts of a file: how they add up, and the command that repeats them."""

import re
import shlex
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from darboux.reading import ReadOptions, Sheet, role_form
from pages.model.upload import ReadRequest

_NAMES = {"A": "A", "b": "b", "diag": "Main", "row": "Rows", "column": "Columns", "value": "Values"}


def role_name(role: str) -> str:
    return _NAMES.get(role) or re.sub(r"(?=\d)", " ", role, count=1).capitalize()


def part_name(role: str, place: str) -> str:
    return f"{role_name(role)} = {place[:40]}"


def offered_roles(options: ReadOptions) -> dict[str, list[str]]:
    """Group the roles to choose among. Each side offers one diagonal more than it has."""

    def side(name: str) -> Iterator[str]:
        for k in count(1):
            yield (role := name if k == 1 else f"{name}{k}")
            if role not in dict(options.parts):
                return

    return {
        "It is": ["A", "b"],
        "or a diagonal": [*reversed(list(side("lower"))), "diag", *side("upper")],
        "or a list’s": ["row", "column", "value"],
    }


def with_part(options: ReadOptions, role: str, place: str) -> ReadOptions:
    """Add the part, and drop those that give A in another way."""
    kept = {
        other: text
        for other, text in options.parts
        if "b" in (role, other) or role_form(other) == role_form(role)
    }
    return ReadOptions(parts=tuple((kept | {role: place.strip()}).items()))


def without_part(options: ReadOptions, role: str) -> ReadOptions:
    return replace(options, parts=tuple(part for part in options.parts if part[0] != role))


def prefix(sheet: Sheet, sheets: list[Sheet]) -> str:
    """Return what stands in front of a range on this sheet. A lone sheet needs nothing."""
    is_alone = [x for x in sheets if x.is_default] == [sheet]
    return "" if is_alone or not sheet.name else f"{sheet.name}!"


def command(request: ReadRequest) -> str:
    """Write the command for a POSIX shell. Pasted text has to be saved under the name it uses."""
    names = [request.name if isinstance(request.data, bytes) else "system.txt"]
    if request.rhs is not None:
        names.append(request.rhs_name or "b.txt")
    words = ["darboux", "solve", *(f"./{x}" if x.startswith("-") else x for x in names)]
    for role, place in request.options.parts:
        words += ["--part", f"{role}={place}"]
    return shlex.join(words + ["--symmetric"] * request.symmetric)
