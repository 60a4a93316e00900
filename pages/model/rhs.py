"""The right-hand side of the current problem."""

import numpy as np

from darboux.base import (
    Array,
    BandedMatrix,
    InputError,
    as_numbers,
    choose_dtype,
    convert,
    count,
    first_nonfinite,
    indexed,
)
from darboux.stability import known_solution
from pages.model.built import BuiltProblem
from pages.model.problem import Problem, parse_list


def right_hand_side(problem: Problem, built: BuiltProblem) -> tuple[Array, Array | None]:
    """Return b in the row order of the built matrix, and the x that it came from, if any."""
    A, order = built.matrix.A, built.matrix.permutation
    order = np.arange(A.n) if order is None else order
    exact = built.arithmetic == "exact"

    def entered(values: Array) -> Array:
        return convert(values, choose_dtype("exact" if exact else "float64", values), indexed("b"))

    if problem.rhs in ("none", "known"):
        x = entered(known_solution(A.n, exact))
        with np.errstate(all="ignore"):
            b = BandedMatrix(A.p, A.q, entered(A.ab)) @ x
        if first_nonfinite(b) is not None:
            raise InputError("A·x overflows float64. Choose another b, or scale A down.")
        return b, x
    if problem.rhs == "random":
        hundredths = np.random.RandomState(problem.seed).randint(-100, 101, A.n)
        return entered(hundredths) / 100, None
    if problem.rhs == "typed":
        return entered(typed_rhs(problem.b, A.n))[order], None
    if problem.rhs == "file" and problem.upload:
        columns = problem.upload.rhs(exact).reshape(A.n, -1)
        return entered(columns[:, problem.column - 1])[order], None
    return entered(np.ones(A.n, int)), None


def typed_rhs(text: str, n: int) -> Array:
    values = parse_list(text)
    if len(values) not in (1, n):
        raise InputError(
            f"b has {count(len(values), 'value')} and A has {count(n, 'row')}. "
            f"Type {n:,} with commas between them, or one for all rows."
        )
    return np.resize(as_numbers(values, "b"), n)
