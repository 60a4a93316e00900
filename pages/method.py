"""The method in our own words, its cost, and the paper's errata."""

import re
from pathlib import Path

import streamlit as st

from darboux.base import short
from darboux.factor import lu_operations, solve_operations, split_operations, trimmed_product
from pages.figures import matrices
from pages.figures.cost import WIDTHS, N, cost_chart, counts
from pages.figures.palette import GUIDE, lower_colour
from pages.player.component import show_player
from pages.player.tour import example
from pages.widgets import session, slides
from pages.widgets.chart import chart


def show() -> None:
    text = (Path(__file__).parent / "course" / "method.md").read_text("utf-8")
    figures = {"network": _network, "peeling": _peeling, "chart": _cost, "link": _link}
    figures["counts"] = _counts
    if slide := slides.current():
        return figures[slide.part]()
    first, *rest = re.split(r"<!-- the (\w+) -->", text)
    st.write(first)
    for name, after in zip(rest[::2], rest[1::2], strict=True):
        figures[name]()
        st.write(after)


def _counts() -> None:
    A = session.built_problem().A
    lu, split = lu_operations(A.n, A.p, A.q), split_operations(A.n, A.p, A.q)
    solve = solve_operations(A.n, A.p, A.q)
    st.markdown(
        f"For **N = {A.n:,}, p = {A.p}, q = {A.q}**, counting each +, −, × and ÷:\n"
        f"- Band LU takes **{lu:,}** operations to factor if no rows are exchanged, "
        f"and **{solve[0]:,}** for each b.\n"
        f"- This method takes **{lu + split:,}** to factor, and **{solve[1]:,}** for each b."
    )


def _network() -> None:
    show_player("figure", {})
    st.caption("An example with p = 3. Point at a cell, or at an entry of L, to see its paths.")


def _peeling() -> None:
    _, f = example()
    parts = [
        ("L", trimmed_product(f, f.p, f.n), GUIDE),
        ("L⁽¹⁾", trimmed_product(f, 1, f.n), lower_colour(1)),
        ("T", trimmed_product(f, f.p, f.n, skip=1), GUIDE),
    ]
    tables = (
        f'<div class="named"><span>{name} =</span>'
        f"{matrices.corner(A.toarray(), (f.n, f.n), name, colour)}</div>"
        for name, A, colour in parts
    )
    st.html(f'<div class="scene preview">{"".join(tables)}</div>')


def _cost() -> None:
    paper, _, peeling, lu = (values[-1] for values in counts().values())
    alt = "Operations against p, for three algorithms and the paper’s count"
    chart(cost_chart(), "cost", alt, f"Any banded matrix with N = {N} and q = 1.", fitted=True)
    st.write(
        "**Peeling** splits off one bidiagonal factor at a time, and never lists the paths. "
        "All but the printed count are this app’s own +, −, × and ÷. "
        f"At N = {N} and p = {WIDTHS[-1]}, band LU takes {lu:,} operations. "
        f"Splitting its L then takes another {peeling:,} by peeling. The paper’s formula takes "
        f"{paper:,}, which is {short(paper / peeling, 2)} times as many."
    )


def _link() -> None:
    st.page_link("eigenvalues.py", label="See it beside NumPy", icon=":material/arrow_forward:")


with st.container(width="stretch" if session.is_presenting() else 820, key="method"):
    show()
