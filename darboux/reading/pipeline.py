"""The stages of reading: bytes, sheets, proposals, the builder, and the system or a question."""

import io
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from darboux.base.errors import InputError, LayoutError
from darboux.base.ordering import Orderings
from darboux.base.parsing import quote
from darboux.reading.assemble import LoadedSystem
from darboux.reading.build import build
from darboux.reading.choose import Reading, choose, question
from darboux.reading.diagnosis import bad_cell, refusal, uneven_row
from darboux.reading.entries import Entries
from darboux.reading.formats.detect import open_sheets
from darboux.reading.formats.problem_comments import SavedProblem
from darboux.reading.pairing import paired, with_separate_b
from darboux.reading.pointed import as_pointed, pointed_places, pointed_proposal
from darboux.reading.problem_rhs import with_chosen_rhs
from darboux.reading.proposals import Proposal, ReadOptions, read_options
from darboux.reading.propose import by_layout, propose
from darboux.reading.sheets import Place, Sheet
from darboux.reading.source import Context, Source
from darboux.reading.survey import Survey


def read_system(
    source: Source,
    *,
    rhs: Source | None = None,
    exact: bool = False,
    symmetric: bool | None = None,
    band: int | None = None,
    layout: str | None = None,
    parts: Mapping[str, str] | None = None,
    reading: int | None = None,
) -> LoadedSystem:
    """Read A, and b if there is one, from a path, bytes or an open file.

    `rhs` is a second source that holds b. `exact` keeps the numbers as fractions. `symmetric`
    mirrors a lone triangle. `layout` says that a table is a "matrix", a list of "entries", or
    "diagonals" with the lowest first. `band` is p; alone, it means SciPy's band storage.
    `parts` says where A and b are, as in {"A": "B2:E5", "b": "G:G"}.

    A file that leaves the system open raises `AmbiguousInputError`. It lists the readings, and
    `reading` chooses one by its number.
    """
    options = read_options(layout, band, parts, reading)
    try:
        system = read_as(source, options, rhs=rhs, exact=exact, symmetric=symmetric)
        return with_chosen_rhs(system)
    except LayoutError as error:
        advise(error, "reading=K", 'parts={"A": "B2:E5", "b": "G2:G5"}')
        raise
    except MemoryError:
        raise InputError("There is not enough memory for this file. Use a smaller one.") from None


def advise(error: LayoutError, reading: str, parts: str) -> None:
    """Add the remedy to the message, in the caller's way of giving a reading and parts."""
    remedy = f" Or point at A and b, as in {parts}."
    if hasattr(error, "alternatives"):
        remedy = f"\nChoose one with {reading}, or point at A and b, as in {parts}."
    error.args = (f"{error}{remedy}",)


def read_as(
    source: Source | Entries,
    options: ReadOptions,
    *,
    rhs: Source | None = None,
    exact: bool = False,
    symmetric: bool | None = None,
) -> LoadedSystem:
    # A value that is not finite is refused by its place, so NumPy need not warn of it.
    with np.errstate(all="ignore"):
        sheets = open_sheets(source, Context(bool(exact)))
        places = pointed_places(options, sheets)
        # A reading has its own A, so with one the user may point at b alone.
        own_b = places.pop("b") if options.reading and places.keys() == {"b"} else None
        file = Survey([] if places else sheets)
        b_file = None if rhs is None else _b_file(rhs, bool(exact), file)
        surveys = [file, b_file] if b_file else [file]

        def read(proposal: Proposal) -> Reading:
            return Reading(proposal, surveys, bool(exact), symmetric)

        if places:
            offered, reason = choose(list(map(read, _from_parts(places, b_file, options))))
        else:
            proposals = paired(propose(file, options), file, b_file)
            offered, reason = _from_file(file, list(map(read, proposals)), options)
        systems = _numbered([reading.described(sheets) for reading in offered])
        k = _answer(systems, reason, options.reading)
        system, others = systems[k], (*systems[:k], *systems[k + 1 :])
        if own_b and not b_file:
            both = offered[k].proposal.with_pointed_b(own_b)
            pointed = Reading(both, [], bool(exact), symmetric).described(sheets)
            system = replace(pointed, reading=system.reading, number=system.number)
        system = replace(system, warning="", alternatives=others)
        if (saved := offered[k].sheets[0].saved) and not options.parts:
            return _as_saved(system, saved, has_other_b=bool(b_file))
        return system


