"""My work: saving, opening and forgetting what the browser keeps."""

from functools import partial

import streamlit as st

from darboux.base import InputError, count, quote
from pages.model.limits import WORK_BYTES
from pages.state import tab, work
from pages.widgets import messages, session, storage
from pages.widgets.downloads import download

_FAULTS = {
    "withheld": "This browser withholds its storage, so a reload would lose your work.",
    "full": "This browser’s storage is full, so your latest work will not be here tomorrow.",
}


def has_work() -> bool:
    own = work.work_of(session.state())
    return bool(own.trials or own.matrices or own.slides or session.viewer().forgotten)


def my_work() -> None:
    folder = st.expander("My work: save, open, forget", key="my-work", on_change="rerun")
    if not folder.open:
        return
    own, viewer = work.work_of(session.state()), session.viewer()
    with folder:
        keeper = "tab" if storage.status().fault else "browser"
        st.caption(f"This {keeper} keeps {_counted(own)}. A file takes them to another computer.")
        if own.trials or own.matrices or own.slides:
            _save_button("sidebar")
            st.button("Forget my work", icon=":material/delete:", on_click=_forget)
        elif forgotten := viewer.forgotten:
            st.button("Bring it back", on_click=session.dispatch, args=(work.add, forgotten))
        # A new key empties the field, so that the same file can be opened again.
        key = f"work-file-{viewer.work_files}"
        st.file_uploader(
            "Open saved work",
            key=key,
            max_upload_size=WORK_BYTES // 10**6,
            on_change=_open,
            args=(key,),
        )
        if viewer.work_message:
            viewer.work_message()
            viewer.work_message = None


def storage_notice() -> None:
    """Say so if work cannot be kept. Those who have none to lose are not troubled."""
    status = storage.status()
    has_upload_at_risk = status.fault == "withheld" and tab.has_uploads(session.state())
    is_at_risk = status.fault and (has_work() or has_upload_at_risk)
    if not (is_at_risk or status.damaged) or session.is_presenting():
        return
    unread = count(status.damaged, "entry", "entries")
    damaged = f"The work that this browser stored is damaged: {unread} could not be read."
    messages.warning(_FAULTS.get(status.fault, damaged))
    with st.container(horizontal=True):
        _save_button("notice")
        if status.damaged:
            st.button("Discard what cannot be read", on_click=storage.reset)


def _counted(own: work.Work) -> str:
    trials = count(sum(not trial.is_removed for trial in own.trials), "trial")
    matrices = count(len(own.matrices), "typed matrix", "typed matrices")
    return f"{trials}, {matrices} and {count(len(own.slides), 'slide')}"


def _save_button(place: str) -> None:
    def text() -> str:
        return work.as_file(work.work_of(session.state()))

    download("Save my work", text, "darboux-work.json", key=f"work-{place}")


def _forget() -> None:
    session.viewer().forgotten = work.work_of(session.state())
    session.dispatch(work.forget)
    storage.reset()


def _open(key: str) -> None:
    if not (file := st.session_state[key]):
        return
    session.viewer().work_files += 1
    try:
        found = work.read_file(file.getvalue())
    except InputError as error:
        say, sentence = messages.error, f"{quote(file.name)} was not opened. {error}"
    else:
        session.dispatch(work.add, found)
        say = messages.success
        sentence = f"Opened {_counted(found)}. See the lab, the Matrix menu and Teach."
        if found.damaged:
            unread = count(found.damaged, "damaged entry", "damaged entries")
            say, sentence = messages.error, f"{sentence} Left out: {unread}."
    session.viewer().work_message = partial(say, sentence)
