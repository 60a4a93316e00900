"""Read the text files that Octave's `save` writes."""

import math
import re
from functools import partial

import numpy as np

from darboux.base.errors import InputError, Spot
from darboux.base.parsing import quote
from darboux.reading.entries import (
    Entries,
    check_count,
    check_shape,
    from_coordinates,
    from_dense,
    indices,
)
from darboux.reading.numbers import read_cells
from darboux.reading.sheets import Sheet

FORMAT = "Octave text file"
_VARIABLE = re.compile(r"^# name: (.*)\n# type: (.*)\n", re.MULTILINE)
_TYPE = re.compile(
    r"(?:global )?(?:(sparse) )?(?:float |bool |u?int\d+ )?(?:complex )?(?:(diagonal) )?"
    r"(?:matrix|scalar)"
)


def is_octave(text: str) -> bool:
    return bool(_VARIABLE.search(text, 0, 4096))


def octave_sheets(text: str, exact: bool) -> list[Sheet]:
    parts = _VARIABLE.split(text)[1:]
    sheets = []
    owners: list[tuple[str, int]] = []  # These structs and cells still wait for so many members.
    for name, type_, body in zip(parts[0::3], parts[1::3], parts[2::3], strict=True):
        name, type_, struct = name.strip(), type_.strip(), owners[0][0] if owners else ""
        if owners:
            owner, waiting = owners.pop()
            owners += [(owner, waiting - 1)] * (waiting > 1)
        if members := _count_members(type_, body):
            owners.append((struct or name, members))
        elif not type_.endswith(("string", "handle")):
            path = f"{struct}.{name}" if struct else name
            load = partial(_load, name, type_, body, exact)
            sheets.append(Sheet(path, f"the variable {quote(path)}", FORMAT, load, name, struct))
    return sheets


def _sizes(body: str) -> dict[str, int]:
    return {key: int(size) for key, size in re.findall(r"(?m)^# (\w+): (\d{1,18})\s*?$", body)}


def _count_members(type_: str, body: str) -> int:
    """A struct's fields and a cell's elements follow it, written just like variables."""
    sizes = _sizes(body[:500])
    if type_.endswith("cell"):
        return sizes.get("rows", 0) * sizes.get("columns", 0)
    return sizes.get("length", 0) if type_.endswith(("struct", "class")) else 0


def _load_range(name: str, body: str, exact: bool) -> Entries:
    """A range is saved as its first number, its limit and its step."""
    cells = re.sub("#.*", "", body).split()
    values = read_cells(cells, exact, lambda k: Spot(f"the range {quote(name)}")).tolist()
    if len(values) != 3 or any(isinstance(x, complex) for x in values):
        raise InputError(f"The range {quote(name)} is not understood. Save [{name[:40]}] instead.")
    first, limit, step = values
    # Without a step, the limit is the length. The margin is for a step such as 0.1.
    length = math.floor(min((limit - first) / step, 1e18) + 1e-10) + 1 if step else int(limit)
    check_count(length)
    return from_dense(first + step * np.arange(length, dtype=object if exact else float)[None])


def _load(name: str, type_: str, body: str, exact: bool) -> Entries:
    if type_.endswith("range"):
        return _load_range(name, body, exact)
    if not (layout := _TYPE.fullmatch(type_)):
        raise InputError(f"{quote(name)} is of the type {quote(type_)}. Save full({name[:40]}).")
    sizes = _sizes(body)
    cells = re.sub(r"\(([^(),]*),([^(),]*)\)", r"\1+\2i", re.sub("#.*", "", body)).split()
    m, n = sizes.get("rows", 1), sizes.get("columns", 1)
    by_columns = sizes.get("ndims") == 2 and re.fullmatch(r"\d{1,18} \d{1,18}", " ".join(cells[:2]))
    if by_columns:
        m, n, cells = int(cells[0]), int(cells[1]), cells[2:]
    check_shape((m, n))
    total = 3 * sizes.get("nnz", 0) if layout[1] else min(m, n) if layout[2] else m * n
    if len(cells) != total:
        raise InputError(
            f"{quote(name)} has {total:,} numbers declared, but {len(cells):,} found. "
            "Save it again, as a two-dimensional matrix."
        )

    def place(k: int) -> Spot:
        if layout[1] or layout[2]:
            return Spot(f"entry {(k // 3 if layout[1] else k) + 1}")
        r, c = divmod(k, m)[::-1] if by_columns else divmod(k, n)
        return Spot(f"row {r + 1}, column {c + 1}")

    values = read_cells(cells, exact, place)
    if layout[1]:
        i = indices(values[0::3], m, 1, lambda k: place(3 * k))
        j = indices(values[1::3], n, 1, lambda k: place(3 * k))
        return from_coordinates((m, n), i, j, values[2::3])
    if layout[2]:
        return from_coordinates((m, n), np.arange(total), np.arange(total), values)
    return from_dense(values.reshape((m, n), order="F" if by_columns else "C"))
