"""Any text as LaTeX that prints it, and that can never be taken for a command."""

import re
import unicodedata

_LONG_WORD = 20  # A longer word may break anywhere, so that it stays on the page.
_SCRIPTS = re.compile("([₀-₉₋]+|[⁰¹²³⁴-⁹⁻⁽⁾]+|.)", re.DOTALL)
# TeX either obeys these, or has another sign in their place in its roman font.
_SPECIAL = '\\{}$&#^_%~<>|"`'
_SIGNS = {
    "-": "-{}",
    "'": "'{}",
    "–": "--{}",
    "—": "---{}",
    "‘": "{`}",
    "’": "'{}",
    "“": "{``}",
    "”": "{''}",
    "…": r"\dots{}",
    "−": "$-$",
    "·": r"$\cdot$",
    "×": r"$\times$",
    "≈": r"$\approx$",
    "∞": r"$\infty$",
    "′": "$'$",
}
_LETTERS = dict(zip("ßæÆœŒøØłŁı", ("ss", "ae", "AE", "oe", "OE", *"oOlLi"), strict=True))
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_GREEK_AS_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
# These are the places of the letters in the AMS's Cyrillic font.
_CYRILLIC = dict(
    zip(
        "абвгдеёжзийклмнопрстуфхцчшщъыьэюяієђјљњћџАБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯІЄЂЈЉЊЋЏ",
        b"abvgde\x1b\x19zi\x1aklmnoprstufhcqxw\x7fy~\x0b\x18\x1f\x0c\x0d\x0ej\x09\x08\x0f\x0a"
        b"ABVGDE\x13\x11ZI\x12KLMNOPRSTUFHCQXW_Y^\x03\x10\x17\x04\x05\x06J\x01\x00\x07\x02",
        strict=True,
    )
)


def escape(text: str) -> str:
    """Write Latin, Greek and Cyrillic letters as they are, and any other as [U+77E9]."""
    words = []
    for word in unicodedata.normalize("NFC", text).split():
        joint = r"\allowbreak{}" if len(word) > _LONG_WORD else ""
        words.append(joint.join(map(_piece, _SCRIPTS.findall(word))))
    return " ".join(words)


def _piece(piece: str) -> str:
    """Write one character, or a run of subscripts or superscripts."""
    kind = unicodedata.decomposition(piece[0]).partition(" ")[0]
    plain = unicodedata.normalize("NFKC", piece).replace("−", "-")
    if kind in ("<sub>", "<super>") and re.fullmatch("[-0-9()]+", plain):
        return f"${'_' if kind == '<sub>' else '^'}{{{plain}}}$"
    return _character(piece) or rf"\allowbreak{{\small[U+{ord(piece):04X}]}}"


def _character(character: str) -> str | None:
    """Return None if the fonts do not have it."""
    if character in _SPECIAL:
        return rf"\texttt{{\symbol{{{ord(character)}}}}}"
    if character in _SIGNS:
        return _SIGNS[character]
    if character.isascii() and character.isprintable():
        return character
    if character in _LETTERS:
        return rf"\{_LETTERS[character]}{{}}"
    if character in _CYRILLIC:
        return rf"\cyrillic{{{_CYRILLIC[character]}}}"
    if character in _GREEK_AS_LATIN:
        return _GREEK_AS_LATIN[character]
    if character == "ς":
        return r"$\varsigma$"
    if character in _GREEK:
        name = unicodedata.name(character).split()[-1].replace("LAMDA", "LAMBDA")
        return rf"$\{name.title() if character.isupper() else name.lower()}$"
    return _accented(character)


def _accented(character: str) -> str | None:
    decomposed = unicodedata.normalize("NFD", character)
    base, mark = decomposed[0], decomposed[1:]
    if mark not in _ACCENTS:
        return None
    if base in _GREEK and mark == "\u0301":
        return rf"$\acute{{{(_character(base) or '').strip('$')}}}$"
    letter = _character(base)
    return letter and rf"\{_ACCENTS[mark]}{{{letter}}}"
