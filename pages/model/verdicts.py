"""How a solve went, in plain words."""

from collections.abc import Sequence

from darboux.base import UNIT_ROUNDOFF, Array, count, short
from darboux.solving import GOAL
from darboux.stability import Answer, forward_error


def verdict(answers: Sequence[Answer], arithmetic: str, growth: float) -> tuple[bool, str]:
    """Return whether the answer is as good as rounding allows, and a sentence about it."""
    errors = [answer.backward_error for answer in answers]
    level = GOAL * UNIT_ROUNDOFF[arithmetic]
    first = short(errors[0], 2)
    if errors[0] == 0 and arithmetic == "exact":
        return True, "In fractions the residual is exactly zero: choose float64 to see rounding."
    if errors[0] == 0:
        return True, f"Even in {arithmetic}, the computed residual is exactly zero in every row."
    if errors[0] <= level:
        return (
            True,
            f"The backward error is {first}, as small as {arithmetic} allows: "
            "no refinement is needed.",
        )
    cause = f"With growth {short(growth, 3)} the backward error is {first}"
    steps = next((i for i, error in enumerate(errors) if error <= level), None)
    if steps is not None:
        verb = "brings" if steps == 1 else "bring"
        return (
            True,
            f"{cause}, and {count(steps, 'step')} of refinement {verb} it to the rounding level.",
        )
    return False, (
        f"{cause}, and refinement gets no lower than {short(min(errors), 2)}: "
        "choose other starting data or a wider arithmetic."
    )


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
        f"But A is so ill-conditioned that x differs from {whose} by {short(apart, 2)} of its size."
    )
