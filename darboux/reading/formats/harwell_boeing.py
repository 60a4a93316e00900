"""Read Harwell-Boeing and Rutherford-Boeing files: compressed columns in fixed-width fields.

SciPy's `hb_read` refuses symmetric files, which most of them are.
"""

import re
from dataclasses import dataclass

import numpy as np

from darboux.base.arithmetic import Array, ones
from darboux.base.errors import InputError, Spot
from darboux.base.parsing import quote
from darboux.reading.entries import (
    PATTERN_NOTE,
    Entries,
    as_complex,
    check_count,
    check_shape,
    from_coordinates,
    from_dense,
    indices,
    mirrored,
)
from darboux.reading.formats.fortran import Field, Format, expand_formats
from darboux.reading.numbers import read_cells

FORMAT = "Harwell-Boeing"
_HEADER = re.compile(
    r".*\n(?P<cards>(?: *+[0-9]{1,18}+){4,5}) *\n"
    r" *(?P<type>[rcpiq][suhzr][ae])(?P<sizes>(?: ++[0-9]{1,18}+){3,4}) *\n(?P<formats> *\(.*)\n?",
    re.IGNORECASE,
)
_SYMMETRIES = {"s": "symmetric", "z": "skew-symmetric", "h": "Hermitian"}


@dataclass
class _FieldReader:
    """Reads the fixed-width lines of a file, one array after another."""

    lines: list[str]
    at: int
    exact: bool

    def read(self, total: int, form: Format, what: str, cards: int = 0) -> Array:
        check_count(total)
        first = self.at
        self.at += cards or min(total, 1) + -(-max(total - len(form.first), 0) // len(form.later))
        lines = self.lines[first : self.at]
        layouts = [form.later if k else form.first for k in range(len(lines))]
        rows = [line.split() for line in lines]
        # Some writers miss their own widths, and others let the fields touch.
        if sum(map(len, rows)) != total:
            rows = [_by_exponents(line, form.first[0]) for line in lines]
        if sum(map(len, rows)) != total:
            rows = _with_blanks(list(map(_by_widths, lines, layouts)), total)
        cells = [cell for row in rows for cell in row]
        if len(cells) < total or (cards and len(cells) > total):
            raise InputError(
                f"From line {first + 1} on there are {total:,} {what} declared, but "
                f"{len(cells):,} found. The file is cut short or damaged: copy it again."
            )

        def place(k: int) -> Spot:
            line = int(np.searchsorted(np.cumsum([len(row) for row in rows]), k, "right"))
            return Spot(f"line {first + line + 1}, among the {what}", first + line + 1)

        cells = cells[:total]
        if all(field.letter == "I" for field in form.first):
            return read_cells(cells, self.exact, place)
        fields = (
            layout[min(c, len(layout) - 1)]
            for layout, row in zip(layouts, rows, strict=True)
            for c in range(len(row))
        )
        for k, (cell, field) in enumerate(zip(cells, fields, strict=False)):
            if "." not in cell and cell.strip("+-0") and field.decimals and field.letter != "I":
                raise place(k).error(
                    f"{quote(cell)} has no decimal point, and Fortran would "
                    f"place one {field.decimals} digits from its end. Write the point."
                )
            if exponent := re.fullmatch(r"([+-]?[0-9.]+)([+-][0-9]+)", cell):
                cells[k] = f"{exponent[1]}e{exponent[2]}"
            elif field.scale and cell[-1:].isdigit() and not re.search("[a-zA-Z]", cell):
                cells[k] = f"{cell}e{-field.scale}"
        return read_cells(cells, self.exact, place)

    def values(self, total: int, form: Format, what: str, letter: str, cards: int = 0) -> Array:
        if letter != "c":
            return self.read(total, form, what, cards)
        parts = self.read(2 * total, form, what, cards)
        return as_complex(parts[0::2], parts[1::2])

    def places(
        self, n: int, total: int, rows: int, formats: list[Format], cards: list[int]
    ) -> tuple[Array, Array]:
        line = self.at + 1
        pointers = self.read(n + 1, formats[0], "column pointers", cards[0])
        starts = indices(pointers, total + 1, 1, lambda k: Spot(f"column pointer {k + 1}"))
        if starts[0] != 0 or starts[-1] != total or (np.diff(starts) < 0).any():
            raise InputError(
                f"The column pointers from line {line} on do not rise from 1 to {total + 1:,}. "
                "The file is damaged: copy it again."
            )
        row_numbers = self.read(total, formats[1], "row indices", cards[1])
        i = indices(row_numbers, rows, 1, lambda k: Spot(f"row index {k + 1}"))
        return i, np.repeat(np.arange(n), np.diff(starts))


def is_harwell_boeing(text: str) -> bool:
    return bool(_HEADER.match(text, 0, 2000))


def read_harwell_boeing(text: str, exact: bool) -> Entries:
    header = _HEADER.match(text, 0, 2000)
    assert header
    letter, symmetry, storage = tuple(header["type"].lower())
    if storage == "e" or letter == "q":
        raise InputError(
            f"Line 3 gives the type {quote(header['type'])}: finite elements that are not "
            "assembled, or values kept in another file. Save the assembled matrix with its values."
        )
    cards = [*map(int, header["cards"].split()), 0, 0, 0, 0][1:5]
    m, n, total = map(int, header["sizes"].split()[:3])
    check_shape((m, n))
    formats = expand_formats(header["formats"])
    if len(formats) < 2 + (letter != "p") + bool(cards[3]):
        raise InputError(
            f"The Fortran formats {quote(header['formats'], 70)} in line 4 are not understood. "
            "Write them like (10I8) (10I8) (4E20.12)."
        )
    reader = _FieldReader(text.split("\n"), 5 if cards[3] else 4, exact)
    i, j = reader.places(n, total, m, formats, cards)
    if letter == "p":
        values = ones(total, np.dtype(object if exact else float))
        entries = from_coordinates((m, n), i, j, values).noting(PATTERN_NOTE)
    else:
        values = reader.values(total, formats[2], "values", letter, cards[2])
        entries = from_coordinates((m, n), i, j, values)
    if symmetry in _SYMMETRIES:
        entries = mirrored(entries, _SYMMETRIES[symmetry])
    return entries.beside(_rhs(reader, m, formats, letter)) if cards[3] else entries


def _rhs(reader: _FieldReader, m: int, formats: list[Format], letter: str) -> Entries:
    line = re.match(r" *([FM])[A-Z ]*(\d{1,18}) *(\d{0,18})", reader.lines[4].upper(), re.ASCII)
    if not line:
        raise InputError(
            f"Line 5, {quote(reader.lines[4])}, should describe the right-hand sides. "
            "Give F or M, then their number."
        )
    k, total = int(line[2]), int(line[3] or 0)
    check_shape((m, k))
    if line[1] == "F":
        values = reader.values(m * k, formats[-1], "entries of b", letter)
        return from_dense(values.reshape(k, m).T)
    i, j = reader.places(k, total, m, formats, [0, 0])
    values = reader.values(total, formats[-1], "entries of b", letter)
    return from_coordinates((m, k), i, j, values)


def _by_exponents(line: str, field: Field) -> list[str]:
    """Split numbers such as 4.00E+00-1.00E-100, which SciPy writes narrower than it declares."""
    number = rf"[+-]?\d\.\d{{{field.decimals}}}E[+-](?:[1-9]\d\d(?!\.)|\d\d)"
    fits = field.letter == "E" and re.fullmatch(rf"(?: *+{number})*+ *", line)
    return re.findall(number, line) if fits else []


def _with_blanks(rows: list[list[str]], total: int) -> list[list[str]]:
    """Fortran reads a blank field as 0. Those after the last number only fill the line."""
    if rows:
        needed = total - sum(map(len, rows[:-1]))
        while len(rows[-1]) > max(needed, 0) and not rows[-1][-1]:
            rows[-1].pop()
    return [[cell or "0" for cell in row] for row in rows]


def _by_widths(line: str, fields: list[Field]) -> list[str]:
    cells = [line[x.start : x.stop] for x in fields]
    # A field that the end of the line cuts off is missing, and not blank.
    cells = [
        cell.strip()
        for cell, x in zip(cells, fields, strict=True)
        if cell.strip() or x.stop <= len(line)
    ]
    # A blank after the E is an old way to write a plus sign.
    return [re.sub(r"(?<=[EDed]) (?=\d)", "+", cell) for cell in cells]
