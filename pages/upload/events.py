"""The events of the upload form. A new A brings its own b, or none."""

from dataclasses import replace
from typing import Any

from darboux.base import InputError
from pages.model.problem import Problem
from pages.state.state import File, Form, State, change
from pages.upload.problem import is_by_hand, own_request, problem_from_upload
from pages.upload.problem_file import restore_problem
from pages.upload.system import ReadRequest, Upload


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
    return _give_matrix(state, ReadRequest(file.name, file.data))


def give_rhs_file(state: State, file: File | None) -> State:
    request = latest_request(state)
    if request is None:
        return replace(state, form=Form(early_rhs=file))
    return ask_to_read(state, _with_rhs(request, file))


def paste(state: State, text: str, rhs: str) -> State:
    request = ReadRequest("pasted text", text, origin="paste")
    if not rhs.strip():
        return _give_matrix(state, request)
    both, last = replace(request, rhs=rhs), latest_request(state)
    is_left_over = last is not None and last.rhs == rhs and last.data != text
    return ask_to_read(state, request if is_left_over and not _takes_rhs(both) else both)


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
        problem = replace(
            old, matrix="upload", upload=upload, rhs=problem.rhs, b=problem.b, column=1
        )
    return replace(change(state, problem), complaints=tuple(complaints), form=Form())


def _give_matrix(state: State, request: ReadRequest) -> State:
    return ask_to_read(state, _with_rhs(request, state.form.early_rhs))


def _with_rhs(request: ReadRequest, file: File | None) -> ReadRequest:
    return replace(request, rhs=file.data if file else None, rhs_name=file.name if file else "")


def _takes_rhs(request: ReadRequest) -> bool:
    """Tell whether a corrected A still goes with the b that stands beside it in the form."""
    try:
        alone = replace(request, rhs=None).read()
    except InputError:
        return True  # A is refused anyway, and b stays in its field for the next try.
    try:
        request.read()
    except InputError:
        return False
    return alone.rhs is None


def _is_same_matrix(problem: Problem, upload: Upload) -> bool:
    """Tell whether the upload is the problem's own matrix, read again for the sake of b."""
    old = own_request(problem)
    if old is None or old == upload.request:
        return False
    is_same_file = _with_rhs(old, None) == _with_rhs(upload.request, None)
    # The length of b may have decided between two readings of the file.
    return is_same_file and (
        not problem.upload or problem.upload.system.reading == upload.system.reading
    )
