"""The problem as the query of a link, and back. Old links must keep showing the same numbers."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from urllib.parse import parse_qsl, urlencode

from darboux.base import InputError, quote, split_list
from pages.model.built import bands
from pages.model.catalogue import CATALOGUE, sized_entries
from pages.model.limits import LONGEST_LINK
from pages.model.options import PROBLEM_OPTIONS, as_text
from pages.model.problem import Problem
from pages.model.upload_link import file_name, linked_upload, upload_options
from pages.model.upload_problem import problem_from_upload, with_explicit_starts

_PRIVATE = ("matrix", "file", "entries", "b")


def to_options(problem: Problem) -> dict[str, str]:
    """Return each option that the numbers depend on, even a default, which may change."""
    options = {
        name: as_text(getattr(problem, name))
        for name, option in PROBLEM_OPTIONS.items()
        if option.applies(problem) and option.is_needed(problem)
    }
    if "entries" in options:
        options["entries"] = sized_entries(problem.entries, problem.n)
    if problem.upload:
        return {"matrix": "upload", "file": file_name(problem.upload)} | options
    return {"matrix": problem.matrix, "n": options["n"]} | options


def to_address(problem: Problem) -> dict[str, str]:
    """Return the query for the address bar, where a token stands for an upload's name, A and b."""
    options = to_options(problem)
    if not problem.secret and _is_short(options):
        return options
    public = {name: text for name, text in options.items() if name not in _PRIVATE}
    return {"matrix": "upload", "private": token(problem)} | (public if _is_short(public) else {})


def token(problem: Problem) -> str:
    """With the secret in it, the token lets nobody test a guess at the numbers."""
    options = to_options(problem)
    hidden = problem.secret, *map(options.get, _PRIVATE)
    return hashlib.blake2b(repr(hidden).encode(), digest_size=6).hexdigest()


def to_link(problem: Problem) -> tuple[dict[str, str], bool]:
    """Return the query to share, and whether it is complete. It holds a small upload's numbers."""
    options = to_options(problem)
    if problem.upload and (numbers := upload_options(problem.upload, problem.ordering)):
        complete = to_options(with_explicit_starts(problem.upload, problem)) | numbers
        if _is_short(complete):
            return complete, True
    if _is_short(options):
        return options, problem.upload is None
    return {"matrix": "upload"}, False


def from_options(
    options: Mapping[str, str], known: Sequence[Problem] = ()
) -> tuple[Problem, list[str]]:
    """Read a link, which may name one of the viewer's `known` problems, the latest first.

    Each bad value is named in a complaint, with what stands in its place.
    """
    if options.get("matrix") != "upload":
        problem, complaints = read_options(options, Problem())
        return problem, complaints + _unused(options, problem)
    try:
        if "private" in options:
            own = replace(_with_token(options["private"], known), rhs="none", column=1)
            return read_options({**options, "matrix": own.matrix}, own)
        upload = linked_upload(options)
    except InputError as error:
        return Problem(), [f"{error} The default example stands in for it."]
    return read_options(options, problem_from_upload(upload, Problem()))


def read_options(
    options: Mapping[str, str], problem: Problem, origin: str = "The link"
) -> tuple[Problem, list[str]]:
    """Give the problem each option that applies to it, or else that option's default."""
    complaints = []
    for name, option in PROBLEM_OPTIONS.items():
        if not option.applies(problem):
            continue
        value = option.default_for(problem)
        if name in options:
            try:
                value = option.parser_for(problem)(options[name])
            except InputError as error:
                complaints.append(complaint(name, options[name], error, str(value), origin))
        problem = replace(problem, **{name: value})
        if name == "diagonals":
            problem, complaints = _with_q_of_diagonals(options, problem, complaints)
    return problem, complaints


def problem_at(query: str) -> Problem:
    """Return the problem of one of the app's own links."""
    problem, complaints = from_options(dict(parse_qsl(query)))
    assert not complaints, complaints
    return problem


def complaint(
    name: str, text: str, error: InputError, used: str | None = None, origin: str = "The link"
) -> str:
    instead = quote(used) if used else "The default"
    return f"{origin} has {name} = {quote(text)}. {error} {instead} is used instead."


def _is_short(options: Mapping[str, str]) -> bool:
    return len(urlencode(options)) <= LONGEST_LINK


def _with_token(wanted: str, known: Sequence[Problem]) -> Problem:
    for problem in known:
        if token(problem) == wanted:
            return problem
    raise InputError(
        "This address stands for an upload that this tab does not have, and it holds none of the "
        "numbers. Open the file again on the page Solve your matrix. To share one, use Copy link."
    )


def _with_q_of_diagonals(
    options: Mapping[str, str], problem: Problem, complaints: list[str]
) -> tuple[Problem, list[str]]:
    q = len(split_list(problem.diagonals)) - problem.p - 1
    if "q" in options and q != problem.q:
        error = InputError("The diagonals do not fit it.")
        complaints = [*complaints, complaint("q", options["q"], error, str(q))]
    return replace(problem, q=q), complaints


def _unused(options: Mapping[str, str], problem: Problem) -> list[str]:
    """Warn of options that this example ignores, where that could mislead."""
    complaints = []
    for name, option in PROBLEM_OPTIONS.items():
        if name not in options or option.applies(problem):
            continue
        instead = "does not use it"
        if name in ("p", "q"):
            width = bands(problem)["pq".index(name)]
            if options[name] == str(width):
                continue
            instead = f"has {name} = {width}"
        title = CATALOGUE[problem.matrix].title
        complaints.append(f"The link has {name} = {quote(options[name])}, but {title} {instead}.")
    return complaints
