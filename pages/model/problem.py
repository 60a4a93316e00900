"""The one problem that all pages show, as the user wrote it."""

import secrets
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from darboux.base import InputError, Scalar, full, parse_number, split_list
from pages.model.upload import Upload

PRESETS = {
    "own": "Example’s",
    "zeros": "Zeros",
    "ones": "Ones",
    "random": "Random",
    "golden": "Golden",
}
RIGHT_HAND_SIDES = {
    "file": "From the file",
    "known": "From a known x",
    "ones": "Ones",
    "random": "Random",
    "typed": "Typed",
}
_SMALLEST = Fraction(1, 10**300)  # The float 1e-300 is a little larger, and would refuse this.


class Spare(NamedTuple):
    """These typed values have no room in the present N, p and q. They return when there is."""

    start: Mapping[tuple[int, int], str] = {}  # by cell
    upper_start: Mapping[tuple[int, int], str] = {}
    diagonals: Mapping[int, str] = {}  # by offset
    n: int = 0


@dataclass(frozen=True)
class Problem:
    """The fields up to `reordered` are options of the link. Lists are text, with commas between.

    `p` and `q` are what the user asked for; an example or a small N may allow less.
    """

    matrix: str = "whole"
    n: int = 8
    p: int = 3
    q: int = 1
    seed: int = 1
    arithmetic: str = "exact"
    start: str = "own"  # a key of PRESETS, one number for all cells, or a list
    upper_start: str = "own"
    start_seed: int = 1
    diagonals: str = "2,1,4,1"
    entries: str = "4,1,,,;2,5,1,,;1,2,6,1,;,1,2,5,1;,,1,2,4"  # rows; a blank is a zero
    # With "none" the user has chosen no b. The pages that teach then use the known x.
    rhs: str = "none"
    b: str = ""
    column: int = 1  # This one of a file's right-hand sides is shown.
    ordering: str = "stored"
    padding: float = 0.0
    reordered: bool = False  # The typed matrix is an upload after reordering.
    upload: Upload | None = None  # It is there if, and only if, the matrix is "upload".
    from_upload: str = ""  # The typed matrix began as the upload that has this id.
    # The versions of a matrix that the user types into share this id. Only those are stored.
    lineage: str = field(default="", compare=False)
    spare: Spare = field(default=Spare(), compare=False)

    @property
    def secret(self) -> str:
        """A problem with an upload's numbers has this random text, and stays out of the address."""
        return self.upload.id if self.upload else self.from_upload


def new_lineage() -> str:
    """Made from the time, these sort the stored matrices by age."""
    return f"{time.time_ns():x}{secrets.token_hex(2)}"


def parse_list(text: str) -> list[Scalar]:
    values = []
    for position, item in enumerate(split_list(text), start=1):
        try:
            values.append(parse_checked(item))
        except InputError as error:
            raise InputError(f"Value {position}: {error}") from None
    return values


def parse_checked(text: str) -> Scalar:
    """Parse a number, which must fit a float since the arithmetic may be switched."""
    value = parse_number(text)
    if isinstance(value, Fraction) and value and not _SMALLEST <= abs(value) <= 1e300:
        raise InputError(f"“{text.strip()[:40]}” is out of range. Keep it within 1e-300 … 1e300.")
    return value


def parse_rows(entries: str) -> list[list[Scalar]]:
    """Parse `Problem.entries` into the rows of a square matrix."""
    rows = [row.split(",") for row in entries.split(";")]
    values: list[list[Scalar]] = []
    for i, row in enumerate(rows):
        if len(row) != len(rows):
            raise InputError(
                f"Row {i} (counted from 0) has {len(row)} entries. Give each row {len(rows)}."
            )
        values.append([])
        for j, text in enumerate(row):
            try:
                values[i].append(parse_checked(text) if text.strip() else Fraction(0))
            except InputError as error:
                raise InputError(f"Row {i}, column {j} (counted from 0): {error}") from None
    return values


def as_typed(value: Scalar) -> str:
    """Write a number without loss, as one would type it: 0.3, 7/3, 1+2i."""
    if type(value) is float:  # A drag writes hundreds of these in each redraw.
        return repr(value + 0.0).removesuffix(".0")
    if np.iscomplexobj(value):
        if value.imag == 0:
            return as_typed(value.real)
        return f"{as_typed(value.real)}{'-' if value.imag < 0 else '+'}{as_typed(abs(value.imag))}i"
    if isinstance(value, Fraction) and abs(value) < 1e15 and Fraction(repr(float(value))) == value:
        value = float(value)
    return full(value).removesuffix(".0")


def spelled(rows: list[list[Scalar]]) -> list[list[str]]:
    """Write a table in decimals if all of it can be, and otherwise in fractions."""
    typed = [list(map(as_typed, row)) for row in rows]
    has_fraction = any("/" in text for row in typed for text in row)
    return [list(map(full, row)) for row in rows] if has_fraction else typed


def join_list(values: list[Scalar] | tuple[Scalar, ...]) -> str:
    return ",".join(map(as_typed, values))
