"""Conversions between an uploaded system and the problem that the pages show."""

from dataclasses import replace

import numpy as np

from darboux.base import Array
from pages.model.built import BuiltProblem
from pages.model.catalogue import sized_entries
from pages.model.limits import TYPED_N
from pages.model.problem import Problem, Spare, join_list, parse_rows
from pages.model.rhs import right_hand_side, typed_rhs
from pages.model.upload import ReadRequest, Upload


def problem_from_upload(upload: Upload, problem: Problem) -> Problem:
    """Return the upload with its own b, and the ordering, padding and start that solved it."""
    attempt = upload.successful_attempt
    return replace(
        problem,
        matrix="upload",
        upload=upload,
        n=upload.n,
        reordered=False,
        from_upload="",
        lineage="",
        arithmetic="float64",
        start="own",
        upper_start="own",
        spare=Spare(),
        ordering=attempt.ordering if attempt else upload.narrowest,
        padding=attempt.padding if attempt else 0.0,
        rhs="file" if upload.columns else "none",
        b="",
        column=1,
    )


def is_by_hand(upload: Upload) -> bool:
    """Tell a small matrix of whole numbers, or of pasted fractions, which is best shown exactly."""
    request, attempt = upload.request, upload.successful_attempt
    if request.origin == "sample" or upload.n > TYPED_N or not upload.exact:
        return False
    if attempt and (attempt.padding or attempt.is_golden):
        return False
    text = request.data if isinstance(request.data, str) else ""
    is_whole = all(x.denominator == 1 for x in upload.exact.matrix.ab.flat)
    return is_whole or "/" in text or "frac" in text


def with_explicit_starts(upload: Upload, problem: Problem) -> Problem:
    """Replace the start "own" by its values, which only this upload knows."""
    own = dict(zip(("start", "upper_start"), upload.starts(problem.ordering), strict=True))
    named = {
        name: (start if isinstance(start, str) else join_list(start)) or "zeros"
        for name, start in own.items()
        if getattr(problem, name) == "own"
    }
    return replace(problem, **named)  # type: ignore[arg-type]


def own_request(problem: Problem) -> ReadRequest | None:
    """Return what the user gave: a file, or a typed matrix. An example gives None."""
    if problem.upload:
        return problem.upload.request
    if problem.matrix != "typed" or problem.reordered:
        return None
    rows = parse_rows(sized_entries(problem.entries, problem.n))
    return ReadRequest("typed matrix", tuple(map(tuple, rows)), origin="grid")


def solved_system(problem: Problem, built: BuiltProblem) -> Upload:
    """Solve the user's own matrix for the problem's b, both in the user's own order."""
    request = own_request(problem)
    assert request
    upload = problem.upload or Upload(request)
    if problem.rhs not in ("none", "file"):
        upload = upload.with_rhs(chosen_rhs(problem, built))
    if upload.outcome is None:
        upload.solve()
    return upload


def chosen_rhs(problem: Problem, built: BuiltProblem) -> Array:
    """Return the problem's b in the user's own order."""
    if problem.rhs == "typed":
        return typed_rhs(problem.b, problem.n)
    b, order = right_hand_side(problem, built)[0], built.matrix.permutation
    return b if order is None else b[np.argsort(order)]
