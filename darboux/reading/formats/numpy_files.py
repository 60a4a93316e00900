"""Read NumPy's .npy and .npz files, and SciPy's sparse .npz. Nothing is unpickled."""

import math
import re
from collections.abc import Callable
from functools import partial

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.choose import Candidate
from darboux.reading.model import Entries, ReadContext, check_count, check_shape, from_dense
from darboux.reading.source import reporting_damage
from darboux.reading.sparse import from_compressed, from_coordinates, indices
from darboux.reading.unpack import Members

MAGIC = b"\x93NUMPY"
_SPARSE = "SciPy sparse .npz"
_SPARSE_PARTS = {"format", "shape", "data", "indices", "indptr", "offsets", "row", "col", "coords"}


def read_npy(data: bytes, format: str = "NumPy .npy") -> Entries:
    with reporting_damage(".npy file"):
        return from_dense(_numbers(data), format)


def npz_candidates(members: Members, ctx: ReadContext) -> list[Candidate]:
    parts = {name.removesuffix(".npy"): read for name, read in members.items()}
    candidates = []
    if {"format", "shape", "data"} <= parts.keys():
        own = {name: parts.pop(name) for name in _SPARSE_PARTS & parts.keys()}
        parts.pop("_is_array", None)
        candidates.append(Candidate("A", "the sparse matrix", partial(_load_sparse, own, ctx)))
    for name, read in parts.items():
        candidates.append(Candidate(name, f"the array {quote(name)}", partial(_load_dense, read)))
    return candidates


def _load_dense(read: Callable[[], bytes], _: int | None) -> Entries:
    return read_npy(read(), "NumPy .npz")


def _array(data: bytes) -> Array:
    """Return a view of the array in `data`, so that a false size allocates nothing."""
    if not data.startswith(MAGIC):
        raise ValueError("no magic string")
    start = 10 if data[6] == 1 else 12
    end = start + int.from_bytes(data[8:start], "little")
    header = data[start : min(end, start + 10_000)].decode("latin-1")
    descr = re.search(r"'descr': *(?:'([^']*)'|\[)", header)
    order = re.search(r"'fortran_order': *(True|False)", header)
    sizes = re.search(r"'shape': *\(([0-9L, ]*)\)", header)
    if not (descr and order and sizes):
        raise ValueError("no header")
    if not re.fullmatch(r"[<>|=](?:[biufc][0-9]{1,2}|[SU]3)", descr[1] or ""):
        pickled = descr[1] == "|O"
        held = "Python objects, which would be unpickled" if pickled else "no plain numbers"
        raise InputError(
            f"The array holds {held}. Save A.astype(float), or use scipy.sparse.save_npz "
            "for a sparse matrix."
        )
    shape = [int(size) for size in re.findall("[0-9]+", sizes[1])]
    dtype, total = np.dtype(descr[1]), math.prod(shape)
    if total * dtype.itemsize > len(data) - end:
        check_count(total)
        raise EOFError
    array = np.frombuffer(data, dtype, total, end)
    return array.reshape(shape, order="F" if order[1] == "True" else "C")


def _numbers(data: bytes) -> Array:
    array = _array(data)
    if array.dtype.kind in "SU":
        raise InputError("The array holds text. Save A.astype(float).")
    return array


def _load_sparse(parts: Members, ctx: ReadContext, _: int | None) -> Entries:
    def part(name: str) -> Array:
        return _numbers(parts[name]())

    with reporting_damage("sparse .npz file"):
        layout = _array(parts["format"]()).tobytes().replace(b"\0", b"")
        m, n = shape = _pair(part("shape"))
        check_shape(shape)
        values = part("data")
        check_count(values.size)
        if values.ndim != {b"dia": 2, b"bsr": 3}.get(layout, 1):
            raise ValueError("data of the wrong shape")
        if layout == b"csc":
            return from_compressed(shape, part("indptr"), part("indices"), values, _SPARSE, ctx)
        if layout == b"coo":
            rows, columns = part("coords") if "coords" in parts else (part("row"), part("col"))
        elif layout == b"dia":
            offsets = part("offsets").astype(np.int64).reshape(len(values))
            k, columns = np.nonzero(values[:, :n])
            rows = columns - offsets[k]
            inside = (rows >= 0) & (rows < m)
            rows, columns, values = rows[inside], columns[inside], values[k, columns][inside]
        elif layout == b"bsr":
            starts, height, width = part("indptr").astype(np.int64), *values.shape[1:]
            if starts[-1] != len(values) or not np.isin(starts, range(len(values) + 1)).all():
                raise ValueError("row pointers out of range")
            k, r, c = np.nonzero(values)
            rows = np.repeat(np.arange(len(starts) - 1), np.diff(starts))[k] * height + r
            columns, values = part("indices").astype(np.int64)[k] * width + c, values[k, r, c]
        elif layout == b"csr":
            entries = from_compressed((n, m), part("indptr"), part("indices"), values, _SPARSE, ctx)
            return entries.transposed()
        else:
            raise ValueError("an unknown layout")
        if not rows.shape == columns.shape == values.shape:
            raise ValueError("parts of different lengths")
        i, j = indices(rows, m, 0), indices(columns, n, 0)
        return from_coordinates(shape, i, j, values, _SPARSE, ctx)


def _pair(shape: Array) -> tuple[int, int]:
    m, n = shape.tolist()
    if shape.dtype.kind not in "iu" or min(m, n) < 0:
        raise ValueError("not a shape")
    return m, n
