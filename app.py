"""Entry point: `streamlit run app.py`."""

from pathlib import Path

import streamlit as st

# With st.navigation in this file, a cold server would answer deep links from pages/ without it.
app = st.App(Path(__file__).parent / "pages" / "_shell.py")
