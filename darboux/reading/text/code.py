"""Read matrices in MATLAB, Python, Julia, Mathematica, R or JSON code. Nothing is run."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.choose import Candidate
from darboux.reading.model import Entries, ReadContext
from darboux.reading.tables.cells import UNSIGNED, Kind, kind
from darboux.reading.tables.labels import title_name
from darboux.reading.text.calls import Call, Undefined, as_call, solver_calls
from darboux.reading.text.delimited import read_lines
from darboux.reading.text.displays import Line
from darboux.reading.text.literals import NotPlain, read_literal
from darboux.reading.text.solves import doubt_about_solve

_PROMPT = r"^[ \t]*(?:>>>?|julia>|octave:\d+>|>|\.\.\.:? |(?:In|Out) ?\[\d+\](?:/+\w+)?(?::=|[:=]))"
_NAME = r"(?:(?:const|let|var) )?([^\W\d][\w.]*+)[ \t]*+(?::=|=(?!=)|<-|:(?= *\w*[\[{(]))"
_START = re.compile(
    rf"(?:{_PROMPT}|^)[ \t]*+(?:{_NAME}[^\n\[{{]{{0,40}}"
    r"|(?:[\w.]++[(\[]\s*+){0,3}|[\w{}]{3,20}(?=\[.*;))"
    r"(?:[\[{]|\bc\(|\(\()[\s\[{(\"']*+(?:[-+.\d]|[A-Z]\w*[(\[]|np\.|I\b)(?<!\[\d(?=,?\] +[-\d.]))",
    re.MULTILINE,
)
_DECLARATION = re.compile(  # as in C and Java
    r"^[ \t]*+(?:(?:static|const|constexpr|final) )*+(?:double|float|int|long)(?:\[\])*+ ++"
    r"(\w++)(?:\[\w*+\])*+ *+=(?: *+new \w++(?:\[\])++)?",
    re.MULTILINE,
)
_R_DISPLAY = re.compile(r"^ *\[(?:,1|1,|1)\] +[-\d.\[]", re.MULTILINE)
_UPDATE = re.compile(  # A(1, 2) = 3, also in a loop on one line, and fill_diagonal(A, 3)
    r"(?:(?:for|if|while|else)\b.*?[\s,:])??(?:diag\((?=\w+\) *<-)|)"
    r"(\w++)\s*(?:[(\[](?:(?![)\]]: )[^=])*[)\]]\s*[-+*/]?|[-+*/]|\)\s*)(?:=(?!=)|<-)"
    r"|[\w.]*fill_diagonal\((\w+)"
)
_LIST_USED = re.compile(  # MATLAB's two ways to make a matrix from a list of entries
    r"spconvert\( *(\w+) *\)|sparse\( *(\w+)\(:, *1\), *\2\(:, *2\), *\2\(:, *3\) *\)"
)
_WRITTEN_OUT = re.compile(r"(?![\w.]*(?:zeros|ones|empty)\().*?(?:[\[{]|\bc\()\s*[-+.\d]", re.S)
_ONE_ROW = re.compile(r"\[[^\[\];\n]*\],?")
_NUMBERS = re.compile(rf"[-+]?{UNSIGNED}(?:,?[ \t]++[-+]?{UNSIGNED})++")
_TITLE = re.compile(  # Vector b: [6, 12]
    r"([^\W\d](?:[^\n:=\[]|\[A ?\| ?b\]){0,60}?) *(?:(?::|=) *|$|(?<= is) (?=\[))"
    r"(|(?:\w*[\[{(]|[-+.\d]).*)",
    re.DOTALL,
)
_BANNER = re.compile(r"(?m)^ *+[-=*]{2,}+ *+([^\W\d][\w ]{0,60}?):? *+[-=*]{2,}+ *+$")
_TITLE_FILLER = re.compile(
    r"\(?\b\d+ ?[x×] ?\d+\)?|\b(?:the|is|original|input|given|system|coefficients?(?= matrix))\b",
    re.IGNORECASE,
)
_OPENING = re.compile(r"[\w.({}]*[\[{]|(?:\w+\(\s*)?c\(|\(\(")
_MOST_CALLS = 5
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\b(?:\w+\.)?(?:Fraction|Rational)[(\[] ?(-?\d+), *(\d+) ?[)\]]", r"\1/\2"),
        (r"\b(?:\w+\.)?[cC]omplex[(\[]([-\d.e]+), *([-\d.e]+)[)\]]", r"\1+\2j"),
        (r"\b(?:np\.[a-z]+\d+|Decimal|Fraction|S|mpf)\(['\"]?([^(),'\"]{1,99})['\"]?\)", r"\1"),
        (r"\((\d+/\d+)\)", r"\1"),
        (r"(?<=\d)L\b", ""),
    )
]


def is_code(text: str) -> bool:
    head = _DECLARATION.sub(r"\1 =", text[:20_000])
    if re.fullmatch(r"(?:\s*+\w++ *= *[-+\d.e/]++[;,]?){1,3}\s*", head):
        return True  # A = 4, b = 2
    if any(solver_calls(head)):
        return True
    titles = (_TITLE.fullmatch(line.strip()[:200]) for line in head.split("\n") if "[" in line)
    titled = any(t and t[2].startswith("[") and _title_name(t[1]) in ("A", "b") for t in titles)
    return bool((titled or _START.search(head)) and not _R_DISPLAY.search(head)) or _is_json(head)


def code_candidates(text: str, ctx: ReadContext, follow_calls: bool = True) -> list[Candidate]:
    """Offer the variables. A call that names its parts takes the place of its arguments."""
    text, script = _cleaned(text), _Script()
    for line, statement in _statements(text):
        script.take(line, statement)
    variables = {
        name: Candidate(
            name if name[0] != " " else "",
            f"the variable {quote(name)}" if name[0] != " " else f"the brackets in line {line}",
            partial(read_literal, *script.value(name), ctx),
            _count_numbers(",".join(script.rows.get(name, [value]))),
        )
        for name, (line, value) in script.values.items()
    }
    calls = {name: as_call(*script.value(name)) for name in variables}
    may_call = follow_calls and ctx.options.layout in (None, "matrix")
    solves = list(islice(solver_calls(text), _MOST_CALLS)) if may_call else []
    for call in solves:
        if found := _from_call(call, script, ctx):
            return [found[0]]
    doubt = doubt_about_solve(text, solves, variables.keys()) if may_call else ""
    for name, own in calls.items():
        if own and name in variables and (found := _from_call(own, script, ctx)):
            variables[name] = replace(variables[name], load=found[0].load)
            for argument in found[1] - {name} if may_call else ():
                variables.pop(argument, None)
    candidates = [replace(variable, doubt=doubt) for variable in variables.values()]
    if not candidates:
        lines = [line for _, block in script.loose for line in block]
        return [Candidate("", "the table", partial(read_lines, lines, ctx))]
    for name, block in script.loose:
        numbers = sum(len(text.replace(",", " ").split()) for _, text in block[1:])
        label = f"the numbers from line {block[1][0]}"
        candidates.append(Candidate(name, label, partial(read_lines, block, ctx), numbers))
    return candidates


def _cleaned(text: str) -> str:
    """Take out comments, prompts and declarations, and respell the numbers."""
    if _is_json(text[:1000]):
        text = re.sub(r'[{,]\s*"(\w+)"\s*:\s*', r";\1 = ", text.rstrip().removesuffix("}"))
    text = re.sub(r"(?s)\(\*.{0,2000}?\*\)", lambda m: "\n" * m[0].count("\n"), text)
    text = re.sub(r"(?m)//\s*(?:MatrixForm|N)\b|(?:[%#]|(?<!\d)//).*|" + _PROMPT, "", text)
    text = _DECLARATION.sub(r"\1 =", _BANNER.sub(r"\1:", text))
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    return text


def _from_call(
    call: Call, script: "_Script", ctx: ReadContext
) -> tuple[Candidate, set[str]] | None:
    """Return the call's matrix and the variables that it uses, unless one has to be computed."""
    used = set()

    def read(text: str, n: int) -> Entries:
        if text in script.values:
            used.add(text)
            return read_literal(*script.value(text), ctx, n)
        if text.isidentifier():
            raise Undefined
        return read_literal(call.line, text, ctx, n)

    def load(_: int | None) -> Entries:
        ctx.note(f"The numbers were read as the arguments of {call.function}.")
        return call.read(read)

    try:
        call.read(read)
    except NotPlain:
        return None
    except InputError:
        pass  # It is reported if this turns out to be the matrix.
    return Candidate("A", f"the call of {call.function}", load), used


