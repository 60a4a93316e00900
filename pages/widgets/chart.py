"""Showing a figure, with the menu that downloads it."""

import re
import textwrap
from copy import deepcopy
from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from pages.figures.charts import Spec
from pages.figures.numbers import figure_csv
from pages.figures.palette import DARBOUX
from pages.widgets import downloads, session
from pages.widgets.assets import asset

# The browser writes the theme into this. Streamlit's own template adds only colours that no figure
# here uses, and copying it would be half of the cost of a chart.
_TEMPLATE = {
    "data": {"scatter": [{"marker": {"line": {"width": 0}}}]},
    "layout": {"colorway": [DARBOUX]},
}
_MENU = """
<details>
  <summary title="Download this chart">
    <svg viewBox="0 0 16 16" aria-hidden="true">
      <path d="M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10"/>
    </svg>
    Download
  </summary>
  <div>
    <button value="svg">SVG</button>
    <button value="png">PNG</button>
    <button value="csv">CSV</button>
  </div>
</details>
"""
_LINE, _LONGEST_NAME = (
    112,
    70,
)  # A line of a picture's title and a file's name have so many letters.


def chart(
    figure: Spec, key: str, alt: str, about: str, *, fitted: bool = False, **config: Any
) -> None:
    """Show a figure. presenting.css sizes `fitted` charts.

    Screen readers get `alt`, whose first sentence is also the title of a download. Below that
    title stands `about`, which names the problem.
    """
    options = {"displayModeBar": False, **config}
    shown = _for_plotly(figure)
    if fitted and session.is_presenting():
        with st.container(key=f"fitted-{key}", height=shown.layout.height, border=False):
            st.plotly_chart(shown, key=key, config=options, alt=alt, height="stretch")
        return
    with st.container(key=f"chart-{key}", gap=None):
        st.plotly_chart(shown, key=key, config=options, alt=alt)
        if not session.is_presenting():
            _download_menu(figure, key, alt.split(". ")[0].rstrip(". "), about)


def _for_plotly(figure: Spec) -> go.Figure:
    size = 18 if session.is_presenting() else 13
    layout = deepcopy(figure["layout"])
    layout["legend"]["font"] = layout["font"] = {"size": size}
    for name in [name for name in layout if name.startswith(("xaxis", "yaxis"))]:
        layout[name]["tickfont"] = layout[name]["title"]["font"] = {"size": size}
        layout[name]["title"]["standoff"] = size - 3
    layout["height"] = round(layout["height"] * (1.25 if session.is_presenting() else 1))
    layout["template"] = _TEMPLATE
    data = [{name: x for name, x in trace.items() if name != "numbers"} for trace in figure["data"]]
    # Plotly's validation would take longer than all the mathematics of a page.
    return go.Figure({"data": data, "layout": layout}, _validate=False)


def _download_menu(figure: Spec, key: str, title: str, about: str) -> None:
    words = re.findall(r"[a-z0-9]+", f"{key} {about.partition('. ')[0]}".lower())
    name = "-".join(words)[:_LONGEST_NAME].rstrip("-")
    # Plotly would take tags in a file's name for its own markup.
    lines = [escape(line, quote=False) for line in (title, *textwrap.wrap(about, _LINE))]
    menu = st.components.v2.component(
        "export", html=_MENU, css=asset("export.css"), js=asset("export.js")
    )
    data = {"title": lines, "name": name}
    if menu(key=f"export-{key}", data=data, on_csv_change=lambda: None).csv:
        downloads.send(f"{name}.csv", figure_csv(figure))
