"""Tell what words in a file name: A, b, a solution, a size, a list's columns, or a diagonal."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

# A role is a diagonal's offset from the main one, or one of the strings below.
Role: TypeAlias = int | str
RHS, OFF_DIAGONAL, IGNORED, UNKNOWN = "b", "off", "", "?"
RowNames: TypeAlias = tuple[str, ...] | tuple[float, ...]
Meaning: TypeAlias = Literal["A", "b", "solution", ""]

RHS_HEADING = re.compile(r"(?i)(?:b|rhs|right[- _]hand[- _]sides?)[ _]?\d*(?: ?[(\[].*[)\]])?")
LOAD_HEADING = re.compile(r"(?i)(?:loads?|forces?)(?: ?[(\[].*[)\]])?")
SOLUTION_HEADING = re.compile(r"(?i)x(?:_?(?:true|exact|ref|star)|\*)?|sol(?:ution)?(?: x)?")
TOTAL = re.compile(r"(?i)(?:(?:row|column|col|grand) )?(?:totals?|sums?|summe|gesamt|somme|Σ):?")
COUNTER_HEADING = re.compile(
    r"(?i)|#|i|n[or]?\.?|id|idx|index|row|node|eq\.?|equation|unnamed: 0|\.\.\.1|.*[\\/].*"
)
NUMBERED_NAME = re.compile(r"([^\W\d]+[ _]?)(\d{1,9})")
EQUATION_NUMBER = re.compile(r"(?i)\W*(?:eq|eqn|equation|row|[er])?[\W\d_]*")
_MATRIX = re.compile(
    r"(?i)a|ab|aug|augmented(?: matrix)?(?: ?[\[(]A ?\| ?b[\])])?"
    r"|(?:matrix|mat)(?:[ _]a)?|a[ _]matrix|coefficients"
)
_VECTOR = re.compile(
    r"(?i)(?:(?:right[- _]hand[- _]side|rhs|load|constant|column)s? )?(?:ve[ck]tor[ _])?"
    r"\(?(?:b|rhs|right[- _]hand[- _]sides?|(?<=side )vector|(?<=rhs )vector)\)?(?:[ _]vector)?"
)
_SOLUTION = re.compile(
    r"(?i)(?:vector )?[xu](?:\d|_.*|true|exact|ref|star)?|coord.*|sol(?!id|ar|ve\b).*"
    r"|(?:initial[ _])?guess|(?:\w+ )?(?:solution|answer|result)s?(?: vector)?(?: x)?"
)
_TITLE_FILLER = re.compile(
    r"(?i)\(?\b\d+ ?[x×] ?\d+\)?"
    r"|\b(?:the|is|original|input|given|system|coefficients?(?= matrix))\b"
)
_SIZE = re.compile(r"(?<![\w-])(?:n|size|order|dimension|equations|unknowns|rows)\b", re.I)
_NOT_SIZE = re.compile(r"step|mesh|grid|block|band|accura|\bh\b", re.IGNORECASE)
_ROW = re.compile(r"i|r|ii|rows?|row[ _.]?(?:id|ind|idx|index|number)", re.IGNORECASE)
_COLUMN = re.compile(r"j|c|jj|col(?:umn)?s?|col(?:umn)?[ _.]?(?:id|ind|idx|index|number)", re.I)
_NAME_GOES_ON = re.compile(r"(?i)hand|side|\(\w\)")
_NAME_BEGINS = re.compile(r"(?i)first|second|third|1st|2nd|3rd")

_FILLER = re.compile(r"diag(?:onal)?s?|band|the|vector|entries|elements|values|end|of|[a-z]\b")
_ORDINALS = {"first": 1, "1st": 1, "second": 2, "2nd": 2, "third": 3, "3rd": 3}
_SIDE = re.compile(
    rf"({'|'.join(_ORDINALS)})?(?:((?:sub|low(?:er)?|below|l)+)|((?:super|sup|up(?:per)?|above|u)+))"
    r"([1-9]\d{0,6})?"
)
_MAIN = re.compile(r"main|principal|central|cent(?:er|re)|mid(?:dle)?|m|")
_OFFSET = re.compile(r"(diag(?:onal)?|offset|band|[dk]|)[\s_(\[=]*([+-]?\d{1,7})[)\]]?")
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
MOST_LABELS = 200


class Labels(NamedTuple):
    """Words are certain. Letters, and offsets without a sign, may also name a matrix's columns."""

    names: list[str]
    roles: list[Role]
    kind: Literal["words", "letters", "order", "numbers"]

    def with_rival(self) -> list["Labels"]:
        """Letters of the alphabet are a convention, so their order in the file is a rival."""
        used = [k for k, role in enumerate(self.roles) if role not in (IGNORED, UNKNOWN)]
        is_alphabet = self.kind == "letters" and all(
            _key(self.names[k]) in "abcdefgry" for k in used
        )
        diagonals = sorted(role for role in self.roles if isinstance(role, int))
        in_order: dict[int, Role] = dict(zip(used, [*diagonals, RHS], strict=False))
        roles = [in_order.get(k, role) for k, role in enumerate(self.roles)]
        has_rival = is_alphabet and roles != self.roles
        return [self, self._replace(roles=roles, kind="order")] if has_rival else [self]


