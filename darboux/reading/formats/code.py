"""Find the matrices in MATLAB, Python, Julia, R, C or JSON, or in its output. Nothing is run."""

import re
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.entries import Entries
from darboux.reading.formats.calls import Call, as_call, banded_solve
from darboux.reading.formats.displays import Line
from darboux.reading.formats.literals import FORMAT, read_literal
from darboux.reading.formats.statements import ASSIGNMENT, TITLE, statements
from darboux.reading.formats.uses import is_print, names_in, uses_in
from darboux.reading.names import meaning, named_diagonal, names_size, names_vector
from darboux.reading.numbers import UNSIGNED, Kind, kind
from darboux.reading.sheets import Sheet, line_spot

_WRITTEN_OUT = re.compile(r"(?![\w.]*(?:zeros|ones|empty)\().*?(?:[\[{]|\bc\()\s*[-+.\d]", re.S)
_ONE_ROW = re.compile(r"\[[^\[\];\n]*\],?")
_NUMBERS = re.compile(rf"[-+]?{UNSIGNED}(?:,?[ \t]++[-+]?{UNSIGNED})++")
_OPENING = re.compile(r"[\w.({}]*[\[{]|(?:\w+\(\s*)?c\(|\(\(")
_LIST = re.compile(r"(?<![\w)\]])[\[{] *-?[\d.]+ *[,; ] *-?[\d.]")
_INDEXED = re.compile(r"\w+(?:\[.*\]|\{.*\}) *(?:[-+*/.^@]*=|<-|\.)", re.DOTALL)


class Block(NamedTuple):
    """These are numbers outside brackets, with the title above them."""

    title: str
    lines: list[Line]


@dataclass
class _Value:
    """This is a variable's value, or one that is printed under a title or under none."""

    name: str
    line: int
    rows: list[str]  # A matrix may be printed row by row, each in brackets of its own.
    call: Call | None = None
    role: str = ""  # A plain solve makes it A or b.
    is_argument: bool = False  # A known constructor makes another value of it.

    @property
    def text(self) -> str:
        return ",".join(self.rows)

    @property
    def is_written_out(self) -> bool:
        return bool(self.call or _WRITTEN_OUT.match(self.rows[0][:300]))


