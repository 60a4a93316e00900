"""The form that takes a file, pasted text or a sample, and makes it the current problem."""

from dataclasses import replace
from html import escape
from typing import Any

import streamlit as st

from darboux.base import InputError, quote, split_list
from pages.model.forms import FORMS
from pages.model.limits import UPLOAD_BYTES
from pages.model.problem_file import open_file, problem_file, restore_problem
from pages.model.samples import SAMPLES
from pages.model.upload import ReadRequest
from pages.model.upload_problem import problem_from_upload
from pages.widgets import messages, session
from pages.widgets.read_as import read_as_control
from pages.widgets.scrolling import ask_to_scroll, scroll_to

_MEGABYTES = UPLOAD_BYTES // 10**6
_FORM_LINES = 6


def upload_form() -> None:
    """Draw the form, and read what was given. A bad file leaves the problem as it was."""
    files, paste = st.tabs(["Upload", "Paste"])
    with files:
        left, right = st.columns([3, 2])
        left.file_uploader(
            "The matrix A, or [A | b]",
            key="matrix-file",
            max_upload_size=_MEGABYTES,
            on_change=_uploaded,
            help="CSV or text, a spreadsheet, Matrix Market, Harwell–Boeing, triplets, .npy, .npz "
            "or .mat, also inside .gz, .tar.gz or .zip; or a problem file.",
        )
        right.file_uploader(
            "b, if it has a file of its own",
            key="rhs-file",
            max_upload_size=_MEGABYTES,
            on_change=_uploaded_rhs,
        )
    with paste, st.form("paste", border=False):
        left, right = st.columns([3, 2])
        left.text_area(
            "From a spreadsheet, MATLAB, Python, Mathematica or LaTeX, or as equations",
            key="matrix-text",
            persist_state="session",
            placeholder="[4 1 0; 2 5 1; 1 2 6]",
        )
        right.text_area(
            "b, if it is not the last column",
            key="rhs-text",
            placeholder="5, 8, 9",
            persist_state="session",
        )
        st.form_submit_button("Solve", type="primary", on_click=_pasted)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Or try", width="content")
        for title in SAMPLES:
            st.button(title, on_click=_sampled, args=(title,))
    _take_from_link()
    _read()
    _show_forms()


def refused_request() -> ReadRequest | None:
    return st.session_state.request if st.session_state.get("refusal") else None


def read_again(request: ReadRequest | None = None, **changes: Any) -> None:
    """Read a file in another way: by default the latest one, good or bad."""
    if request := request or st.session_state.get("request"):
        _queue_read(replace(request, **changes))


def _queue_read(request: ReadRequest) -> None:
    st.session_state.update(request=request, waiting=True, refusal=None)


def _rhs_file() -> bytes | None:
    file = st.session_state.get("rhs-file")
    return file.getvalue() if file else None


def _uploaded() -> None:
    if file := st.session_state["matrix-file"]:
        _queue_read(ReadRequest(file.name, file.getvalue(), _rhs_file()))
    else:
        st.session_state.refusal = None


def _uploaded_rhs() -> None:
    read_again(rhs=_rhs_file())


def _pasted() -> None:
    text, rhs = st.session_state["matrix-text"], st.session_state["rhs-text"]
    _queue_read(ReadRequest("pasted text", text, rhs if rhs.strip() else None))


def _sampled(title: str) -> None:
    name, make = SAMPLES[title]
    _queue_read(ReadRequest(name, make()))


def _show_forms() -> None:
    with (
        st.expander("One matrix, written in six ways", expanded=not session.problem().upload),
        st.container(horizontal=True, key="forms"),
    ):
        for title, text in FORMS.items():
            with st.container(width="content", gap="xsmall"):
                st.button(
                    messages.plain(title),
                    icon=":material/play_arrow:",
                    on_click=_tried,
                    args=(text,),
                )
                lines = text.splitlines()
                shown = lines if len(lines) <= _FORM_LINES else [*lines[: _FORM_LINES - 1], "⋮"]
                st.html("<pre>" + escape("\n".join(shown)) + "</pre>")


def _tried(text: str) -> None:
    """Solve an example, and leave it under Paste to be changed, unless the user's text is there."""
    if st.session_state.get("matrix-text", "") in ("", *FORMS.values()):
        st.session_state["matrix-text"] = text
    _queue_read(ReadRequest("example", text))


def _take_from_link() -> None:
    """A small upload comes back from a reload or a link as a typed grid. Solve it again."""
    viewer, problem = session.viewer(), session.problem()
    if not viewer.link_is_new or problem.matrix != "typed" or viewer.complaints:
        return
    if problem.reordered:
        st.info(
            "The link holds your matrix after reordering, so x would come in another order. "
            "Open your file again for the answer."
        )
    elif problem.rhs in ("known", "typed"):
        b = "\n".join(split_list(problem.b)) if problem.rhs == "typed" else None
        # The reading stays when Back leads to another link, so its name must still hold then.
        _queue_read(ReadRequest("matrix from a link", problem_file(problem), b))


def _read() -> None:
    state = st.session_state
    if state.get("waiting"):
        news = st.empty()
        try:
            with st.spinner("Reading and solving", show_time=True):
                upload, options = open_file(state.request)
                upload.solve(lambda sentence: news.caption(messages.plain(sentence)))
                problem, complaints = (
                    restore_problem(upload, options)
                    if options is not None
                    else (problem_from_upload(upload, session.problem()), [])
                )
                session.adopt(problem)
                session.viewer().complaints = complaints
                ask_to_scroll()
        except InputError as error:
            state.refusal = f"{quote(state.request.name, 60)} was not read. {error}"
            ask_to_scroll()
        state.waiting = False
        st.rerun()  # The sidebar still shows the previous problem.
    if request := refused_request():
        with st.container(key="refused"):
            messages.error(f"{state.refusal} The previous problem is still in place.")
        read_as_control(
            request,
            request.options.choice,
            "refused-as",
            lambda new: read_again(request, options=new),
        )
        scroll_to("refused")
