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
    _mount("player", content, place, in_link=True)


def _mount(name: str, content: dict[str, Any], place: dict[str, Any], in_link: bool) -> None:
    component = st.components.v2.component("player", css=stylesheet(), js=javascript("streamlit"))
    links_opened = session.viewer().links_opened
    data = {
        "name": name,
        "content": content,
        "place": place,
        "opened": links_opened,
        "inLink": in_link,
    }
    component(key=name, data=data)
