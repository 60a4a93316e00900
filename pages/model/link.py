"""The problem as the query of a link, and back. Old links must keep showing the same numbers."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

from darboux.base import UNIT_ROUNDOFF, InputError, count, quote, split_list
from darboux.factor import start_cells
from pages.model.built import BuiltMatrix, build_matrix
from pages.model.catalogue import CATALOGUE, largest_n, sized_entries
from pages.model.limits import LONGEST_LINK, MAX_SEED, PLAYER_P, TYPED_N
from pages.model.problem import PRESETS, RIGHT_HAND_SIDES, Problem, parse_list, parse_rows
from pages.model.upload_problem import as_typed_problem, problem_from_upload

OPTIONS = (*(name for name in Problem.__dataclass_fields__ if name != "upload"), "file")
_LONGEST_NAME = 60


def to_options(problem: Problem) -> dict[str, str]:
    """Return each option that the numbers depend on, even a default, which may change."""
    names = ["matrix"]
    if problem.matrix == "upload":
        names += ["ordering", "padding"]
    else:
        names += ["n", *CATALOGUE[problem.matrix].options]
    names += ["arithmetic", "start"]
    names += ["upper_start"] * (problem.upper_start != _implied_upper_start(problem.start))
    names += ["start_seed"] * ("random" in (problem.start, problem.upper_start))
    names += ["rhs"] * (problem.rhs != "known") + ["b"] * (problem.rhs == "typed")
    names += ["seed"] * (problem.rhs == "random")
    options = {name: str(getattr(problem, name)) for name in names}
    if "entries" in options:
        options["entries"] = sized_entries(problem.entries, problem.n)
    if problem.reordered:
        options["reordered"] = "1"
    if problem.matrix == "upload" and problem.upload:
        options["file"] = _file_name(problem.upload.name)
    return options


def to_link(problem: Problem) -> tuple[dict[str, str], bool]:
    """Return the query, and whether it is complete. A small upload becomes a typed grid."""
    is_upload = problem.matrix == "upload"
    typed = as_typed_problem(problem.upload, problem) if is_upload and problem.upload else None
    for candidate in (typed, problem):
        if candidate and len(urlencode(options := to_options(candidate))) <= LONGEST_LINK:
            return options, candidate.matrix != "upload"
    return {"matrix": "upload"}, False


def from_options(
    options: Mapping[str, str],
    last: Problem,
    origin: str = "The link",
    build: Callable[[Problem], BuiltMatrix] = build_matrix,
) -> tuple[Problem, list[str]]:
    """Read a link. Each bad value is named in a complaint, with what stands in its place.

    The starting data are checked against the matrix, which `build` may keep for the page.
    """
    problem, complaints = Problem(upload=last.upload), []

    def read(name: str, parse: Callable[[str], Any]) -> None:
        nonlocal problem
        if name in options:
            try:
                problem = replace(problem, **{name: parse(options[name])})
            except InputError as error:
                used = getattr(problem, name)
                complaints.append(complaint(name, options[name], error, str(used), origin))

    if options.get("matrix") != "upload":
        read("matrix", one_of(CATALOGUE))
    elif last.upload and options.get("file") in (None, _file_name(last.upload.name)):
        problem = problem_from_upload(last.upload, problem)
        read("ordering", one_of(last.upload.orderings))
        read("padding", _padding)
    else:
        name = quote(options["file"], _LONGEST_NAME) if options.get("file") else "Your matrix"
        return problem, [
            f"{name} is no longer in memory. Open that file again, or its problem file, on the "
            "page Solve your matrix. Until then the default example stands in for it."
        ]
    if entry := CATALOGUE.get(problem.matrix):
        if problem.matrix == "constant":
            problem = replace(problem, p=2)
        read("p", whole(entry.min_p, PLAYER_P))
        read("q", whole(0, PLAYER_P))
        if problem.matrix == "constant":
            problem = replace(problem, diagonals=_default_diagonals(problem.p, problem.q))
            read("diagonals", lambda text: checked_diagonals(text, problem.p))
            q = len(split_list(problem.diagonals)) - problem.p - 1
            if "q" in options and q != problem.q:
                error = InputError("The diagonals do not fit it.")
                complaints.append(complaint("q", options["q"], error, str(q), origin))
            problem = replace(problem, q=q)
        if problem.matrix == "typed":
            read("entries", _entries)
            read("reordered", lambda text: one_of(("0", "1"))(text) == "1")
            problem = replace(problem, n=problem.entries.count(";") + 1)
        read("n", whole(1, largest_n(problem)))
    read("seed", whole(0, MAX_SEED))
    read("start_seed", whole(0, MAX_SEED))
    read("arithmetic", one_of(UNIT_ROUNDOFF))
    has_file = problem.matrix == "upload" and problem.upload and problem.upload.b is not None
    read("rhs", one_of([name for name in RIGHT_HAND_SIDES if name != "file" or has_file]))
    read("b", str)  # The page that solves reports mistakes in b beside its field.
    A = build(problem).factored
    read("start", lambda text: _start(text, A.p))
    problem = replace(problem, upper_start=_implied_upper_start(problem.start))
    read("upper_start", lambda text: _start(text, A.q))
    if entry:
        complaints += _unused(options, problem, {"p": A.p, "q": A.q})
    return problem, complaints


def problem_at(query: str, last: Problem) -> Problem:
    """Return the problem of one of the app's own links."""
    problem, complaints = from_options(dict(parse_qsl(query)), last)
    assert not complaints, complaints
    return problem


