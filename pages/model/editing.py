"""Changing fields of the problem, and carrying the others along."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from darboux.base import Scalar, split_list
from darboux.factor import start_cells
from pages.model.built import bands, build_problem, top_rows
from pages.model.catalogue import CATALOGUE, largest_n
from pages.model.problem import PRESETS, Problem, Spare, as_typed

Place = TypeVar("Place", bound=Hashable)


def edited(old: Problem, **changes: Any) -> Problem:
    """Apply the changes, and return a problem whose fields still fit one another."""
    new = replace(old, **changes)
    if (new.matrix, new.entries, new.n) != (old.matrix, old.entries, old.n):
        new = replace(new, reordered=False)
    if new.matrix != old.matrix:
        new = _switched(new)
    elif new.matrix == "constant":
        new = _with_fitting_diagonals(old, new)
    if not new.upload:
        new = replace(new, p=max(new.p, CATALOGUE[new.matrix].min_p))
        new = _with_fitting_n(new, new.n if "n" in changes else new.spare.n or new.n)
    for side, name in enumerate(("start", "upper_start")):
        start, spare = getattr(new, name), getattr(new.spare, name)
        if name in changes and start in PRESETS:
            spare = {}
        elif start not in PRESETS or spare:
            start, spare = refitted_start(start, spare, bands(old)[side], bands(new)[side])
        new = replace(new, **{name: start}, spare=new.spare._replace(**{name: spare}))
    return new


def with_start_value(problem: Problem, name: str, cell: tuple[int, int], text: str) -> Problem:
    """Give one cell of `start` or `upper_start` a value, unless it is no longer a starting cell."""
    built = build_problem(top_rows(problem))
    cells = start_cells(built.A.p if name == "start" else built.A.q)
    if cell not in cells:
        return problem
    texts = start_texts(getattr(problem, name), getattr(built, name))
    texts[cells.index(cell)] = text
    return edited(problem, **{name: ",".join(texts)})


def start_texts(start: str, values: Sequence[Scalar]) -> list[str]:
    """Return the starting values as text, in the user's own spelling if they were typed."""
    if start in PRESETS:
        return [as_typed(value) for value in values]
    typed = split_list(start)
    return typed * len(values) if len(typed) == 1 else typed


def _switched(new: Problem) -> Problem:
    """Go to an example. A b that came with another matrix, or was typed for it, stays behind."""
    new = replace(new, upload=None, ordering="stored", padding=0.0, column=1)
    new = replace(new, start="own", upper_start="own", spare=Spare())
    new = replace(new, from_upload="", lineage="")
    if new.rhs in ("file", "typed"):
        new = replace(new, rhs="none", b="")
    if new.matrix == "typed":
        return replace(new, n=new.entries.count(";") + 1)
    if new.matrix == "constant" and len(split_list(new.diagonals)) != new.p + new.q + 1:
        return replace(new, p=2, q=1, diagonals=Problem.diagonals)
    return new


def _with_fitting_n(problem: Problem, wanted: int) -> Problem:
    n = min(wanted, largest_n(problem))
    return replace(problem, n=n, spare=problem.spare._replace(n=wanted if wanted > n else 0))


def _with_fitting_diagonals(old: Problem, new: Problem) -> Problem:
    """Typed diagonals decide q. A new p or q adds diagonals at the outside, or drops them there."""
    values = split_list(new.diagonals)
    if new.diagonals != old.diagonals:
        return replace(new, q=len(values) - new.p - 1)
    typed = {**new.spare.diagonals, **dict(enumerate(values, start=-old.p))}
    diagonals, spare = _placed(typed, range(-new.p, new.q + 1))
    return replace(new, diagonals=diagonals, spare=new.spare._replace(diagonals=spare))


def refitted_start(
    start: str, spare: Mapping[tuple[int, int], str], old_p: int, new_p: int
) -> tuple[str, Mapping[tuple[int, int], str]]:
    """Typed values keep their cells when the triangle changes size."""
    values = [] if start in PRESETS else split_list(start)
    is_one_for_all = len(values) == 1 and not spare
    if old_p == new_p or is_one_for_all:
        return start, spare
    typed = {**spare, **dict(zip(start_cells(old_p), values, strict=False))}
    start, spare = _placed(typed, start_cells(new_p))
    return start or "own", spare


def _placed(typed: Mapping[Place, str], places: Sequence[Place]) -> tuple[str, dict[Place, str]]:
    """List the values at these places, with 1 at a new one, and return those left over too."""
    spare = dict(typed)
    return ",".join(spare.pop(place, "1") for place in places), spare
