"""Pair each proposed A with each b that fits it, and hold it against the file's other sheets."""

from collections.abc import Iterator
from dataclasses import replace

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.accounting import accounted
from darboux.reading.forms.vectors import array_vector, vectors
from darboux.reading.names import may_name_rhs, meaning
from darboux.reading.outline import Outline
from darboux.reading.proposals import Proposal
from darboux.reading.sheets import Place, Sheet, listed
from darboux.reading.survey import Survey
from darboux.reading.tables import Table


def paired(matrices: list[Proposal], file: Survey, b_file: Survey | None) -> list[Proposal]:
    found = [x for matrix in matrices for x in _with_b_below(file, matrix)]
    if b_file:
        found = [x for own in found for x in with_separate_b(own, b_file)]
    else:
        found = [x for own in found for x in _with_b_elsewhere(file, own)]
    read = {place.sheet for matrix in matrices for place in matrix.parts.values()}
    unread = [sheet for sheet in file.matrices if sheet not in read and not sheet.array]
    return [_against_other_sheets(file, own, unread) for own in found]


def _vectors(file: Survey, sheet: Sheet, n: int, is_named: bool = False) -> list[Proposal]:
    if not sheet.size:
        return []
    if sheet.array:
        return list(array_vector(sheet, n, is_named))
    return list(vectors(file.outline(sheet), n, is_named))


def _with_b_below(file: Survey, found: Proposal) -> Iterator[Proposal]:
    """Yield the proposal with each b on its own sheet, and then as it stands."""
    places = list(found.parts.values())
    sheet = places[0].sheet
    if sheet.error or sheet.array or any(place.is_whole for place in places):
        yield found
        return
    outline, used = file.outline(sheet), [place.lines for place in (*places, *found.covers)]
    end = max(lines.stop for lines in used)
    could_be_b = False
    for b in _vectors(file, sheet, found.n):
        lines = b.parts["b"].lines
        top = outline.grid.rows_in(lines).start
        name = "b" if b.is_named else outline.meaning(top)
        overlaps = any(lines.start < own.stop and own.start < lines.stop for own in used)
        may_be_b = name == "" and lines.start >= end and not found.has_b
        is_total = outline.is_total(top) and outline.adds_up(top)
        if overlaps or is_total or not (name == "b" or may_be_b):
            continue
        first = outline.grid.rows_in(range(min(lines.start for lines in used), end))
        is_apart = name == "b" or outline.block(top).start >= first.stop
        if "diag" in found.parts and not is_apart and outline.counts[top - 1] > found.n - 2:
            continue  # It is one more of these rows, and their form has said what that is.
        could_be_b = True
        # Under its size or its column numbers, a table has one row too many as well.
        is_sure = is_apart or Table(outline, first).is_plainly_whole
        words = (
            outline.title(top) if len(lines) > 1 else outline.labels.get(top, outline.title(top))
        )
        if words and name != "b" and not may_name_rhs(words):
            b = b.doubting(f"The numbers called {quote(words.strip(':= '))} may not be b.")
        both = found.with_b(b, f"b was taken from {_lines(lines)}.")
        yield replace(both, is_stated=both.is_stated and is_sure)
    # A column of labelled numbers must not pass for so many titles.
    yield replace(found, left_over=found.left_over + 1) if could_be_b and not found.has_b else found


def _lines(lines: range) -> str:
    return f"line {lines.start}" if len(lines) == 1 else f"lines {lines.start} to {lines[-1]}"


def _with_b_elsewhere(file: Survey, found: Proposal) -> Iterator[Proposal]:
    """Each other sheet that could be b gives a proposal. One that is named b rules out the rest."""
    own = {place.sheet for place in found.parts.values()}
    named = [sheet for sheet in file.named("b") if sheet not in own]
    others = [x for x in file.sheets if x not in own and not meaning(x.called)]
    if found.n == 1:
        named = [x for x in file.sheets if x not in own and meaning(x.called) == "b"]
    if (b_place := found.parts.get("b")) and (
        "diag" in found.parts or meaning(b_place.label or b_place.sheet.called) == "b"
    ):
        others = []  # Its own b has a name.
    fitting = []
    for sheet in named or others:
        for b in _in_b_sheet(file, sheet, found.n, is_named=bool(named)):
            fitting.append(found.with_b(b, f"b was taken from {sheet.label}."))
    if found.has_b and (not named or any(_vectors(file, x, found.n, True) for x in named)):
        yield found
    yield from fitting
    if found.has_b or named:
        return
    nearly = [sheet for sheet in others if _is_nearly_b(sheet, found.n)]
    for sheet in () if fitting else nearly:  # Its columns may be several right-hand sides.
        for b in _vectors(file, sheet, found.n, is_named=True):
            b = b.doubting(f"The columns of {sheet.label} may not be right-hand sides.")
            yield found.with_b(b, f"b was taken from {sheet.label}.")
    for sheet in nearly:
        found = found.doubting(f"There is no b, unless {sheet.label} is meant to be it.")
    yield found.doubting("It has no b.", found.n) if fitting else found


