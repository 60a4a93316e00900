"""Showing a figure."""

from copy import deepcopy
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from pages.figures.charts import Spec
from pages.figures.palette import DARBOUX
from pages.widgets import session

_BUTTONS = ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d", "sendChartToCloud"]
# The browser writes the theme into this. Streamlit's own template adds only colours that no figure
# here uses, and copying it would be half of the cost of a chart.
_TEMPLATE = {
    "data": {"scatter": [{"marker": {"line": {"width": 0}}}]},
    "layout": {"colorway": [DARBOUX]},
}


def chart(figure: Spec, key: str, alt: str, *, fitted: bool = False, **config: Any) -> None:
    """Show a figure. Screen readers get `alt`, and presenting.css sizes `fitted` charts."""
    size = 18 if session.is_presenting() else 13
    layout = deepcopy(figure["layout"])
    layout["legend"]["font"] = layout["font"] = {"size": size}
    for name in [name for name in layout if name.startswith(("xaxis", "yaxis"))]:
        layout[name]["tickfont"] = layout[name]["title"]["font"] = {"size": size}
        layout[name]["title"]["standoff"] = size - 3
    height = layout["height"] = round(layout["height"] * (1.25 if session.is_presenting() else 1))
    layout["template"] = _TEMPLATE
    options = {"displaylogo": False, "modeBarButtonsToRemove": _BUTTONS, **config}
    # Plotly's validation would take longer than all the mathematics of a page.
    unchecked = go.Figure({"data": figure["data"], "layout": layout}, _validate=False)
    if fitted and session.is_presenting():
        with st.container(key=f"fitted-{key}", height=height, border=False):
            st.plotly_chart(unchecked, key=key, config=options, alt=alt, height="stretch")
    else:
        st.plotly_chart(unchecked, key=key, config=options, alt=alt)
