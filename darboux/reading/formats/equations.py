"""Read linear equations as a student types them, such as 2x − y = 1. Nothing is evaluated."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, Scalar, to_float
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.parsing import parse_number, quote
from darboux.reading.entries import Entries, from_coordinates, from_dense
from darboux.reading.formats.displays import Line
from darboux.reading.sheets import Sheet, line_spot

FORMAT = "written equations"
_DECIMAL = r"(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:[eE][+-]?\d+)?"
_NUMBER = rf"(?:{_DECIMAL}(?: ?/ ?{_DECIMAL})?|\((?=[^()]*\d)[-+\d./ eEij]+\))"
_UNKNOWN = r"[^\W\d_]+(?:_?\d+|_\{\d+\}|\[\d+\]|\(\d+\)|_[^\W\d_])?"
_TERM = re.compile(
    rf" *(?P<signs>(?:[+-] *)*)(?:(?P<factor>{_NUMBER}) *(?:[*·⋅×] *(?=[^\W\d_]))?)?"
    rf"(?:(?P<unknown>{_UNKNOWN})(?: ?/ ?(?P<divisor>{_DECIMAL}))?)? *"
)
# A coefficient in front of an unknown, or a sum, tells an equation from an assignment in code.
_SUM = re.compile(
    rf"[-+ ]*(?:{_NUMBER} *[*·⋅×]? *{_UNKNOWN}|-{_UNKNOWN}|{_UNKNOWN}(?:[/^]\d+)? *[-+] *[\w.(]).*"
)
_NUMBERING = re.compile(
    r"^(?:(?:[^\W\d][\w .]{0,30}|\d+):|\(?(?:\d+|[a-z]|[IVX]+)\)(?= )|[{⎧⎨⎩⎪•])"
    r"|(?: +\(\d+\)|[,;.}]| and)+$"
)
_COUNTER = re.compile(r"(\d{1,9})\.(?!\d)( *)")
_POINT = re.compile(r"\d\. ?[^\W\d]")
_EXPONENT = re.compile(r"(?<![\w.])([\d.]+)([eE][+-]?\d+)")
_LIST = re.compile(r"\d\s+[\d.]|\d,\D")
_LATEX = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\(?:begin|end)\{(?:cases|align(?:ed)?\*?|eqnarray\*?|equation\*?|gather\*?)\}", "\0"),
        (r"\\\\|\0", ";"),
        (r"\\[dt]?frac\{([\d.]+)\}\{([\d.]+)\}", r"\1/\2 "),
        (r"\\(?:cdot|times)\b", "*"),
        (r"\\[,;!\[\]]|[&$]", " "),
    )
]
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class _Term(NamedTuple):
    unknown: str  # It is empty for a constant.
    value: Scalar


def is_equations(text: str) -> bool:
    head = text[:5000]
    if "=" not in head or re.search(r"\[[^\]]*[,; ]|\\begin\{\w*(?:atrix|rray|bular)", head):
        return False
    statements = [x for _, x in _without_numbering(list(_statements(head)))[0]]
    sides = [statement.partition("=")[::2] for statement in statements if "=" in statement]
    rows = sum(bool(re.fullmatch(r"[-+\d.,;\s/eE]+", statement)) for statement in statements)
    if any(_SUM.fullmatch(left) and not _LIST.search(left) for left, _ in sides):
        return rows < max(len(sides), 2)
    # Code has names on the left too, but also lists of numbers, which equations lack.
    is_code = rows or any(_LIST.search(right) for _, right in sides)
    return not is_code and any(_has_unknown(right.strip()) for _, right in sides)


def _has_unknown(side: str) -> bool:
    """Tell a right side such as 2x + 1 or 1 − y from a number or a word."""
    if not (_SUM.fullmatch(side) or re.match(rf"[-+ ]*{_NUMBER} *[-+]", side)):
        return False
    try:
        return any(term.unknown not in ("", "i", "j") for term in _equation(f"0 = {side}", 0))
    except InputError:
        return False


def equation_sheets(text: str, exact: bool) -> list[Sheet]:
    """In 2e+3f the e is an exponent or an unknown. If both give a system, each is a sheet."""
    statements, notes = _without_numbering(list(_statements(text)))

    def sheet(name: str, label: str, way: list[Line]) -> Sheet:
        return Sheet(name, label, FORMAT, lambda: _system(way, exact), title="A", notes=notes)

    usual = sheet("equations", "the equations", statements)
    found = next(filter(None, (_EXPONENT.search(statement) for _, statement in statements)), None)
    if not found:
        return [usual]
    label = f"the equations with the e in {quote(found[0])} as"
    apart = [(line, _EXPONENT.sub(r"\1 \2", statement)) for line, statement in statements]
    other = sheet("equations in e", f"{label} an unknown", apart)
    if other.error:
        return [usual]
    if usual.error:
        return [replace(other, doubt=InputError(f"The e in {quote(found[0])} may be an exponent."))]
    return [replace(usual, label=f"{label} an exponent"), other]


def _without_numbering(statements: list[Line]) -> tuple[list[Line], tuple[str, ...]]:
    """Take “1.”, “2.”, … off, unless other coefficients end in a point too, as in Mathematica."""
    starts = {k: _COUNTER.match(text) for k, (_, text) in enumerate(statements) if "=" in text}
    found = {k: start for k, start in starts.items() if start}
    rests = {k: start.string[start.end() :] for k, start in found.items()}
    steps = {int(start[1]) - place for place, start in enumerate(found.values())}
    counts = steps == {1} or (len(steps) == 1 and all(start[2] for start in found.values()))
    notes: tuple[str, ...] = ()
    if counts and len(found) == len(starts) and not any(map(_POINT.search, rests.values())):
        notes = ("The numbers that start the equations count them, so they are no coefficients.",)
    else:  # In “1. 2x” the first number can be nothing else.
        rests = {k: rest for k, rest in rests.items() if found[k][2] and re.match(r"[-\d(]", rest)}
    return [(line, rests.get(k, text)) for k, (line, text) in enumerate(statements)], notes


def _system(statements: list[Line], exact: bool) -> Entries:
    equations: list[list[_Term]] = []
    notes = []
    for line, statement in statements:
        if "=" in statement:
            equations.append(_equation(statement, line))
        elif re.search(r"[^\W\d_]{3}", statement) and not _SUM.fullmatch(statement):
            notes.append(f"Skipped as a title: {quote(statement)}.")
        else:
            raise InputError(
                f"Line {line}, {quote(statement)}, has no equals sign. "
                "Write each equation on one line, as in 2x − y = 1."
            ).at(line_spot(line))
    unknowns = _in_order(equations)
    shown = ", ".join(unknowns if len(unknowns) <= 8 else [*unknowns[:4], "…", unknowns[-1]])
    if len(unknowns) != len(equations):
        raise InputError(
            f"There {'is' if len(equations) == 1 else 'are'} {count(len(equations), 'equation')} "
            f"in {count(len(unknowns), 'unknown')}: {quote(shown, 80)}. "
            "Give as many equations as unknowns, and check their spelling."
        )
    notes.append(f"The unknowns are in the order {quote(shown, 80)}.")
    columns = {unknown: j for j, unknown in enumerate(unknowns)}
    sums: dict[tuple[int, int], Scalar] = {}
    b: list[Scalar] = [Fraction(0)] * len(equations)
    for i, terms in enumerate(equations):
        for unknown, value in terms:
            if unknown:
                sums[i, columns[unknown]] = sums.get((i, columns[unknown]), 0) + value
            else:
                b[i] -= value
    rows, places = np.array(list(sums)).T
    A = from_coordinates((len(b), len(b)), rows, places, _as_array(list(sums.values()), exact))
    return replace(A.beside(from_dense(_as_array(b, exact))), names=tuple(unknowns)).noting(*notes)


def _statements(text: str) -> Iterator[Line]:
    for number, line in enumerate(text.translate(_SUBSCRIPTS).split("\n"), 1):
        line = re.sub(r"(?:#|//|^%).*", "", line).replace("==", "=")
        line = re.sub("[¼-¾⅐-⅞]", _as_fraction, line)
        for pattern, replacement in _LATEX:
            line = pattern.sub(replacement, line)
        marks = r";|, +|,(?=[^\d])|(?<=\d),(?=[^=,]*=)| and " if line.count("=") > 1 else ";"
        for part in re.split(marks, line):
            if statement := _NUMBERING.sub("", " ".join(part.split()).strip('"')).strip():
                yield number, statement


def _as_fraction(glyph: re.Match[str]) -> str:
    return " " + unicodedata.normalize("NFKC", glyph[0]).replace("⁄", "/") + " "


def _equation(statement: str, line: int) -> list[_Term]:
    """Return the terms, with those of the right side moved to the left."""
    sides = statement.split("=")
    if len(sides) > 2 or not all(side.strip() for side in sides):
        raise _not_linear(statement, statement, line)
    terms = []
    for side, sign in zip(sides, (1, -1), strict=True):
        start = 0
        while start < len(side):
            term = _TERM.match(side, start)
            if not term or not (term["factor"] or term["unknown"]) or (start and not term["signs"]):
                raise _not_linear(statement, side[start:], line)
            value = _number(term["factor"] or "1", line) * sign * (-1) ** term["signs"].count("-")
            if term["divisor"]:
                value *= _number(f"1/{term['divisor']}", line)
            terms.append(_Term(re.sub(r"[\W_]", "", term["unknown"] or ""), value))
            start = term.end()
    return terms


def _number(text: str, line: int) -> Scalar:
    if re.search(r"[1-9],\d{3}(?!\d)|[1-9]\d*0,\d{3}(?!\d)", text):
        raise line_spot(line).error(
            f"the comma in {quote(text)} may mark decimals or thousands. "
            "Use a decimal point, and no thousands separator."
        )
    try:
        return parse_number(text.replace(",", "."))
    except InputError as error:
        raise line_spot(line).error(str(error)) from None


def _not_linear(statement: str, rest: str, line: int) -> InputError:
    return InputError(
        f"In line {line}, {quote(statement)}: {quote(rest)} is not a plain term, and nothing is "
        "evaluated here. Write each term as a number times one unknown, as in 2x − 1/2 y = 1."
    ).at(line_spot(line))


def _in_order(equations: list[list[_Term]]) -> list[str]:
    """Sort the unknowns by letter and number. In x, y, z, w the w stays where it is written."""

    def by_name(unknown: str) -> tuple[str, int]:
        letters = unknown.rstrip("0123456789")
        return letters, int(unknown[len(letters) :][:18] or -1)

    written = [[term.unknown for term in terms if term.unknown] for terms in equations]
    unknowns = sorted({unknown for names in written for unknown in names}, key=by_name)
    xyz = [unknown for unknown in unknowns if unknown in ("x", "y", "z")]
    mixed = [names for names in written if set(names) & set(xyz) and set(names) - set(xyz)]
    if len(xyz) == 3 and mixed and all(names[0] in xyz for names in mixed):
        return xyz + [unknown for unknown in unknowns if unknown not in xyz]
    return unknowns


def _as_array(values: list[Scalar], exact: bool) -> Array:
    is_complex = any(isinstance(value, complex) for value in values)
    if is_complex and exact:
        raise InputError("The equations are complex, and exact arithmetic is real. Use float64.")
    if exact:
        return np.array(values, dtype=object)
    rounded = [value if isinstance(value, complex) else to_float(value) for value in values]
    if any(value and not near for value, near in zip(values, rounded, strict=True)):
        raise InputError("A coefficient is too small for float64. Scale the equations.")
    return np.array(rounded)
