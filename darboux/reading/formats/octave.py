"""Read the text files that Octave's `save` writes."""

import re
from functools import partial

import numpy as np

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.choose import Candidate
from darboux.reading.model import Entries, ReadContext, check_shape, from_dense
from darboux.reading.sparse import from_coordinates, indices
from darboux.reading.tables.cells import read_cells

FORMAT = "Octave text file"
_VARIABLE = re.compile(r"^# name: (.*)\n# type: (.*)\n", re.MULTILINE)
_TYPE = re.compile(
    r"(?:global )?(?:(sparse) )?(?:float |bool |u?int\d+ )?(?:complex )?(?:(diagonal) )?"
    r"(?:matrix|scalar)"
)


def is_octave(text: str) -> bool:
    return bool(_VARIABLE.search(text, 0, 4096))


def octave_candidates(text: str, ctx: ReadContext) -> list[Candidate]:
    parts = _VARIABLE.split(text)[1:]
    return [
        Candidate(name.strip(), f"the variable {quote(name)}", partial(_load, name, t, body, ctx))
        for name, t, body in zip(parts[0::3], parts[1::3], parts[2::3], strict=True)
    ]


def _load(name: str, type_: str, body: str, ctx: ReadContext, _: int | None) -> Entries:
    if not (layout := _TYPE.fullmatch(type_.strip())):
        raise InputError(f"{quote(name)} is of the type {quote(type_)}. Save full({name[:40]}).")
    sizes = {key: int(size) for key, size in re.findall(r"(?m)^# (\w+): (\d{1,18})\s*?$", body)}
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

    def place(k: int) -> str:
        if layout[1] or layout[2]:
            return f"entry {(k // 3 if layout[1] else k) + 1} of {quote(name)}"
        r, c = divmod(k, m)[::-1] if by_columns else divmod(k, n)
        return f"row {r + 1}, column {c + 1} of {quote(name)}"

    values = read_cells(cells, ctx, place)
    if layout[1]:
        i = indices(values[0::3], m, 1, lambda k: place(3 * k))
        j = indices(values[1::3], n, 1, lambda k: place(3 * k))
        return from_coordinates((m, n), i, j, values[2::3], FORMAT, ctx)
    if layout[2]:
        return from_coordinates((m, n), np.arange(total), np.arange(total), values, FORMAT, ctx)
    return from_dense(values.reshape((m, n), order="F" if by_columns else "C"), FORMAT)
