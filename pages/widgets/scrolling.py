"""Bringing the result of a click into view, once."""

from uuid import uuid4

import streamlit as st

from pages.widgets import session


def ask_to_scroll() -> None:
    session.viewer().scroll_mark = uuid4().hex


def scroll_to(key: str, edge: str = "start") -> None:
    """Scroll to the container with this key, if a click has asked for that."""
    if mark := session.viewer().scroll_mark:
        session.viewer().scroll_mark = ""
        scroll = f"document.querySelector('.st-key-{key}')?.scrollIntoView({{block: '{edge}'}})"
        # The mark makes each script a new one, which the browser then runs.
        st.html(f"<script>/* {mark} */ {scroll}</script>", unsafe_allow_javascript=True)
