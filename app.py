"""Entry point: `streamlit run app.py`."""

import sys
from pathlib import Path

import streamlit as st

from pages.player.assets import ROUTE

# A redraw hands over the interpreter many times. While another viewer's long loop runs, it would
# wait Python's usual 5 ms each time.
sys.setswitchinterval(0.0005)

# With st.navigation in this file, a cold server would answer deep links from pages/ without it.
app = st.App(Path(__file__).parent / "pages" / "_shell.py", routes=[ROUTE])
