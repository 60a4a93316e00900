"""Turn what MATLAB, Octave, R, Julia, SciPy and SymPy print back into plain rows."""

import re
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from darboux.base.errors import InputError, Spot
from darboux.base.parsing import quote
from darboux.reading.entries import Entries, check_shape, from_list
from darboux.reading.numbers import UNSIGNED, Kind, kind, read_cells, words
from darboux.reading.sheets import line_spot

Line: TypeAlias = tuple[int, str]  # its number and its text

_DISPLAY_MARK = re.compile(
    r"Columns? \d|\*\s*$|Scale Factor|\[,?\d+,?\]|\(\d+, ?\d+\)|[⋅⎡⎢⎣]"
    r"|\d ?[×x] ?\d+ \w|>|max\.print",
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


class SparseDisplay(NamedTuple):
    """A matrix that is printed entry by entry, each as its line, row, column and value."""

    title: str
    size: tuple[int, int] | None
    entries: list[tuple[int, str, str, str]]

    def read(self, exact: bool) -> Entries:
        def spot(k: int) -> Spot:
            return line_spot(self.entries[k][0])

        _, *columns = zip(*self.entries, strict=True)
        i, j, values = (read_cells(list(cells), exact, spot) for cells in columns)
        found = from_list(i, j, values, (spot, spot))
        # Without its size, a display does not show rows and columns of zeros at the end.
        size = self.size or (found.shape if found.shape[1] == 1 else (max(found.shape),) * 2)
        shape = max(size[0], found.shape[0]), max(size[1], found.shape[1])
        check_shape(shape)
        return replace(found, shape=shape)


class Displays(NamedTuple):
    rows: list[Line]
    sparse: list[SparseDisplay]
    notes: list[str]


def has_display(text: str) -> bool:
    return bool(_DISPLAY_MARK.search(text, 0, 20_000))


def read_displays(lines: list[Line]) -> Displays:
    found = Displays([], [], [])
    display = _Display(found)
    for number, line in lines:
        is_prompt = _PROMPT.fullmatch(line) or _VECTOR.fullmatch(line)
        if is_prompt or not display.take(number, line):
            display.finish()
            found.rows.append((number, "" if is_prompt else line))
            display = _Display(found)
    display.finish()
    return found


class _Display:
    """One printed matrix, which may come scaled, in blocks of columns, or entry by entry."""

    def __init__(self, found: Displays) -> None:
        self.found = found
        self.blocks: list[list[Line]] = [[]]
        self.next_column = 1
        self.power = ""
        self.entries: list[tuple[int, str, str, str]] = []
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
                ).at(line_spot(number))
            self.next_column, self.wrapped = first + width, True
            self.blocks.append([])
        elif scale := _SCALE.fullmatch(line):
            self.power = scale[1]
            self.found.notes.append(
                f"Every entry was multiplied by the scale factor 1e{self.power}. A display is "
                "rounded: save the matrix to a file for full precision."
            )
        elif (size := _SIZE.fullmatch(line[:300])) and not any(self.blocks):
            m, n = map(int, filter(None, size.groups()))
            self.size = m, n
        elif entry := _ENTRY.fullmatch(line):
            self.entries.append((number, entry[1], entry[2], self._scaled(entry[3]).strip()))
        elif line.split() == [":", ":"] or _OMITTED.search(line):
            raise InputError(
                f"Line {number}, {quote(line)}, stands for entries that were left out. "
                "Save the matrix to a file instead."
            ).at(line_spot(number))
        elif line.split() == ["Coords", "Values"]:
            pass
        elif not line.strip(" \t⎡⎢⎣⎤⎥⎦"):
            if not self.wrapped and not line.strip():
                self.blocks[-1].append((number, ""))
        else:
            return self._take_row(number, line)
        return True

    def finish(self) -> None:
        if self.entries:
            title = next((line for _, line in reversed(self.found.rows) if line.strip()), "")
            self.found.sparse.append(SparseDisplay(title, self.size, self.entries))
        self.found.rows.extend(self._joined() if self.wrapped else self.blocks[0])

    def _joined(self) -> list[Line]:
        before, *blocks = self.blocks
        if len({len(block) for block in blocks}) > 1:
            heights = " and ".join(map(str, sorted({len(block) for block in blocks})))
            raise InputError(
                f"The display's blocks of columns have {heights} rows. Paste the whole display."
            )
        if len(blocks) > 1:
            self.found.notes.append(f"The display's {len(blocks)} blocks of columns were joined.")
        rows = [(p[0][0], "  ".join(text for _, text in p)) for p in zip(*blocks, strict=True)]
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
