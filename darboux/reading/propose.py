"""Propose each A that a file may hold, in the forms that the user's options allow."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from darboux.base.errors import InputError
from darboux.reading.build import blaming
from darboux.reading.cutting import Cut
from darboux.reading.forms.band_rows import band_rows
from darboux.reading.forms.bare import band_storage, bare_diagonals
from darboux.reading.forms.labelled import (
    labelled_columns,
    labelled_rows,
    labelled_sheets,
    off_diagonal_columns,
)
from darboux.reading.forms.lists import lists
from darboux.reading.forms.matrices import matrices, number_after_number, whole_array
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
    tables = sorted(tables_in(outline), key=lambda table: not table.is_sized)
    layout, p = options.layout, options.band
    labelled = []
    if layout not in ("matrix", "entries"):
        labelled = [*_each(labelled_columns, tables), *labelled_rows(outline)]
    sure = [x for x in labelled if x.is_stated or x.is_named]
    if sure and options.asks_for_layout:
        return sure
    if layout == "matrix":
        return [*_each(matrices, tables), *_each(partial(band_rows, given_p=p), tables)]
    if layout == "entries":
        return _each(partial(lists, is_asked=True), tables)
    if layout == "diagonals":
        forms = partial(bare_diagonals, options=options), partial(band_rows, given_p=p)
        return [x for form in (*forms, off_diagonal_columns) for x in _each(form, tables)]
    if p is not None:
        return _each(partial(band_storage, p=p), tables)

    unlabelled = [table for table in tables if not _overlaps(table, sure)]
    # Letters may name a matrix's columns too, if it has all of their rows. Words do not.
    lettered = [x for x in sure if not x.is_named]
    whole = [x for x in tables if any(len(x.rows) >= y.n and _overlaps(x, [y]) for y in lettered)]
    squares = [] if outline.sheet.array else [*unlabelled, *whole]
    bare = list(filter(_is_unnamed, unlabelled))
    return [
        *_each(matrices, filter(_is_unnamed, squares)),
        *labelled,
        *_each(partial(lists, is_asked=False), [*unlabelled, *whole]),
        *_each(partial(bare_diagonals, options=options), bare),
        *_each(off_diagonal_columns, bare),
        *_each(partial(band_rows, given_p=p), (x for x in tables if not (sure and x.has_labels))),
        *([] if outline.is_one_table else number_after_number(outline)),
    ]


def _each(form: Callable[[Table], Iterable[Proposal]], tables: Iterable[Table]) -> list[Proposal]:
    return [table.judged(found) for table in tables for found in form(table)]


def _overlaps(table: Table, others: list[Proposal]) -> bool:
    lines = table.place().lines
    places = (place.lines for other in others for place in other.parts.values())
    return any(own.start < lines.stop and lines.start < own.stop for own in places)


def _is_unnamed(table: Table) -> bool:
    """Tell whether no header calls it a list or diagonals, and no title b or a solution."""
    outline, names = table.outline, list(table.names(table.columns))
    labels = read_labels(names)
    if list_order(names) or (labels and labels.kind == "words"):
        return False
    is_result = outline.meaning(table.rows.start) in ("b", "solution") and not table.has_labels
    return not is_result or len(table.rows) == outline.height
