"""Naming a problem in a handout or a picture. The names are plain text."""

from fractions import Fraction
from textwrap import shorten

from darboux.base import Scalar, short
from darboux.export import Subject, describe_starts, printable
from pages.model.built import BuiltProblem
from pages.model.catalogue import CATALOGUE, matrix_name
from pages.model.problem import Problem, as_typed
from pages.model.upload import ORDERINGS


def subject(built: BuiltProblem) -> Subject:
    """Name the matrix, the start and the arithmetic, for the program and every other handout."""
    problem = built.problem
    start = describe_starts(built.A, _as_written(built.start), _as_written(built.upper_start))
    lower_is_random = problem.start == "random" and built.start
    if lower_is_random or (problem.upper_start == "random" and built.upper_start):
        start += f" (random, seed {problem.start_seed})"
    return Subject(matrix_name_in_full(problem), built.A, start, built.arithmetic)


def _as_written(values: list[Scalar]) -> list[Scalar]:
    """Nobody who types 2.34 would recognize 117/50."""
    return [
        float(x)
        if isinstance(x, Fraction)
        and "." in as_typed(x)
        and short(float(x)) == as_typed(x).replace("-", "−")
        else x
        for x in values
    ]


def describe(built: BuiltProblem, arithmetic: str = "") -> str:
    """Name the problem in one line, for a picture. That may show it in another `arithmetic`."""
    facts = subject(built)._replace(arithmetic=arithmetic or built.arithmetic).facts()
    return f"{facts['Matrix']}. Start: {facts['Start']}. In {facts['Arithmetic']}."


def describe_matrix(built: BuiltProblem) -> str:
    """Name only the matrix, for a picture that does not depend on the start."""
    A = built.matrix.A
    return f"{printable(_name(built.problem))}; N = {A.n:,}, p = {A.p}, q = {A.q}."


def describe_study(built: BuiltProblem, variable: str, with_start: bool = True) -> str:
    """Leave out the size that a picture varies."""
    A, problem, about = built.A, built.problem, subject(built)
    if variable == "N":
        sizes, start = f"; p = {A.p}, q = {A.q}", about.start
    else:
        sizes = f"; q = {problem.q}" if "q" in CATALOGUE[problem.matrix].options else ""
        start = f"{about.start}, at p = {A.p}"
    named = f"{printable(about.name)}{sizes}."
    return f"{named} Start: {start}. In float64." if with_start else named


def _name(problem: Problem) -> str:
    if problem.matrix != "constant":
        return matrix_name(problem)
    return f"{matrix_name(problem)} {shorten(problem.diagonals.replace(',', ', '), 60)}"


def matrix_name_in_full(problem: Problem) -> str:
    name = _name(problem)
    if problem.upload and problem.ordering != "stored":
        name += f", reordered by {ORDERINGS[problem.ordering]}"
    if problem.upload and problem.padding:
        name += f", padded with δ = {short(problem.padding)}"
    return name
