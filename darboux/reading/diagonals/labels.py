"""Tell from labels such as lower, diag, upper or a, b, c, d which vector is which diagonal."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

# A role is a diagonal's offset from the main one, or one of the three strings below.
Role: TypeAlias = int | str
RHS, IGNORED, UNKNOWN = "b", "", "?"

_FILLER = re.compile(r"diag(?:onal)?s?|band|the|vector|entries|elements|values|[a-z]\b")
_ORDINALS = {"first": 1, "1st": 1, "second": 2, "2nd": 2, "third": 3, "3rd": 3}
_SIDE = re.compile(
    rf"({'|'.join(_ORDINALS)})?(?:((?:sub|low(?:er)?|below|l)+)|((?:super|sup|up(?:per)?|above|u)+))"
    r"([1-9])?"
)
_MAIN = re.compile(r"main|principal|central|cent(?:er|re)|mid(?:dle)?|m|")
_OFFSET = re.compile(r"diag(?:onal)?[ _(]*([+-][1-9]|0)\)?")
_RHS = re.compile(r"(?:rhs|right(?:handsides?|side)?|const(?:ants?)?|b)\d?|[dfry]")
_IGNORED = re.compile(r"|[ijknx]|no|nr|id|idx|index|row|node|eq|equation|unnamed0|sol(?:ution)?")
# Textbooks and libraries use these letters, the lowest diagonal first.
_LETTERS = (
    "a b c d e",
    "ll l d u uu",
    "l2 l1 d u1 u2",
    "a b c",
    "a d c",
    "e f g",
    "l d u",
    "dl d du",
)


class Labels(NamedTuple):
    names: list[str]
    roles: list[Role]
    certain: bool  # Words are certain. Letters may also name the columns of a dense matrix.


def read_labels(names: Sequence[str]) -> Labels | None:
    """Give each name its role, or return None if the names are not those of diagonals."""
    if len(names) > 30:
        return None
    keys = [_key(name) for name in names]
    words = [named_diagonal(name) for name in names]
    if sum(role is not None for role in words) >= 2:
        found = {key: role for key, role in zip(keys, words, strict=True) if role is not None}
        if 0 not in words:
            found["d"] = 0
        return Labels(list(names), [found.get(key, _other_role(key)) for key in keys], True)
    for letters in map(str.split, _LETTERS):
        offsets = {letter: k - len(letters) // 2 for k, letter in enumerate(letters)}
        roles = [offsets.get(key, _other_role(key)) for key in keys]
        if set(letters) <= set(keys) and UNKNOWN not in roles and roles.count(RHS) <= 1:
            return Labels(list(names), roles, False)
    return None


def named_diagonal(name: str) -> Role | None:
    """Return the offset of the diagonal that words such as “second superdiagonal” name."""
    name = name.lower().strip("=: ")
    if offset := _OFFSET.fullmatch(name):
        return int(offset[1])
    words = [word for word in re.findall(r"[a-z0-9]+", name) if not _FILLER.fullmatch(word)]
    text = re.sub("diag(?:onal)?s?", "", "".join(words))
    if len(text) < 2 and "diag" not in name:
        return None
    if _MAIN.fullmatch(text):
        return 0
    if (side := _SIDE.fullmatch(text)) and (len(text) > 2 or text == "up" or "diag" in name):
        repeats = len(re.findall("sub|low|below|sup|up|above", text))
        return (_ORDINALS.get(side[1]) or int(side[4] or repeats or 1)) * (-1 if side[2] else 1)
    return UNKNOWN if text == "off" else None


def _key(name: str) -> str:
    """Reduce a label to its letters and digits, without a subscript i or a letter in brackets."""
    name = re.sub(r"(?<=^[a-h])i$|_[ijk]$|\s*[(\[]\w*[)\]]|vector", "", name.lower().strip("=: "))
    return re.sub(r"[\W_]", "", re.sub(r"(?<=\w{3}) +[a-z]$", "", name))


def _other_role(key: str) -> Role:
    return RHS if _RHS.fullmatch(key) else IGNORED if _IGNORED.fullmatch(key) else UNKNOWN
