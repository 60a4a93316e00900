"""Any small matrix as the user's own, whose entries can be typed over."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from darboux.base import full
from pages.model.built import BuiltProblem, bands, build_problem
from pages.model.catalogue import sized_entries
from pages.model.editing import edited, refitted_start
from pages.model.limits import TYPED_N
from pages.model.problem import PRESETS, Problem, Spare, join_list, new_lineage, spelled

Edit = tuple[int, int, str]  # These are an entry's row, its column and its new text.


def typed_rows(problem: Problem, built: BuiltProblem) -> list[list[str]]:
    """Return the entries that the pages show, as one would type them."""
    if problem.matrix == "typed":
        rows = _rows(sized_entries(problem.entries, problem.n))
        return [[text or "0" for text in row] for row in rows]
    A = built.matrix.A
    # An exact example is shown in fractions, and a file most likely had decimals.
    if A.ab.dtype == object and not problem.upload:
        return [list(map(full, row)) for row in A.toarray().tolist()]
    return spelled(A.toarray().tolist())


def as_own(problem: Problem) -> Problem:
    """Return the same system as a typed one, with its start. An upload is in its file's order."""
    if problem.matrix == "typed":
        return problem
    if (problem.ordering, problem.padding) != ("stored", 0):
        starts = {
            name: "own"
            for name in ("start", "upper_start")
            if getattr(problem, name) not in PRESETS
        }
        problem = replace(problem, ordering="stored", padding=0.0, **starts)  # type: ignore[arg-type]
    built = build_problem(problem)
    entries = _joined(typed_rows(problem, built))
    own = replace(problem, matrix="typed", entries=entries, upload=None, column=1, spare=Spare())
    own = replace(own, from_upload=problem.secret)
    if problem.upload and problem.rhs == "file":
        b = problem.upload.rhs(exact=True).reshape(problem.n, -1)[:, problem.column - 1]
        own = replace(own, rhs="typed", b=join_list(b.tolist()))
    # An example's own start is lost with its name, and its outer diagonal may be all zeros.
    for name, old, new in zip(
        ("start", "upper_start"), (built.A.p, built.A.q), bands(own), strict=True
    ):
        start = getattr(problem, name)
        start = (join_list(getattr(built, name)) or "own") if start == "own" else start
        if start not in PRESETS:
            start, _ = refitted_start(start, {}, old, new)
        own = replace(own, **{name: start})
    return own


def with_entries(problem: Problem, edits: Iterable[Edit]) -> Problem:
    """Change entries of the matrix on the screen. A smaller N only hides the outer ones."""
    edits = [edit for edit in edits if max(edit[:2]) < problem.n <= TYPED_N]
    if not edits:
        return problem
    order = problem.upload.A.permutation(problem.ordering) if problem.upload else None
    order = np.arange(problem.n) if order is None else order
    own = as_own(problem)
    rows = _rows(sized_entries(own.entries, max(own.n, own.entries.count(";") + 1)))
    for i, j, text in edits:
        rows[order[i]][order[j]] = text
    # An upload's numbers end with their tab, unless the user has asked to keep them.
    lineage = own.lineage or ("" if own.from_upload else new_lineage())
    return edited(own, entries=_joined(rows), lineage=lineage)


def _rows(entries: str) -> list[list[str]]:
    return [row.split(",") for row in entries.split(";")]


def _joined(rows: list[list[str]]) -> str:
    """A zero is left blank, which keeps the link short."""
    return ";".join(",".join("" if text == "0" else text for text in row) for row in rows)
