"""The frame around every page: navigation, the sidebar and the URL."""

import streamlit as st

from pages.widgets import messages, session, slides
from pages.widgets.frame import frame
from pages.widgets.sidebar import sidebar

page = st.navigation(
    [
        st.Page("gamma_table.py", title="γ table", default=True),
        st.Page("factors.py", title="Factors"),
        st.Page("residual.py", title="Solve and residual"),
        st.Page("stability.py", title="Stability lab"),
        st.Page("eigenvalues.py", title="Eigenvalues"),
        st.Page("solve.py", title="Solve your matrix"),
        st.Page("lessons.py", title="Lessons"),
        st.Page("method.py", title="The method"),
    ],
    position="top",
)
st.set_page_config(f"{page.title} · Darboux", layout="wide", initial_sidebar_state="auto")

session.read_url(page.url_path)
slides.follow()
session.write_url(page.url_path)
if page.url_path not in ("lessons", "method"):  # These pages have their own problems.
    sidebar()
frame(page.title if page.url_path else "The Darboux factorization")
complaints = st.container()
page.run()

# A page finds the bad values among its own options only as it runs.
with complaints:
    if session.viewer().complaints:
        messages.warning(*session.viewer().complaints)
session.write_url(page.url_path)
