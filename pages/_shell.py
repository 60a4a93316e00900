"""The frame around every page. A run takes in the viewer's events, and then draws their state."""

from contextlib import nullcontext
from typing import Literal

import streamlit as st

from pages.model.options import PAGES
from pages.player.presenter import presenter
from pages.upload.form import read_waiting_system
from pages.widgets import address, messages, session, slides, storage
from pages.widgets.frame import frame
from pages.widgets.my_work import storage_notice
from pages.widgets.sidebar import sidebar


def _page(path: str, visibility: Literal["visible", "hidden"] = "visible") -> st.Page:
    script = f"{path or 'gamma_table'}.py"
    return st.Page(script, title=PAGES[path], default=not path, visibility=visibility)


main = [_page(path) for path in ("", "factors", "residual", "stability", "solve")]
learn = [_page(path) for path in ("lessons", "method", "eigenvalues")]
page = st.navigation({"": [*main, _page("worksheet", "hidden")], "Learn": learn}, position="top")
st.set_page_config(f"{page.title} · Darboux", layout="wide", initial_sidebar_state="auto")

session.adopt_edits()
address.read(page.url_path)
hidden = st.container(key="hidden")
with hidden:
    address.write()
    session.open_outbox()

has_sidebar = page.url_path not in ("solve", "lessons")  # It would not steer these.
if has_sidebar:
    sidebar()
frame(page.title if page.url_path else "The Darboux factorization", has_sidebar, presenter)
# `deck/fit.js` scales a slide to the screen.
with st.container(key="slide") if slides.current() else nullcontext():
    notices = st.container()
    with notices:
        read_waiting_system()
    page.run()

# A page finds the bad values among its own options only as it runs.
if complaints := session.state().complaints:
    with notices:
        messages.warning(*complaints)
with notices:
    storage_notice()
# After a restart of the server, the first edit shows only once its widget is drawn.
if session.adopt_edits():
    st.rerun()
with hidden:
    address.correct()
    storage.keep_in_step()
    session.viewer().fields.draw_receipt()