def _as_saved(system: LoadedSystem, saved: SavedProblem, has_other_b: bool) -> LoadedSystem:
    if has_other_b:
        saved = replace(saved, options={**saved.options, "rhs": "file", "column": "1"})
    if saved.permutation is not None:
        system = replace(system, orderings=Orderings(system.matrix, saved.permutation))
    return replace(system, saved=saved)


def _from_parts(
    places: Mapping[str, Place], b_file: Survey | None, options: ReadOptions
) -> list[Proposal]:
    pointed = pointed_proposal(places, options)
    found = by_layout(pointed, options) if options.asks_for_layout else as_pointed(pointed)
    if not b_file:
        return found
    sized = (replace(x, n=build(x)[0].shape[0]) for x in found)
    return [x for own in sized for x in with_separate_b(own, b_file)]


def _from_file(
    file: Survey, readings: list[Reading], options: ReadOptions
) -> tuple[list[Reading], InputError | None]:
    """Where no proposal accounts for every number, the table itself is likely to have a fault."""
    largest = max(file.matrices or file.named("A") or file.sheets, key=lambda sheet: sheet.size)
    is_table = largest.size > 0 and not largest.array
    complete = [x for x in readings if not x.proposal.left_over]
    is_sound = any((x.proposal.is_stated and not x.proposal.fault) or x.is_built for x in complete)
    if is_sound:
        return choose(readings)
    if is_table and (error := bad_cell(file.outline(largest))):
        raise error
    offered, reason = choose(readings)
    if not offered:
        failed = [sheet for sheet in file.sheets if sheet.error]
        raise refusal(
            failed[0] if failed and (largest.error or largest.is_vector) else largest, options
        )
    return offered, (is_table and uneven_row(file.outline(largest), most=1)) or reason


def _numbered(systems: list[LoadedSystem]) -> list[LoadedSystem]:
    """Give each reading its number, and a name that no other has."""
    names = Counter(system.reading for system in systems)
    found = []
    for number, system in enumerate(systems, 1):
        name = system.reading
        if names[name] > 1:
            alike = [x.parts for x in systems if x.reading == name]
            own = {r: x for r, x in system.parts.items() if any(p.get(r) != x for p in alike)}
            name += (
                ", with "
                + ", ".join(f"{r} = {x if ':' in x else quote(x)}" for r, x in own.items())
                if own
                else f" ({number})"
            )
        found.append(replace(system, reading=name, number=number))
    return found


def _answer(
    systems: list[LoadedSystem], reason: InputError | None, reading: int | str | None
) -> int:
    """Return the position of the system that is meant."""
    for k, system in enumerate(systems):
        if reading in (system.number, system.reading):
            return k
    if reading is not None:
        shown = quote(reading, 100) if isinstance(reading, str) else reading
        raise question(systems, InputError(f"There is no reading {shown} of these numbers."))
    if reason:
        raise question(systems, reason)
    return 0


def _b_file(source: Source, exact: bool, file: Survey) -> Survey:
    grids = [x.grid for x in file.matrices if not x.array]
    marks = {
        "," if x.has_decimal_comma else {";": ",", ",": "."}.get(x.separator, "") for x in grids
    }
    whole = "the text for b" if isinstance(source, io.StringIO) else "the file for b"
    try:
        sheets = open_sheets(source, Context(exact, True, marks.pop() if len(marks) == 1 else ""))
    except InputError as error:
        raise InputError(f"{error} (This is in {whole}.)") from None
    own = []
    for sheet in sheets:
        label = f"{sheet.label} in {whole}" if sheet.name else whole
        name = f"{sheet.name} (b)"
        own.append(
            replace(sheet, name=name, label=label, title=sheet.called or "vector", is_default=False)
        )
    return Survey(own)


def file_sheets(data: bytes | str) -> list[Sheet]:
    """Lay the file out for the user to point at. A file that cannot be opened has no sheets."""
    try:
        sheets = open_sheets(io.StringIO(data) if isinstance(data, str) else data, Context())
    except InputError:
        return []
    return [sheet for sheet in sheets if sheet.name or sheet.is_default]