def _is_nearly_b(sheet: Sheet, n: int) -> bool:
    """It cannot be read, or has one number too few or too many, or has N rows."""
    if sheet.error:
        return True
    if sheet.is_vector:
        return sheet.size > 1 and sheet.size in (n - 1, n + 1)
    rows = sheet.array.shape[0] if sheet.array else len(sheet.grid.lines)
    return rows == n and sheet.size != n * n


def _in_b_sheet(file: Survey, sheet: Sheet, n: int, is_named: bool) -> list[Proposal]:
    """If a sheet that is named b has none of this size, the builder says what is wrong with it."""
    found = _vectors(file, sheet, n, is_named)
    if found and is_named and sheet.is_vector and not sheet.array:
        # Part of a vector that is too long is no b.
        found = [x for x in found if not accounted(x, file.outline(sheet), lambda: {1}).left_over]
    if found and not is_named and not sheet.array:
        outline = file.outline(sheet)
        tops = (outline.grid.rows_in(x.parts["b"].lines).start for x in found)
        found = [x for x, top in zip(found, tops, strict=True) if outline.meaning(top) in ("b", "")]
        found = [x for x in found if sheet.size != n * n or n == 1]
    if found or not is_named:
        return found
    whole = Proposal("", n, {"b": Place(sheet)})
    return [whole.doubting(f"All the numbers in {sheet.label} were taken for b.")]


def with_separate_b(found: Proposal, b_file: Survey) -> Iterator[Proposal]:
    note = "The separate right-hand side replaces the one that came with A."
    found = found.noting(note) if found.has_b else found
    sheets = b_file.named("b") or [x for x in b_file.sheets if _vectors(b_file, x, found.n, True)]
    unnamed = [sheet for sheet in sheets if not meaning(sheet.called)]
    sheets = unnamed or sheets or b_file.sheets[:1]
    choices = [(x, b) for x in sheets for b in _in_b_sheet(b_file, x, found.n, is_named=True)]
    for sheet, b in choices:
        which = f"{sheet.label if sheets[1:] else 'b'}{b.name}"
        is_choice = len(choices) > 1 and which != "b"
        own = replace(found, name=f"{found.name}, with {which}") if is_choice else found
        yield own.with_b(b, f"b was read separately ({sheet.format}).", is_separate=True)


def _against_other_sheets(file: Survey, found: Proposal, unread: list[Sheet]) -> Proposal:
    """A fault in the sheet that holds the matrix must not hand its role to another."""
    own = dict.fromkeys(place.sheet for place in found.parts.values())
    for sheet in own:
        found = found.doubting(sheet.doubt) if sheet.doubt else found
    is_named = any(sheet in own for sheet in file.named("A"))
    is_one_sided = "diag" in found.parts and not {"lower", "upper"} <= found.parts.keys()
    for sheet in (sheet for sheet in file.sheets if sheet not in own):
        if sheet.error and sheet in file.named("A"):
            found = found.doubting(sheet.error)
        elif sheet.error and not is_named and not meaning(sheet.called):
            found = found.doubting(InputError(f"Another part cannot be read. {sheet.error}"))
        elif is_one_sided and not sheet.error and _is_nearly_b(sheet, found.n):
            found = found.doubting(f"A diagonal may be missing: {sheet.label} is not used.")
        elif sheet in unread and _may_hold_a_larger(file.outline(sheet), found.n):
            found = found.doubting(f"The matrix may be in {sheet.label}, which cannot be read.")
    if file.sheets[1:] and "A" in found.parts:
        found = found.noting(f"A was taken from {found.parts['A'].sheet.label}.")
    if file.settings:
        found = found.noting(f"Skipped as the fields of a struct: {listed(file.settings)}.")
    if rest := [sheet.label for sheet in file.sheets if sheet not in own]:
        found = found.noting(f"Not used: {listed(rest)}.")
    return found


def _may_hold_a_larger(outline: Outline, n: int) -> bool:
    is_nearly_square = outline.width - 3 <= outline.height <= 2 * outline.width + 3
    return is_nearly_square and outline.sheet.size >= n * n
