"""Read diagonals by their labels: in a header, beside or above their numbers, or as variables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.layouts.alignment import (
    ALIGNMENTS,
    Alignment,
    Vector,
    align,
    band_readings,
    block_vector,
    padding_before,
    table_vectors,
)
from darboux.reading.model import Clues, Reading
from darboux.reading.ranking import Distance, Rarity
from darboux.reading.tables.grid import NUMBER, PLACEHOLDER, UNWRITTEN
from darboux.reading.tables.labels import (
    ADVICE,
    IGNORED,
    MOST_LABELS,
    OFF_DIAGONAL,
    RHS,
    UNKNOWN,
    Labels,
    Role,
    named_diagonal,
    names_vector,
    read_labels,
)
from darboux.reading.tables.table import Table

_IN_ORDER = "The letters were read in the file’s order, the lowest diagonal first, and not by name."


def as_labelled_columns(table: Table, clues: Clues) -> Iterator[Reading]:
    if labels := read_labels(table.header):
        for way in labels.with_rival():
            yield from _from_columns(way, table, clues)


def as_labelled_rows(table: Table, clues: Clues) -> Iterator[Reading]:
    """Read vectors whose labels stand in front of them, above them, or in a remark after them."""
    grid, rows = table.grid, range(table.top, table.bottom)
    tops = sorted(k for k in {*grid.labels, *grid.text, *grid.remarks} if k in rows)
    names = {k: name for k in tops[: MOST_LABELS + 1] if (name := _name(table, k))}
    labels = read_labels(list(names.values())) if table.top in names else None
    # Rows that all begin with the word “diagonal” give their offsets as numbers.
    if labels and (labels.roles.count(0) < 2 or set(labels.roles) - {0, RHS}):
        if len(names) == len(rows):
            vectors = table_vectors(table, "rows")
        else:
            vectors = [block_vector(grid, *span) for span in pairwise([*names, rows.stop])]
        for way in labels.with_rival():
            yield from _from_table(way, vectors, table, clues)


def as_offsets(table: Table, clues: Clues) -> Iterator[Reading]:
    """Read diagonals whose first numbers are their offsets, perhaps after the word “diagonal”."""
    m, width = table.shape
    if (
        width > 2
        and table.is_number[:, 0].all()
        and (labels := _offsets(table.values[:, 0], width))
    ):
        is_named = set(map(named_diagonal, table.labels)) == {0}
        labels = labels._replace(kind="words") if is_named else labels
        vectors = table_vectors(table.without_first_column(), "rows")
        readings = _from_table(labels, vectors, table, clues)
        yield from readings if is_named else _if_fitting(labels, readings)
    if m > 2 and table.is_number[0].all() and (labels := _offsets(table.values[0], m)):
        yield from _if_fitting(labels, _from_columns(labels, table.without_first_row(), clues))


def from_labelled(
    labels: Labels,
    vectors: Sequence[Vector],
    format: str,
    alignments: Sequence[Alignment] = tuple(ALIGNMENTS),
) -> Iterator[Reading]:
    """Yield the systems that vectors with these roles could be, or else say what is wrong."""
    is_rival = labels.kind == "order"
    reading = Reading(
        "Diagonals, in the file’s order" if is_rival else "Diagonals, by their labels",
        ("diagonals", "band storage"),
        uses_labels=True,
        is_labelled=True,
        doubt=_IN_ORDER if is_rival else "",
        rarity=Rarity.LETTERS_IN_FILE_ORDER if is_rival else 0,
    )
    if fault := _fault(labels, vectors):
        yield replace(reading, miss=fault)
        return
    meanings = (
        f"{quote(name.strip('=: '))} as {_meaning(role)}"
        for name, role in zip(labels.names, labels.roles, strict=True)
        if role != IGNORED
    )
    note = f"The diagonals were read {'in order' if is_rival else 'by their labels'}: "
    note += f"{', '.join(meanings)}."
    roles = list(zip(labels.roles, vectors, strict=True))
    names = (name.strip("=: ") for name in labels.names)
    rhs = [
        replace(x, name=name) for name, (role, x) in zip(names, roles, strict=True) if role == RHS
    ]
    diagonals = {role: vector for role, vector in roles if isinstance(role, int)}
    forms = [("", diagonals, False)]
    if off := [vector for role, vector in roles if role == OFF_DIAGONAL]:
        forms = [
            (", symmetric", diagonals | {1: off[0]}, True),
            (", upper bidiagonal", diagonals | {1: off[0]}, False),
            (", lower bidiagonal", diagonals | {-1: off[0]}, False),
        ]
    for form, placed, mirror in forms:
        said = f"{note} The matrix was taken as {form[2:]}." if form else note
        bands = list(align(placed, alignments, alignments))
        for band in bands:
            # Letters mean other things in some books, and a zero in only some corners betrays that.
            is_plain = labels.kind == "words" or all(x.corners == x.padding for x in bands)
            if not band.corners or (band.alignment == "row" and is_plain):
                named = replace(reading, name=reading.name + form)
                yield from band_readings(band, rhs, format, named, said, mirror)
    n = len(diagonals[0].values)
    yield replace(
        reading,
        miss="The ends of the diagonals do not show which entries are padding. Give the diagonals "
        f"beside the main one {n - 1:,} entries, the next {max(n - 2, 0):,}, and {ADVICE}.",
    )


def _from_columns(labels: Labels, table: Table, clues: Clues) -> Iterator[Reading]:
    # A column of remarks, or one left empty for the solution, has a name but no numbers.
    while len(labels.roles) > table.shape[1] and labels.roles[-1] in (IGNORED, UNKNOWN):
        labels = labels._replace(names=labels.names[:-1], roles=labels.roles[:-1])
    if missing := len(labels.roles) - table.shape[1]:
        values, kinds = (np.pad(x, ((0, 0), (0, missing))) for x in (table.values, table.kinds))
        table = replace(table, values=values, kinds=kinds)
    offsets = [role if isinstance(role, int) else 0 for role in labels.roles]
    alignments: list[Alignment] = ["row", "start"] if labels.kind == "words" else ["row"]
    spread = next(filter(None, (_spread(table, offsets, way) for way in alignments)), table)
    yield from _from_table(labels, table_vectors(spread, "columns"), table, clues)


def _from_table(
    labels: Labels, vectors: list[Vector], table: Table, clues: Clues
) -> Iterator[Reading]:
    """Yield the readings. Letters on a nearly square table may as well name those of a matrix."""
    n = max(len(vector.values) for vector in vectors)
    is_sure = labels.kind == "words" or clues.options.layout == "diagonals"
    is_long = n >= len(vectors) + 2 or any(table.top < k < table.bottom for k in table.grid.text)
    # A band matrix has zeros where diagonals that are aligned by column have their padding.
    alignments: list[Alignment] = (
        ["row"] if table.looks_banded and not (is_sure or is_long) else list(ALIGNMENTS)
    )
    for reading in from_labelled(labels, vectors, table.format, alignments):
        if any(vector.has_holes for vector in vectors):
            is_between = table.kinds == PLACEHOLDER
            is_between[[0, -1], [0, -1]] = False
            miss = table.first_fault(is_between) or table.uneven() or reading.miss
            reading = replace(reading, miss=miss)
        if is_sure:
            yield reading
        elif reading.miss:
            distance = Distance.LETTERS_ON_LONG_VECTORS if is_long else Distance.LETTERS_ON_A_SQUARE
            yield replace(reading, is_labelled=False, distance=distance)
        else:
            yield replace(
                reading,
                layouts=("diagonals",),
                is_labelled=False,
                is_evident=is_long or (n > 2 and not reading.corners),
                rarity=reading.rarity + Rarity.LETTERS,
            )


def _if_fitting(labels: Labels, readings: Iterator[Reading]) -> Iterator[Reading]:
    """Bare numbers are offsets only if one is negative, and the lengths or zeros bear them out."""
    if any(name.startswith("-") for name in labels.names):
        yield from (reading for reading in readings if not reading.miss and not reading.corners)


def _name(table: Table, k: int) -> str:
    """Return the label of line k, or else the title above it, or a remark that names a vector."""
    grid = table.grid
    remark = grid.remarks.get(k, "").strip(":()[]<-; ")
    if names_vector(remark) and k not in grid.labels:
        return remark
    title = " ".join(filter(None, grid.text[k][-1].cells)) if k in grid.text else ""
    return grid.labels.get(k, title)


def _offsets(numbers: Array, length: int) -> Labels | None:
    """Take whole numbers for the offsets of vectors of this length, if they include 0."""
    values = approximate(numbers[: MOST_LABELS + 1])
    if (values != np.floor(values.real)).any() or np.abs(values).max() >= length - 1:
        return None
    offsets = [int(value) for value in values.real]
    if 0 not in offsets or not 2 <= len(set(offsets)) == len(numbers):
        return None
    return Labels(list(map(str, offsets)), list(offsets), "numbers")


def _fault(labels: Labels, vectors: Sequence[Vector]) -> str:
    roles = list(zip(labels.names, labels.roles, vectors, strict=True))
    for name, role, _ in roles:
        is_twice = role not in (RHS, IGNORED) and labels.roles.count(role) > 1
        if role == UNKNOWN or is_twice or (role == OFF_DIAGONAL and {1, -1} & set(labels.roles)):
            fault = "is not clear" if role == UNKNOWN else "names the same one as another label"
            return f"Among the diagonals, {quote(name)} {fault}. Delete it, or {ADVICE}."
    if 0 not in labels.roles:
        return "The main diagonal is missing. Add it with the label diag."
    n = len(vectors[labels.roles.index(0)].values)
    diagonals = [v for _, role, v in roles if isinstance(role, int) and len(v.values)]
    ends = [end for v in diagonals for end in (v.start, v.start + len(v.values))]
    if not n or (max(ends) - min(ends) > n and max(len(v.values) for v in diagonals) <= n):
        return "The main diagonal has no number at one end. Write it, even if it is 0."
    for name, role, vector in roles:
        size = len(vector.values)
        needed = n - (abs(role) if isinstance(role, int) else 1 if role == OFF_DIAGONAL else 0)
        if role != IGNORED and not needed <= size <= n:
            return (
                f"{quote(name)} has {count(size, 'entry', 'entries')}, but a main diagonal of "
                f"{n:,} calls for {needed:,}. Check the labels, and write the zeros at the ends."
            )
    return ""


def _spread(table: Table, offsets: list[int], alignment: Alignment) -> Table | None:
    """Move the numbers of short first and last lines into the columns that they belong to."""
    (n, width), reach = table.shape, max(map(abs, offsets))
    if table.is_full:
        return None
    values, kinds = table.values.copy(), table.kinds.copy()
    for i in {*range(min(reach, n)), *range(max(n - reach, 0), n)}:
        inside = np.array([0 <= i - padding_before(k, alignment) < n - abs(k) for k in offsets])
        used = int(inside.sum())
        if (table.is_number[i] == (np.arange(width) < used)).all():
            values[i, inside] = table.values[i, :used]
            kinds[i] = np.where(inside, NUMBER, UNWRITTEN)
        elif (table.is_number[i] != inside).any():
            return None
    return replace(table, values=values, kinds=kinds)


def _meaning(role: Role) -> str:
    if isinstance(role, str):
        return "b" if role == RHS else "the diagonal beside it"
    return f"{'sub' if role < 0 else 'super'}diagonal {abs(role)}" if role else "the main diagonal"
