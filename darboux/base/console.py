"""Text for a console that may lack γ and ⁽¹⁾, as a redirected one on Windows does."""

import re
import unicodedata
from typing import TextIO

_ASCII = {"γ": "gamma", "δ": "delta", "′": "'", "−": "-", "·": "*", "×": "x", "∞": "inf", "≈": "~"}
_ASCII |= {"≤": "<=", "≥": ">=", "“": '"', "”": '"', "–": "-", "’": "'"}


def printable(text: str, stream: TextIO | None) -> str:
    """Return the text, or else γ₁₇ as gamma17 and 10⁻⁸ as 10^-8 if the stream cannot take it."""
    try:
        text.encode(getattr(stream, "encoding", None) or "utf-8")
    except UnicodeEncodeError:
        return in_ascii(text)
    return text


def in_ascii(text: str) -> str:
    text = re.sub("(?<=[0-9])(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "^", text)
    text = unicodedata.normalize("NFKC", text).translate(str.maketrans(_ASCII))
    return text.encode("ascii", "replace").decode()
