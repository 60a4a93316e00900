"""Propose diagonals by their labels: in a header, beside or above their numbers, or as names."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise, takewhile

import numpy as np

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.cutting import Cut
from darboux.reading.forms.padding import aligned, band_at, with_corners
from darboux.reading.names import (
    IGNORED,
    MOST_LABELS,
    OFF_DIAGONAL,
    RHS,
    UNKNOWN,
    Labels,
    Role,
    meaning,
    names_offset,
    names_vector,
    read_labels,
)
from darboux.reading.outline import Outline
from darboux.reading.proposals import Proposal, diagonal_role
from darboux.reading.sheets import ALL, Place, Sheet
from darboux.reading.tables import Table

_OFF_DIAGONAL = {", symmetric": (-1, 1), ", upper bidiagonal": (1,), ", lower bidiagonal": (-1,)}
_NO_END = "The main diagonal has no number at one end. Write it, even if it is 0."
_IN_ORDER = "The letters were read in the file’s order, the lowest diagonal first, and not by name."


def labelled_columns(table: Table) -> Iterator[Proposal]:
    """The header may be a row of bare offsets."""
    if not table.is_aligned or len(table.rows) < 2:
        return
    outline, headings = table.outline, table.headings
    covers: tuple[Place, ...] = ()
    if not headings and table.rows.start > outline.block(table.rows.start).start:
        above = range(table.rows.start - 1, table.rows.start)
        headings, covers = table.by_column(outline.line(above.start)), (outline.place(above),)
    # A column of remarks, or one left empty for the solution, has a heading but no numbers.
    columns = sorted({*table.columns, *(c for c, name in headings.items() if names_vector(name))})
    labels = read_labels([headings.get(c, "?") for c in columns]) if headings else None
    if not labels or labels.kind == "numbers":
        return
    roles = list(labels.roles)
    if RHS not in roles and labels.kind == "words":
        last = len(list(takewhile(lambda role: role == UNKNOWN, reversed(roles))))
        roles[len(roles) - last :] = [RHS] * last
    places = [table.place(c)._replace(label=headings.get(c, "")) for c in columns]
    for found in _labelled(labels._replace(roles=roles), places, are_equations=True):
        if not found.fault and found.n < len(table.rows):
            found = replace(found, fault=InputError(_NO_END))
        if roles.count(RHS) > 1 and RHS not in labels.roles:
            found = found.doubting("The last columns may not all be right-hand sides.")
        if table.has_short_row and found.has_b and len(b := Cut(found.parts["b"])) < found.n:
            found = found.doubting(
                f"{quote(b.place.label)} has {len(b):,} entries, and 0 for the rest."
            )
        yield replace(found, covers=covers)


def off_diagonal_columns(table: Table) -> Iterator[Proposal]:
    """Beside row numbers, two bare columns are the main diagonal and the one next to it."""
    if table.has_counter and len(table.columns) == 2 and table.is_aligned and len(table.rows) > 2:
        main, beside = (table.place(c) for c in table.columns)
        for form, offsets in _OFF_DIAGONAL.items():
            places = {0: main} | dict.fromkeys(offsets, beside)
            band, parts = band_at(places), {diagonal_role(k): x for k, x in places.items()}
            found = Proposal(f"Diagonals as columns{form}", band.n, parts, is_stated=False)
            yield from aligned(found, band, band.clean[:1]) if band.fits else ()


def labelled_rows(outline: Outline) -> Iterator[Proposal]:
    """A vector's label stands in front of it, above it, or in a remark after it."""
    rows = sorted({*outline.labels, *outline.remarks, *outline.above} - {outline.height})
    if len(rows) <= MOST_LABELS:
        names = {r: name for r in rows if (name := _name(outline, r))}
        yield from _from_rows(outline, names, with_offsets=False)
    # An offset is a number, so it is the first of its row: “diagonal -1  2 2 2”, or just “-1”.
    if outline.height <= MOST_LABELS and not outline.sheet.array:
        names = {r: _offset_name(outline, r) for r in range(outline.height)}
        yield from _from_rows(outline, {r: x for r, x in names.items() if x}, with_offsets=True)