@dataclass
class _Script:
    """The variables in code or in its printed output, gathered statement by statement."""

    values: dict[str, Line] = field(default_factory=dict)  # Unnamed ones start with a space.
    changed: dict[str, Line] = field(default_factory=dict)  # the statement that alters a value
    rows: dict[str, list[str]] = field(default_factory=dict)  # for values printed row by row
    # These are the blocks of numbers outside brackets. Each has its name, and begins with a title.
    loose: list[tuple[str, list[Line]]] = field(default_factory=list)
    title: str = ""  # This names whatever comes next.
    assigning: bool = False  # The title is an assignment that goes on in the next line.

    def take(self, line: int, statement: str) -> None:
        title, assigning = self.title, self.assigning
        self.title, self.assigning = "", False
        assignment = re.match(_NAME, statement)
        heading = _TITLE.fullmatch(statement)
        name = _title_name(heading[1]) if heading else ""
        if assignment and assignment[0][-1] != ":":
            if value := statement[assignment.end() :].strip():
                self._assign(assignment[1], line, statement, value)
            else:
                self.title, self.assigning = assignment[1], True
        elif as_call(line, statement) or re.match(r"\w+\(\s*c\(", statement):
            self._add_printed(title, line, statement)  # It is neither a title nor an update.
        elif name not in ("A", "b") and (target := _UPDATE.match(statement[:300])):
            self.changed.setdefault(target[1] or target[2], (line, statement))
        elif re.search(r"(?i)\b(?:size|shape|dim(?:ensions?)?)\b", name):
            pass  # These numbers must not pass for b.
        elif _starts_with_number(statement) or re.match(r"Columns? \d", statement):
            self._add_loose(title, line, statement)
        elif heading and not heading[2]:
            known = len(name) == 1 or name.lower() in ("solution", "augmented")
            self.title = name if known or statement[-1] in ":=" else ""
        elif heading and (re.search(r"[\[{]", heading[2]) or _NUMBERS.fullmatch(heading[2])):
            self._add_printed(name, line, heading[2])
        elif _ONE_ROW.fullmatch(statement) and not title:
            self._add_row(line, statement.rstrip(","))
        elif _OPENING.match(statement) and re.search(r"\d", statement):
            if assigning:
                self._assign(title, line, f"{title} = {statement}", statement)
            else:
                self._add_printed(title, line, statement)
        elif statement[0].isdigit() or not statement.strip("-=*_ "):
            self.title = title  # A rule, or Julia's “2×2 Matrix{Float64}:”, may follow a title.

    def value(self, name: str) -> Line:
        """Return the text to read for a variable, or else the statement that changes it."""
        line, value = self.values[name]
        return self.changed.get(name, (line, ",".join(self.rows.get(name, [value]))))

    def _assign(self, name: str, line: int, statement: str, value: str) -> None:
        used, change = _LIST_USED.search(value[:200]), None
        if used and (source := used[1] or used[2]) in self.values:
            line, entries = self.values.pop(source)
            value = value.replace(used[0], f"spconvert({entries})", 1)
            change = self.changed.pop(source, None)
        if name not in self.values or (_is_written_out(value) and self._drop_placeholder(name)):
            self._set(name, line, value, by_rows=name == "A")
        else:
            change = line, statement
        if change:
            self.changed.setdefault(name, change)

    def _add_printed(self, name: str, line: int, value: str) -> None:
        # A variable that is printed again keeps its first value.
        if not name or (name in self.values and not self._drop_placeholder(name)):
            name = f" {line} {len(self.values)}"
        self._set(name, line, value, by_rows=True)

    def _set(self, name: str, line: int, value: str, by_rows: bool) -> None:
        is_vector = name != "A" and _NUMBERS.fullmatch(value)
        self.values[name] = line, f"[{value}]" if is_vector else value
        self.rows.pop(name, None)
        if by_rows and _ONE_ROW.fullmatch(value):
            self.rows[name] = [value.rstrip(",")]

    def _drop_placeholder(self, name: str) -> bool:
        """Forget a value such as zeros(4, 3) or [], which only made room for the numbers."""
        if _is_written_out(self.values[name][1]):
            return False
        del self.values[name]
        self.changed.pop(name, None)
        return True

    def _add_row(self, line: int, row: str) -> None:
        """Add a row in brackets of its own to the rows just above it, if they have a name."""
        last = next(reversed(self.values), "")
        if last in self.rows and self.values[last][0] + len(self.rows[last]) == line:
            self.rows[last].append(row)
        else:
            self._add_loose("", line, row.strip("[]"))

    def _add_loose(self, title: str, line: int, numbers: str) -> None:
        if title or not self.loose:
            # MATLAB echoes a variable. A name that starts with x_ is taken for neither A nor b.
            name = ("x_" if title in self.values else "") + re.sub(r"\W+", "_", title)
            self.loose.append((name, [(line - 1, f"{name} =" if name else "")]))
        elif self.loose[-1][1][-1][0] < line - 1:
            self.loose[-1][1].append((line - 1, ""))
        self.loose[-1][1].append((line, numbers))


