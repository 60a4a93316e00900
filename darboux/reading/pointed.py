"""Turn the parts that the user names into proposals. Nothing else in the file is looked at."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.build import blaming, build
from darboux.reading.forms.padding import pointed_diagonals
from darboux.reading.places import find_place
from darboux.reading.proposals import LIST_ROLES, Proposal, ReadOptions, role_form
from darboux.reading.sheets import Place, Sheet


class MissingPart(InputError):
    """The parts are sound so far, but A needs another."""


def pointed_places(options: ReadOptions, sheets: Sequence[Sheet]) -> dict[str, Place]:
    places = {}
    for role, text in options.parts:
        with blaming(role, Place(sheets[0], label=text, is_pointed=True)):
            places[role] = find_place(text, sheets)._replace(label=text)
            _ = places[role].sheet.content  # A sheet that cannot be loaded is reported here.
    return places


def pointed_proposal(places: Mapping[str, Place], options: ReadOptions) -> Proposal:
    _check_roles(places, options)
    given = ", ".join(f"{role} = {quote(place.label, 60)}" for role, place in places.items())
    note = f"Only these parts were read: {given}."
    found = Proposal("The parts pointed at", 0, places, has_b="b" in places, notes=(note,))
    if "b" not in places:
        return found
    return replace(found, doubts=found.in_order_with(Proposal("", 0, {"b": places["b"]})).doubts)


def as_pointed(found: Proposal) -> list[Proposal]:
    """The parts leave something open only where they hold more numbers than the system needs."""
    if "diag" in found.parts:
        return list(pointed_diagonals(found))
    if {"A", "b"} <= found.parts.keys() and build(replace(found, parts={"A": found.parts["A"]}))[1]:
        return [
            found.doubting("The part A has N + 1 columns. The last is left out, since b is given.")
        ]
    return [found]


def _check_roles(places: Mapping[str, Place], options: ReadOptions) -> None:
    forms = set(map(role_form, places)) - {"b"}
    if not forms:
        raise MissingPart(
            "A is missing, and only the parts are read. "
            "Give A, or its diagonals, or a list’s rows, columns and values."
        )
    if "A" not in forms and (options.layout or options.band is not None):
        raise InputError("layout and band apply only to the part A. Leave them out.")
    if "diagonals" in forms and "diag" not in places:
        raise MissingPart("The main diagonal is missing. Give it as well.")
    if "a list" in forms and (missing := [role for role in LIST_ROLES if role not in places]):
        raise MissingPart(f"The list lacks its {'s and '.join(missing)}s. Give them as well.")
