"""Propose each A that a file may hold, in the forms that the user's options allow."""

from collections.abc import Iterator

from darboux.base.errors import InputError
from darboux.reading.build import blaming
from darboux.reading.cutting import Cut
from darboux.reading.forms.bare import band_storage, bare_diagonals
from darboux.reading.forms.labelled import (
    labelled_columns,
    labelled_rows,
    labelled_sheets,
    off_diagonal_columns,
)
from darboux.reading.forms.lists import lists
from darboux.reading.forms.matrices import band_rows, matrices, number_after_number, whole_array
from darboux.reading.names import list_order, read_labels
from darboux.reading.outline import Outline
from darboux.reading.proposals import Proposal, ReadOptions
from darboux.reading.sheets import Sheet
from darboux.reading.survey import Survey
from darboux.reading.tables import Table, tables_in

_NARROW = 41  # An array with more rows and columns than this is nothing but a matrix,
_NARROW_IF_ASKED = 2000  # and past this it is not made dense, whatever the user says.


def propose(file: Survey, options: ReadOptions) -> list[Proposal]:
    found = [x for sheet in file.matrices for x in _in_sheet(file, sheet, options)]
    has_matrix = any(not sheet.error for sheet in file.named("A"))
    if not has_matrix and options.layout not in ("matrix", "entries"):
        found += labelled_sheets(file.sheets)
    return found


def by_layout(pointed: Proposal, options: ReadOptions) -> list[Proposal]:
    """Propose the layout that the user asks for, on a sheet that holds the part A alone."""
    place = pointed.parts["A"]
    with blaming("A", place):
        cut = Cut(place)
        cut.check(allows_marks=True)
        found = _in_outline(Outline(cut.as_sheet(), is_one_table=True), options)
        if not found:
            raise InputError(f"That layout does not fit its numbers{cut.span}. Check the range.")
    if "b" in pointed.parts:
        found = [x.with_pointed_b(pointed.parts["b"]) for x in found]
    return [x.noting(*pointed.notes) for x in found]


def _in_sheet(file: Survey, sheet: Sheet, options: ReadOptions) -> Iterator[Proposal]:
    array = sheet.array
    if array and not options.asks_for_layout:
        yield from whole_array(sheet)
        if array.is_declared or array.bar or options.layout or min(array.shape) > _NARROW:
            return
    if not array or min(array.shape) <= _NARROW_IF_ASKED:
        yield from _in_outline(file.outline(sheet), options)


def _in_outline(outline: Outline, options: ReadOptions) -> list[Proposal]:
    """Propose each A in the forms that the options allow, the plainest form first."""
    layout, tables = (
        options.layout,
        sorted(tables_in(outline), key=lambda table: not table.is_sized),
    )
    is_free = layout is None and options.band is None
    labelled = []
    if layout not in ("matrix", "entries"):
        labelled = [table.judged(x) for table in tables for x in labelled_columns(table)]
        labelled += labelled_rows(outline)
    if not is_free and (overruling := [x for x in labelled if x.is_stated or x.is_named]):
        return overruling
    named, stated = [x for x in labelled if x.is_named], [x for x in labelled if x.is_stated]
    # Numbers that are labelled as diagonals in words are nothing else.
    unnamed = [table for table in tables if not _overlaps(table, named)]
    # Letters may name a matrix's columns, but then it has all of their rows.
    unnamed = [x for x in unnamed if all(len(x.rows) >= y.n for y in stated if _overlaps(x, [y]))]

    found = []
    for table in unnamed if (is_free or layout == "matrix") and not outline.sheet.array else ():
        if layout or not _is_named_otherwise(table):
            found += [table.judged(x) for x in matrices(table)]
    found += labelled
    for table in unnamed if is_free or layout == "entries" else ():
        found += [table.judged(x) for x in lists(table, is_asked=not is_free)]
    for table in unnamed:
        if layout is None and options.band is not None:
            found += [table.judged(x) for x in band_storage(table, options.band)]
        elif layout == "diagonals" or (
            is_free and not _is_named_otherwise(table) and not _overlaps(table, stated)
        ):
            own = *bare_diagonals(table, options), *off_diagonal_columns(table)
            found += [table.judged(x) for x in own]
    for table in tables if is_free or layout in ("matrix", "diagonals") else ():
        if table in unnamed or not table.has_labels:
            found += [table.judged(x) for x in band_rows(table, options.band)]
    if is_free and not outline.is_one_table:
        found += number_after_number(outline)
    return found


def _overlaps(table: Table, others: list[Proposal]) -> bool:
    lines = table.place().lines
    places = (place.lines for other in others for place in other.parts.values())
    return any(own.start < lines.stop and lines.start < own.stop for own in places)


def _is_named_otherwise(table: Table) -> bool:
    """Tell whether its header or its title says that it is no matrix."""
    names = [table.headings.get(c, "") for c in table.columns] if table.headings else []
    labels = read_labels(names)
    is_result = (
        table.outline.meaning(table.rows.start) in ("b", "solution") and not table.has_labels
    )
    is_alone = len(table.rows) == table.outline.height
    return bool(
        list_order(names) or (labels and labels.kind == "words") or (is_result and not is_alone)
    )
