"""Messages that may quote a user's text, which must never turn into Markdown."""

import re

import streamlit as st

_MARKUP = re.compile(r"[\\`*_\[\]<>$~|#&]|^[-+]|(?<=^\d)[.)](?= )")
# Streamlit finds emoji, icons, addresses and arrows even in escaped text; an invisible joiner
# in the middle of each stops it.
_PATTERNS = re.compile(r"(:(?=\S)|www(?=\.)|@|-(?=-|\\>)|\\[<>~](?=[-=]))", re.IGNORECASE)


def plain(text: object) -> str:
    escaped = _MARKUP.sub(lambda match: "\\" + match[0], " ".join(str(text).split()))
    return _PATTERNS.sub("\\1\u2060", escaped)


def error(text: object) -> None:
    st.error(plain(text), icon=":material/error:")


def warning(*lines: object) -> None:
    st.warning("  \n".join(map(plain, lines)), icon=":material/warning:")


def info(text: object) -> None:
    st.info(plain(text), icon=":material/info:")


def success(text: object) -> None:
    st.success(plain(text), icon=":material/check_circle:")


def introduction(html: str) -> None:
    """Write a page's opening sentence, which is the app's own. Present and the tour hide it."""
    st.html(f'<p class="introduction">{html}</p>')


def caption(text: object) -> None:
    st.caption(plain(text))
