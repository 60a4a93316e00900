"""The server's side of the browser's storage. `storage.js` reports news, which become events."""

from typing import Any
from weakref import WeakValueDictionary

import streamlit as st

from pages.model import link
from pages.state import tab, work
from pages.state.state import State
from pages.widgets import session
from pages.widgets.assets import asset

# Streamlit holds a session for two minutes after its tab has left, and a reload finds it here.
_SESSIONS = WeakValueDictionary[str, session.Viewer]()


def status() -> session.Storage:
    return session.viewer().storage


def all_states() -> list[State]:
    """Other threads add sessions meanwhile, so the references are copied in one step."""
    return [viewer.state for ref in _SESSIONS.valuerefs() if (viewer := ref())]


def wait_for_tab() -> None:
    """End the run if the tab has yet to say which uploads it has. Its answer starts the next."""
    if not status().has_heard:
        st.caption("Fetching what this tab has kept…")
        keep_in_step(is_waiting=True)
        st.stop()


def keep_in_step(is_waiting: bool = False) -> None:
    state, own = session.state(), status()
    _SESSIONS[own.key] = session.viewer()
    data = {
        "session": own.key,
        "isWaiting": is_waiting,
        "hasHeard": own.has_heard,
        "prefix": f"darboux-work-{work.FORMAT} ",
        "entries": session.cached(
            "entries",
            (state.trials, state.kept, tuple(state.slides.items())),
            lambda: work.entries_of(work.work_of(state)),
        ),
        "fault": own.fault,
        "resets": own.resets,
        "hasUploads": tab.has_uploads(state),
        "copy": "",
        "deck": tab.packed_deck(state),
    }
    # The address holds the other options, so only a new token needs a new copy.
    if private := tab.latest_private(state):
        data["copy"] = session.cached("copy", link.token(private), lambda: tab.packed(private))
    component = st.components.v2.component("storage", js=asset("storage.js"))
    component(key="storage", data=data, on_news_change=_hear)


def reset() -> None:
    own = status()
    own.resets, own.damaged = own.resets + 1, 0


def _hear() -> None:
    if not (news := st.session_state["storage"].get("news")):
        return
    own, changes = status(), news["changes"]
    stored = work.read_entries({key: entry for key, entry in changes.items() if entry is not None})
    removed = [key for key, entry in changes.items() if entry is None]
    session.dispatch(work.follow_storage, stored, removed)
    own.fault, own.damaged = news["fault"], stored.damaged
    if not own.has_heard:
        own.has_heard = True
        _take_over(news)


def _take_over(news: dict[str, Any]) -> None:
    """Take what the tab had in its earlier session."""
    if old := _SESSIONS.get(news.get("session") or ""):
        session.dispatch(tab.inherit, old.state)
        if old.storage.fault:
            session.dispatch(work.add, work.work_of(old.state))
    elif news.get("copy"):
        session.dispatch(tab.restore, news["copy"])
    session.dispatch(tab.restore_deck, news.get("deck") or "")
    # An earlier release kept the trials in the tab's own storage.
    earlier = {f"trial {k}": row for k, row in enumerate(news.get("trials") or [])}
    session.dispatch(work.add, work.read_entries(earlier))
