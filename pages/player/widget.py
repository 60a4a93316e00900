"""The player as a Streamlit component."""

from typing import Any

import streamlit as st

from pages.model import link
from pages.player.assets import javascript, stylesheet
from pages.widgets import session


def player(content: dict[str, Any]) -> None:
    """Show the current problem's tables, from the place that the link names."""
    tables = {table["side"]: table for table in content["tables"]}
    side = session.option("side", "lower", link.one_of(tables))
    order = session.option("order", "row", link.one_of(("row", "diagonal")))
    total = len(tables[side]["orders"][order])
    place = {
        "side": side,
        "order": order,
        "step": session.option("step", 1, link.whole(0, total)),
        "predict": session.option("predict", "0", link.one_of(("0", "1"))) == "1",
    }
    component = st.components.v2.component("player", css=stylesheet(), js=javascript("streamlit"))
    data = {"content": content, "place": place, "opened": session.viewer().links_opened}
    component(key="player", data={"name": "player", **data})
