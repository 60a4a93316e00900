"""The form that takes a file, pasted text or a sample. It shows the system that it gave."""

import logging
from collections.abc import Callable
from dataclasses import replace
from html import escape
from typing import Any

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from darboux.base import AmbiguousInputError, InputError, LayoutError, count, quote
from darboux.reading import reporting
from pages.model.limits import UPLOAD_BYTES
from pages.model.problem_file import open_file
from pages.model.upload import ReadRequest
from pages.model.upload_problem import own_request
from pages.state.menu import own_titles
from pages.state.state import File, Rhs, State, menu_key
from pages.upload import events, memory
from pages.upload.pointing import offer_pointing
from pages.upload.question import ask
from pages.upload.rhs import form_rhs, is_in_use, rhs_in_use, with_waiting_rhs
from pages.upload.samples import FORMS, SAMPLES
from pages.widgets import controls, messages, session
from pages.widgets.fields import Binding
from pages.widgets.scrolling import ask_to_scroll
from pages.widgets.sidebar import matrix_menu

_MEGABYTES = UPLOAD_BYTES // 10**6
_FORM_LINES = 6
_NO_MEMORY = "The server has too little memory for it. Use a smaller system."
_OWN_FAULT = "This is a fault in Darboux, not in the file. Point at A and b, or save them as CSV."


def upload_form() -> None:
    request = events.latest_request(session.state())
    files, paste = st.tabs(["Upload", "Paste"])
    with files:
        _files(request)
    with paste, st.form("paste", border=False):
        _texts(request if request and request.origin in ("paste", "form") else None)
    if not refused_request() and (b := rhs_in_use(session.problem())):
        event, look = (events.drop_rhs, b), ":material/close:"
        st.button("Go on without this b", icon=look, on_click=session.dispatch, args=event)
    titles = own_titles(session.state())
    if titles.keys() - {menu_key(session.problem())}:
        matrix_menu("Your matrices", titles, placeholder="Return to one")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="samples"):
        st.markdown("Or try", width="content")
        for title in SAMPLES:
            st.button(title, on_click=_sampled, args=(title,))
    st.caption(
        "Your file goes to this app’s server, where no other viewer sees it. It is kept for this "
        "tab alone, also through a reload. Only **Copy link** puts it into a link."
    )


def show_unfinished() -> None:
    """Show what the form was given and has not used: a refused file, and a b."""
    request, refusal, _ = session.state().form
    if request and refusal:
        _show_refusal(request, refusal)
    else:
        _show_spare_rhs()


def _show_spare_rhs() -> None:
    state = session.state()
    spare = state.spare_rhs
    if not spare or is_in_use(state.problem, spare):
        return
    name = f"The b from {quote(spare.name, 60)}" if spare.name else "The b that you typed or pasted"
    request = events.latest_request(state)
    is_given = request is not None and request.rhs == spare.data and bool(state.form.refusal)
    waits = "is kept for the next A" if is_given else "waits for its matrix"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        messages.info(f"{name} {waits if spare.is_waiting else 'is set aside'}.")
        if request and not is_given:
            st.button("Use this b", on_click=session.dispatch, args=(events.give_rhs, spare))
        st.button("Drop it", on_click=session.dispatch, args=(events.drop_rhs, spare))


def _show_refusal(request: ReadRequest, error: InputError) -> None:
    """A fault in the user's own parts is shown beside them."""
    own = own_request(session.problem())
    is_about_b = own is not None and own.data == request.data and request.rhs is not None
    if isinstance(error, AmbiguousInputError):
        ask(request, error)
    elif is_about_b and not request.options.parts:
        b = quote(request.rhs_name, 60) if request.rhs_name else "This b"
        messages.error(f"{b} does not go with {quote(request.name, 60)}. {error}")
        return _show_spare_rhs()
    elif not request.options.parts:
        names = " with ".join(quote(x, 60) for x in (request.name, request.rhs_name) if x)
        remedy = " Or point at A and b below." if isinstance(error, LayoutError) else ""
        kept = " The previous problem is still in place." if own else ""
        messages.error(f"{names} was not read. {error}{remedy}{kept}")
    _show_spare_rhs()
    if request.origin not in ("grid", "link") and not isinstance(error, memory.NoRoomError):
        offer_pointing(request, error)


def refused_request() -> ReadRequest | None:
    form = session.state().form
    return form.request if form.refusal else None


def read_waiting_system() -> None:
    """Read and solve what the form was given. A bad file leaves the problem as it was."""
    request, refusal, *_ = session.state().form
    if request is None or refusal:
        return
    news = st.empty()

    def tell(sentence: str) -> None:
        news.caption(messages.plain(sentence))

    try:
        with (
            st.spinner("Reading and solving", show_time=True),
            reporting(tell),
            memory.turn(request.size, tell),
        ):
            request = with_waiting_rhs(session.state(), request)
            upload, options = open_file(request)
            with memory.turn(upload.size, tell):  # Only now is the matrix's size known.
                upload.solve(tell)
                session.dispatch(events.load, upload, options)
    except InputError as error:
        session.dispatch(events.refuse, request, error)
    except MemoryError:
        session.dispatch(events.refuse, request, InputError(_NO_MEMORY))
    except Exception:  # Otherwise the request would wait, and fail again in every run.
        logging.getLogger(__name__).exception("A file could not be read.")
        session.dispatch(events.refuse, request, InputError(_OWN_FAULT))
    ask_to_scroll()
    st.rerun()  # The frame still shows the previous problem.


