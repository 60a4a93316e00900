"""Read Matrix Market files of every format, field and symmetry.

SciPy's `mmread` takes 1.5D+02 for 1.5 and 7/3 for 7, and says nothing.
"""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, ones
from darboux.base.errors import InputError, Spot
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.bulk import LARGE, read_bulk
from darboux.reading.entries import (
    PATTERN_NOTE,
    Entries,
    as_complex,
    check_count,
    check_shape,
    from_coordinates,
    indices,
    mirrored,
)
from darboux.reading.formats.problem_comments import SavedProblem, read_comments
from darboux.reading.numbers import read_cells
from darboux.reading.source import check_text

FORMAT = "Matrix Market"
_BANNER = re.compile(r"^[ \t]*%+[ \t]*matrixmarket[^\S\n]+((?:matrix|vector)\b.*)", re.I | re.M)
_CONTENT = re.compile(r"^[^\S\n]*+([^%\s][^%\n]*)", re.M)
_PARTS = {"real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2, "pattern": 0}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def is_matrix_market(text: str) -> bool:
    return bool(_BANNER.search(text, 0, 4096)) or text[:100].lower().startswith("%%matrixmarket")


def saved_problem(text: str) -> SavedProblem | None:
    banner = _BANNER.search(text, 0, 4096)
    size = _CONTENT.search(text, banner.end() if banner else 0)
    return read_comments(text[: size.start()] if size else text)


def read_matrix_market(text: str, exact: bool, saved: SavedProblem | None) -> Entries:
    banner = _BANNER.search(text, 0, 4096)
    said = [*(banner[1].lower().split() if banner else ()), "general"]
    what, layout, field, symmetry = [*said, "", "", ""][:4]
    sparse = layout == "coordinate"
    known = field in _PARTS and symmetry in _SYMMETRIES
    if not banner or not known or not (sparse or (layout == "array" and field != "pattern")):
        raise InputError(
            f"The banner {quote((banner[0] if banner else text).partition(chr(10))[0], 70)} is not "
            "understood. Write it like %%MatrixMarket matrix coordinate real general."
        )
    has_preface = _CONTENT.search(text, 0, banner.start())
    notes = ["The text above the Matrix Market banner was skipped."] if has_preface else []
    size = _CONTENT.search(text, banner.end())
    sizes = size[1].split() if size else []
    vector = what == "vector" and len(sizes) == 1 + sparse
    sizes[1:1] = ["1"] * vector
    if not size or len(sizes) != 2 + sparse or not re.fullmatch("[0-9]{1,99}", "".join(sizes)):
        raise InputError(
            f"The size line is {quote(size[1]) if size else 'missing'}. Below the banner, give "
            f"the numbers of rows{', columns and entries' if sparse else ' and columns'}."
        )
    m, n = shape = int(sizes[0]), int(sizes[1])
    check_shape(shape)
    skew = symmetry == "skew-symmetric"
    declared = m * n if symmetry == "general" else n * (n - 1 if skew else n + 1) // 2
    declared = int(sizes[2]) if sparse else declared
    check_count(declared)

    start = text.find("\n", size.end()) + 1 or len(text)
    width = _PARTS[field] + (2 - vector) * sparse
    table = _entries(text, start, width, declared, exact, dense=not sparse)
    # A complex b must not make a real A complex. If it was typed, the options hold it too.
    has_complex_b = saved and saved.options.get("rhs") == "typed" and field == "complex" and sparse
    if has_complex_b and not (in_A := table[table[:, 1] <= m])[:, -1].any():
        table, field, shape = in_A[:, :-1], "real", (m, m)
    if field == "pattern":
        values = ones(len(table), table.dtype)
        notes.append(PATTERN_NOTE)
    else:
        values = as_complex(*table.T[-2:]) if field == "complex" else table[:, -1]
    if sparse:
        i = indices(table[:, 0], m, 1, lambda k: _spot(text, start, k))
        j = i * 0 if vector else indices(table[:, 1], n, 1, lambda k: _spot(text, start, k))
    elif symmetry == "general":
        j, i = np.divmod(np.arange(declared), max(m, 1))
    else:
        j, i = np.triu_indices(n, int(skew))
    if saved and exact:
        saved.make_exact(i, j, values)
    entries = from_coordinates(shape, i, j, values).noting(*notes)
    if symmetry != "general":
        entries = mirrored(entries, symmetry.replace("hermitian", "Hermitian"))
    if saved:  # It holds [A | b] for any number of right-hand sides.
        return replace(entries, is_declared=True, bar=m if m < shape[1] else None)
    # mmwrite saves any dense array in this way, band storage too.
    return replace(entries, is_declared=sparse or m == n)


def _entries(text: str, start: int, width: int, declared: int, exact: bool, dense: bool) -> Array:
    table = None
    if len(text) > LARGE and not exact and _may_be_whole(text, start, declared):
        separator = "\t" if "\t" in text[start : start + 100] else " "
        table = read_bulk(text[start:], separator, width)
    if table is not None:
        _check_entries(declared, len(table))
        return table
    check_text(text)
    cells: list[str] = []
    for k, line in enumerate(_CONTENT.finditer(text, start)):
        row = line[1].split()
        if k >= declared or len(row) != width:
            # Fewer numbers are the usual end of a file that was cut short.
            total = k + sum(1 for _ in _CONTENT.finditer(text, line.start()))
            if k >= declared or (len(row) < width and total == k + 1):
                _check_entries(declared, total if k >= declared else k)
            raise _spot(text, start, k).error(
                f"{quote(line[1])} has {count(len(row), 'number')}, "
                f"and the banner calls for {width}. "
                + ("Give one entry a line, column by column." if dense else "Correct it.")
            )
        cells += row
    _check_entries(declared, len(cells) // width)

    def spot(k: int) -> Spot:
        entry = k // width
        found = _spot(text, start, entry)
        if dense or width < 3 or k % width < 2:
            return found
        i, j = (quote(cell, 12)[1:-1] for cell in cells[entry * width : entry * width + 2])
        return found._replace(words=f"{found.words}, for row {i}, column {j}")

    return read_cells(cells, exact, spot).reshape(-1, width)


def _may_be_whole(text: str, start: int, declared: int) -> bool:
    """Far more lines than the file declares are not worth the memory of reading them in bulk."""
    return len(text) < limits.TEXT_CHARACTERS or text.count("\n", start) <= 2 * declared + 100


def _check_entries(declared: int, found: int) -> None:
    if found != declared:
        remedy = "The file is cut short: copy it again." if found < declared else "Correct it."
        raise InputError(
            f"The size line has {count(declared, 'entry', 'entries')} declared, "
            f"but {found:,} found. {remedy}"
        )


def _spot(text: str, start: int, k: int) -> Spot:
    line = text.count("\n", 0, next(islice(_CONTENT.finditer(text, start), k, None)).start()) + 1
    return Spot(f"line {line} (entry {k + 1})", line)
