"""The frame around every page. A run takes in the viewer's events, and then draws their state."""

import streamlit as st

from pages.upload.form import read_waiting_system
from pages.widgets import address, messages, session, storage
from pages.widgets.frame import frame
from pages.widgets.my_work import storage_notice
from pages.widgets.sidebar import sidebar

page = st.navigation(
    {
        "": [
            st.Page("gamma_table.py", title="γ table", default=True),
            st.Page("factors.py", title="Factors"),
            st.Page("residual.py", title="Residual"),
            st.Page("stability.py", title="Stability lab"),
            st.Page("solve.py", title="Solve your matrix"),
        ],
        "Learn": [
            st.Page("lessons.py", title="Lessons"),
            st.Page("method.py", title="The method"),
            st.Page("eigenvalues.py", title="Eigenvalues"),
        ],
    },
    position="top",
)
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
frame(page.title if page.url_path else "The Darboux factorization", has_sidebar)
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