def _files(request: ReadRequest | None) -> None:
    matrix = (
        File(request.name, request.data) if request and isinstance(request.data, bytes) else None
    )
    b = form_rhs(session.state())
    rhs = File(b.name, b.data) if b and isinstance(b.data, bytes) else None
    _uploader(
        "The matrix A, or [A | b]",
        "matrix-file",
        matrix,
        events.give_matrix_file,
        help="CSV or text, a spreadsheet, Matrix Market, Harwell–Boeing, triplets, .npy, .npz "
        "or .mat, also inside .gz, .tar.gz or .zip; or a problem file.",
    )
    _uploader("b, if it has a file of its own", "rhs-file", rhs, events.give_rhs_file)


def _uploader(
    label: str,
    name: str,
    file: File | None,
    event: Callable[[State, File | None], State],
    help: str | None = None,
) -> None:
    """An uploader keeps its file while that is in use. The server can empty it, but not fill it."""

    def as_file(given: Any) -> File | None:
        return File(given.name, given.getvalue()) if given else None

    def give(state: State, given: File | None) -> State:
        try:
            memory.check_room(len(given.data) if given else 0)
        except memory.NoRoomError as error:
            return replace(state, complaints=(f"The file was not read. {error}",))
        return event(state, given)

    last = session.viewer().fields.get(name)
    is_held = last is not None and not last.is_outdated and last.value == file
    shown = controls.draw_anew(Binding(name, file if is_held else None, give, as_file))
    if last and last is not shown and isinstance(last.held, UploadedFile):
        _release(last.held.file_id)
    st.file_uploader(label, key=shown.key, max_upload_size=_MEGABYTES, help=help)


def _release(file_id: str) -> None:
    """Streamlit would keep the file of an uploader that was replaced until the session ends."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def _texts(request: ReadRequest | None) -> None:
    def area(label: str, name: str, text: object, placeholder: str) -> str:
        # The button Solve is the event, so an edit of the text is none.
        shown = controls.draw(Binding(name, text if isinstance(text, str) else "", lambda s, _: s))
        st.text_area(label, shown.held, key=shown.key, placeholder=placeholder)
        return shown.key

    matrix = area(
        "From a spreadsheet, MATLAB, Python, Mathematica or LaTeX, or as equations",
        "matrix-text",
        request.data if request else None,
        "[4 1 0; 2 5 1; 1 2 6]",
    )
    b = form_rhs(session.state())
    rhs = area("b, if it is not the last column", "rhs-text", b and b.data, "5, 8, 9")
    st.form_submit_button("Solve", type="primary", on_click=_pasted, args=(matrix, rhs))


def _pasted(matrix_key: str, rhs_key: str) -> None:
    session.dispatch(events.paste, st.session_state[matrix_key], st.session_state[rhs_key])


def ask_for_rhs() -> None:
    def give() -> None:
        if (text := st.session_state["asked-b"]).strip():
            session.dispatch(events.give_rhs, Rhs("", text))

    n = session.problem().n
    lack = "This A has no b yet" if session.state().spare_rhs else "No b was given"
    messages.info(f"{lack}. Upload it, or paste its {count(n, 'number')} here.")
    with (
        st.form("ask-for-b", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="center"),
    ):
        st.text_area(
            "The right-hand side b",
            key="asked-b",
            height=68,
            label_visibility="collapsed",
            placeholder="b, as a column or a row",
        )
        st.form_submit_button("Solve for this b", type="primary", on_click=give)


def _sampled(title: str) -> None:
    name, make = SAMPLES[title]
    session.dispatch(events.ask_to_read, ReadRequest(name, make(), origin="sample"))


def show_forms(is_open: bool) -> None:
    # A new key replaces the folder at once. Sliding shut, it would pull the reading out of view.
    with (
        st.expander("One matrix, written in six ways", is_open, key=f"six-ways-{is_open}"),
        st.container(horizontal=True, key="forms"),
    ):
        for title, text in FORMS.items():
            with st.container(width="content", gap="xsmall"):
                st.button(
                    messages.plain(title),
                    icon=":material/play_arrow:",
                    on_click=session.dispatch,
                    args=(events.ask_to_read, ReadRequest("example", text, origin="form")),
                )
                lines = text.splitlines()
                shown = lines if len(lines) <= _FORM_LINES else [*lines[: _FORM_LINES - 1], "⋮"]
                st.html("<pre>" + escape("\n".join(shown)) + "</pre>")
