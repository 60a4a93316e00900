"""The question about a file that leaves its system open: the readings side by side."""

from dataclasses import replace
from html import escape

import streamlit as st

from darboux.base import AmbiguousInputError, quote
from darboux.reading import LoadedSystem, ReadOptions, Sheet
from pages.model.upload import ReadRequest, Upload
from pages.upload.events import read_again
from pages.upload.parts import part_name, places_of
from pages.upload.pictures import system_preview
from pages.upload.pointing import sheets_of
from pages.upload.sheet import SMALL, sheet_table, tint
from pages.widgets import messages, session

_MOST_NAMED = 7  # A wide band has more parts than a legend can list.


def ask(request: ReadRequest, question: AmbiguousInputError) -> None:
    choose = "Choose yours" if question.alternatives[1:] else "Use this reading if it is yours"
    st.header(messages.plain(f"Which system is in {quote(request.name, 60)}?"), anchor=False)
    messages.info(f"{question.reason} {choose}, or point at A and b below.")
    with st.container(horizontal=True, key="readings"):
        for system in question.alternatives:
            _card(request, system, system.doubts_besides(question.reason))


def _card(request: ReadRequest, system: LoadedSystem, doubt: str) -> None:
    k = system.number
    with st.container(border=True, width="content", gap="xsmall", key=f"reading-{k}"):
        st.markdown(f"**{k}\\. {messages.plain(system.reading)}**")
        st.button(
            f"Use reading {k}",
            type="primary",
            on_click=session.dispatch,
            args=(read_again, request),
            kwargs={"options": replace(request.options, reading=system.reading)},
        )
        last = session.problem().upload
        if last and last.request.options.reading == system.reading:
            st.caption("You chose this one last time.")
        st.html(system_preview(system, f" in reading {k}") + _marked(system, sheets_of(request)))
        if doubt:
            messages.caption(doubt)


def _marked(system: LoadedSystem, sheets: list[Sheet]) -> str:
    """Draw the reading on the user's own cells. A variable that is used whole is only named."""
    places = places_of(system.parts, sheets)
    shown = dict.fromkeys(place.sheet for place in places.values() if not place.is_whole)
    tables = "".join(sheet_table(sheet, places, size=SMALL) for sheet in shown)
    legend = "".join(
        f'<span style="--tint: {tint(role)}">{escape(part_name(role, place))}</span>'
        for role, place in list(system.parts.items())[:_MOST_NAMED]
        if place != role
    )
    return f'<div class="marked" tabindex="0">{tables}<p>{legend}</p></div>'


def show_reading(upload: Upload) -> None:
    """Name the reading, and offer the question again if the user has answered one."""
    messages.caption(f"Read as: {upload.system.reading}")
    request = upload.request
    if upload.system.alternatives:
        parts = request.options.parts if dict(request.options.parts).keys() - {"b"} else ()
        st.button(
            "Choose another reading",
            on_click=session.dispatch,
            args=(read_again, request),
            kwargs={"options": ReadOptions(parts=parts)},
        )
