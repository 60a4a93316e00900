"""A problem turned into numbers: its matrix, its starting values and its factorization."""

import hashlib
import math
from dataclasses import dataclass, replace
from functools import cached_property

from numpy.linalg import LinAlgError

from darboux.base import (
    EXACT_DIGITS,
    Array,
    BandedMatrix,
    InputError,
    Scalar,
    astype,
    choose_dtype,
    leading,
)
from darboux.factor import (
    Factors,
    PartialTables,
    factor_band,
    partial_tables,
    preset,
    random_start,
    start_cells,
)
from darboux.gallery import Example
from pages.model.catalogue import CATALOGUE
from pages.model.limits import EXACT_N, FACTORS_P, FLOAT16_WORK, PLAYER_N, PLAYER_P, TYPED_N
from pages.model.problem import Problem, parse_list


@dataclass(frozen=True, eq=False)
class BuiltMatrix:
    """This holds a problem's matrix, which does not depend on the starting data."""

    A: BandedMatrix  # in fractions if the arithmetic asked for is exact and possible
    factored: BandedMatrix  # A itself, or an upload with its outer diagonals padded
    start: list[Scalar]  # These are the example's own starting values.
    upper_start: list[Scalar]
    permutation: Array | None = None
    other_width: float = math.inf  # This is the larger of p and q in an upload's other order.


@dataclass(frozen=True, eq=False)
class BuiltProblem:
    problem: Problem  # Its b may be out of date, since the factors do not depend on it.
    matrix: BuiltMatrix
    start: list[Scalar]
    upper_start: list[Scalar]
    arithmetic: str  # This may differ from the one asked for.
    note: str  # This says why it differs.

    @property
    def A(self) -> BandedMatrix:
        return self.matrix.factored

    def check_width(self, max_p: int = FACTORS_P) -> None:
        if max(self.A.p, self.A.q) > max_p:
            remedy = (
                "Try its other order in the sidebar, which is narrow enough."
                if self.matrix.other_width <= max_p
                else "Choose a narrower matrix."
            )
            raise InputError(
                f"This page ends at p, q = {max_p}, and the matrix has p = {self.A.p:,}, "
                f"q = {self.A.q:,}. {remedy}"
            )

    @cached_property
    def outcome(self) -> Factors | LinAlgError | InputError:
        try:
            self.check_width()
            return factor_band(
                self.A, self.start, self.upper_start, self.arithmetic, max_digits=EXACT_DIGITS
            )
        except (LinAlgError, InputError) as error:
            return error.with_traceback(None)

    @cached_property
    def leading_tables(self) -> PartialTables:
        """Compute the tables of the leading rows, as far as they exist."""
        self.check_width()
        A = leading(self.A, PLAYER_N)
        return partial_tables(A, self.start, self.upper_start, self.arithmetic, EXACT_DIGITS)


def matrix_key(problem: Problem) -> Problem:
    """Return a cache key that leaves out every field on which the matrix does not depend."""
    exact = problem.arithmetic == "exact"
    return replace(
        factorization_key(problem),
        start="",
        upper_start="",
        start_seed=0,
        arithmetic="exact" * exact,
    )


def fingerprint(A: BandedMatrix) -> str:
    """Return a short text that only this matrix of floats has."""
    digest = hashlib.blake2b(f"{A.p} {A.q} {A.n}".encode(), digest_size=12)
    for k in range(-A.p, A.q + 1):
        digest.update((A.diagonal(k) + 0.0).tobytes())  # The sum turns −0 into 0.
    return digest.hexdigest()


def factorization_key(problem: Problem) -> Problem:
    return replace(problem, rhs="", b="", column=1)


def build_matrix(problem: Problem) -> BuiltMatrix:
    exact = problem.arithmetic == "exact" and problem.n <= EXACT_N
    if problem.upload:
        A, factored, permutation = problem.upload.arranged(problem.ordering, problem.padding, exact)
        example = Example(factored, *problem.upload.starts(problem.ordering))
        others = [name for name in problem.upload.orderings if name != problem.ordering]
        other_width = max(problem.upload.bands[others[0]]) if others else math.inf
    else:
        example = CATALOGUE[problem.matrix].build(problem, exact)
        A = factored = _within_n(example.matrix, exact)
        permutation, other_width = None, math.inf
    if max(factored.p, factored.q) > FACTORS_P:
        return BuiltMatrix(A, factored, [], [], permutation, other_width)
    own = (example.start, factored.p), (example.upper_start, factored.q)
    start, upper = (preset(s, p) if isinstance(s, str) else list(s) for s, p in own)
    return BuiltMatrix(A, factored, start, upper, permutation, other_width)


def top_rows(problem: Problem) -> Problem:
    """Shorten an example. Its first rows already decide its band and its own starting values."""
    return problem if problem.upload else replace(problem, n=min(problem.n, TYPED_N))


def bands(problem: Problem) -> tuple[int, int]:
    """Return the p and q that the matrix has, without building all of it."""
    if problem.upload:
        return problem.upload.bands[problem.ordering]
    A = CATALOGUE[problem.matrix].build(top_rows(problem), exact=False).matrix
    return min(A.p, A.n - 1), min(A.q, A.n - 1)


def with_starts(problem: Problem, matrix: BuiltMatrix) -> BuiltProblem:
    A = matrix.factored
    if max(A.p, A.q) > FACTORS_P:
        return BuiltProblem(problem, matrix, [], [], "float64", "")
    start = _values(problem.start, A.p, matrix.start, problem.start_seed)
    upper = _values(problem.upper_start, A.q, matrix.upper_start, problem.start_seed + 1)
    is_complex = A.ab.dtype.kind == "c" or any(isinstance(x, complex) for x in start + upper)
    return BuiltProblem(
        problem, matrix, start, upper, *_arithmetic(problem.arithmetic, A, is_complex)
    )


def build_problem(problem: Problem) -> BuiltProblem:
    return with_starts(problem, build_matrix(problem))


def _within_n(A: BandedMatrix, exact: bool) -> BandedMatrix:
    """Drop the diagonals for which a small N has no room."""
    p, q = min(A.p, A.n - 1), min(A.q, A.n - 1)
    A = BandedMatrix(p, q, A.ab[A.q - q : A.q + p + 1])
    return A if exact else astype(A, choose_dtype("float64", A.ab))


def _values(start: str, p: int, own: list[Scalar], seed: int) -> list[Scalar]:
    if start == "own":
        return own
    if start == "random":
        return list(random_start(p, seed))
    if start in ("zeros", "ones", "golden"):
        return preset(start, p)
    values = parse_list(start)
    return values * len(start_cells(p)) if len(values) == 1 else values


def _arithmetic(asked: str, A: BandedMatrix, is_complex: bool) -> tuple[str, str]:
    if is_complex and asked in ("exact", "float16"):
        used = "float64" if asked == "exact" else "float32"
        return used, f"Complex numbers do not work in {asked} arithmetic, so {used} is in use."
    if asked == "exact" and A.n > EXACT_N:
        return "float64", f"Exact arithmetic ends at N = {EXACT_N}, so float64 is in use."
    if asked == "exact" and A.n > TYPED_N and max(A.p, A.q) > PLAYER_P:
        return "float64", f"Exact arithmetic ends at p, q = {PLAYER_P}, so float64 is in use."
    if asked == "exact" and A.ab.dtype != object:
        return "float64", "This matrix has no exact form here, so float64 is in use."
    if asked == "float16" and A.n * (A.p + A.q + 1) ** 2 > FLOAT16_WORK:
        return "float32", "This matrix is too large for float16, so float32 is in use."
    return asked, ""