def _count_numbers(value: str) -> int:
    return len(re.findall(r"\d[\d.]*", value[: 10**6])) if "[" in value or "{" in value else 0


def _is_written_out(value: str) -> bool:
    return bool(_WRITTEN_OUT.match(value[:300]))


def _starts_with_number(statement: str) -> bool:
    return kind(re.split(r"[\s,]", statement, maxsplit=1)[0]) is Kind.NUMBER


def _title_name(title: str) -> str:
    """Return the name that a title such as “The coefficient matrix A (3x3)” gives its numbers."""
    text = " ".join(_TITLE_FILLER.sub(" ", title).split())
    if re.match(r"(?i)augmented(?: matrix)?(?: ?[\[(]A ?\| ?b[\])])?$", text):
        return "augmented"
    if " " in text and re.search(r"(?i)\b(?:solution|answer|result)", text):
        return "solution"
    return "A" if text.lower() == "matrix" else title_name(text) or text or title


def _is_json(text: str) -> bool:
    return bool(re.match(r'\s*\{\s*"\w+"\s*:', text))


def _statements(text: str) -> Iterator[tuple[int, str]]:
    depth = start = 0
    line = 1
    for mark in re.finditer(r"[\[\](){};\n]|, *(?=\w+ *=)|(?<=\]),? +(?=\w+ *[:=])|\Z", text):
        depth += (mark[0] in ("[", "(", "{")) - (mark[0] in ("]", ")", "}"))
        if depth > limits.BRACKET_DEPTH:
            raise InputError(
                f"From line {line} on, brackets nest past the limit of {limits.BRACKET_DEPTH}. "
                "Write the matrix as a list of rows."
            )
        if depth > 0 and not mark[0]:
            raise InputError(
                f"A bracket opened from line {line} on is never closed. Paste the whole matrix."
            )
        if depth <= 0 and mark[0][:1] in ";\n, ":
            if statement := text[start : mark.start()].strip():
                yield line, statement
            line += text.count("\n", start, mark.end())
            depth, start = 0, mark.end()
