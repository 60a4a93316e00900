"""The current problem as a Python program. A user's text appears only in a comment."""

import io
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from darboux.base import BandedMatrix, InputError, Scalar
from pages.model.built import BuiltProblem
from pages.model.catalogue import CATALOGUE
from pages.model.limits import EXACT_N, PLAYER_P
from pages.model.problem import Problem
from pages.model.rhs import right_hand_side
from pages.model.subject import subject

DATA_FILE = "darboux-data.npz"
_PRINT_X = 'print("x:", *x[:10])'


def needs_data(problem: Problem) -> bool:
    """Tell whether the numbers are too many to be written into the program."""
    return problem.matrix == "upload" and problem.n > EXACT_N


def data_file(problem: Problem, built: BuiltProblem) -> bytes:
    buffer, matrix = io.BytesIO(), built.matrix
    arrays = {"ab": matrix.A.ab, "b": right_hand_side(problem, built)[0]}
    if matrix.permutation is not None:
        arrays["order"] = matrix.permutation
    if matrix.factored is not matrix.A:
        arrays["padded"] = matrix.factored.ab
    np.savez_compressed(buffer, allow_pickle=False, **arrays)
    return buffer.getvalue()


def matrix_code(problem: Problem, A: BandedMatrix, name: str) -> list[str]:
    """Return the lines that assign the matrix to a variable of this name."""
    entry = CATALOGUE.get(problem.matrix)
    if entry and problem.matrix != "typed" and A.n > PLAYER_P + 1:
        arguments = ", ".join(map(literal, entry.arguments(problem)))
        call = f"{entry.function.__name__}({arguments}, exact={A.ab.dtype == object})"
        return [f"{name} = gallery.{call}.matrix"]
    return [
        "ab = [  # the diagonals, highest first",
        *(f"    {literal(row)}," for row in A.ab.tolist()),
        "]",
        f"{name} = darboux.BandedMatrix({A.p}, {A.q}, np.array(ab))",
    ]


def snippet(problem: Problem, built: BuiltProblem) -> str:
    lines = _upload_code(problem, built) if problem.upload else _example_code(problem, built)
    imports = ["import darboux"]
    if "gallery" in lines[0]:
        imports.append("from darboux import gallery")
    body = "\n".join(lines)
    fractions = ["from fractions import Fraction as F", ""] * ("F(" in body)
    # These follow the imports, since Python reads an encoding from a comment in the first lines.
    facts = [f"# {label}: {text}" for label, text in subject(built).facts().items()]
    return "\n".join([*fractions, "import numpy as np", "", *imports, "", *facts, body, ""])


def _example_code(problem: Problem, built: BuiltProblem) -> list[str]:
    lines = [*matrix_code(problem, built.A, "A"), *_factoring_code(built, "A")]
    lines += [f"b = {_rhs(problem, built)}", "x = f.solve(b)"]
    if problem.reordered:
        lines.append("# A and b were reordered, so x is not in the order of your file.")
    return [*lines, _PRINT_X]


def _upload_code(problem: Problem, built: BuiltProblem) -> list[str]:
    """Solve as the page Solve your matrix does, and then factor what the other pages show."""
    matrix, has_data = built.matrix, needs_data(problem)

    def band(A: BandedMatrix, name: str, key: str) -> list[str]:
        if has_data:
            return [f'{name} = darboux.BandedMatrix({A.p}, {A.q}, data["{key}"])']
        return matrix_code(problem, A, name)

    lines = [f'data = np.load("{DATA_FILE}")'] if has_data else []
    lines += band(matrix.A, "A", "ab")
    if problem.rhs == "none":
        lines.append("b = A @ np.ones(A.n)  # No b was given, so every entry of x should be 1.")
    else:
        lines.append('b = data["b"]' if has_data else f"b = {_rhs(problem, built)}")
    lines.append('x = darboux.solve(A, b, arithmetic="float64").x')
    if (order := matrix.permutation) is not None:
        lines.append('order = data["order"]' if has_data else f"order = {literal(order.tolist())}")
        lines.append("x = x[np.argsort(order)]  # This undoes the reordering of A and b.")
    lines += [_PRINT_X, ""]
    if isinstance(built.outcome, Exception):
        return [*lines, "# The app has no factors of this matrix from this start."]
    if matrix.factored is matrix.A:
        return [*lines, *_factoring_code(built, "A")]
    lines.append("# The app shows the factors of A with the zeros of its outer diagonals filled.")
    return [*lines, *band(matrix.factored, "padded", "padded"), *_factoring_code(built, "padded")]


def _factoring_code(built: BuiltProblem, name: str) -> list[str]:
    # With no starting cell the list is empty. It is still given, so that any factors are returned.
    lines = ["f = darboux.factorize(", f"    {name},", f"    start={literal(built.start)},"]
    if built.upper_start:
        lines.append(f"    upper_start={literal(built.upper_start)},")
    return [*lines, f'    arithmetic="{built.arithmetic}",', ")", 'print("growth:", f.growth)']


def _rhs(problem: Problem, built: BuiltProblem) -> str:
    if problem.rhs in ("none", "known"):
        return f"A @ (1 + np.arange(A.n) % 5{' + 0.1' * (built.arithmetic != 'exact')})"
    if problem.rhs == "random" and built.arithmetic != "exact":
        return f"np.random.RandomState({problem.seed}).randint(-100, 101, A.n) / 100"
    try:
        b = right_hand_side(problem, built)[0]
    except InputError:
        return "[1] * A.n  # the b that was typed has a mistake"
    return f"[{literal(b[:1].tolist()[0])}] * A.n" if (b == b[0]).all() else literal(b.tolist())


def literal(value: Scalar) -> str:
    if isinstance(value, Iterable):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, Fraction):
        # A whole number beyond float64 must not pass through NumPy's choice of a type.
        is_small = value.denominator == 1 and abs(value) < 2**31
        return str(value) if is_small else f"F({value.numerator}, {value.denominator})"
    return repr(value.item() if isinstance(value, np.generic) else value)
