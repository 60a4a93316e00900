"""Reading a number as the pages write it."""

import re

_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−i", "0123456789--j", "≈")


def read_shown(text):
    text = re.sub("(·?)10(?=[⁻⁰¹²³⁴-⁹])", lambda match: "e" if match[1] else "1e", text)
    top, _, bottom = text.translate(_PLAIN).partition("/")
    return int(top) / int(bottom) if bottom else complex(top)
