"""Hold a variable or sheet named b against a matrix that seems to bring its own b."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from darboux.base.errors import InputError
from darboux.reading.assemble import square
from darboux.reading.model import (
    Entries,
    LayoutError,
    ReadContext,
    ReadOptions,
    given_reading,
)
from darboux.reading.ranking import is_same
from darboux.reading.weighing import choose_reading, read_array


def with_spare_b(table: Entries, b: Entries, label: str, ctx: ReadContext) -> Entries:
    """Use b if A has none. Otherwise warn, and offer the readings that use it, or else refuse."""
    b = b.transposed() if b.shape[0] == 1 else b
    system = square(table, ctx)
    if is_same(system.rhs, b):
        return system
    fits = b.shape[0] == system.shape[0]
    if fits and system.rhs is None:
        ctx.note(f"b was taken from {label}.")
        return replace(system, rhs=b)
    others = {f"A with {label}": system} if fits else _as_band_storage(table, b.shape[0])
    if not others:
        raise LayoutError(
            f"A has {system.shape[0]:,} rows, but {label} has {b.shape[0]:,} numbers. "
            "Give b one entry for each row of A, or leave it out."
        )
    own = given_reading("[A | b]", system)
    for reading in system.readings[:1]:
        own = given_reading(reading.name, system, reading.built[1])
    readings = [replace(own, doubt=f"This reading leaves {label} unused.")]
    readings += [given_reading(name, replace(other, rhs=b)) for name, other in others.items()]
    return choose_reading(readings, ctx)


def _as_band_storage(table: Entries, n: int) -> dict[str, Entries]:
    """Take p from the zeros that pad the top row, or else let p = q."""
    rows, columns = table.shape
    if columns == n and not table.declared:
        array = table.toarray()
        q = int(np.argmax(array[0] != 0)) or rows // 2
        with suppress(InputError):
            options = ReadOptions("band storage", max(rows - 1 - q, 0))
            band = read_array(array, table.format, ReadContext(options))
            return {f"SciPy’s band storage with p = {options.band}, and b": band}
    return {}
