"""Expand a Fortran format, such as (1X,1P,3(E20.12,2X)), into the fields of each line."""

import re
from typing import NamedTuple

_DESCRIPTOR = re.compile(
    r"(?P<scale>[-+]?\d)P|(?P<skip>\d{0,3})X|T(?P<tab>R?[1-9]\d{0,2})|S[PS]?|BN|:"
    r"|(?P<repeat>[1-9]\d{0,2})?(?:(?P<group>\()|(?P<letter>E[SN]|[IEDFG])"
    r"(?P<width>\d{1,3})?(?:\.(?P<decimals>\d\d?)(?:E\d)?)?)",
    re.ASCII,
)
_LONGEST = 2000  # No line has more descriptors than this, once its repeats are written out.


class Field(NamedTuple):
    """The place of one number in its line, and how it is written."""

    start: int
    stop: int
    letter: str
    decimals: int
    scale: int  # kP multiplies by 10ᵏ a number that is written without an exponent.


class Format(NamedTuple):
    """The fields of the first line and of the others, which start again at the last group."""

    first: list[Field]
    later: list[Field]


def expand_formats(line: str) -> list[Format]:
    """Expand each format in the line, up to the first that is not understood."""
    text = line.upper().replace(" ", "")
    formats: list[Format] = []
    groups: list[tuple[int, list[re.Match[str]]]] = []  # the open ones, with their repeats
    at = restart = 0
    while at < len(text):
        if text[at] == "," or (not groups and text[at] != "("):
            at += 1
        elif text[at] == ")":
            at += 1
            repeat, items = groups.pop()
            if groups:
                restart = len(groups[0][1]) if len(groups) == 1 else restart
                groups[-1][1].extend(items * repeat)
                continue
            first = _fields(items, 0)
            if not first or not (later := _fields(items[restart:], first[-1].scale)):
                break
            formats.append(Format(first, later))
            restart = 0
        elif item := _DESCRIPTOR.match(text, at):
            at, repeat = item.end(), int(item["repeat"] or 1)
            if item["group"]:
                groups.append((repeat, []))
            else:
                groups[-1][1].extend([item] * repeat)
        else:
            break
        if sum(repeat * len(items) for repeat, items in groups) > _LONGEST:
            break
    return formats


def _fields(items: list[re.Match[str]], scale: int) -> list[Field]:
    fields, at = [], 0
    for item in items:
        if item["scale"]:
            scale = int(item["scale"])
        elif item["skip"] is not None:
            at += int(item["skip"] or 1)
        elif tab := item["tab"]:
            at = at + int(tab[1:]) if tab[0] == "R" else int(tab) - 1
        elif item["letter"]:
            stop = at + (int(item["width"] or 0) or 80)
            fields.append(Field(at, stop, item["letter"], int(item["decimals"] or 0), scale))
            at = stop
    return fields
