"""Find what a statement does with variables. A program is not followed, so few uses are safe."""

import re
from typing import NamedTuple

# These are K \ f, and solve(K, f) in its many spellings, with nothing but names for operands.
_SOLVES = (
    re.compile(r"(?:^|(?<=[=(,]))\s*(?P<A>\w++) *\\ *(?P<b>\w++)(?:\.?')?\s*(?=$|[),])"),
    re.compile(r"(?<==)\s*(?:\w+\.){0,3}inv\((?P<A>\w++)\) *[*@] *(?P<b>\w++)\s*$"),
    re.compile(
        r"(?<![\w.])(?:\w+\.){0,3}(?:(?:sp|lin|lu|Linear)?[sS]olve|mldivide)"
        r"[(\[] *(?P<A>\w++) *, *(?P<b>\w++)(?:\.?'|\.T)? *[)\]]"
    ),
)
_ANY_SOLVE = re.compile(r"\\(?![nt])|(?i:solve|\binv)\w* *[(\[]|[\[{] *-?[\d.]+ *[,; ]")
_PRINT = re.compile(
    r"(?:System\.out\.|console\.|@)?(?:f?print\w*|Print|disp|display|show|log|cat|pprint) ?[(\[ ]"
)
_STRING = re.compile(r""""[^"\n]*"|(?<![\w)\]'])'[^'\n]*'""")
_SIZE = re.compile(
    r"\b(?:len|length|size|numel|nrow|Length)[(\[]\w+(?:, *\d)?[)\]]|\w+\.shape\b(?! *=)"
)
# A sentence between printed values has no operator, and does not begin like a statement.
_PROSE = re.compile(r"(?!(?:for|while|with|if|del|clear|load|global|return)\b)[\w\s,.:?|'’]*")
_IN_PROSE = re.compile(r"\bA ?[*·]? ?x ?= ?b\b|\(\d+ ?[x×] ?\d+\)|(?<=[a-z]{2})-(?=[a-z]{2})")
_TOKEN = re.compile(r"\d[\d.]*(?:[eE][-+]?\d+)?|([^\W\d][\w.]*)")


class Uses(NamedTuple):
    solved: list[tuple[str, str]]  # Each plain solve names a matrix and a right-hand side.
    others: set[str]  # The statement may change these names, or compute with them.


def uses_in(statement: str) -> Uses:
    solved = []
    for pattern in _SOLVES if re.search(r"\\|lve|mld|inv", statement) else ():
        solved += [(solve["A"], solve["b"]) for solve in pattern.finditer(statement)]
        statement = pattern.sub(" ", statement)
    if is_print(statement) or _PROSE.fullmatch(_IN_PROSE.sub("", statement[:1000])):
        return Uses(solved, set())
    return Uses(solved, names_in(_SIZE.sub("", statement)))


def is_print(statement: str) -> bool:
    """A print that solves a system, or brings numbers of its own, is more than a print."""
    return bool(_PRINT.match(statement)) and not _ANY_SOLVE.search(_STRING.sub("", statement))


def names_in(text: str) -> set[str]:
    """In s.A.T, each of s, s.A and s.A.T may be a variable."""
    paths = [name.split(".") for name in set(_TOKEN.findall(text)) if name]
    return {".".join(path[:k]) for path in paths for k in range(1, len(path) + 1)}
