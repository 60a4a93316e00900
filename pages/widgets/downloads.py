"""Downloads. A click asks the server for the file, so the file holds every edit made before it.

Streamlit's own button would fetch the file of the last run, while the click still commits a field.
"""

from collections.abc import Callable
from uuid import uuid4

import streamlit as st

from pages.widgets.assets import asset

_KINDS = {
    "csv": "text/csv",
    "html": "text/html",
    "npz": "application/octet-stream",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "gz": "application/gzip",
}


def download(
    label: str, make: Callable[[], str | bytes], name: str, help: str | None = None, key: str = ""
) -> None:
    """Draw a button whose file is made only when it is asked for."""
    if button(label, key or name, help):
        with st.spinner("Making the file"):
            send(name, make())


def button(label: str, key: str, help: str | None = None) -> bool:
    return st.button(label, key=f"download-{key}", help=help, icon=":material/download:")


def send(name: str, data: str | bytes) -> None:
    """Hand a file to the browser, through a hidden button that a script presses."""
    key, kind = f"outgoing-{uuid4().hex}", _KINDS.get(name.rpartition(".")[2], "text/plain")
    with st.container(key=key):
        st.download_button("Save", data, name, kind, key=f"file-{key}", on_click="ignore")
        press = st.components.v2.component("download", js=asset("download.js"))
        press(key=f"press-{key}", data={"key": key})
