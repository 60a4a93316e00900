"""A trial is a problem of the stability lab, kept with its growth and its errors."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple, get_type_hints
from urllib.parse import parse_qsl, urlencode
from uuid import uuid4

from darboux.base import (
    UNIT_ROUNDOFF,
    BreakdownError,
    InputError,
    Scalar,
    astype,
    choose_dtype,
    full,
    gamma_name,
)
from darboux.factor import Factors
from darboux.solving import estimate_condition
from darboux.stability import known_solution_errors, lapack_error
from pages.model import link
from pages.model.built import BuiltProblem, build_matrix, build_problem, fingerprint
from pages.model.catalogue import typed_title
from pages.model.limits import EXACT_N, FACTORS_P, LONGEST_NOTE
from pages.model.problem import Problem, join_list, parse_list
from pages.model.subject import subject
from pages.model.upload import Upload
from pages.model.upload_link import file_name
from pages.model.upload_problem import problem_from_upload


class Trial(NamedTuple):
    """The browser stores these as JSON, so a float is kept as its text, which is "" for none."""

    number: int
    matrix: str
    n: int
    p: int
    q: int
    arithmetic: str  # The results are those of this arithmetic.
    start: str
    upper_start: str
    start_name: str
    growth: str
    backward_error: str
    forward_error: str
    failure: str  # This says why there are no factors, if there are none.
    broken_side: str
    broken_cell: int  # This is the k of a breakdown, or 0.
    query: str
    matrix_id: str
    is_removed: bool = False
    # A stored trial may lack these.
    condition: str = ""
    lapack_error: str = ""  # This is the backward error of band LU with row exchanges.
    note: str = ""

    @property
    def identity(self) -> tuple[str, ...]:
        """Two trials that agree in these are the same."""
        return self.matrix_id, self.arithmetic, self.start, self.upper_start

    def breaks_within(self, rows: int) -> bool:
        width = self.p if self.broken_side == "lower" else self.q
        return 0 < self.broken_cell <= (rows - 1) * (width + 1)

    @property
    def needs_data(self) -> bool:
        """Tell whether its matrix has too many numbers to be written into a program."""
        return self.n > EXACT_N and dict(parse_qsl(self.query)).get("matrix") == "upload"

    @property
    def is_private(self) -> bool:
        """Tell whether its matrix is an upload, or was typed over one."""
        options = dict(parse_qsl(self.query))
        return options.get("matrix") == "upload" or "private" in options

    @property
    def values(self) -> list[Scalar]:
        """These are the starting values of both sides."""
        return [x for text in (self.start, self.upper_start) if text for x in parse_list(text)]


_KINDS = get_type_hints(Trial)


def matrix_id(problem: Problem) -> str:
    """Identify a matrix by its numbers, so that neither its name nor the arithmetic matters."""
    return fingerprint(build_matrix(replace(problem, arithmetic="float64")).factored)


def run_trial(problem: Problem, built: BuiltProblem) -> Trial:
    """Measure a problem. An exact one is measured in float64, unless it breaks down as it is."""
    about, rounded = subject(built), built
    if built.A.ab.dtype == object:
        rounded = build_problem(replace(problem, arithmetic="float64"))
    is_exact_zero = built.arithmetic == "exact" and isinstance(built.outcome, BreakdownError)
    measured = built if is_exact_zero else rounded
    f, results, failure, side, k = measured.outcome, ["", "", ""], "", "", 0
    if isinstance(f, Factors):
        results = [full(x) for x in (f.growth, *known_solution_errors(measured.A, f))]
    elif isinstance(f, BreakdownError):
        side, k = f.side, f.gamma_index
        failure = f"breaks down at {gamma_name(k, side)}"
    else:
        failure = str(f)
    A = astype(rounded.A, choose_dtype("float64", rounded.A.ab))
    theirs = lapack_error(A, measured.arithmetic)
    return Trial(
        number=0,
        matrix=typed_title(problem) if problem.matrix == "typed" else about.name,
        n=built.A.n,
        p=built.A.p,
        q=built.A.q,
        arithmetic=measured.arithmetic,
        start=join_list(built.start),
        upper_start=join_list(built.upper_start),
        start_name=about.start,
        growth=results[0],
        backward_error=results[1],
        forward_error=results[2],
        failure=failure,
        broken_side=side,
        broken_cell=k,
        query=_query(problem),
        matrix_id=fingerprint(rounded.A),
        condition=full(estimate_condition(A)),
        lapack_error="" if theirs is None else full(theirs),
    )


def _query(problem: Problem) -> str:
    options, is_complete = link.to_link(problem)
    if not is_complete:  # No result depends on b, which may be what makes the link too long.
        without_b = replace(problem, rhs="none", b="") if problem.rhs == "typed" else problem
        options = link.to_options(without_b)
    return urlencode(options | ({"private": "1"} if problem.from_upload else {}))


def problem_of(trial: Trial, uploads: Iterable[Upload]) -> Problem:
    """Return a trial's problem. A file is known by its numbers, since two may share a name."""
    options = dict(parse_qsl(trial.query))
    for upload in dict.fromkeys(uploads):
        if options.get("file") == file_name(upload):
            problem, _ = link.read_options(options, problem_from_upload(upload, Problem()))
            if matrix_id(problem) == trial.matrix_id:
                return problem
    problem, complaints = link.from_options(options)
    if complaints and options.get("matrix") == "upload":
        raise InputError(
            f"The file of trial {trial.number} is no longer in memory. "
            "Open it again on the page Solve your matrix."
        )
    if complaints:
        raise InputError(f"Trial {trial.number} is damaged, so record it again.")
    return replace(problem, from_upload=uuid4().hex) if "private" in options else problem


def read_trial(row: Any) -> Trial:
    """Read a trial as it was stored. It may come from another person's file."""
    trial = Trial(**row)
    if {name: type(x) for name, x in trial._asdict().items()} != _KINDS:
        raise ValueError("These are not a trial's fields.")
    results = trial.growth, trial.backward_error, trial.forward_error
    numbers = [float(text) for text in results if text]
    cells = (trial.p * (trial.p - 1) + trial.q * (trial.q - 1)) // 2
    is_sound = (
        len(numbers) == (0 if trial.failure else len(results))
        and all(0 <= width <= FACTORS_P for width in (trial.p, trial.q))
        and len(trial.values) == cells
        and all(float(text) >= 0 for text in (trial.condition, trial.lapack_error) if text)
        and len(trial.note) <= LONGEST_NOTE
        and trial.arithmetic in UNIT_ROUNDOFF
        and 0 < trial.number < 10**9
    )
    if not is_sound:
        raise ValueError("The trial's fields do not fit one another.")
    return trial
