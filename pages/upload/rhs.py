"""A b that was given apart from its A. The latest way of giving b wins, and none is dropped unseen.

A b waits for its A. Once used, it goes on to a correction of that A, and any other sets it aside.
"""

from dataclasses import replace

from darboux.base import LayoutError, split_list
from pages.model.problem import Problem
from pages.model.upload import ReadRequest, Upload
from pages.model.upload_problem import own_request
from pages.state.state import Rhs, State
from pages.upload.parts import without_part


def rhs_in_use(problem: Problem) -> Rhs | None:
    request = problem.upload.request if problem.upload else None
    if not request or request.rhs is None or problem.rhs != "file":
        return None
    return Rhs(request.rhs_name, request.rhs, is_waiting=False)


def is_in_use(problem: Problem, rhs: Rhs) -> bool:
    in_use = rhs_in_use(problem)
    return in_use is not None and in_use.data == rhs.data


def form_rhs(state: State) -> Rhs | None:
    """Return the b that the form shows: one that waits, or else the one in use."""
    spare = state.spare_rhs
    return spare if spare and spare.is_waiting else rhs_in_use(state.problem)


def with_rhs(request: ReadRequest, rhs: Rhs | None) -> ReadRequest:
    if rhs is None:
        return replace(request, rhs=None, rhs_name="")
    options = without_part(request.options, "b") if request.options.parts else request.options
    return replace(request, rhs=rhs.data, rhs_name=rhs.name, options=options)


def with_waiting_rhs(state: State, request: ReadRequest) -> ReadRequest:
    """Give an A that has no b the one that is meant for it. That takes a reading of A alone."""
    rhs = form_rhs(state)
    has_rhs = request.rhs is not None or "b" in dict(request.options.parts)
    if not rhs or has_rhs or request.is_sample:
        return request
    if not (rhs.is_waiting or _is_correction(state.problem, request)):
        return request
    is_used = is_in_use(state.problem, rhs)
    try:
        alone = request.read()
    except LayoutError:  # The length of b may settle how to read A.
        return request if is_used else with_rhs(request, rhs)
    has_own = alone.rhs is not None or (alone.saved and "rhs" in alone.saved.options)
    is_other_size = is_used and alone.orderings.n != state.problem.n
    return request if has_own or is_other_size else with_rhs(request, rhs)


def spare_after(state: State, upload: Upload) -> Rhs | None:
    """Return the b that is to spare once this upload has become the problem."""
    spare, old, request = state.spare_rhs, state.problem, upload.request
    own, before = own_request(old), rhs_in_use(old) or _typed_rhs(old)
    if spare and spare.is_waiting and request.is_sample:
        return spare
    if spare and spare.data == request.rhs:
        # A b that replaces another may be the first half of the next system, so it goes on waiting.
        is_replacement = own is not None and own.data == request.data and old.rhs != "none"
        return spare if is_replacement and spare.is_waiting else None
    if spare and spare.is_waiting:
        return spare._replace(is_waiting=False)
    return before if before and before.data != request.rhs else spare


def _is_correction(problem: Problem, request: ReadRequest) -> bool:
    old = own_request(problem)
    # The form has sent a pasted b along, unless the user has cleared its field.
    if not old or (request.origin == "paste" and isinstance(old.rhs, str)):
        return False
    return old.name == request.name and old.data != request.data


def _typed_rhs(problem: Problem) -> Rhs | None:
    if problem.rhs != "typed" or not problem.b or not own_request(problem):
        return None
    values = split_list(problem.b)
    return Rhs("", "\n".join(values * problem.n if len(values) == 1 else values), is_waiting=False)
