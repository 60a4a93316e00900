"""Pointing at the parts of a file: how they add up, and the command that repeats them."""

import re
import shlex
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import count

from darboux.base import InputError
from darboux.reading import LoadedSystem, Place, ReadOptions, Sheet, find_place, role_form
from pages.model.upload import ReadRequest

_NAMES = {"A": "A", "b": "b", "diag": "Main", "row": "Rows", "column": "Columns", "value": "Values"}


def role_name(role: str) -> str:
    return _NAMES.get(role) or re.sub(r"(?=\d)", " ", role, count=1).capitalize()


def part_name(role: str, place: str) -> str:
    return f"{role_name(role)} = {place[:40]}"


def offered_roles(parts: Mapping[str, str]) -> dict[str, list[str]]:
    """Group the roles to choose among. Each side offers one diagonal more than it has."""

    def side(name: str) -> Iterator[str]:
        for k in count(1):
            yield (role := name if k == 1 else f"{name}{k}")
            if role not in parts:
                return

    return {
        "It is": ["A", "b"],
        "or a diagonal": [*reversed(list(side("lower"))), "diag", *side("upper")],
        "or a list’s": ["row", "column", "value"],
    }


def with_part(
    options: ReadOptions, role: str, place: str, system: LoadedSystem | None = None
) -> ReadOptions:
    """Add the part to those of the reading in use, and drop those that give A in another way."""
    parts = dict(options.parts)
    if role == "b" and system and not parts.keys() - {"b"}:
        # Not every A can be written as parts, so the reading itself keeps it.
        return ReadOptions(parts=(("b", place.strip()),), reading=system.reading)
    if system and not parts.keys() - {"b"}:
        parts = {**system.parts, **parts}
    kept = {x: parts[x] for x in parts if "b" in (role, x) or role_form(x) == role_form(role)}
    return ReadOptions(parts=tuple((kept | {role: place.strip()}).items()))


def without_part(options: ReadOptions, role: str) -> ReadOptions:
    parts = tuple(part for part in options.parts if part[0] != role)
    return ReadOptions(parts=parts, reading=options.reading if role == "b" and not parts else None)


def places_of(parts: Mapping[str, str], sheets: list[Sheet]) -> dict[str, Place]:
    places = {}
    for role, text in parts.items():
        with suppress(InputError):  # The refusal says what is wrong with it.
            places[role] = find_place(text, sheets)
    return places


def command(request: ReadRequest, system: LoadedSystem) -> str:
    """Write the command for a POSIX shell. Pasted text has to be saved under the name it uses."""
    names = [request.name if isinstance(request.data, bytes) else "system.txt"]
    if request.rhs is not None:
        names.append(request.rhs_name or "b.txt")
    words = ["darboux", "solve", *(f"./{x}" if x.startswith("-") else x for x in names)]
    if request.options.reading:
        words += ["--reading", str(system.number)]
    for role, place in request.options.parts:
        words += ["--part", f"{role}={place}"]
    return shlex.join([*words, "--symmetric"] if request.symmetric else words)
