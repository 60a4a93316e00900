"""Build the system from the parts that the user names. Nothing else is looked at or guessed."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.errors import InputError
from darboux.base.notation import count, short
from darboux.base.parsing import quote
from darboux.reading.cutting import Cut
from darboux.reading.layouts.alignment import diagonal_entries
from darboux.reading.model import Entries, ReadContext, check_shape, from_dense, given_reading
from darboux.reading.places import Place, find_place
from darboux.reading.sheets import Sheet
from darboux.reading.sparse import from_coordinates, indices
from darboux.reading.tables.cells import Kind, kind
from darboux.reading.tables.grid import from_rows
from darboux.reading.tables.rows import Row
from darboux.reading.weighing import choose_reading, read_grid

READING = "The parts pointed at"
_DIAGONAL = re.compile(r"diag|(lower|upper)([2-9]|[1-9][0-9]{1,6})?")
_LIST = ("row", "column", "value")
_ROLES = "A; b; lower, diag, upper, lower2, upper2, …; or row, column and value"


class MissingPart(InputError):
    """The parts are sound so far, but A needs another."""


def role_form(role: object) -> str:
    """Tell which way of giving A the role belongs to. b goes with any."""
    if role in ("A", "b", *_LIST):
        return "a list" if role in _LIST else str(role)
    if isinstance(role, str) and _DIAGONAL.fullmatch(role):
        return "diagonals"
    raise InputError(f"{quote(str(role))} is no part of a system. The parts are {_ROLES}.")


def checked_parts(parts: object) -> tuple[tuple[str, str], ...]:
    if not isinstance(parts, Mapping) or not all(isinstance(x, str) for x in parts.values()):
        raise InputError(
            f'parts is {quote(repr(parts))}. Map each part to its place, as in {{"A": "B2:E5"}}.'
        )
    if len(forms := sorted(set(map(role_form, parts)) - {"b"})) > 1:
        raise InputError(f"The parts give {forms[0]} as well as {forms[1]}. Keep one of them.")
    return tuple(parts.items())


def read_parts(sheets: Sequence[Sheet], ctx: ReadContext) -> Entries:
    parts = _Parts(dict(ctx.options.parts), sheets, ctx)
    ctx.note(f"Only these parts were read: {', '.join(map(parts.describe, parts.places))}.")
    forms = set(map(role_form, parts.places))
    if "A" in forms:
        A = parts.matrix()
    elif ctx.options.layout and forms - {"b"}:
        raise InputError("layout and band apply only to the part A. Leave them out.")
    elif "diagonals" in forms:
        A = parts.diagonals()
    elif "a list" in forms:
        A = parts.entries()
    else:
        raise MissingPart(
            "A is missing, and only the parts are read. "
            "Give A, or its diagonals, or a list’s rows, columns and values."
        )
    b = parts.rhs(A.shape[0]) if "b" in forms else None
    rhs = b or A.rhs
    names = {*A.names, *(rhs.names if rhs else ())}
    ctx.note_list("Skipped as words", [quote(word) for word in parts.words if word not in names])
    if A.readings:  # The option `layout` has left a choice, such as the order of diagonals.
        return replace(A, rhs=rhs)
    if b and A.rhs:
        parts.doubts.append(
            "The part A has N + 1 columns. The last was not used, since b is given."
        )
    reading = given_reading(READING, replace(A, rhs=rhs))
    return choose_reading([replace(reading, doubt=" ".join(parts.doubts))], ctx)


class _Parts:
    def __init__(self, places: dict[str, str], sheets: Sequence[Sheet], ctx: ReadContext) -> None:
        self.places, self.sheets, self.ctx = places, sheets, ctx
        self.doubts: list[str] = []
        self.words: dict[str, None] = {}  # These were skipped, in this order.
        for role in places:  # A wrong place is reported before a missing one.
            with self._blaming(role):
                pass

    def describe(self, role: str) -> str:
        return f"{role} = {quote(self.places[role], 60)}"

    def matrix(self) -> Entries:
        with self._blaming("A") as place:
            layout, array = self.ctx.options.layout, place.sheet.cells.array
            if layout not in (None, "matrix"):
                return self._by_layout(place)
            # A whole array may be sparse, and far too large to be cut cell by cell.
            if array and place.is_whole and array.shape[1] - array.shape[0] in (0, 1):
                return _split(array)
            cut = self._cut(place)
            for values, names, fault in [] if cut.is_wrapped else cut.rectangles():
                if values.shape[1] - len(values) in (0, 1):
                    if fault:
                        raise InputError(fault)
                    self._note_blanks(values, cut)
                    return _split(from_dense(values, cut.style.format, names))
            n, lines = math.isqrt(len(cut.values)), len(set(cut.r.tolist()))
            if n * n != len(cut.values):
                raise InputError(
                    f"It has {count(len(cut.values), 'number')} in {count(lines, 'row')}, "
                    f"{cut.span}. Give N rows of N or N + 1 numbers, or N² numbers in all."
                )
            self.ctx.note(f"The {n * n:,} numbers of A were taken row by row, {n:,} at a time.")
            return from_dense(cut.values.reshape(n, n), cut.style.format)

    def diagonals(self) -> Entries:
        if "diag" not in self.places:
            raise MissingPart("The main diagonal is missing. Give it as well.")
        with self._blaming("diag") as place:
            cut = self._cut(place)
            main = self._vector(cut)
        diagonals = {0: main}
        for role in self.places:
            if (side := _DIAGONAL.fullmatch(role)) and side[1]:
                k = int(side[2] or 1) * (1 if side[1] == "upper" else -1)
                diagonals[k] = self._diagonal(role, k, len(main))
        return diagonal_entries(len(main), diagonals, cut.style.format)

    def entries(self) -> Entries:
        if missing := [role for role in _LIST if role not in self.places]:
            raise MissingPart(f"The list lacks its {'s and '.join(missing)}s. Give them as well.")
        cuts = []
        for role in _LIST:
            with self._blaming(role) as place:
                cuts.append(self._cut(place))
        lengths = [len(cut.values) for cut in cuts]
        if len(set(lengths)) > 1:
            raise InputError(
                "The parts row, column and value have {:,}, {:,} and {:,} numbers. "
                "Give each of them one for every entry.".format(*lengths)
            )
        places = approximate(np.concatenate([cut.values for cut in cuts[:2]])).real
        base = 1 if places.all() else 0
        n = max(int(places.max()) + 1 - base, 1)
        check_shape((n, n))
        i, j = (indices(cut.values, n, base, cut.name) for cut in cuts[:2])
        self.ctx.note(f"The rows and columns were counted from {base}.")
        return from_coordinates((n, n), i, j, cuts[2].values, cuts[2].style.format, self.ctx)

    def rhs(self, n: int) -> Entries:
        with self._blaming("b") as place:
            cut = self._cut(place)
            for values, names, fault in list(cut.rectangles())[-1:]:
                if len(values) == n and values.shape[1] > 1:
                    if fault:
                        raise InputError(fault)
                    self._note_blanks(values, cut)
                    return from_dense(values, cut.style.format, names)
            values = self._vector(cut, n)
            if len(values) != n:
                raise InputError(
                    f"It has {count(len(values), 'entry', 'entries')}, {cut.span}, but A has "
                    f"{count(n, 'row')}. Give b one entry for each row of A."
                )
            is_column = not np.ptp(cut.c)
            names = [cut.headings.get(int(cut.c[0]), "")] if is_column else []
            return from_dense(values, cut.style.format, names)

    def _by_layout(self, place: Place) -> Entries:
        """Hand the numbers to the layout that the user asks for, as the rows of an array."""
        rows = [
            Row(row.line, [x for x in row.cells if kind(x) is not Kind.WORD])
            for row in place.rows()
        ]
        style = replace(place.sheet.cells.style, entries_only=True)
        if not (rows := [row for row in rows if any(row.cells)]):
            raise InputError("It holds no numbers. Give the cells in which they stand.")
        return read_grid(from_rows(rows, style, self.ctx), self.ctx)

    def _diagonal(self, role: str, k: int, n: int) -> Array:
        """A diagonal of N numbers is aligned by row, so those at one end lie outside A."""
        with self._blaming(role) as place:
            cut, size = self._cut(place, may_be_padded=True), max(n - abs(k), 0)
            values = self._vector(cut, size, n)
            if len(values) not in (size, n):
                raise InputError(
                    f"It has {count(len(values), 'number')}, {cut.span}, but a main diagonal of "
                    f"{n:,} calls for {size:,}, or for {n:,} with the padding."
                )
            # With one number mistyped, a padded diagonal has the length of a bare one.
            may_be_padded = not np.ptp(cut.c) and values[0 if k < 0 else -1] == 0
            fault = cut.typing_error(at_ends=may_be_padded, label=self.places[role])
            if fault and len(values) < n:
                raise InputError(fault)
            inside = slice(len(values) - size, None) if k < 0 else slice(size)
            if outside := [x for x in np.delete(values, inside).tolist() if x]:
                self.doubts.append(
                    f"The part {role} has {n:,} numbers, {cut.span}, so it was aligned by row. "
                    f"That leaves out the {short(outside[0])} at its "
                    f"{'start' if k < 0 else 'end'}. "
                    f"If that is wrong, give just its {size:,} entries."
                )
            return values[inside]

    def _vector(self, cut: Cut, *lengths: int) -> Array:
        values = cut.vector()
        if len(values) not in lengths and len(whole := cut.vector(with_ends=True)) in lengths:
            values = whole
        self._note_blanks(values, cut)
        return values

    def _cut(self, place: Place, may_be_padded: bool = False) -> Cut:
        cut = Cut(place, self.ctx, may_be_padded)
        self.words |= dict.fromkeys(
            word for *_, word in cut.words if word not in self.places.values()
        )
        return cut

    def _note_blanks(self, values: Array, cut: Cut) -> None:
        if values.size > len(cut.values):
            self.ctx.note("Blank cells among the numbers were read as 0.")

    @contextmanager
    def _blaming(self, role: str) -> Iterator[Place]:
        try:
            yield find_place(self.places[role], self.sheets)
        except InputError as error:
            raise InputError(f"The part {self.describe(role)} does not fit. {error}") from None


def _split(table: Entries) -> Entries:
    return table if table.shape[0] == table.shape[1] else table.augmented()
