"""List the readings that fit a file, so that the app can offer a choice between them."""

from contextlib import suppress

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.reading.model import Entries, ReadContext, Reading
from darboux.reading.pipeline import read_square

_SMALL_BYTES = 200_000  # A larger file is read again only in the layout that it seems to have.
_DIAGONALS = [
    Reading("diagonals", highest_first=highest, orientation=orientation)
    for orientation in ("columns", "rows")
    for highest in (False, True)
]
_LISTS = [Reading("entries", base=1), Reading("entries", base=0)]
_MATRICES = [Reading("matrix", counters=choice) for choice in ("neither", "row", "column")]


def fitting_readings(data: bytes | str) -> dict[Reading, str]:
    """Label each reading that gives a system of its own. The automatic one comes first."""
    context = ReadContext()
    automatic = None
    with suppress(InputError), np.errstate(all="ignore"):
        automatic, context = read_square(data, context)
    layout = automatic.layout.split()[-1] if automatic else ""
    if automatic and layout == "matrix" and automatic.declared:
        return {Reading(): "A matrix"}
    others = _DIAGONALS + _LISTS + _MATRICES
    if max(len(data), context.unpacked) > _SMALL_BYTES:
        others = [r for r in _DIAGONALS + _LISTS if r.layout == (layout or "diagonals")]
    found: list[tuple[Reading, Entries, str]] = []
    for reading in others:
        entries = _try(data, ReadContext(reading))
        if not entries or not entries.layout.endswith(str(reading.layout)):
            continue
        # Almost any table passes for diagonals or a list, so another layout has to be plausible.
        is_plausible = _fills_every_row(entries) and (
            entries.layout == reading.layout or not automatic
        )
        if is_plausible or (automatic and entries.layout in (automatic.layout, layout)):
            found.append((reading, entries, _label(reading, entries, context)))
    if automatic:
        same = (label for _, entries, label in found if _same(entries, automatic))
        found.insert(0, (Reading(), automatic, next(same, _label(Reading(), automatic, context))))
    return {
        reading: label
        for k, (reading, entries, label) in enumerate(found)
        if not any(_same(entries, earlier) for _, earlier, _ in found[:k])
    }


def _try(data: bytes | str, ctx: ReadContext) -> Entries | None:
    with suppress(InputError), np.errstate(all="ignore"):
        return read_square(data, ctx)[0]
    return None


def _label(reading: Reading, entries: Entries, automatic: ReadContext) -> str:
    if entries.layout == "entries":
        return "A list of entries" + f", counted from {reading.base}" * (reading.base is not None)
    if entries.layout == "matrix":
        counters = {"row": " under column numbers", "column": " beside row numbers"}
        return ("[A | b]" if entries.rhs else "A matrix") + counters.get(str(reading.counters), "")
    if automatic.diagonals_seen == "labelled" or not reading.layout:
        return "Diagonals, by their labels"
    first = "highest" if reading.highest_first else "lowest"
    return f"Diagonals as {reading.orientation}, {first} first"


def _fills_every_row(entries: Entries) -> bool:
    return len(np.unique(entries.i)) == len(np.unique(entries.j)) == entries.shape[0]


def _same(a: Entries | None, b: Entries | None) -> bool:
    if a is None or b is None:
        return a is b

    def by_rows(entries: Entries) -> list[Array]:
        order = np.lexsort((entries.j, entries.i))
        return [entries.i[order], entries.j[order], entries.values[order]]

    return (
        a.shape == b.shape
        and all(map(np.array_equal, by_rows(a), by_rows(b)))
        and _same(a.rhs, b.rhs)
    )
