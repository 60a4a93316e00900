"""How a solve went, in words, for the command line and for a workbook."""

import math

from darboux.base.arithmetic import arithmetic_of
from darboux.base.notation import count, short
from darboux.solving.estimates import describe_condition
from darboux.solving.results import Solution


def summary(solution: Solution) -> str:
    who = "the Darboux factors"
    if solution.method == "lapack":
        who = "row exchanges" if solution.attempts[-1].exact else "LAPACK"
        who += ", not by the Darboux factors"
    size = describe_condition(solution.condition, arithmetic_of(solution.x.dtype))
    condition = f"condition number {size}"
    if solution.digits == math.inf:
        return f"Solved exactly by {who}; {condition}."
    return (
        f"Solved by {who}: backward error {short(solution.backward_error, 2)}, {condition}, "
        f"{count(int(solution.digits), 'trusted digit')}."
    )


def verdict_rows(
    solution: Solution, name: str, has_rhs: bool, doubt: str
) -> list[tuple[str, str | float]]:
    """List what a reader of x must know, the doubts first. `doubt` is one about the reading."""
    rows: list[tuple[str, str | float]] = []
    if not has_rhs:
        rows.append(("Only a test", "No b was given, so b = A·1, and x should be all ones."))
    rows += [("Warning", text) for text in (doubt, solution.warning) if text]
    return [
        *rows,
        ("Verdict", summary(solution)),
        ("System", name),
        ("Trusted digits", "all" if solution.digits == math.inf else int(solution.digits)),
        ("Backward error", float(solution.backward_error)),
        ("Condition number", float(solution.condition)),
        ("Error bound", float(solution.error_bound)),
        *((f"Attempt {k}", str(attempt)) for k, attempt in enumerate(solution.attempts, 1)),
    ]
