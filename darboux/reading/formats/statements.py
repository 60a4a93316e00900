"""Tell code from other text, and split it or its printed output into statements."""

import re
from collections.abc import Iterator

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.reading.names import meaning
from darboux.reading.sheets import line_spot

_PROMPT = r"^[ \t]*(?:>>>?|julia>|octave:\d+>|>|\.\.\.:? |(?:In|Out) ?\[\d+\](?:/+\w+)?(?::=|[:=]))"
ASSIGNMENT = r"(?:(?:const|let|var) )?([^\W\d][\w.]*+)[ \t]*+(?::=|=(?!=)|<-|:(?= *\w*[\[{(]))"
_START = re.compile(
    rf"(?:{_PROMPT}|^)[ \t]*+(?:{ASSIGNMENT}[^\n\[{{]{{0,40}}"
    r"|(?:[\w.]++[(\[]\s*+){0,3}|[\w{}]{3,20}(?=\[.*;))"
    r"(?:[\[{]|\bc\(|\(\()[\s\[{(\"']*+(?:[-+.\d]|[A-Z]\w*[(\[]|np\.|I\b)(?<!\[\d(?=,?\] +[-\d.]))",
    re.MULTILINE,
)
_DECLARATION = re.compile(  # as in C and Java
    r"^[ \t]*+(?:(?:static|const|constexpr|final) )*+(?:double|float|int|long)(?:\[\])*+ ++"
    r"(\w++)(?:\[[^\]\n]{0,20}+\])*+ *+=(?: *+new \w++(?:\[\])++)?",
    re.MULTILINE,
)
_R_DISPLAY = re.compile(r"^ *\[(?:,1|1,|1)\] +[-\d.\[]", re.MULTILINE)
TITLE = re.compile(  # Vector b: [6, 12]
    r"([^\W\d](?:[^\n:=\[]|\[A ?\| ?b\]){0,60}?) *(?:(?::|=) *|$|(?<= is) (?=\[))"
    r"(|(?:\w*[\[{(]|[-+.\d]).*)",
    re.DOTALL,
)
_BANNER = re.compile(r"(?m)^ *+[-=*]{2,}+ *+([^\W\d][\w ]{0,60}?):? *+[-=*]{2,}+ *+$")
_BLOCK_COMMENT = re.compile(
    r"^[ \t]*[%#]\{[ \t]*$.*?(?:^[ \t]*[%#]\}[ \t]*$|\Z)|/\*.*?(?:\*/|\Z)|^[ \t]*#=[^=].*?(?:=#|\Z)"
    r"|^[ \t]*#if +0\b.*?(?:#endif|\Z)|\(\*\s.*?(?:\*\)|\Z)|\(\*\w[^\n]{0,200}?\*\)"
    r"""|\"\"\".*?(?:\"\"\"|\Z)|\'\'\'.*?(?:\'\'\'|\Z)""",
    re.DOTALL | re.MULTILINE,
)
_ANNOTATION = re.compile(r"(?m)^([ \t]*\w+) *: *[A-Za-z][\w.\[\], ]{0,40}=(?!=)")
_BLOCK_START = re.compile(r"\)\s*\{|\b(?:class \w+|else|do|try)\s*\{")  # It opens no literal.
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
    head = _DECLARATION.sub(r"\1 =", _ANNOTATION.sub(r"\1 =", text[:20_000]))
    if re.fullmatch(r"(?:\s*+\w++ *= *[-+\d.e/]++[;,]?){1,3}\s*", head):
        return True  # A = 4, b = 2
    if "solve_banded(" in head:
        return True
    titles = (TITLE.fullmatch(line.strip()[:200]) for line in head.split("\n") if "[" in line)
    titled = any(t and t[2].startswith("[") and meaning(t[1]) in ("A", "b") for t in titles)
    return bool((titled or _START.search(head)) and not _R_DISPLAY.search(head)) or _is_json(head)


def statements(text: str) -> Iterator[tuple[int, str]]:
    """Yield each statement with the line in which it starts."""
    text = _cleaned(text)
    depth = start = 0
    line = 1
    for mark in re.finditer(r"[\[\](){};\n]|, *(?=\w+ *=)|(?<=\]),? +(?=\w+ *[:=])|\Z", text):
        depth += (mark[0] in ("[", "(", "{")) - (mark[0] in ("]", ")", "}"))
        if depth > limits.BRACKET_DEPTH:
            raise InputError(
                f"From line {line} on, brackets nest past the limit of {limits.BRACKET_DEPTH}. "
                "Write the matrix as a list of rows."
            ).at(line_spot(line))
        if depth > 0 and not mark[0]:
            raise InputError(
                f"A bracket opened from line {line} on is never closed. Paste the whole matrix."
            ).at(line_spot(line))
        # In “A, b = f()” the comma parts two targets, and not two statements.
        is_target = mark[0][:1] == "," and not re.search(
            "[=:<]", text[start : start + 200][: mark.start() - start]
        )
        if depth <= 0 and mark[0][:1] in ";\n, " and not is_target:
            if statement := text[start : mark.start()].strip():
                yield line, statement
            line += text.count("\n", start, mark.end())
            depth, start = 0, mark.end()


def _cleaned(text: str) -> str:
    """Take out comments, prompts and declarations, and respell the numbers."""
    if _is_json(text[:1000]):
        text = re.sub(r'[{,]\s*"(\w+)"\s*:\s*', r";\1 = ", text.rstrip().removesuffix("}"))
    text = _BLOCK_COMMENT.sub(lambda m: "\n" * m[0].count("\n"), text)
    text = re.sub(r"(?m)//\s*(?:MatrixForm|N)\b|(?:[%#]|(?<!\d)//).*|" + _PROMPT, "", text)
    text = _ANNOTATION.sub(r"\1 =", text)
    text = _BLOCK_START.sub(lambda start: start[0].replace("{", ";"), text)
    text = _DECLARATION.sub(r"\1 =", _BANNER.sub(r"\1:", text))
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    return text


def _is_json(text: str) -> bool:
    return bool(re.match(r'\s*\{\s*"\w+"\s*:', text))
