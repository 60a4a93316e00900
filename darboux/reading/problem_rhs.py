"""A problem file can have two right-hand sides: one that was chosen in the app, and A's own.

Its option `rhs` names the chosen one. The columns after A hold that b in format 2, and A's own in
format 1. The app needs A's own, to offer it again, and everyone else needs the chosen one.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from darboux.base.arithmetic import Array, approximate, as_numbers, choose_dtype, convert, indexed
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import quote, split_list
from darboux.reading.assemble import LoadedSystem

CHOSEN_RHS = {
    "known": "A times the known x",
    "ones": "all ones",
    "random": "random",
    "typed": "typed in",
}


def with_chosen_rhs(system: LoadedSystem) -> LoadedSystem:
    """Give a problem file the b that the app solves for. Any other system stays as it is."""
    saved = system.saved
    if not saved or saved.options.get("rhs") not in CHOSEN_RHS:
        return system
    if saved.format > 1 and system.rhs is not None:
        return system
    note = f"b is {CHOSEN_RHS[saved.options['rhs']]}, as chosen in the app."
    return replace(system, rhs=_chosen(system, saved.options), notes=(system.notes[0], note))


def with_own_rhs(system: LoadedSystem) -> LoadedSystem:
    """Give a problem file A's own b, or none. Columns that were edited become that b."""
    saved = system.saved
    if not saved or saved.format == 1 or saved.options.get("rhs") not in CHOSEN_RHS:
        return system
    if system.rhs is not None and not _is_chosen(system, system.rhs, saved.options):
        return replace(system, saved=replace(saved, options={**saved.options, "rhs": "file"}))
    own = [_listed(system, text) for text in saved.options.get("file_b", "").split(";") if text]
    rhs = np.column_stack(own) if len(own) > 1 else next(iter(own), None)
    return replace(system, rhs=rhs, notes=system.notes[:1])


def _is_chosen(system: LoadedSystem, columns: Array, options: Mapping[str, str]) -> bool:
    with suppress(InputError):
        b, chosen = approximate(columns), approximate(_chosen(system, options))
        return b.shape == chosen.shape and np.allclose(b, chosen, 1e-12, 1e-14 * abs(b).max())
    return False


def _chosen(system: LoadedSystem, options: Mapping[str, str]) -> Array:
    """Make the b that the options name, as the releases of format 1 did."""
    n, choice = system.orderings.n, options["rhs"]
    if choice == "typed":
        return _listed(system, options.get("b", ""))
    if choice == "ones":
        return _listed(system, "1")
    # The app numbers the rows in the ordering that it shows.
    ordering = options.get("ordering", "stored")
    order = system.orderings.permutation(ordering)
    place = np.arange(n) if order is None else np.argsort(order)
    if choice == "random":
        seed = options.get("seed", "1")
        if not (seed.isdecimal() and len(seed) < 11 and int(seed) < 2**32):
            raise InputError(f"The problem file has the seed {quote(seed)}. Give a whole number.")
        hundredths = np.random.RandomState(int(seed)).randint(-100, 101, n)
        return _in_arithmetic(system, hundredths[place]) / 100
    tenths = 10 * (1 + place % 5) + (0 if _was_exact(system, options) else 1)
    with np.errstate(all="ignore"):
        return as_numbers(system.matrix @ (_in_arithmetic(system, tenths) / 10), "A·x")


def _was_exact(system: LoadedSystem, options: Mapping[str, str]) -> bool:
    """Tell whether the app worked in fractions. Otherwise its known x has 0.1 added."""
    A, ordering = system.orderings, options.get("ordering", "stored")
    widths = A.widths("rcm" if ordering == "rcm" else "stored")
    has_complex_start = False
    for width, side, name in zip(widths, "pq", ("start", "upper_start"), strict=True):
        start = options.get(name, "")
        has_cells = width > 1 or options.get(side, "0") not in ("0", "1") or "," in start
        has_complex_start |= has_cells and (start == "golden" or "i" in start)
    is_real = A.values.dtype.kind != "c" and not has_complex_start
    is_small = A.n <= 30 or (A.n <= 200 and max(widths) <= 12)
    is_unpadded = options.get("padding", "0") in ("0", "0.0")
    return options.get("arithmetic") == "exact" and is_real and is_small and is_unpadded


def _listed(system: LoadedSystem, text: str) -> Array:
    n, values = system.orderings.n, as_numbers(split_list(text), "The problem file’s b")
    if len(values) not in (1, n):
        raise InputError(
            f"The problem file’s b has {count(len(values), 'value')}, and A has {count(n, 'row')}. "
            "Correct it in the app, or give b in a file of its own."
        )
    return _in_arithmetic(system, np.resize(values, n))


def _in_arithmetic(system: LoadedSystem, values: Array) -> Array:
    arithmetic = "exact" if system.orderings.values.dtype == object else "float64"
    return convert(values, choose_dtype(arithmetic, values), indexed("b"))
