"""Turn what MATLAB, Octave, R, Julia, SciPy and SymPy print back into plain rows."""

import re
from typing import TypeAlias

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.model import ReadContext
from darboux.reading.tables.cells import UNSIGNED, Kind, kind, words

Line: TypeAlias = tuple[int, str]  # its number and its text

_DISPLAY_MARK = re.compile(
    r"Columns? \d|\*\s*$|Scale Factor|\[,?\d+,?\]|\(\d+, ?\d+\)|[⋅⎡⎢⎣]|\d ?[×x] ?\d|>|max\.print",
    re.MULTILINE,
)
_PROMPT = re.compile(r"\s*(?:>>?>?|julia>|octave:\d+>)(?: .*)?")
_COLUMNS = re.compile(r"\s*Columns? (\d{1,9})(?: (?:through|and|to) (\d{1,9}))?:?\s*")
_SCALE = re.compile(r"\s*(?:Common [Ss]cale [Ff]actor is\s*)?1(?:\.0*)?e([+-]\d{1,3})\s*\*\s*")
_R_HEADER = re.compile(r"\s*\[,(\d{1,9})\](?:\s+\[,\d+\])*\s*")
_R_ROW = re.compile(r"\s*\[\d+,?\](?=\s)")
_ENTRY = re.compile(r"\s*\((\d+), ?(\d+)\)\s+(?:->\s+)?(\S.*)")
_SIZE = re.compile(
    r"\s*(\d{1,9}) ?[×x] ?(\d{1,9}) (?:\w+\{.*:|sparse .*|Matrix of class.*)\s*"
    r"|.*\(rows = (\d{1,9}), cols = (\d{1,9}), nnz.*"
    r"|.* elements and shape \((\d{1,9}), (\d{1,9})\)>"
)
_OMITTED = re.compile(r"max\.print|(?:rows?|columns?) omitted|suppressing \d")
_VECTOR = re.compile(r"\s*\d+-element \w+\{.*:\s*")


def plain_rows(lines: list[Line], ctx: ReadContext) -> list[Line]:
    if not any(_DISPLAY_MARK.search(line[:300]) for _, line in lines[:5000]):
        return lines
    result: list[Line] = []
    display = _Display(ctx)
    for number, line in lines:
        if _PROMPT.fullmatch(line) or _VECTOR.fullmatch(line):
            result += [*display.finish(), (number, "")]
            display = _Display(ctx)
        elif not display.take(number, line):
            result += [*display.finish(), (number, line)]
            display = _Display(ctx)
    return result + display.finish()


class _Display:
    """One printed matrix, which may come scaled, in blocks of columns, or entry by entry."""

    def __init__(self, ctx: ReadContext) -> None:
        self.ctx = ctx
        self.blocks: list[list[Line]] = [[]]
        self.next_column = 1
        self.power = ""
        self.entries: list[Line] = []
        self.size: tuple[int, int] | None = None
        self.wrapped = False

    def take(self, number: int, line: str) -> bool:
        """Take the line if it belongs to this display."""
        if columns := _COLUMNS.fullmatch(line) or _R_HEADER.fullmatch(line):
            first = int(columns[1])
            width = line.count("[") or int(columns[2] or first) - first + 1
            if first != self.next_column:
                raise InputError(
                    f"Line {number}, {quote(line)}, starts at column {first} where column "
                    f"{self.next_column} is due. Paste the whole display, and one matrix only."
                )
            self.next_column, self.wrapped = first + width, True
            self.blocks.append([])
        elif scale := _SCALE.fullmatch(line):
            self.power = scale[1]
            self.ctx.note(
                f"Every entry was multiplied by the scale factor 1e{self.power}. A display is "
                "rounded: save the matrix to a file for full precision."
            )
        elif (size := _SIZE.fullmatch(line[:300])) and not any(self.blocks):
            m, n = map(int, filter(None, size.groups()))
            self.size = m, n
        elif entry := _ENTRY.fullmatch(line):
            self.entries.append((number, f"{entry[1]} {entry[2]} {self._scaled(entry[3])}"))
        elif line.split() == [":", ":"] or _OMITTED.search(line):
            raise InputError(
                f"Line {number}, {quote(line)}, stands for entries that were left out. "
                "Save the matrix to a file instead."
            )
        elif line.split() == ["Coords", "Values"]:
            pass
        elif not line.strip(" \t⎡⎢⎣⎤⎥⎦"):
            if not self.wrapped and not line.strip():
                self.blocks[-1].append((number, ""))
        else:
            return self._take_row(number, line)
        return True

    def finish(self) -> list[Line]:
        if self.entries:
            first = self.entries[0][0]
            size = [(first, "{} {}".format(*self.size))] if self.size else []
            return [(first, "row column value"), *size, *self.entries]
        if not self.wrapped:
            return self.blocks[0]
        before, *blocks = self.blocks
        if len({len(block) for block in blocks}) > 1:
            heights = " and ".join(map(str, sorted({len(block) for block in blocks})))
            raise InputError(
                f"The display's blocks of columns have {heights} rows. Paste the whole display."
            )
        if len(blocks) > 1:
            self.ctx.note(f"The display's {len(blocks)} blocks of columns were joined.")
        rows = [(p[0][0], "  ".join(text for _, text in p)) for p in zip(*blocks, strict=True)]
        if rows and len(rows) == self.next_column - 2 > 1:
            self.ctx.note("The display has one row fewer than columns: check that none was lost.")
        return before + rows

    def _take_row(self, number: int, line: str) -> bool:
        if label := _R_ROW.match(line):
            line = line[label.end() :]
        line = line.replace("⎡", " ").replace("⎢", " ").replace("⎣", " ").rstrip("⎤⎥⎦")
        if label or self.size or "⋅" in line:
            line = re.sub(r"(?<!\S)[.⋅](?!\S)", "0", line)
        first = words(line[:200])[:1]
        if not first or (kind(first[0]) is Kind.WORD and not label and first[0] not in "iⅈ"):
            if not (self.wrapped and len(words(line)) > 1 and "=" not in line):
                return False
            line = line if len(self.blocks) == 2 else line.split(maxsplit=1)[-1]  # R's row names
        self.blocks[-1].append((number, self._scaled(line)))
        return True

    def _scaled(self, line: str) -> str:
        return re.sub(UNSIGNED, rf"\g<0>e{self.power}", line) if self.power else line
