"""What Copy link shows: a QR code for the class if there can be one, and the problem file."""

import base64
import ipaddress
from typing import TypedDict
from urllib.parse import parse_qsl, urlencode, urlsplit

import segno
import streamlit as st

from darboux.base import count
from pages.model.deck import Deck, is_private, packed, past_limits
from pages.model.limits import UPLOAD_BYTES
from pages.model.options import EVERY_PAGE, OPTIONS
from pages.model.problem_file import saved_problem
from pages.widgets import downloads, messages, session

_OF_THE_FRAME = [name for name, option in OPTIONS.items() if option.page == EVERY_PAGE]
_LONGEST = 1000  # A longer link makes a code too fine to scan from a seat.


class Shared(TypedDict):
    """This is what a click on Copy link has done."""

    address: str  # This opens the view on the screen.
    deck: str  # If it is "mine" or "playing", the link is to that deck instead.
    link: str  # It is empty if the problem or the deck is too large for a link.
    isCopied: bool


def for_students(address: str) -> str:
    """Return the link without Present and the slides."""
    parts = urlsplit(address)
    options = parse_qsl(parts.query, keep_blank_values=True)
    kept = [(name, text) for name, text in options if name not in _OF_THE_FRAME]
    return parts._replace(query=urlencode(kept, safe=",/")).geturl()


def is_loopback(address: str) -> bool:
    host = urlsplit(address).hostname or ""
    try:
        number = ipaddress.ip_address(host)
    except ValueError:
        return host.rstrip(".").rpartition(".")[2] == "localhost"
    return number.is_loopback or number.is_unspecified


def qr_code(link: str) -> str:
    """Draw the link as an image, which is dark on white in either theme."""
    code = segno.make_qr(link, error="l")
    svg = code.svg_inline(light="white", omitsize=True)
    svg = svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img class="qr-code" src="{source}" alt="A QR code of the link">'


def share(shared: Shared, deck: Deck | None) -> None:
    """No phone can reach a loopback address, so there the copy is all that there is to do."""
    if not shared["link"] and deck:
        text = packed(deck)
        return _refusal(f"{past_limits(text, len(deck))} Save my work takes all of them as a file.")
    if not shared["link"]:
        return _share_as_file()
    about = _about(deck)
    if shared["isCopied"] and is_loopback(shared["link"]):
        text = f"The link is copied. It works on this computer. {about}"
        st.toast(text, icon=":material/check:", duration="long" if about else "short")
    else:
        _share_dialog(shared, about)


def _about(deck: Deck | None) -> str:
    """Say what the link holds, where that is more than the address shows."""
    problem = session.problem()
    if deck:
        holds = ", and holds the uploaded A and b" if is_private(deck) else ""
        return f"It plays {count(len(deck), 'slide')}{holds}."
    name = "your file’s name and " if problem.upload else ""
    return (
        f"It holds {name}the numbers of A and b, for anyone who gets it." if problem.secret else ""
    )


@st.dialog("Share this", width="medium")
def _share_dialog(shared: Shared, about: str) -> None:
    """While a deck plays, the code opens only the problem on the screen, for the class to try."""
    is_mine = shared["deck"] == "mine"
    scanned = shared["link"] if is_mine else for_students(shared["address"])
    is_reachable, is_short = not is_loopback(scanned), len(scanned) <= _LONGEST
    if is_reachable and is_short:
        st.html(qr_code(scanned))  # It comes first, so that a projector shows all of it.
        if shared["deck"] == "playing":
            about += " The code opens only this slide’s problem."
    elif is_reachable:
        about += " It is too long for a QR code that a class could scan, so send it instead."
    with st.container(horizontal=True, vertical_alignment="center"):
        if shared["isCopied"]:
            st.markdown(":material/check: **The link is copied.**")
        else:  # A class served over plain HTTP has no clipboard.
            st.markdown("The browser withheld the clipboard, so copy the link below.")
        if not is_mine:
            problem_file_button("shared-problem")
    if not shared["isCopied"]:
        st.code(shared["link"], None)
    if about:
        st.write(about)


@st.dialog("These slides are too many for a link")
def _refusal(reason: str) -> None:
    st.write(reason)


@st.dialog("This matrix is too large for a link")
def _share_as_file() -> None:
    st.write(
        "Share its problem file instead. Opened on the page **Solve your matrix**, it restores "
        "the matrix, b and the starting data."
    )
    problem_file_button("shared-problem")


def problem_file_button(key: str) -> None:
    about = "The matrix, b and the starting data. The page Solve your matrix opens it again."
    if not downloads.button("Problem file", key, about):
        return
    with st.spinner("Making the file"):
        name, data = saved_problem(session.problem())
    downloads.send(name, data)
    if len(data) > UPLOAD_BYTES:
        messages.warning(
            f"Even compressed, this file has {len(data) / 10**6:.0f} MB, and uploads end at "
            f"{UPLOAD_BYTES // 10**6} MB. The command line reads it, but the app will not. "
            "To open this problem here again, keep its link or the file that it came from."
        )
