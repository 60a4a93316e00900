"""The controls that switch between the readings that fit a file."""

import streamlit as st

from darboux.reading import LoadedSystem, ReadOptions, read_options
from pages.figures.systems import system_preview
from pages.model.readings import choices_for, close_readings, without_choice
from pages.model.upload import ReadRequest, Upload
from pages.state.loading import read_again
from pages.state.state import State
from pages.widgets import controls, messages, session
from pages.widgets.fields import Binding

_BAND = "SciPy’s band storage"
_MOST_CARDS = 3


def offer_alternatives(upload: Upload) -> bool:
    """Set the readings that fit about equally side by side. Tell whether one of them is in use."""
    readings = session.cached(
        "close-readings", without_choice(upload.request), lambda: close_readings(upload)
    )
    if upload.system.reading not in [system.reading for system in readings]:
        return False
    reason = readings[0].reason
    used = [system.reading for system in readings].index(upload.system.reading)
    shown = sorted({*range(min(len(readings), _MOST_CARDS) - (used >= _MOST_CARDS)), used})
    others = " “Read as” lists the others." * (len(shown) < len(readings))
    messages.warning(
        f"This file can be read in {len(readings)} ways. Check that the one in use is yours. "
        f"The first is the default, because {reason[0].lower()}{reason[1:]}{others} "
        "If none fits, point at A and b below the answer."
    )
    with st.container(horizontal=True, key="readings"):
        for k in shown:
            _card(k, readings[k], k == used, upload.request)
    return True


def _card(k: int, system: LoadedSystem, is_used: bool, request: ReadRequest) -> None:
    def use() -> None:
        if not is_used:
            session.dispatch(read_again, request, options=ReadOptions(choice=system.reading))

    key = f"reading-{k}" + ("-used" if is_used else "")
    with st.container(border=True, width="content", gap="xsmall", key=key):
        st.markdown(f"**{k + 1}\\. {messages.plain(system.reading)}**")
        st.html(system_preview(system, "" if is_used else f" in reading {k + 1}"))
        st.button(
            "In use" if is_used else f"Use reading {k + 1}",
            key=f"use-{key}",
            icon=":material/check:" if is_used else None,
            type="primary" if is_used else "secondary",
            on_click=use,
        )


def read_as_control(request: ReadRequest, now: str | None, key: str) -> None:
    """Offer the readings of the request's file, if it has any other than the present one."""
    choices = session.cached(key, request.data, lambda: choices_for(request.data))
    labels = {name: name for name in choices.names}
    if choices.band is not None:
        labels[_BAND] = _BAND
    if request.options.parts and now and labels:
        labels = {now: now} | labels
    p = request.options.band
    now = now if p is None else _BAND
    if not labels:
        return
    if list(labels) == [now] and p is None:
        return messages.caption(f"Read as: {now}")

    def switch(state: State, name: str) -> State:
        options = read_options(None, choices.band) if name == _BAND else ReadOptions(choice=name)
        return read_again(state, request, options=options)

    def set_band(state: State, new: int) -> State:
        return read_again(state, request, options=read_options(None, new))

    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        st.markdown("Read as", width="content")
        controls.select(
            "Read as",
            Binding(key, now if now in labels else None, switch),
            labels,
            placeholder="Choose what the numbers are",
            label_visibility="collapsed",
            width=360,
        )
        if p is not None:
            st.markdown(
                "with p =",
                width="content",
                help="Each row is a diagonal, the highest first, as in SciPy’s solve_banded. "
                "p of them lie below the main one.",
            )
            controls.number(
                "p, the diagonals below the main one",
                Binding(f"{key}-p", p, set_band),
                0,
                10**6,
                label_visibility="collapsed",
                width=130,
            )
