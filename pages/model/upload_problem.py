"""Conversions between an uploaded system and the problem that the pages show."""

from dataclasses import replace

from darboux.base import InputError
from pages.model.limits import TYPED_N
from pages.model.problem import Problem, join_list, parse_rows
from pages.model.rhs import typed_rhs
from pages.model.upload import Upload


def problem_from_upload(upload: Upload, problem: Problem) -> Problem:
    """Return the upload as a problem, with the ordering, padding and start that solved it."""
    attempt = upload.successful_attempt
    return replace(
        problem,
        matrix="upload",
        upload=upload,
        n=upload.n,
        reordered=False,
        arithmetic="float64",
        start="own",
        upper_start="own",
        ordering=attempt.ordering if attempt else upload.narrowest,
        padding=attempt.padding if attempt else 0.0,
        rhs="known" if upload.b is None else "file",
    )


def with_explicit_starts(upload: Upload, problem: Problem) -> Problem:
    """Replace the start "own" by its values, which only this upload knows."""
    own = dict(zip(("start", "upper_start"), upload.starts(problem.ordering), strict=True))
    named = {
        name: (start if isinstance(start, str) else join_list(start)) or "zeros"
        for name, start in own.items()
        if getattr(problem, name) == "own"
    }
    return replace(problem, **named)  # type: ignore[arg-type]


def as_typed_problem(upload: Upload, problem: Problem) -> Problem | None:
    """Return the same problem as a typed grid, which a link can hold, if it is small enough."""
    if upload.n > TYPED_N or problem.padding:
        return None
    A, _, order = upload.arranged(problem.ordering, 0.0, exact=True)
    entries = ";".join(",".join(join_list([x]) if x else "" for x in row) for row in A.toarray())
    typed = replace(
        with_explicit_starts(upload, problem),
        matrix="typed",
        entries=entries,
        reordered=order is not None,
    )
    try:
        parse_rows(entries)
        if problem.rhs in ("file", "typed"):
            b = upload.rhs(True) if problem.rhs == "file" else typed_rhs(problem.b, upload.n)
            b = b.reshape(upload.n, -1)[:, 0]
            typed = replace(typed, rhs="typed", b=join_list(list(b if order is None else b[order])))
    except InputError:
        return None
    return typed