def _name(outline: Outline, r: int) -> str:
    remark = outline.remarks.get(r, "").strip(":()[]<-;!#%/ ")
    if r not in outline.labels and names_vector(remark):
        return remark
    return outline.labels.get(r) or outline.title(r)


def _offset_name(outline: Outline, r: int) -> str:
    label = outline.labels.get(r, "")
    name = f"{label} {outline.grid.cells(outline.line(r))[outline.first[r]]}".strip()
    return name if outline.counts[r] > 1 and names_offset(name) else label


def _from_rows(outline: Outline, names: dict[int, str], with_offsets: bool) -> Iterator[Proposal]:
    labels = read_labels(list(names.values()))
    if not labels or labels.kind == "numbers" or (with_offsets and labels.roles.count(0) != 1):
        return
    spans = [range(*ends) for ends in pairwise([*names, outline.height])]
    places = []
    main = spans[labels.roles.index(0)] if 0 in labels.roles else spans[0]
    for rows, name in zip(spans, names.values(), strict=True):
        has_offset = with_offsets and name != outline.labels.get(rows.start)
        columns = range(int(outline.first[rows.start]) + 1 if has_offset else 0, ALL)
        own = rows[:1] if with_offsets else _without_tail(outline, rows, outline.numbers(main))
        places.append(outline.place(own, columns, name.strip("=: ")))
    yield from _labelled(labels, places, are_equations=False)


def _without_tail(outline: Outline, rows: range, n: int) -> range:
    """A vector may go on for several lines, but not past a gap, nor into a tolerance."""
    rows = range(rows.start, min(rows.stop, outline.block(rows.start).stop))
    lengths = np.cumsum(outline.counts[rows.start : rows.stop])
    is_short_end = len(rows) > 1 and outline.counts[rows.stop - 1] < outline.counts[rows.start]
    return rows[:-1] if is_short_end and lengths[-2] == n else rows


def labelled_sheets(sheets: Sequence[Sheet]) -> Iterator[Proposal]:
    """Variables, sheets or files are named like diagonals. Other variables may stand by."""
    vectors = [x for x in sheets if x.error or x.is_vector]
    vectors = [x for x in vectors if x.called == "u" or meaning(x.called) != "solution"]
    labels = read_labels([x.called for x in vectors])
    if not labels or labels.kind != "words":  # A lone number named like a diagonal is a setting.
        vectors = [x for x in vectors if x.size != 1 or x.called in ("a", "c", "dl", "du")]
        labels = read_labels([x.called for x in vectors])
    if labels and labels.kind != "numbers" and any(x.size > 1 for x in vectors):
        yield from _labelled(labels, [Place(x) for x in vectors], are_equations=False)


def _labelled(labels: Labels, places: Sequence[Place], are_equations: bool) -> Iterator[Proposal]:
    """With `are_equations`, each line holds one entry of each vector."""
    if _are_bare_numbers(labels) and not _are_borne_out(labels, places):
        return
    for way in labels.with_rival():
        roles = list(zip(way.names, way.roles, places, strict=True))
        used = [
            (name, role, place) for name, role, place in roles if role not in (IGNORED, UNKNOWN)
        ]
        meanings = ", ".join(f"{quote(x.strip('=: '))} as {_meaning(role)}" for x, role, _ in used)
        is_rival = way.kind == "order"
        how = "in the file’s order" if is_rival else "by their labels"
        found = Proposal(
            f"Diagonals, {how}", 0, {}, notes=(f"The diagonals were read {how}: {meanings}.",)
        )
        found = replace(found, is_named=way.kind == "words" and not _are_bare_numbers(way))
        found = found.doubting(_IN_ORDER) if is_rival else found
        for name, other in _clashes(used, are_equations):
            found = found.doubting(
                f"{quote(name)} and {quote(other)} name the same numbers of A or b."
            )
        if are_equations:
            for name in (name for name, role, _ in roles if role == UNKNOWN):
                found = found.doubting(
                    f"The column {quote(name)} is left out.", len(places[0].lines)
                )
        yield from _placed(found, way, [(role, place) for _, role, place in used], are_equations)


