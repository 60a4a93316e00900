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


def needs_data(problem: Problem) -> bool:
    """Tell whether the numbers are too many to be written into the program."""
    return problem.matrix == "upload" and problem.n > EXACT_N


def data_file(problem: Problem, built: BuiltProblem) -> bytes:
    buffer = io.BytesIO()
    order = built.matrix.permutation
    order = np.arange(built.A.n) if order is None else order
    np.savez_compressed(buffer, ab=built.A.ab, b=right_hand_side(problem, built)[0], order=order)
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
    A = built.A
    if needs_data(problem):
        lines = [
            f'data = np.load("{DATA_FILE}")',
            f'A = darboux.BandedMatrix({A.p}, {A.q}, data["ab"])',
        ]
    else:
        lines = matrix_code(problem, A, "A")
    imports = ["import darboux"]
    if "gallery" in lines[0]:
        imports.append("from darboux import gallery")
    lines += ["f = darboux.factorize(", "    A,"]
    lines += [f"    start={literal(built.start)},"] * bool(built.start)
    lines += [f"    upper_start={literal(built.upper_start)},"] * bool(built.upper_start)
    lines += [
        f'    arithmetic="{built.arithmetic}",',
        ")",
        f"b = {_rhs(problem, built)}",
        "x = f.solve(b)",
    ]
    if (order := built.matrix.permutation) is not None:
        lines += [
            "order = " + ('data["order"]' if needs_data(problem) else literal(order.tolist())),
            "x = x[np.argsort(order)]  # This undoes the reordering of A and b.",
        ]
    elif problem.reordered:
        lines.append("# A and b were reordered, so x is not in the order of your file.")
    lines += ['print("growth:", f.growth)', 'print("x:", *x[:10])']
    body = "\n".join(lines)
    fractions = ["from fractions import Fraction as F", ""] * ("F(" in body)
    # These follow the imports, since Python reads an encoding from a comment in the first lines.
    facts = [f"# {label}: {text}" for label, text in subject(built).facts().items()]
    return "\n".join([*fractions, "import numpy as np", "", *imports, "", *facts, body, ""])


def _rhs(problem: Problem, built: BuiltProblem) -> str:
    if needs_data(problem):
        return 'data["b"]'
    if problem.rhs in ("none", "known") and not problem.padding:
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
