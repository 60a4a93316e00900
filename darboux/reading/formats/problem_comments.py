"""The app's problem files are Matrix Market with comments of their own. docs/links.md lists them.

Users keep these files, so every released format must stay readable.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from urllib.parse import parse_qsl

import numpy as np

from darboux.base.arithmetic import Array, to_float
from darboux.base.errors import InputError
from darboux.base.parsing import parse_number, quote

PROBLEM_FORMAT = 2
_COMMENT = re.compile(r"^%\s*darboux-(\w+)(.*)", re.M)
_EXACT = re.compile(r"([0-9]{1,9})\s+([0-9]{1,9})\s+(\S+)")


@dataclass(frozen=True, eq=False)
class SavedProblem:
    format: int
    name: str
    options: Mapping[str, str]
    permutation: Array | None
    fractions: tuple[str, ...]  # Each is a row, a column and the exact value of that entry.

    def make_exact(self, i: Array, j: Array, values: Array) -> None:
        """Put the fractions in the place of their decimals. One that was edited since stays."""
        exact = {}
        for text in self.fractions:
            if not (match := _EXACT.fullmatch(text)):
                raise _damaged(f"exact entry {quote(text)}")
            exact[int(match[1]) - 1, int(match[2]) - 1] = parse_number(match[3])
        for k, place in enumerate(zip(i.tolist(), j.tolist(), strict=True)):
            fraction = exact.get(place)
            if isinstance(fraction, Fraction) and to_float(fraction) == to_float(values[k].real):
                values[k] = fraction


def read_comments(head: str) -> SavedProblem | None:
    """Read what stands above the size line. Any other Matrix Market file gives None."""
    found: dict[str, list[str]] = {}
    for name, text in _COMMENT.findall(head):
        found.setdefault(name, []).append(text.strip())
    if "problem" not in found:
        return None
    if (version := found["problem"][0]) not in ("1", "2"):
        raise InputError(
            f"This problem file has format {quote(version)}, and this version of Darboux reads "
            f"formats up to {PROBLEM_FORMAT}. Install a newer one."
        )
    options = dict(parse_qsl("".join(found.get("options", []))))
    order = _permutation(" ".join(found["permutation"])) if "permutation" in found else None
    name = found.get("matrix", [""])[0]
    return SavedProblem(int(version), name, options, order, tuple(found.get("exact", [])))


def _permutation(text: str) -> Array:
    if not re.fullmatch(r"[0-9 ]*", text) or any(len(word) > 9 for word in text.split()):
        raise _damaged("permutation")
    return np.array(text.split(), dtype=np.intp)


def _damaged(part: str) -> InputError:
    return InputError(f"The problem file’s {part} is damaged. Download the file again.")
