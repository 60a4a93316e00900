"""The method in our own words, its cost, and the paper's errata."""

from pathlib import Path

import streamlit as st

from darboux.base import short
from pages.figures.cost import WIDTHS, N, cost_chart, counts
from pages.widgets import session
from pages.widgets.chart import chart


def show() -> None:
    text = (Path(__file__).parent / "course" / "method.md").read_text("utf-8")
    before, after = text.split("<!-- the chart -->")
    paper, _, peeling, lu = (values[-1] for values in counts().values())
    st.write(before)
    chart(cost_chart(), "cost", "Operations against p, for three algorithms and the paper’s count")
    st.write(
        "All but the printed count come from running this app’s own code and counting each "
        f"+, −, × and ÷. At N = {N} and p = {WIDTHS[-1]}, band LU takes {lu:,} operations. "
        f"Splitting its L then takes another {peeling:,} by peeling. The paper’s formula takes "
        f"{paper:,}, which is {short(paper / peeling, 2)} times as many."
    )
    payoff, errata = after.split("<!-- the link -->")
    st.write(payoff)
    st.page_link("eigenvalues.py", label="See it beside NumPy", icon=":material/arrow_forward:")
    st.write(errata)


with st.container(width="stretch" if session.is_presenting() else 820):
    show()
