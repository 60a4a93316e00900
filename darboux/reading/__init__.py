"""One reader for every file and pasted text. It goes by content, never by the name."""

import io
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from darboux.arithmetic import Array, approximate, as_numbers
from darboux.banded import as_banded
from darboux.errors import InputError

__all__ = ["System", "read_system"]


@dataclass(frozen=True, eq=False)
class System:
    """What a file holds, and how it was understood."""

    matrix: Any
    rhs: Array | None
    notes: tuple[str, ...]
    format: str
    triangle: bool


def read_system(
    source: Any,
    *,
    rhs: Any = None,
    exact: bool = False,
    symmetric: bool | None = None,
    band: int | None = None,
) -> System:
    """Read A, and b if there is one, from a path, bytes or an open file."""
    from scipy.io import mmread
    from scipy.sparse import csr_array

    text = _text(source)
    b = None
    if text.lower().startswith("%%matrixmarket"):
        A = csr_array(mmread(io.StringIO("%%MatrixMarket" + text[14:]))) * 1.0
        matrix, name = as_banded(A) if exact else A, "Matrix Market"
    else:
        table = _table(text, exact)
        if table.shape[1] == len(table) + 1:
            table, b = table[:, :-1], table[:, -1]
        banded = as_banded(table)
        matrix, name = banded if exact else csr_array(table), "text table"
    if rhs is not None:
        b = np.atleast_1d(_table(_text(rhs), exact).squeeze())
    return System(matrix, b, (f"Read a {name}.",), name, False)


def _table(text: str, exact: bool) -> Array:
    rows = [line.replace(",", " ").split() for line in text.splitlines() if line.strip()]
    table = as_numbers(rows or [[]], "A")
    return table if exact else approximate(table)


def _text(source: Any) -> str:
    try:
        if isinstance(source, str | os.PathLike):
            source = Path(source).read_bytes()
        data = source if isinstance(source, bytes) else source.read()
    except OSError as error:
        raise InputError(f"The file cannot be read: {error.strerror}. Check its path.") from None
    return data if isinstance(data, str) else data.decode("utf-8-sig", "replace")
