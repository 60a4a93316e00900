"""The lines above a table that look like part of it: column numbers, names and sizes."""

import re

from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.cells import Kind, kind
from darboux.reading.model import Job
from darboux.reading.rows import Row, trimmed
from darboux.reading.table import counts

_COLUMN_NAME = re.compile(r"\w|[\w. ]*\d|rhs", re.IGNORECASE)
_FORMATTED = re.compile(r"[0-9]{1,15}(?:[.,][0-9]{1,20})?(?:[eE][+-]?[0-9]{1,2})?")


def note_text(rows: list[Row], job: Job) -> None:
    shown = [quote(" ".join(filter(None, row.cells))) for row in rows[:3]]
    if shown:
        more = f" and {count(len(rows) - 3, 'more line')}" if len(rows) > 3 else ""
        job.note(f"Skipped as titles or headers: {', '.join(shown)}{more}.")


def numbers_columns(rows: list[Row]) -> bool:
    """Whether the first row counts the columns and has a mark that a row of numbers lacks."""
    cells = trimmed(rows[0].cells)
    start = next(c for c, cell in enumerate(cells) if cell)
    corner = kind(cells[start]) is Kind.WORD
    start += corner
    names = [cell for cell in cells[start:] if kind(cell) is Kind.WORD]
    numbers = _numbers(cells[start : len(cells) - len(names)])
    if names:
        under = {kind(cell) for row in rows[1:] for cell in row.cells[len(cells) - 1 :][:1]}
        named = all(re.fullmatch(r"(?i)b\d*|rhs|y|f", name) for name in names)
        return named and len(numbers) > 1 and counts(numbers) and Kind.NUMBER in under
    short = start == 0 and all(len(row.cells) == len(rows[0].cells) + 1 for row in rows[1:])
    if not numbers or not (start or short):
        return False
    labels = [row.cells[max(start - 1, 0)] if len(row.cells) >= start else "" for row in rows[1:]]
    if all(kind(label) is Kind.WORD for label in labels):
        square = len(rows) - 1 == len(numbers)
        if corner:
            return counts(numbers) and square and len(numbers) > 2
        return counts(numbers) or square
    if short:
        counted = counts(_numbers(labels)) and len(labels) > 1
        return counts(numbers) and counted and (numbers[0] == 0 or len(numbers) > 2)
    same = numbers == _numbers(labels) == sorted(set(numbers)) and len(numbers) > 2
    full = all(all(row.cells[start : len(cells)]) for row in rows[1:])
    one = len(numbers) == 1 and numbers != [0]
    return (same and full) or (counts(numbers) and counts(_numbers(labels)) and not one)


def size_line(first: Row, below: list[Row], height: int) -> list[int]:
    """The numbers of a first row that gives the size. One as long as its table is left in."""
    filled = [cell for cell in first.cells if cell]
    size = _integers(filled)
    if not 0 < len(size) <= 3 or 0 in size:
        return []
    width = len(below[0].cells) - below[0].cells.count("")
    if size == [2, 2] and height == width == 2:
        return size
    if len(size) >= width:
        return []
    if len(first.cells) == len(filled):
        steps = [len(row.cells) for row in below] == list(range(2, 2 + len(below))) and height > 1
        return [] if steps and len(size) == 1 else size
    # Padded with blanks, it may as well be a first row whose zeros are left out.
    no_blanks = all(all(row.cells[:width]) and not any(row.cells[width:]) for row in below)
    return size if no_blanks and size[0] == height and first.cells[0] else []


def gives_length(rows: list[Row], n: int) -> bool:
    """Whether a vector of n numbers stands below a line “n” or “n 1”."""
    size = _integers(trimmed(rows[0].cells))
    return size in ([n], [n, 1]) and sum(len(trimmed(row.cells)) for row in rows[1:]) == n > 2


def lacks_corner(header: list[str], rows: list[list[str]]) -> bool:
    """Whether the header names every column but that of the labels, as R writes it."""
    if header[:1] == [""] or not any(row[-1] for row in rows):
        return False
    labels = [row[0] for row in rows]
    if all(kind(label) is Kind.WORD for label in labels):
        return True
    # A title such as “A =” or “Exercise 3” may happen to have as many words.
    names = all(_COLUMN_NAME.fullmatch(name) for name in header)
    prose = not all(kind(name) is Kind.WORD and name[-1].isalnum() for name in header)
    return counts(_integers(labels)) and (names or (len(header) > 2 and not prose))


def stands_out(counters: list[str], others: list[str]) -> bool:
    """Whether `counters` are written as 4 by a program that wrote its numbers as 4.0."""
    floats = all("." in cell or "e" in cell for cell in others)
    computed = counters[:1] == ["0"] and any(len(cell) > 6 for cell in others)
    marked = computed or any(cell.endswith(".0") for cell in others)
    return floats and marked and bool(_integers(counters))


def _integers(cells: list[str]) -> list[int]:
    whole = all(cell.isascii() and cell.isdigit() and len(cell) < 19 for cell in cells)
    return [int(cell) for cell in cells] if whole else []


def _numbers(cells: list[str]) -> list[float]:
    """The values of labels, which a cell's format may have made 1.00 or 1E+00."""
    plain = all(_FORMATTED.fullmatch(cell) for cell in cells)
    return [float(cell.replace(",", ".")) for cell in cells] if plain else []