def complaint(
    name: str, text: str, error: InputError, used: str | None = None, origin: str = "The link"
) -> str:
    instead = "The default" if used is None else quote(used)
    return f"{origin} has {name} = {quote(text)}. {error} {instead} is used instead."


def one_of(choices: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text not in choices:
            raise InputError(f"The choices are {', '.join(choices)}.")
        return text

    return parse


def whole(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not re.fullmatch("[0-9]{1,12}", text) or not least <= int(text) <= most:
            allowed = f"a whole number from {least} to {most:,}" if least < most else least
            raise InputError(f"It must be {allowed}.")
        return int(text)

    return parse


def checked_diagonals(text: str, p: int) -> str:
    size = len(parse_list(text))
    if not p + 1 <= size <= p + 1 + PLAYER_P:
        raise InputError(
            f"That is {count(size, 'value')}. With p = {p}, give from {p + 1} to "
            f"{p + 1 + PLAYER_P}, or change p."
        )
    return ",".join(split_list(text))


def _file_name(name: str) -> str:
    return "".join(filter(str.isprintable, name))[:_LONGEST_NAME]


def _default_diagonals(p: int, q: int) -> str:
    known = dict(enumerate(split_list(Problem.diagonals), start=-2))
    return ",".join(known.get(k, "1") for k in range(-p, q + 1))


def _implied_upper_start(start: str) -> str:
    return start if start in PRESETS else "own"


def _start(text: str, p: int) -> str:
    if text in PRESETS:
        return text
    if text.isalpha() and text not in ("i", "j"):
        raise InputError(f"The presets are {', '.join(PRESETS)}.")
    size, wanted = len(parse_list(text)), len(start_cells(p))
    if size not in (1, wanted):
        raise InputError(f"That is {count(size, 'value')}, and this matrix takes {wanted}.")
    return ",".join(split_list(text)) or "own"


def _entries(text: str) -> str:
    if text.count(";") >= TYPED_N:
        raise InputError(f"A typed matrix has at most {TYPED_N} rows.")
    parse_rows(text)
    return text


def _padding(text: str) -> float:
    values = parse_list(text)
    if len(values) != 1 or isinstance(values[0], complex) or not 0 <= values[0] <= 1:
        raise InputError("It must be a number from 0 to 1.")
    return float(values[0])


def _unused(options: Mapping[str, str], problem: Problem, bands: dict[str, int]) -> list[str]:
    """Warn of options that this example ignores, where that could mislead."""
    entry, complaints = CATALOGUE[problem.matrix], []
    for name in ("p", "q", "diagonals", "entries", "ordering", "padding"):
        ignored = name in options and name not in entry.options
        if ignored and options[name] != str(bands.get(name)):
            instead = f"has {name} = {bands[name]}" if name in bands else "does not use it"
            complaints.append(
                f"The link has {name} = {quote(options[name])}, but {entry.title} {instead}."
            )
    return complaints
