"""The events of the upload form."""

from dataclasses import replace
from typing import Any

from darboux.base import InputError
from pages.model.problem import Problem
from pages.model.problem_file import restore_problem
from pages.model.upload import ReadRequest, Upload
from pages.model.upload_problem import is_by_hand, own_request, problem_from_upload
from pages.state.state import File, Form, Rhs, State, change
from pages.upload import rhs

_SIDEBAR = ("arithmetic", "start", "upper_start", "start_seed", "ordering", "padding", "spare")


def latest_request(state: State) -> ReadRequest | None:
    """Return the system that the form shows: the one that was refused, or else the problem's."""
    return state.form.request or own_request(state.problem)


def ask_to_read(state: State, request: ReadRequest) -> State:
    """Reading can take long, so the next run does it, with a spinner."""
    return replace(state, form=Form(request))


def read_again(state: State, /, request: ReadRequest, **changes: Any) -> State:
    return ask_to_read(state, replace(request, **changes))


def give_matrix_file(state: State, file: File | None) -> State:
    if file is None:  # Taking the file out of the form withdraws its refusal.
        return replace(state, form=Form())
    return ask_to_read(state, ReadRequest(file.name, file.data))


def give_rhs_file(state: State, file: File | None) -> State:
    """The uploader also empties itself on the way to its next file, so a b in use stays."""
    if file:
        return give_rhs(state, Rhs(*file))
    spare = state.spare_rhs
    if spare and spare.is_waiting and not rhs.is_in_use(state.problem, spare):
        return drop_rhs(state, spare)
    return state


def give_rhs(state: State, given: Rhs) -> State:
    request, state = latest_request(state), replace(state, spare_rhs=given)
    return ask_to_read(state, rhs.with_rhs(request, given)) if request else state


def drop_rhs(state: State, dropped: Rhs) -> State:
    request, own = latest_request(state), own_request(state.problem)
    state = replace(state, spare_rhs=None)
    if not (request and request.rhs == dropped.data):
        return state
    if state.form.refusal and own and own.data == request.data:  # Only this b was refused.
        return replace(state, form=Form())
    return ask_to_read(state, rhs.with_rhs(request, None))


def paste(state: State, text: str, b: str) -> State:
    if b.strip() and not text.strip():
        return give_rhs(state, Rhs("", b))
    request, shown = ReadRequest("pasted text", text, origin="paste"), rhs.form_rhs(state)
    if not b.strip():
        is_cleared = shown is not None and isinstance(shown.data, str)
        return ask_to_read(replace(state, spare_rhs=None) if is_cleared else state, request)
    # A b that stands in its field from last time goes only with an A that can take it.
    is_left_over = shown is not None and shown.data == b
    state = replace(state, spare_rhs=Rhs("", b))
    return ask_to_read(state, request if is_left_over else replace(request, rhs=b))


def refuse(state: State, request: ReadRequest, error: InputError) -> State:
    # The traceback would keep all that the reader had built.
    return replace(state, form=Form(request, error.with_traceback(None), beside=state.problem))


def load(state: State, upload: Upload, options: dict[str, str] | None) -> State:
    """Make a system that was read the problem. A problem file brings its `options`."""
    old, complaints = state.problem, list[str]()
    if options is not None:
        problem, complaints = restore_problem(upload, options)
    else:
        problem = problem_from_upload(upload, old)
        problem = replace(problem, arithmetic="exact") if is_by_hand(upload) else problem
    if _is_same_matrix(old, upload):  # Only b is new, so the choices in the sidebar stay.
        problem = replace(problem, **{name: getattr(old, name) for name in _SIDEBAR})
    if earlier := _corrected(state, upload):
        upload.compare_with(earlier)
    spare = rhs.spare_after(state, upload)
    return replace(
        change(state, problem), complaints=tuple(complaints), form=Form(), spare_rhs=spare
    )


def _corrected(state: State, upload: Upload) -> Upload | None:
    """Return the last system of these shapes, unless one of another size has come between."""
    uploads = (known.upload for known in state.known_problems if known.upload)
    request = upload.request
    for old in () if request.is_sample else uploads:
        if old.request.is_sample:
            continue
        if old.n != upload.n:
            break
        is_other_file = old.request.data != request.data or old.request.rhs != request.rhs
        if is_other_file and old.columns == upload.columns:
            return old
    return None


def _is_same_matrix(problem: Problem, upload: Upload) -> bool:
    """Tell whether the upload is the problem's own matrix, read again for the sake of b."""
    old = own_request(problem)
    if old is None or old == upload.request:
        return False
    is_same_file = rhs.with_rhs(old, None) == rhs.with_rhs(upload.request, None)
    # The length of b may have decided between two readings of the file.
    return is_same_file and (
        not problem.upload or problem.upload.system.reading == upload.system.reading
    )
