"""A proposal is one way to read a file: parts that its user could have pointed at."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Literal, TypeAlias

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.names import Role, RowNames, is_in_order
from darboux.reading.sheets import Place

Alignment: TypeAlias = Literal["row", "column", "start", "end"]
# The places alone do not always say how their numbers fill A.
Way: TypeAlias = Literal[Alignment, "periodic", "band rows", "A, then b", "rows of [A | b]"]

LAYOUTS = ("matrix", "entries", "diagonals")
LIST_ROLES = ("row", "column", "value")
_DIAGONAL = re.compile(r"diag|(lower|upper)([2-9]|[1-9][0-9]{1,6})?")
_ROLES = "A; b; lower, diag, upper, lower2, upper2, …; or row, column and value"


@dataclass(frozen=True)
class ReadOptions:
    """These options say how to read a file. Whatever is left out is decided by the file."""

    layout: str | None = None
    band: int | None = None  # This is p.
    parts: tuple[tuple[str, str], ...] = ()  # Each is a role and its place.
    reading: int | str | None = None  # This answers a question, by a reading's number or name.

    @property
    def asks_for_layout(self) -> bool:
        return self.band is not None or self.layout in ("entries", "diagonals")


@dataclass(frozen=True, eq=False)
class Proposal:
    name: str
    n: int
    parts: Mapping[str, Place]
    way: Way = "row"
    offsets: tuple[Role, ...] = ()  # In the rows of a band, the numbers have these roles in turn.
    is_stated: bool = True  # Its form can hardly be anything else.
    is_named: bool = False  # Words in the file name its form.
    has_b: bool = False
    may_begin_with_size: bool = False
    covers: tuple[Place, ...] = ()  # It accounts for these lines, besides those of its parts.
    left_out: range = range(0)  # These columns lie in the range of A, and are no part of it.
    left_over: int = 0  # So many numbers in the file are neither used nor explained.
    doubts: tuple[InputError, ...] = ()  # With any of these, it is used only if the user says so.
    fault: InputError | None = None  # The file is in this form, but a part is missing.
    notes: tuple[str, ...] = ()
    b_notes: tuple[str, ...] = ()  # These say where b is from, and go if another b takes its place.
    names: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # of A's and b's columns
    rows: RowNames = ()
    order: tuple[int, ...] = ()  # The columns of A are put in this order.

    def noting(self, *notes: str) -> "Proposal":
        return replace(self, notes=(*self.notes, *notes))

    def row_labels(self) -> tuple[str, ...]:
        place = next((self.parts[x] for x in ("A", "diag", "b") if x in self.parts), None)
        return place.row_labels() if place else ()

    def in_order_with(self, b: "Proposal") -> "Proposal":
        """Return b, with a doubt if one of its labels belongs to another row of A."""
        own, its = self.rows or self.row_labels(), b.rows or b.row_labels()
        known = set(own)
        is_shuffled = any(x != y and y in known for x, y in zip(own, its, strict=False))
        # Rows that are counted from 0 in A and from 1 in b are in the same order.
        is_counted = bool(its) and isinstance(its[0], float) and is_in_order(own)
        if own != its and ((is_shuffled and not is_counted) or not is_in_order(its)):
            return b.doubting("The labels of b are in another order than the rows of A. Sort them.")
        return b

    def with_b(self, b: "Proposal", *notes: str, is_separate: bool = False) -> "Proposal":
        """Take b from the other proposal. The lines of an earlier b stay accounted for."""
        name, b = self.name, self.in_order_with(b)
        if self.has_b and not is_separate:
            b = b.doubting("The b that stands beside A is left out.")
        if not is_separate:
            name += ", with another b" if self.has_b else ", and b"
        earlier = [self.parts["b"]] if "b" in self.parts else []
        return replace(
            self,
            name=name,
            parts={**self.parts, **b.parts},
            has_b=self.has_b or not is_separate,
            covers=(*self.covers, *b.covers, *earlier),
            left_over=self.left_over + b.left_over,
            doubts=(*self.doubts, *b.doubts),
            b_notes=(*notes, *b.notes),
            names={**{role: x for role, x in self.names.items() if role != "b"}, **b.names},
        )

    def with_pointed_b(self, b: Place) -> "Proposal":
        note = f"b was taken from {quote(b.label, 60)}."
        return self.with_b(Proposal("", self.n, {"b": b}), note, is_separate=True)

    def doubting(self, doubt: str | InputError, left_over: int = 0) -> "Proposal":
        error = InputError(doubt) if isinstance(doubt, str) else doubt
        return replace(self, doubts=(*self.doubts, error), left_over=self.left_over + left_over)


def read_options(
    layout: str | None = None,
    band: int | None = None,
    parts: Mapping[str, str] | None = None,
    reading: int | None = None,
) -> ReadOptions:
    """Check the options that a caller gives."""
    if band is not None and not (_is_whole(band) and band >= 0):
        raise InputError(
            f"band is {quote(repr(band))}. Give the number p ≥ 0 of subdiagonals, or None."
        )
    if layout is not None and not (isinstance(layout, str) and layout in LAYOUTS):
        raise InputError(f"layout is {quote(repr(layout))}. Use {', '.join(LAYOUTS)} or None.")
    if band is not None and layout in ("matrix", "entries"):
        raise InputError(
            f"band is for diagonals, but the layout is {layout}. Leave one of them out."
        )
    if reading is not None and not _is_whole(reading):
        raise InputError(f"reading is {quote(repr(reading))}. Give a reading's number, from 1.")
    pairs = () if parts is None else _checked_parts(parts)
    return ReadOptions(layout, band and int(band), pairs, reading and int(reading))


def role_form(role: object) -> str:
    """Tell which way of giving A the role belongs to. b goes with any."""
    if role in ("A", "b", *LIST_ROLES):
        return "a list" if role in LIST_ROLES else str(role)
    if isinstance(role, str) and _DIAGONAL.fullmatch(role):
        return "diagonals"
    raise InputError(f"{quote(str(role))} is no part of a system. The parts are {_ROLES}.")


def diagonal_role(k: int) -> str:
    side = "lower" if k < 0 else "upper"
    return "diag" if k == 0 else side if abs(k) == 1 else f"{side}{abs(k)}"


def diagonals_in(parts: Mapping[str, Place]) -> dict[int, Place]:
    """Return the places of the diagonals by their offsets."""
    found = {}
    for role, place in parts.items():
        if name := _DIAGONAL.fullmatch(role):
            sign = {"lower": -1, "upper": 1}.get(name[1], 0)
            found[sign * int(name[2] or 1)] = place
    return found


def padding_before(k: int, alignment: Alignment) -> int:
    """Diagonal k lacks |k| of N entries. Count the cells that pad it at the front."""
    return {"row": max(-k, 0), "column": max(k, 0), "start": 0, "end": abs(k)}[alignment]


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _checked_parts(parts: object) -> tuple[tuple[str, str], ...]:
    if not isinstance(parts, Mapping) or not all(isinstance(x, str) for x in parts.values()):
        raise InputError(
            f'parts is {quote(repr(parts))}. Map each part to its place, as in {{"A": "B2:E5"}}.'
        )
    if len(forms := sorted(set(map(role_form, parts)) - {"b"})) > 1:
        raise InputError(f"The parts give {forms[0]} as well as {forms[1]}. Keep one of them.")
    return tuple(parts.items())
