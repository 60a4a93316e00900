"""How a solve went, in plain words."""

from collections.abc import Sequence

from darboux.base import UNIT_ROUNDOFF, Array, count, short
from darboux.solving import GOAL
from darboux.stability import Answer, forward_error

_DIGIT = 10  # An error must change by this factor to be worth a sentence.


def verdict(answers: Sequence[Answer], arithmetic: str, growth: float) -> tuple[bool, str]:
    """Return whether the backward error reaches the rounding level, and a sentence about it.

    That error says nothing of the digits of x, so neither does the sentence.
    """
    errors = [answer.backward_error for answer in answers]
    u = UNIT_ROUNDOFF[arithmetic]
    first = short(errors[0], 2)
    if not answers[0].residual.any():
        if arithmetic == "exact":
            return True, "In fractions the residual is exactly zero."
        return True, f"Even in {arithmetic}, the computed residual is exactly zero in every row."
    if errors[0] <= GOAL * u:
        return True, f"The backward error is {first}, about one rounding error."
    cause = f"The backward error is {first}"
    if growth > GOAL and errors[0] <= _DIGIT * growth * u:
        cause = f"With growth {short(growth, 3)} the backward error is {first}"
    steps = next((i for i, error in enumerate(errors) if error <= GOAL * u), None)
    if steps is not None:
        verb = "brings" if steps == 1 else "bring"
        return (
            True,
            f"{cause}, and {count(steps, 'step')} of refinement {verb} it to the rounding level.",
        )
    if min(errors) == errors[0]:
        return False, f"{cause}, and refinement gets no lower."
    taken = count(len(errors) - 1, "step")
    return False, f"{cause}, and refinement gets no lower than {short(min(errors), 2)} in {taken}."


def gain(answers: Sequence[Answer], known: Array | None, arithmetic: str) -> str:
    """Say what refinement does to x, if that is a digit or more, or else return ""."""
    if len(answers) == 1:
        return ""
    # These may be more steps than the backward error needed.
    steps = f"In {count(len(answers) - 1, 'step')}"
    if known is None:
        change = forward_error(answers[0].x, answers[-1].x)
        if change > _DIGIT * UNIT_ROUNDOFF[arithmetic]:
            return f"{steps} x changes by {short(change, 2)} of its size."
        return ""
    before, after = (forward_error(answer.x, known) for answer in (answers[0], answers[-1]))
    if max(before, after) > _DIGIT * min(before, after):
        return f"{steps} the error of x goes from {short(before, 2)} to {short(after, 2)}."
    return ""


def caveat(answer: Answer, known: Array | None, lapack: Answer | None, arithmetic: str) -> str:
    """Return a warning if x has lost half its digits despite a small residual, or else ""."""
    reference = known if known is not None else lapack.x if lapack else None
    if reference is None or arithmetic == "exact":
        return ""
    apart = forward_error(answer.x, reference)
    if not apart > UNIT_ROUNDOFF[arithmetic] ** 0.5:
        return ""
    whose = "LAPACK’s" if known is None else "the known one"
    return (
        f"But A is ill-conditioned for {arithmetic}, and x still differs from {whose} "
        f"by {short(apart, 2)} of its size."
    )


def remedy(arithmetic: str, has_starts: bool, is_padded: bool) -> str:
    """Name the changes that this problem allows, for a backward error that stays large."""
    changes = ["other starting data"] * has_starts + ["another padding δ"] * is_padded
    if arithmetic in ("float16", "float32"):
        changes.append("float64")
    return f"Try {' or '.join(changes)}." if changes else ""
