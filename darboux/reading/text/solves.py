"""Doubt a reading of code if the code itself goes on to solve another system."""

import re
from collections.abc import Collection, Sequence

from darboux.base.parsing import quote
from darboux.reading.text.calls import Call

# These are K \ f, and solve(K, f) in its many spellings. Either operand may be transposed.
_SOLVE = re.compile(
    r"(?:(?<![\w.])(?=\w++(?:\.?')? *+\\)|\b(?:\w+\.){0,3}(?:sp|lin|Linear)?[sS]olve[(\[] *+)"
    r"(?P<matrix>\w++)(?P<transposed>\.?'|\.T)? *+[\\,] *+(?P<rhs>\w++)(?:\.?'|\.T)?[)\]]?"
)


def doubt_about_solve(text: str, banded: Sequence[Call], variables: Collection[str]) -> str:
    """`banded` holds the calls of solve_banded, none of which could be followed."""
    # A script may build the storage from its matrix A. Under another name, it may be the storage.
    if banded and "A" not in variables:
        return (
            f"Line {banded[0].line} gives {quote(banded[0].arguments['ab'])} to solve_banded, and "
            "nothing is evaluated here. So no numbers were read as band storage. Check A."
        )
    if "\\" not in text and "olve" not in text:  # Searching a large literal would take long.
        return ""
    solves = [x for x in _SOLVE.finditer(text) if x["matrix"] in variables]
    if not solves or any(_agrees(solve, variables) for solve in solves):
        return ""
    line = text.count("\n", 0, solves[0].start()) + 1
    return (
        f"Line {line}, {quote(solves[0][0])}, solves another system than the one that was read, "
        "and nothing is evaluated here. Check A and b."
    )


def _agrees(solve: re.Match[str], variables: Collection[str]) -> bool:
    """The reader takes the variables named A and b, if there are any, as they are written."""
    is_matrix = solve["matrix"] == "A" or "A" not in variables
    is_rhs = solve["rhs"] == "b" or "b" not in variables
    return is_matrix and is_rhs and not solve["transposed"]
