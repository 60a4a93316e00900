"""Read a large text of plain numbers quickly, with PyArrow's or NumPy's parser."""

import io
import re

import numpy as np

from darboux.base.arithmetic import Array

LARGE = 200_000  # Below this many characters, reading cell by cell is quick enough.
_FEW_COLUMNS = 8  # Arrow pays by the column, NumPy by the digit
_TINY = [re.compile(e + rb"-0*(?:[2-9]\d\d|\d{4})") for e in (b"e", b"E")]


def read_bulk(text: str, separator: str, width: int) -> Array | None:
    """Return the rows of `text`, or None if it has to be read cell by cell."""
    if not text.isascii():
        return None
    data = text.encode()
    if b"D" in data or b"d" in data:
        data = data.translate(bytes.maketrans(b"Dd", b"ee"))
    values = _by_arrow(data, separator, width) if width <= _FEW_COLUMNS else None
    if values is None:
        values = _by_numpy(data, separator)
    if values is None or values.shape[1] != width or not np.isfinite(values).all():
        return None
    # Both parsers round 1e-400 to zero without a word.
    if not values.all() and (b"0" * 100 in data or any(tiny.search(data) for tiny in _TINY)):
        return None
    return values


def _by_arrow(data: bytes, separator: str, width: int) -> Array | None:
    # The import is slow, and only large files need it.
    import pyarrow as pa  # type: ignore[import-untyped, unused-ignore]
    from pyarrow import csv

    # Arrow's threads may outlive the call, so they get memory that Python does not own.
    buffer = pa.allocate_buffer(len(data))
    memoryview(buffer).cast("B")[:] = data
    names = [str(k) for k in range(width)]
    try:
        table = csv.read_csv(
            pa.BufferReader(buffer),
            csv.ReadOptions(column_names=names),
            csv.ParseOptions(delimiter=separator, quote_char=False),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.float64()), null_values=[]),
        )
    except pa.ArrowInvalid:
        return None
    values = np.empty((table.num_rows, width))
    for k, column in enumerate(table.columns):
        parts = [np.from_dlpack(chunk) for chunk in column.chunks]
        np.concatenate(parts or [np.empty(0)], out=values[:, k])
    return values if len(values) else None


def _by_numpy(data: bytes, separator: str) -> Array | None:
    if not data or data.isspace():
        return None
    delimiter = None if separator == " " else separator
    try:
        return np.loadtxt(io.BytesIO(data), delimiter=delimiter, comments=None, ndmin=2)
    except ValueError:
        return None
