"""The control that switches between the readings that fit a file."""

from collections.abc import Callable

import streamlit as st

from darboux.reading import Reading
from pages.model.readings import choices_for
from pages.model.upload import ReadRequest
from pages.widgets import controls, messages, session

_BAND = "band"


def read_as_control(request: ReadRequest, key: str, choose: Callable[[Reading], object]) -> None:
    """Offer the readings of the request's file, if it has any other than the present one."""
    choices = session.cached(key, request.data, lambda: choices_for(request.data))
    labels: dict[Reading | str, str] = dict(choices.labels.items())
    if choices.band is not None:
        labels[_BAND] = "SciPy’s band storage"
    p = request.reading.band
    now = request.reading if p is None else _BAND
    if not labels:
        return
    if list(labels) == [now] and p is None:
        return messages.caption(f"Read as: {labels[now]}")

    def switch(new: Reading | str | None) -> None:
        if new is not None:
            choose(new if isinstance(new, Reading) else Reading(band=choices.band))

    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        st.markdown("Read as", width="content")
        st.selectbox(
            "Read as",
            index=0 if now in labels else None,
            placeholder="Choose what the numbers are",
            label_visibility="collapsed",
            width=300,
            **controls.bind(key, now if now in labels else None, switch, labels),
        )
        if p is not None:
            st.markdown(
                "with p =",
                width="content",
                help="Each row is a diagonal, the highest first, as in SciPy’s solve_banded. "
                "p of them lie below the main one.",
            )
            st.number_input(
                "p, the diagonals below the main one",
                0,
                10**6,
                label_visibility="collapsed",
                width=130,
                **controls.bind(f"{key}-p", p, lambda new: choose(Reading(band=new))),
            )