@lru_cache(maxsize=1024)
def meaning(title: str) -> Meaning:
    """Tell what a name stands for, or a title such as “The coefficient matrix A (3x3):”."""
    text = " ".join(_TITLE_FILLER.sub(" ", title[:200]).strip("=:-* ").split())
    if _MATRIX.fullmatch(text):
        return "A"
    if _VECTOR.fullmatch(text):
        return "b"
    return "solution" if _SOLUTION.fullmatch(text) else ""


def is_result(heading: str) -> bool:
    return bool(
        SOLUTION_HEADING.fullmatch(heading)
        or TOTAL.fullmatch(heading)
        or heading.lower() == "answer"
    )


def names_offset(name: str) -> bool:
    """Tell a label such as “diagonal 3”, “k = -1” or “+2:”."""
    return bool(_OFFSET.fullmatch(name.lower().strip("=: ")))


def names_vector(name: str) -> bool:
    """Tell whether the words name a diagonal or b."""
    return named_diagonal(name) is not None or _other_role(_key(name)) == RHS


def may_name_rhs(name: str) -> bool:
    """Tell words that people use for a right-hand side, from those for anything else."""
    return names_vector(name) or bool(re.search(r"(?i)load|force|source|const|right|rhs", name))


def names_size(text: str) -> bool:
    return bool(_SIZE.search(text)) and not _NOT_SIZE.search(text)


def list_order(header: list[str]) -> list[int] | None:
    """Return the positions of the row, column and value, if the header names the first two."""
    rows = [k for k, name in enumerate(header) if _ROW.fullmatch(name)]
    columns = [k for k, name in enumerate(header) if _COLUMN.fullmatch(name)]
    if len(header) not in (3, 4) or len(rows) != 1 or len(columns) != 1:
        return None
    rest = [k for k in range(len(header)) if k not in rows + columns]
    # i, j, k and row, a, b, c are the headers of dense tables.
    if {header[k].lower() for k in rest} & {"k", "b"}:
        return None
    return rows + columns + rest