def _clashes(used: list[tuple[str, Role, Place]], are_equations: bool) -> Iterator[tuple[str, str]]:
    """Only columns may hold several right-hand sides."""
    for (name, role, _), (other, its_role, _) in combinations(used, 2):
        is_twice = role == its_role and not (role == RHS and are_equations)
        if is_twice or {role, its_role} in ({OFF_DIAGONAL, 1}, {OFF_DIAGONAL, -1}):
            yield name, other


def _are_bare_numbers(labels: Labels) -> bool:
    return any(name.strip().lstrip("+-").isdigit() for name in labels.names)


def _are_borne_out(labels: Labels, places: Sequence[Place]) -> bool:
    """Any row or column may hold -1, 0 and 1. They are offsets if the vectors' ends agree."""
    offsets = {k: x for k, x in zip(labels.roles, places, strict=True) if isinstance(k, int)}
    if 0 not in offsets or UNKNOWN in labels.roles or len(set(labels.roles)) < len(places):
        return False
    band = band_at(offsets)
    return band.n > max(2, *map(abs, offsets)) and band.fits and bool(band.clean)


def _placed(
    found: Proposal, labels: Labels, used: list[tuple[Role, Place]], are_equations: bool
) -> Iterator[Proposal]:
    by_role = dict(reversed(used))
    if 0 not in by_role:
        fault = InputError("The main diagonal is missing. Add it with the label diag.")
        yield replace(found, parts={str(role): place for role, place in used}, fault=fault)
        return
    rhs = [place for role, place in used if role == RHS]
    b = {"b": rhs[0]} if rhs else {}
    if rhs[1:] and are_equations:
        b = {"b": rhs[0]._replace(columns=range(rhs[0].columns.start, rhs[-1].columns.stop))}
    names = {"b": tuple(place.label or place.sheet.called for place in rhs)} if rhs else {}
    diagonals = {k: place for k, place in by_role.items() if isinstance(k, int)}
    forms = _OFF_DIAGONAL if OFF_DIAGONAL in by_role else {"": ()}
    for form, offsets in forms.items():
        places = dict.fromkeys(offsets, by_role.get(OFF_DIAGONAL, by_role[0])) | diagonals
        parts = {diagonal_role(k): places[k] for k in sorted(places)} | b
        own = replace(found, name=found.name + form, parts=parts, has_b=bool(b), names=names)
        if any(place.sheet.error for place in places.values()):
            yield own
            continue
        band = band_at(places)
        own = replace(own, n=band.n)
        if not band.fits:  # The builder says what is wrong. Letters may have meant something else.
            yield from (
                [replace(own, is_stated=labels.kind == "words")] if labels.kind != "order" else []
            )
        elif not band.clean:
            yield from with_corners(own, band) if labels.kind != "order" else ()
        else:
            is_long = band.n > len(parts) + 1
            is_textbook = are_equations and b and "row" in band.clean
            for way in aligned(own, band, band.clean[:1] if is_textbook else band.clean):
                # A band matrix under a, b, c has zeros where other alignments have padding.
                yield replace(
                    way, is_stated=labels.kind == "words" or "row" in band.clean or is_long
                )


def _meaning(role: Role) -> str:
    if isinstance(role, str):
        return "b" if role == RHS else "the diagonal beside it"
    return f"{'sub' if role < 0 else 'super'}diagonal {abs(role)}" if role else "the main diagonal"