@dataclass
class _Script:
    """The values in code or in its printed output, gathered statement by statement."""

    values: list[_Value] = field(default_factory=list)
    named: dict[str, _Value] = field(default_factory=dict)
    blocks: list[Block] = field(default_factory=list)
    uses: dict[str, Line] = field(default_factory=dict)  # the first unsafe use of each name
    roles: dict[str, str] = field(default_factory=dict)
    solves: list[tuple[Line, str, str]] = field(default_factory=list)
    title: str = ""  # This names whatever comes next.

    def take(self, line: int, statement: str) -> None:
        title, self.title = self.title, ""
        assignment, heading = re.match(ASSIGNMENT, statement), TITLE.fullmatch(statement)
        if solve := banded_solve(statement):
            self._solve_banded(line, statement, *solve)
        elif assignment and assignment[0][-1] != ":":
            if value := statement[assignment.end() :].strip():
                self._assign(assignment[1], line, value, statement)
            else:
                self.title = assignment[1]
        elif as_call(statement) or re.match(r"\w+\(\s*c\(", statement):
            self._assign(title, line, statement, statement)
        elif _starts_with_number(statement) or re.match(r"Columns? \d", statement):
            self._add_loose(title, line, statement)
        elif heading and not uses_in(heading[1]).others | set(uses_in(heading[1]).solved):
            self._take_heading(line, statement, heading[1], heading[2])
        elif _ONE_ROW.fullmatch(statement) and not title:
            self._add_row(line, statement.rstrip(","))
        elif _OPENING.match(statement) and not _INDEXED.match(statement) and _has_digit(statement):
            self._assign(title, line, statement, statement)
        elif statement[0].isdigit() or not statement.strip("-=*_ "):
            self.title = title  # A rule, or Julia's “2×2 Matrix{Float64}:”, may follow a title.
        elif _LIST.search(statement) and not is_print(statement):
            self._assign("", line, statement, statement)  # These numbers may be b.
        else:
            self._note_uses(line, statement, statement)

    def _take_heading(self, line: int, statement: str, name: str, value: str) -> None:
        if not value:
            self.title = name if meaning(name) or len(name) == 1 or statement[-1] in ":=" else ""
        elif names_size(name) or re.search(r"(?i)\b(?:shape|dim)", name):
            pass  # These numbers must not pass for b.
        elif re.search(r"[\[{]", value) or _NUMBERS.fullmatch(value):
            self._assign(name, line, value, statement)
        else:
            self._note_uses(line, value, statement)

    def _assign(self, name: str, line: int, text: str, statement: str) -> None:
        is_vector = meaning(name) != "A" and _NUMBERS.fullmatch(text)
        value = _Value(name, line, [f"[{text}]" if is_vector else text], as_call(text))
        if value.call:
            self._note_arguments(line, value.call, statement)
        else:
            self._note_uses(line, text, statement)
        for owner in names_in(name) - {name} if "." in name else ():  # as in A.shape = (9, 1)
            self.uses.setdefault(owner, (line, statement))
        earlier = self.named.get(name)
        if earlier and (earlier.is_written_out or not value.is_written_out):
            self.uses.setdefault(name, (line, statement))
            if not value.is_written_out:
                return
        elif earlier:  # A value such as zeros(4, 3) or [] only made room for the numbers.
            self.values.remove(earlier)
        if not re.fullmatch(r"""(['"]).*\1""", text):
            self.values.append(value)
            self.named |= {name: value} if name else {}

    def _solve_banded(self, line: int, statement: str, call: Call, text: str) -> None:
        self._note_uses(line, statement.replace(text, ""), statement)
        self._note_arguments(line, call, statement)
        storage, b = call.arguments["ab"], call.arguments["b"]
        # If the program computes the storage, its other variables may still hold the system.
        if storage in self.named or _WRITTEN_OUT.match(storage):
            self.values.append(_Value("", line, [text], call, role="A"))
        if b.isidentifier():
            self.roles[b] = "b"
        else:
            self.values.append(_Value("", line, [b], role="b"))

    def _note_arguments(self, line: int, call: Call, statement: str) -> None:
        for operand in call.operands:
            if not operand.isidentifier():
                self._note_uses(line, f"({operand})", statement)
            elif operand in self.named and operand != call.arguments.get("b"):
                self.named[operand].is_argument = True

    def _note_uses(self, line: int, code: str, statement: str) -> None:
        uses = uses_in(code) if code == statement else uses_in(f"={code}")
        for matrix, rhs in uses.solved:
            self.roles |= {matrix: "A", rhs: "b"}
            self.solves.append(((line, statement), matrix, rhs))
        for name in uses.others:
            self.uses.setdefault(name, (line, statement))

    def _add_row(self, line: int, row: str) -> None:
        """Add a row in brackets of its own to the rows just above it, if they have a name."""
        last = self.values[-1] if self.values else None
        if last and _ONE_ROW.fullmatch(last.rows[0]) and last.line + len(last.rows) == line:
            last.rows = [*(text.rstrip(",") for text in last.rows), row]
        else:
            self._add_loose("", line, row.strip("[]"))

    def _add_loose(self, title: str, line: int, numbers: str) -> None:
        if title or not self.blocks:
            self.blocks.append(Block(title, []))
        self.blocks[-1].lines.append((line, numbers))

    def read(self, value: _Value, exact: bool, callers: tuple[str, ...] = ()) -> Entries:
        def operand(text: str) -> Entries:
            if text in self.named and text not in (*callers, value.name):
                return self.read(self.named[text], exact, (*callers, value.name))
            return read_literal(value.line, text, exact)

        if value.call and len(callers) < 5:
            return value.call.read(operand)
        return read_literal(value.line, value.text, exact)

    @cached_property
    def other_solve(self) -> Line | None:
        """This solve's operands are not written out, or are not what their names say."""
        written = {name for name, value in self.named.items() if value.is_written_out}
        written |= {block.title for block in self.blocks}
        for line, matrix, rhs in self.solves:
            is_factor = matrix in ("L", "U") and matrix not in self.named
            if not (is_factor or matrix in written) or rhs not in written or rhs == "A":
                return line
        return None

    def doubt(self, value: _Value, depth: int = 0) -> InputError | None:
        """A value is in doubt if the program uses its name, or that of one of its arguments."""
        if use := self.uses.get(value.name) or self.other_solve:
            return InputError(
                f"Line {use[0]}, {quote(use[1], 60)}, may change the system, and nothing is "
                "evaluated here. Only the numbers that are written out can be read."
            ).at(line_spot(use[0]))
        names = sorted(names_in(" ".join(value.call.operands))) if value.call and depth < 5 else []
        doubts = (self.doubt(self.named[name], depth + 1) for name in names if name in self.named)
        return next(filter(None, doubts), None)


def read_code(text: str, exact: bool) -> tuple[list[Sheet], list[Block]]:
    """Return a sheet for each value in brackets, and the blocks of numbers outside them."""
    script = _Script()
    for line, statement in statements(text):
        script.take(line, statement)
    sheets: dict[str, Sheet] = {}
    script.roles |= _commented_diagonals(text, script.values)
    for value in script.values:
        name, label = value.name, f"the variable {quote(value.name)}"
        if name in sheets:
            label += f" in line {value.line}"
        elif not name:
            label = f"the {'call' if value.call else 'brackets'} in line {value.line}"
        name = name if name and name not in sheets else f"value {len(sheets) + 1}"
        sheets[name] = Sheet(
            name,
            label,
            FORMAT,
            partial(script.read, value, exact),
            title=value.role or script.roles.get(value.name, value.name),
            is_source=value.is_argument,
            doubt=script.doubt(value),
        )
    return list(sheets.values()), script.blocks


def _commented_diagonals(text: str, values: list[_Value]) -> dict[str, str]:
    """Comments that name both sides of the band count for more than the variables' letters."""
    lines = text.split("\n")
    comments = {
        x.name: re.search(r"(?:[%#!]|//) *(.{1,60})$", lines[x.line - 1][-200:]) for x in values
    }
    found = {name: comment[1] for name, comment in comments.items() if comment}
    found = {name: words for name, words in found.items() if names_vector(words)}
    return found if {-1, 1} <= set(map(named_diagonal, found.values())) else {}


def _starts_with_number(statement: str) -> bool:
    return kind(re.split(r"[\s,]", statement, maxsplit=1)[0]) is Kind.NUMBER


def _has_digit(statement: str) -> bool:
    return bool(re.search(r"\d", statement))
