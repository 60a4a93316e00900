"""The address bar. What the browser did to it becomes an event, and the state is written back."""

from urllib.parse import urlencode

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pages.model import link
from pages.model.deck import IN_TAB
from pages.state import events
from pages.state.links import open_link
from pages.state.state import page_options
from pages.widgets import session, storage
from pages.widgets.assets import asset


def read(page: str) -> None:
    """Turn a first visit, Back, a link or a click in the navigation into its event."""
    viewer = session.viewer()
    query = [(name, text) for name in st.query_params for text in st.query_params.get_all(name)]
    is_first, has_moved = viewer.page is None, page != viewer.page
    if is_first and ("private" in dict(query) or dict(query).get("deck", "").startswith(IN_TAB)):
        storage.wait_for_tab()
    if has_moved:
        for _ in range(len(viewer.queries) - 1):
            viewer.queries.popleft()
    is_from_history = _is_back_or_forward()
    # Right after an edit, the browser may still report a query from before it.
    is_link = query and (dict(query) not in viewer.queries or is_from_history)
    if is_first or is_from_history:
        viewer.arrivals += 1
    if is_first or is_link:
        session.dispatch(open_link, page, query)
        viewer.fields.forget_mistakes()
    elif has_moved:
        session.dispatch(events.switch_page, page)
    viewer.page = page
    if is_first and viewer.state.complaints:
        # After a restart the widgets may be those of an upload that is gone.
        viewer.fields.distrust()
    if viewer.state.page != page:  # An event has led to another page.
        st.switch_page(f"{viewer.state.page or 'gamma_table'}.py")


def write() -> None:
    """Send the state's address. `address.js` adds the player's place as it is by now."""
    _send("address")
    _run_on_reconnecting()


def correct() -> None:
    """Send the address again if the page has changed the state as it ran."""
    if _query() != session.viewer().queries[-1]:
        _send("corrected-address")


def _query() -> dict[str, str]:
    return link.to_address(session.problem()) | page_options(session.state())


def _send(key: str) -> None:
    viewer, query = session.viewer(), _query()
    is_new = not viewer.queries or viewer.queries[-1] != query
    if is_new:
        viewer.queries.append(query)
        viewer.addresses_sent += 1
    if is_new or st.query_params.to_dict() != query:
        st.query_params.from_dict(query)  # The browser sends this copy back with every run.
    data = {
        "page": viewer.state.page,
        "query": urlencode(query),
        "opened": viewer.state.links_opened,
        "arrivals": viewer.arrivals,
        "serial": viewer.addresses_sent,
    }
    st.components.v2.component("address", js=asset("address.js"))(key=key, data=data)


@st.fragment(run_every=24 * 3600)
def _run_on_reconnecting() -> None:
    """With a timed fragment on the page, the browser asks a restarted server for a run at once.

    Otherwise the first click would reach a session that has never drawn its button.
    """


def _is_back_or_forward() -> bool:
    """Streamlit has no public way to ask this. If its name moves, the app still runs."""
    return bool(getattr(get_script_run_ctx(), "is_history_navigation", False))
