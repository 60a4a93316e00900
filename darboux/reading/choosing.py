"""Which of a file's variables, sheets or members is A, and which is b."""

import re
from dataclasses import replace
from typing import NamedTuple

from darboux.base.errors import InputError
from darboux.reading.model import Block, Item, Job

_MATRIX_NAMES = ("A", "(?i:a|ab|aug|augmented|(?:matrix|mat)(?:[ _]a)?|a[ _]matrix|coefficients)")
_RHS_NAMES = ("b", "(?i:b|rhs|right[- _]hand[- _]sides?|vector[ _]b|b[ _]vector)")
_SOLUTION = re.compile(r"(?i:[xu](?:\d|_.*|true|exact|ref|star)?|sol.*|answer|result|coord.*)")
_MOST_ITEMS = 1000


class _Attempt(NamedTuple):
    item: Item
    block: Block
    notes: list[str]


def choose(items: list[Item], job: Job, n: int | None, in_order: bool = False) -> Block:
    """The matrix with its b or, given n, a right-hand side. `in_order` prefers the first."""
    if not 0 < len(items) <= _MOST_ITEMS:
        raise InputError(
            f"The file has {len(items):,} parts, past the limit of {_MOST_ITEMS:,}. "
            "Save A and b alone."
            if items
            else "The file holds no matrix of numbers. Save A in it, and b if there is one."
        )
    if len(items) == 1:
        return items[0].load(n)
    if n is not None:
        if (found := _rhs(items, job, n)) is None:
            raise InputError(
                f"None of {_listed(items)} is clearly a vector of {n:,} numbers. Name one b."
            )
        _accept(found, "b", job)
        return found.block
    matrix = _matrix(items, job, in_order)
    _accept(matrix, "A", job)
    block, rest = matrix.block, [item for item in items if item is not matrix.item]
    augmented = job.band is None and block.shape[0] != block.shape[1]
    if block.rhs is None and not augmented and (found := _rhs(rest, job, block.shape[1])):
        _accept(found, "b", job)
        block = replace(block, rhs=found.block)
        rest.remove(found.item)
    if rest:
        job.note(f"Not used: {_listed(rest)}.")
    return block


def _matrix(items: list[Item], job: Job, in_order: bool) -> _Attempt:
    if named := _named(items, _MATRIX_NAMES):
        return _attempt(named, job, None)
    others = [item for item in items if item.name != "b"] or items
    attempts, errors = _attempts(others, job, None)
    shapes = [(attempt, *attempt.block.shape) for attempt in attempts]
    if job.band is None:
        fits = [a for a, m, n in shapes if 1 < m == n or (in_order and 1 < m == n - 1)]
        fits = fits or [a for a, m, n in shapes if 1 < m == n - 1]
    else:
        fits = [a for a, m, n in shapes if min(m, n) > 1]
    if errors:
        item, error = max(errors, key=lambda failure: failure[0].numbers)
        # A fault in the largest part must not hand its role to a smaller one.
        if not fits or item.numbers >= max(fits[0].item.numbers, 1):
            raise error
    if len(fits) == 1 or (fits and in_order):
        return fits[0]
    if fits:
        raise InputError(
            f"The matrix could be any of {_listed([a.item for a in fits])}. "
            "Name it A, or save it alone."
        )
    sizes = ", ".join(f"{a.item.label} ({m:,}×{n:,})" for a, m, n in shapes[:5])
    raise InputError(f"No square matrix is among {sizes}. Give N rows of N numbers.")


def _rhs(items: list[Item], job: Job, n: int) -> _Attempt | None:
    if named := _named(items, _RHS_NAMES):
        return _attempt(named, job, n)
    others = [item for item in items if not _SOLUTION.fullmatch(item.name)]
    attempts, errors = _attempts(others, job, n)
    fits = [a for a in attempts if a.block.shape in ((n, 1), (1, n))]
    for item, error in errors:
        if not fits and n - 1 <= item.numbers <= n + 1 and item.numbers:
            raise error  # very likely b, with a fault
    return fits[0] if len(fits) == 1 else None


def _named(items: list[Item], patterns: tuple[str, ...]) -> Item | None:
    for pattern in patterns:
        named = [item for item in items if re.fullmatch(pattern, item.name.strip())]
        if len(named) > 1:
            raise InputError(f"The same name is on {_listed(named)}. Keep one of them.")
        if named:
            return named[0]
    return None


def _attempts(
    items: list[Item], job: Job, n: int | None
) -> tuple[list[_Attempt], list[tuple[Item, InputError]]]:
    attempts, errors = [], []
    for item in items:
        try:
            attempts.append(_attempt(item, job, n))
        except InputError as error:
            errors.append((item, error))
    return attempts, errors


def _attempt(item: Item, job: Job, n: int | None) -> _Attempt:
    """Read the item, keeping its notes aside until it is chosen."""
    start = len(job.notes)
    try:
        return _Attempt(item, item.load(n), job.notes[start:])
    except InputError as error:
        raise InputError(f"{error} (This is in {item.label}.)") from None
    finally:
        del job.notes[start:]


def _accept(attempt: _Attempt, role: str, job: Job) -> None:
    job.notes += [f"{role} was taken from {attempt.item.label}.", *attempt.notes]


def _listed(items: list[Item]) -> str:
    more = f" and {len(items) - 5:,} more" if len(items) > 5 else ""
    return ", ".join(item.label for item in items[:5]) + more