def read_labels(names: Sequence[str]) -> Labels | None:
    """Give each name its role, or return None if the names are not those of diagonals."""
    if len(names) > MOST_LABELS:
        return None
    keys = [_key(name) for name in names]
    words = [named_diagonal(name) for name in names]
    offsets = [_OFFSET.fullmatch(name.lower().strip("=: ")) for name in names]
    found = [
        int(offset[2]) if offset else word for offset, word in zip(offsets, words, strict=True)
    ]
    named = sum(word is not None for word in words)
    if named >= 2 or (0 in found and len(found) - found.count(None) >= 2):
        # Beside sub and super, a lone d is the main diagonal and not b.
        others = [0 if key == "d" and 0 not in found else _other_role(key) for key in keys]
        roles = [other if role is None else role for role, other in zip(found, others, strict=True)]
        is_certain = named >= 2 or any(offset and offset[2][0] in "+-" for offset in offsets)
        return Labels(list(names), roles, "words" if is_certain else "numbers")
    for letters in map(str.split, _LETTERS):
        places = {letter: k - len(letters) // 2 for k, letter in enumerate(letters)}
        roles = [places.get(key, _other_role(key)) for key in keys]
        if set(letters) <= set(keys) and roles.count(RHS) <= 1:
            return Labels(list(names), roles, "letters")
    return None


@lru_cache(maxsize=1024)
def named_diagonal(name: str) -> Role | None:
    """Return the offset of the diagonal that words such as “second superdiagonal” name."""
    name = name.lower().strip("=: ")
    offset = _OFFSET.fullmatch(name)
    if offset and len(offset[1]) > 1 and offset[2][0] in "+-0":
        return int(offset[2])
    words = [word for word in re.findall(r"[a-z0-9]+", name) if not _FILLER.fullmatch(word)]
    text = re.sub("diag(?:onal)?s?", "", "".join(words))
    if len(text) < 2 and "diag" not in name:
        return None
    if _MAIN.fullmatch(text):
        return 0
    if (side := _SIDE.fullmatch(text)) and (len(text) > 2 or text == "up" or "diag" in name):
        repeats = len(re.findall("sub|low|below|sup|up|above", text))
        return (_ORDINALS.get(side[1]) or int(side[4] or repeats or 1)) * (-1 if side[2] else 1)
    return OFF_DIAGONAL if text == "off" else None


def names_unknowns(names: Sequence[str]) -> bool:
    """Tell names such as x1, x2, …"""
    return sum(bool(NUMBERED_NAME.fullmatch(name)) for name in names[:9]) > 1


def is_in_order(names: RowNames) -> bool:
    """Row numbers have to rise, and so do names that each hold one number, as b(3) does."""
    if names and isinstance(names[0], float):
        return sorted(names) == list(names)
    numbers = [re.findall(r"\d{1,9}", str(name)) for name in names]
    if any(len(found) != 1 for found in numbers):
        return True
    return all(int(a[0]) <= int(b[0]) for a, b in pairwise(numbers))


def is_known_header(names: list[str]) -> bool:
    has_rhs = any(map(RHS_HEADING.fullmatch, names[:1] + names[-9:]))
    return has_rhs or names_unknowns(names) or bool(list_order(names) or read_labels(names))


def joined(words: list[str]) -> list[str]:
    """Between spaces, “main diagonal” is still one name. A lone “diagonal” is one of its own."""
    names: list[str] = []
    for word in (word.removesuffix(",") for word in words):
        last = names[-1].lower() if names else ""
        if word.lower() == "diagonal":
            goes_on = bool(last) and words.count(word) > 1 and not names_offset(last)
        elif word[-1:].isdigit():
            goes_on = last.isalpha() and not word[0].isalpha() and names_offset(last + word)
        else:
            goes_on = bool(last and _NAME_GOES_ON.fullmatch(word))
        if goes_on or (names and _NAME_BEGINS.fullmatch(names[-1])):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def _key(name: str) -> str:
    """Reduce a label to its letters and digits, without a subscript i or a letter in brackets."""
    name = name.lower().strip("=: ").removeprefix("end of ")
    name = re.sub(r"(?<=^[a-h])i$|_[ijk]$|\s*[(\[]\w*[)\]]|vector", "", name)
    return re.sub(r"[\W_]", "", re.sub(r"(?<=\w{3}) +[a-z]$", "", name))


def _other_role(key: str) -> Role:
    return RHS if _RHS.fullmatch(key) else IGNORED if _IGNORED.fullmatch(key) else UNKNOWN
