"""Changing one field of the problem, and carrying the others along."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from darboux.base import split_list
from darboux.factor import start_cells
from pages.model.built import BuiltMatrix
from pages.model.catalogue import CATALOGUE, largest_n
from pages.model.problem import PRESETS, Problem
from pages.model.upload_problem import problem_from_upload


def edited(old: Problem, built_matrix: Callable[[Problem], BuiltMatrix], **changes: Any) -> Problem:
    """Apply the changes, and return a problem whose fields still fit one another."""
    new = replace(old, **changes)
    if (new.matrix, new.entries, new.n) != (old.matrix, old.entries, old.n):
        new = replace(new, reordered=False)
    if new.matrix != old.matrix:
        new = _switched(new)
    elif new.matrix == "constant":
        new = _with_fitting_diagonals(old, new)
    if new.matrix != "upload":
        new = replace(new, p=max(new.p, CATALOGUE[new.matrix].min_p))
        new = replace(new, n=min(new.n, largest_n(new)))
    if new.start in PRESETS and new.upper_start in PRESETS:
        return new
    before, after = built_matrix(old).factored, built_matrix(new).factored
    return replace(
        new,
        start=_refitted(new.start, before.p, after.p),
        upper_start=_refitted(new.upper_start, before.q, after.q),
    )


def _switched(new: Problem) -> Problem:
    new = replace(new, start="own", upper_start="own")
    if new.matrix == "upload" and new.upload:
        return problem_from_upload(new.upload, new)
    if new.rhs == "file":
        new = replace(new, rhs="known")
    if new.matrix == "typed":
        return replace(new, n=new.entries.count(";") + 1)
    if new.matrix == "constant" and len(split_list(new.diagonals)) != new.p + new.q + 1:
        return replace(new, p=2, q=1, diagonals=Problem.diagonals)
    return new


def _with_fitting_diagonals(old: Problem, new: Problem) -> Problem:
    """Typed diagonals decide q; a new p or q adds ones at the outside, or drops diagonals there."""
    values = split_list(new.diagonals)
    if new.diagonals != old.diagonals:
        return replace(new, q=len(values) - new.p - 1)
    by_offset = dict(enumerate(values, start=-old.p))
    return replace(new, diagonals=",".join(by_offset.get(k, "1") for k in range(-new.p, new.q + 1)))


def _refitted(start: str, old_p: int, new_p: int) -> str:
    """Typed values keep their cells when the triangle changes size; new cells hold 1."""
    if start in PRESETS or old_p == new_p or len(values := split_list(start)) == 1:
        return start
    typed = dict(zip(start_cells(old_p), values, strict=True))
    return ",".join(typed.get(cell, "1") for cell in start_cells(new_p)) or "own"
